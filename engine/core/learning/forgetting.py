"""Delete the learnt clauses that no longer earn their visits."""

from fzn_engine.core.clauses import Clauses
from fzn_engine.core.constants import CLAUSE, INLINE, REPLACED, VIEW_BITS, VIEW_MASK, WIDE
from fzn_engine.stack import Stack

# The learnt clauses are halved when there are this many. The number then rises, and more slowly
# once they crowd the cache, so that it grows as the square root of the conflicts.
FIRST_LIMIT = 4000
FIRST_STEP = 400
CROWDED = 30_000
LATER_STEP = 100
LASTING_GLUE = 2  # clauses up to this glue are deleted last


class Forgetting:
    def __init__(self, clauses: Clauses) -> None:
        self.clauses = clauses
        self.store = clauses.store
        self.limit = FIRST_LIMIT  # of learnt clauses

    def is_due(self) -> bool:
        return self.clauses.learnt_count >= self.limit

    def reduce(self) -> None:
        """Delete the less useful half of the learnt clauses, and close the gaps, at any level."""
        clauses = self.clauses
        worth = Stack()
        clause = clauses.first_learnt
        while clause < clauses.arena.size:
            if clauses.glue(clause) > 0:
                worth.push(self._worth(clause))
            clause = clauses.following(clause)
        self._detach_movable()
        self._compact(sorted(worth.to_list())[worth.size // 2] if worth.size else 0)
        if self.store.wide.passing:
            self._forget_wide_values()
        step = FIRST_STEP if self.limit < CROWDED else LATER_STEP
        self.limit = max(self.limit + step, clauses.learnt_count + FIRST_LIMIT // 2)

    def _worth(self, clause: int) -> int:
        """Minus the time since its last use, which passes more slowly for a low glue."""
        glue = self.clauses.glue(clause)
        return -self.clauses.idle_time(clause) * (1 if glue <= LASTING_GLUE else 4 * min(glue, 12))

    def _is_needless(self, clause: int, least_worth: int) -> bool:
        glue = self.clauses.glue(clause)
        return glue > 0 and (
            glue == REPLACED or self._worth(clause) < least_worth or self._holds_at_root(clause)
        )

    def _detach_movable(self) -> None:
        watches = self.clauses.watches.lists
        for key in range(watches.key_count):
            if key & 1023 == 0:
                self.store.spend(1024)
            kept = watches.start[key]
            for i in range(watches.start[key], watches.end[key], 2):
                if not self.clauses.first_learnt <= watches.items[i] & VIEW_MASK < INLINE:
                    watches.items[kept] = watches.items[i]
                    watches.items[kept + 1] = watches.items[i + 1]
                    kept += 2
            watches.end[key] = kept

    def _compact(self, least_worth: int) -> None:
        store = self.store
        clauses = self.clauses
        arena = clauses.arena
        reasons: dict[int, int] = {}  # the clauses that the trail points to must stay
        event: int
        for event in range(store.event_count):
            if store.event_level[event] and store.event_reason[event] == CLAUSE:
                reasons[store.event_tag[event]] = event
        clause = kept = clauses.first_learnt
        while clause < arena.size:
            length = clauses.following(clause) - clause
            if clause in reasons:
                event = reasons[clause]
                store.event_tag[event] = kept
            elif self._is_needless(clause, least_worth):
                clauses.learnt_count -= 1
                clause += length
                continue
            for i in range(length):
                arena.at[kept + i] = arena.at[clause + i]
            clauses.attach(kept)
            kept += length
            clause += length
        arena.size = kept

    def _holds_at_root(self, clause: int) -> bool:
        for i in range(self.clauses.first_literal(clause), self.clauses.following(clause)):
            literal = self.clauses.arena.at[i]
            if self.store.root_bounds[literal & VIEW_MASK] >= self.store.value_of(literal):
                return True
        return False

    def _forget_wide_values(self) -> None:
        import numpy as np

        # Header words are too small to be mistaken for wide literals.
        arena = self.clauses.arena
        codes = np.asarray(arena.at)[self.clauses.first_learnt : arena.size] >> VIEW_BITS
        self.store.wide.forget_all_but(set((codes[codes >= WIDE] - WIDE).tolist()))
