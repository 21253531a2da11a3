"""Where all other weights of an equation share a divisor, a variable has one remainder by it."""

from itertools import accumulate
from math import gcd

from fzn_engine.arrays import Exact
from fzn_engine.model.constants import INTEGER
from fzn_engine.model.plan import Variable
from fzn_engine.presolve.workspace import Pass

LARGEST_STEP = 1 << 30


class Residues(Pass):
    """It becomes `step * k + remainder`, for a new `k`. Affine substitution does the rest."""

    def run(self) -> None:
        model = self.model
        for row in range(model.constraint_count):
            if model.is_equation(row) and self._may_have_divisor(row):
                self._look_at(row)

    def _may_have_divisor(self, row: int) -> bool:
        model = self.model
        units: int = 0
        self.space.spend(2 + model.length(row))
        for i in range(model.start.at[row], model.end.at[row]):
            units += 1 if abs(model.weight.at[i]) == 1 else 0
        return units <= 1 and model.length(row) >= 2 + units

    def _look_at(self, row: int) -> None:
        terms: dict[Variable, Exact] = self.model.terms(row)
        self.space.spend(30 * len(terms))
        weights = list(terms.values())
        before = [0, *accumulate(weights, gcd)]
        after = [0, *accumulate(reversed(weights), gcd)][::-1]
        for i, x in enumerate(terms):
            step: Exact = gcd(before[i], after[i + 1])
            if step > 1 and gcd(step, terms[x]) == 1:
                inverse: Exact = pow(terms[x], -1, step)
                self._space_out(row, x, step, self.model.most.at[row] * inverse % step)
                return

    def _space_out(self, row: int, x: Variable, step: Exact, remainder: Exact) -> None:
        model = self.model
        low: Exact = -((remainder - model.low.at[x]) // step)
        high: Exact = (model.high.at[x] - remainder) // step
        if low > high:
            model.is_infeasible = True
            return
        self.space.narrow(x, step * low + remainder, step * high + remainder)
        if low < high and step < LARGEST_STEP and not self.space.is_spaced[x]:
            self.space.is_spaced[x] = True
            k = self.space.new_variable(INTEGER, low, high)
            model.derive(model.add_row({x: 1, k: -step}, remainder, remainder), row)
