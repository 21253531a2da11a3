"""`-p N`: worker processes search copies of the loaded model, and this one passes on their news.

A worker always speaks first, and waits for any reply, so neither side can block the other.
"""

import os
import signal
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection, Pipe, wait
from typing import NoReturn

from fzn_engine.core.constants import FOREVER, NONE
from fzn_engine.model.assignment import Assignment
from fzn_engine.solver.attempt import Attempt
from fzn_engine.solver.figures import NOT_ADDED_UP
from fzn_engine.solver.sharing import Sharing
from fzn_solve.run.interruption import SIGNALS, Stop

EXCHANGE_WORK = 2_000_000  # some ten milliseconds
POLL_SECONDS = 0.01
MOST_WORKERS = 256
MOST_NEWS = 2000  # that wait for a worker which seldom comes to its root; older news is dropped


class Worker:
    """The part that runs in a child process."""

    def __init__(self, attempt: Attempt, sharing: Sharing, line: Connection, parent: int) -> None:
        self.attempt = attempt
        self.context = attempt.context
        self.sharing = sharing
        self.line = line
        self.parent = parent
        self.exchange_due = self.report_due = 0
        self.context.report = self._report_solution
        self.context.store.poll = self._poll

    def work(self, number: int, count: int) -> NoReturn:
        try:
            self.attempt.become_worker(number, count)
            for _ in self.attempt.searcher.turns(FOREVER):
                self._exchange()
            self.line.send(("done", self.context.statistics()))
        except Exception as error:
            with suppress(OSError):
                self.line.send(("failed", f"{type(error).__name__} {error}".strip()))
        finally:
            os._exit(0)

    def _poll(self) -> None:
        if os.getppid() != self.parent:
            os._exit(0)
        if self.sharing.store.work >= self.report_due:
            self.report_due = self.sharing.store.work + 5 * EXCHANGE_WORK
            self.line.send(("figures", self.context.statistics()))

    def _report_solution(self, found: Assignment) -> None:
        """In the engine's terms for the other workers, and in the model's for the parent."""
        self.context.catch_up()
        both = self.sharing.solution(), (bytes(found.numbers), *found[1:])
        activity = self.attempt.searcher.activity
        self.line.send(("solution", both, activity, self.context.statistics()))

    def _exchange(self) -> None:
        sharing = self.sharing
        if sharing.store.work < self.exchange_due:
            return
        self.exchange_due = sharing.store.work + EXCHANGE_WORK + 4 * sharing.variable_count
        objective = sharing.search.stepper.objective
        bound = None if objective == NONE else sharing.store.min(objective)
        self.line.send(("news", sharing.collect(), bound, self.context.statistics()))
        solution, all_news = self.line.recv()
        if solution is not None:
            sharing.take_solution(solution)
        for news in all_news:
            sharing.take_news(news)


@dataclass
class Member:
    """What the parent knows of a worker."""

    number: int
    process: int
    solution: bytes | None = None  # a better one than it has heard of
    news: list[bytes] = field(default_factory=list)
    figures: dict[str, int] = field(default_factory=dict)


class Team:
    """The parent. It does not search, so it can answer a signal at once."""

    def __init__(self, attempt: Attempt, size: int, warn: Callable[[str], None]) -> None:
        self.attempt = attempt
        self.context = attempt.context
        self.size = min(size, MOST_WORKERS)
        self.warn = warn
        self.sharing = Sharing(self.context.post().search, self.size)
        self.members: list[Member] = []
        self.lines: dict[Connection, Member] = {}
        self.activity = ""  # what found the best solution

    def statistics(self) -> dict[str, int]:
        """The workers' counts added up. Each starts from the parent's, which count once."""
        own = self.context.statistics()
        total = Counter(own)
        for member in self.members:
            for name, value in member.figures.items():
                added = total[name] + value - own[name]
                total[name] = max(total[name], value) if name in NOT_ADDED_UP else added
        return dict(total)

    def solve(self) -> None:
        """Return when a worker has shown that no better solution is left."""
        try:
            self._start_workers()
            while self.lines:
                for line in wait(list(self.lines), POLL_SECONDS):
                    assert isinstance(line, Connection)
                    if self._hear(line):
                        return
                self.context.poll()
            self.warn("no worker is left; stopping with what has been found")
            raise Stop
        finally:
            self._end_workers()

    def _start_workers(self) -> None:
        # A signal must not come between a fork and the note of its child, nor reach a new child.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
        try:
            for number in range(self.size):
                self._start(number)
        except OSError as error:
            self.warn(f"only {len(self.members)} workers could be started: {error.strerror}")
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def _start(self, number: int) -> None:
        ours, theirs = Pipe()
        parent = os.getpid()
        process = os.fork()
        if process == 0:
            # The signals stay blocked: the parent decides when its workers end.
            for line in [ours, *self.lines]:
                line.close()
            Worker(self.attempt, self.sharing, theirs, parent).work(number, self.size)
        theirs.close()
        self.members.append(Member(number, process))
        self.lines[ours] = self.members[-1]

    def _end_workers(self) -> None:
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
        for member in self.members:
            with suppress(ProcessLookupError):
                os.kill(member.process, signal.SIGKILL)
        for member in self.members:
            with suppress(ChildProcessError):
                os.waitpid(member.process, 0)
        for line in self.lines:
            line.close()
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def _hear(self, line: Connection) -> bool:
        """Deal with one message. Return whether it ends the search."""
        member = self.lines[line]
        try:
            message = line.recv()
        except (EOFError, OSError):
            message = "failed", "it was killed"
        match message:
            case "solution", (solution, (numbers, *rest)), activity, figures:
                member.figures = figures
                found = Assignment(memoryview(numbers).cast("l"), *rest)
                self._take_solution(member, solution, found, activity)
            case "news", news, bound, figures:
                member.figures = figures  # they say whether the news rests on a box given up
                self._pass_on(member, news)
                self._note_bound(bound)
                with suppress(OSError):  # its death is noticed at the next read
                    line.send((member.solution, member.news))
                member.solution, member.news = None, []
            case "failed", cause:
                self.warn(f"worker {member.number + 1} has died: {cause}")
                del self.lines[line]
                line.close()
            case kind, figures:
                member.figures = figures
                return bool(kind == "done")
        return False

    def _take_solution(
        self, finder: Member, solution: bytes, found: Assignment, activity: str
    ) -> None:
        if self.sharing.take_solution(solution):
            self.activity = f"worker {finder.number + 1}: {activity}"
            for member in self.members:
                member.solution = None if member is finder else solution
            self.context.incumbent = found
            self.attempt.accept(found)

    def _pass_on(self, sender: Member, news: bytes) -> None:
        for member in self.lines.values():
            if member is not sender and news:
                member.news = [*member.news[-MOST_NEWS:], news]

    def _note_bound(self, bound: int | None) -> None:
        """The parent's own engine only keeps the objective's bound, for the statistics."""
        problem = self.context.post().problem
        if bound is not None:
            problem.engine.require(self.sharing.store.literal(problem.objective, bound))
