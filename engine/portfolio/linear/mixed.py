"""Branch and cut beside the engine, which completes and confirms each of its solutions."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

from fzn_engine.arrays import Doubles, doubles
from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FOREVER
from fzn_engine.lp.constants import ENDLESS
from fzn_engine.lp.presolve.reduced import Reduced
from fzn_engine.lp.propagator import Relaxed
from fzn_engine.lp.tree.branch_and_cut import SLICE, BranchAndCut
from fzn_engine.portfolio.engine_search import COMPLETING
from fzn_engine.portfolio.linear.subproblems import SUBPROBLEMS, Subproblem
from fzn_engine.portfolio.scheduler import Scheduler, Worth
from fzn_engine.search.constants import EXHAUSTED, REFUTED
from fzn_engine.search.policy import Policy, StopCondition

if TYPE_CHECKING:
    from fzn_engine.portfolio.reals.completion import RealCompletion

TREE, DIVE = "tree", "dive"
LEAST_WORTH = 0.3  # of a better solution, since a first leap makes all others look small
PROOF_PROMISE = 2.0
RESTARTING = 0.15  # the part of the integers that must be fixed, while the tree is young
MOST_DOUBTS = 100  # points that were no solutions, and nodes that only the engine can refute


class MixedSearch:
    def __init__(
        self, strategy: Strategy, relaxed: Relaxed, policy: Policy, may_improve: bool
    ) -> None:
        """The policy is the engine's, for what the program leaves open."""
        self.search, self.randomness = strategy.search, strategy.randomness
        self.store, self.engine = self.search.store, self.search.engine
        self.relaxed, self.columns, self.policy = relaxed, relaxed.columns, policy
        self.completion = cast("RealCompletion | None", self.search.completion)
        self.completing = Policy(policy.brancher, [])
        self.name = "lp"
        self.ways: Scheduler[str | Subproblem] = Scheduler([(TREE, 4)])
        self.may_improve, self.worth = may_improve, Worth()
        self.spent = self.tree_work = self.pivots = self.cuts = 0
        self.guided_at = ENDLESS  # the cutoff
        self.bound = -ENDLESS
        self.is_finished = False
        program = relaxed.program
        relaxed.follow_engine()
        program.follow()
        whole = Reduced(program, list(range(program.width)))
        self.integers = [
            x for x, is_whole in enumerate(program.box.is_whole) if is_whole and x != program.goal
        ]
        self._start(whole.presolved(program.limits.given, self.cutoff))

    @property
    def cutoff(self) -> float:
        return -self.columns.value_of(
            2 * self.relaxed.program.goal + 1, -self.search.stepper.cutoff
        )

    def statistics(self) -> tuple[int, int]:
        """Its pivots and its cuts."""
        return self.pivots, self.cuts

    def _start(self, reduced: Reduced | None) -> None:
        if reduced is None:
            self.engine.inconsistent = self.is_finished = True
            return
        self.whole = BranchAndCut(reduced, self._keep, self.randomness, True)
        self.steps = self.whole.steps()
        self.tree_work, self.first_cutoff = 0, self.cutoff
        self.guided_at, self.checked_at = ENDLESS, -ENDLESS

    def turn(self, work: int) -> None:
        work_limit = self.store.work + work
        while self.store.work < work_limit and self.search.settle() and not self.is_finished:
            self._follow_engine()
            started, cutoff = self.store.work, self.cutoff
            if not self.whole.is_open:
                self._finish(work)
                return
            self._go(self.ways.choose())
            self.spent += self.store.work - started
            worth = self.worth.of(cutoff - self.cutoff if cutoff < ENDLESS else 0)
            is_proof = self.ways.current.option == TREE and self.whole.root.is_done
            self.ways.settle(
                self.store.work - started,
                worth and max(LEAST_WORTH, worth),
                PROOF_PROMISE * is_proof,
            )
            self._tell_engine()

    def _go(self, way: str | Subproblem) -> None:
        whole, started = self.whole, self.store.work
        pivots, cuts, nodes = whole.program.simplex.pivots, whole.root.cut_count, whole.tree.nodes
        self.name = "lp" if way == TREE else "lp, dive"
        if way == TREE or not whole.root_point:
            next(self.steps, None)
            self.tree_work += (self.store.work - started) * whole.root.is_done
            self._add_heuristics()
            self._restart_if_due()
        elif isinstance(way, Subproblem) and (len(whole.guide) or not way.needs_solution):
            self.name = f"lp, neighbourhood: {way.name}"
            if point := way.search(whole, SLICE + self.spent // 200):
                self._keep(point, 0.0)
        else:
            whole.dive()
        self.pivots += whole.program.simplex.pivots - pivots
        self.cuts += whole.root.cut_count - cuts
        self.search.nodes += whole.tree.nodes - nodes

    def _add_heuristics(self) -> None:
        """A first dive comes before the cuts, and the rest after them, unless they take long."""
        whole, ways = self.whole, self.ways
        if len(ways.accounts) > 1 or not (whole.root_point and whole.is_open):
            return
        if not whole.diving.dives and not len(whole.guide) and whole.root_work > SLICE * 5:
            self.name = "lp, dive"
            whole.dive()
        if whole.root.is_done or whole.root_work > 60 * SLICE + 2 * whole.solving_work:
            patience = 3 * SLICE + whole.root_work
            ways.add(DIVE, 2, patience)
            ways.delay(TREE, 1)
            integers = sum(whole.program.box.is_whole)
            for kind in SUBPROBLEMS if self.may_improve else []:
                ways.add(way := kind(self.randomness, integers), 2, patience)
                ways.delay(way, 2 * SLICE)

    def _restart_if_due(self) -> None:
        old, cutoff = self.whole, self.whole.bounding.cutoff
        if not (old.is_open and old.root.is_done) or self.checked_at == cutoff:
            return
        self.checked_at, is_young = cutoff, self.tree_work < 3 * old.root_work + 10 * SLICE
        # A first cutoff may give columns the bounds that a proof needs.
        is_hopeful = not old.bounding.is_proving and self.first_cutoff == ENDLESS > cutoff
        is_cheap = is_young and 5 * old.solving_work < self.spent + 20 * SLICE
        if is_hopeful or old.fixed_part() > (RESTARTING if is_cheap else 0.7):
            self._start(old.reduced.presolved(old.program.box.at_root, self.cutoff))

    # With the engine

    def _keep(self, point: Doubles, _: float) -> float:
        search = self.search
        ends = [
            (2 * x + flip, round(-point[x] if flip else point[x]))
            for x in self.integers
            for flip in (0, 1)
        ]
        self._assume(ends)
        if self.completion is not None:
            self.completion.suggest(point)
        if search.enclose([], FOREVER >> 2):
            search.run(self.completing, StopCondition(COMPLETING.failures, FOREVER >> 2, True))
        search.release()
        if self.completion is not None:
            self.completion.suggest(None)
        return self.cutoff

    def _assume(self, ends: Sequence[tuple[int, float]]) -> None:
        """The least values of some integers' sides."""
        columns = self.columns
        self.store.spend(50 * len(ends))
        self.search.assumptions.extend(
            [columns.at_least(x, v) for x, v in ends if v > columns.least(x)]
        )

    def _follow_engine(self) -> None:
        whole, best = self.whole, self.search.preferences.best
        whole.follow(self.cutoff)
        if self.cutoff < self.guided_at and len(best):
            self.guided_at, whole.guide = self.cutoff, doubles(whole.program.width)
            self.store.spend(20 * whole.program.width)
            for column, origin in enumerate(whole.reduced.origins):
                whole.guide[column] = self.columns.value_in(origin, best)

    def _tell_engine(self) -> None:
        whole = self.whole
        self.is_finished |= whole.rejections + len(whole.tree.doubtful) > MOST_DOUBTS
        bound = whole.tree.bound() if whole.bounding.is_proving else -ENDLESS
        if self.bound + 0.002 * min(abs(bound), self.cutoff - bound) < bound <= self.cutoff:
            self.bound = bound
            self.engine.require(self.columns.at_least(2 * self.relaxed.program.goal, bound))

    def _finish(self, work: int) -> None:
        """The tree has ended, but for the nodes that it could not decide."""
        whole, search = self.whole, self.search
        doubtful, origins, box = whole.tree.doubtful, whole.reduced.origins, whole.program.box
        doubtful[:] = [node for node in doubtful if node.bound <= self.cutoff]
        if not whole.bounding.is_proving:
            self.is_finished = True
        elif whole.bounding.is_refuted or not doubtful:
            self.engine.inconsistent = True
        else:
            fixed = [
                (side, v)
                for side, v in enumerate(memoryview(box.at_root))
                if box.is_whole[side >> 1]
            ]
            ends = [
                (2 * origins[side >> 1] + (side & 1), v) for side, v in fixed + doubtful[-1].path()
            ]
            self._assume(ends)
            if search.run(self.policy, StopCondition(work, work)) in (REFUTED, EXHAUSTED):
                doubtful.pop()
            else:
                whole.rejections += 10
                self._tell_engine()
