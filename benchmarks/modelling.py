"""The time to build a model of a million terms, with `Model` and with CP-SAT's Python API.

    python benchmarks/modelling.py

It has 20,000 integers, and 10,000 rows that Python's `sum` makes of 100 products each.
"""

import random
import time
from collections.abc import Callable
from importlib import import_module
from typing import Any

from fzn_solve import Model

VARIABLES, ROWS, LENGTH = 20_000, 10_000, 100


def seconds(model: Any, new: Callable[[], Any]) -> float:
    draw = random.Random(0)
    rows = [
        [(draw.randint(2, 99), x) for x in draw.sample(range(VARIABLES), LENGTH)]
        for _ in range(ROWS)
    ]
    started = time.perf_counter()
    xs = [new() for _ in range(VARIABLES)]
    for row in rows:
        model.add(sum(weight * xs[x] for weight, x in row) <= 5000)
    return time.perf_counter() - started


def main() -> None:
    ours, theirs = Model(), import_module("ortools.sat.python.cp_model").CpModel()
    own = seconds(ours, lambda: ours.int_var(0, 9))
    peer = seconds(theirs, lambda: theirs.new_int_var(0, 9, ""))
    print(f"{own:.2f} s against {peer:.2f} s: {own / peer:.2f} times")


if __name__ == "__main__":
    main()
