"""Mixed-integer rounding: from an integer combination of rows to a cut.

With each column measured from its nearer bound, the combination says `sum(a * y) = b` for integers
`y >= 0`. Take a divisor `d`, and let `r` be the remainder of `b`. Then the function

    f(a) = floor(a / d) + max(0, a mod d - r) / (d - r)

gives `sum(f(a) * y) <= floor(b / d)`. A multiple of that is rounded down, for small weights.
"""

from math import sqrt

from fzn_engine.arrays import Exact, doubles, grown
from fzn_engine.lp.constants import FRACTION
from fzn_engine.lp.cuts.separator import Separator
from fzn_engine.lp.program import Program
from fzn_engine.stack import Stack

STEPS = 120  # that f is rounded to, between two integers
ROOM = 4e18
LARGEST_RATIO = 1e6  # of a weight to the divisor
MOST_DIVISORS = 6


class Rounding(Separator):
    """The base of the kinds that differ only in how they choose the rows to combine."""

    def __init__(self, program: Program) -> None:
        Separator.__init__(self, program)
        self.combination = program.combination
        # The terms. Each is a side above its least value, or from `first_slack` on a row's slack.
        self.items = Stack()
        self.weights = Stack()
        self.values = doubles(64)
        self.first_slack = 0
        self.bound = 0
        self.divisors = Stack()
        self.longest = 100 + program.width // 2  # a denser cut would slow each pivot too much

    def shift(self) -> bool:
        """Read the combination's terms. False if its numbers are too large."""
        combination = self.combination
        self.items.size = self.weights.size = 0
        self.bound = combination.bound
        size = 0.0
        self.store.spend(20 + 4 * combination.columns.size)
        for k in range(combination.columns.size):
            column = combination.columns.at[k]
            side = 2 * column
            side += 1 if self.side_value(side + 1) < self.side_value(side) else 0
            weight = -combination.weight[column] if side & 1 else combination.weight[column]
            size += abs(float(weight) * float(self.columns.least(side)))
            if size > ROOM:
                return False
            self.bound -= weight * self.columns.least(side)
            if weight and self.columns.root_width(column):
                self._add(side, weight, self.side_value(side))
        self.first_slack = self.items.size
        for k in range(combination.slacks.size):
            slack = combination.slacks.at[k]
            total = self.rows.activity(slack >> 1, self.point)
            value = self.rows.most.at[slack >> 1] - total
            if slack & 1:
                value = total - self.rows.least.at[slack >> 1]
            self._add(slack, combination.slack_weights.at[k], value)
        return True

    def _add(self, item: int, weight: int, value: float) -> None:
        if self.items.size == len(self.values):
            self.values = grown(self.values, 0)
        self.values[self.items.size] = value
        self.items.push(item)
        self.weights.push(weight)

    def cut_with_own_divisors(self) -> bool:
        """Try the weights of the columns that are off their bounds, and parts of the best."""
        self.divisors.size = 0
        for i in range(self.first_slack):
            divisor = abs(self.weights.at[i])
            is_new = self.divisors.size < MOST_DIVISORS and self.values[i] > FRACTION
            for k in range(self.divisors.size):
                is_new = is_new and self.divisors.at[k] != divisor
            if is_new and divisor > 1:
                self.divisors.push(divisor)
        return self.divisors.size > 0 and self.cut_near(self._deepest())

    def cut_near(self, divisor: int) -> bool:
        self.divisors.size = 0
        for parts in range(1, 5):
            self.divisors.push(max(2, divisor // parts))
        divisor = self._deepest()
        return self._depth(divisor) > 1e-3 and self.cut(divisor)

    def _deepest(self) -> int:
        best = self.divisors.at[0]
        best_depth = 0.0
        for k in range(self.divisors.size):
            depth = self._depth(self.divisors.at[k])
            if depth > 1.01 * best_depth:
                best = self.divisors.at[k]
                best_depth = depth
        return best

    def _depth(self, divisor: int) -> float:
        """An estimate, in floating point."""
        rest = (self.bound % divisor) / divisor
        if not 0.02 < rest < 0.995:
            return 0.0
        excess = -float(self.bound // divisor)
        squares = 1e-9
        self.store.spend(self.items.size)
        for i in range(self.items.size):
            part = (self.weights.at[i] % divisor) / divisor
            weight = self.weights.at[i] // divisor + max(0.0, part - rest) / (1 - rest)
            if abs(weight) > LARGEST_RATIO:
                return 0.0
            excess += weight * self.values[i]
            squares += weight * weight
        return excess / sqrt(squares)

    def _forgive_noise(self, divisor: int) -> None:
        """Raise a weight that rounding left just under a multiple, and pay for it in the bound."""
        for i in range(self.first_slack):
            lack = -self.weights.at[i] % divisor
            width = self.columns.root_width(self.items.at[i] >> 1)
            if lack and float(lack) * float(width) < 1e-5 * divisor:
                self.weights.at[i] += lack
                self.bound += lack * width

    def cut(self, divisor: int) -> bool:
        if divisor > ROOM / STEPS:
            return False
        self._forgive_noise(divisor)
        rest = self.bound % divisor
        steps = min(STEPS, divisor - rest)
        most: Exact = self.bound // divisor
        most *= steps
        terms: dict[int, Exact] = {}
        for i in range(self.items.size):
            weight: Exact = self.weights.at[i] // divisor
            above = max(0, self.weights.at[i] % divisor - rest)
            weight = weight * steps + above * steps // (divisor - rest)
            if weight and i < self.first_slack:
                most += self._put_side(terms, weight, self.items.at[i])
            elif weight:
                most += self._put_slack(terms, weight, self.items.at[i])
        self.store.spend(10 * len(terms))
        length = len([column for column in terms if terms[column]])
        return length <= self.longest and self.offer(terms, most)

    def _put_side(self, terms: dict[int, Exact], weight: Exact, side: int) -> Exact:
        """Add a term in the columns' own terms, and return what that adds to the bound."""
        terms[side >> 1] = terms.get(side >> 1, 0) + (-weight if side & 1 else weight)
        return weight * self.columns.least(side)

    def _put_slack(self, terms: dict[int, Exact], weight: Exact, slack: int) -> Exact:
        rows = self.rows
        row = slack >> 1
        factor: Exact = weight if slack & 1 else -weight
        self.store.spend(10 * rows.length(row))
        for i in range(rows.start.at[row], rows.start.at[row + 1]):
            terms[rows.column.at[i]] = terms.get(rows.column.at[i], 0) + factor * rows.weight.at[i]
        return factor * (rows.least.at[row] if slack & 1 else rows.most.at[row])
