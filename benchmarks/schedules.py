"""Schedules beyond the suites. It needs `fzn-solve` registered with MiniZinc.

python benchmarks/schedules.py spellings [SECONDS [NAME...]]   each problem, however it is written
python benchmarks/schedules.py side [SECONDS]      a side constraint, with the shape and without
python benchmarks/schedules.py huge                1,000 jobs on 100 machines, for a minute
python benchmarks/schedules.py proofs [SOLVER...]  ten shops of 15 by 15, each to its proof
"""

from concurrent.futures import ThreadPoolExecutor
from random import Random

from schedule_models import PROBLEMS, plain_shop, shop_data, side_constraint
from spellings import compare_spellings, limit, run_command, solve, with_and_without

JOBS = 24
PROOF_SECONDS = 60  # a run that has no proof by then counts as that long


def spellings(seconds: str = "20", *names: str) -> None:
    problems = [one for one in PROBLEMS if not names or one.__name__ in names]
    compare_spellings(problems, JOBS, float(seconds))


def side(seconds: str = "20") -> None:
    for jobs, name in (24, "pairs"), (30, "cumulative"), (36, "disjunctive"):
        text = side_constraint(Random(2), jobs)[name]
        with_and_without(f"{jobs} jobs, {name}", text, "schedules", float(seconds))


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
    run_command(__doc__, spellings, side, huge, proofs)
