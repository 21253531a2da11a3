"""Find the tasks of a model: in its scheduling globals, and in the rows that order two starts."""

from fzn_engine.model.constants import ALWAYS, FIRST_GLOBAL, LINEAR
from fzn_engine.model.kinds import RECORDS
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Condition, Variable
from fzn_engine.stack import Stack

LEAST_WIDTH = 8  # a narrower variable is hardly a time


class TaskFinder:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.starts: dict[Variable, None] = {}
        self.resources: list[Stack] = []  # each has triples of a start, a duration and a presence
        self.choices = Stack()  # triples of a condition and the two starts that it puts in order
        for constraint in range(model.constraint_count):
            kind = model.kind.at[constraint]
            if not model.is_live.at[constraint]:
                continue
            if kind == LINEAR:
                self._read_row(constraint)
            elif kind >= FIRST_GLOBAL and "starts" in RECORDS[kind].roles:
                self._read_resource(constraint)

    def _read_resource(self, constraint: int) -> None:
        model = self.model
        names = RECORDS[model.kind.at[constraint]].roles
        arguments = dict(zip(names, model.arguments(constraint)))
        presences = arguments.get("presences") or [ALWAYS] * len(arguments["starts"])
        resource = Stack()
        for task in zip(arguments["starts"], arguments["durations"], presences):
            if not model.is_fixed(task[0]):
                resource.extend(list(task))
                self.starts[task[0]] = None
        if resource.size > 3:
            self.resources.append(resource)

    def _read_row(self, row: int) -> None:
        model = self.model
        is_conditional = max(model.when.at[row], model.unless.at[row]) > ALWAYS
        is_short = 2 <= model.length(row) <= 3
        if not is_conditional or not is_short or model.least.at[row] == model.most.at[row]:
            return
        first = self._widest(row, 1)
        second = self._widest(row, -1)
        if first and second:
            self._add_choice(model.when.at[row], first, second)
            self._add_choice(model.unless.at[row], first, second)

    def _widest(self, row: int, weight: int) -> Variable:
        """Of the terms with this weight; 0 if none is wide enough."""
        model = self.model
        widest: int = 0
        width: int = LEAST_WIDTH
        for i in range(model.start.at[row], model.end.at[row]):
            x = model.operand.at[i]
            if model.weight.at[i] == weight and model.high.at[x] - model.low.at[x] >= width:
                widest = x
                width = model.high.at[x] - model.low.at[x]
        return widest

    def _add_choice(self, condition: Condition, first: Variable, second: Variable) -> None:
        if condition > ALWAYS:
            self.choices.extend([condition, first, second])
            self.starts[first] = self.starts[second] = None
