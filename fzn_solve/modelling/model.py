"""A model: its variables, constraints and goals, and the questions that can be asked of it."""

import os
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from math import inf
from pathlib import Path
from typing import Any, Self

import numpy as np

from fzn_parser.errors import FlatZincError
from fzn_solve.api import options_of, result_of, solution_of
from fzn_solve.explain.shrinking import Clash, Shrinker
from fzn_solve.modelling.answers import ModelResult, ModelSolution, evaluate
from fzn_solve.modelling.arrays import Array, elementwise, flattened, objects, terms_of
from fzn_solve.modelling.expressions import ModelError, Variable, as_term, as_truth
from fzn_solve.modelling.flat import LARGEST, Row, kind_of, text_of
from fzn_solve.modelling.flattening import Flattener
from fzn_solve.modelling.library import Task
from fzn_solve.modelling.session import ByNames, Session
from fzn_solve.run.interruption import Stop
from fzn_solve.run.run import Observer, Run

Shape = int | tuple[int, ...] | None
TYPES: dict[str, Any] = {"bool": bool, "int": round, "float": float}


def _bound(kind: str, value: Any, endless: float) -> Any:
    if value is None or (isinstance(value, float) and value == endless):
        return endless
    number: Any = as_term(value)
    if isinstance(number, int | float) and (
        kind == "float" or (number % 1 == 0 and abs(number) <= LARGEST)
    ):
        return float(number) if kind == "float" else int(number)
    raise ModelError(f"a bound is {value!r}; expected a constant that suits `{kind}_var`")


