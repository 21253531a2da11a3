"""Vivification: shorten a learnt clause by denying its literals one at a time.

When that fails before the last, only the denials that the failure rests on are needed. All the
propagators take part, so a bound in the clause can also come out stronger than it went in.
"""

from fzn_engine.arrays import Literal
from fzn_engine.core.constants import NONE, REPLACED, VIEW_MASK
from fzn_engine.search.abandoning import abandoning
from fzn_engine.search.search import Search
from fzn_engine.stack import Stack

MOST_GLUE = 6
MOST_LITERALS = 60


class Vivifier:
    def __init__(self, search: Search) -> None:
        self.search = search
        self.engine = search.engine
        self.store = search.store
        self.stepper = search.stepper
        self.analysis = search.analysis
        self.clauses = search.engine.clauses
        self.literals = Stack()
        self.shorter = Stack()
        self.shortened = 0

    def run(self, budget: int) -> None:
        """At the propagated root, on the clauses that have not been tried, the best first."""
        work_limit = self.store.work + budget
        self.stepper.listeners = []
        with abandoning(self.stepper, work_limit):
            for key in self._candidates():
                if self.store.work >= work_limit or not self.search.settle():
                    break
                self._vivify(key & VIEW_MASK)

    def _candidates(self) -> list[int]:
        """Each is a clause, under the number that ranks it."""
        clauses = self.clauses
        keys = []
        clause = clauses.first_learnt if clauses.first_learnt != NONE else clauses.arena.size
        while clause < clauses.arena.size:
            is_short = clauses.size(clause) <= MOST_LITERALS
            is_good = is_short and 0 < clauses.glue(clause) <= MOST_GLUE
            if is_good and not clauses.is_vivified(clause):
                rank = clauses.glue(clause) * min(10000, 100 + clauses.idle_time(clause))
                keys.append(rank * (VIEW_MASK + 1) + clause)
                self.store.work += 10
            clause = clauses.following(clause)
            self.store.spend(1)
        return sorted(keys)

    def _vivify(self, clause: int) -> None:
        clauses = self.clauses
        clauses.note_vivified(clause)
        self.literals.size = 0
        for i in range(clauses.first_literal(clause), clauses.following(clause)):
            if self.store.is_true(clauses.arena.at[i]):
                return
            if not self.store.is_false(clauses.arena.at[i]):
                self.literals.push(clauses.arena.at[i])
        self._deny_in_turn()
        self.stepper.undo(0)
        if self.shorter.size < self.literals.size:
            self._replace(clause)

    def _deny_in_turn(self) -> None:
        """Leave a part of the clause in `shorter`."""
        store = self.store
        self.shorter.size = 0
        for i in range(self.literals.size - 1, -1, -1):
            literal = self.literals.at[i]
            if store.is_true(literal):
                # Made anew, since a wide value that only learnt clauses have may be forgotten.
                self.shorter.push(store.literal(literal & VIEW_MASK, store.value_of(literal)))
                self.engine.because.true(literal)
                self._add_denials()
                return
            if not store.is_false(literal) and not self._deny(literal):
                self.analysis.explainer.explain_conflict()
                self._add_denials()
                return
        self.shorter.extend(self.literals.to_list())

    def _deny(self, literal: Literal) -> bool:
        return self.stepper.decide(self.store.negation(literal), literal & VIEW_MASK & ~1)

    def _add_denials(self) -> None:
        analysis = self.analysis
        analysis.trace_to_decisions()
        self.clauses.clock -= 1  # this was no conflict of the search
        for k in range(analysis.nogood.size):
            event = analysis.nogood.at[k]
            view = self.store.event_view[event]
            self.shorter.push(self.store.literal(view ^ 1, 1 - analysis.needed[event]))

    def _replace(self, clause: int) -> None:
        self.shortened += 1
        if self.search.audit is not None:
            self.search.audit.check_clause(self.shorter.to_list())
        glue = max(1, min(self.clauses.glue(clause), self.shorter.size - 1))
        self.clauses.set_glue(clause, REPLACED)
        place = self.clauses.arena.size
        self.engine.add_learnt_clause(self.shorter.to_list(), glue)
        self.search.export(self.shorter, glue)
        if self.clauses.arena.size > place:
            self.clauses.note_vivified(place)
