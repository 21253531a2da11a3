"""Find the partial functions that stand under conditions, which MiniZinc does not say.

It takes `ln` and its like for total, and puts them at the top of the FlatZinc wherever they stood.
One is *guarded* if its value leads, through definitions, only into reified comparisons. Its
argument may then leave the domain, which makes those comparisons false.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from math import inf

from fzn_engine.model.constants import ALWAYS, NEVER, NONE
from fzn_engine.model.plan import Condition
from fzn_parser.constants import ARRAY, CALL, FLOAT, INT, NO_DOMAIN, VARIABLE
from fzn_parser.floats import float_ranges
from fzn_solve.translate.declarations import Declarations
from fzn_solve.translate.predicates import PARTIAL

SOURCES = {f"fzs_float_{name}" for name in (*PARTIAL, "pow")}
# Bounds that the compiler gives a result by itself. Any others come from a constraint at the top.
VALUES = {"abs": (0, inf), "sqrt": (0, inf), "exp": (0, inf), "sin": (-1, 1), "cos": (-1, 1)}


class Guards:
    """A variable is one of the file here."""

    def __init__(self, variables: Declarations, poll: Callable[[], None]) -> None:
        self.variables = variables
        self.columns = variables.columns
        self.model = variables.model
        self.poll = poll
        self.kind, self.value = self.columns.node_kind.at, self.columns.node_value.at
        self.uses: dict[int, dict[int, None]] = defaultdict(dict)
        self.shown: set[int] = set()

    def add_all(self, constraints: list[int]) -> dict[int, Condition]:
        """Return, for each guarded function, a condition that must say whether it is defined."""
        sources = [k for k in constraints if self._name(k) in SOURCES and not self._is_total(k)]
        if sources:
            self._note_uses()
        guards = {}
        for source in sources:
            if found := self._dependents(source):
                guards[source] = is_defined = self.model.new_condition()
                self.variables.dependents[is_defined >> 1], comparisons = found
                for comparison in comparisons:
                    self._require(comparison, is_defined)
        return guards

    def _name(self, constraint: int) -> str:
        return self.columns.symbols.name(self.columns.constraint_symbol.at[constraint])

    def _arguments(self, constraint: int) -> range:
        start = self.columns.constraint_start.at[constraint]
        return range(start, start + self.columns.constraint_arity.at[constraint])

    def _within(self, node: int) -> Iterator[int]:
        is_array = self.kind[node] == ARRAY
        nodes = self.columns.elements(self.value[node]) if is_array else [node]
        return (self.value[x] for x in nodes if self.kind[x] & VARIABLE)

    def _bounds(self, node: int) -> tuple[float, float]:
        """Of a constant, or as they are declared for a float."""
        if self.kind[node] & (INT | FLOAT):
            is_float = self.kind[node] == FLOAT
            value = float(
                str(self.columns.objects[self.value[node]] if is_float else self.value[node])
            )
            return value, value
        ranges = float_ranges(self.columns.float_domains.get(self.value[node], "-inf..inf"))
        return min(low for low, _ in ranges), max(high for _, high in ranges)

    def _is_total(self, constraint: int) -> bool:
        """On the declared bounds of its arguments."""
        name = self._name(constraint).removeprefix("fzs_float_")
        (low, high), (least, most), *_ = map(self._bounds, self._arguments(constraint))
        if name == "pow":
            return low > 0 or (least >= 0 and (low == 0 or (least == most and not least % 1)))
        within = {"asin": low >= -1 and high <= 1, "atanh": low > -1 and high < 1}
        return (within | {"acos": within["asin"], "acosh": low >= 1}).get(name, low > 0)

    def _note_uses(self) -> None:
        columns = self.columns
        for constraint in range(columns.constraint_symbol.size):
            self.poll()
            for x in (x for node in self._arguments(constraint) for x in self._within(node)):
                self.uses[x][constraint] = None
        nodes = [node for _, node, _ in columns.outputs]
        nodes += [columns.objective] * (columns.goal != "satisfy")
        self.shown = {x for node in nodes for x in self._within(node)}
        pending = list(columns.elements(columns.solve_annotations))
        while pending:
            if self.kind[node := pending.pop()] & (ARRAY | CALL):
                pending += columns.elements(self.value[node])
            self.shown.update(self._within(node))

    def _result(self, constraint: int) -> int:
        """The variable that it defines, or NONE."""
        if self._name(constraint).startswith(("fzs_float_", "float_sqrt")):
            return next(self._within(self._arguments(constraint)[-1]), NONE)
        xs = (x for node in self._arguments(constraint) for x in self._within(node))
        return next((x for x in xs if self.variables.definers[x] == constraint), NONE)

    def _dependents(self, source: int) -> tuple[list[int], set[int]] | None:
        """The variables that have no value without its own, and the comparisons of those."""
        definitions, results, comparisons = [source], [], set[int]()
        for definition in definitions:
            self.poll()
            x = self._result(definition)
            uses = [k for k in self.uses[x] if k != definition]
            bounds = [k for k in uses if self._is_own_bound(k, definition)]
            if x == NONE or x in self.shown or uses == bounds or self._is_confined(x, definition):
                return None
            results.append(x)
            for use in (k for k in uses if k not in bounds):
                if self._name(use).endswith(("_reif", "_imp")):
                    comparisons.add(use)
                elif self._result(use) in (NONE, x):
                    return None
                elif use not in definitions:
                    definitions.append(use)
        return results, comparisons

    def _own_values(self, definition: int) -> tuple[float, float]:
        kind, arguments = self._name(definition).rpartition("_")[2], self._arguments(definition)
        if kind in ("max", "min"):
            lows, highs = zip(*map(self._bounds, arguments[:2]))
            return (max(lows), inf) if kind == "max" else (-inf, min(highs))
        is_square = kind == "times" and len({*map(self.value.__getitem__, arguments[:2])}) == 1
        return VALUES.get("abs" if is_square else kind, (-inf, inf))

    def _is_confined(self, x: int, definition: int) -> bool:
        text = self.columns.float_domains.get(x)
        if text is None:
            return bool(self.columns.variable_domain.at[x] != NO_DOMAIN)
        (low, high), *others = float_ranges(text)
        least, most = self._own_values(definition)
        return bool(others) or low > least or high < most

    def _is_own_bound(self, use: int, definition: int) -> bool:
        """The compiler writes a bound on one side as a constraint."""
        if self._name(use) not in ("float_le", "int_le"):
            return False
        (first, second), (least, most) = self._arguments(use), self._own_values(definition)
        if not self.kind[first] & VARIABLE:
            return self._bounds(first)[0] <= least
        return not self.kind[second] & VARIABLE and self._bounds(second)[0] >= most

    def _require(self, comparison: int, is_defined: Condition) -> None:
        """The comparison gets a Boolean of its own. The old one holds if that and the guard do."""
        model, own = self.model, self.model.new_condition()
        when, unless = model.when.at[comparison], model.unless.at[comparison]
        is_negated = self._name(comparison).startswith(("int_ne", "int_lin_ne"))
        old, other = (unless, when) if is_negated else (when, unless)
        is_reified = self._name(comparison).endswith("_reif")
        conditions = own, own ^ 1 if is_reified else NEVER
        model.when.at[comparison], model.unless.at[comparison] = conditions[
            :: -1 if is_negated else 1
        ]
        if old not in (ALWAYS, NEVER):
            model.definer.at[old >> 1] = NONE
        model.add_clause([own ^ 1, is_defined ^ 1], comparison, other, old)
