"""The engine: variables, clauses and propagators, and the loop that runs them to a fixpoint."""

from collections.abc import Callable

from fzn_engine.arrays import Literal, View, longs
from fzn_engine.core.clauses import Clauses
from fzn_engine.core.constants import (
    ASLEEP,
    AXIOM,
    FALSE,
    FOREVER,
    NO_ORIGIN,
    NONE,
    OUTSIDE,
    SLOW,
    TRUE,
    VIEW_MASK,
    VIOLATION,
)
from fzn_engine.core.creeping.compaction import Compactor
from fzn_engine.core.creeping.cycles import CycleFinder
from fzn_engine.core.creeping.slopes import SlopeFinder
from fzn_engine.core.errors import OverBudgetError
from fzn_engine.core.lists import Lists
from fzn_engine.core.prefetch import Prefetcher
from fzn_engine.core.premises import Premises
from fzn_engine.core.propagator import Propagator
from fzn_engine.core.store import Store
from fzn_engine.stack import Stack

CHECK_WORK = 100_000  # between two looks at the deadline and at the length of the trail
IDLE = -2  # in `next_queued`, for a propagator that is not in the queue
LONG_TRAIL = 1 << 18  # events; a longer trail is shortened where bounds creep
FIRST_CYCLE_CHECK = 200  # propagator runs in one fixpoint; checks then come ever more seldom
FIRST_SLOPE_CHECK = 5000  # this check costs far more


def view_of(literal: Literal) -> View:
    return literal & VIEW_MASK


