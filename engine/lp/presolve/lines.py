"""Rows that can be rewritten. A side is always rounded outwards, so each row stays true."""

from fzn_engine.arrays import Doubles
from fzn_engine.lp.constants import ENDLESS, LARGEST_WHOLE, ULP
from fzn_engine.lp.rows import Rows

MOST_BLUR = 1e-12


def _truncated(value: float) -> int:
    return int(value)


def _is_exact(value: float) -> bool:
    return abs(value) < LARGEST_WHOLE and value == _truncated(value)


def _sum_up(a: float, b: float) -> float:
    total = a + b
    return total if total - a == b and total - b == a else total + abs(total) * ULP


def _product_up(weight: float, value: float, blur: float) -> float:
    """The weight may be blurred, as in `Rows`."""
    product = weight * value
    if not abs(product) < ENDLESS or not value:
        return product
    if abs(weight) == 1 or (_is_exact(weight) and _is_exact(value) and _is_exact(product)):
        return product
    return product + abs(product) * (blur + 2 * ULP) + 1e-300


def _inexact(value: float) -> float:
    """One that looks like an integer would pass for exact."""
    return value * (1 + ULP) if _is_exact(value) else value


class Line:
    def __init__(self, rows: Rows, row: int) -> None:
        """Its terms are yet to be added."""
        self.blur = rows.blur  # the greatest of any weight
        self.first_blur = rows.blur
        self.blurs: dict[int, float] = {}  # of the weights that have been rewritten
        self.weights: dict[int, float] = {}
        self.slacks = 0  # columns that only it had
        self.least: float = -_product_up(-rows.least.at[row], 1.0, rows.blur)
        self.most: float = _product_up(rows.most.at[row], 1.0, rows.blur)

    def is_equation(self) -> bool:
        return self.most - self.least <= 1e-12 * (abs(self.most) + 0.01) < ENDLESS

    def is_exact(self) -> bool:
        weight: float
        for weight in self.weights.values():
            if not _is_exact(weight):
                return False
        return True

    def negate(self) -> None:
        self.weights = {column: -weight for column, weight in self.weights.items()}
        self.least, self.most = -self.most, -self.least

    def greatest(self, sign: float, least: Doubles, skipped: int) -> float:
        """Of the sum times a sign, without one column. It is never too small."""
        column: int
        weight: float
        total = 0.0
        for column, weight in self.weights.items():
            if column != skipped:
                total = _sum_up(total, self.greatest_term(sign * weight, column, least))
        return total

    def greatest_term(self, weight: float, column: int, least: Doubles) -> float:
        return _product_up(abs(weight), -least[2 * column + (1 if weight > 0 else 0)], self.blur)

    def take_out(self, weight: float, column: int, least: Doubles) -> None:
        """Give the sides room for whatever value a term has."""
        self.most = _sum_up(self.most, self.greatest_term(-weight, column, least))
        self.least = -_sum_up(-self.least, self.greatest_term(weight, column, least))

    def tighten_weights(self, sign: float, implied: Doubles, integers: list[int]) -> None:
        """If it has one side, no integer needs more weight than the sum can pass that side by."""
        most = self.most if sign > 0 else -self.least
        excess = _sum_up(self.greatest(sign, implied, -1), -most)
        column: int
        for column in integers if 1e-6 < excess < ENDLESS else []:
            weight: float = sign * self.weights[column]
            if abs(weight) > 1.001 * excess:
                top = -implied[2 * column + (1 if weight > 0 else 0)]
                most = _sum_up(most, _product_up(abs(weight), -top, self.blur))
                most = _sum_up(most, _product_up(excess, top, 0.0))
                self.weights[column] = sign * excess if weight > 0 else -sign * excess
                self.most, self.least = (most, -ENDLESS) if sign > 0 else (ENDLESS, -most)

    def _blur_of(self, column: int) -> float:
        weight: float = self.weights.get(column, 0.0)
        return 0.0 if _is_exact(weight) else self.blurs.get(column, self.first_blur)

    def cancel(self, column: int, source: "Line", is_trial: bool) -> bool:
        """Add the multiple of an equation that does. False if a weight would blur too much."""
        weight: float = self.weights[column]
        pivot: float = source.weights[column]
        factor = -weight / pivot
        blur = self._blur_of(column)
        if not (abs(pivot) == 1 or (_is_exact(pivot) and not blur and weight % pivot == 0)):
            factor = _inexact(factor)
            blur += source._blur_of(column) + 2 * ULP
        other: int
        for other, weight in source.weights.items():
            term_blur = blur + source._blur_of(other)
            if other != column and not self._add(other, factor * weight, term_blur, is_trial):
                return False
        if not is_trial:
            del self.weights[column]
            ends = (source.most, -source.least) if factor > 0 else (-source.least, source.most)
            self.most = _sum_up(self.most, _product_up(abs(factor), ends[0], blur))
            self.least = -_sum_up(-self.least, _product_up(abs(factor), ends[1], blur))
        return True

    def _add(self, column: int, term: float, blur: float, is_trial: bool) -> bool:
        old: float = self.weights.get(column, 0.0)
        weight = old + term
        error = abs(old) * self._blur_of(column) + abs(term) * blur
        if error or not (_is_exact(term) and _is_exact(weight)):
            error += 2 * ULP * (abs(term) + abs(weight)) + 1e-300
        if is_trial:
            return error <= MOST_BLUR * abs(weight) < ENDLESS
        if not weight:
            self.weights.pop(column, None)
            return True
        self.weights[column] = _inexact(weight) if error else weight
        self.blurs[column] = error / abs(weight)
        self.blur = max(self.blur, error / abs(weight))
        return True

    def end(self, side: int) -> float:
        """The least value that it leaves a side of its only column."""
        weight: float = self.weights[side >> 1]
        is_lower = (weight > 0) != (side & 1 == 1)
        inverse = 1 / abs(weight)
        most = -self.least if is_lower else self.most
        return -_product_up(
            inverse if abs(weight) == 1 else _inexact(inverse), most, 2 * self.blur + ULP
        )
