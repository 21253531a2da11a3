"""One pass over all variables: circuits, then choices, then times, and then whatever is left."""

from fzn_engine.arrays import Longs, longs
from fzn_engine.local.construction.box import Box
from fzn_engine.local.construction.choosing import Chooser
from fzn_engine.local.construction.constants import FARTHEST
from fzn_engine.local.construction.decisions import Decisions
from fzn_engine.local.construction.dispatching import Dispatching
from fzn_engine.local.construction.propagation import Propagation
from fzn_engine.local.construction.schedules import ListScheduling
from fzn_engine.local.construction.timeline import Timeline
from fzn_engine.local.construction.tours import Tours
from fzn_engine.local.wiring import Wiring
from fzn_engine.model.constants import NONE
from fzn_engine.model.plan import Variable
from fzn_engine.randomness import Random
from fzn_engine.stack import Stack

LONGEST_TRAIL = 1_000_000  # words; what lies further back is never undone
MOST_RETREATS = 30  # at one dead end, each further back


class Dive:
    def __init__(self, wiring: Wiring, randomness: Random) -> None:
        self.model = wiring.model
        self.randomness = randomness
        self.box = Box(wiring)
        self.propagation = Propagation(self.box)
        self.decisions = Decisions(self.box)
        self.timeline = Timeline(self.decisions)
        self.chooser = Chooser(self.propagation, self.decisions, randomness)
        self.scheduling = ListScheduling(self.chooser, self.timeline)
        self.tours: list[Tours] = [
            Tours(self.chooser, c) for c in self.decisions.circuits.to_list()
        ]
        self.dispatching = Dispatching(self.scheduling)
        self.dispatches = False  # or else it takes the times in the order of their list
        self.order = Stack()  # of the choices
        self.marks = Stack()  # pairs of a place in that order and the trail's size before it
        self.delta = longs(wiring.model.variable_count)  # how far each choice raised the objective
        self.keeps_choices = False  # those of the guide
        self.must_finish = False  # even if that breaks something
        self.work_limit = 0

    def run(self, cutoff: int, is_backward: bool, work: int) -> bool:
        """Return whether every variable has a value. `chooser.failures` counts those forced."""
        propagation = self.propagation
        propagation.reset()
        self.chooser.failures = 0
        self.work_limit = self.box.work + work
        view = propagation.cost_cell
        low, high = (-cutoff, FARTHEST) if view & 1 else (-FARTHEST, cutoff)
        if cutoff < FARTHEST and not propagation.decide(view >> 1, low, high):
            return False
        self.scheduling.list_times(is_backward)
        return self._build_tours() and self._make_choices() and self._place_times() and self._end()

    def values(self) -> Longs:
        values: Longs = longs(self.model.variable_count)
        for x in range(len(values)):
            values[x] = self.box.low(x)
        return values

    def _may_go_on(self, x: Variable, holds: bool) -> bool:
        if not holds and self.must_finish:
            self.chooser.force(x)
        if self.box.trail.size > LONGEST_TRAIL:
            self.box.trail.size = self.marks.size = 0
        return (holds or self.must_finish) and self.box.work < self.work_limit

    def _build_tours(self) -> bool:
        tours: Tours
        for tours in self.tours:
            start = self.randomness.below(tours.count) if self.chooser.noise else 0
            if not (self.keeps_choices or tours.build(start) or self.must_finish):
                return False
        return True

    def _make_choices(self) -> bool:
        """From a dead end it goes back a few choices, and makes them again at random."""
        chooser = self.chooser
        noise = chooser.noise
        self.marks.size = 0
        place: int = 0
        dead_end: int = -1
        retreats: int = 0
        while place < self.order.size:
            x = self.order.at[place]
            chooser.noise = 10.0 if place <= dead_end else noise
            holds = self.box.is_fixed(x) or self._choose(x, place)
            retreats = 0 if place > dead_end else retreats
            if not holds and self.marks.size and retreats < MOST_RETREATS and chooser.failures < 3:
                dead_end = max(dead_end, place)
                retreats += 1
                place = self._retreat(1 + self.randomness.below(2 * retreats))
            elif not self._may_go_on(x, holds):
                break
            elif self.box.is_fixed(x):
                place += 1
        chooser.noise = noise
        return place == self.order.size

    def _choose(self, x: Variable, place: int) -> bool:
        mark = self.box.trail.size
        before = self.propagation.cost()
        if not ((self.keeps_choices and self.chooser.keep(x)) or self.chooser.choose(x)):
            return False
        self.delta[x] = self.propagation.cost() - before
        self.marks.push(place)
        self.marks.push(mark)
        return True

    def _retreat(self, count: int) -> int:
        marks = self.marks
        marks.size = max(0, marks.size - 2 * count)
        self.box.undo(marks.at[marks.size + 1])
        return marks.at[marks.size]

    def _place_times(self) -> bool:
        order = self.scheduling.order
        if self.dispatches:
            self.dispatching.begin()
            while self.dispatching.step() != NONE:
                if not self._may_go_on(NONE, True):
                    return False
        for k in range(order.size):
            if not self._may_go_on(order.at[k], self.scheduling.place(order.at[k])):
                return False
        return True

    def _end(self) -> bool:
        """The modeller's own variables go first, and the objective last."""
        objective = self.propagation.cost_cell >> 1
        for is_decision in range(1, -1, -1):
            for x in range(self.model.variable_count):
                is_due = self.model.is_decision.at[x] == is_decision and x != objective
                while is_due and not self.box.is_fixed(x) and not self.model.is_eliminated.at[x]:
                    if not self._may_go_on(x, self.chooser.choose(x)):
                        return False
        is_maximised = self.propagation.cost_cell & 1 == 1
        return self._may_go_on(objective, self.chooser.push(objective, is_maximised))
