"""Neighbourhoods as small programs of their own, each presolved, cut and searched."""

from math import ceil

from fzn_engine.arrays import Doubles
from fzn_engine.lp.constants import FRACTION
from fzn_engine.lp.presolve.reduced import Fixing
from fzn_engine.lp.tree.branch_and_cut import BranchAndCut
from fzn_engine.lp.tree.regions import Regions
from fzn_engine.portfolio.neighbourhoods.size import Size
from fzn_engine.randomness import Random

WORK_PER_TERM = 1500
LONGEST_ROWS = (3, 12, 60, 10_000)  # that a region may follow


class Subproblem:
    """The integers that it ranks first are free, and the others keep their target values."""

    name = ""
    needs_solution = True

    def __init__(self, randomness: Random, integer_count: int) -> None:
        self.randomness = randomness
        self.size = Size(min(0.3, 150 / integer_count), integer_count)

    def rank(self, whole: BranchAndCut, order: list[int]) -> list[int]:
        """Given the integers as they lie around one column."""
        return order

    def fixings(self, whole: BranchAndCut, fixed: list[int], order: list[int]) -> list[Fixing]:
        return [(x, whole.guide[x]) for x in fixed]

    def search(self, whole: BranchAndCut, work: int) -> "Doubles | None":
        """The best solution that it finds."""
        box, goal, store = whole.program.box, whole.program.goal, whole.store
        regions = Regions(whole.bounding.propagation, self.randomness)
        order = regions.order(LONGEST_ROWS[self.randomness.below(len(LONGEST_ROWS))])
        least, is_whole = memoryview(box.at_root), memoryview(box.is_whole)
        order = [x for x in order if x != goal and least[2 * x] < -least[2 * x + 1]]
        ranked = self.rank(whole, [x for x in order if is_whole[x]])
        fixings = self.fixings(whole, ranked[ceil(self.size.part * len(ranked)) :][::-1], order)
        store.spend(60 * len(order))
        if (small := whole.reduced.presolved(box.at_root, whole.bounding.cutoff, fixings)) is None:
            self.size.note(True)
            return None
        work += WORK_PER_TERM * small.program.rows.column.size
        search, work_limit = BranchAndCut(small, None, self.randomness), store.work + work
        for _ in search.steps(work / 2):
            if search.root.is_done and not search.diving.dives and search.root_point:
                search.dive()
            if store.work > work_limit:
                break
        if not (search.is_open and search.best):  # else its size has served well enough
            self.size.note(not search.is_open)
        return search.best


class Rens(Subproblem):
    """Around the root's point: its fractional columns, and those that cost least to move."""

    name = "rens"
    needs_solution = False

    def rank(self, whole: BranchAndCut, order: list[int]) -> list[int]:
        point, costs, draw = whole.root_point, whole.root_costs, self.randomness.fraction
        is_free = {x: abs(point[x] - self.target(whole, x)) > FRACTION for x in order}
        return sorted(order, key=lambda x: -1 if is_free[x] else abs(costs[x]) * (0.3 + draw()))

    def target(self, whole: BranchAndCut, column: int) -> float:
        return round(whole.root_point[column])

    def fixings(self, whole: BranchAndCut, fixed: list[int], order: list[int]) -> list[Fixing]:
        point = whole.root_point
        return [(x, round(point[x])) for x in fixed if abs(point[x] - round(point[x])) <= FRACTION]


class Rins(Rens):
    """The same around the best solution, which frees where the point differs from it."""

    name = "rins"
    needs_solution = True

    def target(self, whole: BranchAndCut, column: int) -> float:
        return whole.guide[column]

    def fixings(self, whole: BranchAndCut, fixed: list[int], order: list[int]) -> list[Fixing]:
        return Subproblem.fixings(self, whole, fixed, order)


class Region(Subproblem):
    name = "region"


class ClosedRegion(Subproblem):
    """The reals beyond it keep their values too, so it is small in any model."""

    name = "closed region"

    def fixings(self, whole: BranchAndCut, fixed: list[int], order: list[int]) -> list[Fixing]:
        is_whole, edge = whole.program.box.is_whole, order.index(fixed[-1]) if fixed else len(order)
        first = whole.bounding.propagation.first  # a real in a single row is its slack
        reals = [
            x
            for x in order[: edge + edge // 8 : -1]
            if not is_whole[x] and first[2 * x + 2] - first[2 * x] > 2
        ]
        return super().fixings(whole, fixed + reals, order)


SUBPROBLEMS: list[type[Subproblem]] = [Rins, Rens, Region, ClosedRegion]
