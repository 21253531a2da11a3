"""Goals in order, and all optimal solutions, each as a series of queries."""

from fzn_engine.model.plan import Condition
from fzn_engine.solver.outcome import OnSolution, Solution, Status
from fzn_engine.solver.query import Choice, Cost, Limit, Query
from fzn_engine.solver.solver import Solver

EASES = 0.0, 1e-3, 0.5  # parts of a goal's step
LAST_DIGIT = 4e-15
UNHELD = "a continuous goal could not be held at its best value: the later goals are not proved"


def _eased(cost: Cost, room: float) -> Cost:
    """A float of 16 digits or more has been rounded, maybe down."""
    if not isinstance(cost, float):
        return cost
    return cost + max(room, LAST_DIGIT * abs(cost) * (float(f"{cost:.15g}") != cost))


def _is_alike(first: object, second: object, ignores_floats: bool) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return ignores_floats or abs(first - second) <= 1e-8 * max(abs(first), abs(second))
    return first == second


class Goals:
    def __init__(self, solver: Solver, assumptions: tuple[Condition, ...]) -> None:
        self.solver = solver
        self.assumptions = assumptions
        self.count = len(solver.goals)
        self.best: Solution | None = None  # of the latest series
        self.steps = [0.0] * self.count  # of a continuous goal, the least difference that counts

    def _held(self, count: int, ease: float) -> tuple[Choice, ...]:
        """The first goals are no worse than in the best solution, but for a part of their steps."""
        costs = self.best.costs[:count] if self.best else ()
        return tuple(
            (Limit(goal, _eased(cost, ease * self.steps[goal])),) for goal, cost in enumerate(costs)
        )

    def optimise(self, on_solution: OnSolution, choices: tuple[Choice, ...] = ()) -> Status:
        """Each goal in turn, so each solution is better than the last by the first that differs."""
        self.best = None
        for goal in range(self.count):
            status = self._optimise_one(goal, choices, on_solution)
            if self.best is None or status not in (Status.OPTIMAL, Status.UNSATISFIABLE):
                return Status.SATISFIED if self.best and status == Status.UNKNOWN else status
        return Status.OPTIMAL

    def _optimise_one(
        self, goal: int, choices: tuple[Choice, ...], on_solution: OnSolution
    ) -> Status:
        def note(solution: Solution) -> None:
            if self.best is None or solution.costs[goal] < self.best.costs[goal]:
                self.best = solution
                on_solution(solution)

        def ask(*more: Choice) -> Status:
            outcome = self.solver.solve(Query(goal, self.assumptions, choices + more), note)
            self.steps[goal] = outcome.step if outcome.solution else self.steps[goal]
            return outcome.status

        known = self.best.costs[: goal + 1] if self.best else ()
        if not any(isinstance(cost, float) for cost in known):
            better = [(Limit(goal, known[goal], is_strict=True),)] if known else []
            return ask(*self._held(goal, 0), *better)
        # A continuous value may be a little too good to be held: then no solution is found at all.
        for ease in EASES:
            if (status := ask(*self._held(goal, ease))) != Status.UNSATISFIABLE:
                return status
        self.solver.caller.warn(UNHELD)
        return Status.SATISFIED

    def list_other_optima(self, on_solution: OnSolution) -> Status:
        """After `optimise`."""
        assert self.best is not None
        solver, outputs = self.solver, self.solver.model.outputs
        known, is_last = self.best.of(outputs), not self.assumptions and not solver.model.reals

        def note(solution: Solution) -> None:
            is_only_one = bool(solver.attempt and solver.attempt.shows_continuum)
            if not all(_is_alike(a, b, is_only_one) for a, b in zip(solution.of(outputs), known)):
                on_solution(solution)

        for ease in EASES[1:]:
            held = self._held(self.count, ease)
            query = Query(None, self.assumptions, held, listing=True, is_last=is_last)
            if (status := solver.solve(query, note).status) != Status.UNSATISFIABLE:
                break
        return Status.OPTIMAL if status == Status.ALL_SOLUTIONS else Status.SATISFIED
