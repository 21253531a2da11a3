"""The searches on a schedule's shape, as a part of `auto`."""

from functools import cached_property
from typing import TYPE_CHECKING

from fzn_engine.arrays import Longs
from fzn_engine.model.assignment import Assignment
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.local.mending import Mending
from fzn_engine.portfolio.local.part import LEAD, ModelPart
from fzn_engine.portfolio.objections import objector

if TYPE_CHECKING:
    from fzn_engine.local.schedules.breeding import Timetable

READING_WORK = 300  # for each word of the model
STEPS = 6  # of the searches, that take as long as a unit of the engine's work
TURN_WORK = 1_000_000
VAIN_REJECTIONS = 6  # in a row, that could not be mended into a better solution either
PROVABLE_TASKS = 260  # with many more, the engine will hardly prove anything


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
            tasks = len(schedule.tasks)
            self.size = min(20, (tasks / PROVABLE_TASKS) ** 6)
            self.patience = 2_000_000 + 1000 * tasks**2
            self.is_shop = all(resource.capacity == 1 for resource in schedule.resources)
            self.fruitful = 0  # its work until its last gain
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
        """If the shape is all of the model, the other parts' small steps mean little."""
        if self.context.rejections or not self.evolution.is_feasible:
            return super().promise
        trust = self.patience + self.fruitful
        return (LEAD * self.context.gap + self.size) * trust / (trust + self.in_vain)

    def credit(self, work: int, gain: float) -> None:
        self.fruitful += self.in_vain + work if gain else 0
        super().credit(work, gain)

    def turn(self) -> None:
        evolution, context = self.evolution, self.context
        self._listen()
        before = evolution.layout.work
        found = evolution.run(STEPS * self.turn_work)
        self.charge((evolution.layout.work - before) // STEPS)
        self.turn_work = max(self.turn_work, TURN_WORK)
        if found is not self.proposed and found.cost <= context.cutoff:
            self.proposed, before = found, self.store.work
            self._propose(evolution.values(found, context.model.variable_count))
            self.turn_work = TURN_WORK + (1 if context.rejections else 4) * (
                self.store.work - before
            )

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
            self._note_rejection(values)
            if context.main is not None:
                self._mend(values)
        context.shop_size = self.size if self.is_shop and not context.rejections else 0.0
        self.vain_rejections = self.vain_rejections + 1 if context.incumbent is before else 0
        self.is_finished = self.vain_rejections >= VAIN_REJECTIONS

    def _note_rejection(self, values: Longs) -> None:
        context = self.context
        context.rejections += 1
        if context.objectors is not None:
            origin = objector(context.model, values, context.poll)
            context.objectors += [] if origin is None else [origin]

    def _mend(self, values: Longs) -> None:
        schedule = self.evolution.layout.schedule
        times = [point.variable for point in schedule.points if point.variable]
        self._mending.dive(values, list(schedule.amounts), times + list(schedule.followers))

    @cached_property
    def _mending(self) -> Mending:
        return Mending(self.context)
