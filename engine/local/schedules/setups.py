"""The times that machines need between one task and the next."""

from fzn_engine.arrays import longs
from fzn_engine.local.schedules.layout import Layout
from fzn_engine.stack import Stack


class Setups:
    """Each machine has a square table, whose first row and column are for the tasks with none."""

    def __init__(self, layout: Layout) -> None:
        resources = layout.schedule.resources
        self.row = longs(layout.use_resource.size + 1)  # by use, and one more for no use
        self.column = longs(layout.use_resource.size + 1)
        self.longest = longs(len(resources))
        self.times = Stack()
        self.times.push(0)
        self.has_any: bool = any([resource.setups for resource in resources])
        tables = [self._add_table(number, one.setups) for number, one in enumerate(resources)]
        for point in range(layout.count if self.has_any else 0):
            first = layout.first_mode[point]
            last = first + len(layout.schedule.points[point].modes)
            for use in range(layout.first_use.at[first], layout.first_use.at[last]):
                base, places = tables[layout.use_resource.at[use]]
                self.column[use] = places.get(point, 0)
                self.row[use] = base + self.column[use] * (len(places) + 1)

    def _add_table(
        self, machine: int, setups: dict[tuple[int, int], int]
    ) -> tuple[int, dict[int, int]]:
        points = sorted({point for pair in setups for point in pair})
        places = {point: place for place, point in enumerate(points, 1)}
        width = len(points) + 1
        base = self.times.reserve(width * width)
        for (first, second), time in setups.items():
            self.times.at[base + places[first] * width + places[second]] = time
        self.longest[machine] = max(setups.values(), default=0)
        return base, places

    def between(self, first: int, second: int) -> int:
        """Two uses of one machine."""
        return self.times.at[self.row[first] + self.column[second]]
