"""Write a big-M row as the conditional row that it stands for, which doubles can hold."""

from math import floor, inf

from fzn_engine.model.constants import ALWAYS
from fzn_engine.model.plan import Variable
from fzn_engine.model.reals import RealRow, Reals
from fzn_engine.presolve.reals.integers import Integers
from fzn_engine.rational import ZERO, Bound, Fraction, Terms, common_unit

# An integer's weight is *heavy* if it is so many times what the reals of its row can make up.
HEAVY = 1000
WIDEST = 100  # a real counts as no wider than this


class Switches:
    """After `Pieces`, which leaves each row one condition."""

    def __init__(self, reals: Reals, integers: Integers) -> None:
        self.reals = reals
        self.integers = integers

    def run(self) -> None:
        rows, self.reals.rows = self.reals.rows, []
        for row in rows:
            if not self._replace(row):
                self.reals.rows.append(row)

    def _bounds(self, x: Variable) -> tuple[Bound, Bound]:
        return self.reals.bounds.get(x) or self.integers.bounds(x)

    def _span(self, terms: Terms) -> tuple[Bound, Bound]:
        ends = [sorted(_times(w, end) for end in self._bounds(x)) for x, w in terms.items()]
        lows, highs = zip(*ends)
        return -inf if -inf in lows else sum(lows), inf if inf in highs else sum(highs)

    def _replace(self, row: RealRow) -> bool:
        """Add the row that holds while the heavy terms leave least room. Return if that is all."""
        bounds = self.reals.bounds
        if row.relation == "=" or bounds.keys() >= row.terms.keys():
            return False
        own = [(weight, *bounds[x]) for x, weight in row.terms.items() if x in bounds]
        limit = HEAVY * sum(abs(w) * _width(low, high) for w, low, high in own)
        heavy = {x: w for x, w in row.terms.items() if x not in bounds and abs(w) > limit}
        if not own or not heavy or (top := self._span(heavy)[1]) == inf:
            return False
        light = {x: weight for x, weight in row.terms.items() if x not in heavy}
        (low, high), step = self._span(light), common_unit(list(heavy.values()))
        if step > limit:
            counts = {x: weight / step for x, weight in heavy.items()}
            usual = Fraction(max(low, min(high, ZERO)))
            total = min(Fraction(top), step * floor((row.side - usual) / step + Fraction(1, 2)))
            count = total / step
        else:
            counts = {x: weight / abs(weight) for x, weight in heavy.items()}
            total, count = Fraction(top), Fraction(self._span(counts)[1])
            step = min(map(abs, heavy.values()))
        return self._add(row, light, counts, count, total) and (
            high < row.side - total + step
            and (total == top or (low > row.side - total - step and self._cap(row, counts, count)))
        )

    def _add(
        self, row: RealRow, light: Terms, counts: Terms, count: Fraction, total: Fraction
    ) -> bool:
        model = self.integers.model
        is_on, negated = model.new_condition(), {x: -weight for x, weight in counts.items()}
        if not self.integers.add_row(RealRow(negated, "<=", -count, row.origin, is_on, is_on ^ 1)):
            return False
        when = is_on if row.when == ALWAYS else model.all_of([is_on, row.when], row.origin)
        self.reals.rows.append(RealRow(light, row.relation, row.side - total, row.origin, when))
        return True

    def _cap(self, row: RealRow, counts: Terms, count: Fraction) -> bool:
        return self.integers.add_row(RealRow(counts, "<=", count, row.origin, row.when))


def _times(weight: Fraction, end: Bound) -> Bound:
    return (end if weight > 0 else -end) if end in (-inf, inf) else weight * end


def _width(low: Bound, high: Bound) -> Bound:
    return WIDEST if low == -inf or high == inf else min(high - low, WIDEST)
