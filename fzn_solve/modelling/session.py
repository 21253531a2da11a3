"""The solves of one model, and what is kept from one for the next."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any

from fzn_engine.solver.outcome import Status
from fzn_engine.solver.query import Query
from fzn_parser.files import read_columns, text_source
from fzn_solve.explain.judges import Answer, Part
from fzn_solve.modelling.expressions import Variable
from fzn_solve.modelling.flat import Row
from fzn_solve.run.loading import Loaded
from fzn_solve.run.options import Options
from fzn_solve.run.run import Run
from fzn_solve.translate.request import Assumption


def _loaded(text: str, options: Options, poll: Callable[[], None], warn: Any) -> Loaded:
    return Loaded(read_columns(text_source(text), poll), options, poll, warn)


class Session:
    """While only the assumptions change, one solver answers, and keeps its learnt clauses.

    After any other change a new one starts from the last solution, if that still is one.
    """

    def __init__(self) -> None:
        self.run: Run
        self.state: object = None  # of the model and the options, if the last solver can go on
        self.last: dict[Variable, Any] = {}

    def load(self, run: Run, version: Any, text: Callable[[], str], assumed: list[Any]) -> Loaded:
        """An assumption is a literal, and is named by its place."""
        state = (version, replace(run.options, time_limit=None)) if assumed else None
        is_kept = state and state == self.state and not self.run.was_stopped
        loaded, self.run, self.state = self.run.loaded if is_kept else None, run, None
        poll, warn = lambda: self.run.poll(), lambda message: self.run.warn(message)
        loaded = loaded or _loaded(text(), run.options, poll, warn)
        numbers, request = loaded.outputs.variables.numbers, loaded.request
        conditions = (+x if type(x) is bool else 2 * numbers[x.number] + no for x, no in assumed)
        loaded.assumptions, self.state = tuple(conditions), state
        request.assumptions = [Assumption(x, str(k)) for k, x in enumerate(loaded.assumptions)]
        request.goal_names = [""] * len(request.goal_names)  # so that an optimum gets no core
        loaded.solver.forget_answers()
        last = {} if assumed else self.last
        loaded.solver.offer({numbers[x.number]: +v for x, v in last.items() if x.kind != "float"})
        return loaded


class ByNames:
    """Says whether a model can hold with only some of its named constraints."""

    def __init__(self, declarations: str, rows: list[Row], poll: Callable[[], None]) -> None:
        self.declarations, self.rows, self.poll, self.work = declarations, rows, poll, 0
        self.names = list({row.name: 0 for row in rows if row.name and not row.is_definition})
        self.parts = [Part(k) for k in range(len(self.names))]

    def check(self, parts: Collection[Part], work: int) -> Answer:
        names = {None, *(self.names[part.item] for part in parts)}
        rows = "".join(row.text for row in self.rows if row.is_definition or row.name in names)
        text = f"{self.declarations}{rows} solve satisfy;"
        solver = _loaded(text, Options(), self.poll, lambda _: None).solver
        status = solver.solve(Query(None, budget=work, is_last=True)).status
        self.work += solver.statistics()["work"]
        return Answer(
            {Status.SATISFIED: True, Status.UNSATISFIABLE: False}.get(status), frozenset(parts)
        )
