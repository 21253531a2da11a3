"""Mixed-integer search: share the work between the tree, dives and neighbourhoods, and restart."""

from collections.abc import Callable

from fzn_engine.lp.constants import ENDLESS
from fzn_engine.lp.presolve.reduced import Reduced
from fzn_engine.lp.propagator import Relaxed
from fzn_engine.lp.tree.branch_and_cut import SLICE, BranchAndCut
from fzn_engine.portfolio.linear.handover import Handover
from fzn_engine.portfolio.linear.subproblems import Subproblem
from fzn_engine.portfolio.scheduler import Scheduler, Worth
from fzn_engine.randomness import Random

TREE, DIVE = "tree", "dive"
LEAST_WORTH = 0.3  # of a better solution, since a first leap makes all others look small
PROOF_PROMISE = 2.0
# A restart needs so much of the integers fixed: if little would be lost by it, and else.
RESTARTING = 0.15, 0.7
MOST_DOUBTS = 100  # points that were no solutions, or nodes that only the engine can refute


class MixedSearch:
    def __init__(
        self, relaxed: Relaxed, engine: Handover, kinds: list[type[Subproblem]], randomness: Random
    ) -> None:
        self.engine, self.kinds, self.randomness = engine, kinds, randomness
        self.store = relaxed.store
        self.ways: Scheduler[str | Subproblem] = Scheduler([(TREE, 4)])
        self.worth = Worth()
        self.spent = self.pivots = self.cuts = 0
        self.bound = self.told_bound = -ENDLESS
        self.is_finished = False
        relaxed.follow_engine()
        (program := relaxed.program).follow()
        first = Reduced(program, list(range(program.width)))
        self._start(first.presolved(program.limits.given, engine.cutoff))

    def _start(self, reduced: Reduced | None) -> None:
        if reduced is None:
            self._end_with_proof()
            return
        self.whole = BranchAndCut(reduced, self.engine.offer, self.randomness)
        self.steps = self.whole.steps()
        self.tree_work, self.first_cutoff = 0, self.engine.cutoff
        self.guided_at, self.checked_at = ENDLESS, -ENDLESS  # cutoffs

    def _end_with_proof(self) -> None:
        self.engine.search.engine.inconsistent = self.is_finished = True

    def turn(self, work: int, announce: Callable[[str], None]) -> None:
        """It announces the name of each thing that it turns to."""
        work_limit, engine = self.store.work + work, self.engine
        while self.store.work < work_limit and not self.is_finished and engine.search.settle():
            started, cutoff, whole = self.store.work, engine.cutoff, self.whole
            whole.follow(cutoff)
            if not whole.is_open:
                self._finish(work)
                return
            if cutoff < self.guided_at:
                self.guided_at, whole.guide = cutoff, engine.best_values(whole.reduced.origins)
            self._go(way := self.ways.choose(), announce)
            worth = self.worth.of(cutoff - engine.cutoff if cutoff < ENDLESS else 0)
            promise = PROOF_PROMISE * (way == TREE and whole.root.is_done)
            self.ways.settle(self.store.work - started, worth and max(LEAST_WORTH, worth), promise)
            self.spent += self.store.work - started
            self._tell_engine()

    def _go(self, way: str | Subproblem, announce: Callable[[str], None]) -> None:
        whole, started = self.whole, self.store.work
        pivots, cuts, nodes = whole.program.simplex.pivots, whole.root.cut_count, whole.tree.nodes
        if self._wants_first_dive():
            way = DIVE
        if way == TREE or not whole.root_point:
            announce("lp")
            next(self.steps, None)
            self.tree_work += (self.store.work - started) * whole.root.is_done
            self._add_heuristics()
            self._restart_if_due()
        elif isinstance(way, Subproblem) and (len(whole.guide) or not way.needs_solution):
            announce(f"lp, neighbourhood: {way.name}")
            if point := way.search(whole, SLICE + self.spent // 200):
                self.engine.offer(point)
        else:
            announce("lp, dive")
            whole.dive()
        self.pivots += whole.program.simplex.pivots - pivots
        self.cuts += whole.root.cut_count - cuts
        self.engine.search.nodes += whole.tree.nodes - nodes

    def _wants_first_dive(self) -> bool:
        """Cuts that take a while must not hold back the first solution."""
        whole = self.whole
        return whole.root_work > 5 * SLICE and not (whole.diving.dives or len(whole.guide))

    def _add_heuristics(self) -> None:
        whole, ways = self.whole, self.ways
        is_due = whole.root.is_done or whole.root_work > 60 * SLICE + 2 * whole.solving_work
        if is_due and len(ways.accounts) == 1 and whole.root_point and whole.is_open:
            patience, integers = 3 * SLICE + whole.root_work, sum(whole.program.box.is_whole)
            ways.add(DIVE, 2, patience)
            ways.delay(TREE, 1)
            for kind in self.kinds if integers else []:
                ways.add(way := kind(self.randomness, integers), 2, patience)
                ways.delay(way, 2 * SLICE)

    def _restart_if_due(self) -> None:
        old, cutoff = self.whole, self.whole.bounding.cutoff
        if not (old.is_open and old.root.is_done) or self.checked_at == cutoff:
            return
        self.checked_at, is_young = cutoff, self.tree_work < 3 * old.root_work + 10 * SLICE
        is_cheap = is_young and 5 * old.solving_work < self.spent + 20 * SLICE
        # A first cutoff may give columns the bounds that a proof needs.
        is_hopeful = not old.bounding.is_proving and self.first_cutoff == ENDLESS > cutoff
        if is_hopeful or old.fixed_part() > RESTARTING[not is_cheap]:
            self._start(old.reduced.presolved(old.program.box.at_root, self.engine.cutoff))

    def _tell_engine(self) -> None:
        whole = self.whole
        self.is_finished |= whole.rejections > MOST_DOUBTS
        whole.bounding.is_proving &= len(whole.tree.doubtful) <= MOST_DOUBTS
        self.bound = max(self.bound, bound := whole.tree.bound())
        step = 0.002 * min(abs(bound), self.engine.cutoff - bound)
        if whole.bounding.is_proving and self.told_bound + step < bound < ENDLESS:
            self.told_bound = bound
            self.engine.raise_bound(bound)

    def _finish(self, work: int) -> None:
        """The tree has ended, but for the nodes that it could not decide."""
        whole, origins = self.whole, self.whole.reduced.origins
        doubtful, box = whole.tree.doubtful, whole.program.box
        doubtful[:] = [node for node in doubtful if node.bound <= self.engine.cutoff]
        if not whole.bounding.is_proving:
            self.is_finished = True
        elif whole.bounding.is_refuted or not doubtful:
            self._end_with_proof()
        else:
            bounds = [*enumerate(box.at_root), *doubtful[-1].path()]
            bounds = [(2 * origins[x >> 1] + (x & 1), v) for x, v in bounds if box.is_whole[x >> 1]]
            if self.engine.refutes(bounds, work):
                doubtful.pop()
            else:
                whole.rejections += MOST_DOUBTS // 10
                self._tell_engine()
