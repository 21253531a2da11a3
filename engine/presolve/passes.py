"""Which passes run, in what order, and for how long."""

from collections.abc import Callable, Collection
from typing import NamedTuple, Protocol

from fzn_engine.model.model import Model
from fzn_engine.model.plan import Hint
from fzn_engine.presolve.affine import Affine
from fzn_engine.presolve.bounds import Bounds
from fzn_engine.presolve.cliques import Cliques
from fzn_engine.presolve.coefficients import Coefficients
from fzn_engine.presolve.knapsacks import Knapsacks
from fzn_engine.presolve.objective import Expansion
from fzn_engine.presolve.parallel import Parallel
from fzn_engine.presolve.tidying import Tidying
from fzn_engine.presolve.undo import Undo
from fzn_engine.presolve.unused import Unused
from fzn_engine.presolve.workspace import Workspace

MOST_ROUNDS = 20
LEAST_WORK = 20_000_000
WORK_PER_TERM = 100
WORTHWHILE = 300  # another round must follow one change in so many constraints


class Runs(Protocol):
    def run(self) -> None: ...


class Pass(NamedTuple):
    name: str
    make: Callable[[Workspace], Runs]
    keeps_all: bool = True  # every solution, and not just an optimal one


# These run in rounds, to a fixpoint.
REPEATED = [
    Pass("tidying", Tidying),
    Pass("affine", Affine),
    Pass("narrowing", Bounds),
    Pass("parallel", Parallel),
    Pass("coefficients", Coefficients),
    Pass("unused", Unused),
]
LAST = [
    Pass("tidying", Tidying),
    Pass("cliques", Cliques),
    Pass("objective", Expansion),
    Pass("knapsacks", Knapsacks),
]
NAMES = list(dict.fromkeys(one.name for one in REPEATED + LAST))


class Wishes(NamedTuple):
    """What the search will do with the model."""

    passes: Collection[str] = NAMES
    lists_solutions: bool = False
    follows_plan: bool = False


def _workspace(model: Model, wishes: Wishes, poll: Callable[[], None]) -> Workspace:
    space = Workspace(model, poll)
    space.work_limit = LEAST_WORK + WORK_PER_TERM * (model.operand.size + model.cells.size)
    frozen = [x for step in model.plan.steps if isinstance(step, Hint) for x in step.variables]
    frozen += model.plan.variables if wishes.follows_plan else []
    frozen += model.outputs if wishes.lists_solutions else []
    for x in frozen:
        space.is_frozen[x] = space.is_kept[x] = True
    for x in model.plan.variables + [goal.variable for goal in model.goals]:
        space.is_kept[x] = True
    return space


def presolve(model: Model, wishes: Wishes, poll: Callable[[], None]) -> Undo:
    """Rewrite a model in place, and return the way back."""
    space = _workspace(model, wishes, poll)

    def run(passes: list[Pass]) -> None:
        for name, make, keeps_all in passes:
            is_allowed = name in wishes.passes and (keeps_all or not wishes.lists_solutions)
            if is_allowed and not model.is_infeasible:
                make(space).run()

    for _ in range(MOST_ROUNDS):
        before = space.changes
        run(REPEATED)
        if WORTHWHILE * (space.changes - before) <= model.constraint_count or not space.may_go_on():
            break
    run(LAST)
    return space.undo
