"""Solve and explain models from Python. Nothing here prints, or installs a signal handler."""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from fzn_engine.search.settings import OptionError
from fzn_engine.solver import outcome
from fzn_engine.solver.outcome import Status
from fzn_parser import FlatZincError as FlatZincError
from fzn_parser.errors import Source
from fzn_parser.files import read_source, text_source
from fzn_solve.explain.explanation import Explanation as Explanation
from fzn_solve.run.interruption import Stop as Stop
from fzn_solve.run.options import Options, declared_options
from fzn_solve.run.run import Observer, Run


@dataclass(frozen=True)
class Solution:
    """`values` has each output by name: an int, float, bool or frozenset, or nested lists."""

    values: dict[str, Any]
    objective: int | float | None
    seconds: float
    goals: tuple[int | float, ...] = ()  # the objective is the first


@dataclass(frozen=True)
class Result:
    status: Status
    values: dict[str, Any] | None  # of the best solution, or the last
    objective: int | float | None
    bound: int | float | None  # what the objective is proved unable to beat
    statistics: dict[str, int | float]
    warnings: list[str]
    goals: tuple[int | float, ...] = ()
    front: list[Solution] = field(default_factory=list)  # of `pareto`
    core: list[str] | None = None  # of `assume`


OnSolution = Callable[[Solution], object]


def _shaped(values: Iterator[object], shape: list[tuple[int, int]]) -> Any:
    if shape:
        return [_shaped(values, shape[1:]) for _ in range(shape[0][0], shape[0][1] + 1)]
    value = next(values)
    if isinstance(value, list):
        return frozenset(v for low, high in value for v in range(low, high + 1))
    return value


def _solution(run: Run, point: outcome.Solution) -> Solution:
    assert run.loaded is not None
    columns, values = run.loaded.columns, iter(run.shown(point))
    named = {
        columns.symbols.name(symbol): _shaped(values, shape or [])
        for symbol, _, shape in columns.outputs
    }
    return Solution(named, point.objective, run.seconds, point.goals)


class _Caller(Observer):
    def __init__(self, callback: OnSolution | None) -> None:
        self.callback = callback
        self.warnings: list[str] = []

    def on_solution(self, run: Run) -> None:
        if self.callback is not None and run.best is not None:
            self.callback(_solution(run, run.best))

    def on_warning(self, message: str) -> None:
        self.warnings.append(message)


def _options(keywords: dict[str, Any]) -> Options:
    names = {one: name for name, _, own in declared_options() for one in (name, own.alias) if one}
    for name in keywords.keys() - names:
        guesses = "".join(f"; did you mean '{n}'?" for n in get_close_matches(name, names, 1))
        raise OptionError(f"there is no option '{name}'{guesses}")
    return Options(**{names[name]: value for name, value in keywords.items()})


def _solve(read: Callable[[], Source], on_solution: OnSolution | None, options: Options) -> Result:
    caller = _Caller(on_solution)
    run = Run(options, caller, time.monotonic())
    run.execute(read, lambda: None)
    run.stop = None  # it refers to the run, which would then wait for the collector
    run.draw_front()
    result = Result(
        run.status, None, None, run.bound, run.statistics(), caller.warnings, core=run.core
    )
    front = [_solution(run, point) for point in run.points + run.unproved_points]
    best = front[-1] if front else _solution(run, run.best) if run.best else None
    if best is None or run.status == Status.UNBOUNDED:
        return result
    return replace(
        result, values=best.values, objective=best.objective, goals=best.goals, front=front
    )


def solve(
    path: str | os.PathLike[str], *, on_solution: OnSolution | None = None, **options: Any
) -> Result:
    """Solve a FlatZinc file. The options are the command's long flags, such as `time_limit=500`.

    `on_solution` gets each solution as it comes, and may raise `Stop` to end the search early.
    Bad input raises `FlatZincError`, and a bad option `OptionError`.
    """
    return _solve(lambda: read_source(path), on_solution, _options(options))


def solve_text(text: str, *, on_solution: OnSolution | None = None, **options: Any) -> Result:
    """Like `solve`, for the text of a model."""
    return _solve(lambda: text_source(text), on_solution, _options(options))


def why(
    model: str | os.PathLike[str],
    *data: str | os.PathLike[str],
    definitions: Sequence[str] = (),
    conflicts: int = 1,
    repair: bool = False,
    time_limit: int | None = None,
) -> Explanation:
    """Find constraints of a MiniZinc or FlatZinc model that cannot hold together.

    `definitions` are data, as in `n = 4`. `conflicts` says how many sets are wanted, or 0 for all,
    and `repair` asks for the fewest constraints to drop. The time limit is in milliseconds.
    """
    from fzn_solve.explain.explainer import Explainer

    if type(conflicts) is not int or conflicts < 0:
        raise OptionError(f"conflicts is {conflicts!r}; expected a whole number from 0")
    run = Run(Options(time_limit=time_limit), Observer(), time.monotonic())
    explainer = Explainer(list(map(Path, [model, *data])), list(definitions), run.poll)
    return explainer.explain(conflicts, repair)
