"""Which passes run, in what order, and for how long."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from fzn_engine.model.constants import UNLIMITED
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Hint
from fzn_engine.model.size import size_of
from fzn_engine.presolve.columns.dual import DualFixing
from fzn_engine.presolve.columns.unused import Unused
from fzn_engine.presolve.equations.affine import Affine
from fzn_engine.presolve.equations.elimination import Elimination
from fzn_engine.presolve.equations.parities import Parities
from fzn_engine.presolve.equations.residues import Residues
from fzn_engine.presolve.objective.expansion import Expansion
from fzn_engine.presolve.objective.knapsacks import Knapsacks
from fzn_engine.presolve.objective.loads import Loads
from fzn_engine.presolve.pairs.cliques import Cliques
from fzn_engine.presolve.pairs.exclusive_tasks import ExclusiveTasks
from fzn_engine.presolve.pairs.implications import Implications
from fzn_engine.presolve.pairs.strict_pairs import StrictPairs
from fzn_engine.presolve.rows.bounds import Bounds
from fzn_engine.presolve.rows.coefficients import Coefficients
from fzn_engine.presolve.rows.parallel import Parallel
from fzn_engine.presolve.rows.partial_sums import PartialSums
from fzn_engine.presolve.rows.projection import Projection
from fzn_engine.presolve.tidying import Tidying
from fzn_engine.presolve.undo import Undo
from fzn_engine.presolve.values.lookups import Lookups
from fzn_engine.presolve.values.symmetry import Symmetry
from fzn_engine.presolve.values.wide_sets import WideSets
from fzn_engine.presolve.workspace import Pass, Workspace

MOST_ROUNDS = 20
LEAST_WORK = 20_000_000
WORK_PER_TERM = 150
WORTHWHILE = 300  # another round must follow one change in so many constraints


class Entry(NamedTuple):
    name: str
    make: type[Pass]
    keeps_all: bool = True  # every solution, and not just an optimal one


# These run in rounds, to a fixpoint.
CHEAP = [
    Entry("tidying", Tidying),
    Entry("affine", Affine),
    Entry("narrowing", Bounds),
    Entry("lookups", Lookups),
    Entry("residues", Residues),
    Entry("parallel", Parallel),
    Entry("coefficients", Coefficients),
    Entry("dual", DualFixing, keeps_all=False),
    Entry("unused", Unused),
]
# This waits for them to bound the sizes of the sets.
WIDE_SETS = [Entry("wide-sets", WideSets, keeps_all=False)]
# These run once, and then the cheap ones go on from what they found.
COSTLY = [
    Entry("tidying", Tidying),
    Entry("elimination", Elimination),
    Entry("projection", Projection),
    Entry("partial-sums", PartialSums),
    Entry("cliques", Cliques),
    Entry("strict-pairs", StrictPairs),
    Entry("implications", Implications),
]
SYMMETRY = [Entry("symmetry", Symmetry, keeps_all=False)]
LAST = [
    Entry("tidying", Tidying),
    Entry("objective", Expansion),
    Entry("machines", ExclusiveTasks),
    Entry("loads", Loads),
    Entry("knapsacks", Knapsacks),
    Entry("parities", Parities),
]
PASSES = CHEAP + WIDE_SETS + COSTLY + SYMMETRY + LAST
NAMES = list(dict.fromkeys(one.name for one in PASSES))
LOSSY = [one.name for one in PASSES if not one.keeps_all]


class Wishes(NamedTuple):
    """What the search will do with the model."""

    passes: Collection[str] = NAMES
    lists_solutions: bool = False
    follows_plan: bool = False


class Report(NamedTuple):
    undo: Undo
    size_before: tuple[int, int]
    size_after: tuple[int, int]
    changes: dict[str, int]  # by pass


def _workspace(model: Model, wishes: Wishes, poll: Callable[[], None]) -> Workspace:
    space = Workspace(model, poll)
    space.work_limit = LEAST_WORK + WORK_PER_TERM * (model.operand.size + model.cells.size)
    frozen = [x for step in model.plan.steps if isinstance(step, Hint) for x in step.variables]
    frozen += model.plan.variables if wishes.follows_plan else []
    frozen += model.plan.handles
    frozen += model.outputs if wishes.lists_solutions else []
    for x in frozen:
        space.is_frozen[x] = space.is_kept[x] = True
    for x in model.plan.variables + [goal.variable for goal in model.goals]:
        space.is_kept[x] = True
    return space


def presolve(model: Model, wishes: Wishes, poll: Callable[[], None]) -> Report:
    """Rewrite a model in place."""
    space = _workspace(model, wishes, poll)
    size, changes = size_of(model), dict.fromkeys(NAMES, 0)
    seen: dict[str, int] = {}  # the version of the model that each pass last started on

    def run(passes: list[Entry]) -> None:
        for name, make, keeps_all in passes:
            is_allowed = name in wishes.passes and (keeps_all or not wishes.lists_solutions)
            if is_allowed and space.may_go_on() and seen.get(name) != space.version():
                seen[name] = space.version()
                changes[name] -= space.changes
                make(space).run()
                changes[name] += space.changes

    def repeat(before: int) -> None:
        for _ in range(MOST_ROUNDS):
            if WORTHWHILE * (space.changes - before) <= model.constraint_count:
                return
            before = space.changes
            run(CHEAP)

    repeat(-model.constraint_count - 1)
    before = space.changes
    run(WIDE_SETS + COSTLY)
    repeat(before)
    run(SYMMETRY)
    space.work_limit = UNLIMITED
    run(LAST)
    return Report(space.undo, size, size_of(model), changes)
