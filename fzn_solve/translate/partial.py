"""Find the partial functions that stand under conditions, which MiniZinc does not say.

It takes `ln` and its like for total, and puts them at the top of the FlatZinc wherever they stood.
One is *guarded* if its value leads, through definitions, only into reified comparisons. Its
argument may then leave the domain, which makes those comparisons false.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from math import inf

from fzn_engine.model.constants import ALWAYS, NEVER, NONE
from fzn_engine.model.plan import Condition
from fzn_parser.constants import ARRAY, CALL, FLOAT, NO_DOMAIN, VARIABLE
from fzn_parser.floats import float_ranges
from fzn_solve.translate.declarations import Declarations
from fzn_solve.translate.intervals import WHOLE, Interval, holds, of_function, of_sum
from fzn_solve.translate.predicates import PARTIAL

SOURCES = {f"fzs_float_{name}" for name in (*PARTIAL, "pow")}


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

    def _nodes(self, node: int) -> Sequence[int]:
        return self.columns.elements(self.value[node]) if self.kind[node] == ARRAY else [node]

    def _within(self, node: int) -> Iterator[int]:
        return (self.value[x] for x in self._nodes(node) if self.kind[x] & VARIABLE)

    def _bounds(self, node: int) -> Interval:
        """Of a constant, or as they are declared."""
        kind, value = self.kind[node], self.value[node]
        if not kind & VARIABLE:
            return (float(str(self.columns.objects[value])) if kind == FLOAT else value,) * 2
        return self._declared(value)

    def _declared(self, x: int) -> Interval:
        ranges: Sequence[Interval] = [WHOLE]
        if x in self.columns.float_domains:
            ranges = float_ranges(self.columns.float_domains[x])
        elif (domain := self.columns.variable_domain.at[x]) != NO_DOMAIN:
            ranges = self.columns.ranges(domain) or ranges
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
        definitions, comparisons = [source], set[int]()
        values: dict[int, Interval] = {}
        for definition in definitions:
            self.poll()
            if (x := self._result(definition)) == NONE or x in self.shown:
                return None
            values[x] = self._own_values(definition, x, values)
            uses = [k for k in self.uses[x] if k != definition and not self._is_bound(k, values[x])]
            # Tighter bounds than the compiler's own come from a constraint at the top.
            if not holds(self._declared(x), values[x]):
                return None
            for use in uses:
                if self._name(use).endswith(("_reif", "_imp")):
                    comparisons.add(use)
                elif self._result(use) in (NONE, x):
                    return None
                elif use not in definitions:
                    definitions.append(use)
        return (list(values), comparisons) if comparisons else None

    def _own_values(self, definition: int, result: int, known: dict[int, Interval]) -> Interval:
        def of(node: int) -> Interval:
            is_known = self.kind[node] & VARIABLE and self.value[node] in known
            return known[self.value[node]] if is_known else self._bounds(node)

        name, arguments = self._name(definition), self._arguments(definition)
        if name.endswith("_lin_eq"):
            weights, nodes = (list(self._nodes(node)) for node in arguments[:2])
            place = [next(self._within(node), NONE) for node in nodes].index(result)
            own, _ = self._bounds(weights.pop(place))[0] or inf, nodes.pop(place)
            factors = [-self._bounds(weight)[0] / own for weight in weights]
            return of_sum([*factors, 1 / own], list(map(of, [*nodes, arguments[2]])))
        inputs = [
            x for node in arguments for x in self._nodes(node) if result not in self._within(x)
        ]
        is_square = len({(self.kind[x], self.value[x]) for x in inputs}) == 1
        return of_function(name.rpartition("_")[2], list(map(of, inputs)), is_square)

    def _is_bound(self, use: int, values: Interval) -> bool:
        """Whether it only says what the values do. The compiler writes one-sided bounds so."""
        if self._name(use) not in ("float_le", "int_le"):
            return False
        first, second = self._arguments(use)
        if not self.kind[first] & VARIABLE:
            return holds((self._bounds(first)[0], inf), values)
        return not self.kind[second] & VARIABLE and holds((-inf, self._bounds(second)[0]), values)

    def _require(self, comparison: int, is_defined: Condition) -> None:
        """The comparison gets a Boolean of its own. The old one holds if that and the guard do."""
        model, own = self.model, self.model.new_condition()
        when, unless = model.when.at[comparison], model.unless.at[comparison]
        is_negated = self._name(comparison).startswith(("int_ne", "int_lin_ne"))
        old, other = (unless, when) if is_negated else (when, unless)
        is_reified = self._name(comparison).endswith("_reif")
        conditions = own, own ^ 1 if is_reified else NEVER
        ordered = conditions[:: -1 if is_negated else 1]
        model.when.at[comparison], model.unless.at[comparison] = ordered
        if old not in (ALWAYS, NEVER):
            model.definer.at[old >> 1] = NONE
        model.add_clause([own ^ 1, is_defined ^ 1], comparison, other, old)
