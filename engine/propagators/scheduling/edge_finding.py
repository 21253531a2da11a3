"""Overload, detectable precedences and edge finding, for tasks that cannot overlap.

Each is n log n, on the tree of envelope.py. One propagator delays the tasks, and a
second does the same in the mirror.
"""

from fzn_engine.arrays import longs
from fzn_engine.core.constants import SLOW
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.scheduling.envelope import Envelope
from fzn_engine.propagators.scheduling.tasks import Task, Tasks
from fzn_engine.propagators.sorting import Ordering


class EdgeFinding(Propagator):
    def __init__(self, engine: Engine, tasks: list[Task], side: int) -> None:
        Propagator.__init__(self, engine.because)
        self.tasks = Tasks(engine, tasks)
        self.side = side
        self.priority = SLOW
        self.cost = 6 * len(tasks) * len(tasks).bit_length()
        self.explanation_cost = len(tasks)
        self.envelope = Envelope(len(tasks))
        self.leaf = longs(len(tasks))
        self.by_earliest = Ordering(len(tasks))
        self.by_latest = Ordering(len(tasks))
        self.by_earliest_end = Ordering(len(tasks))
        self.by_latest_end = Ordering(len(tasks))

    def propagate(self) -> bool:
        tasks = self.tasks
        tasks.read(self.side)
        for i in range(tasks.count):
            self.by_earliest.keys[i] = tasks.earliest[i]
            self.by_latest.keys[i] = tasks.latest[i]
            self.by_earliest_end.keys[i] = tasks.earliest_end(i)
            self.by_latest_end.keys[i] = tasks.latest_end(i)
        self.by_earliest.sort()
        self.by_latest.sort()
        self.by_earliest_end.sort()
        self.by_latest_end.sort()
        for rank in range(tasks.count):
            self.leaf[self.by_earliest.at[rank]] = rank
            self.envelope.take_out(rank)
        self.envelope.rebuild()
        return self._detect_precedences() and self._find_edges()

    def _put_in(self, i: int) -> None:
        self.envelope.put_in(self.leaf[i], self.tasks.earliest[i], self.tasks.length[i])

    def _start_of(self, leaf: int) -> int:
        return self.tasks.earliest[self.by_earliest.at[leaf]]

    def _detect_precedences(self) -> bool:
        """A task follows all those that must start before it can end."""
        tasks = self.tasks
        envelope = self.envelope
        added: int = 0
        for rank in range(tasks.count):
            i = self.by_earliest_end.at[rank]
            if not tasks.is_present[i]:
                continue
            while added < tasks.count:
                j = self.by_latest.at[added]
                if tasks.latest[j] >= tasks.earliest_end(i):
                    break
                if tasks.is_present[j]:
                    self._put_in(j)
                    envelope.update(self.leaf[j])
                added += 1
            if envelope.end[1] > tasks.earliest[i] and not self._follow_the_others(i):
                return False
        return True

    def _follow_the_others(self, i: int) -> bool:
        tasks = self.tasks
        envelope = self.envelope
        was_in = envelope.is_in(self.leaf[i])
        if was_in:
            envelope.take_out(self.leaf[i])
            envelope.update(self.leaf[i])
        if tasks.delays(i, envelope.end[1]):
            first = envelope.first_critical(1)
            latest = tasks.latest[self.by_earliest.at[first]]
            for leaf in range(first, tasks.count):
                if envelope.is_in(leaf):
                    latest = max(latest, tasks.latest[self.by_earliest.at[leaf]])
            for leaf in range(first, tasks.count):
                if envelope.is_in(leaf):
                    tasks.because_of_size(self.by_earliest.at[leaf])
                    tasks.because_starts_from(self.by_earliest.at[leaf], self._start_of(first))
                    tasks.because_starts_by(self.by_earliest.at[leaf], latest)
            tasks.because_of_size(i)
            tasks.because_starts_from(i, latest + 1 - tasks.length[i])
            if not tasks.delay(i, envelope.end[1], self.id):
                return False
        if was_in:
            self._put_in(i)
            envelope.update(self.leaf[i])
        return True

    def _find_edges(self) -> bool:
        """The set is the tasks that must end by a deadline. One that cannot join them is last."""
        tasks = self.tasks
        envelope = self.envelope
        for i in range(tasks.count):
            self._put_in(i)
            if self.store.is_false(tasks.presences[i]):
                envelope.take_out(self.leaf[i])
            elif not tasks.is_present[i]:
                envelope.make_gray(self.leaf[i])
        envelope.rebuild()
        for rank in range(tasks.count - 1, -1, -1):
            last = self.by_latest_end.at[rank]
            if not tasks.is_present[last]:
                continue
            if envelope.end[1] > tasks.latest_end(last):
                first = envelope.first_critical(1)
                self._explain_set(first, first, envelope.end[1] - 1)
                return self.conflict()
            while envelope.gray_end[1] > tasks.latest_end(last):
                gray = envelope.critical_with_gray(True)
                if not self._push_after(self.by_earliest.at[gray]):
                    return False
                envelope.take_out(gray)
                envelope.update(gray)
            envelope.make_gray(self.leaf[last])
            envelope.update(self.leaf[last])
        return True

    def _push_after(self, i: int) -> bool:
        tasks = self.tasks
        envelope = self.envelope
        deadline = envelope.gray_end[1] - 1
        first = envelope.critical_with_gray(False)
        if not tasks.is_present[i]:
            if tasks.latest_end(i) > deadline:
                return True
            self._explain_set(first, first, deadline)
            tasks.because_lies_within(i, self._start_of(first), deadline)
            return self.store.make_false(tasks.presences[i], self.id, self.because.record())
        if not tasks.delays(i, envelope.end[1]):
            return True
        other = envelope.first_critical(1)
        self._explain_set(min(first, other), max(first, other), deadline)
        tasks.because_of_size(i)
        tasks.because_starts_from(i, self._start_of(first))
        return tasks.delay(i, envelope.end[1], self.id)

    def _explain_set(self, first: int, second: int, deadline: int) -> None:
        """The tasks from each of two leaves on lie between that leaf's start and the deadline."""
        for leaf in range(first, self.tasks.count):
            if self.envelope.is_in(leaf):
                begin = self._start_of(first if leaf < second else second)
                self.tasks.because_lies_within(self.by_earliest.at[leaf], begin, deadline)
