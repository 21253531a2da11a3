"""Our presolve and simplex against HiGHS's, on the root programs of some FlatZinc files.

    python benchmarks/simplex.py FILE.fzn...

Both start from nothing on the same rows, without cuts. The mean is over the programs that take
HiGHS more than a tenth of a second. A side that passes the limit counts as that.
"""

import sys
import time
from statistics import geometric_mean

import highspy
import numpy as np

from fzn_engine.lp.constants import ENDLESS, INFEASIBLE, OPTIMAL, UNFINISHED
from fzn_engine.lp.presolve.reduced import Reduced
from fzn_engine.lp.program import Program
from fzn_engine.portfolio.engine_search import EngineSearch
from fzn_engine.solver.query import Query
from fzn_parser.files import read_columns, read_source
from fzn_solve.run.loading import Loaded
from fzn_solve.run.options import Options

SECONDS = 10.0
NOTICEABLE = 0.1


def root_program(path: str) -> Program | None:
    options = Options(free_search=True)
    loaded = Loaded(read_columns(read_source(path)), options, lambda: None, lambda _: None)
    solver = EngineSearch(loaded.solver.dedicate(Query(is_last=True)).context.posting, options)
    root = solver.prepare() and (solver.linear.root or solver.linear.build())
    return root.program if root and root.program.goal >= 0 else None


def by_us(whole: Program) -> tuple[float, float | None]:
    """The time, and the optimum if there is one."""
    started, outcome = time.perf_counter(), UNFINISHED
    reduced = Reduced(whole, list(range(whole.width))).presolved(whole.limits.given, ENDLESS)
    if reduced is None:
        return time.perf_counter() - started, np.inf
    while outcome == UNFINISHED and time.perf_counter() < started + SECONDS:
        outcome = reduced.program.solve(5_000_000, ENDLESS)
    seconds = min(SECONDS, time.perf_counter() - started)
    return seconds, {OPTIMAL: reduced.program.objective(), INFEASIBLE: np.inf}.get(outcome)


def by_highs(program: Program) -> tuple[float, float | None]:
    rows, highs = program.rows, highspy.Highs()
    settings = {"output_flag": False, "solver": "simplex", "threads": 1, "time_limit": SECONDS}
    for name, value in settings.items():
        highs.setOptionValue(name, value)
    ends = np.asarray(program.limits.given)
    highs.addVars(program.width, ends[::2], -ends[1::2])
    starts = np.array(rows.start.to_list(), np.int32)
    indices = np.array(rows.column.to_list(), np.int32)
    weights, first = np.asarray(rows.weight.at)[: len(indices)], starts[1]
    costs = np.where(indices[:first] == program.goal, 0, weights[:first])
    highs.changeColsCost(first, indices[:first], costs)
    sides = [np.asarray(side.at)[1 : rows.count] for side in (rows.least, rows.most)]
    terms = starts[1:-1] - first, indices[first:], weights[first:]
    highs.addRows(rows.count - 1, *sides, len(indices) - first, *terms)
    started = time.perf_counter()
    highs.run()
    seconds = min(SECONDS, time.perf_counter() - started)
    values = {"kOptimal": highs.getObjectiveValue() - rows.most.at[0], "kInfeasible": np.inf}
    return seconds, values.get(highs.getModelStatus().name)


def main() -> None:
    ratios = []
    for path in sys.argv[1:]:
        if (program := root_program(path)) is None:
            continue
        (theirs, optimum), (ours, value) = by_highs(program), by_us(program)
        # Our presolve knows which columns are integers, so it may raise the optimum.
        agree = value is None or optimum is None or value > optimum - 1e-5 * (1 + abs(optimum))
        ratios += [ours / theirs] * (theirs > NOTICEABLE)
        print(
            f"{path[-40:]:40} {program.rows.count:7} rows {ours:7.3f} s {ours / theirs:6.2f} times"
            + ("" if agree else f" DISAGREE: {value} against {optimum}"),
            flush=True,
        )
    print(f"geometric mean of {len(ratios)}: {geometric_mean(ratios or [1]):.2f}")


if __name__ == "__main__":
    main()
