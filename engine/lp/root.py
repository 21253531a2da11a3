"""Rounds of cuts at the root, for as long as they raise the bound."""

from fzn_engine.core.constants import NONE
from fzn_engine.lp.constants import OPTIMAL, UNFINISHED
from fzn_engine.lp.cuts.aggregation import Aggregation
from fzn_engine.lp.cuts.cliques import CliqueCuts
from fzn_engine.lp.cuts.covers import Covers
from fzn_engine.lp.cuts.gomory import Gomory
from fzn_engine.lp.cuts.separator import Separator
from fzn_engine.lp.cuts.subtours import Subtours
from fzn_engine.lp.cuts.zero_half import ZeroHalf
from fzn_engine.lp.propagator import Relaxed

SEPARATORS = [CliqueCuts, Covers, ZeroHalf, Aggregation, Gomory]
MOST_STALLS = 3  # rounds in a row that gain too little
LEAST_GAIN = 0.005  # of the gap, or of what the cuts have gained so far
LEAST_CUT_TERMS = 20_000


class Root:
    def __init__(self, relaxed: Relaxed, graphs: list[list[dict[int, int]]]) -> None:
        self.relaxed = relaxed
        self.engine = relaxed.engine
        self.program = program = relaxed.program
        self.separators: list[Separator] = [Subtours(program, graphs)]
        self.separators += [make(program) for make in SEPARATORS]
        self.most_terms = LEAST_CUT_TERMS + 4 * program.rows.column.size
        self.first_value: float | None = None  # of the objective, before any cut
        self.value = -float("inf")
        self.stalls = 0

    @property
    def is_done(self) -> bool:
        return self.stalls >= MOST_STALLS

    @property
    def cut_count(self) -> int:
        return self.program.rows.count - self.program.first_cut

    def advance(self, work: int) -> None:
        """Solve, and cut while there is work left and it pays."""
        store = self.engine.store
        work_limit = store.work + work
        while store.work < work_limit:
            self.relaxed.wake(work_limit - store.work)
            if not self.engine.settle() or self.relaxed.outcome == UNFINISHED:
                return
            if self.is_done:
                self.value = max(self.value, self.relaxed.value)
                return
            self._note_progress()
            if self.relaxed.outcome != OPTIMAL or not self._cut():
                self.stalls = MOST_STALLS

    def _note_progress(self) -> None:
        program, value = self.program, self.relaxed.value
        if self.first_value is None:
            self.first_value = value
        elif program.goal != NONE:
            gap = -program.columns.least(2 * program.goal + 1) - value
            scale = min(gap, 4 * (value - self.first_value))
            self.stalls = 0 if value - self.value > LEAST_GAIN * scale + 1e-6 else self.stalls + 1
        else:
            self.stalls += 1
        self.value = max(self.value, value)

    def _cut(self) -> int:
        rows = self.program.rows
        if self.is_done or rows.column.size > self.most_terms:
            return 0
        work = 200_000 + 30 * self.program.basis.matrix.size
        return sum(separator.run(work) for separator in self.separators)
