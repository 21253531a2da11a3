"""The domains of all variables, and the trail that records how they shrank.

Only lower bounds are stored: the upper bound of `x` is minus the lower bound of `x ^ 1`. Removing
an inner value sets its `x = v` Boolean to 0, so every change is one kind of event, a bound rising.
"""

from collections.abc import Callable

from fzn_engine.arrays import Literal, View, grown, ints, longs
from fzn_engine.core import processor
from fzn_engine.core.constants import (
    DECISION,
    EQUALS,
    FALSE,
    FIXED,
    FOREVER,
    HOLES,
    LIMIT,
    NONE,
    OUTSIDE,
    TRUE,
    VIEW_BITS,
    VIEW_MASK,
    WIDE,
    ZERO,
)
from fzn_engine.core.values import ValueTable
from fzn_engine.core.wide import WideValues
from fzn_engine.stack import Stack

POLL_WORK = 100_000  # a millisecond or two
SHORT_WALK = 8  # a longer way back through a view's events starts from a bookmark
BOOKMARKS = 1024
UNDO_AHEAD = 64  # a long trail has left the cache, so its variables are asked for this early


class Store:
    def __init__(self, poll: Callable[[], None]) -> None:
        # `poll` is called every millisecond or so. It may raise, which ends the store's life.
        self.poll = poll
        self.next_poll = POLL_WORK
        self.variable_count = 0
        # By view.
        self.bounds = longs(32)
        self.root_bounds = longs(32)
        self.last_event = ints(32)
        # By variable. A role above 0 is the variable's table of values; one below 0 marks an
        # `x = v` Boolean, and is minus the view x.
        self.role = ints(16)
        self.own_value = longs(16)  # the v of an `x = v` Boolean
        self.values = ValueTable()
        self.hole_cell = Stack()  # by table: the cell that counts the holes between the bounds
        self.hole_cell.push(0)
        self.wide = WideValues()

        # The trail.
        self.event_count = 0
        self.event_view = ints(64)
        self.event_old = longs(64)
        self.event_new = longs(64)
        self.event_previous = ints(64)  # the event before it on the same view
        self.event_level = ints(64)
        self.event_reason = ints(64)
        self.event_tag = longs(64)
        self.bookmarks = ints(BOOKMARKS)  # by a view's last bits: where a long walk last ended

        # Cells are the counters that propagators and heuristics want restored on backtracking.
        self.cells = Stack()
        self.undo = longs(64)  # pairs of a cell and its old value
        self.undo_size = 0
        self.recorded = Stack()  # explanations that were written down when they were made

        # Entry k of each says how things stood when level k + 1 began.
        self.level = 0
        self.level_events = Stack()
        self.level_undo = Stack()
        self.level_recorded = Stack()
        self.level_serial = Stack()  # tells a level from an earlier one of the same depth
        self.levels_opened = 0

        # The change that failed: `conflict_view >= conflict_value`, for this reason.
        self.conflict_view = 0
        self.conflict_value = 0
        self.conflict_reason = 0
        self.conflict_tag = 0

        self.work = 0  # steps taken; budgets count these, so that one seed gives one search
        self.new_variable(0, 0)

    def spend(self, work: int) -> None:
        """Count work, and poll if it is time to, so that limits and signals are honoured."""
        self.work += work
        if self.work >= self.next_poll:
            self.next_poll = self.work + POLL_WORK
            self.poll()

    # Variables

    def new_variable(self, low: int, high: int) -> View:
        assert -LIMIT <= low <= high <= LIMIT
        x = 2 * self.variable_count
        if x == len(self.bounds):
            self._grow_variables()
        self.spend(10)
        self.variable_count += 1
        self.bounds[x] = self.root_bounds[x] = low
        self.bounds[x ^ 1] = self.root_bounds[x ^ 1] = -high
        self.last_event[x] = self.last_event[x ^ 1] = NONE
        return x

    def _grow_variables(self) -> None:
        if len(self.bounds) > VIEW_MASK >> 1:
            raise MemoryError
        self.bounds = grown(self.bounds, 0)
        self.root_bounds = grown(self.root_bounds, 0)
        self.last_event = grown(self.last_event, 0)
        self.role = grown(self.role, 0)
        self.own_value = grown(self.own_value, 0)

    def min(self, x: View) -> int:
        return self.bounds[x]

    def max(self, x: View) -> int:
        return -self.bounds[x ^ 1]

    def is_fixed(self, x: View) -> bool:
        return self.bounds[x] == -self.bounds[x ^ 1]

    def size(self, x: View) -> int:
        width = 1 - self.bounds[x ^ 1] - self.bounds[x]
        table = self.role[x >> 1]
        return width - self.cells.at[self.hole_cell.at[table]] if table > 0 else width

    def has_holes(self, x: View) -> bool:
        table = self.role[x >> 1]
        return table > 0 and self.cells.at[self.hole_cell.at[table]] > 0

    def contains(self, x: View, value: int) -> bool:
        if value < self.bounds[x] or value > -self.bounds[x ^ 1]:
            return False
        if not self.has_holes(x):
            return True
        slot = self.slot_of(x, value)
        return slot == NONE or not self._is_hole(slot)

    def next_value(self, x: View, value: int) -> int:
        """The least value of `x` above `value`, or a number above its maximum if there is none."""
        value += 1
        if value <= self.bounds[x]:
            return self.bounds[x]
        while value < -self.bounds[x ^ 1] and self.has_holes(x):
            slot = self.slot_of(x, value)
            if slot == NONE or not self._is_hole(slot):
                break
            value = 1 - self.values.low[slot] if x & 1 else self.values.high[slot] + 1
        return value

    def domain(self, x: View) -> list[int]:
        values = []
        value = self.bounds[x]
        while value <= -self.bounds[x ^ 1]:
            values.append(value)
            value = self.next_value(x, value)
        self.spend(2 * len(values))
        return values

    def owner(self, x: View) -> int:
        """The number of the variable that `x` encodes a value of, or else its own."""
        role = self.role[x >> 1]
        return -role >> 1 if role < 0 else x >> 1

    # Literals

    def literal(self, view: View, value: int) -> Literal:
        """`view >= value`."""
        if value <= self.root_bounds[view]:
            return TRUE
        if value > -self.root_bounds[view ^ 1]:
            return FALSE
        if not -WIDE < value < WIDE:
            value = WIDE + self.wide.index(value)
        return value << VIEW_BITS | view

    def at_most(self, x: View, value: int) -> Literal:
        return self.literal(x ^ 1, -value)

    def value_of(self, literal: Literal) -> int:
        value = literal >> VIEW_BITS
        return value if value < WIDE else self.wide.values.at[value - WIDE]

    def negation(self, literal: Literal) -> Literal:
        return self.literal((literal & VIEW_MASK) ^ 1, 1 - self.value_of(literal))

    def is_true(self, literal: Literal) -> bool:
        return self.bounds[literal & VIEW_MASK] >= self.value_of(literal)

    def is_false(self, literal: Literal) -> bool:
        return -self.bounds[(literal & VIEW_MASK) ^ 1] < self.value_of(literal)

    def equals(self, x: View, value: int) -> Literal:
        """`x = value`. Below the root, the value must be in the domain and not the only one."""
        if not self.contains(x, value):
            return FALSE
        if value == self.root_bounds[x]:
            return self.at_most(x, value)
        if value == -self.root_bounds[x ^ 1]:
            return self.literal(x, value)
        return self.literal(self._boolean_of(x, value), 1)

    # Changes. Each returns False on a conflict, and leaves the domains as they were.

    def tighten(self, view: View, value: int, reason: int, tag: int) -> bool:
        """Make `view >= value` true."""
        old = self.bounds[view]
        if value <= old:
            return True
        if value > -self.bounds[view ^ 1]:
            self.conflict_view = view
            self.conflict_value = value
            self.conflict_reason = reason
            self.conflict_tag = tag
            return False
        self._record(view, value, reason, tag)
        role = self.role[view >> 1]
        if role > 0:
            self._follow_bound(view, old)
        elif role < 0:
            return self._follow_boolean(view)
        return True

    def confine(self, x: View, low: int, high: int, reason: int, tag: int) -> bool:
        return self.tighten(x, low, reason, tag) and self.tighten(x ^ 1, -high, reason, tag)

    def make_true(self, literal: Literal, reason: int, tag: int) -> bool:
        return self.tighten(literal & VIEW_MASK, self.value_of(literal), reason, tag)

    def make_false(self, literal: Literal, reason: int, tag: int) -> bool:
        return self.tighten((literal & VIEW_MASK) ^ 1, 1 - self.value_of(literal), reason, tag)

    def fail(self, reason: int, tag: int) -> bool:
        return self.tighten(ZERO, 1, reason, tag)

    def remove(self, x: View, value: int, reason: int, tag: int) -> bool:
        """Make `x != value` true. `removed_value` tells an explanation which value it was."""
        if not self.contains(x, value):
            return True
        # At an end of the root domain `x != v` is a bound, and needs no Boolean.
        if value == self.root_bounds[x]:
            return self.tighten(x, value + 1, reason, tag)
        if value == -self.root_bounds[x ^ 1]:
            return self.tighten(x ^ 1, 1 - value, reason, tag)
        boolean = self._boolean_of(x, value)
        if self.is_fixed(x):
            self.tighten(boolean, 1, FIXED, 0)  # if it was made just now
            return self.tighten(boolean ^ 1, 0, reason, tag)
        # As `tighten` would, but without two reads to find the variable and the value again.
        self._record(boolean ^ 1, 0, reason, tag)
        return self._follow_hole(x & ~1, -value if x & 1 else value)

    def removed_value(self, x: View, view: View) -> int:
        """The value that `remove` took from `x`, given the view of the event that it made."""
        if view >> 1 == x >> 1:
            return self.root_bounds[x] if view == x else -self.root_bounds[view]
        return -self.own_value[view >> 1] if x & 1 else self.own_value[view >> 1]

    def remove_range(self, x: View, low: int, high: int) -> bool:
        """Take `low..high` out of a domain, at the root."""
        if x & 1:
            return self.remove_range(x ^ 1, -high, -low)
        if low <= self.min(x):
            return self.tighten(x, high + 1, DECISION, 0)
        if high >= self.max(x):
            return self.tighten(x ^ 1, 1 - low, DECISION, 0)
        table = self._table_of(x)
        while low <= high:
            self.spend(10)
            slot = self.values.seek(table, low)
            if slot < self.values.end[table] and self.values.low[slot] <= low:
                low = self.values.high[slot] + 1
                self.tighten(self.values.boolean[slot] ^ 1, 0, DECISION, 0)
                continue
            last = high
            if slot < self.values.end[table] and self.values.low[slot] <= high:
                last = self.values.low[slot] - 1
            if last - low < 4:
                # A slot for each value keeps the table dense, and a look-up a subtraction.
                self.tighten(self._boolean_of(x, low) ^ 1, 0, DECISION, 0)
                last = low
            else:
                self.count_walk(self.values.insert(table, low + 1, last, ZERO))
                self._count_holes(table, last - low)
                # One Boolean gives the event that wakes whoever watches for holes.
                self.tighten(self._boolean_of(x, low) ^ 1, 0, DECISION, 0)
            low = last + 1
        return True

    def encode(self, x: View) -> None:
        """Give every value of `x` its Boolean, at the root."""
        x &= ~1
        if self.size(x) > 2:
            table = self._table_of(x)
            slots = self.values.end[table] - self.values.start[table]
            self.values.make_room(table, self.size(x) - slots)
            value = self.bounds[x]
            while value <= -self.bounds[x ^ 1]:
                self._boolean_of(x, value)
                value = self.next_value(x, value)

    def _record(self, view: View, value: int, reason: int, tag: int) -> None:
        event = self.event_count
        if event == len(self.event_view):
            self._grow_trail()
        self.event_count = event + 1
        self.event_view[event] = view
        self.event_old[event] = self.bounds[view]
        self.event_new[event] = value
        self.event_previous[event] = self.last_event[view]
        self.event_level[event] = self.level
        self.event_reason[event] = reason
        self.event_tag[event] = tag
        self.last_event[view] = event
        self.bounds[view] = value
        if self.level == 0:
            self.root_bounds[view] = value

    def prefetch(self, view: View) -> None:
        """Ask for the memory that an event on a view writes."""
        processor.prefetch_long(self.bounds, view)
        processor.prefetch_int(self.last_event, view)

    def _grow_trail(self) -> None:
        self.event_view = grown(self.event_view, 0)
        self.event_old = grown(self.event_old, 0)
        self.event_new = grown(self.event_new, 0)
        self.event_previous = grown(self.event_previous, 0)
        self.event_level = grown(self.event_level, 0)
        self.event_reason = grown(self.event_reason, 0)
        self.event_tag = grown(self.event_tag, 0)

    # Keeping the bounds and the `x = v` Booleans in step. A bound never rests on a hole.

    def slot_of(self, x: View, value: int) -> int:
        """The slot of `x`'s table that holds a value, or NONE."""
        table = self.role[x >> 1]
        if table <= 0:
            return NONE
        if x & 1:
            value = -value
        if self.values.is_dense[table]:
            slot = self.values.start[table] + value - self.values.least[table]
            return slot if self.values.start[table] <= slot < self.values.end[table] else NONE
        slot = self.values.seek(table, value)
        return slot if slot < self.values.end[table] and self.values.low[slot] <= value else NONE

    def count_walk(self, slots: int) -> None:
        """A slot is far less than a step of work, but a wide variable may gather millions."""
        self.spend(slots >> 3)

    def _is_hole(self, slot: int) -> bool:
        return self.bounds[self.values.boolean[slot] ^ 1] == 0

    def _table_of(self, x: View) -> int:
        if self.role[x >> 1] == 0:
            self.role[x >> 1] = self.values.add_table()
            self.hole_cell.push(self.new_cells(1, 0))
        return self.role[x >> 1]

    def _boolean_of(self, x: View, value: int) -> View:
        """The Boolean of a value that is in no gap, made if need be."""
        slot = self.slot_of(x, value)
        if slot != NONE:
            return self.values.boolean[slot]
        if x & 1:
            return self._boolean_of(x ^ 1, -value)
        boolean = self.new_variable(0, 1)
        self.role[boolean >> 1] = -x
        self.own_value[boolean >> 1] = value
        self.count_walk(self.values.insert(self._table_of(x), value, value, boolean))
        return boolean

    def _count_holes(self, table: int, change: int) -> None:
        cell = self.hole_cell.at[table]
        self.set_cell(cell, self.cells.at[cell] + change)

    def _follow_bound(self, view: View, old: int) -> None:
        """A bound rose from `old`: falsify the values that it passed, and step over holes."""
        values = self.values
        table = self.role[view >> 1]
        # The walk goes up the table for a lower bound, and down it for an upper bound.
        step = -1 if view & 1 else 1
        slot = values.seek(table, step * old)
        if view & 1 and slot == values.end[table]:
            slot -= 1
        bound = self.bounds[view]
        first_slot = slot
        holes_passed: int = 0
        while values.start[table] <= slot < values.end[table]:
            near = -values.high[slot] if view & 1 else values.low[slot]
            if near > bound or (near == bound and not self._is_hole(slot)):
                break
            if near >= old:
                if self._is_hole(slot):
                    length = values.high[slot] - values.low[slot] + 1
                    holes_passed += length
                    bound = max(bound, near + length)
                else:
                    self._record(values.boolean[slot] ^ 1, 0, OUTSIDE, view)
            slot += step
        self.count_walk(step * (slot - first_slot))
        if holes_passed:
            self._count_holes(table, -holes_passed)
            if bound > self.bounds[view]:
                self._record(view, bound, HOLES, 0)
        if bound == -self.bounds[view ^ 1]:
            slot = self.slot_of(view, bound)
            if slot != NONE and self.bounds[values.boolean[slot]] == 0:
                self._record(values.boolean[slot], 1, FIXED, 0)

    def _follow_boolean(self, view: View) -> bool:
        """An `x = v` Boolean was decided: fix `x`, or count the hole and move a bound off it."""
        x = -self.role[view >> 1]
        value = self.own_value[view >> 1]
        if view & 1:
            return self._follow_hole(x, value)
        self.tighten(x, value, EQUALS, view)
        return self.tighten(x ^ 1, -value, EQUALS, view)

    def _follow_hole(self, x: View, value: int) -> bool:
        self._count_holes(self.role[x >> 1], 1)
        if value == self.bounds[x]:
            return self.tighten(x, value + 1, HOLES, 0)
        if value == -self.bounds[x ^ 1]:
            return self.tighten(x ^ 1, 1 - value, HOLES, 0)
        return True

    # Cells

    def new_cells(self, count: int, value: int) -> int:
        first = self.cells.reserve(count)
        for cell in range(first, first + count):
            self.cells.at[cell] = value
        return first

    def set_cell(self, cell: int, value: int) -> None:
        if self.level:
            if self.undo_size == len(self.undo):
                self._grow_undo()
            self.undo[self.undo_size] = cell
            self.undo[self.undo_size + 1] = self.cells.at[cell]
            self.undo_size += 2
        self.cells.at[cell] = value

    def _grow_undo(self) -> None:
        self.undo = grown(self.undo, 0)

    # Levels

    def open_level(self) -> None:
        self.level_events.push(self.event_count)
        self.level_undo.push(self.undo_size)
        self.level_recorded.push(self.recorded.size)
        self.level_serial.push(self.levels_opened)
        self.levels_opened += 1
        self.level += 1

    def backtrack(self, level: int) -> None:
        """Undo all that happened above a level."""
        if level >= self.level:
            return
        for event in range(self.event_count - 1, self.level_events.at[level] - 1, -1):
            if event >= UNDO_AHEAD:
                self.prefetch(self.event_view[event - UNDO_AHEAD])
            view = self.event_view[event]
            self.bounds[view] = self.event_old[event]
            self.last_event[view] = self.event_previous[event]
        for i in range(self.undo_size - 2, self.level_undo.at[level] - 2, -2):
            self.cells.at[self.undo[i]] = self.undo[i + 1]
        self.event_count = self.level_events.at[level]
        self.undo_size = self.level_undo.at[level]
        self.recorded.size = self.level_recorded.at[level]
        self.level = level
        self.level_events.size = self.level_undo.size = level
        self.level_recorded.size = self.level_serial.size = level

    def forget_root_events(self) -> None:
        """Empty the trail, at the root, where nothing is undone or explained."""
        for event in range(self.event_count):
            self.last_event[self.event_view[event]] = NONE
        self.event_count = 0
        self.recorded.size = 0

    def event_of(self, view: View, value: int) -> int:
        """The event that made `view >= value` true. It must be true, but not at the root."""
        event = self.last_event[view]
        return event if self.event_old[event] < value else self._earliest(view, value, 0)

    def bound_before(self, view: View, moment: int) -> int:
        """The lower bound of a view just before the event numbered `moment`."""
        if self.last_event[view] < moment:
            return self.bounds[view]
        return self.event_old[self._earliest(view, -FOREVER, moment)]

    def event_before(self, view: View, moment: int) -> int:
        """The last event on a view before the one numbered `moment`, or NONE."""
        if self.last_event[view] < moment:
            return self.last_event[view]
        return self.event_previous[self._earliest(view, -FOREVER, moment)]

    def _earliest(self, view: View, value: int, moment: int) -> int:
        """The first event on a view that reached `value`, from `moment` on. There must be one.

        Analysis asks for ever earlier events, so the bookmark saves it from quadratic time on a
        bound that has risen in thousands of steps.
        """
        event = self.last_event[view]
        steps: int = 0
        while self.event_old[event] >= value and self.event_previous[event] >= moment:
            event = self.event_previous[event]
            steps += 1
            if steps == SHORT_WALK:
                mark = self.bookmarks[view & (BOOKMARKS - 1)]
                is_ours = moment <= mark < event and self.event_view[mark] == view
                if is_ours and self.event_new[mark] >= value:
                    event = mark
        if steps >= SHORT_WALK:
            self.bookmarks[view & (BOOKMARKS - 1)] = event
            self.spend(steps >> 2)
        return event
