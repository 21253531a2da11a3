"""Read the tasks, precedences and resources of a model. What is not understood is passed over."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from fzn_engine.model.constants import ALWAYS, CLAUSE, FAR, LINEAR, NEVER, NONE
from fzn_engine.model.kinds import KINDS, RECORDS
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Condition, Goal, Variable
from fzn_engine.model.ranges import union
from fzn_engine.structure.choices import NO_CHOICE, Amount, Choices
from fzn_engine.structure.schedules.cycles import set_cycles_apart
from fzn_engine.structure.schedules.machines import add_machines
from fzn_engine.structure.schedules.numbering import renumber
from fzn_engine.structure.schedules.objective import read_objective
from fzn_engine.structure.schedules.pairs import Pairs
from fzn_engine.structure.schedules.shape import Arc, Budget, Mode, Resource, Schedule, Use
from fzn_engine.structure.schedules.signs import RESOURCES
from fzn_engine.structure.schedules.starts import move_to_starts
from fzn_engine.structure.schedules.times import Difference, Times, Total, within_reach

ONCE = Amount(NO_CHOICE, (1,))


class Task(NamedTuple):
    """As a global has it."""

    resource: int
    start: Variable
    duration: Variable
    demand: Variable | None
    presence: Condition


def read_schedule(model: Model, goal: Goal | None, poll: Callable[[], None]) -> Schedule | None:
    return Reader(model, poll).read(goal)


class Reader:
    def __init__(self, model: Model, poll: Callable[[], None]) -> None:
        self.model = model
        self.poll = poll
        self.choices = choices = Choices(model, poll)
        self.times = times = Times(choices)
        self.pairs = Pairs(times)
        self.schedule = Schedule(choices.sizes, choices.allowed, times.points)
        self.schedule.amounts, self.schedule.followers = choices.amounts, times.followers
        self.uses: list[tuple[int, int, Amount, Amount, Amount]] = []
        self.limits: list[Difference] = []  # those with one time
        self.stand_ins: set[int] = set()  # the rows that tie an optional task to its time

    def read(self, goal: Goal | None) -> Schedule | None:
        self._read_tasks(list(self._tasks()))
        rows = list(self._constraints({LINEAR}))
        equations = [row for row in rows if self.model.is_equation(row)]
        ends = {row for row in self._polled(equations) if self.times.read_equation(row)}
        for row in self._polled(rows):
            if row not in ends and row not in self.choices.settled and row not in self.stand_ins:
                self._read_row(row)
        for constraint in self._constraints({KINDS["maximum"]}):
            self._read_maximum(*self.model.arguments(constraint))
        self.pairs.read(self._clauses() if self.pairs.orders else [])
        if goal is not None and not read_objective(goal, self.pairs, self.schedule):
            return None
        self._make_modes()
        move_to_starts(self.schedule, self.pairs.gaps)
        add_machines(self.schedule, self.pairs.gaps, self.poll)
        renumber(self.schedule)
        set_cycles_apart(self.schedule)
        self._leave_other_choices_open()
        return self.schedule if self.schedule.tasks and all(self.choices.allowed) else None

    def _leave_other_choices_open(self) -> None:
        schedule = self.schedule
        amounts = [arc.lag for arc in schedule.arcs + schedule.back_arcs] + schedule.prices
        amounts += [amount for budget in schedule.budgets for amount in budget.amounts]
        known = {one.choice for one in amounts} | {point.choice for point in schedule.points}
        schedule.amounts = {x: one for x, one in schedule.amounts.items() if one.choice in known}

    def _polled(self, numbers: list[int]) -> Iterator[int]:
        for start in range(0, len(numbers), 500):
            self.poll()
            yield from numbers[start : start + 500]

    def _constraints(self, kinds: set[int]) -> Iterator[int]:
        is_live = self.model.is_live.at
        found = [c for c, kind in enumerate(self.model.kind.to_list()) if kind in kinds]
        return self._polled([constraint for constraint in found if is_live[constraint]])

    # Globals

    def _tasks(self) -> Iterator[Task]:
        model, resources = self.model, self.schedule.resources
        for constraint in self._constraints(RESOURCES):
            given = dict(zip(RECORDS[model.kind.at[constraint]].roles, model.arguments(constraint)))
            capacity = model.high.at[given["capacity"][0]] if "capacity" in given else 1
            resources.append(Resource(within_reach(capacity)))
            for k, (start, duration) in enumerate(zip(given["starts"], given["durations"])):
                demand = given["demands"][k] if "demands" in given else None
                presence = given["presences"][k] if "presences" in given else ALWAYS
                if presence != NEVER and (demand is None or model.high.at[demand] > 0):
                    yield Task(len(resources) - 1, start, duration, demand, presence)

    def _read_tasks(self, tasks: list[Task]) -> None:
        model, choices = self.model, self.choices
        tasks = self._with_real_starts(tasks) if any(t.presence > ALWAYS for t in tasks) else tasks
        choices.excluded = {task.start for task in tasks if not model.is_fixed(task.start)}
        choices.adopt_selectors()
        for number in self._polled(list(range(len(tasks)))):
            resource, start, duration, demand, presence = tasks[number]
            choices.adopt(presence >> 1)
            is_there = choices.truth(presence)
            need, length = ONCE if demand is None else self._size(demand), self._size(duration)
            point = self.times.point(start)
            if not (is_there and need and length):
                continue
            if all(self.times.claim(point, one.choice) for one in (is_there, need, length)):
                self.uses.append((point, resource, is_there, need, length))

    def _size(self, x: Variable) -> Amount | None:
        """If a Boolean gives it, that is the choice."""
        if self.choices.amount(x) is None and (row := self.model.definer.at[x]) != NONE:
            is_row = self.model.is_equation(row)
            for y in filter(self.model.is_binary, self.model.terms(row) if is_row else []):
                self.choices.adopt(y)
        return self.choices.adopt(x)

    def _with_real_starts(self, tasks: list[Task]) -> list[Task]:
        """An optional task has a start of its own, which is another time if it is present."""
        model, tied = self.model, {}
        optional = {(task.presence, task.start) for task in tasks}
        for row in self._constraints({LINEAR}):
            is_tie = model.length(row) == 2 and model.least.at[row] == model.most.at[row] == 0
            if is_tie and sorted((terms := model.terms(row)).values()) == [-1, 1]:
                for x, y in (terms, reversed(terms)):
                    if model.when.at[row] > ALWAYS and (model.when.at[row], x) in optional:
                        tied[model.when.at[row], x] = y
                        self.stand_ins.add(row)
        return [one._replace(start=tied.get((one.presence, one.start), one.start)) for one in tasks]

    def _read_maximum(self, results: list[Variable], xs: list[Variable]) -> None:
        times = self.times
        for x in xs if times.is_time(results[0]) else []:
            lag, amount = Total(), self.choices.amount(x)
            if amount is not None:
                lag.add(1, amount)
            first = times.add_time(x, 1, lag) if amount is None else NONE
            self._add(Difference(first, times.add_time(results[0], -1, lag), lag, []))

    # Rows

    def _read_row(self, row: int) -> None:
        model, times = self.model, self.times
        when, unless = model.when.at[row], model.unless.at[row]
        if model.least.at[row] == model.most.at[row] and (when, unless) != (ALWAYS, NEVER):
            self.pairs.tests[unless] = row
            return
        for condition, holds in (when, True), (unless, False):
            for sign, limit in times.sides(row, holds) if condition != NEVER else []:
                if (difference := times.difference(row, sign, limit)) is not None:
                    self._add_under([condition] * (condition != ALWAYS), difference)

    def _add_under(self, conditions: list[Condition], difference: Difference) -> None:
        conditions = conditions + difference.switches
        if not conditions:
            self._add(difference)
        elif max(difference.first, difference.second) != NONE:
            for one in conditions:
                self._add_order(one, difference._replace(switches=[*{*conditions} - {one}]))

    def _add_order(self, condition: Condition, difference: Difference) -> None:
        """One that a choice switches on is a precedence whose lag says nothing otherwise."""
        truth = self.choices.truth(condition)
        if truth is None:
            self.pairs.add_order(condition, difference)
        elif not difference.switches:
            lag = Total(difference.lag.constant)
            lag.tables = dict(difference.lag.tables)
            lag.add(4 * FAR, Amount(truth.choice, [value - 1 for value in truth.values]))
            self._add(difference._replace(lag=lag))

    def _add(self, difference: Difference) -> None:
        first, second, lag, _ = difference
        if first == second == NONE:
            amounts = [Amount(c, list(map(within_reach, t))) for c, t in lag.tables.items()]
            self.schedule.budgets += [Budget(amounts, within_reach(-lag.constant))] * bool(amounts)
        elif NONE in (first, second):
            self.limits.append(difference)
        elif first != second:
            own = [self.times.points[point].choice for point in (first, second)]
            choice = next((one for one in [*own, *lag.tables] if one in lag.tables), NO_CHOICE)
            self.schedule.arcs.append(Arc(first, second, lag.along(choice, self.choices)))

    def _clauses(self) -> list[list[Condition]]:
        model = self.model
        plain = [c for c in self._constraints({CLAUSE}) if model.when.at[c] != NEVER]
        spans = [(range(model.start.at[c], model.end.at[c]), model.when.at[c]) for c in plain]
        return [
            [*map(model.condition, terms), *[when ^ 1] * (when > ALWAYS)] for terms, when in spans
        ]

    # Modes

    def _make_modes(self) -> None:
        points = self.times.points
        for limit in self.limits:
            self.times.claim(max(limit.first, limit.second), next(iter(limit.lag.tables), 0))
        for number in self._polled(list(range(len(points)))):
            point = points[number]
            holes = self._holes(point.variable)
            count = self.choices.sizes[point.choice]
            point.modes = [Mode(point.low, point.high, [], holes) for _ in range(count)]
        self._limit_modes()
        self._add_uses()

    def _holes(self, x: Variable) -> list[tuple[int, int]]:
        if self.model.shape.at[x] == NONE:
            return []
        spans = pairwise(self.model.ranges(x))
        return [(within_reach(a[1] + 1), within_reach(b[0] - 1)) for a, b in spans]

    def _limit_modes(self) -> None:
        points, low, high = self.times.points, self.model.low.at, self.model.high.at
        for first, second, lag, _ in self.limits:
            point = points[max(first, second)]
            amount = lag.along(point.choice, self.choices)
            for k, mode in enumerate(point.modes):
                mode.low = max(mode.low, amount.at(k)) if first == NONE else mode.low
                mode.high = min(mode.high, -amount.at(k)) if second == NONE else mode.high
        for x, (number, offset) in self.times.followers.items():
            for k, mode in enumerate(points[number].modes):
                mode.low = max(mode.low, within_reach(low[x] - offset.at(k)))
                mode.high = min(mode.high, within_reach(high[x] - offset.at(k)))
        holes: dict[tuple[int, int], list[tuple[int, int]]] = {}
        for way, first, last in self.pairs.holes:
            holes.setdefault(way, []).append((first, last))
        for (number, k), ranges in holes.items():
            mode = points[number].modes[k]
            mode.holes = union(mode.holes + ranges)

    def _add_uses(self) -> None:
        """A resource on which no two tasks fit together is a machine."""
        resources, points = self.schedule.resources, self.times.points
        demands: list[list[int]] = [[] for _ in resources]
        for _, resource, _, demand, _ in self.uses:
            demands[resource].append(min([v for v in demand.values if v > 0], default=FAR))
        is_machine = [sum(sorted(d)[:2]) > r.capacity for d, r in zip(demands, resources)]
        for number in self._polled(list(range(len(self.uses)))):
            place, resource, presence, demand, duration = self.uses[number]
            point = points[place]
            for k, mode in enumerate(point.modes):
                if presence.at(k) and demand.at(k) > 0 and duration.at(k) > 0:
                    if demand.at(k) > resources[resource].capacity:
                        self.choices.forbid(point.choice, [k])
                    need = 1 if is_machine[resource] else within_reach(demand.at(k))
                    mode.uses.append(Use(resource, within_reach(duration.at(k)), need))
        for one, becomes_machine in zip(resources, is_machine):
            one.capacity = 1 if becomes_machine else one.capacity
