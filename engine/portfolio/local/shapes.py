"""What the searches on a shape share. It may be only part of the model, so the gate may refuse."""

from functools import cached_property

from fzn_engine.arrays import Longs
from fzn_engine.model.assignment import Assignment
from fzn_engine.model.plan import Goal, Variable
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.local.mending import Mending
from fzn_engine.portfolio.local.part import LEAD, ModelPart
from fzn_engine.portfolio.objections import objector

STEPS = 6  # of the searches, that take as long as a unit of the engine's work
TURN_WORK = 1_000_000
VAIN_REJECTIONS = 6  # in a row, that could not be mended into a better solution either
MOST_OBJECTORS = 20  # each takes a search of its own


class ShapeSearch(ModelPart):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        context.gate.refuse_malformed()
        model, goal = context.model, context.goal
        self.goal: Goal | None = model.goals[goal] if model.goals and goal is not None else None
        self.size = 0.0  # at about 1, proofs get out of reach
        self.turn_work = 0
        self.heard: Assignment | None = None
        self.vain_rejections = 0
        self.stamina = 0  # the work for which it goes on in spite of those

    @property
    def is_feasible(self) -> bool:
        """Whether it has a solution of the shape."""
        raise NotImplementedError

    @property
    def wants_mending(self) -> bool:
        return True

    def mending_order(self) -> tuple[list[Variable], list[Variable]]:
        """The variables that should keep their values, and those that should keep their order."""
        raise NotImplementedError

    @property
    def promise(self) -> float:
        """If the shape is all of the model, the other parts' small steps mean little."""
        if self.context.rejections or not self.is_feasible:
            return super().promise
        trust = self.patience + self.fruitful
        return (LEAD * self.context.gap + self.size) * trust / (trust + self.in_vain)

    def credit(self, work: int, gain: float) -> None:
        self.turn_work = max(self.turn_work, TURN_WORK)
        super().credit(work, gain)

    def propose(self, values: Longs) -> bool:
        """Return whether the gate took them. The dearer that is, the longer the next turn."""
        context, before, started = self.context, self.context.incumbent, self.store.work
        context.propose(values, {})
        if is_taken := context.incumbent is not before:
            self.heard = context.incumbent
        else:
            self._note_rejection(values)
            if context.main is not None and self.wants_mending:
                self._mending.dive(values, *self.mending_order())
        self.vain_rejections = self.vain_rejections + 1 if context.incumbent is before else 0
        self.is_finished = self.vain_rejections >= VAIN_REJECTIONS and self.in_vain >= self.stamina
        self.turn_work = TURN_WORK + (1 if context.rejections else 4) * (self.store.work - started)
        return is_taken

    def _note_rejection(self, values: Longs) -> None:
        context = self.context
        context.rejections += 1
        if context.objectors is not None and len(context.objectors) < MOST_OBJECTORS:
            origin = objector(context.model, values, context.poll)
            context.objectors += [] if origin is None else [origin]

    @cached_property
    def _mending(self) -> Mending:
        return Mending(self.context)
