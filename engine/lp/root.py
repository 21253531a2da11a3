"""Rounds of cuts at the root, for as long as they raise the bound."""

from typing import Generic, Protocol, TypeVar

from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import OPTIMAL, UNFINISHED
from fzn_engine.lp.cuts.aggregation import Aggregation
from fzn_engine.lp.cuts.cliques import CliqueCuts
from fzn_engine.lp.cuts.covers import Covers
from fzn_engine.lp.cuts.gomory import Gomory
from fzn_engine.lp.cuts.separator import Separator
from fzn_engine.lp.program import Program

SEPARATORS = [CliqueCuts, Covers, Aggregation, Gomory]
MOST_STALLS = 3  # rounds in a row that gain too little
LEAST_GAIN = 0.005  # of the gap, or of what the cuts have gained so far
LEAST_CUT_TERMS = 20_000


class Solves(Protocol):
    """The program's propagator, or its own tree."""

    program: Program
    value: float

    def solve_root(self, work: int, /) -> int: ...


Solving = TypeVar("Solving", bound=Solves)


class Root(Generic[Solving]):
    """`structural` are the separators that need more than the rows."""

    def __init__(self, relaxed: Solving, structural: list[Separator]) -> None:
        self.relaxed = relaxed
        self.program = program = relaxed.program
        self.structural = structural
        self.separators: list[Separator] = []
        self.most_terms = LEAST_CUT_TERMS + 4 * program.rows.column.size
        self.first_value: float | None = None  # of the objective, before any cut
        self.last_value = self.last_gap = 0.0  # at the last round of cuts
        self.stalls = 0

    @property
    def is_done(self) -> bool:
        return self.stalls >= MOST_STALLS

    @property
    def cut_count(self) -> int:
        return self.program.rows.count - self.program.pool.first_cut

    def add(self, separator: Separator) -> None:
        self.structural.append(separator)
        self.stalls = 0

    def stop(self) -> None:
        self.stalls = MOST_STALLS

    def advance(self, work: int) -> None:
        """Solve, and cut while there is work left and it pays."""
        store = self.program.store
        work_limit = store.work + work
        while store.work < work_limit:
            outcome = self.relaxed.solve_root(work_limit - store.work)
            if outcome == UNFINISHED or (self.is_done and not self._has_gap_halved()):
                return
            self._note_progress()
            if outcome != OPTIMAL or not self._cut():
                self.stop()

    def _gap(self) -> float:
        return -self.program.box.least[2 * self.program.goal + 1] - self.relaxed.value

    def _has_gap_halved(self) -> bool:
        """Then a gain that was too small may matter, and fixed columns allow new cuts."""
        return self.program.goal != NONE and 0 < 2 * self._gap() < self.last_gap

    def _note_progress(self) -> None:
        value = self.relaxed.value
        self.stalls = min(self.stalls, MOST_STALLS - 2) if self.is_done else self.stalls
        if self.first_value is None:
            self.first_value = value
            self.separators = [make(self.program) for make in SEPARATORS]
        elif self.program.goal != NONE:
            self.last_gap = self._gap()
            scale = min(self.last_gap, 4 * (value - self.first_value))
            has_gained = value - self.last_value > LEAST_GAIN * scale + 1e-9 * (1 + abs(value))
            self.stalls = 0 if has_gained else self.stalls + 1
        else:
            self.stalls += 1
        self.last_value = value

    def _cut(self) -> int:
        program = self.program
        if self.is_done or program.rows.column.size - program.pool.dropped_terms > self.most_terms:
            return 0
        work = 200_000 + (30 if all(program.box.is_whole) else 300) * program.basis.matrix.size
        found = sum(separator.run(work // len(self.structural)) for separator in self.structural)
        return found + sum(separator.run(work) for separator in self.separators)
