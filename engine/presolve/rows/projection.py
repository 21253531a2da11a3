"""Bounds for `var int` that only several rows together give, by Fourier-Motzkin elimination."""

from math import gcd

from fzn_engine.model.constants import FAR, LIMIT, LINEAR, UNLIMITED
from fzn_engine.model.plan import Variable
from fzn_engine.presolve.workspace import Pass, Workspace

MOST_ROWS = 300
WORK = 3_000_000

Inequality = tuple[tuple[tuple[Variable, int], ...], int]  # the sum of the terms is at most so much


def _inequality(terms: dict[Variable, int], most: int) -> Inequality:
    divisor = gcd(*terms.values()) or 1
    return tuple(sorted((x, w // divisor) for x, w in terms.items() if w)), most // divisor


class Projection(Pass):
    """Each row keeps only its far variables, and the others stand at their most lenient."""

    def __init__(self, space: Workspace) -> None:
        Pass.__init__(self, space)
        self.work_limit = space.work + WORK

    def _is_far(self, x: Variable) -> bool:
        return max(self.model.high.at[x], -self.model.low.at[x]) > FAR

    def run(self) -> None:
        model = self.model
        if not any(self._is_far(side >> 1) for side in model.open_sides):
            return
        system = self._system()
        far = sorted({x for terms, _ in system for x, _ in terms})
        for kept in far if len(system) <= MOST_ROWS else []:
            rows = system
            for x in far:
                if x != kept and self.space.work < self.work_limit:
                    rows = self._without(rows, x)
            for terms, most in rows:
                self._apply(terms, most)

    def _system(self) -> list[Inequality]:
        model = self.model
        system: list[Inequality] = []
        for row in range(model.constraint_count):
            if not model.is_plain(row, LINEAR) or len(system) > MOST_ROWS:
                continue
            self.space.spend(50 * model.length(row))
            for sign, most in (1, model.most.at[row]), (-1, -model.least.at[row]):
                terms = {x: sign * weight for x, weight in model.terms(row).items()}
                far = {x: weight for x, weight in terms.items() if self._is_far(x)}
                if far and most != UNLIMITED:
                    ends = [(w, model.low if w > 0 else model.high, x) for x, w in terms.items()]
                    most -= sum(w * end.at[x] for w, end, x in ends if x not in far)
                    system.append(_inequality(far, most))
        for x in sorted({x for terms, _ in system for x, _ in terms}):
            sides = (1, model.high.at[x]), (-1, -model.low.at[x])
            system += [_inequality({x: sign}, most) for sign, most in sides if most <= FAR]
        return system

    def _without(self, rows: list[Inequality], x: Variable) -> list[Inequality]:
        """Leaving rows out is always sound, so a system that grows keeps only its short ones."""
        read = [(dict(terms), most) for terms, most in rows]
        result = [row for row, (terms, _) in zip(rows, read) if x not in terms]
        self.space.spend(50 * len(rows))
        lower = [pair for pair in read if pair[0].get(x, 0) < 0]
        for above, most_above in [pair for pair in read if pair[0].get(x, 0) > 0]:
            for below, most_below in lower if self.space.work < self.work_limit else []:
                a, b = above[x], -below[x]
                terms = {y: b * above.get(y, 0) + a * below.get(y, 0) for y in above | below}
                result.append(_inequality(terms, b * most_above + a * most_below))
                self.space.spend(200 + 50 * len(terms))
        return sorted(set(result), key=lambda row: (len(row[0]), row))[:MOST_ROWS]

    def _apply(self, terms: tuple[tuple[Variable, int], ...], most: int) -> None:
        self.model.is_infeasible |= not terms and most < 0
        if len(terms) == 1 and abs(most) <= LIMIT:
            ((x, sign),) = terms
            self.space.narrow(x, *((-LIMIT, most) if sign > 0 else (-most, LIMIT)))
