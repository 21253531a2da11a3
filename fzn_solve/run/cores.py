"""Say which assumptions stood in the way of a solution, or of a better one."""

from fzn_engine.portfolio.assuming import Assuming
from fzn_engine.search.constants import REFUTED
from fzn_solve.run.attempt import Attempt
from fzn_solve.run.run import Run
from fzn_solve.run.stage import Limit, Stage

LEAST_WORK = 20_000_000


def find_core(run: Run, first: Attempt) -> None:
    """The search took them for constraints. A second, with little more work, assumes them."""
    request, better, tail = run.request, list[tuple[Limit, ...]](), []
    if run.best is not None:
        if len(request.goals) > 1 or request.is_on_restart or not request.goal_names[0]:
            return
        cost = run.best.costs[0]
        better = [(Limit(0, cost - step) if (step := first.step(cost)) else Limit(0, cost, True),)]
        relation = "<" if request.goals[0].sign > 0 else ">"
        tail = [f"{request.goal_names[0]} {relation} {run.best.objective}"]
    names = [name for _, name in request.assumptions if name != "true"]
    run.core = list(dict.fromkeys(names)) + tail  # in case the run is stopped
    if run.options.lookback != "learn":
        return
    work = LEAST_WORK + 2 * first.statistics()["work"]
    attempt = run.begin(first.loaded.columns, Stage(None, tuple(better), frees_assumptions=True))
    variables = attempt.loaded.posting.variables
    named = {
        variables.literal(condition): name for condition, name in reversed(request.assumptions)
    }
    literals, assuming = list(reversed(named)), Assuming(attempt.solver)
    if assuming.check(literals, work) != REFUTED:
        return
    core = [named[literal] for literal in literals if literal in assuming.core]
    if attempt.loaded.model.open_sides:  # the engine has shown it only within the range
        stage = Stage(None, tuple(better), dropped=frozenset(names) - set(core))
        if run.begin(first.loaded.columns, stage).has_solution(work) is not False:
            return
    run.core = core + tail
