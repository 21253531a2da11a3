"""One worker: it searches in the role that it is given, reports, and takes in the replies."""

from collections import deque
from collections.abc import Callable, Iterator
from functools import cached_property

from fzn_engine.arrays import Longs, longs_from
from fzn_engine.core.constants import FOREVER, NONE
from fzn_engine.model.assignment import Assignment
from fzn_engine.model.copying import unpacked
from fzn_engine.portfolio.catalogue import AS_ASKED, OWN_WAY, shares_of
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.leaf import Leaf
from fzn_engine.portfolio.mates import Mate, Mates
from fzn_engine.portfolio.portfolio import Portfolio
from fzn_engine.portfolio.single import SingleSearch
from fzn_engine.solver.attempt import new_posting
from fzn_engine.solver.workers.listing import progress_of
from fzn_engine.solver.workers.messages import Found, Job, Line, Path, Reply, Report, Split
from fzn_engine.solver.workers.sharing import Sharing

REPORT_WORK = 2_000_000  # some ten milliseconds
CROWD = 32  # of workers; more report less often
SPLIT_FAILURES = 200  # in a leaf, after which it knows what the leaf is about
MOST_NEWS = 2000  # that wait for a worker which seldom comes to its root; older news is dropped
MOST_LISTED = 1_000_000  # values of solutions that wait for a reply; then the search waits too


def context_for(job: Job, number: int, poll: Callable[[], None]) -> Context:
    posting = new_posting(unpacked(job.model), job.settings, poll)
    context = Context(posting, job.settings, lists_solutions=job.lists)
    context.reseed(number)
    return context


