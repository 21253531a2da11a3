"""Sums of products, against the optimum that linear algebra gives."""

import random

import numpy as np
import pytest
from float_models import real, row
from helpers import Budget, solve

from fzn_engine.presolve.reals.quadratics import squares_of
from fzn_engine.rational import Fraction


def quadratic(matrix, slopes, spelling, sign):
    """`x Q x + slopes x`, with each weight outside its product, inside it, or in a sum by row."""
    xs, text, parts = [f"x{i}" for i in range(len(slopes))], "", {}
    declarations = "".join(real(x, -50, 50) for x in xs)
    for i, x in enumerate(xs):
        factors = (
            [dict(zip(xs, matrix[i]))]
            if spelling == "rows"
            else [{y: w} for y, w in zip(xs, matrix[i])]
        )
        for j, terms in enumerate(factors):
            declarations += f"var float: p{i}_{j} :: var_is_introduced;"
            if spelling == "outside":
                text += f"constraint float_times({x},{xs[j]},p{i}_{j});"
            else:
                declarations += f"var float: t{i}_{j} :: var_is_introduced;"
                text += row("eq", [*terms.values(), -1], [*terms, f"t{i}_{j}"], 0)
                text += f"constraint float_times({x},t{i}_{j},p{i}_{j});"
            parts[f"p{i}_{j}"] = matrix[i][j] if spelling == "outside" else 1
    text += row("eq", [*parts.values(), *slopes, -sign], [*parts, *xs, "cost"], 0)
    return (
        declarations + real("cost") + text + f"solve {'minimize' if sign > 0 else 'maximize'} cost;"
    )


@pytest.mark.parametrize("spelling", ["outside", "inside", "rows"])
def test_a_convex_optimum_is_proved(spelling, seeds):
    for seed in seeds(4):
        draw, size, sign = random.Random(seed), 5 + seed % 4, (-1) ** seed
        root = np.array([[draw.randint(-3, 3) for _ in range(size)] for _ in range(size)])
        matrix, slopes = (
            root.T @ root + 2 * np.eye(size),
            [draw.randint(1, 20) for _ in range(size)],
        )
        matrix += (matrix == 0) * 0.125
        best = -np.dot(slopes, np.linalg.solve(matrix, slopes)) / 4
        run = solve(
            quadratic(matrix.tolist(), slopes, spelling, sign),
            Budget(300_000_000),
            free_search=True,
        )
        assert run.status.value == "optimal", seed
        assert run.best.objective == pytest.approx(sign * best, rel=1e-5), seed


@pytest.mark.parametrize(
    ("rows", "count"),
    [
        ([[2, 1], [1, 2]], 2),
        ([[-1, 1], [1, -1]], 1),
        ([[1, 2], [2, 1]], None),
        ([[0, 1], [1, 0]], None),
    ],
)
def test_squares_are_completed_only_if_they_have_one_sign(rows, count):
    matrix = {i: {j: Fraction(w) for j, w in enumerate(own) if w} for i, own in enumerate(rows)}
    squares = squares_of(matrix, lambda: None)
    assert (squares and len(squares)) == count
    for i, j in np.ndindex(2, 2) if squares else ():
        assert sum(w * line.get(i, 0) * line.get(j, 0) for w, line in squares) == rows[i][j]
