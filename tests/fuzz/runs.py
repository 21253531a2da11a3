"""Runs in which the late parts of the solver come early, and the check of what they claim."""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from helpers import Collector, solve
from random_models import random_settings
from simulated import simulated

from fzn_engine.portfolio import catalogue, context, upkeep
from fzn_engine.portfolio.linear import part
from fzn_engine.search.settings import MECHANISMS
from fzn_solve import Status
from fzn_solve.run.interruption import Stop

WORK = 15_000_000


class Harrier(Collector):
    """Has clauses deleted every millisecond, and gives up after some counted work."""

    def __init__(self, work=WORK):
        super().__init__()
        self.work = work
        self.points = []  # the costs of each solution

    def on_solution(self, run):
        super().on_solution(run)
        self.points.append(run.best.costs)

    def on_progress(self, run):
        if run.solver and run.solver.main:
            run.solver.main.search.forgetting.limit = 30
            if run.statistics()["work"] > self.work:
                raise Stop


def random_options(draw, optimising):
    if draw.random() < 0.25:
        options = random_settings(draw, optimising)
    else:
        options = {"free_search": True, "random_seed": draw.randrange(1000)}
        options["without"] = draw.sample(MECHANISMS, draw.choice([0, 0, 1, 8]))
        options["presolve"] = draw.choice(["on", "on", "on", "off"])
    return options | {"parallel": draw.choice([1] * 8 + [2, 3, 4, 5])}


@contextmanager
def noting(case):
    try:
        yield
    except Exception as error:
        error.add_note(case)
        raise


def hurried(text, draw, work=WORK, observer=None, favourite=None, **options):
    """One part of `auto` gets most of the work, so that the answer rests on it."""
    favourite = favourite or draw.choice([*catalogue.ROLES["alone"], "lp", "lp", "cores", "second"])
    with noting(case := f"{options}\n{text}"), ExitStack() as patches:
        if draw.random() < 0.8:
            patches.enter_context(patch.object(context, "DELAY", 0))
            patches.enter_context(patch.object(upkeep, "MANY_CLAUSES", 20))
            patches.enter_context(patch.object(part, "FEW_INTEGERS", 0))
            patches.enter_context(patch.dict(catalogue.ROLES["alone"], {favourite: 1000}))
        patches.enter_context(simulated(draw.random(), draw.choice([0, 0, 2])))
        run = solve(text, observer or Harrier(work), **options)
        assert not [warning for warning in run.observer.warnings if "is dismissed" in warning]
    run.case = case
    return run


def _slack(cost):
    return 0 if isinstance(cost, int) else 1e-3 * max(1, abs(cost))


def check_claims(runs, *known):
    """Against the costs of the solutions that any of them has found, and of those known."""
    points = [*known, *(point for run in runs for point in run.observer.points)]
    for run in runs:
        with noting(run.case):
            assert not (points and run.status in (Status.UNSATISFIABLE, Status.UNBOUNDED))
            for point in filter(None, points):
                _check_against(run, point)


def _check_against(run, point):
    if run.bound is not None:
        assert run.solver.goals[0].sign * run.bound <= point[0] + _slack(point[0]), point
    if run.status == Status.OPTIMAL and isinstance(point[0], int):
        assert run.best.costs <= point
    if run.status == Status.ALL_SOLUTIONS:
        assert any(all(map(lambda a, b: a <= b, p.costs, point)) for p in run.points), point