class Engine:
    """Constraints are added at the root, before a search or between two."""

    def __init__(self, poll: Callable[[], None]) -> None:
        self.store = Store(poll)
        self.next_check = CHECK_WORK
        self.deadline = FOREVER  # the work at which a fixpoint below the root is abandoned
        self.because = Premises(self.store)
        self.clauses = Clauses(self.store)
        self.prefetcher = Prefetcher(self.store, self.clauses.watches)
        self.propagators: list[Propagator] = []
        self.cycles = CycleFinder(self.because, self.propagators)
        self.slopes = SlopeFinder(self.because, self.propagators)
        self.compactor = Compactor(self.because)
        self.arena = Stack()  # the constant data of propagators too small to own an array
        self.shared_data: dict[object, tuple[int, object]] = {}  # what several have there
        self.tallies = Stack()  # for the linear program; see propagators/extension/tallies.py
        self.frugal = False  # the model is too large to turn constant arrays into clauses
        self.inconsistent = False  # a constraint failed at the root

        # What is added now belongs to this constraint of the model, and holds only under `guard`.
        self.origin = 0
        self.guard: Literal = TRUE

        # A subscription is two words: the propagator's cell and id, then its weight in a sum if
        # that is positive, or minus one minus a tag for `notify`, or 0 for a plain wake-up.
        self.on_bound = Lists()  # by view
        self.on_fix = Lists()  # by variable
        self.on_hole = Lists()  # by variable

        # One queue a priority, linked through `next_queued`.
        self.queue_head = longs(SLOW + 1, NONE)
        self.queue_tail = longs(SLOW + 1, NONE)
        self.next_queued = Stack()
        self.priorities = Stack()

        # The events before these have been shown to the clauses, and to the subscribers.
        self.clause_head = 0
        self.wake_head = 0
        self.trail_epoch = 0  # rises whenever the root's events are forgotten

        self.failed_origin = NO_ORIGIN  # the model's constraint that failed last
        self.propagations = 0
        self.constants: dict[int, View] = {0: 0}
        self.numbers: dict[Literal, View] = {}
        self.scratch = Stack()

    # Variables

    def new_variable(self, low: int, high: int) -> View:
        if low > high:
            self.inconsistent = True
            return self.constant(0)
        return self.store.new_variable(low, high)

    def new_literal(self) -> Literal:
        return self.store.literal(self.store.new_variable(0, 1), 1)

    def constant(self, value: int) -> View:
        if value not in self.constants:
            self.constants[value] = self.store.new_variable(value, value)
        return self.constants[value]

    def is_boolean(self, x: View) -> bool:
        return self.store.min(x) == 0 and self.store.max(x) == 1

    def as_number(self, literal: Literal) -> View:
        """A 0..1 variable that is 1 exactly when the literal is true."""
        store = self.store
        if store.is_true(literal) or store.is_false(literal):
            return self.constant(store.is_true(literal))
        view = literal & VIEW_MASK
        if self.is_boolean(view) and not view & 1:
            return view
        if literal not in self.numbers:
            number = store.new_variable(0, 1)
            self.numbers[literal] = number
            self.tie(literal, store.literal(number, 1))
        return self.numbers[literal]

    def tie(self, first: Literal, second: Literal) -> None:
        """Make two literals names for one fact."""
        self._define(first, second)
        self._define(second, first)

    def _define(self, premise: Literal, conclusion: Literal) -> None:
        """An implication that only says what a literal means, and so takes no guard."""
        guard = self.guard
        self.guard = TRUE
        self.add_implication(premise, conclusion)
        self.guard = guard

    # Restrictions of one variable, which take effect at once

    def require(self, literal: Literal) -> None:
        if not self.store.make_true(literal, AXIOM, 0):
            self.inconsistent = True

    def restrict(self, x: View, low: int, high: int) -> None:
        self.require(self.store.literal(x, low))
        self.require(self.store.at_most(x, high))

    def forbid(self, x: View, low: int, high: int) -> None:
        low = max(low, self.store.min(x))
        high = min(high, self.store.max(x))
        if low <= high and not self.store.remove_range(x, low, high):
            self.inconsistent = True

    # Clauses

    def add_clause(self, literals: list[Literal]) -> None:
        self.scratch.size = 0
        self.scratch.extend(literals)
        self.add_scratch_clause()

    def add_scratch_clause(self) -> None:
        """The clause of the literals in `scratch`, for a caller that would rather make no list."""
        if self.guard != TRUE:
            self.scratch.push(self.store.negation(self.guard))
        self.spend(8 * self.scratch.size)
        if not self._simplify_scratch():
            return
        if self.scratch.size > 1:
            self.clauses.add(self.scratch, self.origin)
        else:
            self.require(self.scratch.at[0] if self.scratch.size else FALSE)

    def add_learnt_clause(self, literals: list[Literal], glue: int) -> None:
        """A clause that follows from the others, and may be deleted again."""
        origin = self.origin
        self.origin = -glue
        self.add_clause(literals)
        self.origin = origin

    def add_implication(self, premise: Literal, conclusion: Literal) -> None:
        self.scratch.size = 0
        self.scratch.push(self.store.negation(premise))
        self.scratch.push(conclusion)
        self.add_scratch_clause()

    def _sort_if_nearly_sorted(self) -> bool:
        """By insertion, which gives up before it turns quadratic."""
        literals = self.scratch
        patience = 8 * literals.size
        for i in range(1, literals.size):
            moving = literals.at[i]
            j = i
            while j and literals.at[j - 1] & VIEW_MASK > moving & VIEW_MASK:
                literals.at[j] = literals.at[j - 1]
                j -= 1
            literals.at[j] = moving
            patience -= i - j
            if patience < 0:
                return False
        return True

    def _simplify_scratch(self) -> bool:
        """Drop false literals, and all but the weakest on a view. False if the clause holds."""
        store = self.store
        literals = self.scratch
        if literals.size > 8 and not self._sort_if_nearly_sorted():
            ordered = sorted(literals.to_list(), key=view_of)
            literals.size = 0
            literals.extend(ordered)
        kept: int = 0
        for i in range(literals.size):
            literal = literals.at[i]
            if store.is_true(literal):
                return False
            if store.is_false(literal):
                continue
            place = kept
            # In a long clause, which is sorted, literals on one variable are neighbours.
            for j in range(max(0, kept - 8), kept):
                other = literals.at[j]
                if (other ^ literal) & VIEW_MASK == 0:
                    place = j
                elif self._exhaust(literal, other):
                    return False
            if place == kept:
                kept += 1
            elif store.value_of(literals.at[place]) < store.value_of(literal):
                continue
            literals.at[place] = literal
        literals.size = kept
        return True

    def _exhaust(self, first: Literal, second: Literal) -> bool:
        """Whether one of two literals is bound to be true, as with `x <= 3` and `x >= 4`."""
        opposite = (first ^ second) & VIEW_MASK == 1
        return opposite and self.store.value_of(first) + self.store.value_of(second) <= 1

    # Propagators

    def post(self, propagator: Propagator, condition: Literal) -> None:
        """Add a propagator that holds if `condition` does. Subscribe it to events after this."""
        if self.guard != TRUE:
            both = self.new_literal()
            self.add_implication(condition, both)
            self._define(both, self.guard)
            self._define(both, condition)
            condition = both
        self._wake_all()  # it must not hear of changes that it has already seen
        propagator.id = len(self.propagators)
        propagator.origin = self.origin
        propagator.cell = self.store.new_cells(2, 0)
        self.propagators.append(propagator)
        self.next_queued.push(IDLE)
        self.priorities.push(propagator.priority)
        if not self.store.is_true(condition):
            propagator.condition = condition
            self.watch_literal(condition, propagator)
        self.enqueue(propagator.id)
        self.spend(20 + propagator.cost)

    def _subscribe(self, lists: Lists, key: int, propagator: Propagator, detail: int) -> None:
        lists.append(key, propagator.cell << 32 | propagator.id, detail)

    def watch_lower(self, view: View, propagator: Propagator, tag: int = NONE) -> None:
        """Wake a propagator when a lower bound rises. With a tag, ask its `notify` first."""
        if not self.store.is_fixed(view):
            self._subscribe(self.on_bound, view, propagator, -1 - tag)

    def watch_literal(self, literal: Literal, propagator: Propagator, tag: int = NONE) -> None:
        """Wake a propagator when a literal may have become true."""
        self.watch_lower(literal & VIEW_MASK, propagator, tag)

    def watch_bounds(self, x: View, propagator: Propagator, tag: int = NONE) -> None:
        self.watch_lower(x, propagator, tag)
        self.watch_lower(x ^ 1, propagator, tag)

    def watch_fix(self, x: View, propagator: Propagator, tag: int = NONE) -> None:
        if not self.store.is_fixed(x):
            self._subscribe(self.on_fix, x >> 1, propagator, -1 - tag)

    def watch_domain(self, x: View, propagator: Propagator, tag: int = NONE) -> None:
        self.watch_bounds(x, propagator, tag)
        self.watch_holes(x, propagator, tag)

    def watch_holes(self, x: View, propagator: Propagator, tag: int = NONE) -> None:
        if self.store.size(x) > 2:
            self._subscribe(self.on_hole, x >> 1, propagator, -1 - tag)

    def watch_sum(self, view: View, propagator: Propagator, weight: int) -> None:
        """Take `weight` from the propagator's slack for each step that a lower bound rises.

        It is woken only when the slack is below its threshold, so most changes to a long sum
        cost one subtraction.
        """
        self._subscribe(self.on_bound, view, propagator, weight)

    def enqueue(self, propagator: int) -> None:
        if self.next_queued.at[propagator] != IDLE:
            return
        priority = self.priorities.at[propagator]
        self.next_queued.at[propagator] = NONE
        if self.queue_head[priority] == NONE:
            self.queue_head[priority] = propagator
        else:
            self.next_queued.at[self.queue_tail[priority]] = propagator
        self.queue_tail[priority] = propagator

    def _dequeue(self) -> int:
        for priority in range(SLOW + 1):
            propagator = self.queue_head[priority]
            if propagator != NONE:
                self.queue_head[priority] = self.next_queued.at[propagator]
                self.next_queued.at[propagator] = IDLE
                return propagator
        return NONE

    # Propagation

    def propagate(self) -> bool:
        """Run to the fixpoint: clauses first, then the cheapest propagator. False on a conflict."""
        store = self.store
        first_event = self.wake_head
        runs: int = 0
        next_cycle_check: int = FIRST_CYCLE_CHECK
        while self._run_clauses():
            self._wake_all()
            if store.work >= self.next_check:
                self._mind_deadline()
                if self._shorten_trail(first_event):
                    first_event = self.wake_head
                    continue
            number = self._dequeue()
            if number == NONE:
                return True
            propagator: Propagator = self.propagators[number]
            if not self._run(propagator):
                self.failed_origin = propagator.origin
                break
            runs += 1
            if runs == next_cycle_check:
                next_cycle_check += runs >> 1
                if self.cycles.refute(first_event) or (
                    runs >= FIRST_SLOPE_CHECK and not self.slopes.cut_short(first_event)
                ):
                    self.failed_origin = propagator.origin
                    break
        self._clear_queue()
        return False

    def _clear_queue(self) -> None:
        while self._dequeue() != NONE:
            pass

    def _mind_deadline(self) -> None:
        store = self.store
        self.next_check = store.work + CHECK_WORK
        store.spend(0)
        if store.level and store.work >= self.deadline:
            self._clear_queue()
            raise OverBudgetError

    def _shorten_trail(self, first_event: int) -> bool:
        """If this fixpoint has made far more events than there are bounds. Return whether."""
        store = self.store
        if store.event_count < LONG_TRAIL:
            return False
        if store.level == 0:
            self._forget_root_events()
            return True
        if store.event_count - first_event < 1000 + 8 * store.variable_count:
            return False
        self.compactor.compact_level()
        self.clause_head = self.wake_head = store.level_events.at[store.level - 1]
        return True

    def settle(self) -> bool:
        """Propagate at the root. False if the constraints cannot hold."""
        self.inconsistent = self.inconsistent or not self.propagate()
        return not self.inconsistent

    def spend(self, work: int) -> None:
        self.store.spend(work)

    def _run_clauses(self) -> bool:
        store = self.store
        watches = self.clauses.watches
        prefetches: bool = self.prefetcher.pays() and watches.key_count > 1
        while self.clause_head < store.event_count:
            event = self.clause_head
            self.clause_head += 1
            if store.work >= store.next_poll:
                store.spend(0)
            if prefetches:
                self.prefetcher.ahead_of_clauses(event)
            view = store.event_view[event]
            if view >= len(watches.first) or not watches.first[view]:
                continue
            if not self.clauses.visit(view, store.event_old[event], store.event_new[event]):
                self.failed_origin = self.clauses.failed_origin
                return False
        return True

    def _run(self, propagator: Propagator) -> bool:
        store = self.store
        self.propagations += 1
        condition = propagator.condition
        if condition == TRUE or store.is_true(condition):
            store.work += 3 + propagator.cost
            return propagator.propagate()
        store.work += 3
        if store.is_false(condition):
            return propagator.retire()
        if propagator.is_violated():
            propagator.retire()
            return store.make_false(condition, VIOLATION, propagator.id)
        return True

    def _wake_all(self) -> None:
        store = self.store
        while self.wake_head < store.event_count:
            event = self.wake_head
            self.wake_head += 1
            store.work += 2
            if store.work >= store.next_poll:
                store.spend(0)
            view = store.event_view[event]
            new = store.event_new[event]
            if view < self.on_bound.key_count:
                self._wake(self.on_bound, view, new - store.event_old[event])
            if view >> 1 < self.on_fix.key_count and self._fixes(event):
                self._wake(self.on_fix, view >> 1, 0)
            if self.on_hole.key_count and self._makes_hole(event):
                owner = -store.role[view >> 1] >> 1
                if owner < self.on_hole.key_count:
                    self._wake(self.on_hole, owner, 0)

    def _makes_hole(self, event: int) -> bool:
        """A value that a bound has passed is no hole, and the bound has its own event."""
        store = self.store
        view = store.event_view[event]
        return view & 1 == 1 and store.event_reason[event] != OUTSIDE and store.role[view >> 1] < 0

    def _fixes(self, event: int) -> bool:
        """Whether this is the last event on a variable that is now fixed."""
        store = self.store
        view = store.event_view[event]
        return (
            store.event_new[event] == -store.bounds[view ^ 1] and store.last_event[view ^ 1] < event
        )

    def _wake(self, lists: Lists, key: int, rise: int) -> None:
        cells = self.store.cells
        self.store.work += (lists.end[key] - lists.start[key]) >> 1
        for i in range(lists.start[key], lists.end[key], 2):
            cell = lists.items[i] >> 32
            threshold = cells.at[cell + 1]
            if threshold == ASLEEP:
                continue
            number = lists.items[i] & 0x7FFFFFFF
            detail = lists.items[i + 1]
            if detail > 0:
                slack = cells.at[cell] - detail * rise
                self.store.set_cell(cell, slack)
                if slack >= threshold:
                    continue
            elif detail < 0 and not self._notify(number, -1 - detail):
                continue
            self.enqueue(number)

    def _notify(self, number: int, tag: int) -> bool:
        propagator: Propagator = self.propagators[number]
        return propagator.notify(tag)

    def backtrack(self, level: int) -> None:
        self.store.backtrack(level)
        self.clause_head = min(self.clause_head, self.store.event_count)
        self.wake_head = min(self.wake_head, self.store.event_count)

    def _forget_root_events(self) -> None:
        self.store.forget_root_events()
        self.clause_head = self.wake_head = 0
        self.trail_epoch += 1
