"""How small and how large the sum of a row can be."""

from fzn_engine.model.constants import LIMIT, UNLIMITED
from fzn_engine.model.model import Model
from fzn_engine.presolve.constants import SAFE


class Activity:
    """A term that is too large to add up safely counts as infinite, which only loosens a bound."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.finite = 0  # the sum of the others
        self.infinite_count = 0

    def least_of(self, term: int, sign: int) -> int:
        """The least value of a term times a sign, or -UNLIMITED."""
        model = self.model
        weight = sign * model.weight.at[term]
        variable = model.operand.at[term]
        value = model.low.at[variable] if weight > 0 else model.high.at[variable]
        return weight * value if abs(float(weight) * float(value)) < SAFE else -UNLIMITED

    def least(self, row: int, sign: int) -> int:
        """The least value of the sum times a sign, or -UNLIMITED."""
        self.finite = self.infinite_count = 0
        for term in range(self.model.start.at[row], self.model.end.at[row]):
            value = self.least_of(term, sign)
            if value == -UNLIMITED:
                self.infinite_count += 1
            elif abs(self.finite + value) > LIMIT:
                self.infinite_count += 2  # so that no term is taken for the only one
            else:
                self.finite += value
        return -UNLIMITED if self.infinite_count else self.finite

    def most(self, row: int) -> int:
        return -self.least(row, -1)
