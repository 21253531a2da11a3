"""Steps down and up the search tree, and the events that heuristics hear of."""

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import AXIOM, DECISION, NONE
from fzn_engine.core.engine import Engine
from fzn_engine.core.learning.analysis import Analysis
from fzn_engine.stack import Stack


class Listener:
    """Overrides the events that it cares for, and reads the details from the `Stepper`."""

    def before_step(self) -> None:
        """The domains are at a fixpoint, and a literal is about to be made true."""

    def after_step(self) -> None:
        """The literal has propagated, or failed."""

    def on_conflict(self) -> None:
        """A failure has been analysed, and is about to be undone."""

    def on_backtrack(self, level: int) -> None:
        """The search is about to go back to a level."""

    def on_solution(self) -> None:
        """All variables are fixed."""

    def on_restart(self) -> None:
        """A new run starts from the root."""


class Stepper:
    """A step makes one literal true and propagates it.

    A decision is a step that opens a level. Any other step is a refutation: the other branch of
    a decision, or what a learnt clause forces after a jump back.
    """

    def __init__(self, engine: Engine, objective: View) -> None:
        self.engine = engine
        self.store = engine.store
        self.analysis = Analysis(engine)
        self.listeners: list[Listener] = []
        self.objective = objective  # to be minimised, or NONE
        self.cutoff: int = engine.store.max(objective) if objective != NONE else 0
        self.is_cutoff_assumed = False  # and so is no fact
        self.probes = 0

        # For each level, its decision and the variable that was branched on.
        self.decisions = Stack()
        self.variables = Stack()

        # The latest step.
        self.variable: View = 0
        self.is_decision = False
        self.is_assignment = False  # the literal by itself fixed the variable,
        self.value = 0  # to this
        self.consistent = True
        self.optimistic_move = 0  # how far the objective's lower bound rose
        self.other_move = 0  # and how far its upper bound fell

    def decide(self, literal: Literal, x: View) -> bool:
        self.open(literal, x)
        return self.finish(self.store.make_true(literal, DECISION, 0))

    def enter(self, literals: list[Literal]) -> bool:
        """Decide them in turn, on levels that the caller must undo. False if they fail."""
        literal: Literal
        for literal in literals:
            if self.store.is_false(literal):
                return False
            if not (self.store.is_true(literal) or self.decide(literal, 0)):
                return False
        return True

    def probe(self, x: View, low: int, high: int) -> bool:
        """Try `low <= x <= high` on a new level, which the caller must undo."""
        self.probes += 1
        self.open(NONE, x)
        return self.finish(self.store.confine(x, low, high, DECISION, 0))

    def peek(self, x: View, value: int) -> bool:
        """Like `probe`, but no heuristic hears of it."""
        listeners = self.listeners
        self.listeners = []
        try:
            return self.probe(x, value, value)
        finally:
            self.listeners = listeners

    def undo(self, level: int) -> None:
        """Go back to a level, and tell no heuristic."""
        self.engine.backtrack(level)
        self.decisions.size = self.variables.size = level

    def open(self, literal: Literal, x: View) -> None:
        self.begin(x, True)
        self.store.open_level()
        self.decisions.push(literal)
        self.variables.push(x)

    def begin(self, x: View, is_decision: bool) -> None:
        """Start a step. The caller makes its literal true, and calls `finish`."""
        self.variable = x
        self.is_decision = is_decision
        if self.objective != NONE:
            self.optimistic_move = -self.store.bounds[self.objective]
            self.other_move = -self.store.bounds[self.objective ^ 1]
        listener: Listener
        for listener in self.listeners:
            listener.before_step()

    def finish(self, consistent: bool) -> bool:
        store = self.store
        self.value = store.bounds[self.variable]
        self.is_assignment = consistent and self.value == -store.bounds[self.variable ^ 1]
        is_refutation = not (self.is_decision or self.is_cutoff_assumed)
        if consistent and is_refutation and self.objective != NONE:
            # Backtracking undoes the bound that the last solution set.
            consistent = store.tighten(self.objective ^ 1, -self.cutoff, AXIOM, 0)
        self.consistent = consistent and self.engine.propagate()
        if self.objective != NONE:
            self.optimistic_move += store.bounds[self.objective]
            self.other_move += store.bounds[self.objective ^ 1]
        listener: Listener
        for listener in self.listeners:
            listener.after_step()
        return self.consistent

    def backtrack(self, level: int) -> None:
        if level >= self.store.level:
            return
        listener: Listener
        for listener in self.listeners:
            listener.on_backtrack(level)
        self.undo(level)

    def report_conflict(self) -> None:
        listener: Listener
        for listener in self.listeners:
            listener.on_conflict()

    def report_solution(self) -> None:
        listener: Listener
        for listener in self.listeners:
            listener.on_solution()

    def report_restart(self) -> None:
        listener: Listener
        for listener in self.listeners:
            listener.on_restart()
