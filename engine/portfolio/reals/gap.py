"""By how much the next solution must beat the best, if the objective is continuous."""

from fzn_engine.lp.constants import REAL_TOLERANCE
from fzn_engine.lp.reals.node import FIRST_COLUMN
from fzn_engine.lp.reals.propagator import RealRelaxed
from fzn_engine.portfolio.reals.points import LARGEST_VALUE
from fzn_engine.search.settings import Settings

# No proof resolves a smaller part of the objective: a linear one, and one with curves.
LINEAR_RESOLUTION = 4e-15
RESOLUTION = 2e-11
MARGINS = 1e-8
SMALLEST = 1e-140


class Gap:
    """It is a part of how far the objective can vary, so that neither an offset nor a unit counts.

    Make it at the propagated root, before the linear program has run.
    """

    def __init__(self, relaxed: RealRelaxed, part: float) -> None:
        self.relaxed = relaxed
        self.part = part
        sides, side = relaxed.sides, relaxed.system.objective
        rows = [] if relaxed.system.curves else relaxed.system.rows
        self.has_margins = any(row.relation == "<" for row in rows)
        self.plain_bound = sides.least(side)
        widths = [high - low for low, high in map(sides.interval, range(sides.count))]
        terms = self._terms()
        # How far it moves if each of its variables moves by a unit; and by a large value.
        self.unit = min(1.0, widths[side >> 1], sum(terms.values()) * sides.unit)
        self.reach = sum(weight * min(LARGEST_VALUE, widths[x]) for x, weight in terms.items())
        # A real far from 0 must not hide a choice of integers whose weights are all tiny.
        steps = sum(weight for x, weight in terms.items() if x >= sides.real_count)
        self.least_distance = min(self.unit, steps or 1.0)

    def _terms(self) -> dict[int, float]:
        """The sizes of the weights in the objective's equation."""
        program = self.relaxed.program
        costs = (
            (program.rows.column.at[i], program.rows.weight.at[i])
            for i in range(program.rows.length(0))
        )
        return {x - FIRST_COLUMN: abs(weight) for x, weight in costs if x != program.goal}

    def widest(self, cost: float) -> float:
        """What the user has allowed."""
        return self.part * max(self.least_distance, min(abs(cost), cost - self.plain_bound))

    def below(self, cost: float) -> float:
        relaxed, gap = self.relaxed, self.widest(cost)
        # Whoever widens the gap wants to stop sooner. Else it follows the tightest bound at hand.
        if self.part <= Settings.float_gap:
            varying = cost - relaxed.first_bound
            if relaxed.system.curves:
                gap = min(gap, self.part * max(self.unit, varying))
            else:
                # The simplex cannot tell a bound from a cost that is within its tolerance of it.
                noise = max(
                    4 * relaxed.least_loss, REAL_TOLERANCE * min(self.reach, 1e3 * self.unit)
                )
                gap = min(gap, max(self.part * min(varying, self.reach), noise))
        resolution = RESOLUTION if relaxed.system.curves else LINEAR_RESOLUTION
        return max(gap, resolution * abs(cost), SMALLEST)

    def for_margins(self, cost: float) -> float:
        """How much more than that the margins of strict rows may cost."""
        if not self.has_margins:
            return 0.0
        wanted = MARGINS * max(abs(cost), self.unit, self.relaxed.least_loss / LINEAR_RESOLUTION)
        return max(0.0, min(wanted, self.widest(cost) - self.below(cost)))

    def step(self, cost: float) -> float:
        """A difference that rounding cannot account for, in another search either."""
        proved = self.below(cost) + self.for_margins(cost)
        return max(proved, RESOLUTION * abs(cost), 1e-3 * self.part * self.unit)
