"""The search loop: decide, propagate, and go back from failures and solutions."""

from collections.abc import Callable
from typing import Any

from fzn_engine.arrays import Literal, Longs, View, longs_of
from fzn_engine.core.constants import DECISION, FALSE, FOREVER, NONE, RECORDED, TRUE, VIEW_MASK
from fzn_engine.core.engine import Engine
from fzn_engine.core.errors import OverBudgetError
from fzn_engine.core.learning.forgetting import Forgetting
from fzn_engine.search.brancher import Brancher, Completion
from fzn_engine.search.constants import (
    BACKJUMP,
    CHRONOLOGICAL,
    EXHAUSTED,
    FOUND,
    GRACE_WORK,
    LEARN,
    PAUSED,
    REFUTED,
)
from fzn_engine.search.enumeration import Enumeration
from fzn_engine.search.glue_trend import GlueTrend
from fzn_engine.search.policy import Policy, StopCondition
from fzn_engine.search.preferences import Preferences
from fzn_engine.search.stepper import Listener, Stepper
from fzn_engine.stack import Stack

# A learnt clause is offered to other searches up to this size and this glue.
SHARED_SIZE = 30
SHARED_GLUE = 6
MOST_EXPORTS = 1_000_000  # words; a search that seldom comes to its root cannot hand them over

MOST_ENCLOSURES = 2**31
GO_ON = -1  # in place of an outcome


