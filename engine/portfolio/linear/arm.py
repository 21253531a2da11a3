"""The part of `auto` that searches with the linear program."""

import os
import sys

from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import NONE
from fzn_engine.lp.root import Root
from fzn_engine.portfolio.arm import Arm
from fzn_engine.portfolio.linear.pseudo_costs import PseudoCosts
from fzn_engine.portfolio.linear.waking import Waker
from fzn_engine.portfolio.scheduler import Scheduler
from fzn_engine.search import restarts
from fzn_engine.search.brancher import InTurn

RESTART_SCALE = 100
LEAST_TURN_WORK = 1_000_000
TRACE = os.environ.get("LP_TRACE")
FORCE = os.environ.get("LP_FORCE")
MODE = os.environ.get("LP_MODE")


class LinearSearch(Arm):
    """Its first turns go to cuts at the root. The rest search, with the program at every node."""

    def __init__(self, strategy: Strategy, root: Root, first_bound: int) -> None:
        super().__init__(strategy)
        self.name = "lp"
        self.root = root
        self.relaxed = root.relaxed
        self.first_bound = first_bound  # of the objective, from propagation alone
        self.pseudo_costs = PseudoCosts(strategy.stepper, self.relaxed, self.search.preferences)
        vsids = strategy.brancher("vsids")
        by_point = InTurn(strategy.stepper, [*strategy.hints(), self.pseudo_costs, vsids])
        strategy.listeners += [Waker(self.relaxed), self.pseudo_costs]
        self.branchers = Scheduler(
            [(by_point, 2 if MODE != "v" else 0.001), (vsids, 1 if MODE != "p" else 0.001)]
        )
        self.limits = restarts.luby(RESTART_SCALE)
        self.started = self.store.work
        self.spent = 0
        self.turns = 0
        self.failures = self.conflicts = self.tree_work = self.program_work = 0.0  # all fading

    def turn(self) -> None:
        started = self.store.work
        work = LEAST_TURN_WORK + self.spent // 4
        was_done = self.root.is_done
        brancher = self.branchers.choose()
        self.root.advance(work)
        if was_done and self.search.settle():
            self.turns += 1
            self.pseudo_costs.is_diving = (
                not len(self.search.preferences.best) and self.turns & 1 == 1
            )
            before = self.search.failures, self.relaxed.conflicts, self.relaxed.spent
            self.run(brancher, next(self.limits), 4 * work)
            self.failures = 0.8 * self.failures + self.search.failures - before[0]
            self.conflicts = 0.8 * self.conflicts + self.relaxed.conflicts - before[1]
            self.program_work = 0.8 * self.program_work + self.relaxed.spent - before[2]
            self.tree_work = 0.8 * self.tree_work + self.store.work - started
        self.spent += self.store.work - started
        if TRACE:
            p = self.root.program
            o = self.objective
            print(
                f"LP w={self.store.work / 1e6:.0f} own={self.spent / 1e6:.0f} {p.loaded.size}/{p.rows.count}x{p.width} nz={p.basis.matrix.size} cuts={self.root.cut_count} piv={p.simplex.pivots} calls={self.relaxed.calls} v0={self.root.first_value or 0:.1f} v={self.root.value:.1f} b0={self.first_bound} lb={self.store.min(o) if o != NONE else 0} ub={self.search.stepper.cutoff} done={self.root.is_done} conf={self.conflicts / (self.failures + 1):.2f} lpw={self.program_work / (self.tree_work + 1):.2f} cost={self.tree_work / (self.failures + 1):.0f} promise={self.promise:.2f}",
                file=sys.stderr,
            )

    def credit(self, work: int, gain: float) -> None:
        self.branchers.settle(work, gain)

    @property
    def promise(self) -> float:
        """A proof pays only at its end, so judge by the gap that the program closes and its cuts."""
        if FORCE:
            return float(FORCE)
        if not self.turns:
            return 0.6
        pruning = self.conflicts / (self.failures + 1)
        if self.objective == NONE or not len(self.search.preferences.best):
            return 0.1 + pruning
        best = self.search.stepper.cutoff + 1
        closed = 1 - (best - self.root.value) / max(1, best - self.first_bound)
        return 0.08 + 8 * min(0.5, pruning) * max(0.0, closed) ** 2
