"""Conflict analysis: from a failure to a nogood, a set of facts that cannot all hold."""

from fzn_engine.arrays import Literal, flags, grown, ints, longs
from fzn_engine.core.constants import BINARY, CLAUSE, DECISION, NONE
from fzn_engine.core.engine import Engine
from fzn_engine.core.learning.explainer import Explainer
from fzn_engine.core.propagator import Propagator
from fzn_engine.stack import Stack

# What is known of an event.
UNSEEN = 0
SEEN = 1
IMPLIED = 2  # it follows from the nogood's facts
NEEDED = 3  # it does not

# Minimisation gives up on a chain deeper than this, and on a costlier propagator.
MINIMISE_DEPTH = 40
MINIMISE_COST = 40


class Analysis:
    """A fact is an event and the part of it that is needed: `event_view >= needed[event]`.

    Each analysis starts from the premises that `engine.because` holds.
    """

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.store = engine.store
        self.because = engine.because
        self.clauses = engine.clauses
        self.explainer = Explainer(engine)

        self.state = flags(64)  # by event
        self.needed = longs(64)  # by event
        self.touched = Stack()  # the events whose state must be reset
        self.strongest = ints(64)  # by view: one more than its event in the nogood, or 0
        self.level_stamp = longs(64)
        self.stamp = 0

        self.level = 0  # of the conflict
        self.open_count = 0  # facts that are still to be resolved
        self.nogood = Stack()  # events
        self.involved = Stack()  # every event that the last analysis met
        self.clause = Stack()  # the nogood's negation; the first literal is the one it forces
        self.glue = 0
        self.path_levels = 0  # the first levels, which seldom change, and count as one in the glue
        # The facts up to this level are left out of a clause, and one literal stands for them all.
        self.floor = 0
        self.above_floor: Literal = NONE  # true once that level has been left for good

    def conflict_level(self) -> int:
        """The deepest level of any premise; 0 if the conflict needs no decision."""
        level: int = 0
        for i in range(self.because.count):
            event = self.store.event_of(self.because.views[i], self.because.values[i])
            level = max(level, self.store.event_level[event])
        return level

    def learn(self, level: int) -> int:
        """Resolve to the first unique implication point. Return the level to jump back to."""
        self._begin(level)
        event = self._latest_open(self.store.event_count)
        while self.open_count > 1:
            self._resolve(event)
            event = self._latest_open(event)
        self._keep_strongest(event)
        self._minimise(event)
        back_level = self._write_clause(event)
        self._end()
        return back_level

    def trace_to_decisions(self) -> None:
        """Resolve until only decisions are left, and leave those in `nogood`, the latest first."""
        self._begin(0)
        event = self.store.event_count
        while self.open_count:
            event = self._latest_open(event)
            if self.store.event_reason[event] == DECISION:
                self.nogood.push(event)
                self.open_count -= 1
            else:
                self._resolve(event)
        self._end()

    def note_premises(self) -> None:
        """Leave the conflict's own facts in `involved`, and resolve nothing."""
        self._begin(0)
        self._end()

    def assert_clause(self) -> bool:
        """After the jump back, store the learnt clause and make its first literal true."""
        if self.clause.size == 1:
            return self.store.make_true(self.clause.at[0], DECISION, 0)
        clause = self.clauses.add(self.clause, -self.glue)
        if clause == NONE:
            return self.store.make_true(self.clause.at[0], BINARY, self.clause.at[1])
        return self.store.make_true(self.clause.at[0], CLAUSE, clause)

    def _begin(self, level: int) -> None:
        store = self.store
        if store.event_count > len(self.state):
            self.state = grown(self.state, store.event_count)
            self.needed = grown(self.needed, store.event_count)
        if 2 * store.variable_count > len(self.strongest):
            self.strongest = grown(self.strongest, 2 * store.variable_count)
        if store.level >= len(self.level_stamp):
            self.level_stamp = grown(self.level_stamp, store.level + 1)
        self.clauses.clock += 1
        self.level = level
        self.open_count = 0
        self.nogood.size = 0
        self.involved.size = 0
        self._take_premises()

    def _end(self) -> None:
        for i in range(self.involved.size):
            self.state[self.involved.at[i]] = UNSEEN
        for i in range(self.touched.size):
            self.state[self.touched.at[i]] = UNSEEN
        self.touched.size = 0

    def _take_premises(self) -> None:
        because = self.because
        self.store.spend(4 + 2 * because.count)
        for i in range(because.count):
            value = because.values[i]
            event = self.store.event_of(because.views[i], value)
            if self.store.event_level[event] <= self.floor:
                continue
            if self.state[event] == SEEN:
                self.needed[event] = max(self.needed[event], value)
                continue
            self.state[event] = SEEN
            self.needed[event] = value
            self.involved.push(event)
            if self.store.event_level[event] >= self.level:
                self.open_count += 1
            else:
                self.nogood.push(event)
        because.count = 0

    def _latest_open(self, before: int) -> int:
        event = before - 1
        while self.state[event] != SEEN:
            event -= 1
        return event

    def _resolve(self, event: int) -> None:
        """Replace a fact by its premises."""
        self.open_count -= 1
        self.state[event] = UNSEEN
        if self.store.event_reason[event] == CLAUSE:
            self.clauses.note_use(self.store.event_tag[event])
        self.explainer.explain_event(event, self.needed[event])
        self._take_premises()

    def _keep_strongest(self, pivot: int) -> None:
        """Of the facts on one view, keep the latest, which implies the others."""
        store = self.store
        self.strongest[store.event_view[pivot]] = pivot + 1
        for i in range(self.nogood.size):
            event = self.nogood.at[i]
            view = store.event_view[event]
            self.strongest[view] = max(self.strongest[view], event + 1)
        kept: int = 0
        self.stamp += 1
        for i in range(self.nogood.size):
            event = self.nogood.at[i]
            if self.strongest[store.event_view[event]] == event + 1:
                self.nogood.at[kept] = event
                self.level_stamp[store.event_level[event]] = self.stamp
                kept += 1
        self.nogood.size = kept

    def _minimise(self, pivot: int) -> None:
        """Drop each fact that follows from earlier facts of the nogood."""
        kept: int = 0
        for i in range(self.nogood.size):
            event = self.nogood.at[i]
            if not self._follows(event, self.needed[event], 0):
                self.nogood.at[i] = self.nogood.at[kept]
                self.nogood.at[kept] = event
                kept += 1
        for i in range(self.nogood.size):
            self.strongest[self.store.event_view[self.nogood.at[i]]] = 0
        self.strongest[self.store.event_view[pivot]] = 0
        self.nogood.size = kept

    def _follows(self, event: int, value: int, depth: int) -> bool:
        if depth > MINIMISE_DEPTH or not self._is_cheap(event):
            return False
        because = self.because
        first = because.count
        self.explainer.explain_event(event, value)
        last = because.count
        self.store.spend(2 + last - first)
        follows = True
        for i in range(first, last):
            if not self._premise_follows(i, event, depth):
                follows = False
                break
        because.count = first
        return follows

    def _premise_follows(self, premise: int, before: int, depth: int) -> bool:
        view = self.because.views[premise]
        value = self.because.values[premise]
        # Only an earlier fact may stand in for it, or two facts could each excuse the other.
        member = self.strongest[view] - 1
        if NONE < member < before and self.needed[member] >= value:
            return True
        event = self.store.event_of(view, value)
        if self.store.event_level[event] <= self.floor:
            return True
        if self.state[event] < IMPLIED:
            # A fact from a level that the nogood does not touch rests on another decision.
            in_reach = self.level_stamp[self.store.event_level[event]] == self.stamp
            follows = in_reach and self._follows(event, self.store.event_new[event], depth + 1)
            self.state[event] = IMPLIED if follows else NEEDED
            self.touched.push(event)
        return self.state[event] == IMPLIED

    def _is_cheap(self, event: int) -> bool:
        reason = self.store.event_reason[event]
        if reason < 0:
            return reason != DECISION
        propagator: Propagator = self.engine.propagators[reason]
        return propagator.explanation_cost <= MINIMISE_COST

    def _write_clause(self, pivot: int) -> int:
        """Negate the nogood, with the literal of the deepest remaining level second."""
        store = self.store
        # Binary clauses and units stay for ever; longer ones go, and their wide values with them.
        store.wide.for_learnt_clause = self.nogood.size > 1
        self.clause.size = 0
        self.clause.push(self._negation(pivot))
        self.stamp += 1
        self.glue = 1
        back_level: int = self.floor
        for i in range(self.nogood.size):
            event = self.nogood.at[i]
            level = store.event_level[event]
            literal = self._negation(event)
            self.clause.push(literal)
            if level > back_level:
                back_level = level
                self.clause.at[i + 1] = self.clause.at[1]
                self.clause.at[1] = literal
            level = level if level > self.path_levels else 0
            if self.level_stamp[level] != self.stamp:
                self.level_stamp[level] = self.stamp
                self.glue += 1
        store.wide.for_learnt_clause = False
        if self.floor and self.nogood.size:  # a unit is undone with the floor, and needs none
            self.clause.push(self.above_floor)
        return back_level

    def _negation(self, event: int) -> Literal:
        return self.store.literal(self.store.event_view[event] ^ 1, 1 - self.needed[event])
