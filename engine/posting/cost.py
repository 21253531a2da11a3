"""The objective as a sum of views, and the constraints that core-guided search makes of it."""

from fzn_engine.arrays import Exact, View
from fzn_engine.core.constants import LIMIT, NO_ORIGIN, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.model.plan import Goal
from fzn_engine.posting.variables import Variables
from fzn_engine.propagators.arithmetic.equality import post_zero
from fzn_engine.propagators.arithmetic.linear import post_at_most_zero
from fzn_engine.propagators.sums import Sum, weighted_sum


class SumCost:
    """See `Cost` in `engine/search/problem.py`."""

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

    def require_at_least(self, bound: Exact) -> None:
        self.engine.require(self.engine.store.literal(self.objective, bound))


def sum_cost(variables: Variables, goal: Goal, objective: View) -> SumCost | None:
    """Call it with the root propagated, which tells what is free and whether the sums fit."""
    engine = variables.engine
    total = Sum(engine)
    total.constant = goal.offset
    for x, weight in goal.terms.items():
        variables.add_term(total, weight, x)
    # With room to spare, no sum of terms can leave the range of a variable.
    reach = abs(total.constant)
    for x, weight in total.terms.items():
        reach += abs(weight) * max(engine.store.max(x), -engine.store.min(x))
    is_useful = len(total.terms) > 1 and reach < LIMIT >> 8
    return SumCost(engine, objective, total) if is_useful else None
