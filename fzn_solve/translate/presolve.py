"""Simplify the constraints before they are posted. Every solution of the model is kept."""

import numpy as np

from fzn_engine.arrays import longs_of
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.counting.all_different import post_all_different
from fzn_engine.propagators.logic.at_most_one import post_at_most_one
from fzn_engine.propagators.sums import Sum
from fzn_parser.columns import Columns
from fzn_parser.constants import BOOL_VARIABLE, INT_VARIABLE, VARIABLE
from fzn_solve.translate.cliques import Graph, add_edge, cliques
from fzn_solve.translate.constants import EQUAL, PLAIN, REIFIED, SCALAR, UNEQUAL
from fzn_solve.translate.rule import Rule
from fzn_solve.translate.scopes import Scopes
from fzn_solve.translate.translator import Translator
from fzn_solve.translate.variables import Variables

LEAST_DISTINCT = 4  # variables, for `alldifferent` to be better than their pairs
LEAST_EXCLUSIVE = 6  # literals, for at-most-one to be better than theirs
MOST_EDGES = 100_000  # more would take longer to look through than to post


class Presolve:
    """Each pass deals with some constraints, and marks them as done."""

    def __init__(self, translator: Translator) -> None:
        self.translator = translator
        self.columns: Columns = translator.columns
        self.variables: Variables = translator.variables
        self.engine: Engine = translator.engine

    def simplify(self, scopes: Scopes, with_cliques: bool) -> None:
        """The passes that come after the definitions are posted."""
        self.translator.tightens = True
        self.drop_unused_definitions(scopes)
        self.drop_duplicates()
        if with_cliques:
            self.merge_cliques()
        self.bound_integers()

    def _is_open_comparison(self, constraint: int) -> bool:
        rule: Rule = self.translator.rules[constraint]
        return (
            rule.comparison != 0 and rule.mode == PLAIN and not self.translator.is_done[constraint]
        )

    def _term_count(self, constraint: int) -> int:
        rule: Rule = self.translator.rules[constraint]
        start = self.columns.constraint_start.at[constraint]
        if rule.shapes[0] == SCALAR:
            return rule.arity
        return self.columns.array_length.at[self.columns.node_value.at[start]]

    # Affine substitution

    def substitute_affine(self) -> None:
        """Where an equation says `y = a * x + b`, let sums use `x` for `y`."""
        columns = self.columns
        for constraint in range(self.translator.count):
            rule: Rule = self.translator.rules[constraint]
            if rule.comparison != EQUAL or rule.mode != PLAIN or rule.shapes[0] == SCALAR:
                continue
            start = columns.constraint_start.at[constraint]
            xs = columns.node_value.at[start + 1]
            if columns.array_length.at[xs] == 2 and columns.array_kinds.at[xs] == INT_VARIABLE:
                self.engine.origin = constraint
                first = columns.array_start.at[xs]
                # The later variable is more often the one that the compiler introduced.
                later = columns.node_value.at[first + 1] > columns.node_value.at[first]
                done = self._substitute(start, later) or self._substitute(start, 1 - later)
                self.translator.is_done[constraint] = done
                self.engine.spend(100)

    def _substitute(self, start: int, which: int) -> bool:
        columns = self.columns
        coefficients = columns.array_start.at[columns.node_value.at[start]]
        xs = columns.array_start.at[columns.node_value.at[start + 1]]
        sign = columns.node_value.at[coefficients + which]
        if abs(sign) != 1 or not self.variables.is_open(columns.node_value.at[xs + which]):
            return False
        total = Sum(self.engine)
        self.variables.add_term(total, sign, start + 2)
        other = -sign * columns.node_value.at[coefficients + 1 - which]
        self.variables.add_term(total, other, xs + 1 - which)
        return self.variables.define_affine(columns.node_value.at[xs + which], total)

    # Constraints that add nothing

    def drop_unused_definitions(self, scopes: Scopes) -> None:
        """A reified comparison whose Boolean nothing else mentions is only worked out on demand."""
        columns = self.columns
        kinds = np.asarray(columns.node_kind.at)[: columns.node_kind.size]
        named = np.asarray(columns.node_value.at)[: len(kinds)][kinds & VARIABLE != 0]
        mentions = longs_of(np.bincount(named, minlength=self.variables.count))
        for constraint in range(self.translator.count):
            rule: Rule = self.translator.rules[constraint]
            if not rule.comparison or rule.mode != REIFIED or self.translator.is_done[constraint]:
                continue
            node = columns.constraint_start.at[constraint] + rule.arity - 1
            if columns.node_kind.at[node] != BOOL_VARIABLE:
                continue
            variable = columns.node_value.at[node]
            count: int = mentions[variable]
            if count == 1 + (scopes.definers[variable] == constraint):
                total = self.translator.sum_of(constraint)
                self.variables.define_on_demand(variable, total, rule.comparison)
                self.translator.is_done[constraint] = True

    def drop_duplicates(self) -> None:
        """Of plain comparisons that are the same but for aliases, keep the first."""
        translator = self.translator
        places = []
        keys = []
        for constraint in range(translator.count):
            if self._is_open_comparison(constraint):
                places.append(constraint)
                keys.append(self._key(constraint))
                self.engine.spend(10)
        order = longs_of(np.argsort(np.array(keys, np.int64), kind="stable"))
        for i in range(1, len(order)):
            earlier: int = order[i - 1]
            later: int = order[i]
            if keys[earlier] == keys[later] and self._are_same(places[earlier], places[later]):
                translator.is_done[places[later]] = True

    def _key(self, constraint: int) -> int:
        """Equal for equal constraints, and seldom for others."""
        columns = self.columns
        rule: Rule = self.translator.rules[constraint]
        start = columns.constraint_start.at[constraint]
        key: int = rule.comparison
        for position in range(rule.arity):
            first: int = start + position
            length: int = 1
            if rule.shapes[position] != SCALAR:
                length = columns.array_length.at[columns.node_value.at[first]]
                first = columns.array_start.at[columns.node_value.at[first]]
            for node in range(first, first + length):
                value = columns.node_value.at[node]
                if columns.node_kind.at[node] & VARIABLE:
                    value = self.variables.leader(value)
                key = (key * 1_000_003 + (value & 0xFFFFFFFFFF)) % 1_099_511_627_689
        return key

    def _are_same(self, first: int, second: int) -> bool:
        translator = self.translator
        one = translator.sum_of(first)
        other = translator.sum_of(second)
        return (
            translator.rules[first].comparison == translator.rules[second].comparison
            and translator.strength(first) == translator.strength(second)
            and (one.terms, one.constant) == (other.terms, other.constant)
        )

    # Cliques

    def merge_cliques(self) -> None:
        """Replace pairs that differ by `alldifferent`, and pairs that exclude by at-most-one."""
        translator = self.translator
        distinct: Graph = {}
        exclusive: Graph = {}
        edges: int = 0
        for constraint in range(translator.count):
            if edges < MOST_EDGES and not translator.is_done[constraint]:
                edges += self._add_distinct(distinct, constraint)
                edges += self._add_exclusive(exclusive, constraint)
                self.engine.spend(10)
        for xs, constraints in cliques(distinct, LEAST_DISTINCT):
            self._replace(constraints)
            post_all_different(self.engine, xs, "")
        for literals, constraints in cliques(exclusive, LEAST_EXCLUSIVE):
            self._replace(constraints)
            post_at_most_one(self.engine, literals)

    def _replace(self, constraints: list[int]) -> None:
        self.engine.origin = constraints[0]
        self.engine.spend(10 * len(constraints))
        for constraint in constraints:
            self.translator.is_done[constraint] = True

    def _add_distinct(self, graph: Graph, constraint: int) -> bool:
        rule: Rule = self.translator.rules[constraint]
        if rule.comparison != UNEQUAL or rule.mode != PLAIN or self._term_count(constraint) != 2:
            return False
        total = self.translator.sum_of(constraint)
        if len(total.terms) != 2 or total.constant or sum(total.terms.values()):
            return False
        x, y = total.terms
        add_edge(graph, x, y, constraint)
        return True

    def _add_exclusive(self, graph: Graph, constraint: int) -> bool:
        """For a clause of two negated Booleans."""
        columns = self.columns
        rule: Rule = self.translator.rules[constraint]
        start = columns.constraint_start.at[constraint]
        if rule.arity != 2 or rule.shapes[0] == SCALAR or rule.shapes[1] == SCALAR:
            return False
        negated = columns.node_value.at[start + 1]
        if (
            columns.array_length.at[columns.node_value.at[start]]
            or columns.array_length.at[negated] != 2
        ):
            return False
        if self.translator.name(constraint) != "bool_clause":
            return False
        first = columns.array_start.at[negated]
        add_edge(
            graph, self.variables.literal(first), self.variables.literal(first + 1), constraint
        )
        return True

    # Bounds

    def bound_integers(self) -> None:
        """Post the plain comparisons first, so that the rest see bounds on each `var int`."""
        if not self.variables.unbounded:
            return
        for constraint in range(self.translator.count):
            if self._is_open_comparison(constraint):
                self.translator.post(constraint)
        self.engine.settle()
