"""Construction as a part of `auto`: first solutions, and finishing those of the other parts."""

from typing import TYPE_CHECKING

from fzn_engine.model.constants import SET_OF_INTEGERS
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.local.part import ModelPart, wiring_of

if TYPE_CHECKING:
    from fzn_engine.local.construction.greedy import Draft

FIRST_DIVES = 12  # as many again without a gain, and it makes no more
VAIN_DIVES = 3  # if so many hold nowhere, the model is too tight for greed


class Construction(ModelPart):
    key = name = "construction"

    def __init__(self, context: Context) -> None:
        from fzn_engine.local.construction.greedy import Greedy

        super().__init__(context)
        model = context.model
        has_sets = SET_OF_INTEGERS in model.sort.at[: model.variable_count]
        if has_sets or (wiring := wiring_of(context)) is None:
            self.is_finished = True
            return
        self.greedy = Greedy(wiring, context.randomness, "deltas" not in context.settings.without)
        self.patience = 5_000_000 + 500 * context.size
        self.charged = 0
        self.has_held = False  # in some dive
        self.current: Draft | None = None  # of a schedule
        self.gained_at = 0  # the count of dives then

    @staticmethod
    def start_cost(context: Context) -> int:
        """An engine that is posted in a moment has the first try."""
        return 250_000 + 5 * context.size + context.is_posting_quick * context.posting_work // 2

    @property
    def promise(self) -> float:
        """Tours that only just fail often soon succeed. If not, there may be no solution."""
        stops = sum(tours.count for tours in self.greedy.dive.tours)
        is_near = 20 * min(self.greedy.left_over, default=stops) < stops
        trust = self.patience / (self.patience + self.in_vain)
        return 10 * trust**2 if is_near and self.context.incumbent is None else 0.0

    def turn(self) -> None:
        greedy, context = self.greedy, self.context
        self.is_fresh = False  # whether this turn's draft owes nothing to an earlier one
        is_schedule = greedy.is_schedule and context.incumbent is not None
        wants_fresh = greedy.count < self.gained_at + FIRST_DIVES
        is_behind = self.current is None or context.cutoff + 1 < self.current.cost
        self.has_finished = is_schedule and is_behind
        if self.has_finished:
            draft: Draft | None = self._finish_incumbent()
        elif is_schedule and not wants_fresh:
            draft = self._shake()
        else:
            draft = self._dive()
            self.has_held = self.has_held or (draft is not None and not draft.failures)
            is_hopeful = self.has_held or greedy.count < VAIN_DIVES
            goes_on = is_hopeful and (wants_fresh or greedy.is_schedule)
            is_needed = self.has_held or context.incumbent is None
            self.is_finished = not (goes_on or (is_needed and greedy.dive.tours))
        self.charge(greedy.box.work - self.charged)
        self.charged = greedy.box.work
        if draft is not None:
            self._propose(draft)

    def credit(self, work: int, gain: float) -> None:
        """To finish another part's solution is no sign that its own search pays."""
        self.progress = -gain * self.has_finished
        super().credit(work, gain + self.progress)

    def _dive(self) -> "Draft | None":
        self.name, self.is_fresh = "construction", True
        greedy, has_solution = self.greedy, self.context.incumbent is not None
        draft = greedy.fresh(must_finish=not has_solution)
        return greedy.justified(draft) if draft and has_solution and greedy.is_schedule else draft

    def _finish_incumbent(self) -> "Draft":
        from fzn_engine.local.construction.greedy import Draft

        self.name, best = "construction: finishing", self.context.incumbent
        assert best is not None
        self.current = Draft(best.numbers, self.context.cutoff + 1, 0)
        return self.greedy.justified(self.greedy.finished(self.current))

    def _shake(self) -> "Draft | None":
        self.name = "construction: reordering"
        assert self.current is not None
        draft = self.greedy.shaken(self.current)
        return draft and self.greedy.justified(draft)

    def _propose(self, draft: "Draft") -> None:
        context = self.context
        if not draft.failures and draft.cost <= context.cutoff:
            context.propose(draft.values, {})
        if context.incumbent is None:
            if context.nearest is None or draft.failures < context.nearest[0]:
                context.nearest = draft.failures, draft.values
        elif not draft.failures and draft.cost == context.cutoff + 1:
            if self.is_fresh and (not self.current or draft.cost < self.current.cost):
                self.gained_at = self.greedy.count
            self.current = draft
