"""From a parsed file to a problem for the search, and from its solutions back to values."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from fzn_engine.arrays import Longs
from fzn_engine.core.constants import NONE
from fzn_engine.model.constants import REAL
from fzn_engine.model.plan import Variable
from fzn_engine.portfolio.assembly import assemble
from fzn_engine.posting.posting import Posting
from fzn_engine.presolve.passes import LOSSY, NAMES, Wishes, presolve
from fzn_engine.propagators.errors import MalformedConstraint
from fzn_parser.columns import Columns
from fzn_solve.run.idle import without_idle
from fzn_solve.run.options import Options
from fzn_solve.run.stage import Cost, Stage
from fzn_solve.translate.outputs import Assignment
from fzn_solve.translate.request import Request
from fzn_solve.translate.translation import Translation, translate

if TYPE_CHECKING:
    from fzn_engine.presolve.reals.listing import Listing
    from fzn_solve.run.reals import LoadedReals

FIRST = Stage()
MOST_FREE = {"mac": None, "fc": 1, "bt": 0}


def _follows_annotation(options: Options, optimises: bool) -> bool:
    """`auto` tries it first, and with no objective it alone says which solution is wanted."""
    if options.heuristic not in (None, "auto"):
        return options.heuristic == "annotation"
    return not optimises or not (options.heuristic or options.free_search)


def _passes(options: Options) -> list[str]:
    if options.filtering != "mac":
        return []  # the gates are defined on the constraints as they were given
    if options.presolve == "off":
        return ["objective"]
    # Whoever names a heuristic or a value expects the first solution in that order.
    is_steered = options.heuristic not in (None, "auto", "annotation") or options.value
    skipped = [*options.without, *(LOSSY if is_steered else [])]
    return [name for name in NAMES if name not in skipped]


class Loaded:
    """A solution is given as the values of the engine's variables."""

    def __init__(
        self,
        columns: Columns,
        options: Options,
        poll: Callable[[], None],
        warn: Callable[[str], None],
        stage: Stage = FIRST,
    ) -> None:
        self.columns = columns
        self.options = options
        self.stage = stage
        (self.model, self.outputs, reals, self.request), listing = self.translated(poll, warn)
        self.options = options = without_idle(options, self.request, self.model.plan, warn)
        if reals is not None:
            reals.link_integers()
        lists = self._lists_solutions(self.request)
        follows = _follows_annotation(options, stage.goal is not None and bool(self.request.goals))
        # Where the search sets variables as it pleases, no solution is one too many.
        wishes = Wishes(_passes(options), lists or bool(self.model.plan.handles), follows)
        self.presolved = presolve(self.model, wishes, poll)
        self.outputs.variables.refuse_wide_sets()
        self.posting = Posting(self.model, poll)
        self.engine = self.posting.engine
        try:
            self.posting.post_all(MOST_FREE[options.filtering])
        except MalformedConstraint as error:
            name = columns.symbols.name(columns.constraint_symbol.at[error.origin])
            raise columns.constraint_error(error.origin, f"bad '{name}': {error}") from None
        self.reals: LoadedReals | None = None
        if reals is not None:
            from fzn_solve.run import reals as with_reals

            self.reals = with_reals.LoadedReals(reals, self.posting, listing)
        self.problem = assemble(self.posting, lists and not self.request.is_on_restart)
        if self.reals is not None:
            self.reals.extend(self.problem, options, follows)

    def _lists_solutions(self, request: Request) -> bool:
        is_asked = not request.goals and self.options.solution_limit != 1
        return self.stage.lists_solutions or (is_asked and not self.stage.frees_assumptions)

    def translated(
        self, poll: Callable[[], None], warn: Callable[[str], None]
    ) -> tuple[Translation, "Listing | None"]:
        """The stage's model afresh, as the passes on integers get it."""
        options, translation = self.options, translate(self.columns, poll, warn)
        self.stage.apply(translation)
        request, reals = translation.request, translation.reals
        if reals is None:
            return translation, None
        from fzn_engine.presolve.reals.passes import presolve_reals

        # A later stage would hold the model as it is to the value of the rounded one.
        is_last = len(request.goals) == 1 and options.optimal_limit is None and not request.is_front
        may_round = is_last and not request.assumptions and not request.is_on_restart
        error = may_round * options.float_gap / 2
        return translation, presolve_reals(reals, self._lists_solutions(request), error, poll)

    def numbers(self, solution: Longs) -> Longs:
        """By variable of the model, as it was before presolve."""
        numbers = self.posting.variables.numbers(solution)
        self.presolved.undo.complete(numbers)
        return numbers

    def output_values(self, solution: Longs) -> list[object]:
        """The values of all outputs, with the arrays' elements in line."""
        return self.outputs.values(self.assignment(solution))

    def variable_values(self, solution: Longs) -> list[object]:
        return self.outputs.of_all_variables(self.assignment(solution))

    def assignment(self, solution: Longs) -> Assignment:
        numbers, undo = self.numbers(solution), self.presolved.undo
        elements = self.posting.variables.elements
        real = self.reals.values(solution, numbers) if self.reals else float
        return Assignment(numbers, lambda x: undo.elements(x, elements(x, solution), numbers), real)

    def goal_costs(self, solution: Longs) -> tuple[Cost, ...]:
        goals = self.request.goals
        if self.reals is None and len(goals) == 1 and self.problem.objective != NONE:
            return (self.cost(solution),)
        values = self.assignment(solution) if goals else None
        return tuple(
            goal.sign * self.exact_value(goal.variable, values) for goal in goals if values
        )

    def exact_value(self, x: Variable, values: Assignment) -> Cost:
        if self.reals is None or self.model.sort.at[x] != REAL:
            return values.numbers[x]
        reals = self.reals.reals
        return reals.exact_values(values.numbers)(x) if x in reals.scaled else values.real(x)

    def cost(self, solution: Longs) -> int:
        """The value of the view that the engine minimises."""
        return solution[self.problem.objective >> 1] * (-1 if self.problem.objective & 1 else 1)

    def in_model_terms(self, cost: int) -> int | float:
        """The best value of the objective that a cost allows."""
        value = -cost if self.problem.objective & 1 else cost
        return self.reals.objective_bound(value) if self.reals else value
