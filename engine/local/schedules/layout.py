"""A schedule's shape in arrays, with the alternative that is picked for each choice."""

from collections.abc import Callable

from fzn_engine.arrays import Longs, doubles, flags, longs, longs_of
from fzn_engine.incidence import Entries, Incidence
from fzn_engine.local.schedules.constants import AFTER, BACK, BEFORE, BREACH, LONG_AGO
from fzn_engine.stack import Stack
from fzn_engine.structure.choices import Amount
from fzn_engine.structure.schedules.shape import Schedule

POLL_WORK = 500_000


class Layout:
    def __init__(self, schedule: Schedule, poll: Callable[[], None]) -> None:
        self.schedule = schedule
        self.poll = poll
        self.work = 0
        self.polled_at = 0
        self.count: int = len(schedule.points)
        self.choice_count: int = len(schedule.sizes)
        self.pick = longs(self.choice_count)
        self.choice: Longs = longs_of([point.choice for point in schedule.points])
        self.mode = longs(self.count)  # as picked
        self.first_mode = longs(self.count)
        self.members = Incidence(self.choice_count)  # the points whose modes it picks
        self.allowed = Incidence(self.choice_count)
        # By mode.
        self.low = Stack()
        self.high = Stack()
        self.length = Stack()  # of its longest use
        self.first_use = Stack()
        self.first_hole = Stack()
        # By use, and by hole.
        self.use_resource = Stack()
        self.use_length = Stack()
        self.use_demand = Stack()
        self.holes = Stack()  # two words each
        self.tables = Stack()  # by alternative, what the amounts come to
        self.arcs = Incidence(4 * self.count)  # each weight is the lag, as picked
        self.lags = Incidence(self.choice_count)  # each an entry of `arcs`, and its table
        self.is_shared = flags(self.choice_count)  # it does not belong to one point alone
        self.spending = Incidence(self.choice_count)  # each a budget, and a table
        self.left: Longs = longs_of([budget.limit for budget in schedule.budgets] + [0])
        self.price: int = len(schedule.budgets)  # the last budget is what the choices cost
        self.overspent = 0
        self.weight = doubles(self.count)
        self.steps = Incidence(self.count)  # each a place in `tables` for its time, and a cost
        self.costed = Stack()
        self._read_points()
        self._read_arcs()
        self._read_budgets()
        self._read_costs()
        for choice in range(self.choice_count):
            self.choose(choice, self.allowed.item[self.allowed.start[choice]])

    def _read_points(self) -> None:
        members, allowed = Entries(), Entries()
        self.first_use.push(0)
        self.first_hole.push(0)
        for number, point in enumerate(self.schedule.points):
            self.spend(200 * len(point.modes))
            self.mode[number] = self.first_mode[number] = self.low.size
            members.add(point.choice, number, 0)
            for mode in point.modes:
                self.low.push(mode.low)
                self.high.push(mode.high)
                self.length.push(max([use.length for use in mode.uses], default=0))
                for resource, length, demand in mode.uses:
                    self.use_resource.push(resource)
                    self.use_length.push(length)
                    self.use_demand.push(demand)
                self.holes.extend([end for hole in mode.holes for end in hole])
                self.first_use.push(self.use_resource.size)
                self.first_hole.push(self.holes.size)
        for choice, alternatives in enumerate(self.schedule.allowed):
            for alternative in alternatives:
                allowed.add(choice, alternative, 0)
        self.members.fill(members)
        self.allowed.fill(allowed)
        for choice in range(self.choice_count):
            self.is_shared[choice] = self.members.length(choice) != 1

    def _read_arcs(self) -> None:
        arcs, lags = self.arcs, Entries()
        groups = [(0, self.schedule.arcs), (BACK, self.schedule.back_arcs)]
        for back, group in groups:
            for first, second, _ in group:
                arcs.count(4 * second + back + BEFORE)
                arcs.count(4 * first + back + AFTER)
        arcs.allot()
        for back, group in groups:
            for first, second, lag in group:
                self.spend(50)
                for point, side, other in (second, BEFORE, first), (first, AFTER, second):
                    key = 4 * point + back + side
                    if lag.choice:
                        lags.add(lag.choice, arcs.start[key + 1], self._table(lag))
                    arcs.place(key, other, lag.values[0])
                if lag.choice not in (self.choice[first], self.choice[second]):
                    self.is_shared[lag.choice] = True
        self.lags.fill(lags)

    def _read_budgets(self) -> None:
        spending = Entries()
        sums = [budget.amounts for budget in self.schedule.budgets] + [self.schedule.prices]
        for budget, amounts in enumerate(sums):
            for amount in amounts:
                spending.add(amount.choice, budget, self._table(amount))
                self.left[budget] -= amount.values[0]
            self.overspent += self._excess(budget)
        self.spending.fill(spending)

    def _table(self, amount: Amount) -> int:
        return self.tables.extend(list(amount.values))

    def _read_costs(self) -> None:
        steps = Entries()
        for number, point in enumerate(self.schedule.points):
            self.weight[number] = point.weight
            for time, cost in point.steps:
                steps.add(number, self.tables.extend([time]), cost)
            if point.weight or point.steps:
                self.costed.push(number)
        self.steps.fill(steps)

    def spend(self, work: int) -> None:
        self.work += work
        if self.work > self.polled_at + POLL_WORK:
            self.polled_at = self.work
            self.poll()

    # Choices

    def choose(self, choice: int, alternative: int) -> None:
        old = self.pick[choice]
        if old == alternative:
            return
        self.pick[choice] = alternative
        for k in range(self.members.start[choice], self.members.start[choice + 1]):
            self.mode[self.members.item[k]] += alternative - old
        for k in range(self.lags.start[choice], self.lags.start[choice + 1]):
            self.arcs.weight[self.lags.item[k]] = self.tables.at[self.lags.weight[k] + alternative]
        for k in range(self.spending.start[choice], self.spending.start[choice + 1]):
            budget = self.spending.item[k]
            table = self.spending.weight[k]
            self.overspent -= self._excess(budget)
            self.left[budget] += self.tables.at[table + old] - self.tables.at[table + alternative]
            self.overspent += self._excess(budget)

    def _excess(self, budget: int) -> int:
        return max(0, -self.left[budget]) if budget != self.price else 0

    def is_flexible(self, point: int) -> bool:
        """Whether it can change its mode, and no other's with it."""
        choice = self.choice[point]
        return self.allowed.length(choice) > 1 and not self.is_shared[choice]

    # Times

    def reach(self, key: int, times: Longs) -> int:
        """The longest way over the arcs of this key."""
        longest: int = LONG_AGO
        for k in range(self.arcs.start[key], self.arcs.start[key + 1]):
            longest = max(longest, times[self.arcs.item[k]] + self.arcs.weight[k])
        return longest

    def cost_at(self, point: int, time: int) -> float:
        cost: float = self.weight[point] * time
        for k in range(self.steps.start[point], self.steps.start[point + 1]):
            cost += self.steps.weight[k] if time > self.tables.at[self.steps.item[k]] else 0
        return cost

    def lateness(self, point: int, time: int) -> int:
        return max(0, time - self.high.at[self.mode[point]])

    def cost(self, starts: Longs) -> float:
        breach: float = self.overspent
        for point in range(self.count):
            breach += self.lateness(point, starts[point])
            breach += max(0, self.reach(4 * point + BACK + BEFORE, starts) - starts[point])
        cost: float = self.schedule.offset - self.left[self.price]
        for k in range(self.costed.size):
            cost += self.cost_at(self.costed.at[k], starts[self.costed.at[k]])
        return BREACH * breach if breach else cost
