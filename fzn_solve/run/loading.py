"""From a parsed file to a problem for the search, and from its solutions back to values."""

from collections.abc import Callable

from fzn_engine.arrays import Longs
from fzn_engine.model.plan import Ranges, Variable
from fzn_engine.portfolio.assembly import assemble
from fzn_engine.posting.posting import Posting
from fzn_engine.presolve.passes import LOSSY, NAMES, Wishes, presolve
from fzn_engine.propagators.errors import MalformedConstraint
from fzn_parser.columns import Columns
from fzn_solve.run.options import Options
from fzn_solve.translate.translation import translate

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
        self.model, self.outputs = translate(columns, poll, warn)
        lists = not self.model.goals and options.solution_limit != 1
        follows = _follows_annotation(options, bool(self.model.goals))
        self.presolved = presolve(self.model, Wishes(_passes(options), lists, follows), poll)
        self.outputs.variables.refuse_wide_sets()
        self.posting = Posting(self.model, poll)
        self.engine = self.posting.engine
        try:
            self.posting.post_all(MOST_FREE[options.filtering])
        except MalformedConstraint as error:
            name = columns.symbols.name(columns.constraint_symbol.at[error.origin])
            raise columns.constraint_error(error.origin, f"bad '{name}': {error}") from None
        self.problem = assemble(self.posting, lists)

    def numbers(self, solution: Longs) -> Longs:
        """By variable of the model, as it was before presolve."""
        numbers = self.posting.variables.numbers(solution)
        self.presolved.undo.complete(numbers)
        return numbers

    def output_values(self, solution: Longs) -> list[object]:
        """The values of all outputs, with the arrays' elements in line."""
        return self.outputs.values(*self._values(solution))

    def variable_values(self, solution: Longs) -> list[object]:
        return self.outputs.of_all_variables(*self._values(solution))

    def _values(self, solution: Longs) -> tuple[Longs, Callable[[Variable], Ranges]]:
        numbers, undo = self.numbers(solution), self.presolved.undo
        elements = self.posting.variables.elements
        return numbers, lambda x: undo.elements(x, elements(x, solution), numbers)

    def in_model_terms(self, cost: int) -> int:
        """The objective's value, given that of the view that the engine minimises."""
        return -cost if self.problem.objective & 1 else cost
