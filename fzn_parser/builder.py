"""Give the parsed phrases their meaning: resolve names, check types, and fill the columns."""

from math import inf, prod

from fzn_parser.column import Column, Text
from fzn_parser.columns import Columns
from fzn_parser.constants import (
    ARRAY,
    ATOM,
    CALL,
    FLOAT,
    FLOAT_SET,
    INFINITY,
    INT,
    NO_DOMAIN,
    SET,
    STRING,
    VARIABLE,
    VARIABLE_SHIFT,
)
from fzn_parser.errors import FlatZincError, Source
from fzn_parser.kinds import describe

# What a declaration says about a value is stored as a constraint, of one of these sorts.
ASSIGNMENT = 0
MEMBERSHIP = 1
FLOAT_MEMBERSHIP = 2

NOT_AN_ARRAY = -1
ANY_LENGTH = -2
MAX_NESTING = 100


class Builder:
    """Finished expressions wait on a stack of operands until the phrase around them ends.

    A method's `base` is the height of that stack where its phrase began, and its `offset` is
    the phrase's place in the text.
    """

    def __init__(self, source: Source) -> None:
        self.source = source
        self.text: Text = source.text
        self.columns = Columns(source)
        self.symbols = self.columns.symbols
        self.kinds = Column()
        self.values = Column()
        self.depths: dict[int, int] = {}  # of arrays that hold arrays
        # The type that was read last.
        self.type_kind = 0
        self.type_domain = NO_DOMAIN
        self.type_floats = NO_DOMAIN  # in place of that, the object of a set of floats
        self.type_length = NOT_AN_ARRAY
        # The call that was read last.
        self.call_start = 0
        self.call_arity = 0
        self.call_offset = 0

    def push(self, kind: int, value: int) -> None:
        self.kinds.append(kind)
        self.values.append(value)

    def drop(self, base: int) -> None:
        self.kinds.size = base
        self.values.size = base

    def _store(self, base: int) -> int:
        """Move the operands above `base` into the model, and return the first one's node."""
        start = self.columns.node_kind.size
        for i in range(base, self.kinds.size):
            self.columns.add_node(self.kinds.at[i], self.values.at[i])
        self.drop(base)
        return start

    def _store_array(self, base: int) -> int:
        length = self.kinds.size - base
        return self.columns.add_array(self._store(base), length) if length else 0

    def _push_object(self, kind: int, value: object) -> None:
        self.push(kind, len(self.columns.objects))
        self.columns.objects.append(value)

    # Expressions

    def integer(self, start: int, end: int) -> None:
        first: int = start + (self.text[start] < ord("0"))  # past a sign
        if end - first > 18 or (end - first > 2 and self.text[first + 1] > ord("9")):
            self.push(INT, self._unusual_integer(start, end))
            return
        value: int = 0
        for i in range(first, end):
            value = 10 * value + self.text[i] - ord("0")
        self.push(INT, -value if self.text[start] == ord("-") else value)

    def _unusual_integer(self, start: int, end: int) -> int:
        """One that is hexadecimal, octal or long."""
        digits = self.source.text[start:end]
        radix = 16 if b"x" in digits else 8 if b"o" in digits else 10
        if end - start > 100 or abs(int(digits, radix)) > INFINITY:
            token = self.source.token_at(start)
            raise self.source.error(start, f"{token} is too large; expected a 64-bit integer")
        return int(digits, radix)

    def real(self, start: int, end: int) -> None:
        text = self.source.text[start:end]
        value: float = float(text)
        if abs(value) == inf or (not value and text.lower().partition(b"e")[0].strip(b"+-0.")):
            token, size = self.source.token_at(start), "large" if value else "small"
            raise self.source.error(
                start, f"{token} is too {size}; expected what a double can hold"
            )
        self._push_object(FLOAT, value)

    def infinity(self, offset: int) -> None:
        self.push(INT, -INFINITY if self.text[offset] == ord("-") else INFINITY)

    def string(self, start: int, end: int) -> None:
        self._push_object(STRING, self.source.text[start + 1 : end - 1].decode(errors="replace"))

    def name(self, start: int, end: int) -> None:
        self.push(ATOM, self.symbols.intern(start, end))

    def reference(self, start: int, end: int, in_annotation: bool) -> None:
        symbol = self.symbols.intern(start, end)
        if self.symbols.kind.at[symbol]:
            self.push(self.symbols.kind.at[symbol], self.symbols.value.at[symbol])
        elif in_annotation:
            self.push(ATOM, symbol)
        else:
            name = self.symbols.name(symbol)
            cause = f"'{name}' is not declared; expected a parameter or variable declared above"
            raise self.source.error(start, cause)

    def access(self, base: int, offset: int) -> None:
        if self.kinds.at[base] != ARRAY:
            raise self._mismatch(offset, "an array", self.kinds.at[base])
        array = self.values.at[base]
        index = self.values.at[base + 1]
        length = self.columns.array_length.at[array]
        if not 1 <= index <= length:
            raise self.source.error(offset, f"index {index} is outside; expected 1..{length}")
        node = self.columns.array_start.at[array] + index - 1
        self.drop(base)
        self.push(self.columns.node_kind.at[node], self.columns.node_value.at[node])

    def array(self, kind: int, base: int, offset: int) -> None:
        array = self._store_array(base)
        if self.columns.array_kinds.at[array] & (ARRAY | CALL):
            self._check_nesting(array, offset)
        self.push(kind, array)

    def _check_nesting(self, array: int, offset: int) -> None:
        depth = 0
        for node in self.columns.elements(array):
            if self.columns.node_kind.at[node] & (ARRAY | CALL):
                depth = max(depth, self.depths.get(self.columns.node_value.at[node], 0) + 1)
        if depth > MAX_NESTING:
            raise self.source.error(offset, f"nested too deeply; the limit is {MAX_NESTING}")
        self.depths[array] = depth

    def interval(self, base: int) -> None:
        if self._fold_floats(base, ".."):
            return
        self.columns.add_range(self.values.at[base], self.values.at[base + 1])
        self.drop(base)
        self.push(SET, self.columns.close_set())

    def enumeration(self, base: int) -> None:
        if self._fold_floats(base, ","):
            return
        members = sorted([self.values.at[i] for i in range(base, self.values.size)])
        first = 0
        for i in range(len(members)):
            if i + 1 == len(members) or members[i + 1] > members[i] + 1:
                self.columns.add_range(members[first], members[i])
                first = i + 1
        self.drop(base)
        self.push(SET, self.columns.close_set())

    def _fold_floats(self, base: int, separator: str) -> bool:
        """If the members of a set include a float, replace them by the set's text."""
        kinds: int = 0
        for i in range(base, self.kinds.size):
            kinds |= self.kinds.at[i]
        if not kinds & FLOAT:
            return False
        members = []
        for i in range(base, self.kinds.size):
            value = self.values.at[i]
            text = str(self.columns.objects[value] if self.kinds.at[i] == FLOAT else value)
            members.append(text.replace(str(INFINITY), "infinity"))
        self.drop(base)
        self._push_object(FLOAT_SET, separator.join(members))
        return True

    # Types

    def plain_type(self, kind: int) -> None:
        self.type_kind = kind
        self.type_domain = self.type_floats = NO_DOMAIN
        self.type_length = NOT_AN_ARRAY

    def restricted_type(self, kind: int, base: int) -> None:
        """A type given by its values, such as `1..5` or `set of {1, 3}`."""
        if self.kinds.at[base] == FLOAT_SET:
            self.plain_type(FLOAT if kind == INT else kind)
            self.type_floats = self.values.at[base] if kind == INT else NO_DOMAIN
        else:
            self.plain_type(kind)
            self.type_domain = self.values.at[base]
        self.drop(base)

    def variable_type(self) -> None:
        self.type_kind <<= VARIABLE_SHIFT

    def array_type(self, base: int) -> None:
        self.type_length = ANY_LENGTH
        if self.kinds.size == base + 1 and self.kinds.at[base] == SET:
            first = self.columns.set_start.at[self.values.at[base]]
            if self.columns.set_bounds.at[first] == 1:
                self.type_length = max(0, self.columns.set_bounds.at[first + 1])
        self.drop(base)

    # Items

    def declaration(self, base: int, offset: int, assigned: bool) -> None:
        symbol = self.values.at[base]
        if self.symbols.kind.at[symbol]:
            name = self.symbols.name(symbol)
            raise self.source.error(offset, f"'{name}' is declared twice; expected a new name")
        kind: int = 0
        value: int = 0
        if assigned:
            top = self.kinds.size - 1
            kind, value = self.kinds.at[top], self.values.at[top]
            self.drop(top)
            self._check_value(kind, value, offset)
        annotations = self._store_array(base + 1)
        self.drop(base)
        is_variable = self.type_length == NOT_AN_ARRAY and self.type_kind & VARIABLE != 0
        if annotations and not is_variable:
            self.columns.other_annotations.append(annotations)
        if is_variable:
            variable = self._add_variable(symbol, annotations)
            if assigned:
                self._imply(ASSIGNMENT, self.type_kind, variable, kind, value, offset)
            kind, value = self.type_kind, variable
        elif not assigned:
            name = self.symbols.name(symbol)
            raise self.source.error(offset, f"'{name}' has no value; expected '=' and a value")
        elif self.type_domain != NO_DOMAIN or self.type_floats != NO_DOMAIN:
            self._restrict(kind, value, offset)
        self.symbols.kind.at[symbol] = kind
        self.symbols.value.at[symbol] = value
        self._note_output(symbol, annotations, offset)

    def _add_variable(self, symbol: int, annotations: int) -> int:
        if self.type_floats != NO_DOMAIN:
            text = str(self.columns.objects[self.type_floats])
            self.columns.float_domains[self.columns.variable_kind.size] = text
        self.columns.variable_kind.append(self.type_kind)
        self.columns.variable_domain.append(self.type_domain)
        self.columns.variable_annotations.append(annotations)
        return self.columns.variable_symbol.append(symbol)

    def _check_value(self, kind: int, value: int, offset: int) -> None:
        allowed = self.type_kind | (self.type_kind & VARIABLE) >> VARIABLE_SHIFT
        if allowed & FLOAT:
            allowed |= INT
        if self.type_length == NOT_AN_ARRAY:
            if kind & ~allowed:
                raise self._mismatch(offset, describe(self.type_kind), kind)
            return
        if kind != ARRAY:
            raise self._mismatch(offset, "an array", kind)
        if self.type_length == ANY_LENGTH:
            raise self.source.error(offset, "bad index set; expected one range from 1, as [1..n]")
        length = self.columns.array_length.at[value]
        if length != self.type_length:
            cause = f"the array has {length} elements; expected {self.type_length}"
            raise self.source.error(offset, cause)
        strangers = self.columns.array_kinds.at[value] & ~allowed
        if strangers:
            raise self._mismatch(offset, f"elements of type {describe(self.type_kind)}", strangers)

    def _mismatch(self, offset: int, expected: str, kinds: int) -> FlatZincError:
        return self.source.error(offset, f"found {describe(kinds)}; expected {expected}")

    def _restrict(self, kind: int, value: int, offset: int) -> None:
        """Hold a value, or each element of an array, to the domain of the declared type."""
        if kind != ARRAY:
            if self.type_floats == NO_DOMAIN:
                self._imply(MEMBERSHIP, kind, value, SET, self.type_domain, offset)
            else:
                self._imply(FLOAT_MEMBERSHIP, kind, value, FLOAT_SET, self.type_floats, offset)
            return
        for node in self.columns.elements(value):
            self._restrict(
                self.columns.node_kind.at[node], self.columns.node_value.at[node], offset
            )

    def _imply(
        self, relation: int, kind: int, value: int, other_kind: int, other_value: int, offset: int
    ) -> None:
        start = self.columns.add_node(kind, value)
        self.columns.add_node(other_kind, other_value)
        self.columns.add_constraint(self._implied_symbol(relation, kind), start, 2, 0, offset)

    def _implied_symbol(self, relation: int, kind: int) -> int:
        base_type = describe(kind).removeprefix("var ").removesuffix(" of int")
        if relation == FLOAT_MEMBERSHIP:
            return self.symbols.invent("float_set_in")
        if relation == ASSIGNMENT:
            return self.symbols.invent(f"{base_type}_eq")
        return self.symbols.invent("set_in" if base_type == "int" else "set_subset")

    def _note_output(self, symbol: int, annotations: int, offset: int) -> None:
        columns = self.columns
        start = columns.array_start.at[annotations]
        for node in range(start, start + columns.array_length.at[annotations]):
            value = columns.node_value.at[node]
            if columns.node_kind.at[node] == ATOM and self.symbols.name(value) == "output_var":
                self._add_output(symbol, -1, offset)
                return
            if columns.node_kind.at[node] == CALL:
                head = columns.node_value.at[columns.array_start.at[value]]
                if self.symbols.name(head) == "output_array":
                    self._add_output(symbol, value, offset)
                    return

    def _add_output(self, symbol: int, call: int, offset: int) -> None:
        node = self.columns.add_node(self.symbols.kind.at[symbol], self.symbols.value.at[symbol])
        shape = None
        if self.type_length != NOT_AN_ARRAY:
            shape = self._shape(call, offset)
        elif call >= 0:
            raise self.source.error(offset, "output_array on a scalar; expected output_var")
        self.columns.outputs.append((symbol, node, shape))

    def _shape(self, call: int, offset: int) -> list[tuple[int, int]]:
        """The index ranges that an `output_array` annotation gives."""
        columns = self.columns
        shape = []
        if call >= 0 and columns.array_length.at[call] == 2:
            argument = columns.array_start.at[call] + 1
            array = columns.node_value.at[argument]
            if columns.node_kind.at[argument] == ARRAY and columns.array_kinds.at[array] == SET:
                for node in columns.elements(array):
                    shape += columns.written_ranges(columns.node_value.at[node]) or [(1, 0)]
        if not shape or prod([max(0, high - low + 1) for low, high in shape]) != self.type_length:
            cause = f"expected output_array([ranges]) with room for {self.type_length} elements"
            raise self.source.error(offset, f"bad output annotation; {cause}")
        return shape

    def call(self, base: int, offset: int) -> None:
        self.call_arity = self.kinds.size - base - 1
        self.call_start = self._store(base + 1)
        self.call_offset = offset

    def constraint(self, base: int) -> None:
        annotations = self._store_array(base + 1)
        self.columns.add_constraint(
            self.values.at[base], self.call_start, self.call_arity, annotations, self.call_offset
        )
        self.drop(base)

    def solve(self, goal: str, base: int, offset: int) -> None:
        if goal != "satisfy":
            self.columns.objective = self._store(self.kinds.size - 1)
        self.columns.goal = goal
        self.columns.solve_annotations = self._store_array(base)
        self.columns.solve_offset = offset