class Model:
    def __init__(self) -> None:
        self.flat, self._session = Flattener(), Session()
        self._named: dict[str, Variable | Array] = {}
        self._goals: list[tuple[str, str]] = []  # each after "min" or "max"
        self._goal_rows: list[Row] = []  # they say that the goals have values
        self._hints = ""

    def int_var(self, low: Any, high: Any, shape: Shape = None, *, name: str = "") -> Any:
        """A variable, or with a shape an array. A bound is included; it may be None or an array."""
        return self._new("int", low, high, shape, name)

    def float_var(self, low: Any, high: Any, shape: Shape = None, *, name: str = "") -> Any:
        return self._new("float", low, high, shape, name)

    def bool_var(self, shape: Shape = None, *, name: str = "") -> Any:
        return self._new("bool", 0, 1, shape, name)

    def _new(self, kind: str, low: Any, high: Any, shape: Shape, name: str) -> Any:
        def make(low: Any, high: Any, _: object = None) -> Any:
            if (ends := (_bound(kind, low, -inf), _bound(kind, high, inf)))[0] > ends[1]:
                raise ModelError(f"the lower bound {low} is above the upper bound {high}")
            self.flat.shown.add(x := self.flat.new(kind, *ends))
            x.name = name
            return x

        if isinstance(shape, str) or name in self._named:
            raise ModelError(f"the name {name!r} is taken" if name else f"write name={shape!r}")
        is_one = shape is None and type(low) is type(high) is int
        made = (
            make(low, high)
            if is_one
            else elementwise(make, low, high, np.zeros(() if shape is None else shape))
        )
        self._named |= {name: made} if name else {}
        return made

    def task(self, duration: Any, end_by: int, start_from: int = 0, optional: bool = False) -> Task:
        """With a new variable for its start, and if it is optional one for its presence."""
        latest = end_by - (length if isinstance(length := as_term(duration), int) else 0)
        start = self.int_var(start_from, max(start_from, latest))
        task = Task(start, length, self.bool_var() if optional else True)
        if latest < start_from or not isinstance(length, int):
            self.add(task.present.implies(task.end <= end_by) if optional else task.end <= end_by)
        return task

    @contextmanager
    def _adding(self, name: str | None = None) -> Iterator[None]:
        """Note the user's line, and on a mistake take back what was half added."""
        frame, flat, count = sys._getframe(2), self.flat, len(self.flat.rows)
        while frame.f_globals.get("__package__") == __package__ and frame.f_back:
            frame = frame.f_back
        flat.place, flat.needs = (frame.f_code.co_filename, frame.f_lineno, name or None), []
        try:
            yield
        except ModelError as error:
            flat.rows[count:] = [row for row in flat.rows[count:] if row.is_definition]
            raise ModelError(error.cause, *flat.place[:2], 1) from None

    def add(self, *conditions: Any, name: str | None = None) -> None:
        """Any nest of conditions. `conflict` speaks of those with a name, which many may share."""
        truths = list(map(as_truth, flattened(conditions)))
        with self._adding(name):
            self.flat.needs = truths[::-1]
            self.flat.require_needs()

    def __iadd__(self, conditions: Any) -> Self:
        self.add(conditions)
        return self

    def minimize(self, goal: Any, *, then: bool = False) -> None:
        """In place of earlier goals, or with `then` among the solutions that are best in those."""
        self._aim("min", goal, then)

    def maximize(self, goal: Any, *, then: bool = False) -> None:
        self._aim("max", goal, then)

    def _aim(self, way: str, goal: Any, keeps: bool) -> None:
        with self._adding():
            atom, rows = self.flat.atom(as_term(goal)), self.flat.rows
            atom, count = atom if kind_of(atom) == "float" else self.flat.integer(atom), len(rows)
            self.flat.require_needs()
        needs = [row for row in rows[count:] if not row.is_definition]
        rows[count:] = [row for row in rows[count:] if row.is_definition]
        self._goals = [*self._goals * keeps, (way, text_of(atom))]
        self._goal_rows = self._goal_rows * keeps + needs

    def hint(self, variables: Any, values: Any = None) -> None:
        """Values to try first, in place of earlier ones. It takes a dict too."""
        values = variables.values() if isinstance(variables, Mapping) else values
        xs, numbers = flattened(variables), terms_of(values)
        if len(xs) != len(numbers) or not all(isinstance(x, Variable) for x in xs):
            raise ModelError(f"found {len(xs)} things to hint; expected {len(numbers)} variables")
        self.flat.own(xs)
        self._hints, self._session.last = "", {}
        for kind, typed in TYPES.items():
            pairs = [(x, typed(value)) for x, value in zip(xs, numbers) if x.kind == kind]
            self._hints += f":: warm_start({text_of(tuple(map(list, zip(*pairs))))}) " * bool(pairs)

    def _text(self, named: dict[str, Any], is_front: bool = False) -> str:
        goals = ",".join(f"{way}_goal({x})" for way, x in self._goals)
        aim = (
            f":: {'pareto' if is_front else 'goal_hierarchy'}([{goals}]) " * bool(goals) + "satisfy"
        )
        aim = (
            "{}imize {}".format(*self._goals[0]) if len(self._goals) == 1 and not is_front else aim
        )
        rows = (row.text for row in self.flat.rows + self._goal_rows)
        return "\n".join(
            [" ".join(self.flat.declarations(named)), *rows, f"solve {self._hints}{aim};\n"]
        )

    def save(self, path: str | os.PathLike[str]) -> None:
        """As FlatZinc."""
        Path(path).write_text(self._text(self._named).replace("; ", ";\n"), "utf-8")

    def solve(self, *, assumptions: Any = (), pareto: bool = False, **options: Any) -> ModelResult:
        """The options are those of `fzn_solve.solve`. Assumptions hold for this solve alone.

        With `pareto`, no goal comes before another, and the result has their `front`.
        """
        flat, given, rows = self.flat, flattened(assumptions), self._goal_rows
        with self._adding():
            literals = [flat.literal(as_truth(one)) for one in given]
        shown = [x for x in flat.variables if x in flat.shown]
        version = len(flat.variables), len(shown), len(flat.rows), self._goals, self._hints, pareto

        def solution(run: Run, point: Any) -> ModelSolution:
            values = dict(zip(shown, run.shown(point)))
            named = {
                name: evaluate(objects(xs).tolist(), values) for name, xs in self._named.items()
            }
            return ModelSolution(**vars(solution_of(run, point, named)), by_variable=values)

        def load(run: Run) -> Any:
            return self._session.load(run, version, lambda: self._text({}, pareto), literals)

        hooks = options.pop("on_solution", None), options.pop("stop", None)
        try:
            result, best = result_of(
                load, solution, *hooks, options_of({"all_solutions": pareto} | options)
            )
        except FlatZincError as error:  # each row is a line, after that of the variables
            if error.file != "<text>" or not 0 <= error.line - 2 < len(rows := flat.rows + rows):
                raise
            raise ModelError(error.cause, *rows[error.line - 2][1:3], 1) from None
        self._session.last = best.by_variable if best else self._session.last
        core = result.core and [given[int(k)] for k in result.core]
        return replace(ModelResult(**vars(result)), core=core, best=best)

    def solve_all(self, limit: int = 0, *, on_solution: Any = None, **options: Any) -> ModelResult:
        """List so many solutions, or for 0 all. If there are goals, only optimal ones count."""
        found: list[ModelSolution] = []

        def keep(solution: ModelSolution) -> None:
            if found and found[-1].goals != solution.goals:
                found.clear()
            found.append(solution)
            if on_solution is not None:
                on_solution(solution)

        options |= {"num_optimal" if self._goals else "num_solutions": limit}
        return replace(self.solve(on_solution=keep, **options), solutions=found)

    def conflict(self, *, time_limit: int | str | None = None) -> list[str] | None:
        """Names of constraints that cannot hold beside the nameless ones, or None if none is found.

        Unless the time runs out, each of them is needed for that.
        """
        run = Run(options_of({"time_limit": time_limit}), Observer(), time.monotonic())
        rows, clash = self.flat.rows + self._goal_rows, None
        judge = ByNames("".join(self.flat.declarations({})), rows, run.poll)
        with suppress(Stop):
            if isinstance(
                found := (shrinker := Shrinker(judge, judge)).examine(judge.parts), Clash
            ):
                shrinker.shrink(clash := found)
        return None if clash is None else [judge.names[part.item] for part in clash.parts]
