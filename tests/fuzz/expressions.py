"""Random uses of `Model`, against Python's own arithmetic on every assignment."""

import operator
import random
from collections import Counter
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import fzn_solve
from fzn_solve import modelling as fz

ARITHMETIC = [operator.add, operator.sub, operator.mul, operator.floordiv, operator.mod]
COMPARISONS = [operator.eq, operator.ne, operator.le, operator.lt, operator.ge, operator.gt]
NO_VALUE = (ZeroDivisionError, IndexError)


def at(values, index):
    if index < 0:
        raise IndexError
    return values[index]


def holds(test):
    def checked(point):
        try:
            return bool(test(point))
        except NO_VALUE:
            return False

    return checked


class Draw:
    """Each method gives an expression, and its meaning as a function of an assignment."""

    def __init__(self, seed):
        self.d, self.model = random.Random(seed), fz.Model()
        lows = [self.d.randint(-3, 1) for _ in range(3)]
        self.domains = [range(low, low + self.d.randint(1, 5)) for low in lows]
        self.xs = [self.model.int_var(own[0], own[-1]) for own in self.domains]
        self.xs += [self.model.bool_var(), self.model.bool_var()]
        self.points = list(product(*self.domains, (False, True), (False, True)))

    def numbers(self, depth, count):
        parts, meanings = zip(*(self.number(depth) for _ in range(count)))
        return list(parts), lambda p: [one(p) for one in meanings]

    def number(self, depth):
        d, kind = self.d, self.d.randrange(11) if depth else 10
        if kind == 10:
            return self.xs[k := d.randrange(5)], lambda p: p[k]
        (a, f), (b, g), c = self.number(depth - 1), self.number(depth - 1), d.randint(-3, 3)
        apply, (xs, all_) = d.choice(ARITHMETIC), self.numbers(depth - 1, 3)
        test, truth = self.condition(depth - 1)
        grid = [[d.randint(-4, 4) for _ in range(3)] for _ in range(2)]
        return d.choice([
            (apply(a, b), lambda p: apply(f(p), g(p))),
            (apply(a, c), lambda p: apply(f(p), c)),
            (apply(c, a), lambda p: apply(c, f(p))),
            (abs(a), lambda p: abs(f(p))),
            (-(a ** abs(c)), lambda p: -(f(p) ** abs(c))),
            (fz.maximum(xs, c), lambda p: max(*all_(p), c)),
            (fz.array(xs).min(), lambda p: min(all_(p))),
            (sum(xs) + c, lambda p: sum(all_(p)) + c),
            (fz.array(xs)[a], lambda p: at(all_(p), f(p))),
            (fz.array(grid)[a, b], lambda p: at(at(grid, f(p)), g(p))),
            (fz.count(xs, a), lambda p: all_(p).count(f(p))),
            (fz.nvalue(xs), lambda p: len(set(all_(p)))),
            (fz.argmin(xs), lambda p: all_(p).index(min(all_(p)))),
            (fz.where(test, a, b), lambda p: f(p) if truth(p) else g(p)),
            (test * c, lambda p: truth(p) * c),
        ])  # fmt: skip

    def condition(self, depth):
        d = self.d
        if depth and d.random() < 0.45:
            (a, f), (b, g) = self.condition(depth - 1), self.condition(depth - 1)
            return d.choice([
                (a & b, lambda p: f(p) and g(p)),
                (a | b, lambda p: f(p) or g(p)),
                (a ^ b, lambda p: f(p) != g(p)),
                (a.implies(b), lambda p: not f(p) or g(p)),
                (~a, lambda p: not f(p)),
                (a == b, lambda p: f(p) == g(p)),
            ])  # fmt: skip
        (a, f), (b, g) = self.number(depth), self.number(d.randint(0, depth))
        compare, c, k = d.choice(COMPARISONS), d.randint(-2, 3), d.choice([3, 4])
        (xs, all_), rows = (
            self.numbers(0, 2),
            list(d.sample(list(product(range(-2, 3), repeat=2)), 14)),
        )
        test, meaning = d.choice([
            *[(compare(a, b), lambda p: compare(f(p), g(p)))] * 3,
            (compare(c, a), lambda p: compare(c, f(p))),
            (compare(a * 0.5, b + 0.25 * c), lambda p: compare(f(p) / 2, g(p) + c / 4)),
            (a.is_in([c, 1, -2]), lambda p: f(p) in (c, 1, -2)),
            (self.xs[k], lambda p: p[k]),
            (fz.all_different(xs, except_for=[c]), lambda p: len({*all_(p)}) > 1 or c in all_(p)),
            (fz.table(xs, rows), lambda p: tuple(all_(p)) in rows),
        ])  # fmt: skip
        return test, holds(meaning)


def values_of(meaning, points):
    for point in points:
        try:
            yield meaning(point)
        except NO_VALUE:
            continue


def against_enumeration(seed):
    draw = Draw(seed)
    model, points = draw.model, draw.points
    for _ in range(draw.d.randint(1, 2)):
        test, truth = draw.condition(draw.d.randint(0, 2))
        model.add(test)
        points = list(filter(truth, points))
    listed = model.solve_all(check=True)
    assert sorted(tuple(one[draw.xs]) for one in listed.solutions) == points
    assert all(one[test] for one in listed.solutions[:3])

    test, truth = draw.condition(1)
    assert bool(model.solve(assumptions=[test])) == any(map(truth, points))
    goal, meaning = draw.number(2)
    model.maximize(goal)
    best = max(values_of(meaning, points), default=None)
    result = model.solve(check=True)
    assert result.objective == best
    assert result.status.value == ("unsatisfiable" if best is None else "optimal")
    if seed % 10 == 0:
        with TemporaryDirectory() as folder:
            model.save(path := Path(folder, "model.fzn"))
            assert fzn_solve.solve(path).objective == best
    return Counter([result.status.value, *["with solutions"] * bool(points)])
