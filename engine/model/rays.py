"""The directions in which a solution can move for ever, as a model of their own.

If one of them improves the objective, the objective has no bound.
"""

from collections.abc import Sequence
from itertools import pairwise

from fzn_engine.model.constants import CONSTANT_SET, INTEGER, LINEAR, NONE, UNLIMITED
from fzn_engine.model.kinds import NAMES
from fzn_engine.model.model import Model
from fzn_engine.model.open_ends import constraints_on
from fzn_engine.model.plan import Condition, Variable

LONGEST_STEP = 2**60


class Rays:
    """Each variable without a bound gets a step. Every choice that the solution made is kept."""

    def __init__(self, source: Model, values: Sequence[int]) -> None:
        self.source = source
        self.values = values
        self.model = Model()
        sides = set(source.open_sides)
        self.steps = {
            x: self._new_step(2 * x in sides, 2 * x + 1 in sides)
            for x in sorted({side >> 1 for side in sides})
            if source.shape.at[x] == NONE
        }
        for constraint, scope in constraints_on(source, set(self.steps)).items():
            if source.kind.at[constraint] == LINEAR:
                self._keep_row(constraint)
            elif not self._keep_global(constraint):
                self._freeze(*scope)
        goal = source.goals[0]
        self._require([(goal.sign, goal.variable)], -UNLIMITED, -1)

    def _new_step(self, may_fall: bool, may_rise: bool) -> Variable:
        return self.model.add_variable(INTEGER, -LONGEST_STEP * may_fall, LONGEST_STEP * may_rise)

    def _require(self, terms: list[tuple[int, Variable]], least: int, most: int) -> None:
        for weight, x in terms:
            self.model.add_term(weight, self.steps.get(x, 0))
        self.model.add_row({}, least, most)

    def _freeze(self, *xs: Variable) -> None:
        for x in xs:
            self._require([(1, x)], 0, 0)

    def _keep_order(self, lower: Variable, higher: Variable, sign: int = 1) -> None:
        self._require([(sign, lower), (-sign, higher)], -UNLIMITED, 0)

    def _holds(self, condition: Condition) -> bool:
        return self.values[condition >> 1] != condition & 1

    def _keep_row(self, row: int) -> None:
        source = self.source
        terms = [(weight, x) for x, weight in source.terms(row).items()]
        least, most = source.least.at[row], source.most.at[row]
        if self._holds(source.when.at[row]):
            self._require(terms, *(side if abs(side) == UNLIMITED else 0 for side in (least, most)))
        elif self._holds(source.unless.at[row]):
            total = sum(weight * self.values[x] for weight, x in terms)
            is_above = most != UNLIMITED and total > most
            self._require(terms, *((0, UNLIMITED) if is_above else (-UNLIMITED, 0)))

    def _keep_global(self, constraint: int) -> bool:
        """False if we know no way for it to move."""
        values = self.values
        kind = NAMES[self.source.kind.at[constraint]]
        match kind, self.source.arguments(constraint):
            case "member", [[x], [members]] if self.source.sort.at[members] == CONSTANT_SET:
                # It may not cross the end of a range.
                ranges = self.source.ranges(members)
                ends = [end for low, high in ranges for end in (low, high + 1)]
                below = {end <= values[x] for end in ends if abs(end) < UNLIMITED}
                least, most = -UNLIMITED * (True not in below), UNLIMITED * (False not in below)
                self._require([(1, x)], least, most)
            case "absolute", [[x], [result]]:
                self._require([(1 if values[x] >= 0 else -1, x), (-1, result)], 0, 0)
                self._require([(1, result)], 0, UNLIMITED)
            case (("maximum" | "minimum"), [[result], xs]):
                chosen = next(x for x in xs if values[x] == values[result])
                self._require([(1, chosen), (-1, result)], 0, 0)
                for x in xs:
                    self._keep_order(x, result, 1 if kind == "maximum" else -1)
            case "element", [[index], xs, [result]]:
                self._freeze(index)
                self._require([(1, xs[values[index] - 1]), (-1, result)], 0, 0)
            case "product", [[x], [y], [result]]:
                still, moving = sorted([x, y], key=lambda z: (z in self.steps, abs(values[z])))
                self._freeze(still)
                self._require([(values[still], moving), (-1, result)], 0, 0)
            case (("quotient" | "remainder"), [[x], [y], [result]]):
                self._keep_division(x, y, result, kind == "quotient")
            case "all_different", [xs]:
                for lower, higher in pairwise(sorted(xs, key=values.__getitem__)):
                    self._keep_order(lower, higher)
            case _:
                return False
        return True

    def _keep_division(
        self, x: Variable, y: Variable, result: Variable, gives_quotient: bool
    ) -> None:
        """`x` moves away from zero by multiples of `y`, which keeps the remainder."""
        self._freeze(y)
        self._require([(1 if self.values[x] >= 0 else -1, x)], 0, UNLIMITED)
        if gives_quotient:
            quotient = self.steps.get(result, 0)
        else:
            self._freeze(result)
            quotient = self._new_step(True, True)
        self.model.add_term(-self.values[y], quotient)
        self._require([(1, x)], 0, 0)
