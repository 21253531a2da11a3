"""A file's model with its solver, whose complaints become errors with a place in the file."""

from collections.abc import Callable

from fzn_engine.model.model import Model
from fzn_engine.propagators.errors import MalformedConstraint
from fzn_engine.solver.attempt import Attempt
from fzn_engine.solver.solver import Caller, Solver
from fzn_parser.columns import Columns
from fzn_solve.run.idle import without_idle
from fzn_solve.run.options import Options
from fzn_solve.translate.translation import translate


class Loaded(Caller):
    def __init__(
        self,
        columns: Columns,
        options: Options,
        poll: Callable[[], None],
        warn: Callable[[str], None],
    ) -> None:
        super().__init__(poll, warn)
        self.columns = columns
        model, self.outputs, self.request = translate(columns, poll, warn)
        if not options.check:
            columns.forget_expressions()
        self.options = without_idle(options, self.request, model.plan, warn)
        self.assumptions = tuple(condition for condition, _ in self.request.assumptions)
        self.solver = Solver(model, self.options, self)

    def on_presolved(self, model: Model) -> None:
        self.outputs.variables.refuse_wide_sets(model)

    def refuse(self, error: MalformedConstraint) -> Exception:
        name = self.columns.symbols.name(self.columns.constraint_symbol.at[error.origin])
        return self.columns.constraint_error(error.origin, f"bad '{name}': {error}")

    def search(self, attempt: Attempt) -> bool:
        if self.options.is_alone or (attempt.lists and not attempt.is_divisible):
            return attempt.search()
        from fzn_solve.run.workers.teams import team_for

        attempt.team = team = team_for(attempt, self.options)
        team.solve()
        return True
