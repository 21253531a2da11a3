"""The searches on a schedule's shape, as a part of `auto`."""

from typing import TYPE_CHECKING

from fzn_engine.model.plan import Variable
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.local.shapes import STEPS, ShapeSearch
from fzn_engine.portfolio.mates import Mate, Mates

if TYPE_CHECKING:
    from fzn_engine.local.schedules.breeding import Timetable

READING_WORK = 300  # for each word of the model
PROVABLE_TASKS = 260  # with many more, the engine will hardly prove anything


class Scheduling(ShapeSearch):
    key = name = "schedules"

    def __init__(self, context: Context) -> None:
        from fzn_engine.local.schedules.evolution import Evolution
        from fzn_engine.structure.schedules.reader import read_schedule

        super().__init__(context)
        schedule = None
        if context.routing is None:  # whose times along the arcs would look like precedences
            schedule = read_schedule(context.model, self.goal, context.poll)
            self.charge(READING_WORK * context.size)
        self.is_finished = schedule is None
        if schedule is not None:
            context.shapes.append(schedule.describe())
            self.evolution = Evolution(schedule, context.shape_randomness, context.poll)
            self.name = f"schedules: {self.evolution.improver.name}"
            tasks = len(schedule.tasks)
            self.size = min(20, (tasks / PROVABLE_TASKS) ** 6)
            if self.evolution.layout.costed.size > 1:  # a sum is far harder to prove
                self.size = min(20, (2 * tasks / PROVABLE_TASKS) ** 6)
            self.patience = 2_000_000 + 1000 * tasks**2
            self.has_only_machines = all(one.capacity == 1 for one in schedule.resources)
            self.proposed: Timetable | None = None

    @staticmethod
    def applies(context: Context) -> bool:
        """It does not so much as glance at the model before that is worth the time."""
        is_time = context.store.work >= context.due(500_000 + 10 * context.size)
        return is_time and context.may_search_model and context.schedule_share > 0

    @staticmethod
    def start_cost(context: Context) -> int:
        return int(3 * context.size / context.schedule_share)

    @property
    def is_feasible(self) -> bool:
        return self.evolution.is_feasible

    @property
    def shop_size(self) -> float:
        return self.size * (self.has_only_machines and not self.context.rejections)

    def turn(self) -> None:
        evolution, context = self.evolution, self.context
        self._listen()
        if context.mates is not None and context.mates.is_due(self.store.work):
            self._meet(context.mates)
        before = evolution.layout.work
        found = evolution.run(STEPS * self.turn_work)
        self.charge((evolution.layout.work - before) // STEPS)
        if found is not self.proposed and found.cost <= context.cutoff:
            self.proposed = found
            self.propose(evolution.values(found, context.model.variable_count))
            context.shop_size = self.shop_size

    def _listen(self) -> None:
        """In a large shop that is the whole model, the others only polish what it has found."""
        best = self.context.incumbent if self.shop_size < 1 else None
        if best is not None and best is not self.heard and best.cost < self.evolution.best.cost:
            self.heard = best
            self.evolution.immigrate(best.numbers, best.cost)
            self.charge(10 * self.context.model.variable_count)

    def _meet(self, mates: Mates) -> None:
        """Another worker's schedule joins the population, and so is recombined with its own."""
        evolution, count = self.evolution, self.context.model.variable_count
        if self.is_feasible:
            mates.offered = Mate(int(evolution.best.cost), evolution.values(evolution.best, count))
        if (mate := mates.draw(self.context.shape_randomness)) is not None:
            evolution.immigrate(mate.numbers, mate.cost)

    def mending_order(self) -> tuple[list[Variable], list[Variable]]:
        schedule = self.evolution.layout.schedule
        times = [point.variable for point in schedule.points if point.variable]
        return list(schedule.amounts), times + list(schedule.followers)
