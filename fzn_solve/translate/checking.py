"""Find each constraint's rule, and hold its arguments against the rule's signature."""

from fzn_parser.columns import Columns
from fzn_parser.constants import ARRAY
from fzn_parser.errors import FlatZincError
from fzn_parser.kinds import describe
from fzn_solve.translate.constants import ANY_LENGTH, SCALAR
from fzn_solve.translate.predicates import known_predicates, rules_for
from fzn_solve.translate.rule import Rule


class RuleFinder:
    def __init__(self, columns: Columns) -> None:
        self.columns = columns
        self.known: dict[int, list[Rule]] = {}  # by symbol

    def rule(self, constraint: int) -> Rule:
        columns = self.columns
        symbol = columns.constraint_symbol.at[constraint]
        rules = self.known.get(symbol)
        if rules is None:
            rules = self.known[symbol] = rules_for(columns.symbols.name(symbol))
        rule: Rule
        for rule in rules:
            if rule.arity == columns.constraint_arity.at[constraint]:
                for position in range(rule.arity):
                    self._check_argument(constraint, rule, position)
                return rule
        raise self._no_rule(constraint, rules)

    def _name(self, constraint: int) -> str:
        return self.columns.symbols.name(self.columns.constraint_symbol.at[constraint])

    def _no_rule(self, constraint: int, rules: list[Rule]) -> FlatZincError:
        name = self._name(constraint)
        if rules:
            found = self.columns.constraint_arity.at[constraint]
            expected = " or ".join([str(rule.arity) for rule in rules])
            cause = f"'{name}' has {found} argument{'s' * (found != 1)}; expected {expected}"
        else:
            from difflib import get_close_matches

            close = get_close_matches(name, known_predicates(), 1, 0.8)
            hint = f"perhaps '{close[0]}'" if close else "compile with --solver fzn-solve"
            cause = f"unknown predicate '{name}'; expected a builtin or a global of ours ({hint})"
        return self.columns.constraint_error(constraint, cause)

    def _check_argument(self, constraint: int, rule: Rule, position: int) -> None:
        columns = self.columns
        start = columns.constraint_start.at[constraint]
        kinds = columns.node_kind.at[start + position]
        is_array = kinds == ARRAY
        if is_array:
            kinds = columns.array_kinds.at[columns.node_value.at[start + position]]
        if is_array != (rule.shapes[position] != SCALAR) or kinds & ~rule.kinds[position]:
            found = "array of " * is_array + describe(kinds)
            is_array = rule.shapes[position] != SCALAR
            expected = ("array of " if is_array else "") + describe(rule.kinds[position])
            raise self._bad_argument(constraint, position, f"is {found}; expected {expected}")
        if rule.shapes[position] > ANY_LENGTH:
            self._check_length(constraint, rule, position)

    def _check_length(self, constraint: int, rule: Rule, position: int) -> None:
        columns = self.columns
        start = columns.constraint_start.at[constraint]
        first: int = 0
        while rule.shapes[first] != rule.shapes[position]:
            first += 1
        found = columns.array_length.at[columns.node_value.at[start + position]]
        expected = columns.array_length.at[columns.node_value.at[start + first]]
        if found != expected:
            fault = f"has {found} elements; expected {expected}, as argument {first + 1} has"
            raise self._bad_argument(constraint, position, fault)

    def _bad_argument(self, constraint: int, position: int, fault: str) -> FlatZincError:
        cause = f"argument {position + 1} of '{self._name(constraint)}' {fault}"
        return self.columns.argument_error(constraint, position, cause)
