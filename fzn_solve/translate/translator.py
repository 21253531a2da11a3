"""Post a model's constraints to the engine."""

from fzn_engine.arrays import Literal, View, flags
from fzn_engine.core.constants import FALSE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.store import Store
from fzn_engine.propagators.arithmetic.equality import (
    post_not_zero,
    post_zero,
    post_zero_on_domains,
)
from fzn_engine.propagators.arithmetic.linear import post_at_most_zero
from fzn_engine.propagators.errors import MalformedConstraint
from fzn_engine.propagators.logic.gate import post_gate
from fzn_engine.propagators.sums import Sum
from fzn_parser.columns import Columns
from fzn_parser.constants import ARRAY, ATOM, VARIABLE
from fzn_solve.errors import OutOfRangeError
from fzn_solve.translate.checking import RuleFinder
from fzn_solve.translate.constants import (
    BELOW,
    EQUAL,
    IMPLIED,
    LITERAL,
    NUMBER,
    PLAIN,
    RANGES,
    REIFIED,
    SCALAR,
    UNEQUAL,
    VIEW,
)
from fzn_solve.translate.rule import Rule
from fzn_solve.translate.variables import Variables

ALIASES = ("int_eq", "bool_eq", "bool2int")
STRENGTHS = {
    "domain": "domain",
    "domain_propagation": "domain",
    "bounds": "bounds",
    "bounds_propagation": "bounds",
    "value_propagation": "value",
}


def is_too_large_to_encode(lookup_places: int) -> bool:
    """With so many places in all the constant arrays that are indexed, none becomes clauses."""
    return lookup_places > 400_000