class Worker:
    def __init__(self, context: Context, line: Line) -> None:
        self.context, self.store, self.line = context, context.store, line
        self.outer_poll = self.store.poll
        self.store.poll = self._poll
        context.report = self._note_solution
        context.mates = None if "pool" in context.settings.without else Mates(context.size)
        self.role = ""
        self.searcher: Portfolio | SingleSearch | None = None
        self.steps: Iterator[None] = iter(())
        self.awaits_reply = False
        self.reply: Reply | None = None  # it waits for the search to come to its root
        self.news: deque[bytes] = deque(maxlen=MOST_NEWS)
        self.solutions: list[Assignment] = []  # not yet reported
        self.activity = ""  # what found the last of them
        self.reported_at = self.collected_at = self.store.work  # any report; one from the root
        self.path: Path = ()  # of its leaf
        self.wants_split = False
        self.interval = REPORT_WORK  # between reports; the team's centre must keep up with all

    @cached_property
    def sharing(self) -> Sharing:
        return Sharing(self.context.post())

    def turns(self) -> Iterator[None]:
        """Yield before each turn, until it has reported that no solution is left."""
        if self.context.lists_solutions:
            self.context.post().search.take_part(None)
        self._report_from_root()
        while self.context.is_open() or self.awaits_reply:
            yield
            self._read_reply()
            if self.context.is_open() and not self.awaits_reply and self._has_to_report():
                self._report_from_root()
                self._read_reply()
            if self._is_idle:
                self._listen(waits=True)
            elif next(self.steps, False) is False:
                self._rest()
        self._report_from_root()

    @property
    def _is_idle(self) -> bool:
        if self.searcher is None or not self.context.is_open():
            return True
        main = self.context.main
        if main is None or main.search.enumeration is None:
            return False
        is_ahead = len(self.solutions) * self.context.model.variable_count > MOST_LISTED
        return main.search.enumeration.is_part_listed or is_ahead

    def _rest(self) -> None:
        """Without an engine it may have nothing to do, until it hears of a solution."""
        if self.searcher is not None and self.context.is_open():
            self._listen(waits=True)
            self.steps, self.collected_at = self.searcher.turns(FOREVER), -FOREVER

    def _poll(self) -> None:
        self.outer_poll()
        self._listen(waits=False)
        is_due = self.store.work >= self.reported_at + 5 * self.interval
        if self.context.lists_solutions:
            if self.wants_split or self.solutions:
                self._pause(self.store.work >= self.reported_at + REPORT_WORK)
            return
        if not self.awaits_reply and (self.solutions or is_due):
            self._send(Report(self.context.statistics(), self._found()))
        if isinstance(self.searcher, SingleSearch):  # it may never restart by itself
            self._pause(self.reply is not None and self.reply.best is not None)

    def _pause(self, is_wanted: bool) -> None:
        if is_wanted and self.context.main is not None:
            self.context.main.search.pause()

    # Reports

    def _note_solution(self, solution: Assignment) -> None:
        self.activity = self.searcher.activity if self.searcher else ""
        if self.context.lists_solutions:
            self.solutions.append(solution)
            return
        self.solutions = [solution]
        if not self.awaits_reply:
            self._send(Report(self.context.statistics(), self._found()))

    def _found(self) -> list[Found]:
        context, solutions, self.solutions = self.context, self.solutions, []
        found = list(map(Found.of, solutions))
        if not found:
            return []
        found[-1] = found[-1]._replace(activity=self.activity)
        if context.has_centre and (extended := self.sharing.solution(found[-1].cost)):
            found[-1] = found[-1]._replace(extended=extended, numbering=self.sharing.numbering)
        return found

    def _has_to_report(self) -> bool:
        leaf, size = self.context.leaf, self.store.variable_count
        is_due = self.store.work >= self.collected_at + self.interval + 4 * size
        return self.reply is None and (is_due or self._is_idle or bool(leaf and leaf.cores))

    def _report_from_root(self) -> None:
        self.awaits_reply = True  # so that no poll sends another report meanwhile
        context, is_open = self.context, self.context.is_open()
        report = Report({}, self._found(), self._mate(), is_done=not is_open)
        if is_open and context.is_optimising and (context.main or not context.model.is_continuous):
            report = report._replace(bound=context.cost_range()[0])
        if is_open and context.main is not None:
            report = report._replace(numbering=self.sharing.numbering, news=self.sharing.collect())
            if (enumeration := context.main.search.enumeration) is not None:
                gives = self.wants_split and self.store.work >= self.reported_at + REPORT_WORK
                report = report._replace(progress=progress_of(enumeration, self.sharing, gives))
            elif context.leaf is not None:
                report = self._with_leaf(report, context.leaf)
        self.collected_at = self.store.work
        self._send(report._replace(figures=context.statistics()))

    def _mate(self) -> Found | None:
        mates = self.context.mates
        if mates is None or (mate := mates.collect()) is None:
            return None
        found = Found(bytes(mate.numbers), {}, {}, mate.cost, False)
        if mate.extended is None:
            return found
        return found._replace(extended=bytes(mate.extended), numbering=self.sharing.numbering)

    def _with_leaf(self, report: Report, leaf: Leaf) -> Report:
        cores = [tuple([self.path[place] for place in core]) for core in leaf.collect()]
        if not self.wants_split or (literal := leaf.split()) == NONE:
            return report._replace(cores=cores)
        split = Split(self.path[: len(leaf.literals)], self.sharing.fact(literal), leaf.bound)
        return report._replace(cores=cores, split=split)

    def _send(self, report: Report) -> None:
        self.awaits_reply, self.reported_at = True, self.store.work
        self.line.send(report)

    # Replies

    def _listen(self, waits: bool) -> None:
        if (waits or self.awaits_reply) and (reply := self.line.receive(waits)) is not None:
            self.awaits_reply, self.wants_split = False, reply.wants_split
            self.news.extend(reply.news)
            older = self.reply or reply
            self.reply = reply._replace(
                best=reply.best or older.best, mates=reply.mates or older.mates
            )

    def _read_reply(self) -> None:
        self._listen(waits=False)
        reply, self.reply = self.reply, None
        if reply is not None:
            self._take_reply(reply)

    def _take_reply(self, reply: Reply) -> None:
        context = self.context
        self.interval = REPORT_WORK * max(CROWD, reply.senders) // CROWD
        if reply.role != self.role:
            self._take_role(reply.role)
        if reply.best is not None and reply.best.cost <= context.cutoff:
            context.adopt(reply.best.assignment, self._extended(reply.best))
        if context.mates is not None:
            for mate in reply.mates:
                context.mates.add(Mate(mate.cost, longs_from(mate.numbers), self._extended(mate)))
        # The news may rule out the best solution, so the engine must have that first.
        if context.main is None or context.is_main_behind:
            return
        if reply.bound is not None and context.is_open():
            problem = context.main.problem
            problem.engine.require(self.store.literal(problem.objective, reply.bound))
        self.sharing.senders = reply.senders
        while self.news and context.is_open() and self.reply is None:
            self.sharing.take_news(self.news.popleft())
        if context.is_open():
            self._take_leaf(reply.leaf)

    def _extended(self, found: Found) -> "Longs | None":
        fits = self.context.main is not None and found.numbering == self.sharing.numbering
        return longs_from(found.extended) if fits else None

    def _take_role(self, role: str) -> None:
        context, self.role = self.context, role
        if context.mates is not None:
            context.mates.goes_own_way = role in OWN_WAY
        if isinstance(self.searcher, Portfolio) and role != AS_ASKED:
            self.searcher.share_out(shares_of(role))
            return
        if role == AS_ASKED:
            heuristic = context.settings.chosen_heuristic(context.model.plan.has_phases)
            self.searcher = SingleSearch(context, heuristic)
        else:
            self.searcher = Portfolio(context, shares_of(role))
        self.steps = self.searcher.turns(FOREVER)

    def _take_leaf(self, path: Path | None) -> None:
        context, main = self.context, self.context.post()
        if context.lists_solutions:
            if path is not None:
                main.search.take_part([self.sharing.literal(*fact) for fact in path])
        elif path is None:
            context.leaf = None
        elif context.leaf is None or (path != self.path and not context.leaf.cores):
            context.leaf = context.leaf or Leaf(main.search, main.common_count, SPLIT_FAILURES)
            context.leaf.move([self.sharing.literal(*fact) for fact in path])
            self.path = path
