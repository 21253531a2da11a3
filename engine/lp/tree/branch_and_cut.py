"""The whole method on one program: the root, its cuts, dives, and the tree."""

from collections.abc import Callable, Iterator
from math import ceil

from fzn_engine.arrays import Doubles, doubles
from fzn_engine.lp.constants import ENDLESS, OPTIMAL, UNFINISHED
from fzn_engine.lp.cuts.implied import ImpliedBounds
from fzn_engine.lp.presolve.reduced import Reduced
from fzn_engine.lp.pseudo_costs import PseudoCosts
from fzn_engine.lp.root import Root
from fzn_engine.lp.tree.bounding import Bounding
from fzn_engine.lp.tree.diving import Diving
from fzn_engine.lp.tree.search import Tree
from fzn_engine.randomness import Random

SLICE = 1_000_000  # of work


class BranchAndCut:
    def __init__(
        self, reduced: Reduced, offer: "Callable[[Doubles], float] | None", randomness: Random
    ) -> None:
        """`offer` hears of each whole point, and returns the cutoff from then on.

        Without it the search proves nothing, and takes its own word for its solutions.
        """
        self.reduced, self.offer = reduced, offer
        self.best: Doubles = doubles(0)  # of its own solutions
        self.program = program = reduced.program
        self.store = program.store
        self.bounding = bounding = Bounding(program, offer is not None)
        self.root = Root(bounding, [ImpliedBounds(program, bounding.propagation)])
        self.costs = PseudoCosts(program.width)
        self.tree = Tree(bounding, self.costs)
        self.diving = Diving(bounding, self.costs, randomness)
        self.guide: Doubles = doubles(0)  # the best solution
        self.root_point: list[float] = []
        self.root_costs: list[float] = []  # the reduced ones
        self.root_work = self.solving_work = 0  # with the cuts, and before them
        self.rejections = 0

    @property
    def is_open(self) -> bool:
        return not self.bounding.is_refuted and self.tree.is_open()

    def steps(self, cutting_work: float = ENDLESS) -> Iterator[None]:
        """Yield after each slice of work."""
        bounding, root = self.bounding, self.root
        while (outcome := self._at_root(bounding.solve_root)) == UNFINISHED:
            yield
        self.solving_work = self.root_work
        if outcome == OPTIMAL:
            bounding.is_proving &= bounding.bound > -ENDLESS
            yield
            while not root.is_done and self.root_work - self.solving_work < cutting_work:
                self._at_root(self._cut)
                yield
            root.stop()
            self._at_root(bounding.solve_root)
            self.program.pool.unload(1)
            self.tree.branching.credit = 2 * self.root_work + SLICE
        root.stop()
        while self.is_open:
            yield
            if self.tree.search(SLICE):
                self.tree.leave_point(self._keep_point())
                self.follow(self.bounding.cutoff)

    def _at_root(self, work: Callable[[int], int]) -> int:
        started, program = self.store.work, self.program
        outcome = work(SLICE + self.root_work // 8)
        if outcome == OPTIMAL:
            self.root_point = list(program.point)
            self.root_costs = list(map(program.reduced_cost, range(program.width)))
            self.store.spend(10 * program.width)
        self.tree.raise_bound(self.bounding.bound if self.bounding.is_proving else -ENDLESS)
        self.root_work += self.store.work - started
        return outcome

    def _cut(self, work: int) -> int:
        self.root.advance(work)
        return self.bounding.solve_root(work)

    def _keep_point(self) -> bool:
        """Return whether it is a solution, as far as its cost can tell."""
        value, before = self.bounding.value, self.bounding.cutoff
        if value < self.bounding.eased_cutoff():
            self.best = self.reduced.restored_point()
            self.bounding.cutoff = min(
                before, self.offer(self.best) if self.offer else self._below(value)
            )
        is_solution = self.bounding.cutoff < max(before, value + 1e-6 * abs(value))
        self.rejections += not is_solution
        return is_solution

    def _below(self, cost: float) -> float:
        is_whole = self.program.box.is_whole[self.program.goal]
        return ceil(cost - 1e-3) - 1 if is_whole else cost - 1e-6 * abs(cost) - 1e-9

    def follow(self, cutoff: float) -> None:
        """Between two steps."""
        bounding = self.bounding
        bounding.cutoff = min(cutoff, bounding.cutoff)
        if bounding.cutoff < -self.program.box.at_root[2 * self.program.goal + 1]:
            self.tree.return_to_root()
            bounding.follow_cutoff()

    def dive(self) -> None:
        """From the node at which the tree stands."""
        if self.diving.dive(self.guide, SLICE + 2 * self.solving_work + self.root_work // 4):
            self._keep_point()
            self.follow(self.bounding.cutoff)

    def fixed_part(self) -> float:
        """Of the integers, at the root."""
        box = self.program.box
        least, integers = (
            box.at_root,
            [x for x, whole in enumerate(memoryview(box.is_whole)) if whole],
        )
        self.store.spend(10 * len(integers))
        return sum(least[2 * x] == -least[2 * x + 1] for x in integers) / max(1, len(integers))
