"""The choices of a model, such as a machine or a mode, and the variables that follow from each."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from fzn_engine.model.constants import ALWAYS, AT_MOST_ONE, CLAUSE, LINEAR
from fzn_engine.model.kinds import NAMES
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Condition, Variable
from fzn_engine.model.ranges import contains, size
from fzn_engine.stack import Stack

MOST_ALTERNATIVES = 200
NO_CHOICE = 0  # it has one alternative, so a constant is an amount too

ValueOf = Callable[[Variable], int]


class Amount(NamedTuple):
    """A number that depends on one choice."""

    choice: int
    values: Sequence[int]  # by alternative

    def at(self, alternative: int) -> int:
        return self.values[alternative if self.choice else 0]


def _lookup(index: int, words: list[int]) -> int | None:
    return words[index - 1] if 1 <= index <= len(words) else None


# By kind: the place of its result, and that result from its arguments.
FUNCTIONS: dict[str, tuple[int, Callable[[list[list[int]], ValueOf], int | None]]] = {
    "lookup": (2, lambda given, value: _lookup(value(given[0][0]), given[1])),
    "element": (2, lambda given, value: _lookup(value(given[0][0]), list(map(value, given[1])))),
    "product": (2, lambda given, value: value(given[0][0]) * value(given[1][0])),
    "maximum": (0, lambda given, value: max(map(value, given[1]), default=None)),
    "minimum": (0, lambda given, value: min(map(value, given[1]), default=None)),
}


class Choices:
    """A choice is a variable with few values, or some Booleans of which exactly one is true."""

    def __init__(self, model: Model, poll: Callable[[], None]) -> None:
        self.model = model
        self.poll = poll
        self.allowed: list[list[int]] = [[0]]  # by choice, the alternatives that break nothing
        self.sizes = [1]
        self.amounts: dict[Variable, Amount] = {}
        self.settled: set[int] = set()  # constraints that every allowed alternative satisfies
        self.excluded: set[Variable] = set()  # they are something else, such as times
        self._scope = Stack()

    def amount(self, x: Variable) -> Amount | None:
        if self.model.is_fixed(x):
            return Amount(NO_CHOICE, (self.model.low.at[x],))
        return self.amounts.get(x)

    def truth(self, condition: Condition) -> Amount | None:
        if (amount := self.amount(condition >> 1)) is None or not condition & 1:
            return amount
        return Amount(amount.choice, [1 - value for value in amount.values])

    def forbid(self, choice: int, alternatives: Iterable[int]) -> None:
        if banned := set(alternatives):
            self.allowed[choice] = [one for one in self.allowed[choice] if one not in banned]

    # Finding choices

    def adopt(self, x: Variable) -> Amount | None:
        """Make it a choice, unless it follows from one or has too many values."""
        is_new = self.amount(x) is None and x not in self.excluded
        if is_new and size(ranges := self.model.ranges(x)) <= MOST_ALTERNATIVES:
            self._add({x: [value for low, high in ranges for value in range(low, high + 1)]})
        return self.amount(x)

    def adopt_selectors(self) -> None:
        """Numbers that are looked up or compared with constants, and then groups of Booleans."""
        model, groups, clauses = self.model, [], set()
        for constraint, kind in enumerate(model.kind.to_list()):
            if not model.is_live.at[constraint]:
                continue
            first, length = model.start.at[constraint], model.length(constraint)
            is_equation = kind == LINEAR and model.least.at[constraint] == model.most.at[constraint]
            is_test = is_equation and length == 1 and model.is_reified(constraint)
            if is_test or NAMES[kind] == "lookup":
                self.adopt(model.operand.at[first])
            elif 2 < length <= MOST_ALTERNATIVES and model.is_plain(constraint, kind):
                if kind == CLAUSE:
                    clauses.add(frozenset(self._conditions(constraint)))
                elif kind == AT_MOST_ONE or (is_equation and self._picks_one(constraint)):
                    groups.append(constraint)
        for group in groups:
            conditions = self._conditions(group)
            is_exact = model.kind.at[group] == LINEAR or frozenset(conditions) in clauses
            if is_exact and all(self.amount(one >> 1) is None for one in conditions):
                self._add({c >> 1: [(c == d) ^ (c & 1) for d in conditions] for c in conditions})

    def _conditions(self, constraint: int) -> list[Condition]:
        """Those of a row that says `-x - y = -1` are not negated."""
        model = self.model
        terms = range(model.start.at[constraint], model.end.at[constraint])
        conditions = list(map(model.condition, terms))
        if model.kind.at[constraint] != LINEAR:
            return conditions
        is_turned = model.most.at[constraint] + sum(one & 1 for one in conditions) != 1
        return [one ^ is_turned for one in conditions]

    def _picks_one(self, row: int) -> bool:
        terms = self.model.terms(row)
        if not all(self.model.is_binary(x) and abs(weight) == 1 for x, weight in terms.items()):
            return False
        true_count = self.model.most.at[row] + sum(weight < 0 for weight in terms.values())
        return true_count in (1, len(terms) - 1)

    def _add(self, members: dict[Variable, list[int]]) -> None:
        self.poll()
        choice = len(self.sizes)
        self.sizes.append(len(next(iter(members.values()))))
        self.allowed.append(list(range(self.sizes[choice])))
        self.amounts |= {x: Amount(choice, values) for x, values in members.items()}
        pending = list(members)
        for x in pending:
            for constraint in self.uses.get(x, ()):
                if constraint not in self.settled and (y := self._derive(constraint, choice)):
                    pending.append(y)

    # What follows from a choice

    def _variables(self, constraint: int) -> list[Variable]:
        self.model.list_variables(constraint, self._scope)
        return self._scope.to_list()

    @cached_property
    def uses(self) -> dict[Variable, list[int]]:
        model, uses = self.model, dict[Variable, list[int]]()
        for constraint, kind in enumerate(model.kind.to_list()):
            is_plain_kind = kind in (LINEAR, CLAUSE, AT_MOST_ONE) or NAMES[kind] in FUNCTIONS
            is_short = model.length(constraint) <= MOST_ALTERNATIVES + 1
            if is_plain_kind and is_short and model.is_live.at[constraint]:
                for x in self._variables(constraint):
                    uses.setdefault(x, []).append(constraint)
            if not constraint % 1000:
                self.poll()
        return uses

    def _derive(self, constraint: int, choice: int) -> Variable:
        """Return the variable that the constraint computes from this choice alone, or 0."""
        unknown = 0
        for x in self._variables(constraint):
            if (amount := self.amounts.get(x)) is None and not unknown and x not in self.excluded:
                unknown = x
            elif amount is None or amount.choice != choice:
                return 0
        solve = self._solver(constraint, unknown)
        if solve is None:
            return 0
        values = [solve(self._values(alternative)) for alternative in range(self.sizes[choice])]
        ranges = self.model.ranges(unknown)
        self.forbid(
            choice, [k for k, v in enumerate(values) if v is None or not contains(ranges, v)]
        )
        self.settled.add(constraint)
        if unknown:
            self.amounts[unknown] = Amount(choice, [value or 0 for value in values])
        return unknown

    def _values(self, alternative: int) -> ValueOf:
        amounts, low = self.amounts, self.model.low.at
        return lambda x: amounts[x].values[alternative] if x in amounts else low[x]

    def _solver(self, constraint: int, x: Variable) -> Callable[[ValueOf], int | None] | None:
        """What gives the value of `x`, or None where it has none. With no `x`, that is 0."""
        model = self.model
        when, unless = model.when.at[constraint], model.unless.at[constraint]
        if function := FUNCTIONS.get(NAMES[model.kind.at[constraint]]):
            place, compute = function
            given = model.arguments(constraint)
            return (lambda value: compute(given, value)) if given[place] == [x] else None
        holds = self._test(constraint)
        if not x:
            return lambda value: None if _is_true(unless if holds(value) else when, value) else 0
        if when > ALWAYS and when >> 1 == x:
            return lambda value: holds(value) ^ (when & 1)
        if unless > ALWAYS and unless >> 1 == x:
            return lambda value: (not holds(value)) ^ (unless & 1)
        terms = model.terms(constraint) if model.is_equation(constraint) else {}
        if x not in terms:  # its weights may cancel
            return None
        own = terms.pop(x)

        def solve(value: ValueOf) -> int | None:
            rest = model.most.at[constraint] - sum(w * value(y) for y, w in terms.items())
            return None if rest % own else rest // own

        return solve

    def _test(self, constraint: int) -> Callable[[ValueOf], bool]:
        model, kind = self.model, self.model.kind.at[constraint]
        if kind == LINEAR:
            terms = model.terms(constraint).items()
            least, most = model.least.at[constraint], model.most.at[constraint]
            return lambda value: least <= sum([w * value(x) for x, w in terms]) <= most
        conditions = self._conditions(constraint)
        if kind == CLAUSE:
            return lambda value: any(_is_true(one, value) for one in conditions)
        return lambda value: sum(_is_true(one, value) for one in conditions) <= 1


def _is_true(condition: Condition, value: ValueOf) -> bool:
    return value(condition >> 1) != condition & 1
