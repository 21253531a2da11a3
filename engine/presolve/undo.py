"""The way back: values for the variables that presolve has taken out of the model."""

from fzn_engine.arrays import Exact, Longs
from fzn_engine.model.constants import CLAUSE, LINEAR, UNLIMITED
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Ranges, Variable
from fzn_engine.model.ranges import union
from fzn_engine.presolve.functions import result_of
from fzn_engine.stack import Stack


class Undo:
    """A step is a variable, and a removed constraint that gives its value from those of others.

    They are taken last first, so each sees a solution of the model as its pass left it.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self.steps = Stack()
        self.points: dict[Variable, list[Variable]] = {}  # of a set; see wide_sets.py

    def push(self, variable: Variable, constraint: int) -> None:
        self.steps.push(variable)
        self.steps.push(constraint)

    def complete(self, values: Longs) -> None:
        """Turn a solution of the small model into one of the whole."""
        model = self.model
        for i in range(self.steps.size - 2, -2, -2):
            variable = self.steps.at[i]
            constraint = self.steps.at[i + 1]
            when = model.when.at[constraint]
            if variable == when >> 1:
                values[variable] = (1 if self._holds(constraint, values) else 0) ^ (when & 1)
            elif model.kind.at[constraint] == LINEAR:
                values[variable] = self._solve(constraint, variable, values)
            else:
                values[variable] = result_of(model, constraint, values)

    def elements(self, x: Variable, small: Ranges, values: Longs) -> Ranges:
        """Those of a set in the whole model, given those in the small one, after `complete`."""
        if x not in self.points:
            return small
        points: Ranges = []
        point: Variable
        for low, high in small:
            for point in self.points[x][low : high + 1]:
                points.append((values[point], values[point]))
        return union(points)

    def _holds(self, constraint: int, values: Longs) -> bool:
        model = self.model
        if model.kind.at[constraint] == LINEAR:
            total: Exact = self._sum_without(constraint, 0, values)
            least = model.least.at[constraint]
            most = model.most.at[constraint]
            return (least == -UNLIMITED or total >= least) and (most == UNLIMITED or total <= most)
        count: int = 0
        for i in range(model.start.at[constraint], model.end.at[constraint]):
            count += values[model.operand.at[i]] ^ (model.condition(i) & 1)
        return count > 0 if model.kind.at[constraint] == CLAUSE else count & 1 == 1

    def _sum_without(self, row: int, variable: Variable, values: Longs) -> Exact:
        model = self.model
        total: Exact = 0
        for i in range(model.start.at[row], model.end.at[row]):
            if model.operand.at[i] != variable:
                weight: Exact = model.weight.at[i]
                total += weight * values[model.operand.at[i]]
        return total

    def _solve(self, row: int, variable: Variable, values: Longs) -> int:
        """For an equation."""
        model = self.model
        i = model.start.at[row]
        while model.operand.at[i] != variable:
            i += 1
        rest: Exact = model.least.at[row] - self._sum_without(row, variable, values)
        return rest // model.weight.at[i]
