"""The clause database: two watched literals with blockers, and binary clauses inline."""

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import (
    BINARY,
    CLAUSE,
    CURSOR,
    HEADER,
    INLINE,
    LAST_USE,
    NO_ORIGIN,
    NONE,
    ORIGIN,
    SIZE,
    VIEW_BITS,
    VIEW_MASK,
    WIDE,
)
from fzn_engine.core.store import Store
from fzn_engine.core.watches import Watches
from fzn_engine.stack import Stack


class Clauses:
    """A watch is two words. The first is the watched literal, with the clause in place of its view.

    The second is a blocker: another literal of the clause, which if true saves the visit. A binary
    clause is nothing but its two watches, and has INLINE plus its origin in place of the clause.
    """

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
        self.arena.at[clause + LAST_USE] = 2 * self.clock
        for i in range(literals.size):
            self.arena.at[clause + HEADER + i] = literals.at[i]
        self.attach(clause)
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
        self.arena.at[clause + LAST_USE] = 2 * self.clock + self.is_vivified(clause)

    def idle_time(self, clause: int) -> int:
        return self.clock - (self.arena.at[clause + LAST_USE] >> 1)

    def is_vivified(self, clause: int) -> int:
        return self.arena.at[clause + LAST_USE] & 1

    def note_vivified(self, clause: int) -> None:
        self.arena.at[clause + LAST_USE] |= 1

    def glue(self, clause: int) -> int:
        """Of a learnt clause. That of any other is not positive."""
        return -self.arena.at[clause + ORIGIN]

    def set_glue(self, clause: int, glue: int) -> None:
        self.arena.at[clause + ORIGIN] = -glue

    def following(self, clause: int) -> int:
        return clause + HEADER + self.size(clause)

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

    def attach(self, clause: int) -> None:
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
