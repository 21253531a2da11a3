"""A Pareto front: what is best in order, of the solutions that no point dominates, is a point."""

from fzn_engine.solver.goals import Goals
from fzn_engine.solver.outcome import OnSolution, Solution, Status
from fzn_engine.solver.query import Choice, better_than


def _is_no_worse(first: Solution, second: Solution) -> bool:
    return all(a <= b for a, b in zip(first.costs, second.costs))


class Front:
    def __init__(self, goals: Goals) -> None:
        self.goals = goals
        self.candidates: list[Solution] = []  # nothing that was found so far dominates them

    def find(self, on_point: OnSolution, on_candidate: OnSolution) -> Status:
        def note(solution: Solution) -> None:
            on_candidate(solution)
            if not any(_is_no_worse(other, solution) for other in self.candidates):
                kept = [other for other in self.candidates if not _is_no_worse(solution, other)]
                self.candidates = [*kept, solution]

        goals, choices = self.goals, list[Choice]()
        while (status := goals.optimise(note, tuple(choices))) == Status.OPTIMAL:
            assert goals.best is not None
            on_point(goals.best)
            # No solution that is left beats this one by the first goal.
            later = list(enumerate(goals.best.costs))[1:]
            choice = tuple(better_than(goal, cost, goals.steps[goal]) for goal, cost in later)
            choices = [*choices, choice] if len(choice) > 1 else [choice]
        if status == Status.UNSATISFIABLE:
            self.candidates = []
            return Status.ALL_SOLUTIONS if choices else status
        return Status.SATISFIED if status == Status.UNKNOWN and self.candidates else status
