"""Find the sum that the objective stands for, and post what core-guided search makes of it."""

from fzn_engine.arrays import Exact, View
from fzn_engine.core.constants import LIMIT, NO_ORIGIN, NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.arithmetic.equality import post_zero
from fzn_engine.propagators.arithmetic.linear import post_at_most_zero
from fzn_engine.propagators.sums import Sum, weighted_sum
from fzn_solve.translate.constants import EQUAL, PLAIN
from fzn_solve.translate.rule import Rule
from fzn_solve.translate.scopes import Scopes
from fzn_solve.translate.translator import Translator

MOST_TERMS = 50_000


class SumCost:
    """See `engine.search.problem.Cost`."""

    def __init__(self, engine: Engine, objective: View, total: Sum) -> None:
        self.engine = engine
        self.objective = objective
        self.weights = {x ^ (weight < 0): abs(weight) for x, weight in total.terms.items()}
        self.offset: Exact = total.constant
        self.rewritten = range(0)  # the propagators of the last rewriting

    def new_sum(self, views: list[View], least: Exact) -> View:
        total = weighted_sum(self.engine, [1] * len(views), views, 0)
        result = self.engine.new_variable(least, total.greatest())
        total.add(-1, result)
        self.engine.origin = NO_ORIGIN
        post_zero(self.engine, total, TRUE)
        return result

    def rewrite(self, weights: dict[View, Exact]) -> None:
        engine = self.engine
        for number in self.rewritten:
            engine.propagators[number].retire()
        total = weighted_sum(engine, list(weights.values()), list(weights), self.offset)
        total.add(-1, self.objective)
        first = len(engine.propagators)
        engine.origin = NO_ORIGIN
        post_at_most_zero(engine, total, TRUE)
        self.rewritten = range(first, len(engine.propagators))

    def without_offset(self) -> View:
        """A view that equals the sum of the terms."""
        if not self.offset:
            return self.objective
        total = weighted_sum(self.engine, [1], [self.objective], -self.offset)
        result = self.engine.new_variable(total.least(), total.greatest())
        total.add(-1, result)
        post_zero(self.engine, total, TRUE)
        return result

    def require_at_least(self, bound: Exact) -> None:
        self.engine.require(self.engine.store.literal(self.objective, bound))


def _equations(translator: Translator, scopes: Scopes) -> dict[View, int]:
    """For each view that a linear equation defines, that constraint."""
    variables = translator.variables
    found = {}
    for variable in range(variables.count):
        constraint = scopes.definers[variable]
        view = variables.views[variables.leader(variable)]
        if constraint != NONE and view != NONE and _is_equation(translator, constraint):
            found[view] = constraint
    return found


def _is_equation(translator: Translator, constraint: int) -> bool:
    rule: Rule = translator.rules[constraint]
    return rule.comparison == EQUAL and rule.mode == PLAIN


def _longest_equation_on(translator: Translator, x: View) -> int:
    longest: int = NONE
    length: int = 2
    for constraint in range(translator.count):
        if _is_equation(translator, constraint):
            scope = translator.scope(constraint)
            if len(scope) > length and x in scope:
                longest = constraint
                length = len(scope)
    return longest


def objective_sum(translator: Translator, scopes: Scopes, objective: View) -> SumCost | None:
    """Put each term's definition in its place, for as long as that is a linear equation."""
    engine = translator.engine
    total = Sum(engine)
    translator.variables.add_term(total, -1 if objective & 1 else 1, translator.columns.objective)
    equations = _equations(translator, scopes)
    pending = list(total.terms)
    if pending and pending[0] not in equations:
        equations[pending[0]] = _longest_equation_on(translator, pending[0])
    while pending and len(total.terms) < MOST_TERMS:
        x = pending.pop()
        constraint: int = equations.pop(x, NONE)
        if constraint == NONE or x not in total.terms:
            continue
        equation = translator.sum_of(constraint)
        if x in equation.terms and total.terms[x] % equation.terms[x] == 0:
            factor: Exact = -total.terms[x] // equation.terms[x]
            total.constant += factor * equation.constant
            for y, coefficient in equation.terms.items():
                total.add(factor * coefficient, y)
            pending += equation.terms
    # With room to spare, no sum of terms can leave the range of a variable.
    reach: Exact = abs(total.constant)
    for y, coefficient in total.terms.items():
        reach += abs(coefficient) * max(engine.store.max(y), -engine.store.min(y))
    return (
        SumCost(engine, objective, total) if len(total.terms) > 1 and reach < LIMIT >> 8 else None
    )
