"""What goes with each time: the times before it, how long it lasts, and the ways to do it."""

from fzn_engine.arrays import longs
from fzn_engine.incidence import Entries, Incidence
from fzn_engine.local.construction.constants import (
    ANY_VALUE,
    EARLY,
    LATE,
    SWITCH_OFF,
    SWITCH_ON,
    TIME,
)
from fzn_engine.local.construction.decisions import Decisions
from fzn_engine.model.constants import ALWAYS, FIRST_GLOBAL, LINEAR, NONE, UNLIMITED
from fzn_engine.model.kinds import NAMES, RECORDS
from fzn_engine.model.plan import Condition, Variable


class Timeline:
    """A start that a condition ties to another time is a *stand-in*: it is placed through that."""

    def __init__(self, decisions: Decisions) -> None:
        count: int = decisions.model.variable_count
        self.decisions = decisions
        self.model = decisions.model
        self.box = decisions.box
        self.ties: dict[Variable, set[Variable]] = {}
        self.least_length = longs(count)  # however it is done
        self.breadth: dict[Variable, int] = {}  # of the boxes
        self.arcs = Entries()
        self.found_lengths = Entries()
        self.found_options = Entries()
        for row in range(self.model.constraint_count):
            if self.box.wiring.is_used[row] and self.model.kind.at[row] == LINEAR:
                self._read_row(row)
        for constraint in range(self.model.constraint_count):
            if (
                self.box.wiring.is_used[constraint]
                and self.model.kind.at[constraint] >= FIRST_GLOBAL
            ):
                self._read_global(constraint)
        # By twice a time, those that go before it; and by one more, those that go after.
        self.neighbours = Incidence(2 * count)
        self.neighbours.fill(self.arcs)
        self.lengths = Incidence(count)  # each a duration, with the condition that it counts
        self.lengths.fill(self.found_lengths)
        self.options = Incidence(count)  # each a variable, with what to make of it
        self.options.fill(self.found_options)
        self.times: list[Variable] = [x for x in range(count) if decisions.stage[x] == TIME]

    def _read_row(self, row: int) -> None:
        model = self.model
        rising = self._widest(row, 1)
        falling = self._widest(row, -1)
        if rising == NONE or falling == NONE:
            return
        if not model.is_plain(row, LINEAR):
            if model.length(row) == 2 and model.least.at[row] == model.most.at[row]:
                self.ties.setdefault(rising, set()).add(falling)
                self.ties.setdefault(falling, set()).add(rising)
        elif model.most.at[row] == UNLIMITED:
            self._add_arc(falling, rising)
        elif model.least.at[row] == -UNLIMITED or self.box.low(rising) <= self.box.low(falling):
            self._add_arc(rising, falling)
        else:
            self._add_arc(falling, rising)

    def _widest(self, row: int, weight: int) -> Variable:
        model = self.model
        widest: Variable = NONE
        width: int = 0
        for term in range(model.start.at[row], model.end.at[row]):
            x = model.operand.at[term]
            is_time = model.weight.at[term] == weight and self.decisions.is_wide(x)
            if is_time and self.box.high(x) - self.box.low(x) > width:
                widest = x
                width = self.box.high(x) - self.box.low(x)
        return widest

    def _add_arc(self, first: Variable, second: Variable) -> None:
        self.arcs.add(2 * second, first, 0)
        self.arcs.add(2 * first + 1, second, 0)

    def _read_global(self, constraint: int) -> None:
        kind = self.model.kind.at[constraint]
        is_resource: bool = "starts" in RECORDS[kind].roles
        if not is_resource and NAMES[kind] not in ("maximum", "diffn", "nonstrict_diffn"):
            return
        given = dict(zip(RECORDS[kind].roles, self.model.arguments(constraint)))
        if is_resource:
            count = len(given["starts"])
            presences, demands = given.get("presences"), given.get("demands", [0] * count)
            for task in zip(given["starts"], given["durations"], demands, presences or [1] * count):
                self._read_task(task[0], task[1], task[2], task[3])
        elif "result" in given:
            for x in given["xs"]:
                self._add_arc(x, given["result"][0])
        else:
            self._read_boxes(given)

    def _read_task(self, x: Variable, duration: Variable, demand: Variable, on: Condition) -> None:
        if on != ALWAYS and len(self.ties.get(x, ())) == 1:
            self.decisions.stage[x] = LATE
            (x,) = self.ties[x]
            self.decisions.stage[x] = TIME
        self.found_lengths.add(x, duration, on)
        length = self.box.low(duration) or self.box.high(duration)
        self.least_length[x] = min(self.least_length[x] or length, length)
        if not self.box.is_fixed(on >> 1):
            self._add_option(x, on >> 1, SWITCH_OFF if on & 1 else SWITCH_ON)
        else:
            self._read_size(x, duration)
            self._read_size(x, demand)

    def _read_size(self, x: Variable, size: Variable) -> None:
        """One that may be 0 makes the task optional. Else it may be looked up by a mode."""
        model = self.model
        if self.box.is_fixed(size):
            return
        definer = model.definer.at[size]
        if definer != NONE and NAMES[model.kind.at[definer]] in ("lookup", "element"):
            self._add_option(x, model.operand.at[model.start.at[definer]], ANY_VALUE)
        else:
            self._add_option(x, size, SWITCH_ON if self.box.low(size) == 0 else ANY_VALUE)

    def _read_boxes(self, given: dict[str, list[int]]) -> None:
        """A box goes as far as it can along the roomier axis, from some places on the other."""
        high = self.box.domains.high
        is_upright = sum([high[y] for y in given["ys"]]) >= sum([high[x] for x in given["xs"]])
        keys = (
            ("ys", "xs", "heights", "widths") if is_upright else ("xs", "ys", "widths", "heights")
        )
        for along, across, length, breadth in zip(*[given[key] for key in keys]):
            self.breadth[along] = self.box.low(breadth)
            self.found_lengths.add(along, length, ALWAYS)
            self.least_length[along] = self.box.low(length)
            self.decisions.stage[across] = LATE
            self._add_option(along, across, ANY_VALUE)

    def _add_option(self, x: Variable, option: Variable, way: int) -> None:
        self.found_options.add(x, option, way)
        self._postpone(option)
        definer = self.model.definer.at[option]
        if definer != NONE and self.model.kind.at[definer] == LINEAR:
            for term in range(self.model.start.at[definer], self.model.end.at[definer]):
                self._postpone(self.model.operand.at[term])

    def _postpone(self, x: Variable) -> None:
        if self.decisions.stage[x] == EARLY:
            self.decisions.stage[x] = LATE

    def length(self, x: Variable) -> int:
        """Of the longest task that surely starts then."""
        longest: int = 0
        for k in range(self.lengths.start[x], self.lengths.start[x + 1]):
            if self.box.is_true(self.lengths.weight[k]):
                longest = max(longest, self.box.low(self.lengths.item[k]))
        return longest
