"""Where values can trade places, keep only the solutions that take them up in order."""

from itertools import islice, pairwise

from fzn_engine.model.constants import (
    ALWAYS,
    BOOLEAN,
    FAR,
    NEVER,
    NONE,
    NUMBER,
    SET,
    SET_OF_INTEGERS,
    VARIABLE,
)
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.plan import Hint, Ranges, Variable
from fzn_engine.presolve.values.value_groups import Group, ValueGroups
from fzn_engine.presolve.workspace import Pass

LEAST_MEMBERS = 3
MOST_VALUES = 40  # of one class
# The first variables settle most of the order, and each further one hampers local search.
VARIABLES_PER_VALUE = 3


def interchangeable(domains: set[tuple[tuple[int, int], ...]]) -> list[Ranges]:
    """The classes of values that no domain tells apart."""
    changes: dict[int, int] = {}  # a bit for each domain that starts or stops at a value
    for number, domain in enumerate(sorted(domains)):
        for low, high in domain:
            for end in low, high + 1:
                changes[end] = changes.get(end, 0) ^ 1 << number
    classes: dict[int, Ranges] = {}
    holders = 0
    for start, stop in pairwise(sorted(changes)):
        holders ^= changes[start]
        if holders:
            classes.setdefault(holders, []).append((start, stop - 1))
    return list(classes.values())


class Symmetry(Pass):
    """Each class of each group is ordered on the same sequence of variables."""

    def run(self) -> None:
        self.space.start_trial()
        for group in ValueGroups(self.space).find():
            if len(group.members) >= LEAST_MEMBERS and self.space.is_paying():
                self._order_group(group)

    def _order_group(self, group: Group) -> None:
        model = self.model
        domains = {tuple(model.ranges(x)) for x in group.members + group.constants}
        cost = 100 * len(group.members) + sum(map(len, domains)) * (50 + len(domains) // 8)
        self.space.spend(cost)
        if not self.space.is_paying():
            return
        xs, sign = self._sequence(group.members)
        for ranges in interchangeable(domains):
            if xs and ranges[0][0] > -FAR and ranges[-1][1] < FAR and self.space.is_paying():
                parts = (range(low, high + 1)[::sign] for low, high in ranges[::sign])
                self._order(list(islice((v for part in parts for v in part), MOST_VALUES)), xs)

    def _sequence(self, members: list[Variable]) -> tuple[list[Variable], int]:
        """Variables of one sort, and 1 if the least values are to come first, or else -1."""
        space, model = self.space, self.model
        if frozen := {x for x in members if space.is_frozen[x]}:
            return self._as_planned(set(members), frozen)
        sets = [x for x in members if model.sort.at[x] == SET_OF_INTEGERS]
        if sets:
            return sorted(sets, key=lambda x: model.definer.at[x] != NONE), 1
        return self._tightest_first(members), 1

    def _as_planned(
        self, members: set[Variable], frozen: set[Variable]
    ) -> tuple[list[Variable], int]:
        """A search in a fixed order meets the ordered solutions first, and so loses nothing."""
        steps = [step for step in self.model.plan.steps if not members.isdisjoint(step.variables)]
        self.space.spend(10 * len(self.model.plan.variables))
        first = steps[0] if steps else None
        if first is None or isinstance(first, Hint) or not frozen <= set(first.variables):
            return [], 1
        is_fixed = first.order == "lexico" and first.value in ("min", "max")
        is_steered = self.model.plan.priorities or any(isinstance(s, Hint) for s in steps)
        if not is_fixed or is_steered or first.style == "exclude":
            return [], 1
        xs = [x for x in dict.fromkeys(first.variables) if x in members]
        return xs, 1 if first.value == "min" else -1

    def _tightest_first(self, members: list[Variable]) -> list[Variable]:
        """The order fixes a leading `all_different` outright, so the largest leads."""
        model, group = self.model, set(members)
        kind, largest = KINDS["all_different"], list[Variable]()
        self.space.spend(model.constraint_count)
        for constraint, its_kind in enumerate(model.kind.to_list()):
            if its_kind == kind and model.is_live.at[constraint]:
                xs = [x for x in model.arguments(constraint)[0] if x in group]
                largest = max(largest, xs, key=len)
        return list(dict.fromkeys(largest + members))

    def _order(self, values: list[int], xs: list[Variable]) -> None:
        model = self.model
        self.space.spend(50 * len(xs))
        holders = (x for x in xs if any(a <= values[0] <= b for a, b in model.ranges(x)))
        xs = list(islice(holders, VARIABLES_PER_VALUE * len(values)))
        if len(values) < 2 or not xs:
            return
        self.space.changes += 1
        self.space.spend(20 * len(values) * len(xs))
        if model.sort.at[xs[0]] != SET_OF_INTEGERS:
            model.add_array(NUMBER, values)
            model.add_array(VARIABLE, xs)
            self._close("value_chain", ALWAYS, NEVER)
            return
        columns = [[self._holds(x, value) for x in xs] for value in values]
        for earlier, later in pairwise(columns):
            model.add_array(VARIABLE, later)
            model.add_array(VARIABLE, earlier)
            model.add_argument(NUMBER, 0)
            self._close("lexicographic", ALWAYS, NEVER)

    def _holds(self, x: Variable, value: int) -> Variable:
        flag = self.space.new_variable(BOOLEAN, 0, 1)
        self.model.add_argument(VARIABLE, self.space.constant(value))
        self.model.add_argument(SET, x)
        self.model.definer.at[flag] = self._close("member", 2 * flag, 2 * flag + 1)
        return flag

    def _close(self, name: str, when: int, unless: int) -> int:
        return self.model.close(KINDS[name], when, unless)
