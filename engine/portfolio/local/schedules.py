"""The searches on a schedule's shape, as a part of `auto`."""

from functools import cached_property
from typing import TYPE_CHECKING

from fzn_engine.arrays import Longs
from fzn_engine.model.assignment import Assignment
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.local.construction import greedy_of
from fzn_engine.portfolio.local.part import ModelPart

if TYPE_CHECKING:
    from fzn_engine.local.construction.greedy import Greedy
    from fzn_engine.local.schedules.breeding import Timetable

READING_WORK = 300  # for each word of the model
STEPS = 6  # of the searches, that take as long as a unit of the engine's work
TURN_WORK = 1_000_000
VAIN_REJECTIONS = 4  # in a row, that could not be mended into a better solution either
PROVABLE_TASKS = 150  # with many more, the engine will hardly prove anything


class Scheduling(ModelPart):
    key = name = "schedules"

    def __init__(self, context: Context) -> None:
        from fzn_engine.local.schedules.evolution import Evolution
        from fzn_engine.structure.schedules.reader import read_schedule

        super().__init__(context)
        model, goal = context.model, context.goal
        context.gate.refuse_malformed()
        wanted = model.goals[goal] if model.goals and goal is not None else None
        schedule = read_schedule(model, wanted, context.poll)
        self.charge(READING_WORK * context.size)
        self.is_finished = schedule is None
        if schedule is not None:
            context.shapes.append(schedule.describe())
            self.evolution = Evolution(schedule, context.randomness, context.poll)
            self.name = f"schedules: {self.evolution.improver.name}"
            self.tasks = len(schedule.tasks)
            self.patience = 2_000_000 + 2000 * self.tasks**2
            self.turn_work = 0
            self.proposed: Timetable | None = None
            self.heard: Assignment | None = None
            self.vain_rejections = 0

    @staticmethod
    def applies(context: Context) -> bool:
        """It does not so much as glance at the model before that is worth the time."""
        is_time = context.store.work >= context.due(500_000 + 10 * context.size)
        return is_time and context.may_search_model and context.schedule_share > 0

    @staticmethod
    def start_cost(context: Context) -> int:
        return int(3 * context.size / context.schedule_share)

    @property
    def promise(self) -> float:
        if self.context.rejected or not self.evolution.is_feasible:
            return super().promise
        size = min(20, (self.tasks / PROVABLE_TASKS) ** 2)
        return super().promise + size * self.patience / (self.patience + self.in_vain)

    def turn(self) -> None:
        evolution, layout = self.evolution, self.evolution.layout
        self._listen()
        before = layout.work
        while layout.work < before + STEPS * self.turn_work:
            next(evolution.steps)
        self.charge((layout.work - before) // STEPS)
        self.turn_work = max(self.turn_work, TURN_WORK)
        if evolution.best is not self.proposed and evolution.best.cost <= self.context.cutoff:
            self.proposed, before = evolution.best, self.store.work
            self._propose(evolution.values(self.context.model.variable_count))
            self.turn_work = TURN_WORK + 4 * (self.store.work - before)
        if self.vain_rejections and self.in_vain > self.patience // 10:
            self.is_finished = True

    def _listen(self) -> None:
        best = self.context.best
        if best is not None and best is not self.heard and best.cost < self.evolution.best.cost:
            self.heard = best
            self.evolution.invite(best.numbers, best.cost)
            self.charge(10 * self.context.model.variable_count)

    def _propose(self, values: Longs) -> None:
        context, before = self.context, self.context.incumbent
        context.propose(values, {})
        if context.incumbent is before:
            context.rejected.append(values)
            self._mend(values)
        self.vain_rejections = self.vain_rejections + 1 if context.incumbent is before else 0
        self.is_finished = self.vain_rejections >= VAIN_REJECTIONS

    def _mend(self, values: Longs) -> None:
        """Construction keeps the order, and heeds the constraints that the shape lacks."""
        if (greedy := self._greedy) is not None:
            before = greedy.box.work
            draft = greedy.in_order_of(values)
            self.charge(greedy.box.work - before)
            if draft and not draft.failures and draft.cost <= self.context.cutoff:
                self.context.propose(draft.values, {})

    @cached_property
    def _greedy(self) -> "Greedy | None":
        return greedy_of(self.context)
