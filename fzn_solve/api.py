"""Solve and explain models from Python. Nothing here prints, or installs a signal handler."""

import os
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from html import escape
from itertools import islice
from pathlib import Path
from textwrap import shorten
from threading import Event
from typing import Any, TypeVar

from fzn_engine.search.settings import OptionError
from fzn_engine.solver import outcome
from fzn_engine.solver.outcome import Status
from fzn_parser import FlatZincError as FlatZincError
from fzn_parser.errors import Source
from fzn_parser.files import read_source, text_source
from fzn_solve.explain.explanation import Explanation as Explanation
from fzn_solve.notebook import ProgressLine, is_notebook
from fzn_solve.run.interruption import Stop as Stop
from fzn_solve.run.loading import Loaded
from fzn_solve.run.options import DURATION, PART, Options, declared_options
from fzn_solve.run.run import Observer, Run

MOST_SHOWN = 20  # values, in a notebook


@dataclass(frozen=True)
class Solution:
    """`values` has each output by name: an int, float, bool or frozenset, or nested lists."""

    values: dict[str, Any]
    objective: int | float | None
    seconds: float
    goals: tuple[int | float, ...] = ()  # the objective is the first
    bound: int | float | None = None  # at that moment
    gap: float | None = None  # between the objective and the bound, as a part of the larger


@dataclass(frozen=True, repr=False)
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
    gap: float | None = None

    def _summary(self) -> Iterator[tuple[str, str]]:
        yield "status", self.status.value
        figures = {"objective": self.objective, "bound": self.bound, "core": self.core}
        yield from (
            (name, f"{value!r:.200}") for name, value in figures.items() if value is not None
        )
        yield from [("gap", f"{self.gap:.2%}")] if self.gap else []
        yield from [("front", f"{len(self.front)} points")] if self.front else []
        yield from (("warning", warning) for warning in self.warnings)

    def __repr__(self) -> str:
        return f"<Result: {', '.join(f'{name} {text}' for name, text in self._summary())}>"

    def _repr_html_(self) -> str:
        values = islice((self.values or {}).items(), MOST_SHOWN)
        rows = [*self._summary(), *((name, shorten(repr(v), 200)) for name, v in values)]
        cells = (f"<tr><th>{escape(name)}</th><td>{escape(text)}</td></tr>" for name, text in rows)
        return f"<table>{''.join(cells)}</table>"


OnSolution = Callable[[Solution], object]
Shown = TypeVar("Shown", bound=Solution)


def _shaped(values: Iterator[object], shape: list[tuple[int, int]]) -> Any:
    if shape:
        return [_shaped(values, shape[1:]) for _ in range(shape[0][0], shape[0][1] + 1)]
    value = next(values)
    if isinstance(value, list):
        return frozenset(v for low, high in value for v in range(low, high + 1))
    return value


def solution_of(run: Run, point: outcome.Solution, values: dict[str, Any]) -> Solution:
    return Solution(values, point.objective, run.seconds, point.goals, run.bound, run.gap)


def _by_outputs(run: Run, point: outcome.Solution) -> Solution:
    assert run.loaded is not None
    columns, values = run.loaded.columns, iter(run.shown(point))
    named = {
        columns.symbols.name(symbol): _shaped(values, shape or [])
        for symbol, _, shape in columns.outputs
    }
    return solution_of(run, point, named)


class _Caller(Observer):
    def __init__(self, on_best: Callable[[Run], object] | None, stop: Event | None) -> None:
        self.on_best, self.stop = on_best, stop
        self.line = ProgressLine() if is_notebook() else None
        self.warnings: list[str] = []

    def on_solution(self, run: Run) -> None:
        if self.on_best is not None:
            self.on_best(run)

    def on_progress(self, run: Run) -> None:
        if self.stop is not None and self.stop.is_set():
            raise Stop
        if self.line is not None:
            self.line.update(run)

    def on_warning(self, message: str) -> None:
        self.warnings.append(message)


def options_of(keywords: dict[str, Any]) -> Options:
    """A time or a gap may be given as on the command line."""
    declared = {
        one: (name, own.kind)
        for name, _, own in declared_options()
        for one in (name, own.alias)
        if one
    }
    values = {}
    for keyword, value in keywords.items():
        if keyword not in declared:
            guesses = "".join(
                f"; did you mean '{n}'?" for n in get_close_matches(keyword, declared, 1)
            )
            raise OptionError(f"there is no option '{keyword}'{guesses}")
        name, kind = declared[keyword]
        if isinstance(value, str) and kind in (DURATION, PART) and not value.isdigit():
            with suppress(ValueError):  # which `Options` will then report
                value = kind.parse(value)
        values[name] = value
    return Options(**values)


def result_of(
    read: Callable[[Run], Source | Loaded],
    show: Callable[[Run, outcome.Solution], Shown],
    on_solution: Callable[[Shown], object] | None,
    stop: Event | None,
    options: Options,
) -> tuple[Result, Shown | None]:
    """With its best solution."""
    caller = _Caller(
        on_solution and (lambda run: run.best and on_solution(show(run, run.best))), stop
    )
    run = Run(options, caller, time.monotonic())
    run.execute(lambda: read(run), lambda: None)
    run.stop = None  # it refers to the run, which would then wait for the collector
    run.draw_front()
    if caller.line is not None:
        caller.line.finish(run)
    result = Result(
        run.status, None, None, run.bound, run.statistics(), caller.warnings, core=run.core
    )
    front = [show(run, point) for point in run.points + run.unproved_points]
    best = front[-1] if front else show(run, run.best) if run.best else None
    if best is None or run.status == Status.UNBOUNDED:
        return result, None
    result = replace(result, values=best.values, objective=best.objective, goals=best.goals)
    return replace(result, front=list(front), gap=best.gap), best


def solve(
    path: str | os.PathLike[str],
    *,
    on_solution: OnSolution | None = None,
    stop: Event | None = None,
    **options: Any,
) -> Result:
    """Solve a FlatZinc file. The options are the command's long flags, such as `time_limit="15s"`.

    `on_solution` gets each solution as it comes, and may raise `Stop` to end the search early.
    Another thread can end it by setting `stop`. Bad input raises `FlatZincError`, and a bad option
    `OptionError`.
    """
    return result_of(
        lambda _: read_source(path), _by_outputs, on_solution, stop, options_of(options)
    )[0]


def solve_text(
    text: str, *, on_solution: OnSolution | None = None, stop: Event | None = None, **options: Any
) -> Result:
    """Like `solve`, for the text of a model."""
    return result_of(
        lambda _: text_source(text), _by_outputs, on_solution, stop, options_of(options)
    )[0]


def why(
    model: str | os.PathLike[str],
    *data: str | os.PathLike[str],
    definitions: Sequence[str] = (),
    conflicts: int = 1,
    repair: bool = False,
    time_limit: int | str | None = None,
) -> Explanation:
    """Find constraints of a MiniZinc or FlatZinc model that cannot hold together.

    `definitions` are data, as in `n = 4`. `conflicts` says how many sets are wanted, or 0 for all,
    and `repair` asks for the fewest constraints to drop. A bare time limit is in milliseconds.
    """
    from fzn_solve.explain.explainer import Explainer

    if type(conflicts) is not int or conflicts < 0:
        raise OptionError(f"conflicts is {conflicts!r}; expected a whole number from 0")
    run = Run(options_of({"time_limit": time_limit}), Observer(), time.monotonic())
    explainer = Explainer(list(map(Path, [model, *data])), list(definitions), run.poll)
    return explainer.explain(conflicts, repair)