class Translator:
    """Works in passes, so that what only defines a variable is seen before that variable's uses."""

    def __init__(self, columns: Columns, engine: Engine) -> None:
        self.columns = columns
        self.engine = engine
        self.store: Store = engine.store
        self.variables = Variables(columns, engine)
        self.count: int = columns.constraint_symbol.size
        self.rules: list[Rule] = []
        self.is_done = flags(self.count)
        self.tightens = False  # whether to cut down coefficients that are larger than they need be
        self.number_arrays: dict[int, list[object]] = {}

    def read_declarations(self) -> None:
        """Check every constraint, and merge the variables that some declare equal."""
        columns = self.columns
        finder = RuleFinder(columns)
        lookup_places: int = 0
        for constraint in range(self.count):
            rule: Rule = finder.rule(constraint)
            self.rules.append(rule)
            start = columns.constraint_start.at[constraint]
            if rule.arity == 2 and self._count_variables(constraint, 2) == 2:
                if self.name(constraint) in ALIASES:
                    self.variables.merge(
                        columns.node_value.at[start], columns.node_value.at[start + 1]
                    )
                    self.is_done[constraint] = True
            elif rule.arity == 3 and rule.forms[1] == NUMBER and rule.shapes[1] != SCALAR:
                lookup_places += columns.array_length.at[columns.node_value.at[start + 1]]
            self.engine.spend(100)
        self.engine.frugal = is_too_large_to_encode(lookup_places)
        self.variables.read_domains()
        self.variables.apply_gaps()

    def post_definitions(self) -> None:
        """Comparisons of one variable with a constant, and negations: each is only a literal."""
        for reified in range(2):
            for constraint in range(self.count):
                rule: Rule = self.rules[constraint]
                if self.is_done[constraint] or (rule.mode == REIFIED) != reified:
                    continue
                operands = rule.arity - (rule.mode != PLAIN)
                is_simple = rule.comparison and rule.shapes[0] == SCALAR and rule.mode != IMPLIED
                if is_simple and self._count_variables(constraint, operands) <= 1:
                    self.post(constraint)
        for constraint in range(self.count):
            if (
                self.columns.constraint_arity.at[constraint] == 2
                and self.name(constraint) == "bool_not"
            ):
                self._define_negation(constraint)

    def _define_negation(self, constraint: int) -> None:
        self.engine.origin = constraint
        known = self.columns.constraint_start.at[constraint]
        defined = known + 1
        if self.columns.node_kind.at[known] & VARIABLE and self.variables.is_open(
            self.columns.node_value.at[known]
        ):
            known, defined = defined, known
        self.variables.define_literal(defined, self.store.negation(self.variables.literal(known)))
        self.is_done[constraint] = True

    def post_the_rest(self, most_free: int | None) -> None:
        """With `most_free`, a constraint runs only when at most so many variables are free."""
        for constraint in range(self.count):
            if self.is_done[constraint]:
                continue
            if most_free is not None:
                self.engine.origin = constraint
                self.engine.guard = post_gate(self.engine, self.scope(constraint), most_free)
            self.post(constraint)
            self.engine.guard = TRUE
        self.variables.make_the_rest()

    def post(self, constraint: int) -> None:
        rule: Rule = self.rules[constraint]
        self.engine.origin = constraint
        self.is_done[constraint] = True
        if rule.comparison:
            self._compare(constraint, rule)
        else:
            self._call(constraint, rule)
        self.engine.spend(100)

    # Reading a constraint

    def name(self, constraint: int) -> str:
        return self.columns.symbols.name(self.columns.constraint_symbol.at[constraint])

    def _count_variables(self, constraint: int, arguments: int) -> int:
        start = self.columns.constraint_start.at[constraint]
        count: int = 0
        for node in range(start, start + arguments):
            count += self.columns.node_kind.at[node] & VARIABLE != 0
        return count

    def model_variables(self, constraint: int) -> list[int]:
        columns = self.columns
        found = []
        start = columns.constraint_start.at[constraint]
        for node in range(start, start + columns.constraint_arity.at[constraint]):
            value = columns.node_value.at[node]
            if columns.node_kind.at[node] & VARIABLE:
                found.append(value)
            elif columns.node_kind.at[node] == ARRAY and columns.array_kinds.at[value] & VARIABLE:
                first = columns.array_start.at[value]
                for inner in range(first, first + columns.array_length.at[value]):
                    if columns.node_kind.at[inner] & VARIABLE:
                        found.append(columns.node_value.at[inner])
        return found

    def scope(self, constraint: int) -> list[View]:
        views: dict[View, None] = {}
        for variable in self.model_variables(constraint):
            for x in self.variables.stand_ins(variable):
                views[x] = None
        return list(views)

    def strength(self, constraint: int) -> str:
        columns = self.columns
        annotations = columns.constraint_annotations.at[constraint]
        start = columns.array_start.at[annotations]
        for node in range(start, start + columns.array_length.at[annotations]):
            if columns.node_kind.at[node] == ATOM:
                strength = STRENGTHS.get(columns.symbols.name(columns.node_value.at[node]))
                if strength:
                    return strength
        return ""

    def sum_of(self, constraint: int) -> Sum:
        """What a comparison holds against zero."""
        columns = self.columns
        rule: Rule = self.rules[constraint]
        start = columns.constraint_start.at[constraint]
        last = start + rule.arity - 1 - (rule.mode != PLAIN)
        total = Sum(self.engine)
        if rule.shapes[0] == SCALAR:
            for node in range(start, last):
                self.variables.add_term(total, 1, node)
        else:
            coefficients = columns.array_start.at[columns.node_value.at[start]]
            xs = columns.array_start.at[columns.node_value.at[start + 1]]
            for i in range(columns.array_length.at[columns.node_value.at[start]]):
                self.variables.add_term(total, columns.node_value.at[coefficients + i], xs + i)
        self.variables.add_term(total, -1, last)
        if rule.comparison == BELOW:
            total.constant += 1
        return total

    # Posting

    def _compare(self, constraint: int, rule: Rule) -> None:
        total = self.sum_of(constraint)
        result = self.columns.constraint_start.at[constraint] + rule.arity - 1
        if rule.mode == REIFIED and len(total.terms) <= 1 and self.engine.guard == TRUE:
            self.variables.define_literal(result, self._as_literal(total, rule.comparison))
            return
        when: Literal = TRUE if rule.mode == PLAIN else self.variables.literal(result)
        unless: Literal = self.store.negation(when) if rule.mode == REIFIED else FALSE
        if rule.mode == PLAIN and len(total.terms) <= 1:
            self.engine.require(self._as_literal(total, rule.comparison))
            return
        if rule.comparison == UNEQUAL:
            when, unless = unless, when
        if rule.comparison < EQUAL:
            post_at_most_zero(self.engine, total.tightened() if self.tightens else total, when)
            if unless != FALSE:
                post_at_most_zero(self.engine, total.negated().plus(1), unless)
        elif when == TRUE and self.strength(constraint) == "domain":
            post_zero_on_domains(self.engine, total)
        else:
            post_zero(self.engine, total, when)
            post_not_zero(self.engine, total, unless)

    def _as_literal(self, total: Sum, comparison: int) -> Literal:
        if comparison == EQUAL:
            return total.equals_zero()
        if comparison == UNEQUAL:
            return self.store.negation(total.equals_zero())
        return total.at_most_zero()

    def _call(self, constraint: int, rule: Rule) -> None:
        start = self.columns.constraint_start.at[constraint]
        arguments: list[object] = [self.engine]
        for position in range(rule.arity):
            try:
                arguments.append(self._argument(start + position, rule.forms[position]))
            except OutOfRangeError as error:
                raise self.columns.argument_error(constraint, position, str(error)) from None
        if rule.takes_strength:
            arguments.append(self.strength(constraint))
        if rule.is_relation:
            if rule.mode == PLAIN:
                arguments.append(TRUE)
            reified = rule.mode == REIFIED
            arguments.append(
                self.store.negation(self.variables.literal(start + rule.arity - 1))
                if reified
                else FALSE
            )
        assert rule.post is not None
        try:
            rule.post(*arguments)
        except MalformedConstraint as error:
            cause = f"bad '{self.name(constraint)}': {error}"
            raise self.columns.constraint_error(constraint, cause) from None

    def _argument(self, node: int, form: int) -> object:
        columns = self.columns
        if columns.node_kind.at[node] == ARRAY:
            return self._array(columns.node_value.at[node], form)
        if form == LITERAL:
            return self.variables.literal(node)
        if form == VIEW:
            return self.variables.view(node)
        if form == NUMBER:
            return self.variables.number(node)
        if form == RANGES:
            return columns.ranges(columns.node_value.at[node])
        return self.variables.set_term(node)

    def _array(self, array: int, form: int) -> object:
        """A list. That of a constant array is shared, so nothing may change it."""
        if form == NUMBER and array in self.number_arrays:
            return self.number_arrays[array]
        start = self.columns.array_start.at[array]
        values = []
        for node in range(start, start + self.columns.array_length.at[array]):
            values.append(self._argument(node, form))
        if form == NUMBER:
            self.number_arrays[array] = values
        return values
