"""Round the point a few columns at a time, and solve again, until it is whole."""

from fzn_engine.arrays import Doubles
from fzn_engine.lp.constants import OPTIMAL
from fzn_engine.lp.pseudo_costs import PseudoCosts
from fzn_engine.lp.simplex.snapshot import Snapshot
from fzn_engine.lp.tree.bounding import Bounding
from fzn_engine.randomness import Random

# Which columns are rounded first, and where to.
UPWARDS = 0  # in most models that keeps the rest feasible
GUIDED = 1  # to the best solution
NEAREST = 2
CHEAPEST = 3  # by their pseudo-costs
RULES = 4
OVERRUN = 4  # times its work, after which a dive is given up if there is a solution
LARGEST_BATCH = 0.25  # of the fractional columns


class Diving:
    def __init__(self, bounding: Bounding, costs: PseudoCosts, randomness: Random) -> None:
        self.bounding = bounding
        self.propagation = bounding.propagation
        self.box = bounding.box
        self.store = bounding.store
        self.point: Doubles = bounding.program.point
        self.costs = costs
        self.randomness = randomness
        self.dives = 0
        self.work_limit = 0

    def dive(self, guide: Doubles, work: int) -> bool:
        """From the present bounds. True if it ends at a whole point, which the program keeps."""
        program = self.bounding.program
        mark = self.propagation.sides.size
        is_urgent = self.bounding.is_proving and not len(guide)
        program.follow()
        snapshot = Snapshot(program.basis)
        program.pool.is_deep = program.pool.is_held = True
        self.work_limit = self.store.work + OVERRUN * work * (10 if is_urgent else 1)
        holds = self._solve() and self._descend(guide, work)
        if holds:
            self.bounding.polish(work)
        program.pool.is_held = False
        self.propagation.undo(mark)
        program.follow()
        snapshot.restore()
        self.dives += 1
        return holds

    def _descend(self, guide: Doubles, work: int) -> bool:
        rule = self.dives % RULES
        rule = NEAREST if rule == GUIDED and not len(guide) else rule
        while self.bounding.fractional.size:
            roundings = self._roundings(rule, guide, 0.0 if self.dives < RULES else 0.3)
            # Pivots cost the same however the columns are batched, but each step has its overhead.
            overhead = 100 * len(roundings) + 2 * self.bounding.program.basis.matrix.size
            part = min(LARGEST_BATCH, 20 * overhead / work)
            if not self._step(roundings[: 1 + int(part * len(roundings))]):
                return False
        return True

    def _roundings(self, rule: int, guide: Doubles, noise: float) -> list[tuple[float, int, float]]:
        """Each is a risk, a side, and the value to push it to. The least risky comes first."""
        fractional = self.bounding.fractional
        roundings = []
        self.store.spend(30 * fractional.size)
        for k in range(fractional.size):
            column = fractional.at[k]
            below = self.box.floor(self.point[column])
            down: float = self.point[column] - below
            up: float = 1 - down
            if rule == UPWARDS:
                down = 2.0
            elif rule == GUIDED:
                up, down = (up, 2.0) if guide[column] > below + 0.5 else (2.0, down)
            elif rule == CHEAPEST:
                rise: float = up * self.costs.expected(2 * column) + 1e-12
                fall: float = down * self.costs.expected(2 * column + 1) + 1e-12
                up, down = up * rise / fall, down * fall / rise
            risk: float = min(up, down) * (1 + noise * self.randomness.fraction())
            roundings.append(
                (risk, 2 * column, below + 1) if up <= down else (risk, 2 * column + 1, -below)
            )
        roundings.sort()
        return roundings

    def _step(self, roundings: list[tuple[float, int, float]]) -> bool:
        """As many of the first roundings as hold, or else the opposite of the first."""
        propagation = self.propagation
        mark = propagation.sides.size
        count = len(roundings)
        while count and self.store.work < self.work_limit:
            holds = True
            for k in range(count):
                before = propagation.sides.size
                if holds and not (
                    propagation.tighten(roundings[k][1], roundings[k][2]) and propagation.run()
                ):
                    propagation.undo(before)
                    holds = k > 0
            if holds and self._solve():
                return True
            propagation.undo(mark)
            count = count // 4 if count > 3 else count // 2
        return propagation.tighten(roundings[0][1] ^ 1, 1 - roundings[0][2]) and self._solve()

    def _solve(self) -> bool:
        while self.store.work < self.work_limit:
            if self.bounding.solve(self.work_limit - self.store.work, False) != OPTIMAL:
                return False
            if self.bounding.list_fractional():
                return True
        return False
