"""Gaussian elimination on the equations, in exact integers and modulo 2.

The equations stay. What is learnt is a contradiction, a value, or a tie of two variables.
"""

from collections import Counter
from math import gcd

from fzn_engine.model.constants import FAR, LIMIT
from fzn_engine.model.plan import Variable
from fzn_engine.presolve.workspace import Pass, Workspace

MOST_TERMS = 20_000  # in all equations
WORK = 2_000_000
SIDE = -1  # an equation is its terms, with minus its side under this key, and they add up to 0

Equation = dict[Variable, int]


def _cancelled(equation: Equation, pivot: Equation, x: Variable) -> Equation:
    own, other = equation[x], pivot[x]
    total = {y: other * weight for y, weight in equation.items()}
    for y, weight in pivot.items():
        total[y] = total.get(y, 0) - own * weight
    divisor = gcd(*total.values())
    return {y: weight // divisor for y, weight in total.items() if weight}


class Elimination(Pass):
    def __init__(self, space: Workspace) -> None:
        Pass.__init__(self, space)
        self.work_limit = space.work + WORK

    def run(self) -> None:
        model = self.model
        rows = self.space.equations(MOST_TERMS)
        if len(rows) < 2:
            return
        equations = [model.terms(row) | {SIDE: -model.most.at[row]} for row in rows]
        self._check_parity(equations)
        # An equation with a variable of its own only defines it, and can teach nothing.
        while len(core := self._without_definitions(equations)) < len(rows):
            rows, equations = [rows[i] for i in core], [equations[i] for i in core]
        self._eliminate(rows, equations)

    def _without_definitions(self, equations: list[Equation]) -> list[int]:
        counts = Counter(x for equation in equations for x in equation)
        self.space.spend(20 * counts.total())
        if self.space.work > self.work_limit:
            return []
        return [
            i
            for i, equation in enumerate(equations)
            if not any(counts[x] == 1 and abs(w) == 1 for x, w in equation.items() if x != SIDE)
        ]

    def _check_parity(self, equations: list[Equation]) -> None:
        bits = {SIDE: 0}
        pivots: dict[int, int] = {}
        for equation in equations:
            odd = sum(1 << bits.setdefault(x, len(bits)) for x, w in equation.items() if w & 1)
            self.space.spend(10 * len(equation))
            while odd.bit_length() in pivots and self.space.work < self.work_limit:
                odd ^= pivots[odd.bit_length()]
                self.space.spend(10)
            self.model.is_infeasible |= odd == 1
            if odd:
                pivots[odd.bit_length()] = odd

    def _eliminate(self, rows: list[int], equations: list[Equation]) -> None:
        given = list(equations)
        for i in range(len(equations)):
            pivot = equations[i]
            free = pivot.keys() - {SIDE}
            if not free or self.space.work > self.work_limit:
                continue
            # The widest goes first, so that what is left bounds it by narrower ones.
            x = max(free, key=lambda y: (self._is_far(y), -abs(pivot[y]), y))
            self.space.spend(5 * len(equations))
            for k, equation in enumerate(equations):
                if k != i and x in equation and self.space.work < self.work_limit:
                    equations[k] = _cancelled(equation, pivot, x)
                    self.space.spend(30 * (len(equation) + len(pivot)))
        for equation, before in zip(equations, given):
            if equation is not before:
                self._learn(equation, before, rows)

    def _is_far(self, x: Variable) -> bool:
        return self.model.high.at[x] - self.model.low.at[x] > FAR

    def _learn(self, equation: Equation, before: Equation, sources: list[int]) -> None:
        model = self.model
        side = -equation.pop(SIDE, 0)
        divisor = gcd(*equation.values())
        if side % divisor if divisor else side:
            model.is_infeasible = True
            return
        if not equation or max(map(abs, [side, *equation.values()])) > LIMIT:
            return
        far = [sum(self._is_far(x) for x in terms if x != SIDE) for terms in (equation, before)]
        if len(equation) <= 2 < len(before) - 1 or len(equation) == 1 or far[0] == 1 < far[1]:
            row = model.add_row(equation, side, side)
            model.derive(row, sources[0])
            for source in sources[1:]:
                model.note_source(row, source)
            self.space.spend(len(sources))
            self.space.changes += 1
