"""Turn a model into a relaxation of its solutions beyond the range.

Reals have no end of the range. So each integer that may leave it becomes a real, and one of those
must be outside. If that model has no solution, then a verdict within the range holds everywhere.
"""

from math import inf

from fzn_engine.model.constants import ALWAYS, LIMIT, LINEAR, NEVER, NONE, UNLIMITED
from fzn_engine.model.kinds import NAMES
from fzn_engine.model.open_ends import OpenEnds
from fzn_engine.model.plan import Condition, Plan, Variable
from fzn_engine.model.reals import RealFunction, RealRow, Reals
from fzn_engine.presolve.reals.integers import Integers
from fzn_engine.presolve.reals.pieces import Pieces
from fzn_engine.rational import ONE, Bound, Fraction, Terms, add_to


def _exact(end: float) -> Bound:
    return end if abs(end) == inf else Fraction(end)


class Beyond:
    """After the other passes on reals. A global that it does not know is left out."""

    def __init__(self, reals: Reals, ends: OpenEnds) -> None:
        self.reals = reals
        self.model = ends.model
        self.ends = ends
        self.relaxed = {x: reals.new_variable(*map(_exact, ends.bounds[x])) for x in ends.loose()}

    def run(self) -> None:
        reals, model = self.reals, self.model
        reals.rows = [row._replace(terms=self._terms(row.terms)) for row in reals.rows]
        reals.functions = [self._function(*one) for one in reals.functions]
        for constraint in sorted({k for x in self.relaxed for k in self.ends.uses[x]}):
            self.ends.poll()
            if constraint not in self.ends.of_reals and model.is_live.at[constraint]:
                model.is_live.at[constraint] = False
                self._relax(constraint)
        self._forget_the_rest()
        outside = [
            reals.comparison({x: -sign}, "<=", Fraction(-LIMIT), 0)
            for x in self.relaxed.values()
            for sign, end in zip((-ONE, ONE), reals.bounds[x])
            if not -LIMIT <= end <= LIMIT
        ]
        model.add_clause(outside, NONE, ALWAYS, NEVER)
        Pieces(reals, Integers(model)).run()

    def _forget_the_rest(self) -> None:
        reals, model = self.reals, self.model
        for x in range(model.variable_count):
            if model.definer.at[x] != NONE and not model.is_live.at[model.definer.at[x]]:
                model.definer.at[x] = NONE
        for x in self.relaxed:
            model.high.at[x] = model.low.at[x]
        model.open_sides, model.goals, model.outputs, model.plan = [], [], [], Plan()
        reals.goal, reals.rewritten, reals.phases, reals.hints = None, [], [], {}
        reals.stand_ins, reals.pinned = {}, set()

    def _terms(self, terms: Terms) -> Terms:
        return {self.relaxed.get(x, x): weight for x, weight in terms.items()}

    def _function(
        self, name: str, result: Variable, xs: list[Variable], origin: int
    ) -> RealFunction:
        result, *arguments = (self.relaxed.get(x, x) for x in (result, *xs))
        return RealFunction(name, result, arguments, origin)

    def _at_most(self, pairs: list[tuple[int, Variable]], most: int, when: Condition) -> None:
        terms: Terms = {}
        for weight, x in pairs:
            add_to(terms, Fraction(weight), self._terms({x: ONE}))
        if when != NEVER and most < UNLIMITED:
            self.reals.rows.append(RealRow(terms, "<=", Fraction(most), 0, when))

    def _between(
        self, pairs: list[tuple[int, Variable]], least: int, most: int, when: Condition = ALWAYS
    ) -> None:
        self._at_most(pairs, most, when)
        self._at_most([(-weight, x) for weight, x in pairs], -least, when)

    def _relax(self, constraint: int) -> None:
        model = self.model
        if model.kind.at[constraint] == LINEAR:
            return self._relax_row(constraint)
        functions, when = self.reals.functions, model.when.at[constraint]
        match kind := NAMES[model.kind.at[constraint]], model.arguments(constraint):
            case "product", [[x], [y], [result]] if model.is_fixed(x) or model.is_fixed(y):
                factor, other = (x, y) if model.is_fixed(x) else (y, x)
                self._between([(model.low.at[factor], other), (-1, result)], 0, 0)
            case "quotient", [[x], [y], [result]] if model.is_fixed(y):
                rest = abs(model.low.at[y]) - 1
                self._between([(1, x), (-model.low.at[y], result)], -rest, rest)
            case "power", [[x], [y], [result]] if model.is_fixed(y) and model.low.at[y] >= 2:
                exponent = self.reals.new_variable(*[Fraction(model.low.at[y])] * 2)
                functions.append(self._function(kind, result, [x, exponent], 0))
            case (("product" | "absolute" | "element"), [*inputs, [result]]):
                functions.append(self._function(kind, result, [x for xs in inputs for x in xs], 0))
            case (("maximum" | "minimum"), [[result], xs]):
                functions.append(self._function(kind, result, xs, 0))
            case "member", [[x], [members]] if ranges := model.ranges(members):
                self._between([(1, x)], ranges[0][0], ranges[-1][1], when)

    def _relax_row(self, row: int) -> None:
        model = self.model
        pairs = [(weight, x) for x, weight in model.terms(row).items()]
        least, most, unless = model.least.at[row], model.most.at[row], model.unless.at[row]
        self._between(pairs, least, most, model.when.at[row])
        if unless != NEVER:
            ways = [(-UNLIMITED, least - 1)] * (least != -UNLIMITED)
            ways += [(most + 1, UNLIMITED)] * (most != UNLIMITED)
            conditions = [model.new_condition() for _ in ways]
            model.add_clause(conditions, NONE, unless, NEVER)
            for way, when in zip(ways, conditions):
                self._between(pairs, *way, when)
