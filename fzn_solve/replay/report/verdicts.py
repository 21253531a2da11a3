"""Hold the claims of all runs on an instance against each other, and against the known value."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from fzn_solve.replay.record import Key, Number, Record, is_same


class Flag(NamedTuple):
    is_wrong: bool  # or else only disputed: the evidence against it has not been checked
    reason: str


class Witness(NamedTuple):
    """Someone who has a solution."""

    name: str
    objective: Number | None
    is_certain: bool


def _beats(run: Record, first: Number | None, second: Number | None) -> bool:
    if first is None or second is None:
        return False
    return run.cost(first) < run.cost(second) and not is_same(first, second)


def _witnesses(runs: list[Record]) -> list[Witness]:
    """The best of those who are certain, and the best of the others."""
    found = [
        Witness(run.entrant, run.objective, run.check == "passed")
        for run in runs
        if run.solutions and run.check != "failed"
    ]
    for best in {run.best for run in runs} - {None, "unsat"}:
        found.append(Witness("the suite", None if isinstance(best, str) else best, True))
    judge = next((run for run in runs if run.kind), runs[0])
    found.sort(key=lambda one: (one.objective is None, judge.cost(one.objective or 0)))
    groups = ([one for one in found if one.is_certain == certain] for certain in (True, False))
    return [group[0] for group in groups if group]


def _flag(run: Record, witnesses: list[Witness]) -> Flag | None:
    if run.check == "failed":
        return Flag(True, run.note)
    for name, objective, is_certain in witnesses:
        if run.status == "unsatisfiable":
            return Flag(is_certain, f"claims that there is no solution, but {name} has one")
        if run.status == "optimal" and _beats(run, objective, run.objective):
            reason = f"claims that {run.objective} is optimal, but {name} has {objective}"
            return Flag(is_certain, reason)
    # A solution that passed its check puts the suite in doubt, not the solver.
    is_wrong = run.check != "passed"
    if run.solutions and run.best == "unsat":
        return Flag(is_wrong, "has a solution, but the suite says that there is none")
    if run.proven and not isinstance(run.best, str):
        if _beats(run, run.objective, run.best):
            return Flag(is_wrong, f"has {run.objective}, but the suite's optimum is {run.best}")
        if run.status == "unbounded" and run.best is not None:
            reason = f"claims that there is no bound, but the suite's optimum is {run.best}"
            return Flag(True, reason)
    return None


def flags(records: Iterable[Record]) -> dict[Key, Flag]:
    by_instance = defaultdict(list)
    for record in records:
        by_instance[record.instance].append(record)
    found: dict[Key, Flag] = {}
    for runs in by_instance.values():
        witnesses = _witnesses(runs)
        found |= {run.key: flag for run in runs if (flag := _flag(run, witnesses))}
    return found
