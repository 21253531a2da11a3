"""The team's centre: it confirms solutions, passes news on, and says when the search has ended."""

from collections import deque
from dataclasses import dataclass, field

from fzn_engine.core.constants import FOREVER
from fzn_engine.model.assignment import Assignment
from fzn_engine.model.copying import packed
from fzn_engine.portfolio.catalogue import IN_TREE, role_of
from fzn_engine.solver.attempt import Attempt
from fzn_engine.solver.figures import together
from fzn_engine.solver.workers.arrivals import Arrivals
from fzn_engine.solver.workers.listing import Parts
from fzn_engine.solver.workers.messages import Exchange, Found, Job, Lost, Reply, Report
from fzn_engine.solver.workers.sharing import news_of_core
from fzn_engine.solver.workers.tree import SharedTree
from fzn_engine.solver.workers.worker import MOST_NEWS, Worker

HERE = 0  # the number of the worker in the team's own process
HEAD_START = 2_000_000  # of work; what that one ends sooner is not worth starting the others for


@dataclass
class Member:
    """What the team knows of a worker."""

    number: int
    numbering: int = 0
    best: Found | None = None  # a better solution than it has heard of
    mates: list[Found] = field(default_factory=list)
    news: deque[bytes] = field(default_factory=lambda: deque(maxlen=MOST_NEWS))


class _EndedError(Exception):
    """Leaves the search in this process, wherever it is."""


