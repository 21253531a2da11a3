"""The values of a file's outputs and variables, given those of the model's variables."""

from fzn_engine.arrays import longs
from fzn_engine.model.assignment import Assignment
from fzn_engine.model.plan import Variable
from fzn_parser.constants import (
    ARRAY,
    BOOL,
    BOOL_VARIABLE,
    FLOAT_VARIABLE,
    INT,
    SET,
    SET_VARIABLE,
    VARIABLE,
)
from fzn_solve.translate.declarations import Declarations


class Outputs:
    """A value is an integer, a float, a Boolean, or a set as a list of ranges."""

    def __init__(self, variables: Declarations) -> None:
        self.variables = variables
        self.columns = variables.columns
        nodes = [node for _, whole, _ in self.columns.outputs for node in self._parts(whole)]
        self.kinds = longs(len(nodes))
        self.numbers = longs(len(nodes))
        for i in range(len(nodes)):
            place: int = nodes[i]
            self.kinds[i] = self.columns.node_kind.at[place]
            self.numbers[i] = self.columns.node_value.at[place]

    def _parts(self, node: int) -> range:
        if self.columns.node_kind.at[node] == ARRAY:
            return self.columns.elements(self.columns.node_value.at[node])
        return range(node, node + 1)

    def in_the_model(self) -> list[Variable]:
        shown = []
        for i in range(len(self.kinds)):
            if self.kinds[i] & VARIABLE:
                shown.append(self.variables.numbers[self.numbers[i]])
        return shown

    def values(self, solution: Assignment) -> list[object]:
        """Of all outputs, with the arrays' elements in line."""
        values = []
        for i in range(len(self.kinds)):
            values.append(self._value(self.kinds[i], self.numbers[i], solution))
        return values

    def of_all_variables(self, solution: Assignment) -> list[object]:
        """None stands for the value of a partial function that has none."""
        values = []
        for i in range(self.variables.count):
            values.append(self._value(self.columns.variable_kind.at[i], i, solution))
        for guard, dependents in self.variables.dependents.items():
            for variable in [] if solution.numbers[guard] else dependents:
                values[variable] = None
        return values

    def _value(self, kind: int, word: int, solution: Assignment) -> object:
        if kind == SET_VARIABLE:
            return solution.sets[self.variables.numbers[word]]
        if kind == FLOAT_VARIABLE:
            return solution.reals[self.variables.numbers[word]]
        if kind == SET:
            return self.columns.ranges(word)
        if not kind & (VARIABLE | BOOL | INT):
            return self.columns.objects[word]
        number = solution.numbers[self.variables.numbers[word]] if kind & VARIABLE else word
        if kind & (BOOL | BOOL_VARIABLE):
            return number == 1
        return number
