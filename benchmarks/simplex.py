"""Our simplex against HiGHS's dual simplex, on the root programs of some FlatZinc files.

    python benchmarks/simplex.py FILE.fzn...

Both start from nothing on the same rows, without cuts, and HiGHS without its presolve. We take the
rows from the pool as we need them, as the search does. A side that passes the limit counts as that.
"""

import sys
import time
from statistics import geometric_mean

import highspy
import numpy as np

from fzn_engine.lp.constants import ENDLESS, INFEASIBLE, OPTIMAL, UNFINISHED
from fzn_engine.lp.program import Program
from fzn_engine.portfolio.engine_search import EngineSearch
from fzn_engine.solver.query import Query
from fzn_parser.files import read_columns, read_source
from fzn_solve.run.loading import Loaded
from fzn_solve.run.options import Options

SECONDS = 5.0


def root_program(path: str) -> Program | None:
    options = Options(free_search=True)
    loaded = Loaded(read_columns(read_source(path)), options, lambda: None, lambda _: None)
    solver = EngineSearch(loaded.solver.dedicate(Query(is_last=True)).context.posting, options)
    root = solver.linear.build() if solver.linear.is_pending and solver.prepare() else None
    return root.program if root else None


def by_us(program: Program) -> tuple[float, float | None]:
    """The time, and the optimum if there is one."""
    started, outcome = time.perf_counter(), UNFINISHED
    program.follow_bounds()
    while outcome == UNFINISHED and time.perf_counter() < started + SECONDS:
        outcome = program.solve(5_000_000)
    seconds = min(SECONDS, time.perf_counter() - started)
    return seconds, {OPTIMAL: program.objective(), INFEASIBLE: np.inf}.get(outcome)


def by_highs(program: Program) -> tuple[float, float | None]:
    rows, columns, highs = program.rows, program.columns, highspy.Highs()
    settings = {"output_flag": False, "presolve": "off", "solver": "simplex", "threads": 1}
    for name, value in (settings | {"simplex_strategy": 1, "time_limit": SECONDS}).items():
        highs.setOptionValue(name, value)
    ends = np.array([columns.least(side) for side in range(2 * columns.count)], float)
    highs.addVars(columns.count, ends[::2], -ends[1::2])
    starts = np.array(rows.start.to_list(), np.int32)
    indices = np.array(rows.column.to_list(), np.int32)
    weights = np.array(rows.weight.to_list(), float)
    first = starts[1]
    costs = np.where(indices[:first] == program.goal, 0, weights[:first])
    highs.changeColsCost(first, indices[:first], costs)
    sides = [np.array(side.to_list()[1:], float) for side in (rows.least, rows.most)]
    sides = [np.where(abs(side) < ENDLESS, side, np.copysign(np.inf, side)) for side in sides]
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
        agree = value is None or optimum is None or np.isclose(value, optimum, 1e-5, 1e-3)
        ratios.append(ours / theirs)
        print(
            f"{path[-40:]:40} {program.rows.count:7} rows, {program.loaded.size:6} loaded,"
            f" {program.simplex.pivots:6} pivots {ours:7.3f} s {ratios[-1]:6.2f} times"
            + ("" if agree else f" DISAGREE: {value} against {optimum}"),
            flush=True,
        )
    print(f"geometric mean of {len(ratios)}: {geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
