"""The elements that each set variable may hold."""

from fzn_engine.model.constants import LIMIT
from fzn_engine.model.plan import Ranges
from fzn_engine.model.ranges import intersection, size, union
from fzn_parser.columns import Columns
from fzn_parser.constants import ARRAY, INFINITY, NO_DOMAIN, SET, SET_VARIABLE

UNIVERSE_LIMIT = 1_000_000  # for a set that takes a Boolean an element
UNLESS_SPARSE = "unless its constraints need few, and presolve may choose among its solutions"
EVERYTHING = [(-INFINITY, INFINITY)]

# Each predicate's pairs of an argument, and the arguments whose elements it cannot go beyond.
WITHIN = {
    "set_eq": [(0, [1]), (1, [0])],
    "set_subset": [(0, [1])],
    "set_superset": [(1, [0])],
    "set_union": [(2, [0, 1]), (0, [2]), (1, [2])],
    "set_intersect": [(2, [0]), (2, [1])],
    "set_diff": [(2, [0]), (0, [1, 2])],
    "set_symdiff": [(2, [0, 1]), (0, [1, 2]), (1, [0, 2])],
    "array_set_element": [(2, [1])],
    "array_var_set_element": [(2, [1])],
}


def _is_near(ranges: Ranges) -> bool:
    return not ranges or max(-ranges[0][0], ranges[-1][1]) <= LIMIT


def _fits(ranges: Ranges) -> bool:
    return _is_near(ranges) and size(ranges) <= UNIVERSE_LIMIT


class Universes:
    """Where the declared one is missing or too large, the constraints may give a smaller one."""

    def __init__(self, columns: Columns) -> None:
        self.columns = columns
        self.narrowed: dict[int, Ranges] = {}
        self.has_looked = False
        self.wide: list[int] = []  # those that presolve must make smaller

    def of(self, variable: int) -> Ranges:
        if not _fits(self._known(variable)) and not self.has_looked:
            self.has_looked = True
            self._narrow_all()
        if not _is_near(ranges := self._known(variable)):
            self._refuse(variable, "integers within 2^61 of zero")
        if not _fits(ranges):
            self.wide.append(variable)
        return ranges

    def check(self, variable: int, presolved: Ranges) -> None:
        if not _fits(presolved):
            self._refuse(variable, f"at most {UNIVERSE_LIMIT:,} integers, {UNLESS_SPARSE}")

    def _refuse(self, variable: int, wanted: str) -> None:
        cause = f"the set's universe is too large; expected 'var set of' {wanted}"
        raise self.columns.variable_error(variable, cause)

    def _known(self, variable: int) -> Ranges:
        if variable in self.narrowed:
            return self.narrowed[variable]
        domain = self.columns.variable_domain.at[variable]
        return EVERYTHING if domain == NO_DOMAIN else self.columns.ranges(domain)

    def _of_node(self, node: int) -> Ranges:
        columns = self.columns
        kind, value = columns.node_kind.at[node], columns.node_value.at[node]
        if kind == ARRAY:
            return [pair for inner in columns.elements(value) for pair in self._of_node(inner)]
        return columns.ranges(value) if kind == SET else self._known(value)

    def _narrow_all(self) -> None:
        columns = self.columns
        rules = []
        for constraint in range(columns.constraint_symbol.size):
            start = columns.constraint_start.at[constraint]
            name = columns.symbols.name(columns.constraint_symbol.at[constraint])
            for inner, outer in WITHIN.get(name, []):
                if columns.node_kind.at[start + inner] == SET_VARIABLE:
                    rules.append((columns.node_value.at[start + inner], [start + i for i in outer]))
        while True:
            rules = [rule for rule in rules if not _fits(self._known(rule[0]))]
            if not [rule for rule in rules if self._narrow(*rule)]:
                return

    def _narrow(self, variable: int, nodes: list[int]) -> bool:
        """Return whether the universe now fits."""
        allowed = union([pair for node in nodes for pair in self._of_node(node)])
        self.narrowed[variable] = intersection(self._known(variable), allowed)
        return _fits(self.narrowed[variable])
