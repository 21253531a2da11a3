"""Several goals, and all optimal solutions, each as a series of searches for one goal.

A search's clauses rest on its cutoff, which a later one would have to take back. So each starts
from the file again, and gets all of presolve and `auto` for its own goal.
"""

from collections.abc import Callable

from fzn_solve.run import Status
from fzn_solve.run.attempt import Attempt, Found, Point
from fzn_solve.run.run import Run
from fzn_solve.run.stage import Cost, Limit, Stage

Choices = tuple[tuple[Limit, ...], ...]

EASES = 0.0, 1e-3, 0.5  # parts of a goal's step
LAST_DIGIT = 4e-15
UNHELD = "a continuous goal could not be held at its best value: the later goals are not proved"


def _eased(cost: Cost, room: float) -> Cost:
    """A float of 16 digits or more has been rounded, maybe down."""
    if not isinstance(cost, float):
        return cost
    return cost + max(room, LAST_DIGIT * abs(cost) * (float(f"{cost:.15g}") != cost))


def _is_no_worse(first: Point, second: Point) -> bool:
    return all(a <= b for a, b in zip(first.costs, second.costs))


class Goals:
    def __init__(self, run: Run, first: Attempt) -> None:
        self.run = run
        self.first = first
        self.count = len(run.request.goals)
        self.best: Found | None = None  # of the latest series
        self.steps = [0.0] * self.count  # of a continuous goal, the least difference that counts

    def solve(self) -> Status:
        run = self.run
        if run.request.is_front:
            return self._find_front()
        if run.options.optimal_limit is None:
            return self._optimise((), run.publish)
        run.limit = None
        status = self._optimise((), run.publish)
        return self._list_optima(run.options.optimal_limit) if status == Status.OPTIMAL else status

    def _attempt(self, stage: Stage) -> Attempt:
        loaded = self.first.loaded
        return self.first if stage == loaded.stage else self.run.begin(loaded.columns, stage)

    def _held(self, count: int, ease: float) -> Choices:
        """The first goals are no worse than in the best solution, but for a part of their steps."""
        costs = self.best.costs[:count] if self.best else ()
        return tuple(
            (Limit(goal, _eased(cost, ease * self.steps[goal])),) for goal, cost in enumerate(costs)
        )

    def _better(self, goal: int, cost: Cost) -> Limit:
        step = self.steps[goal]
        return Limit(goal, cost - step) if step else Limit(goal, cost, is_strict=True)

    def _optimise(self, choices: Choices, on_found: Callable[[Found], None]) -> Status:
        """Each goal in turn, so each solution is better than the last by the first that differs."""
        self.best = None
        for goal in range(self.count):
            status = self._optimise_one(goal, choices, on_found)
            if self.best is None or status not in (Status.OPTIMAL, Status.UNSATISFIABLE):
                return Status.SATISFIED if self.best and status == Status.UNKNOWN else status
        return Status.OPTIMAL

    def _optimise_one(
        self, goal: int, choices: Choices, on_found: Callable[[Found], None]
    ) -> Status:
        def note(found: Found) -> None:
            if self.best is None or found.costs[goal] < self.best.costs[goal]:
                self.best = found
                on_found(found)

        known = self.best.costs[: goal + 1] if self.best else ()
        if not any(isinstance(cost, float) for cost in known):
            better = ((Limit(goal, known[goal], is_strict=True),),) if known else ()
            return self._search(Stage(goal, choices + self._held(goal, 0) + better), note)
        # A continuous value may be a little too good to be held: then no solution is found at all.
        for ease in EASES:
            status = self._search(Stage(goal, choices + self._held(goal, ease)), note)
            if status != Status.UNSATISFIABLE:
                return status
        self.run.warn(UNHELD)
        return Status.SATISFIED

    def _search(self, stage: Stage, on_found: Callable[[Found], None]) -> Status:
        attempt = self._attempt(stage)
        status = attempt.solve(on_found)
        if self.best is not None and stage.goal is not None:
            self.steps[stage.goal] = attempt.step(self.best.costs[stage.goal])
        return status

    def _list_optima(self, limit: int) -> Status:
        """The one that has been found is the first of them."""
        run = self.run
        assert run.best is not None
        known = run.best.output_values()
        run.is_listing, run.limit = True, limit and run.solution_count + limit - 1
        run.observer.on_optimum(run)
        if limit == 1:
            return Status.SATISFIED

        def note(found: Found) -> None:
            is_only_one = bool(found.loaded.reals and found.loaded.reals.shows_continuum)
            shown = zip(found.output_values(), known)
            if not all(_is_alike(a, b, is_only_one) for a, b in shown):
                run.publish(found)

        for ease in EASES[1:]:
            status = self._search(Stage(None, self._held(self.count, ease), True), note)
            if status != Status.UNSATISFIABLE:
                break
        return Status.OPTIMAL if status == Status.ALL_SOLUTIONS else Status.SATISFIED

    def _find_front(self) -> Status:
        """What is best in order among the solutions that no point dominates is another point."""
        run = self.run
        choices: Choices = ()
        while (status := self._optimise(choices, self._note_candidate)) == Status.OPTIMAL:
            assert self.best is not None
            run.publish(self.best)
            choices += (
                tuple(self._better(goal, cost) for goal, cost in enumerate(self.best.costs)),
            )
        if status == Status.UNSATISFIABLE:
            run.candidates = []
            return Status.ALL_SOLUTIONS if run.front else status
        return run.status if status == Status.UNKNOWN else status

    def _note_candidate(self, found: Found) -> None:
        run, point = self.run, found.as_point()
        run.check(found)
        if not any(_is_no_worse(other, point) for other in run.candidates):
            kept = [other for other in run.candidates if not _is_no_worse(point, other)]
            run.candidates = [*kept, point]


def _is_alike(first: object, second: object, ignores_floats: bool) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return ignores_floats or abs(first - second) <= 1e-8 * max(abs(first), abs(second))
    return first == second
