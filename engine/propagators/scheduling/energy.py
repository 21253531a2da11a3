"""Time-table edge finding for `cumulative`, in quadratic time.

A window of time offers so much energy. The tasks that lie within it need all of theirs, and the
others their compulsory parts. A task that would not fit beside those if it started early, starts
later.
"""

from fzn_engine.arrays import View, longs
from fzn_engine.core.constants import NONE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.resting import Resting
from fzn_engine.propagators.scheduling.tasks import Task, Tasks
from fzn_engine.propagators.sorting import Ordering

MOST_REST = 10  # calls for each task


class Energy(Resting):
    def __init__(self, engine: Engine, tasks: list[Task], capacity: View) -> None:
        Resting.__init__(self, engine.because, MOST_REST * len(tasks))
        self.tasks = Tasks(engine, tasks)
        self.capacity = capacity
        self.explanation_cost = len(tasks)
        self.by_start = Ordering(len(tasks))
        # The energy of all compulsory parts after each task's earliest start and latest end.
        self.after_start = longs(len(tasks))
        self.after_end = longs(len(tasks))

    def check(self) -> bool:
        tasks = self.tasks
        self.store.spend(tasks.count * tasks.count)
        for side in range(2):
            tasks.read(side)
            self._add_up_parts()
            for last in range(tasks.count):
                is_free = tasks.is_present[last] and tasks.earliest[last] < tasks.latest[last]
                if is_free and not self._check_windows(last):
                    return False
        return True

    def _part(self, i: int, begin: int, end: int) -> int:
        """The length of a task's compulsory part within a window."""
        return max(0, min(end, self.tasks.earliest_end(i)) - max(begin, self.tasks.latest[i]))

    def _add_up_parts(self) -> None:
        tasks = self.tasks
        for i in range(tasks.count):
            self.by_start.keys[i] = tasks.earliest[i]
            self.after_start[i] = self.after_end[i] = 0
        self.by_start.sort()
        for j in range(tasks.count):
            end = tasks.earliest_end(j)
            if tasks.is_present[j] and tasks.latest[j] < end:
                for i in range(tasks.count):
                    self.after_start[i] += tasks.height[j] * self._part(j, tasks.earliest[i], end)
                    self.after_end[i] += tasks.height[j] * self._part(j, tasks.latest_end(i), end)

    def _check_windows(self, last: int) -> bool:
        """Widen a window leftwards from one task's latest end."""
        tasks = self.tasks
        end = tasks.latest_end(last)
        free_energy: int = 0
        greediest: int = NONE
        most_extra: int = 0
        for rank in range(tasks.count - 1, -1, -1):
            i = self.by_start.at[rank]
            begin = tasks.earliest[i]
            if begin >= end or begin == tasks.latest[i] or not tasks.is_present[i]:
                continue
            inside = min(end - begin, tasks.length[i])
            extra = tasks.height[i] * (inside - self._part(i, begin, end))
            if tasks.latest_end(i) <= end:
                free_energy += extra
            elif extra > most_extra:
                greediest = i
                most_extra = extra
            spare = self.store.max(self.capacity) * (end - begin) - free_energy
            spare -= self.after_start[i] - self.after_end[last]
            if spare < 0:
                self._explain_window(NONE, begin, end)
                return self.conflict()
            if spare < most_extra and not self._delay(greediest, begin, end, spare):
                return False
        return True

    def _delay(self, i: int, begin: int, end: int, spare: int) -> bool:
        tasks = self.tasks
        start = end - self._part(i, begin, end) - spare // tasks.height[i]
        if not tasks.delays(i, start):
            return True
        self._explain_window(i, begin, end)
        tasks.because_of_size(i)
        tasks.because_starts_from(i, begin + (end - start + 1) - tasks.length[i])
        return tasks.delay(i, start, self.id)

    def _explain_window(self, skipped: int, begin: int, end: int) -> None:
        tasks = self.tasks
        self.because.lower_bound(self.capacity ^ 1)
        for j in range(tasks.count):
            inside = min(tasks.earliest_end(j) - begin, end - tasks.latest[j])
            inside = min(inside, tasks.length[j], end - begin)
            if j != skipped and tasks.is_present[j] and inside > 0 and tasks.height[j]:
                tasks.because_of_size(j)
                tasks.because_starts_from(j, begin + inside - tasks.length[j])
                tasks.because_starts_by(j, end - inside)
