"""Hold every explanation and learnt clause against known solutions.

A wrong explanation loses solutions silently, and mostly on large instances. This finds it at the
step where it is made.
"""

from collections.abc import Sequence
from fractions import Fraction

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import AXIOM, DECISION, VIEW_MASK
from fzn_engine.core.engine import Engine
from fzn_engine.core.learning.explainer import Explainer
from fzn_engine.lp.propagator import Relaxed

Fact = tuple[View, int]  # view >= value


class AuditError(AssertionError):
    """The engine reasoned wrongly."""


class Audit:
    """A witness is a solution, as the values of the engine's first variables.

    Given every solution of the constraints, the audit is exact; given one, it is a trap.
    """

    def __init__(self, engine: Engine, witnesses: list[Sequence[int]]) -> None:
        self.engine = engine
        self.store = engine.store
        self.explainer = Explainer(engine)
        self.witnesses = witnesses
        self.checked = 0

    def check_level(self, consistent: bool) -> None:
        """Check the events of the current level, and the conflict if there is one."""
        store = self.store
        if store.level == 0:
            return
        for event in range(store.level_events.at[store.level - 1], store.event_count):
            if store.event_reason[event] not in (DECISION, AXIOM):
                old, new = store.event_old[event], store.event_new[event]
                for value in {old + 1, (old + new + 1) // 2, new}:
                    self._check_event(event, value)
        if not consistent and store.conflict_reason not in (DECISION, AXIOM):
            self.explainer.explain_conflict()
            self._check_nogood(self._premises(store.event_count, "the conflict"), "the conflict")

    def check_clause(self, literals: list[Literal]) -> None:
        facts = [((lit & VIEW_MASK) ^ 1, 1 - self.store.value_of(lit)) for lit in literals]
        self._check_nogood(facts, "a learnt clause")

    def _check_event(self, event: int, value: int) -> None:
        view, reason = self.store.event_view[event], self.store.event_reason[event]
        culprit = type(self.engine.propagators[reason]).__name__ if reason >= 0 else reason
        self.explainer.explain_event(event, value)
        what = f"the reason {culprit} for view {view} >= {value}"
        self._check_nogood([*self._premises(event, what), (view ^ 1, 1 - value)], what)

    def _premises(self, moment: int, what: str) -> list[Fact]:
        because = self.engine.because
        facts = [(because.views[i], because.values[i]) for i in range(because.count)]
        because.count = 0
        for view, value in facts:
            if self.store.bound_before(view, moment) < value:
                raise AuditError(f"{what} names view {view} >= {value}, which was not yet true")
        return facts

    def _check_nogood(self, facts: list[Fact], what: str) -> None:
        self.checked += 1
        for witness in self.witnesses:
            if all(self.value(witness, view) >= value for view, value in facts):
                raise AuditError(f"{what} forbids the solution {list(witness)}: {facts}")

    def value(self, witness: Sequence[int], view: View) -> int:
        variable = view >> 1
        if variable < len(witness):
            value = witness[variable]
        else:  # an `x = v` Boolean that the search made
            value = witness[self.store.owner(view)] == self.store.own_value[variable]
        return -value if view & 1 else value


def check_rows(audit: Audit, relaxed: Relaxed) -> None:
    """Hold every row and cut of a linear program against the solutions, with no tolerance."""
    columns, rows = relaxed.columns, relaxed.program.rows
    weights = list(map(Fraction, rows.weight.at[: rows.weight.size]))
    for witness in audit.witnesses:
        point = [audit.value(witness, columns.view.at[2 * j]) for j in range(columns.count)]
        for j in range(columns.count):
            if columns.is_literal.at[j]:
                point[j] = int(point[j] >= columns.threshold.at[2 * j])
        for row in range(rows.count):
            audit.checked += 1
            terms = [i for i in range(*rows.start.at[row : row + 2]) if point[rows.column.at[i]]]
            total = sum(weights[i] * point[rows.column.at[i]] for i in terms)
            if not rows.least.at[row] <= total <= rows.most.at[row]:
                raise AuditError(f"row {row} of {rows.count} forbids the solution {list(witness)}")
