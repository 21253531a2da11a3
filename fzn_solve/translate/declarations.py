"""What each variable of the file is in the model."""

from fzn_engine.arrays import longs, longs_of
from fzn_engine.model.constants import (
    BOOLEAN,
    CONSTANT_SET,
    INTEGER,
    LIMIT,
    NONE,
    REAL,
    SET_OF_INTEGERS,
)
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Condition, Ranges, Variable
from fzn_engine.model.ranges import intersection
from fzn_parser.columns import Columns
from fzn_parser.constants import (
    BOOL,
    BOOL_VARIABLE,
    FLOAT_VARIABLE,
    INFINITY,
    NO_DOMAIN,
    SET,
    SET_VARIABLE,
    VARIABLE,
)
from fzn_solve.errors import OutOfRangeError
from fzn_solve.translate.universes import Universes

RANGE_TEXT = "expected an integer within 2^61 of zero"


class Declarations:
    """Variables that are declared equal become one. The methods for uses take nodes."""

    def __init__(self, columns: Columns, model: Model) -> None:
        self.columns = columns
        self.model = model
        self.count = columns.variable_kind.size
        self.leaders = longs_of(range(self.count))
        self.numbers = longs(self.count, NONE)  # in the model
        self.definers = longs(self.count, NONE)  # the constraints that the file says define them
        # By a Boolean of the model: the variables that have no value unless it holds.
        self.dependents: dict[Variable, list[int]] = {}
        self.has_floats = False
        self.universes = Universes(columns)

    def merge(self, first: int, second: int) -> None:
        first = self.leader(first)
        second = self.leader(second)
        self.leaders[max(first, second)] = min(first, second)

    def leader(self, variable: int) -> int:
        while self.leaders[variable] != variable:
            self.leaders[variable] = self.leaders[self.leaders[variable]]
            variable = self.leaders[variable]
        return variable

    # Declaring: after all merges, each variable in order, and then `close_domains`

    def declare(self, variable: int) -> None:
        columns = self.columns
        kind = columns.variable_kind.at[variable]
        if kind == FLOAT_VARIABLE:
            self.numbers[variable] = self.model.add_variable(REAL, 0, 0)
            self.has_floats = True
            return
        if kind == SET_VARIABLE:
            universe = self.universes.of(variable)
            self.numbers[variable] = self.model.add_set(SET_OF_INTEGERS, universe)
            return
        leader = self.leader(variable)
        if leader == variable:
            self.numbers[leader] = self.model.add_variable(INTEGER, -INFINITY, INFINITY)
        x = self.numbers[variable] = self.numbers[leader]
        if kind == BOOL_VARIABLE:
            self.model.sort.at[x] = BOOLEAN
            self._narrow(x, 0, 1)
        elif columns.variable_domain.at[variable] != NO_DOMAIN:
            self._read_domain(variable, x)

    def _read_domain(self, variable: int, x: Variable) -> None:
        columns = self.columns
        domain = columns.variable_domain.at[variable]
        start = columns.set_start.at[domain]
        end = columns.set_start.at[domain + 1]
        low = columns.set_bounds.at[start] if start < end else 1
        high = columns.set_bounds.at[end - 1] if start < end else 0
        if (low != -INFINITY and abs(low) > LIMIT) or (high != INFINITY and abs(high) > LIMIT):
            raise columns.variable_error(variable, f"the domain reaches too far; {RANGE_TEXT}")
        self._narrow(x, low, high)
        if end - start > 2:
            self.model.set_shape(x, intersection(self.model.ranges(x), columns.ranges(domain)))

    def _narrow(self, x: Variable, low: int, high: int) -> None:
        self.model.low.at[x] = max(self.model.low.at[x], low)
        self.model.high.at[x] = min(self.model.high.at[x], high)

    def close_domains(self) -> None:
        """Put the end of the range where there is no bound, and no bound on a gap."""
        model = self.model
        for x in range(model.variable_count):
            if model.sort.at[x] >= SET_OF_INTEGERS:
                continue
            if model.low.at[x] == -INFINITY:
                model.open_sides.append(2 * x)
            if model.high.at[x] == INFINITY:
                model.open_sides.append(2 * x + 1)
            self._narrow(x, -LIMIT, LIMIT)
            if model.shape.at[x] != NONE:
                ranges: Ranges = model.ranges(x) or [(1, 0)]
                self._narrow(x, ranges[0][0], ranges[len(ranges) - 1][1])
            if model.low.at[x] > model.high.at[x]:
                model.is_infeasible = True
                model.low.at[x] = model.high.at[x] = 0
                model.shape.at[x] = NONE

    def refuse_wide_sets(self, presolved: Model) -> None:
        variable: int
        for variable in self.universes.wide:
            self.universes.check(variable, presolved.ranges(self.numbers[variable]))

    # Uses

    def number(self, node: int) -> int:
        value = self.columns.node_value.at[node]
        if not -LIMIT <= value <= LIMIT:
            raise OutOfRangeError(f"{value} is too large here; {RANGE_TEXT}")
        return value

    def variable(self, node: int) -> Variable:
        """A constant becomes a fixed one."""
        kind = self.columns.node_kind.at[node]
        value = self.columns.node_value.at[node]
        if kind & VARIABLE:
            return self.numbers[value]
        if kind == SET:
            return self.model.add_set(CONSTANT_SET, self.columns.ranges(value))
        return self.model.constant(self.number(node))

    def condition(self, node: int) -> Condition:
        value = self.columns.node_value.at[node]
        return value if self.columns.node_kind.at[node] == BOOL else 2 * self.numbers[value]
