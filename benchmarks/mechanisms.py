"""What each presolve pass and each kind of cut is worth, by counted work.

    python benchmarks/mechanisms.py [--work W] [--seeds 1,2,3] [--only NAME] FILE.fzn...

Each file is solved with `-f`, and again without each mechanism that did anything. A line gives the
mechanism and the file, how many times the work it takes without, and the ends of the two runs. A
run that W stops counts as W, and shows its best objective in brackets. A file on which it stops
all runs is left out.
"""

import argparse
import time
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from statistics import geometric_mean
from unittest.mock import patch

from fzn_engine.lp.root import Root
from fzn_engine.presolve.passes import NAMES
from fzn_parser.errors import Source
from fzn_solve import FlatZincError, Status, Stop
from fzn_solve.run import loading
from fzn_solve.run.options import Options
from fzn_solve.run.run import Observer, Run

START_WORK = 1_000_000  # added to each, so that what is over at once is level
CUT = Root._cut


class Budget(Observer):
    def __init__(self, work: float) -> None:
        self.work = work

    def on_progress(self, run: Run) -> None:
        if run.solver and run.solver.search.store.work > self.work:
            raise Stop


def without(name: str) -> AbstractContextManager[object]:
    """A pass goes by its name, and a cut by its class."""
    if name in NAMES:
        return patch.object(loading, "NAMES", [other for other in NAMES if other != name])

    def cut(root: Root) -> int:
        for kinds in (root.separators, root.structural):
            kinds[:] = [kind for kind in kinds if type(kind).__name__ != name]
        return CUT(root)

    return patch.object(Root, "_cut", cut) if name else nullcontext()


def solve(path: Path, name: str, seed: int, work: float) -> tuple[float, str, set[str]]:
    """The work, how it ended, and the mechanisms that did anything."""
    run = Run(Options(free_search=True, random_seed=seed), Budget(work), time.monotonic())
    try:
        with without(name):
            run.execute(lambda: Source(path.read_bytes(), path.name), lambda: None)
    except FlatZincError:
        if not name:
            raise
        return START_WORK + work, "[refused]", set()
    assert run.loaded and run.solver
    used = {name for name, count in run.loaded.presolved.changes.items() if count}
    if root := run.solver.linear.root:
        used |= {type(kind).__name__ for kind in root.separators + root.structural if kind.seen}
    if run.proof or (run.status == Status.SATISFIED and not run.request.goals):
        work = run.solver.search.store.work
        return START_WORK + work, f"{work / 1e6:.0f}", used
    return START_WORK + work, f"[{run.best.objective if run.best else 'none'}]", used


def compare(path: Path, words: argparse.Namespace) -> None:
    seeds = list(map(int, words.seeds.split(",")))
    works, ends, used = zip(*(solve(path, "", seed, words.work) for seed in seeds))
    if all(end.startswith("[") for end in ends):
        return
    for name in sorted(set().union(*used) - {"tidying"}):
        if not words.only or name in words.only:
            more, other_ends, _ = zip(*(solve(path, name, seed, words.work) for seed in seeds))
            ratio = geometric_mean(more) / geometric_mean(works)
            print(f"{name:18} {path.stem:36.36} {ratio:7.2f}", *ends, "/", *other_ends, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--work", type=float, default=2e8)
    parser.add_argument("--seeds", default="1")
    parser.add_argument("--only", action="append")
    parser.add_argument("files", type=Path, nargs="+")
    words = parser.parse_args()
    for path in words.files:
        compare(path, words)


if __name__ == "__main__":
    main()
