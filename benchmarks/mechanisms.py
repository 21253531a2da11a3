"""What each presolve pass, cut and neighbourhood is worth, by counted work.

    python benchmarks/mechanisms.py [--work W] [--seeds 1,2,3] [--only NAME] FILE.fzn...

Each file is solved with `-f`, and again without each mechanism that did anything. A line gives the
mechanism, the file, how many times the work it takes without, on how many seeds it ends better and
worse with, and by what part of the objective. A run that W stops counts as W.

Kinds of neighbourhood stand in for each other, so each is tried beside the random kind alone.
"""

import argparse
import time
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from importlib import import_module
from inspect import getmembers, isclass
from math import inf, isfinite
from pathlib import Path
from pkgutil import iter_modules
from statistics import fmean, geometric_mean
from typing import NamedTuple
from unittest.mock import patch

from fzn_engine.lp import cuts
from fzn_engine.lp.cuts.separator import Separator
from fzn_engine.lp.propagator import Relaxed
from fzn_engine.lp.root import Root
from fzn_engine.presolve.passes import NAMES
from fzn_engine.search.settings import MECHANISMS, NEIGHBOURHOODS
from fzn_engine.solver import presolved
from fzn_parser.errors import Source
from fzn_solve import FlatZincError, Stop
from fzn_solve.run.options import Options
from fzn_solve.run.run import Observer, Run

START_WORK = 1_000_000  # added to each, so that what is over at once is level
CUT = Root._cut
KINDS = frozenset(f"lns-{kind}" for kind in NEIGHBOURHOODS) - {"lns-random"}


class Outcome(NamedTuple):
    cost: float  # of the best solution; a proof is better than any
    work: float
    used: set[str]  # the mechanisms that did anything


class Budget(Observer):
    def __init__(self, work: float) -> None:
        self.work = work

    def on_progress(self, run: Run) -> None:
        if run.statistics().get("work", 0) > self.work:
            raise Stop


def cut_names() -> set[str]:
    modules = [import_module(f"{cuts.__name__}.{one.name}") for one in iter_modules(cuts.__path__)]
    classes = {kind for module in modules for _, kind in getmembers(module, isclass)}
    kinds = {kind for kind in classes if issubclass(kind, Separator)}
    return {kind.__name__ for kind in kinds if not kind.__subclasses__()}


def without(names: frozenset[str]) -> AbstractContextManager[object]:
    """For passes, by their names, or cuts, by their classes, which `--without` does not name."""
    if not names:
        return nullcontext()
    if names.issubset(NAMES):
        return patch.object(presolved, "NAMES", [name for name in NAMES if name not in names])

    def cut(root: Root[Relaxed]) -> int:
        for kinds in (root.separators, root.structural):
            kinds[:] = [kind for kind in kinds if type(kind).__name__ not in names]
        return CUT(root)

    return patch.object(Root, "_cut", cut)


@cache
def solve(path: Path, off: frozenset[str], seed: int, work: float) -> Outcome:
    named = tuple(off.intersection(MECHANISMS))
    options = Options(free_search=True, random_seed=seed, without=named)
    run = Run(options, Budget(work), time.monotonic())
    try:
        with without(off.difference(named)):
            run.execute(lambda: Source(path.read_bytes(), path.name), lambda: None)
    except FlatZincError:  # without `wide-sets`
        if not off:
            raise
        return Outcome(inf, START_WORK + work, set())
    assert run.solver and run.solver.attempt
    used = {
        name for name, count in run.solver.attempt.presolved.report.changes.items() if count
    } - {"tidying"}
    if run.solver.main and (root := run.solver.main.linear.root):
        used |= {type(kind).__name__ for kind in root.separators + root.structural if kind.seen}
    if run.proof or (run.best and not run.solver.goals):
        return Outcome(-inf, START_WORK + run.statistics()["work"], used)
    return Outcome(float(run.best.costs[0]) if run.best else inf, START_WORK + work, used | KINDS)


def compare(path: Path, name: str, seeds: list[int], work: float) -> None:
    off = KINDS if name in KINDS else frozenset([name])
    pairs = [(solve(path, off - {name}, s, work), solve(path, off, s, work)) for s in seeds]
    ratio = geometric_mean(other.work / one.work for one, other in pairs)
    costs = [(one.cost, other.cost) for one, other in pairs]
    better, worse = sum(a < b for a, b in costs), sum(a > b for a, b in costs)
    gain = fmean([(b - a) / max(1, abs(b)) for a, b in costs if isfinite(b - a)] or [0])
    print(f"{name:14} {path.stem:36.36} {ratio:7.2f} {better:3} {worse:3} {gain:7.2%}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--work", type=float, default=2e8)
    parser.add_argument("--seeds", default="1")
    known = sorted({*MECHANISMS, *NAMES, *cut_names()})
    parser.add_argument("--only", action="append", choices=known, metavar="NAME")
    parser.add_argument("files", type=Path, nargs="+")
    words = parser.parse_args()
    seeds = list(map(int, words.seeds.split(",")))
    for path in words.files:
        for name in words.only or sorted(solve(path, frozenset(), seeds[0], words.work).used):
            compare(path, name, seeds, words.work)


if __name__ == "__main__":
    main()
