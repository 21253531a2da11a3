"""Round the long constants of an objective, so that it can be scaled after all.

Distances of 16 digits add up to more than an integer holds. If the continuous variables are only
sums and lookups that nothing restricts, rounding loses no solution, and costs a part of the gap.
A solution is printed with the values that the constants give as they were written.
"""

from collections import Counter, defaultdict
from math import floor, inf, log10

from fzn_engine.model.plan import Variable
from fzn_engine.model.reals import Definition, RealFunction, RealRow, Reals
from fzn_engine.presolve.reals.integers import Integers
from fzn_engine.rational import ONE, ZERO, Fraction, Terms

Hull = tuple[Fraction, Fraction]
DEEPEST = 10  # chain of definitions
BOUND_SLACK = Fraction(1, 10**12)  # a compiler's bounds are rounded too


def _unit_below(size: Fraction) -> Fraction:
    return Fraction(10) ** floor(log10(size.numerator) - log10(size.denominator))


class Rounding:
    """After scaling, which must then run again."""

    def __init__(self, reals: Reals, integers: Integers) -> None:
        self.reals = reals
        self.integers = integers
        self.hulls: dict[Variable, Hull] = {}

    def run(self, objective: Variable, part: Fraction) -> None:
        """The objective moves by at most a part of its smallest constant, or of 1."""
        reals = self.reals
        order = self._definitions() if objective in reals.bounds else {}
        if objective not in order or not all(self._is_free(x, order[x]) for x in reversed(order)):
            return
        weights = self._weights(objective, order)
        sizes = (weights[x] * abs(c) for x, one in order.items() for c in self._constants(x, one))
        error = part * min([ONE, *filter(None, sizes)])
        reals.rows, reals.functions = [], []
        for x, definition in order.items():
            reals.unrounded.append((x, definition, reals.bounds[x]))
            reals.bounds[x] = -inf, inf
            share = error / (len(order) * (weights[x] or error))
            if isinstance(definition, RealFunction):
                reals.functions.append(self._rounded_lookup(definition, share))
            else:
                reals.rows.append(self._rounded_row(x, definition, share))
        reals.error = error

    def _weights(self, objective: Variable, order: dict[Variable, Definition]) -> Terms:
        """Of each variable's error, in that of the objective."""
        weights: Terms = defaultdict(Fraction, {objective: ONE})
        for x, row in order.items():
            terms = row.terms if isinstance(row, RealRow) else {}
            for y, weight in terms.items():
                weights[y] += abs(weight / terms[x]) * weights[x] * (y != x)
        return weights

    def _constants(self, x: Variable, one: Definition) -> list[Fraction]:
        if isinstance(one, RealFunction):
            return list(filter(None, self._table(one)))
        return [w / one.terms[x] for y, w in one.terms.items() if y not in self.reals.bounds]

    def _definitions(self) -> dict[Variable, Definition]:
        """Each before those that it uses. Empty, unless every constraint is one."""
        reals, order = self.reals, dict[Variable, Definition]()
        left: list[Definition] = [*reals.rows, *reals.functions]
        for _ in range(DEEPEST):
            if not left:
                return order if order.keys() == reals.bounds.keys() else {}
            scopes = [self._scope(one) for one in left]
            uses = Counter(x for scope in scopes for x in scope)
            own = [next((x for x in scope if uses[x] == 1), None) for scope in scopes]
            if own.count(None) == len(own):
                return {}
            order |= {x: one for x, one in zip(own, left) if x is not None}
            left = [one for x, one in zip(own, left) if x is None]
        return {}

    def _scope(self, one: Definition) -> list[Variable]:
        """Its continuous variables; none if it can be no definition."""
        if isinstance(one, RealRow):
            is_fit = one.is_plain and one.relation == "="
            return [x for x in one.terms if is_fit and x in self.reals.bounds]
        is_element = one.name == "element" and one.result in self.reals.bounds
        is_fit = is_element and None not in self._table(one)
        return [one.result] if is_fit and one.arguments[1:] else []

    def _table(self, lookup: RealFunction) -> list[Fraction | None]:
        return list(map(self.reals.value_if_fixed, lookup.arguments[1:]))

    def _is_free(self, x: Variable, definition: Definition) -> bool:
        """Whether its bounds follow from its definition."""
        if isinstance(definition, RealFunction):
            values = [value or ZERO for value in self._table(definition)]
            low, high = min(values), max(values)
        else:
            low = high = definition.side / definition.terms[x]
            for y in definition.terms.keys() - {x}:
                ends = self.hulls.get(y) or self.integers.bounds(y)
                if inf in (-ends[0], ends[1]):
                    return False
                parts = [-definition.terms[y] / definition.terms[x] * Fraction(e) for e in ends]
                low, high = low + min(parts), high + max(parts)
        self.hulls[x] = low, high
        least, most = self.reals.bounds[x]
        slack = BOUND_SLACK * (high - low)
        return least <= low + slack and most >= high - slack

    def _rounded_lookup(self, lookup: RealFunction, error: Fraction) -> RealFunction:
        unit = _unit_below(2 * error)
        values = [unit * round((value or ZERO) / unit) for value in self._table(lookup)]
        return lookup._replace(arguments=[lookup.arguments[0], *map(self.reals.constant, values)])

    def _rounded_row(self, x: Variable, row: RealRow, error: Fraction) -> RealRow:
        """Only the integers' weights are rounded."""
        terms = {y: weight / row.terms[x] for y, weight in row.terms.items()}
        whole = terms.keys() - self.reals.bounds.keys()
        reach = sum(Fraction(max(map(abs, self.integers.bounds(y)))) for y in whole)
        unit = _unit_below(2 * error / (reach + 1))
        terms |= {y: unit * round(terms[y] / unit) for y in whole}
        terms = {y: w for y, w in terms.items() if w}
        return row._replace(terms=terms, side=row.side / row.terms[x])
