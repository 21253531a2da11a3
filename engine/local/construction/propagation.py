"""Follow a decision through the rows and the globals."""

from fzn_engine.arrays import Longs, longs, longs_of
from fzn_engine.local.construction.box import Box
from fzn_engine.local.construction.constants import FARTHEST, PLACE_BITS, PLACE_MASK
from fzn_engine.local.construction.filters.catalogue import FILTERS
from fzn_engine.local.construction.filters.filter import Filter
from fzn_engine.local.construction.rows import RowFilter
from fzn_engine.model.kinds import NAMES
from fzn_engine.model.plan import Variable

POLL_WORK = 50_000


class Propagation:
    """A global without a filter is overlooked, and left to the gate."""

    def __init__(self, box: Box) -> None:
        goals = box.model.goals
        self.box = box
        self.model = box.model
        self.rows = RowFilter(box)
        self.filters: list[Filter | None] = [
            FILTERS[name](box) if name in FILTERS else None for name in NAMES
        ]
        # The cell of the objective's optimistic bound. A decision that lifts it too far fails.
        self.cost_cell: int = 2 * goals[0].variable + (goals[0].sign < 0) if goals else 0
        self.ceiling: int = FARTHEST
        self.is_tolerant = False  # it goes on past what fails
        self.most_work: int = 1_000_000 + 100 * box.model.operand.size  # bounds may creep
        self.creeps = 0  # decisions that were given up for that, in this dive
        self.next_poll = 0
        self.root: Longs = longs(0)
        self._subscribe()

    def _subscribe(self) -> None:
        box = self.box
        for constraint in range(self.model.constraint_count):
            own: Filter | None = self.filters[self.model.kind.at[constraint]]
            if own is not None and box.wiring.is_used[constraint]:
                own.subscribe(constraint)
                self._poll_if_due()
        box.globals.fill(box.subscriptions)
        self.is_tolerant = True
        self._run()
        self.is_tolerant = False
        self.root = longs_of(box.cells.at[: box.cells.size])

    def reset(self) -> None:
        box = self.box
        box.work += len(self.root) >> 4
        box.trail.size = self.creeps = 0
        box.cells.at[: len(self.root)] = self.root

    def cost(self) -> int:
        return self.box.cells.at[self.cost_cell]

    def decide(self, x: Variable, low: int, high: int) -> bool:
        """If that fails, it is undone."""
        mark = self.box.trail.size
        self.box.work += 2
        if self.box.confine(x, low, high) and self._run():
            return True
        self.box.undo(mark)
        return False

    def _poll_if_due(self) -> None:
        if self.box.work >= self.next_poll:
            self.next_poll = self.box.work + POLL_WORK
            self.box.wiring.poll()

    def _run(self) -> bool:
        """The globals go first, since most of them only check."""
        box = self.box
        work_limit = box.work + self.most_work
        event: int = 0
        head: int = 0
        holds = True
        while holds and (event < box.events.size or head < box.queue.size):
            box.work += 1
            self._poll_if_due()
            if event < box.events.size:
                holds = self._react(box.events.at[event], box.events.at[event + 1])
                event += 2
            else:
                box.is_queued[box.queue.at[head]] = False
                holds = self.rows.run(box.queue.at[head])
                head += 1
            holds = self.is_tolerant or (holds and self.cost() <= self.ceiling)
            holds = holds and box.work < work_limit
        if box.work >= work_limit:
            self.creeps += 1
        for i in range(head, box.queue.size):
            box.is_queued[box.queue.at[i]] = False
        box.queue.size = box.events.size = 0
        return holds or self.is_tolerant

    def _react(self, constraint: int, news: int) -> bool:
        own: Filter = self.filters[self.model.kind.at[constraint]]  # type: ignore[assignment]
        slot = news >> 1
        if news & 1 and not own.on_fix(constraint, slot >> PLACE_BITS, slot & PLACE_MASK):
            return False
        return own.on_change(constraint, slot >> PLACE_BITS, slot & PLACE_MASK)