class Search:
    """Branch and bound, or enumeration, in runs that each start and end at the root.

    What a run learns stays: clauses, root bounds, and the objective's cutoff.
    """

    def __init__(
        self, engine: Engine, objective: View, lookback: int, report: Callable[[], None]
    ) -> None:
        self.engine = engine
        self.store = engine.store
        self.because = engine.because
        self.stepper = Stepper(engine, objective)
        self.analysis = self.stepper.analysis
        self.preferences = Preferences(engine.store, objective)
        self.lookback = lookback
        self.report = report  # called on each solution, and may raise to end the search
        self.enumeration: Enumeration | None = None
        self.completion: Completion | None = None
        self.audit: Any = None  # a test's, which checks each inference
        self.forgetting = Forgetting(engine.clauses)
        self.trend: GlueTrend | None = None
        self.because.wanted = lookback != CHRONOLOGICAL

        self.assumptions = Stack()  # literals that the next run decides first
        self.assumed: int = engine.store.new_cells(1, 0)
        self.core = Stack()  # assumptions that cannot hold together, after a run that showed it
        # Assumptions from this one on are dropped if false, until all have been made once.
        self.droppable_from = FOREVER
        self.exports: Stack | None = None  # short learnt clauses, each after its size and glue
        self.conditions = Stack()  # of the query; see `ask`
        self.condition_count = 0  # of the assumptions
        self.path_length = 0  # so many of them lead to a leaf of a shared tree, and seldom change
        self.is_answered = False
        self.diving = False
        self.stops_at_solution = False
        self.failure_limit = FOREVER
        self.outcome = GO_ON
        self.floor = 0  # the level at which runs start and end
        self.enclosures: View = NONE  # a variable that counts them

        self.solutions = 0
        self.choice_points = 0
        self.nodes = 1
        self.failures = 0
        self.backjumps = 0
        self.nogoods = 0
        self.peak_depth = 0

    def list_solutions(self, outputs: list[View]) -> None:
        """Give each assignment of these variables once. That takes over the assumptions."""
        self.enumeration = Enumeration(self.stepper, outputs, self.assumptions)

    def take_part(self, path: list[Literal] | None) -> None:
        """List only the solutions under a path, or none for now. The rest are other workers'."""
        assert self.enumeration is not None
        self.enumeration.confine([FALSE] if path is None else path, path is None)

    def pause(self) -> None:
        """End the run at its next node, if that loses nothing. A poll may call it."""
        if self.lookback == LEARN and not self.floor:
            self.failure_limit = 0

    def ask(self, conditions: list[Literal]) -> None:
        """Begin a query. Each run assumes these and the cutoff, so what it learns always holds."""
        self.conditions.size = self.core.size = 0
        self.conditions.extend(conditions)
        self.is_answered = False
        self.stepper.is_cutoff_assumed = True
        if self.stepper.objective != NONE:
            self.stepper.cutoff = self.store.max(self.stepper.objective)

    def settle(self) -> bool:
        """Propagate at the root. False if that shows that no solution is left."""
        stepper = self.stepper
        if stepper.objective != NONE and not stepper.is_cutoff_assumed:
            self.engine.require(self.store.at_most(stepper.objective, stepper.cutoff))
        if not self.engine.inconsistent and not self.engine.settle():
            self.failures += 1
        return not (self.engine.inconsistent or self.is_answered)

    def run(self, policy: Policy, stop: StopCondition, droppable_from: int = FOREVER) -> int:
        """Search from the root, and say how it ended (see constants.py)."""
        if not (self.floor or self.settle()):
            self.assumptions.size = 0
            return EXHAUSTED
        # A list's path is the assumptions, so no one else may add any.
        assert self.enumeration is None or self.enumeration.is_turned.size == self.assumptions.size
        self._begin(policy, stop, droppable_from)
        try:
            if self.floor and not self._settle_floor():
                self.outcome = EXHAUSTED
            self._explore(policy.brancher, self.store.work + stop.work)
        except OverBudgetError:
            self.outcome = PAUSED
        self.engine.deadline = FOREVER
        self.stepper.backtrack(self.floor)
        if self.enumeration is None:
            self.assumptions.size = 0
        if self.outcome == EXHAUSTED and not self.floor and not self.is_answered:
            self.engine.inconsistent = True
        return self.outcome

    def _begin(self, policy: Policy, stop: StopCondition, droppable_from: int) -> None:
        self.stepper.listeners = policy.listeners
        self.preferences.aim = policy.aim
        self.trend = policy.trend
        self.diving = stop.is_dive
        self.stops_at_solution = stop.at_solution
        self.failure_limit = min(FOREVER, self.failures + stop.failures)
        self.engine.deadline = self.store.work + stop.work + GRACE_WORK
        if self.stepper.is_cutoff_assumed:
            self._assume_conditions_first()
        self.droppable_from = min(FOREVER, droppable_from + self.condition_count)
        self.store.set_cell(self.assumed, 0)
        self.outcome = GO_ON

    def _assume_conditions_first(self) -> None:
        literals = self.conditions.to_list()
        if self.stepper.objective != NONE:
            literals.append(self.store.at_most(self.stepper.objective, self.stepper.cutoff))
        self.condition_count = len(literals)
        self.store.spend(2 * self.condition_count)
        literals += self.assumptions.to_list()
        self.assumptions.size = 0
        self.assumptions.extend(literals)

    def enclose(self, listeners: list[Listener], work: int) -> bool:
        """Make all the assumptions on one level, which is the root of the runs until `release`.

        They take one propagation, and no place in the clauses. False if they cannot hold.
        """
        store = self.store
        if self.enclosures == NONE:
            self.enclosures = self.engine.new_variable(0, MOST_ENCLOSURES)
        holds = self.settle()
        self.stepper.listeners = listeners
        self.floor = self.analysis.floor = 1
        self.analysis.above_floor = store.literal(self.enclosures, store.min(self.enclosures) + 1)
        self.stepper.open(store.negation(self.analysis.above_floor), self.enclosures)
        store.make_false(self.analysis.above_floor, DECISION, 0)
        for i in range(self.assumptions.size):
            holds = holds and store.make_true(self.assumptions.at[i], DECISION, 0)
        self.assumptions.size = 0
        self.engine.deadline = store.work + work + GRACE_WORK
        try:
            holds = holds and self._settle_floor()
        except OverBudgetError:
            holds = False
        self.engine.deadline = FOREVER
        return holds

    def release(self) -> None:
        """Go back to the root. The clauses that were learnt inside become true."""
        self.because.count = 0
        self.stepper.backtrack(0)
        self.floor = self.analysis.floor = 0
        self.engine.require(self.analysis.above_floor)

    def _settle_floor(self) -> bool:
        x = self.stepper.objective
        is_open = x == NONE or self.store.tighten(x ^ 1, -self.stepper.cutoff, DECISION, 0)
        return is_open and self.engine.propagate()

    def _explore(self, brancher: Brancher, work_limit: int) -> None:
        while self.outcome == GO_ON:
            if self.failures >= self.failure_limit or self.store.work >= work_limit:
                self.outcome = PAUSED
                break
            consistent = self._descend(brancher)
            while self.outcome == GO_ON and not self._audited(consistent):
                self.failures += not self.diving
                consistent = self._retreat()

    def _audited(self, consistent: bool) -> bool:
        if self.audit is not None:
            self.audit.check_level(consistent)
        return consistent

    def _descend(self, brancher: Brancher) -> bool:
        """Take the next decision, or deal with a solution. False if that ends in a conflict."""
        if self.forgetting.is_due():
            self.forgetting.reduce()
        if self.trend is not None and self.trend.is_rising():
            self.stepper.backtrack(self.floor + self.analysis.path_levels)
        if self.store.cells.at[self.assumed] < self.assumptions.size:
            return self._assume()
        literal = brancher.decide()
        if literal == NONE and self.completion is not None:
            brancher = self.completion
            literal = brancher.decide()
            if literal == FALSE:
                return False
        if literal == NONE:
            return self._leave_solution()
        if self.diving or brancher.is_probe:
            self.stepper.probes += 1
        else:
            self.choice_points += 1
        return self._decide(literal, brancher.variable)

    def _decide(self, literal: Literal, x: View) -> bool:
        self.nodes += not self.diving
        self.store.spend(10)
        self.peak_depth = max(self.peak_depth, self.store.level + 1)
        if self.enumeration is not None and self.lookback != LEARN:
            self.enumeration.note_decision(x)
        return self.stepper.decide(literal, x)

    def _assume(self) -> bool:
        store = self.store
        i = store.cells.at[self.assumed]
        while i < self.assumptions.size:
            if i >= self.droppable_from and store.is_false(self.assumptions.at[i]):
                self.assumptions.at[i] = TRUE
            if not store.is_true(self.assumptions.at[i]):
                break
            i += 1
        store.set_cell(self.assumed, i)
        if i <= self.path_length and self.path_length:
            self.analysis.path_levels = store.level + (i < self.path_length)
        if i == self.assumptions.size:
            self.droppable_from = FOREVER
            return True
        literal = self.assumptions.at[i]
        if not store.is_false(literal):
            return self._decide(literal, 2 * store.owner(literal & VIEW_MASK))
        if self.enumeration is not None:
            return self._turn(self.enumeration, i + 1)
        self.because.false(literal)
        self.analysis.trace_to_decisions()
        self.core.size = 0
        self.core.push(literal)
        for k in range(self.analysis.nogood.size):
            level = store.event_level[self.analysis.nogood.at[k]]
            self.core.push(self.stepper.decisions.at[level - 1])
        self.is_answered = i < self.condition_count
        return self._end(EXHAUSTED if self.is_answered else REFUTED)

    # Going back. Each of these returns whether the node that it arrives at is consistent.

    def _retreat(self) -> bool:
        if self.store.level == self.floor:
            return self._end(EXHAUSTED)
        if self.because.wanted:
            self.analysis.explainer.explain_conflict()
        if self.diving:
            self.failure_limit = self.failures
            if self.lookback != LEARN and self.store.level > 1:
                self.because.count = 0
                return self._end(PAUSED)
        return self._retreat_from_premises(self.store.level)

    def _retreat_from_premises(self, level: int) -> bool:
        if self.lookback == LEARN:
            return self._learn()
        if self.lookback == BACKJUMP:
            return self._backjump()
        if self.because.count:
            self.analysis.note_premises()
        return self._refute(level, DECISION)

    def _end(self, outcome: int) -> bool:
        self.outcome = outcome
        return True

    def _learn(self) -> bool:
        level = self.analysis.conflict_level()
        if level <= self.floor:
            return self._end(EXHAUSTED)
        back_level = self.analysis.learn(level)
        if self.audit is not None:
            self.audit.check_clause(self.analysis.clause.to_list())
        self.nogoods += 1
        if self.trend is not None:
            self.trend.note(self.analysis.glue)
        clause = self.analysis.clause
        self.export(clause, self.analysis.glue)
        self._go_back(back_level, 2 * self.store.owner(clause.at[0] & VIEW_MASK))
        return self.stepper.finish(self.analysis.assert_clause())

    def export(self, clause: Stack, glue: int) -> None:
        """Offer a learnt clause to the other searches, if there are any."""
        if self.exports is None or self.exports.size > MOST_EXPORTS:
            return
        if 1 < clause.size <= SHARED_SIZE and glue <= SHARED_GLUE:
            self.exports.push(clause.size)
            self.exports.push(glue)
            for i in range(clause.size):
                self.exports.push(clause.at[i])

    def _backjump(self) -> bool:
        """Refute the latest decision that the conflict rests on, for the reason of the others."""
        self.analysis.trace_to_decisions()
        decisions = self.analysis.nogood
        if decisions.size == 0:
            return self._end(EXHAUSTED)
        for k in range(1, decisions.size):
            event = decisions.at[k]
            self.because.at_least(self.store.event_view[event], self.analysis.needed[event])
        return self._refute(self.store.event_level[decisions.at[0]], RECORDED)

    def _refute(self, level: int, reason: int) -> bool:
        if level == 0:
            return self._end(EXHAUSTED)
        literal = self.stepper.decisions.at[level - 1]
        self._go_back(level - 1, self.stepper.variables.at[level - 1])
        tag = self.because.record() if reason == RECORDED else 0
        return self.stepper.finish(self.store.make_false(literal, reason, tag))

    def _go_back(self, level: int, x: View) -> None:
        self.nodes += not self.diving
        self.backjumps += level < self.store.level - 1
        self.stepper.report_conflict()
        self.stepper.backtrack(level)
        self.stepper.begin(x, False)

    # Solutions

    def adopt(self, solution: Longs) -> None:
        """Take a better solution that another engine for the same model has found."""
        self.solutions += 1
        self.preferences.adopt(longs_of(solution))
        self._set_cutoff()

    def _set_cutoff(self) -> None:
        self.stepper.cutoff = self.preferences.cost_of(self.preferences.best) - 1

    def _leave_solution(self) -> bool:
        if self.enumeration is not None:
            return self._leave_listed_solution()
        self._accept()
        objective = self.stepper.objective
        if objective == NONE:
            self.is_answered = self.stepper.is_cutoff_assumed
            return self._end(FOUND if self.stops_at_solution else EXHAUSTED)
        self._set_cutoff()
        is_rooted: bool = self.lookback == LEARN or self.completion is not None
        if is_rooted or self.stops_at_solution or self.diving:
            return self._end(FOUND)
        if self.because.wanted:
            self.because.lower_bound(objective)
        return self._retreat_from_premises(self.store.level)

    def _leave_listed_solution(self) -> bool:
        enumeration = self.enumeration
        assert enumeration is not None
        if self.diving:
            return self._end(PAUSED)  # the search proper will come to it
        if enumeration.is_new():
            self._accept()
        if self.lookback == LEARN and self.solutions > enumeration.most_blocked:
            return self._turn(enumeration, enumeration.extend_path())
        if self.lookback == LEARN:
            enumeration.write_assignment()
            enumeration.block_premises()
            return self._learn()
        # From here on, only the tree knows which solutions have been seen.
        self.failure_limit = FOREVER
        self.analysis.involved.size = 0
        level = enumeration.last_level()
        if self.lookback == CHRONOLOGICAL:
            return self._refute(level, DECISION)
        for earlier in range(level - 1):
            self.because.true(self.stepper.decisions.at[earlier])
        return self._refute(level, RECORDED)

    def _turn(self, enumeration: Enumeration, length: int) -> bool:
        """Leave the subtree under so many literals of the path, where no solution is left."""
        if not enumeration.turn(length):
            if not enumeration.is_part:
                return self._end(EXHAUSTED)
            self.take_part(None)
            return self._end(PAUSED)
        self.store.set_cell(self.assumed, 0)
        return True

    def _accept(self) -> None:
        self.solutions += 1
        self.preferences.keep_solution()
        if self.completion is not None:
            self.completion.keep(self.preferences.best)
        self.stepper.report_solution()
        self.report()
