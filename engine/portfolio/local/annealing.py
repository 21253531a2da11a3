"""Give the annealing its starts and temperatures."""

from fzn_engine.local.annealing import Annealing
from fzn_engine.local.evaluator import Evaluator
from fzn_engine.local.state import State
from fzn_engine.local.wiring import Wiring
from fzn_engine.model.plan import Hint
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.local.method import Method
from fzn_engine.portfolio.local.propagator_measure import PropagatorMeasure
from fzn_engine.portfolio.scheduler import Scheduler

STEPS_PER_VARIABLE = 100  # in the first cooling; each later one is longer
REPAIR_WORK = 2000
LONGER = 1.3
HEATS = (0.01, 0.3, 0.03, 0.1, 0.003)  # at which the coolings start, as they pay
COLD = 0.02  # where they end, as a part of that


class ByAnnealing(Method):
    def __init__(self, context: Context, wiring: Wiring) -> None:
        super().__init__(context, wiring.domains)
        state = State(wiring)
        self.annealing = Annealing(Evaluator(state, PropagatorMeasure(state)), context.randomness)
        self.length = STEPS_PER_VARIABLE * (10 + self.annealing.searched.size)
        self.coolings = 0
        self.heats = Scheduler((heat, 1) for heat in HEATS)
        self.began = 0  # the work when this cooling did
        self.last_step = 0  # of this cooling
        self.had_solution = self.has_gained = False
        self.is_repair_due = any(isinstance(step, Hint) for step in context.model.plan.steps)

    def turn(self) -> None:
        annealing = self.annealing
        has_solution = self.has_solution
        if self.is_repair_due and not has_solution and self._repair():
            return
        before = annealing.state.work
        if self.context.is_optimising:
            annealing.cutoff = self.context.cutoff
        if annealing.steps >= self.last_step or has_solution != self.had_solution:
            self._start(has_solution)
        has_found = annealing.run(self.turn_work)
        self.has_gained = self.has_gained or has_found
        self._finish(has_found, before)

    def _finish(self, has_found: bool, work_before: int) -> None:
        annealing = self.annealing
        self.finish(annealing.state.work - work_before, annealing.found if has_found else None)

    def _repair(self) -> bool:
        """Many short runs from the warm start, since one long one would soon be far from it."""
        annealing, values = self.annealing, self.first_values(with_hints=True)
        self.is_repair_due = annealing.heeds_cost = False
        before, has_found = annealing.state.work, False
        while not has_found and annealing.state.work < before + self.turn_work:
            annealing.start_from(values)
            annealing.state.work += REPAIR_WORK // 10
            has_found = annealing.run(REPAIR_WORK)
        self._finish(has_found, before)
        return has_found

    def _start(self, has_solution: bool) -> None:
        annealing = self.annealing
        if self.coolings:
            self.heats.settle(annealing.state.work - self.began, self.has_gained)
        if self.coolings and annealing.steps >= self.last_step:
            self.length = int(self.length * LONGER)
        heat = self.heats.choose()
        self.had_solution, self.has_gained = has_solution, False
        self.began = annealing.state.work
        annealing.heeds_cost = has_solution
        annealing.start_from(self.first_values(with_hints=self.coolings < 3))
        annealing.reheat(heat, COLD * heat, self.length)
        self.last_step = annealing.steps + self.length
        self.coolings += 1
