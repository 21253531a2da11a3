"""Whether listing the integers' solutions lists all values of the shown reals too."""

from collections.abc import Callable

from fzn_engine.arrays import Longs
from fzn_engine.model.constants import NEVER
from fzn_engine.model.plan import Variable
from fzn_engine.model.reals import RealRow, Reals
from fzn_engine.rational import solved

MOST_TERMS = 3000  # in all equations; with more, only those with one unknown count


class Listing:
    """Make it after scaling, while `abs` and its like are still functions."""

    def __init__(self, reals: Reals, shown: set[Variable], poll: Callable[[], None]) -> None:
        self.shown = shown
        self.poll = poll
        self.continuous = set(reals.bounds)
        self.functions = list(reals.functions)
        self.equations = [row for row in reals.rows if row.relation == "=" and row.when != NEVER]
        plain = [row for row in self.equations if row.is_plain]
        self.is_always_determined = self._determine(plain)
        if self.is_always_determined:
            self.equations = plain
        self.shows_continuum = not (self.is_always_determined or self._determine(self.equations))
        used = {x for row in self.equations for x in (row.when >> 1, *row.terms)}
        used |= {x for function in self.functions for x in function.arguments}
        used = {reals.scaled[x].integer if x in reals.scaled else x for x in used}
        # They are listed too, though they may not be shown.
        self.integers = sorted(used - self.continuous) if shown and not self.shows_continuum else []

    def note(self, numbers: Longs) -> None:
        """See whether the equations that hold in a solution leave the shown reals no choice."""
        if not (self.is_always_determined or self.shows_continuum):
            holding = [row for row in self.equations if numbers[row.when >> 1] != row.when & 1]
            self.shows_continuum = not self._determine(holding)

    def _determine(self, equations: list[RealRow]) -> bool:
        unknown = set(self.continuous)
        while not unknown.isdisjoint(self.shown):
            self.poll()
            parts = [{x: w for x, w in row.terms.items() if x in unknown} for row in equations]
            found = {x for part in parts if len(part) == 1 for x in part}
            found |= unknown & {f.result for f in self.functions if unknown.isdisjoint(f.arguments)}
            if not found and sum(map(len, parts)) <= MOST_TERMS:
                sums = solved(parts, lambda _: 1.0, lambda _: self.poll())
                found = {x for x, terms in sums.items() if not terms}
            if not found:
                return False
            unknown -= found
        return True
