"""What each of the model's variables is in the engine."""

from fzn_engine.arrays import Exact, Literal, Longs, View, flags, longs, longs_of
from fzn_engine.core.constants import FALSE, LIMIT, NONE, TRUE, VIEW_MASK
from fzn_engine.core.engine import Engine
from fzn_engine.core.store import Store
from fzn_engine.propagators.arithmetic.equality import post_zero
from fzn_engine.propagators.arithmetic.linear import post_at_most_zero
from fzn_engine.propagators.logic.membership import restrict_to_ranges
from fzn_engine.propagators.logic.sets import SetTerm
from fzn_engine.propagators.sums import Sum
from fzn_parser.columns import Columns
from fzn_parser.constants import (
    BOOL,
    BOOL_VARIABLE,
    FLOAT_VARIABLE,
    INFINITY,
    INT,
    NO_DOMAIN,
    SET,
    SET_VARIABLE,
    VARIABLE,
)
from fzn_solve.errors import OutOfRangeError
from fzn_solve.translate.constants import EQUAL

UNIVERSE_LIMIT = 1_000_000
RANGE_TEXT = "expected an integer within 2^61 of zero"


class Variables:
    """Variables that are declared equal form a class, and share what their leader is.

    That is made when it is first needed, so that a constraint can define it first: a Boolean as
    some literal, or an integer as `scale * x + offset`. Such an alias gets a variable of its own
    only if a constraint needs one. The methods take nodes, which may also be constants.
    """

    def __init__(self, columns: Columns, engine: Engine) -> None:
        self.columns = columns
        self.engine = engine
        self.store: Store = engine.store
        self.count: int = columns.variable_kind.size
        self.leaders = longs_of(range(self.count))
        # By leader.
        self.low = longs(self.count, -LIMIT)
        self.high = longs(self.count, LIMIT)
        self.is_boolean = flags(self.count)
        self.has_gaps = flags(self.count)
        self.views = longs(self.count, NONE)
        self.literals = longs(self.count, NONE)
        self.bases = longs(self.count, NONE)
        self.scales = longs(self.count)
        self.offsets = longs(self.count)
        self.sets: dict[int, SetTerm] = {}
        self.on_demand: dict[int, tuple[Sum, int]] = {}  # unused Booleans, and what each says
        self.unbounded: list[int] = []  # the integers that are declared without some bound

    # Setting up, in this order

    def merge(self, first: int, second: int) -> None:
        first = self.leader(first)
        second = self.leader(second)
        self.leaders[max(first, second)] = min(first, second)

    def read_domains(self) -> None:
        columns = self.columns
        for variable in range(self.count):
            kind = columns.variable_kind.at[variable]
            if kind == FLOAT_VARIABLE:
                name = columns.symbols.name(columns.variable_symbol.at[variable])
                cause = (
                    f"'{name}' is a float variable; expected an integer, Boolean or set variable"
                )
                raise columns.variable_error(variable, cause)
            if kind == BOOL_VARIABLE:
                self.is_boolean[self.leader(variable)] = True
                self._narrow(self.leader(variable), 0, 1)
            elif kind != SET_VARIABLE:
                self._read_integer_domain(variable)

    def _read_integer_domain(self, variable: int) -> None:
        columns = self.columns
        domain = columns.variable_domain.at[variable]
        low: int = -INFINITY
        high: int = INFINITY
        if domain != NO_DOMAIN:
            start = columns.set_start.at[domain]
            end = columns.set_start.at[domain + 1]
            low = columns.set_bounds.at[start] if start < end else 1
            high = columns.set_bounds.at[end - 1] if start < end else 0
            self.has_gaps[self.leader(variable)] |= end - start > 2
        if low == -INFINITY or high == INFINITY:
            self.unbounded.append(variable)
        if (low != -INFINITY and abs(low) > LIMIT) or (high != INFINITY and abs(high) > LIMIT):
            raise columns.variable_error(variable, f"the domain reaches too far; {RANGE_TEXT}")
        self._narrow(self.leader(variable), low, high)

    def _narrow(self, leader: int, low: int, high: int) -> None:
        self.low[leader] = max(self.low[leader], low)
        self.high[leader] = min(self.high[leader], high)

    def apply_gaps(self) -> None:
        for variable in range(self.count):
            domain = self.columns.variable_domain.at[variable]
            if self.has_gaps[self.leader(variable)] and domain != NO_DOMAIN:
                restrict_to_ranges(self.engine, self.view_of(variable), self.columns.ranges(domain))

    def make_the_rest(self) -> None:
        """Make the variables that no constraint has asked for."""
        for variable in range(self.count):
            if self.columns.variable_kind.at[variable] == SET_VARIABLE:
                self.set_of(variable)
            elif self.is_open(variable) and variable not in self.on_demand:
                self.view_of(variable)

    def leader(self, variable: int) -> int:
        while self.leaders[variable] != variable:
            self.leaders[variable] = self.leaders[self.leaders[variable]]
            variable = self.leaders[variable]
        return variable

    # Definitions

    def is_open(self, variable: int) -> bool:
        """Whether nothing has been made for it yet."""
        leader = self.leader(variable)
        return (
            self.views[leader] == NONE
            and self.literals[leader] == NONE
            and self.bases[leader] == NONE
        )

    def define_literal(self, node: int, literal: Literal) -> None:
        """Make a Boolean the same as a literal."""
        if self.columns.node_kind.at[node] == BOOL_VARIABLE:
            leader = self.leader(self.columns.node_value.at[node])
            if self.is_open(leader) and self.low[leader] < self.high[leader]:
                self.literals[leader] = literal
                return
        self.engine.tie(self.literal(node), literal)

    def define_affine(self, variable: int, total: Sum) -> bool:
        """Make an integer the same as a sum of one term, if it is still free to be defined."""
        leader = self.leader(variable)
        if not self.is_open(leader) or self.is_boolean[leader] or len(total.terms) != 1:
            return False
        ((base, scale),) = total.terms.items()
        if self.low[leader] == -LIMIT or self.high[leader] == LIMIT:
            return False  # the end of the range would pass for a bound of the model
        if max(abs(scale), abs(total.constant)) > 1 << 30:
            return False
        self.bases[leader] = base
        self.scales[leader] = scale
        self.offsets[leader] = total.constant
        post_at_most_zero(self.engine, total.plus(-self.high[leader]), TRUE)
        post_at_most_zero(self.engine, total.negated().plus(self.low[leader]), TRUE)
        return True

    def define_on_demand(self, variable: int, total: Sum, comparison: int) -> None:
        """Keep a Boolean out of the engine: it says how a sum compares with zero."""
        self.on_demand[variable] = total, comparison

    # Uses

    def view_of(self, variable: int) -> View:
        leader = self.leader(variable)
        if self.views[leader] != NONE:
            return self.views[leader]
        if self.literals[leader] != NONE:
            self.views[leader] = self.engine.as_number(self.literals[leader])
            return self.views[leader]
        x = self.engine.new_variable(self.low[leader], self.high[leader])
        if self.bases[leader] != NONE:
            self._link_affine(leader, x)
        self.views[leader] = x
        return x

    def _link_affine(self, leader: int, x: View) -> None:
        total = Sum(self.engine)
        total.add(self.scales[leader], self.bases[leader])
        total.constant += self.offsets[leader]
        self.engine.restrict(x, max(-LIMIT, total.least()), min(LIMIT, total.greatest()))
        total.add(-1, x)
        post_zero(self.engine, total, TRUE)

    def view(self, node: int) -> View:
        value = self.columns.node_value.at[node]
        if self.columns.node_kind.at[node] & VARIABLE:
            return self.view_of(value)
        return self.engine.constant(self.number(node))

    def number(self, node: int) -> int:
        value = self.columns.node_value.at[node]
        if not -LIMIT <= value <= LIMIT:
            raise OutOfRangeError(f"{value} is too large here; {RANGE_TEXT}")
        return value

    def literal(self, node: int) -> Literal:
        value = self.columns.node_value.at[node]
        if self.columns.node_kind.at[node] == BOOL:
            return TRUE if value else FALSE
        leader = self.leader(value)
        if self.literals[leader] == NONE:
            self.literals[leader] = self.store.literal(self.view_of(leader), 1)
        return self.literals[leader]

    def add_term(self, total: Sum, coefficient: Exact, node: int) -> None:
        value = self.columns.node_value.at[node]
        if not self.columns.node_kind.at[node] & VARIABLE:
            total.constant += coefficient * value
            return
        leader = self.leader(value)
        if self.bases[leader] != NONE:
            total.add(coefficient * self.scales[leader], self.bases[leader])
            total.constant += coefficient * self.offsets[leader]
        elif self.views[leader] == NONE and self.literals[leader] != NONE:
            total.add_literal(coefficient, self.literals[leader])
        else:
            total.add(coefficient, self.view_of(leader))

    def set_term(self, node: int) -> SetTerm:
        value = self.columns.node_value.at[node]
        if self.columns.node_kind.at[node] == SET:
            return SetTerm(self.columns.ranges(value))
        return self.set_of(value)

    def set_of(self, variable: int) -> SetTerm:
        if variable not in self.sets:
            self.sets[variable] = SetTerm.variable(self.engine, self._universe(variable))
        return self.sets[variable]

    def _universe(self, variable: int) -> list[tuple[int, int]]:
        domain = self.columns.variable_domain.at[variable]
        ranges = [(-INFINITY, INFINITY)] if domain == NO_DOMAIN else self.columns.ranges(domain)
        too_far = ranges and max(-ranges[0][0], ranges[len(ranges) - 1][1]) > LIMIT
        if too_far or sum([high - low + 1 for low, high in ranges]) > UNIVERSE_LIMIT:
            cause = f"expected 'var set of' at most {UNIVERSE_LIMIT:,} integers within 2^61 of zero"
            raise self.columns.variable_error(variable, f"the set's universe is too large; {cause}")
        return ranges

    def stand_ins(self, variable: int) -> list[View]:
        """The engine's variables that carry a model variable's domain, made or not."""
        if self.columns.variable_kind.at[variable] == SET_VARIABLE:
            members = self.set_of(variable).members or {}
            return [literal & VIEW_MASK & ~1 for literal in members.values()]
        leader = self.leader(variable)
        if self.views[leader] != NONE:
            return [2 * self.store.owner(self.views[leader])]
        if self.literals[leader] != NONE:
            return [2 * self.store.owner(self.literals[leader] & VIEW_MASK)]
        if self.on_demand and leader in self.on_demand:
            return []
        return [self.bases[leader] if self.bases[leader] != NONE else self.view_of(leader)]

    # Reading a solution, which is given as the values of the engine's variables

    def _holds(self, literal: Literal, solution: Longs) -> bool:
        value = solution[(literal & VIEW_MASK) >> 1]
        return (-value if literal & 1 else value) >= self.store.value_of(literal)

    def values_of(self, kinds: Longs, numbers: Longs, solution: Longs) -> list[object]:
        """For nodes given by kind and value: integers, Booleans, and sets as lists of ranges."""
        values: list[object] = []
        for i in range(len(kinds)):
            kind = kinds[i]
            if kind == SET_VARIABLE:
                members = self.set_of(numbers[i]).members or {}
                values.append(_as_ranges([v for v in members if self._holds(members[v], solution)]))
            elif kind == SET:
                values.append(self.columns.ranges(numbers[i]))
            elif kind & (VARIABLE | BOOL | INT):
                number = self._number_of(numbers[i], solution) if kind & VARIABLE else numbers[i]
                if kind & (BOOL | BOOL_VARIABLE):
                    values.append(number == 1)
                else:
                    values.append(number)
            else:
                values.append(self.columns.objects[numbers[i]])
        return values

    def _number_of(self, variable: int, solution: Longs) -> int:
        leader = self.leader(variable)
        if self.views[leader] != NONE:
            return solution[self.views[leader] >> 1]
        if self.literals[leader] != NONE:
            return self._holds(self.literals[leader], solution)
        if self.bases[leader] != NONE:
            return self.scales[leader] * solution[self.bases[leader] >> 1] + self.offsets[leader]
        total, comparison = self.on_demand[leader]
        value: Exact = total.constant
        for x, coefficient in total.terms.items():
            value += coefficient * solution[x >> 1]
        return value <= 0 if comparison < EQUAL else (value == 0) == (comparison == EQUAL)


def _as_ranges(elements: list[int]) -> list[tuple[int, int]]:
    ranges: list[tuple[int, int]] = []
    for element in elements:
        follows = ranges and ranges[len(ranges) - 1][1] == element - 1
        ranges.append((ranges.pop()[0] if follows else element, element))
    return ranges
