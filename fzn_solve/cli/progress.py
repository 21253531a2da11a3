"""The table that `-v` shows."""

from collections import Counter
from collections.abc import Callable

from fzn_engine.presolve.passes import Report
from fzn_engine.solver.attempt import Attempt
from fzn_parser.columns import Columns
from fzn_solve.cli.places import constraint_place
from fzn_solve.run.run import Run

ROW = "{:>9}  {:>14}  {:>14}  {:>7}  {:>10}  {}"
HEADINGS = ("time", "best", "bound", "gap", "failures", "found by")
SECONDS_BETWEEN_SOLUTIONS = 0.1
SECONDS_BETWEEN_BOUNDS = 0.5
SECONDS_OF_SILENCE = 10


def _presolve_text(outcome: Report) -> str:
    variables, constraints = outcome.size_before
    variables_left, constraints_left = outcome.size_after
    passes = ", ".join(f"{name} {count:,}" for name, count in outcome.changes.items() if count)
    return (
        f"presolve left {variables_left:,} of {variables:,} variables and "
        f"{constraints_left:,} of {constraints:,} constraints"
        + f"; changes: {passes}"
        * bool(passes)
    )


class ProgressTable:
    """A row for each solution and each better bound, unless they come too fast to read."""

    def __init__(self, say: Callable[[str], None]) -> None:
        self.say = say
        self.shown_at: float | None = None
        self.shown_count = 0
        self.shown_bound: int | float | None = None
        self.shown_shapes: set[str] = set()
        self.finder = ""

    def note_solution(self, run: Run) -> None:
        self.finder = run.solver.attempt.activity if run.solver and run.solver.attempt else ""
        self.update(run, force=run.solution_count <= 10)

    def update(self, run: Run, force: bool = False) -> None:
        if run.loaded_at is None or run.solver is None or run.solver.attempt is None:
            return
        if self.shown_at is None:
            self._introduce(run, run.solver.attempt)
        context = run.solver.attempt.context
        context.objectors = context.objectors or []
        for shape in {*context.shapes} - self.shown_shapes:
            self.shown_shapes.add(shape)
            self.say(f"recognised {shape}")
        quiet = run.seconds - (self.shown_at or 0)
        has_news = run.solution_count != self.shown_count
        if (
            force
            or (has_news and quiet > SECONDS_BETWEEN_SOLUTIONS)
            or (run.bound != self.shown_bound and quiet > SECONDS_BETWEEN_BOUNDS)
            or quiet > SECONDS_OF_SILENCE
        ):
            self._show(run, "; ".join(filter(None, [self.finder * has_news, self._prover(run)])))

    def _prover(self, run: Run) -> str:
        main = run.solver.main if run.solver else None
        if main is None or run.bound in (None, self.shown_bound) or not main.linear.has_bound():
            return ""
        return f"bound: lp, {main.linear.statistics()['cuts']:,} cuts"

    def finish(self, run: Run) -> None:
        self.update(run, force=True)
        if run.loaded and run.solver and run.solver.attempt:
            self._name_objector(run.loaded.columns, run.solver.attempt)
        self.say(f"{run.status.value} after {run.seconds:.2f} s")

    def _name_objector(self, columns: Columns, attempt: Attempt) -> None:
        if origins := attempt.context.objectors:
            places = Counter(constraint_place(columns, origin) for origin in origins)
            self.say(f"the shape lacks a constraint: {places.most_common(1)[0][0]} rejects most")

    def _introduce(self, run: Run, attempt: Attempt) -> None:
        if run.options.presolve == "on":
            self.say(_presolve_text(attempt.presolved.report))
        if attempt.model.reals is not None:
            count = len(attempt.model.reals.bounds)
            self.say(f"{count:,} floats are continuous" if count else "all floats are exact")
        figures = run.statistics()
        self.shown_at = run.seconds
        self.say(
            f"{figures['variables']:,} variables and {figures['propagators']:,} propagators, "
            f"loaded in {figures['initTime']:.2f} s; searching with {attempt.heuristic}"
        )
        if attempt.team and attempt.team.remark:
            self.say(attempt.team.remark)
        if attempt.heuristic.endswith("-o") and attempt.goal is None:
            self.say(f"with no objective, {attempt.heuristic} falls back on its classic half")
        self.say(ROW.format(*HEADINGS))

    def _show(self, run: Run, finder: str) -> None:
        best, bound = run.best.objective if run.best else None, run.bound
        gap = "-" if run.gap is None else f"{run.gap:.1%}"
        shown_best = f"#{run.solution_count}" if run.best and best is None else best
        if run.best and len(run.best.goals) > 1:
            shown_best = ", ".join(f"{value:.10g}" for value in run.best.goals)
        cells = ["-" if value is None else value for value in (shown_best, bound)]
        cells = [f"{value:.8g}" if isinstance(value, float) else value for value in cells]
        failures = run.statistics()["failures"]
        self.say(ROW.format(f"{run.seconds:.2f} s", *cells, gap, failures, finder).rstrip())
        self.shown_at, self.shown_count, self.shown_bound = run.seconds, run.solution_count, bound
