"""What a search that ran to its end has shown of a model with variables that have no bound."""

from collections.abc import Callable, Sequence
from math import inf

from fzn_engine.arrays import Longs
from fzn_engine.model.constants import FAR
from fzn_engine.model.model import Model
from fzn_engine.model.open_ends import OpenEnds
from fzn_engine.model.rays import Rays
from fzn_engine.portfolio.assembly import assemble
from fzn_engine.portfolio.solver import Solver
from fzn_engine.posting.posting import Posting
from fzn_engine.presolve.passes import Wishes, presolve
from fzn_engine.search.settings import Settings
from fzn_solve.run import Status
from fzn_solve.run.loading import Loaded

RAY_POLLS = 300  # each is a millisecond or so of counted work
WITHIN_RANGE = "this verdict is proved only for integers within 2^61 of zero: bound each `var int`"
NEAR_THE_END = "the best solution is near the end of the integers: the objective may be unbounded"


class _GiveUpError(Exception):
    pass


def _has_solution(model: Model, poll: Callable[[], None]) -> bool:
    """False also if none is found soon."""
    polls = iter(range(RAY_POLLS))

    def poll_briefly() -> None:
        poll()
        if next(polls, None) is None:
            raise _GiveUpError

    try:
        presolve(model, Wishes(), poll_briefly)
        posting = Posting(model, poll_briefly)
        posting.post_all()
        solver = Solver(assemble(posting), Settings(), lambda: None)
        if solver.prepare():
            solver.solve()
    except _GiveUpError:
        return False
    return solver.search.solutions > 0


def judge_run(
    loaded: Loaded, claim: Status, best: "Longs | None", poll: Callable[[], None]
) -> tuple[Status, str]:
    """The status to give, and a warning or nothing. The claim holds within the range."""
    if loaded.reals is not None and loaded.reals.system is not None:
        return claim, WITHIN_RANGE if loaded.reals.may_lean_on_range() else ""
    model = loaded.translated(poll, lambda _: None)[0].model
    return _judge(model, claim, [] if best is None else list(loaded.numbers(best)), poll)


def _judge(
    model: Model, claim: Status, best: Sequence[int], poll: Callable[[], None]
) -> tuple[Status, str]:
    """The model is as it was before presolve, and `best` has the values of its variables."""
    ends = OpenEnds(model, poll)
    if claim != Status.OPTIMAL:
        shown = model.outputs if claim == Status.ALL_SOLUTIONS else []
        return claim, "" if ends.loses_nothing(shown) else WITHIN_RANGE
    goal = model.goals[0]
    value = best[goal.variable]
    ends.narrow(goal.variable, *((-inf, value - 1) if goal.sign > 0 else (value + 1, inf)))
    if ends.loses_nothing([]):
        return claim, ""
    if 2 * goal.variable + (goal.sign < 0) not in model.open_sides:
        return claim, WITHIN_RANGE
    if _has_solution(Rays(model, best).model, poll):
        return Status.UNBOUNDED, ""
    if any(abs(best[x]) > FAR for x in ends.bounds):
        return Status.SATISFIED, NEAR_THE_END
    return claim, WITHIN_RANGE
