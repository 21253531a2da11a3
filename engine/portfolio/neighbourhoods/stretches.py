"""Free variables that stand together, in the model's arrays or by their values."""

from fzn_engine.arrays import longs_of
from fzn_engine.portfolio.neighbourhoods.neighbourhood import Neighbourhood


class Stretches(Neighbourhood):
    """Rows, days, machines."""

    def choose(self, count: int) -> None:
        stretches = 1 + self.randomness.below(3)
        for _ in range(stretches):
            start = self.randomness.below(self.size)
            for i in range(start, start + count // stretches):
                self.free(self.variables[i % self.size])


class AlikeValues(Stretches):
    """Those whose best values are the same or near: a colour, a window of time."""

    def choose(self, count: int) -> None:
        import numpy as np

        shuffled = np.asarray(self.order)
        values = np.asarray(self.search.preferences.best)[shuffled >> 1]
        self.variables = longs_of(shuffled[np.argsort(values, kind="stable")])
        Stretches.choose(self, count)
