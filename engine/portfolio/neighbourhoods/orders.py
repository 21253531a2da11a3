"""Keep the order of the tasks and not their times, so that the schedule can close up."""

from fzn_engine.arrays import Longs, View, longs
from fzn_engine.model.plan import Variable
from fzn_engine.portfolio.neighbourhoods.stretches import AlikeValues
from fzn_engine.portfolio.neighbourhoods.tasks import TaskFinder
from fzn_engine.portfolio.pins import Pins
from fzn_engine.randomness import Random
from fzn_engine.stack import Stack

MOST_PREDECESSORS = 8  # of a task on one resource


class Orders(AlikeValues):
    """Frees a window of time, a resource, or tasks at random."""

    def __init__(self, pins: Pins, tasks: TaskFinder, randomness: Random) -> None:
        views = [pins.variables.views[x] for x in tasks.starts]
        AlikeValues.__init__(self, pins.search, views, randomness)
        self.pins = pins
        self.tasks = tasks
        self.needs_folding = len(tasks.resources) > 0
        self.values: Longs = longs(0)  # of the model's variables

    def choose(self, count: int) -> None:
        way = self.randomness.below(4)
        resources = self.tasks.resources
        if way == 0 and len(resources) > 1:
            resource: Stack = resources[self.randomness.below(len(resources))]
            first = self.randomness.below(resource.size // 3)
            for i in range(first, first + min(count, resource.size // 3)):
                self.free(self._view(resource.at[3 * i % resource.size]))
        elif way != 1:
            AlikeValues.choose(self, count)

    def _view(self, x: Variable) -> View:
        return max(0, self.pins.variables.views[x])

    def _is_kept(self, x: Variable) -> bool:
        return not self.freed.has(self._view(x))

    def keep_the_rest(self) -> None:
        self.values = self.pins.variables.numbers(self.search.preferences.best)
        self.store.work += len(self.values) + self.tasks.choices.size
        choices = self.tasks.choices
        for i in range(0, choices.size, 3):
            condition = choices.at[i]
            holds = self.values[condition >> 1] != condition & 1
            if holds and self._is_kept(choices.at[i + 1]) and self._is_kept(choices.at[i + 2]):
                self.pins.pin(condition >> 1, self.values[condition >> 1])
        self.precedences.size = 0
        for resource in self.tasks.resources:
            self._keep_order(resource)

    def _keep_order(self, resource: Stack) -> None:
        values = self.values
        kept = []
        for i in range(0, resource.size, 3):
            start = resource.at[i]
            presence = resource.at[i + 2]
            if self._is_kept(start):
                self.pins.pin(presence >> 1, values[presence >> 1])
                if values[presence >> 1] != presence & 1:
                    kept.append((values[start] + values[resource.at[i + 1]], values[start], i))
        kept.sort()
        self.store.work += 20 * len(kept)
        for later in range(len(kept)):
            self._follow(resource, kept, later)

    def _follow(self, resource: Stack, kept: list[tuple[int, int, int]], later: int) -> None:
        """Put a task after the last that end before it. Those before them follow by themselves."""
        begins: int = kept[later][1]
        place: int = kept[later][2]
        count: int = 0
        latest_start: int = 0
        for earlier in range(later - 1, -1, -1):
            end: int = kept[earlier][0]
            start: int = kept[earlier][1]
            if end > begins:
                continue
            if count == MOST_PREDECESSORS or (count and end <= latest_start):
                return
            latest_start = max(latest_start, start) if count else start
            count += 1
            i: int = kept[earlier][2]
            self.precedences.extend([resource.at[i], resource.at[i + 1], resource.at[place]])
