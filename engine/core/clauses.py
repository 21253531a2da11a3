"""The clause database: two watched literals with blockers, and binary clauses inline."""

import numpy as np

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import BINARY, CLAUSE, NO_ORIGIN, NONE, VIEW_BITS, VIEW_MASK, WIDE
from fzn_engine.core.store import Store
from fzn_engine.core.watches import Watches
from fzn_engine.stack import Stack

# A clause in the arena is these words and then its literals, of which the first two are watched.
SIZE = 0
CURSOR = 1  # where the search for a new watch last stopped
ORIGIN = 2  # the model's constraint; for a learnt clause, minus its glue (its count of levels)
LAST_USE = 3  # the conflict that it last took part in
HEADER = 4

# A watch is two words. The first is the watched literal, with the clause in place of its view.
# The second is a blocker: another literal of the clause, which if true saves the visit. A binary
# clause is nothing but its two watches, and has INLINE plus its origin in place of the clause.
INLINE = 1 << 29

LASTING_GLUE = 2  # clauses up to this glue are deleted last


class Clauses:
    def __init__(self, store: Store) -> None:
        self.store = store
        self.arena = Stack()
        self.watches = Watches(store)
        self.learnt_count = 0  # those in the arena
        self.first_learnt = NONE  # no clause before this one is ever deleted or moved
        self.clock = 0  # counts conflicts
        self.failed_origin = NO_ORIGIN  # of the clause that failed last

    def add(self, literals: Stack, origin: int) -> int:
        """Add a clause of two or more literals, on different views, and watch the first two.

        Return its place in the arena, or NONE if it is binary.
        """
        if literals.size == 2:
            inline = INLINE + (origin if origin >= 0 else NO_ORIGIN)
            self._watch(literals.at[0], literals.at[1], inline)
            self._watch(literals.at[1], literals.at[0], inline)
            return NONE
        clause = self.arena.reserve(HEADER + literals.size)
        if self.arena.size >= INLINE:
            raise MemoryError
        self.arena.at[clause + SIZE] = literals.size
        self.arena.at[clause + CURSOR] = 2
        self.arena.at[clause + ORIGIN] = origin
        self.arena.at[clause + LAST_USE] = self.clock
        for i in range(literals.size):
            self.arena.at[clause + HEADER + i] = literals.at[i]
        self._attach(clause)
        if origin < 0:
            self.learnt_count += 1
            if self.first_learnt == NONE:
                self.first_learnt = clause
        return clause

    def size(self, clause: int) -> int:
        return self.arena.at[clause + SIZE]

    def first_literal(self, clause: int) -> int:
        """Where in the arena the clause's literals start."""
        return clause + HEADER

    def origin(self, clause: int) -> int:
        return self.arena.at[clause + ORIGIN]

    def note_use(self, clause: int) -> None:
        self.arena.at[clause + LAST_USE] = self.clock

    def list_binaries(self, view: View, found: Stack) -> None:
        """Those that a view's rise visits, each as the literal on it, the other, and the origin."""
        watches = self.watches
        found.size = 0
        first = abs(watches.first[view])
        for key in range(first, first + watches.extra[view] + 1 if first else 0):
            for i in range(watches.lists.start[key], watches.lists.end[key], 2):
                watch = watches.lists.items[i]
                if watch & VIEW_MASK >= INLINE:
                    found.push(watch & ~VIEW_MASK | (view ^ 1))
                    found.push(watches.lists.items[i + 1])
                    found.push((watch & VIEW_MASK) - INLINE)
        self.store.spend(1 + found.size)

    def _attach(self, clause: int) -> None:
        first = self.arena.at[clause + HEADER]
        second = self.arena.at[clause + HEADER + 1]
        self._watch(first, second, clause)
        self._watch(second, first, clause)

    def _watch(self, literal: Literal, blocker: Literal, clause: int) -> None:
        view = (literal & VIEW_MASK) ^ 1
        self.watches.add(view, 1 - self._value(literal), literal & ~VIEW_MASK | clause, blocker)

    def _value(self, literal: Literal) -> int:
        value = literal >> VIEW_BITS
        return value if value < WIDE else self.store.wide.values.at[value - WIDE]

    def _is_true(self, literal: Literal) -> bool:
        return self.store.bounds[literal & VIEW_MASK] >= self._value(literal)

    def _is_false(self, literal: Literal) -> bool:
        return -self.store.bounds[(literal & VIEW_MASK) ^ 1] < self._value(literal)

    def visit(self, view: View, old: int, new: int) -> bool:
        """Visit the clauses that watch a literal which the rise of a bound has made false."""
        watches = self.watches
        if watches.first[view] > 0:
            return self._visit_list(watches.first[view], view, old, new)
        for key in range(watches.key(view, old + 1), watches.key(view, new) + 1):
            if not self._visit_list(key, view, old, new):
                return False
        return True

    def _visit_list(self, key: int, view: View, old: int, new: int) -> bool:
        watches = self.watches.lists
        i: int = watches.start[key]
        end: int = watches.end[key]
        self.store.work += (end - i) >> 1
        consistent = True
        while i < end:
            watch = watches.items[i]
            blocker = watches.items[i + 1]
            i += 2
            if not -new < self._value(watch) <= -old or self._is_true(blocker):
                continue
            literal = watch & ~VIEW_MASK | (view ^ 1)
            clause = watch & VIEW_MASK
            if clause >= INLINE:
                if self.store.make_true(blocker, BINARY, literal):
                    continue
                self.failed_origin = clause - INLINE
                consistent = False
                break
            # Keep the false watch in the second place, and look at the other.
            first = clause + HEADER
            other = self.arena.at[first] ^ self.arena.at[first + 1] ^ literal
            watches.items[i - 1] = other
            if self._is_true(other):
                continue
            self.arena.at[first] = other
            self.arena.at[first + 1] = literal
            if self._move_watch(clause):
                end -= 2
                i -= 2
                watches.items[i] = watches.items[end]
                watches.items[i + 1] = watches.items[end + 1]
            elif not self.store.make_true(other, CLAUSE, clause):
                self.failed_origin = self.origin(clause) if self.origin(clause) >= 0 else NO_ORIGIN
                consistent = False
                break
        watches.end[key] = end
        return consistent

    def _move_watch(self, clause: int) -> bool:
        """Swap the second literal for one that is not false, and watch that, if there is one."""
        first = clause + HEADER
        size = self.arena.at[clause + SIZE]
        place = self.arena.at[clause + CURSOR]
        for tried in range(size - 2):
            literal = self.arena.at[first + place]
            if not self._is_false(literal):
                self.arena.at[first + place] = self.arena.at[first + 1]
                self.arena.at[first + 1] = literal
                self.arena.at[clause + CURSOR] = place
                self._watch(literal, self.arena.at[first], clause)
                self.store.work += 4 + (tried >> 1)
                return True
            place = place + 1 if place + 1 < size else 2
        self.store.work += 3 + (size >> 1)
        return False

    # Deletion

    def reduce(self) -> None:
        """Delete the less useful half of the learnt clauses, and close the gaps, at any level."""
        if not self.learnt_count:
            return
        worth = Stack()
        clause = self.first_learnt
        while clause < self.arena.size:
            if self.origin(clause) < 0:
                worth.push(self._worth(clause))
            clause += HEADER + self.size(clause)
        self._detach_movable()
        self._compact(int(np.median(np.asarray(worth.at)[: worth.size])))
        if self.store.wide.passing:
            self._forget_wide_values()

    def _worth(self, clause: int) -> int:
        """Minus the time since its last use, which passes more slowly for a low glue."""
        glue = -self.origin(clause)
        idle = self.clock - self.arena.at[clause + LAST_USE]
        return -idle * (1 if glue <= LASTING_GLUE else 4 * min(glue, 12))

    def _detach_movable(self) -> None:
        watches = self.watches.lists
        for key in range(watches.key_count):
            if key & 1023 == 0:
                self.store.spend(1024)
            kept = watches.start[key]
            for i in range(watches.start[key], watches.end[key], 2):
                if not self.first_learnt <= watches.items[i] & VIEW_MASK < INLINE:
                    watches.items[kept] = watches.items[i]
                    watches.items[kept + 1] = watches.items[i + 1]
                    kept += 2
            watches.end[key] = kept

    def _compact(self, least_worth: int) -> None:
        store = self.store
        reasons: dict[int, int] = {}  # the clauses that the trail points to must stay
        event: int
        for event in range(store.event_count):
            if store.event_level[event] and store.event_reason[event] == CLAUSE:
                reasons[store.event_tag[event]] = event
        clause = kept = self.first_learnt
        while clause < self.arena.size:
            length = HEADER + self.size(clause)
            if clause in reasons:
                event = reasons[clause]
                store.event_tag[event] = kept
            elif self.origin(clause) < 0 and (
                self._worth(clause) < least_worth or self._holds_at_root(clause)
            ):
                self.learnt_count -= 1
                clause += length
                continue
            for i in range(length):
                self.arena.at[kept + i] = self.arena.at[clause + i]
            self._attach(kept)
            kept += length
            clause += length
        self.arena.size = kept

    def _holds_at_root(self, clause: int) -> bool:
        for i in range(clause + HEADER, clause + HEADER + self.size(clause)):
            literal = self.arena.at[i]
            if self.store.root_bounds[literal & VIEW_MASK] >= self._value(literal):
                return True
        return False

    def _forget_wide_values(self) -> None:
        # Header words are too small to be mistaken for wide literals.
        codes = np.asarray(self.arena.at)[self.first_learnt : self.arena.size] >> VIEW_BITS
        self.store.wide.forget_all_but(set((codes[codes >= WIDE] - WIDE).tolist()))
