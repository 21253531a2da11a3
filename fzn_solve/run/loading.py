"""From a parsed file to a problem for the search, and from its solutions back to values."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from fzn_engine.arrays import Longs
from fzn_engine.core.constants import NONE
from fzn_engine.portfolio.assembly import assemble
from fzn_engine.posting.posting import Posting
from fzn_engine.presolve.passes import LOSSY, NAMES, Wishes, presolve
from fzn_engine.propagators.errors import MalformedConstraint
from fzn_parser.columns import Columns
from fzn_solve.run.options import Options
from fzn_solve.translate.outputs import Assignment
from fzn_solve.translate.translation import translate

if TYPE_CHECKING:
    from fzn_solve.run.reals import LoadedReals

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
    ) -> None:
        self.columns = columns
        self.model, self.outputs, reals = translate(columns, poll, warn)
        optimises = bool(self.model.goals)
        lists = not optimises and options.solution_limit != 1
        follows = _follows_annotation(options, optimises)
        self.rounding = min(options.float_gap, options.float_tolerance) / 2
        if reals is not None:
            from fzn_engine.presolve.reals.passes import presolve_reals

            listing = presolve_reals(reals, lists, self.rounding, poll)
        self.presolved = presolve(self.model, Wishes(_passes(options), lists, follows), poll)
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
        self.problem = assemble(self.posting, lists)
        if self.reals is not None:
            self.reals.extend(self.problem, options, follows)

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

    def objective(self, solution: Longs) -> int | float:
        if self.reals is None or self.reals.reals.objective == NONE:
            return solution[self.problem.objective >> 1]
        return self.assignment(solution).real(self.reals.reals.objective)

    def cost(self, solution: Longs) -> int:
        """The value of the view that the engine minimises."""
        return solution[self.problem.objective >> 1] * (-1 if self.problem.objective & 1 else 1)

    def in_model_terms(self, cost: int) -> int | float:
        """The best value of the objective that a cost allows."""
        value = -cost if self.problem.objective & 1 else cost
        return self.reals.objective_bound(value) if self.reals else value
