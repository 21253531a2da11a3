"""A parsed model as flat columns: a few words a constraint, and no Python object for any."""

from fzn_parser.column import Column
from fzn_parser.errors import FlatZincError, Source
from fzn_parser.symbols import Symbols


class Columns:
    """An expression is a node: a kind (see constants.py) and a value.

    Names are already resolved: a parameter's name has become its value.
    """

    def __init__(self, source: Source) -> None:
        self.source = source
        self.symbols = Symbols(source.text)
        self.objects: list[object] = []  # floats and strings

        self.node_kind = Column()
        self.node_value = Column()

        # An array is a run of nodes.
        self.array_start = Column()
        self.array_length = Column()
        self.array_kinds = Column()  # the kinds of its elements, or-ed together

        # Set k is the sorted, disjoint ranges in set_bounds[set_start[k] : set_start[k + 1]].
        self.set_start = Column()
        self.set_bounds = Column()
        self.set_start.append(0)

        self.variable_symbol = Column()
        self.variable_kind = Column()
        self.variable_domain = Column()  # a set, or NO_DOMAIN
        self.float_domains: dict[int, str] = {}  # by variable; see floats.py
        self.variable_annotations = Column()  # an array

        self.other_annotations = Column()  # an array for each array or parameter that has some

        self.constraint_symbol = Column()
        self.constraint_start = Column()  # the node of the first argument
        self.constraint_arity = Column()
        self.constraint_annotations = Column()  # an array
        self.constraint_offset = Column()  # where the predicate's name stands in the text

        # (symbol, node, the index ranges of an array)
        self.outputs: list[tuple[int, int, list[tuple[int, int]] | None]] = []
        self.goal = "satisfy"
        self.objective = -1  # a node
        self.solve_annotations = 0  # an array
        self.solve_offset = 0

        self.add_array(0, 0)  # array 0 is empty, and serves all that have no annotations

    def add_node(self, kind: int, value: int) -> int:
        self.node_kind.append(kind)
        return self.node_value.append(value)

    def add_array(self, start: int, length: int) -> int:
        kinds: int = 0
        for node in range(start, start + length):
            kinds |= self.node_kind.at[node]
        self.array_kinds.append(kinds)
        self.array_length.append(length)
        return self.array_start.append(start)

    def add_range(self, low: int, high: int) -> None:
        """Add a range to the set that `close_set` will end."""
        self.set_bounds.append(low)
        self.set_bounds.append(high)

    def close_set(self) -> int:
        return self.set_start.append(self.set_bounds.size) - 1

    def add_constraint(
        self, symbol: int, start: int, arity: int, annotations: int, offset: int
    ) -> None:
        self.constraint_symbol.append(symbol)
        self.constraint_start.append(start)
        self.constraint_arity.append(arity)
        self.constraint_annotations.append(annotations)
        self.constraint_offset.append(offset)

    def written_ranges(self, number: int) -> list[tuple[int, int]]:
        """The ranges of a set, with an empty one such as `1..0` as it was written."""
        ranges = []
        for i in range(self.set_start.at[number], self.set_start.at[number + 1], 2):
            ranges.append((self.set_bounds.at[i], self.set_bounds.at[i + 1]))
        return ranges

    def ranges(self, number: int) -> list[tuple[int, int]]:
        return [pair for pair in self.written_ranges(number) if pair[0] <= pair[1]]

    def elements(self, array: int) -> range:
        """The nodes of an array."""
        start = self.array_start.at[array]
        return range(start, start + self.array_length.at[array])

    def forget_expressions(self) -> None:
        """Free most of the memory. The names, the sets and the places of errors stay."""
        self.node_kind = self.node_value = self.array_start = self.array_length = Column()
        self.array_kinds = self.constraint_start = self.constraint_annotations = Column()

    def variable_error(self, variable: int, cause: str) -> FlatZincError:
        offset = self.symbols.start.at[self.variable_symbol.at[variable]]
        return self.source.error(offset, cause)

    def constraint_error(self, constraint: int, cause: str) -> FlatZincError:
        return self.source.error(self.constraint_offset.at[constraint], cause)

    def argument_error(self, constraint: int, position: int, cause: str) -> FlatZincError:
        offset = self.source.argument_offset(self.constraint_offset.at[constraint], position)
        return self.source.error(offset, cause)
