"""Our figures beside those of the papers, as the tables of docs/papers.md.

    python benchmarks/papers.py SUITE.csv

The suite must have the instances that are named below, and the solver must be registered.
Each figure is the median of seeds 1 to 5, without learning and without presolve.
"""

import subprocess
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from statistics import median
from typing import Any

from tabulate import tabulate

from fzn_solve import Result, Status, solve_text
from fzn_solve.replay.suite import read_suite

SEEDS = range(1, 6)
MINUTE = 60_000
KNAPSACKS = [f"knapsack-decision/mknap1-{n}" for n in range(2, 7)]
KNAPSACK_ROWS: dict[str, dict[str, Any]] = {
    "ibs, not initialised": {"ibs_init": "none"},
    "ibs": {},
    "ibs, node impacts": {"ibs_node_impacts": True},
}
PAIRS = [("obs", "dom"), ("abs-o", "abs"), ("ibs-o", "ibs"), ("wdeg-o", "dom-wdeg")]


@cache
def flattened(name: str) -> str:
    instance = next(one for one in read_suite(Path(sys.argv[1])) if one.name == name)
    words = ["minizinc", "-c", "--solver", "fzn-solve", "--output-fzn-to-stdout", "--no-output-ozn"]
    return subprocess.check_output(
        [*words, instance.model, *filter(None, [instance.data])], text=True
    )


def solve(name: str, **options: Any) -> Result:
    return solve_text(flattened(name), lookback="none", presolve="off", **options)


def choice_points(name: str, **options: Any) -> str:
    results = [solve(name, random_seed=seed, time_limit=MINUTE, **options) for seed in SEEDS]
    counts = [
        float("inf") if r.status == Status.UNKNOWN else r.statistics["choicePoints"]
        for r in results
    ]
    seconds = median(result.statistics["solveTime"] for result in results)
    return f"{median(counts):,.0f}" + f" ({seconds:.0f} s)" * (seconds >= 1)


def seconds_per_propagation(name: str, heuristic: str, seed: int) -> float:
    """With the warm-up and the probing of impacts off, and the dives of `abs` at their fewest."""
    options: dict[str, Any] = {"heuristic": heuristic, "warm_up": 0, "random_seed": seed}
    options |= {"ibs_init": "none"} if heuristic.startswith("ibs") else {}
    options |= {"abs_confidence": 1e9} if heuristic.startswith("abs") else {}
    figures = solve(name, time_limit=300, all_solutions=True, **options).statistics
    return figures["solveTime"] / figures["propagations"]


def cost_rows() -> Iterator[list[str]]:
    cases = [("magic-square/10", ours, "dom") for ours in ("abs", "ibs")]
    cases += [(name, *pair) for name in ("radiation/06", "knapsack/mknap1-6") for pair in PAIRS]
    for name, ours, base in cases:
        costs = [
            median(seconds_per_propagation(name, one, seed) for seed in SEEDS)
            for one in (ours, base)
        ]
        yield [name, f"{ours} against {base}", f"{costs[0] / costs[1]:.2f}"]


def show(rows: list[list[str]], headings: list[str]) -> None:
    print(tabulate(rows, headings, "github", disable_numparse=True), end="\n\n", flush=True)


def main() -> None:
    smallest = [f"{solve(name).statistics['choicePoints']:,}" for name in KNAPSACKS]
    rows = [["smallest domain", *smallest]]
    for label, options in KNAPSACK_ROWS.items():
        rows.append(
            [label, *(choice_points(name, heuristic="ibs", **options) for name in KNAPSACKS)]
        )
    show(rows, ["choice points", *KNAPSACKS])
    for heuristic, orders in (("abs", (7, 8, 9, 10)), ("ibs", (7, 8, 9, 10, 12, 16))):
        squares = [f"magic-square/{order:02}" for order in orders]
        counts = [
            choice_points(name, heuristic=heuristic, restarts="geometric") for name in squares
        ]
        show([[heuristic, *counts]], ["choice points", *squares])
    show(list(cost_rows()), ["instance", "time a propagation", "ratio"])


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main()
