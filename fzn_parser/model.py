"""The typed view of a parsed model. Its items are made from the columns when asked for."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias, TypeVar, overload

from fzn_parser import constants
from fzn_parser.columns import Columns
from fzn_parser.floats import float_ranges
from fzn_parser.kinds import describe

Item = TypeVar("Item")


class IntSet(NamedTuple):
    """A constant set, as sorted ranges that include both ends and do not touch."""

    ranges: tuple[tuple[int, int], ...]


class Reference(NamedTuple):
    """A variable in an expression: `Model.variables[number]`."""

    number: int


class Annotation(NamedTuple):
    name: str
    arguments: tuple["Expression", ...] = ()


# An array is a list. A set of floats is kept as its text.
Expression: TypeAlias = (
    "bool | int | float | str | IntSet | Reference | Annotation | list[Expression]"
)


class Variable(NamedTuple):
    name: str
    type: str  # "bool", "int", "float" or "set of int"
    domain: IntSet | None  # an integer's values, or the elements that a set may hold
    annotations: list[Expression]


class Constraint(NamedTuple):
    predicate: str
    arguments: list[Expression]
    annotations: list[Expression]


class Output(NamedTuple):
    name: str
    value: Expression
    index_ranges: list[tuple[int, int]] | None  # for an array


class _Lazy(Sequence[Item]):
    def __init__(self, length: int, make: Callable[[int], Item]) -> None:
        self._numbers = range(length)
        self._make = make

    def __len__(self) -> int:
        return len(self._numbers)

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> list[Item]: ...
    def __getitem__(self, index: int | slice) -> Item | list[Item]:
        if isinstance(index, slice):
            return [self._make(number) for number in self._numbers[index]]
        return self._make(self._numbers[index])


class Model:
    """A FlatZinc model, with each parameter replaced by its value.

    What a declaration says about a value, as in `var int: x = y` or `array [1..2] of var 1..5`,
    appears among the constraints as `int_eq`, `set_in` and the like.
    """

    def __init__(self, columns: Columns) -> None:
        self._columns = columns
        self._kinds = columns.node_kind.at
        self._values = columns.node_value.at
        self.variables: Sequence[Variable] = _Lazy(columns.variable_kind.size, self._variable)
        self.constraints: Sequence[Constraint] = _Lazy(
            columns.constraint_symbol.size, self._constraint
        )
        self.outputs: Sequence[Output] = _Lazy(len(columns.outputs), self._output)
        self.goal: str = columns.goal  # "satisfy", "minimize" or "maximize"

    def float_domain(self, number: int) -> list[tuple[float, float]] | None:
        """The ranges of a float variable, each with both its ends; None if it has none."""
        text = self._columns.float_domains.get(number)
        return None if text is None else float_ranges(text)

    @property
    def objective(self) -> "Expression | None":
        return None if self.goal == "satisfy" else self._expression(self._columns.objective)

    @property
    def solve_annotations(self) -> list[Expression]:
        return self._array(self._columns.solve_annotations)

    def _variable(self, number: int) -> Variable:
        columns = self._columns
        domain = columns.variable_domain.at[number]
        return Variable(
            columns.symbols.name(columns.variable_symbol.at[number]),
            describe(columns.variable_kind.at[number] >> constants.VARIABLE_SHIFT),
            None if domain == constants.NO_DOMAIN else IntSet(tuple(columns.ranges(domain))),
            self._array(columns.variable_annotations.at[number]),
        )

    def _constraint(self, number: int) -> Constraint:
        columns = self._columns
        start = columns.constraint_start.at[number]
        return Constraint(
            columns.symbols.name(columns.constraint_symbol.at[number]),
            [self._expression(start + i) for i in range(columns.constraint_arity.at[number])],
            self._array(columns.constraint_annotations.at[number]),
        )

    def _output(self, number: int) -> Output:
        symbol, node, shape = self._columns.outputs[number]
        return Output(self._columns.symbols.name(symbol), self._expression(node), shape)

    def _array(self, array: int) -> list[Expression]:
        return [self._expression(node) for node in self._columns.elements(array)]

    def _expression(self, node: int) -> Expression:
        kind, value = self._kinds[node], self._values[node]
        if kind & constants.VARIABLE:
            return Reference(value)
        match kind:
            case constants.INT:
                return value
            case constants.BOOL:
                return bool(value)
            case constants.SET:
                return IntSet(tuple(self._columns.ranges(value)))
            case constants.ARRAY:
                return self._array(value)
            case constants.ATOM:
                return Annotation(self._columns.symbols.name(value))
            case constants.CALL:
                head, *arguments = self._array(value)
                assert isinstance(head, Annotation)
                return Annotation(head.name, tuple(arguments))
        constant = self._columns.objects[value]
        assert isinstance(constant, float | str)
        return constant
