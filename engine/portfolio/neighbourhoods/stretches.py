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
        values = [self.best_value(self.order[i]) for i in range(self.size)]
        places = longs_of(sorted(range(self.size), key=values.__getitem__))
        for i in range(self.size):
            self.variables[i] = self.order[places[i]]
        Stretches.choose(self, count)
