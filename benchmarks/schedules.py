"""Schedules beyond the suites. It needs `fzn-solve` registered with MiniZinc.

python benchmarks/schedules.py spellings [SECONDS [NAME...]]   each problem, however it is written
python benchmarks/schedules.py side [SECONDS]      a side constraint, with the shape and without
python benchmarks/schedules.py huge                1,000 jobs on 100 machines, for a minute
python benchmarks/schedules.py proofs [SOLVER...]  ten shops of 15 by 15, each to its proof
"""

import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from math import inf
from pathlib import Path
from random import Random

from schedule_models import PROBLEMS, plain_shop, shop_data, side_constraint

JOBS = 24
PROOF_SECONDS = 60  # a run that has no proof by then counts as that long


def solve(text: str, *flags: str, solver: str = "fzn-solve") -> dict[str, float]:
    """The statistics, and the seconds that it took."""
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "schedule.mzn")
        model.write_text(f'include "globals.mzn";\n{text}')
        began, command = time.monotonic(), ["minizinc", "--solver", solver, "-f", "-s", *flags]
        said = subprocess.run([*command, model], capture_output=True, text=True, check=True).stdout
    figures = {k: float(v) for k, v in re.findall(r"mzn-stat: (\w+)=([-\d.]+)$", said, re.M)}
    figures["proof"] = time.monotonic() - began if "==========" in said else inf
    return {"objective": inf} | figures


def limit(seconds: float) -> tuple[str, str]:
    return "--solver-time-limit", str(int(1000 * seconds))


def spellings(seconds: str = "20", *names: str) -> None:
    with ThreadPoolExecutor(2) as pool:
        for problem in (one for one in PROBLEMS if not names or one.__name__ in names):
            texts = problem(Random(1), JOBS)
            runs = pool.map(lambda text: solve(text, *limit(float(seconds))), texts.values())
            ends = {name: run["objective"] for name, run in zip(texts, runs)}
            best = min(ends.values())
            cells = [f"{name} {(end - best) / abs(best):.1%}" for name, end in ends.items()]
            print(f"{problem.__name__:18} {best:8.0f} ", ", ".join(cells), flush=True)


def side(seconds: str = "20") -> None:
    with ThreadPoolExecutor(2) as pool:
        for jobs, name in (24, "pairs"), (30, "cumulative"), (36, "disjunctive"):
            text, flags = side_constraint(Random(2), jobs)[name], limit(float(seconds))
            runs = [pool.submit(solve, text, *flags, *o) for o in ([], ["--without", "schedules"])]
            on, off = (run.result()["objective"] for run in runs)
            print(f"{jobs} jobs, {name}: {on:.0f} with the shape, {off:.0f} without", flush=True)


def huge() -> None:
    routes, durations = shop_data(Random(1), 1000, 100)
    loads = [0] * 101
    for route, row in zip(routes, durations):
        for machine, duration in zip(route, row):
            loads[machine] += duration
    run = solve(plain_shop(routes, durations), *limit(60))
    excess = run["objective"] / max(loads) - 1
    print(f"{excess:.1%} over the busiest machine's load, in {run['peakMem']:.0f} MB")


def proofs(*solvers: str) -> None:
    texts = [plain_shop(*shop_data(Random(seed), 15, 15)) for seed in range(10)]
    with ThreadPoolExecutor(2) as pool:
        for solver in solvers or ["fzn-solve"]:
            runs = [
                pool.submit(solve, text, *limit(PROOF_SECONDS), solver=solver) for text in texts
            ]
            times = [min(PROOF_SECONDS, run.result()["proof"]) for run in runs]
            print(f"{solver:12} {sum(times):6.1f} s:", *[f"{t:.1f}" for t in times], flush=True)


if __name__ == "__main__":
    commands = {command.__name__: command for command in (spellings, side, huge, proofs)}
    if not sys.argv[1:] or sys.argv[1] not in commands:
        sys.exit(__doc__)
    commands[sys.argv[1]](*sys.argv[2:])