class Team:
    """Where this process searches too, it serves the others as it polls."""

    def __init__(
        self, attempt: Attempt, exchange: Exchange, searches: bool, most_engines: int = FOREVER
    ) -> None:
        self.attempt, self.exchange, self.most_engines = attempt, exchange, most_engines
        self.context = context = attempt.context
        self.poll = context.store.poll
        self.is_started = False
        # Posting may narrow the reals, and all must start from the same.
        self.packed = packed(context.model) if context.model.is_continuous else b""
        self.arrivals = Arrivals(context, self.packed, self.poll)
        self.members: list[Member] = []  # a worker's place here gives its role
        self.dismissed: set[int] = set()
        self.figures: dict[int, dict[str, int]] = {}  # by worker, lost ones too
        self.best: Assignment | None = context.incumbent  # from a warm start
        self.best_found = Found.of(self.best) if self.best else None
        self.activity = ""  # what found it
        self.bound = -FOREVER  # of the cost
        self.tree = SharedTree()
        self.numbering = 0  # of the engines whose facts the tree and the parts are made of
        self.parts = Parts(context.model.outputs) if context.lists_solutions else None
        self.remark = ""  # on its size, for the progress table
        self.reply_here: Reply | None = None
        self.here: Worker | None = None
        if searches:
            context.store.poll = self._poll_here
            self.here = Worker(context, self)
        elif context.model.is_continuous:
            context.post()  # it knows what a cost means
        else:
            context.gate.refuse_malformed()

    def statistics(self) -> dict[str, int]:
        return together([self.context.statistics(), *self.figures.values()])

    def solve(self) -> None:
        """Return when no better solution is left."""
        try:
            for _ in self.here.turns() if self.here else ():
                pass
            while True:
                self.poll()
                self.serve(waits=True)
        except _EndedError:
            self.context.incumbent = self.best
        finally:
            self.exchange.close()

    def serve(self, waits: bool) -> None:
        if not self.is_started:
            self.is_started, context = True, self.context
            model = self.packed or packed(context.model)
            self.exchange.start(Job(model, context.settings, context.lists_solutions))
        for number, message in self.exchange.receive(waits):
            if number in self.dismissed:
                continue
            if isinstance(message, Lost):
                self._drop(number, f"has died: {message.cause}")
            elif reply := self._answer(number, message):
                self.exchange.send(number, reply)

    # The line of the worker in this process

    def _poll_here(self) -> None:
        self.poll()
        if self.context.store.work >= HEAD_START:
            self.serve(waits=False)

    def send(self, report: Report) -> None:
        self.reply_here = self._answer(HERE, report)

    def receive(self, waits: bool) -> Reply | None:
        if waits:
            self.poll()
            self.serve(waits=True)
        reply, self.reply_here = self.reply_here, None
        return reply

    # Reports

    def _answer(self, number: int, report: Report) -> Reply | None:
        member = self._member(number)
        if number != HERE:
            self.figures[number] = report.figures  # they say whether it has given up any box
        solutions = [(one, one.assignment) for one in report.solutions if self._is_wanted(one)]
        if number != HERE and not all(self.arrivals.admits(one) for _, one in solutions):
            self._drop(number, "is dismissed: its solution does not fit the model")
            return None
        for found, solution in solutions:
            self._take_solution(member, found, solution)
        member.numbering = report.numbering or member.numbering
        self.numbering = self.numbering or member.numbering
        self._take_rest(member, report)
        if report.is_done or self._is_proved():
            raise _EndedError
        return self._reply(member)

    def _member(self, number: int) -> Member:
        for member in self.members:
            if member.number == number:
                return member
        self.members.append(Member(number, best=self.best_found))
        return self.members[-1]

    def _name(self, number: int) -> str:
        return f"worker {number + (self.here is not None)}"

    def _drop(self, number: int, what: str) -> None:
        """The last member takes over its role. What it has reported so far stays true."""
        self.attempt.warn(f"{self._name(number)} {what}")
        self.dismissed.add(number)
        self.exchange.dismiss(number)
        place = self.members.index(self._member(number))
        self.members[place] = self.members[-1]
        self.members.pop()
        (self.parts or self.tree).release(number)

    def _is_wanted(self, found: Found) -> bool:
        is_better = self.best is None or found.cost < self.best.cost
        return is_better or found.is_unbounded or self.parts is not None

    def _take_solution(self, finder: Member, found: Found, solution: Assignment) -> None:
        if self.parts and not self.parts.is_new(finder.number, solution):
            return
        self.best = solution
        if found.activity:
            self.activity = f"{self._name(finder.number)}: {found.activity}"
        if not self.parts:
            self.best_found = found
            for member in self.members:
                member.best = None if member is finder else found
        self.attempt.accept(solution)

    def _take_rest(self, sender: Member, report: Report) -> None:
        if report.bound is not None:
            self.bound = max(self.bound, report.bound)
        self._pass_on(report.news, sender.numbering, sender)
        if report.mate and len(self.members) > 1 and (mate := self.arrivals.completed(report.mate)):
            for member in self.members:
                member.mates += [mate] * (member is not sender)
        if self.parts:
            self.parts.note(sender.number, report.progress)
            return
        for core in report.cores:
            self.tree.refute(core)
        if report.split and not self.tree.is_closed:
            self.tree.split(sender.number, report.split)
        while self.tree.cores and not self.tree.is_closed:
            self._pass_on(news_of_core(self.tree.cores.pop()), self.numbering, None)
        if self.context.is_optimising and not self.tree.is_closed:
            self.bound = max(self.bound, self.tree.bound)

    def _pass_on(self, news: bytes, numbering: int, sender: Member | None) -> None:
        for member in self.members if news else ():
            if member is not sender and member.numbering == numbering:
                member.news.append(news)

    def _is_proved(self) -> bool:
        if self.parts or self.best is None:
            return (self.parts or self.tree).is_closed
        return self.tree.is_closed or not self.context.is_optimising or self.bound >= self.best.cost

    def _reply(self, member: Member) -> Reply:
        place, count = self.members.index(member), len(self.members)
        role = role_of(self.context, place, min(count, self.most_engines))
        bound = self.bound if self.bound > -FOREVER else None
        reply = Reply(role, member.best, member.mates, bound, list(member.news), count - 1)
        member.best, member.mates = None, []
        member.news.clear()
        if member.numbering != self.numbering or not member.numbering:
            return reply
        if self.parts:
            wants_split = len(self.parts.waiting) < count - 1
            return reply._replace(leaf=self.parts.part_for(member.number), wants_split=wants_split)
        if role in IN_TREE and "shared-tree" not in self.context.settings.without:
            leaf = self.tree.leaf_for(member.number)
            return reply._replace(leaf=leaf, wants_split=self.tree.wants_split(member.number))
        self.tree.release(member.number)
        return reply
