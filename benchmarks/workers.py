"""Judge `-p N` by counted work, for more workers than the machine has cores.

    python benchmarks/workers.py [--work W] [--workers 1,4,16,64] [--seed S] FILE.fzn...

A figure is the work of each worker, in millions, when the search ended; one in brackets is the best
objective when W ran out. The last row is the gain over the first column, as a geometric mean.
`simulation.py` says what the exchange is charged. What real cores would lose to each other in the
memory is left out.
"""

import argparse
from contextlib import suppress
from pathlib import Path
from statistics import geometric_mean

from simulation import Simulation

from fzn_engine.core.errors import OutOfWorkError
from fzn_engine.solver.query import Query
from fzn_engine.solver.workers.team import Team
from fzn_parser.errors import Source
from fzn_parser.files import read_columns
from fzn_solve.run.loading import Loaded
from fzn_solve.run.options import Options


def outcome(path: Path, count: int, work: int, options: Options) -> tuple[int, str]:
    """The work, and how to show it."""
    columns = read_columns(Source(path.read_bytes(), path.name))
    attempt = Loaded(columns, options, lambda: None, print).solver.dedicate(Query(is_last=True))
    simulation = Simulation(count)
    simulation.work_limit = work
    with suppress(OutOfWorkError):
        if count == 1:
            attempt.context.limit_work(work)
            attempt.search()
            work = attempt.context.store.work
        else:
            attempt.team = simulation.team = Team(attempt, simulation, searches=True)
            simulation.team.solve()
            work = simulation.now
        return work, f"{work / 1e6:.0f}"
    return work, f"[{attempt.best.objective if attempt.best else 'none'}]"


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--work", type=float, default=1e10)
    parser.add_argument("--workers", default="1,4,16,64")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--without", default="", help="mechanisms, with commas between them")
    parser.add_argument("files", type=Path, nargs="+")
    words = parser.parse_args()
    without = tuple(filter(None, words.without.split(",")))
    options = Options(free_search=True, random_seed=words.seed, without=without)
    counts, gains = list(map(int, words.workers.split(","))), []
    for path in words.files:
        row = [outcome(path, count, int(words.work), options) for count in counts]
        print(f"{path.stem:40.40}", *(f"{shown:>10}" for _, shown in row), flush=True)
        gains.append([row[0][0] / work for work, _ in row])
    print(f"{'gain':40}", *(f"{geometric_mean(column):10.1f}" for column in zip(*gains)))


if __name__ == "__main__":
    main()
