"""The engine's one door: a model, and the questions that are asked of it."""

import gc
from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from functools import cached_property
from itertools import count
from math import inf
from typing import TYPE_CHECKING

from fzn_engine.arrays import longs
from fzn_engine.core.constants import FOREVER
from fzn_engine.model.constants import BOOLEAN, SET_OF_INTEGERS, UNLIMITED
from fzn_engine.model.copying import copy_of
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Condition, Variable
from fzn_engine.model.ranges import contains, size
from fzn_engine.portfolio.engine_search import EngineSearch
from fzn_engine.presolve.values.wide_sets import WIDE
from fzn_engine.propagators.errors import MalformedConstraint
from fzn_engine.search.settings import Settings
from fzn_engine.solver.attempt import Attempt, new_posting
from fzn_engine.solver.figures import together
from fzn_engine.solver.incremental import Incremental
from fzn_engine.solver.outcome import OnSolution, Outcome, Solution, Status
from fzn_engine.solver.presolved import Presolved
from fzn_engine.solver.query import Limit, Query

if TYPE_CHECKING:
    from fzn_engine.solver.verdict import Verdict

FIRST_CREDIT = 30_000_000  # of work, for the incremental engine
LARGE = 100_000  # terms; a larger model is not posted twice for the sake of one or two queries
PROOFS = (Status.OPTIMAL, Status.ALL_SOLUTIONS, Status.UNSATISFIABLE)
BEYOND = (
    "nothing is proved: the search covers the integers within 2^61 of zero, and the answer may "
    "lie beyond them; bound each `var int`"
)


class Caller:
    """What a solver needs of its caller. Any of it may raise, which ends the solver's life."""

    def __init__(
        self, poll: Callable[[], None] = lambda: None, warn: Callable[[str], None] = lambda _: None
    ) -> None:
        self.poll = poll  # it is called every millisecond or so
        self.warn = warn

    def on_presolved(self, model: Model) -> None:
        pass

    def refuse(self, error: MalformedConstraint) -> Exception:
        return error

    def search(self, attempt: Attempt) -> bool:
        """A caller with several processes shares the search out among them."""
        return attempt.search()


class Solver:
    """A query goes to the incremental engine first. If that does not soon answer, it gets a model
    of its own, with all of presolve and `auto`. So does a query that is the only one."""

    def __init__(self, model: Model, settings: Settings, caller: Caller | None = None) -> None:
        self.model = model
        self.settings = settings
        self.caller = caller or Caller()
        self.goals = deepcopy(model.goals)
        self.offered: dict[Variable, int] = {}
        self.incremental: Incremental | None = None
        self.dedicated: Attempt | None = None
        self.attempt: Attempt | None = None  # the latest of either kind
        # The incremental engine may spend what it has saved, and a little of what the others take.
        self.credit = FIRST_CREDIT
        self.load_work = self.dedicated_work = 1_000_000 + 200 * model.operand.size
        self.query_count = 0
        self.first: Outcome | None = None
        self.earlier: dict[str, int] = {}  # the statistics of the engines that are gone
        self.room = inf  # a bound up to this size holds beyond the range too
        self.is_used_up = False

    def offer(self, values: dict[Variable, int]) -> None:
        """The next query starts from these, if the gate can complete them to a solution."""
        self.offered = values

    def forget_answers(self) -> None:
        """The next query is a question of its own, with its own bound. What was learnt stays."""
        self.first = self.attempt = None

    def solve(self, query: Query, on_solution: OnSolution = lambda _: None) -> Outcome:
        assert not self.is_used_up
        self.query_count, self.is_used_up = self.query_count + 1, query.is_last
        query = query if self.goals else replace(query, goal=None)
        try:
            outcome, is_final = self._solve_incrementally(query, on_solution)
            if not is_final:
                outcome = self._solve_afresh(query, on_solution, outcome.solution)
        except MalformedConstraint as error:
            raise self.caller.refuse(error) from None
        self.first = self.first or outcome
        if outcome.reason:
            self.caller.warn(outcome.reason)
        return outcome

    # The incremental engine

    @cached_property
    def _has_wide_set(self) -> bool:
        """Only a presolve that may lose solutions can make one small."""
        model = self.model
        sets = (x for x, sort in enumerate(model.sort.to_list()) if sort == SET_OF_INTEGERS)
        return any(size(model.ranges(x)) >= WIDE for x in sets)

    def _suits_incremental(self, query: Query) -> bool:
        model, was_asked = self.model, self.attempt is not self.dedicated
        if self.settings.lookback != "learn" or self.offered or (query.is_last and not was_asked):
            return False
        if model.reals is not None and (query.goal is not None or query.choices or query.listing):
            return False
        is_worth_it = model.operand.size < LARGE or self.query_count > 2
        is_wanted = query.core_work or (is_worth_it and not model.plan.is_on_restart)
        return bool(is_wanted) and (query.is_last or not query.listing) and not self._has_wide_set

    def _incremental_for(self, query: Query) -> Incremental:
        handles = {condition >> 1 for condition in query.assumptions}
        if self.incremental is not None:
            if handles <= self.incremental.handles:
                return self.incremental
            self.earlier = together([self.earlier, self.incremental.statistics()])
            handles |= {x for x, sort in enumerate(self.model.sort.to_list()) if sort == BOOLEAN}
        presolved = Presolved(copy_of(self.model), self.goals, self.caller.poll)
        self.incremental = Incremental(presolved, handles, self.settings, self.caller.warn)
        return self.incremental

    def _solve_incrementally(self, query: Query, on_solution: OnSolution) -> tuple[Outcome, bool]:
        """The outcome, and whether that is the last word."""
        if not self._suits_incremental(query):
            return Outcome(Status.UNKNOWN), False
        incremental = self._incremental_for(query)
        attempt = incremental.ask(query)
        store, work = attempt.context.store, min(query.budget, max(self.credit, query.core_work))
        start, work_limit = store.work, FOREVER if query.listing else store.work + work
        self._search(attempt, query, on_solution, lambda: attempt.search(work_limit))
        core = incremental.core(query, attempt) if attempt.status in PROOFS else ()
        outcome = self._outcome(attempt, query, core)
        self.credit = max(0, self.credit - (store.work - start))
        if outcome.status in PROOFS or (outcome.solution and query.goal is None):
            self.credit += self.dedicated_work
            return outcome, True
        return outcome, query.listing or store.work - start >= query.budget

    # A model of its own

    def _reduced(self, model: Model, query: Query) -> Presolved:
        """With the query applied, as the passes on integers get it."""
        query.apply(model)
        presolved = Presolved(model, self.goals, self.caller.poll, query.listing)
        # Another query would hold the model as it is to the value of the rounded one.
        may_round = query.is_last and self.query_count == 1 and not model.plan.is_on_restart
        presolved.reduce_reals(may_round * self.settings.float_gap / 2)
        return presolved

    def dedicate(self, query: Query) -> Attempt:
        """A presolved model of the query's own, with its search not yet begun."""
        if self.dedicated is not None:
            self.earlier = together([self.earlier, self.dedicated.statistics()])
            self.attempt = self.dedicated = None
            # The command collects no cycles by itself, and an engine is full of them.
            gc.collect(0 if self.dedicated_work < 3_000_000 and self.query_count % 20 else 2)
        # A verdict on integers with no bound needs the model as it is, and reals may bring such.
        needs_original = not query.is_last or self.model.open_sides or self.model.reals
        presolved = self._reduced(copy_of(self.model) if needs_original else self.model, query)
        presolved.reduce(self.settings)
        self.caller.on_presolved(presolved.model)
        posting = new_posting(presolved.model, self.settings, presolved.poll)
        self.dedicated = Attempt(
            presolved, posting, self.settings, self.caller.warn, lists=query.listing
        )
        return self.dedicated

    def _solve_afresh(
        self, query: Query, on_solution: OnSolution, known: Solution | None
    ) -> Outcome:
        goal = query.goal or 0
        if known is not None:
            query = replace(query, choices=(*query.choices, (Limit(goal, known.costs[goal]),)))
            decisions = (x for x, is_one in enumerate(self.model.is_decision.to_list()) if is_one)
            self.offer({x: known.values.numbers[x] for x in decisions})

        def is_news(solution: Solution | None) -> bool:
            return bool(solution and (not known or solution.costs[goal] < known.costs[goal]))

        def search() -> bool:
            self._start_from_offer(attempt)
            return self.caller.search(attempt) if query.budget == FOREVER else attempt.search()

        attempt = self.dedicate(query)
        if query.budget != FOREVER:
            attempt.context.limit_work(query.budget)
        self._search(attempt, query, lambda one: is_news(one) and on_solution(one), search)
        outcome = self._outcome(attempt, query, query.assumptions)
        self.dedicated_work = self.load_work + attempt.context.store.work
        self.credit += self.dedicated_work // 8
        if known is None or is_news(outcome.solution):
            return outcome
        status = outcome.status if outcome.solution else Status.SATISFIED
        return outcome._replace(status=status, solution=known)

    def _start_from_offer(self, attempt: Attempt) -> None:
        """A value that presolve has ruled out is left open."""
        model, offered, self.offered = attempt.model, self.offered, {}
        if offered and not attempt.lists:
            numbers = longs(model.variable_count, UNLIMITED)
            for x, value in offered.items():
                numbers[x] = value if contains(model.ranges(x), value) else UNLIMITED
            attempt.context.propose(numbers, {})

    # Claims

    def _search(
        self, attempt: Attempt, query: Query, on_solution: OnSolution, search: Callable[[], bool]
    ) -> None:
        is_open = bool(attempt.model.open_sides) and not query.is_within_range
        self.attempt, self.room, counter = attempt, -1 if is_open else inf, count(1)

        def note(solution: Solution) -> None:
            on_solution(solution)
            if next(counter).bit_count() == 1 and self.room < 0 and attempt.goal:
                self.room = self._verdict(attempt, query).ends.room()

        attempt.solve(note, search)

    def _verdict(self, attempt: Attempt, query: Query) -> "Verdict":
        from fzn_engine.solver.verdict import Verdict

        return Verdict(self._reduced(copy_of(self.model), query), attempt)

    def _outcome(self, attempt: Attempt, query: Query, core: tuple[Condition, ...]) -> Outcome:
        best = attempt.best
        if attempt.status in PROOFS and attempt.model.open_sides and not query.is_within_range:
            claim, attempt.status = attempt.status, Status.SATISFIED if best else Status.UNKNOWN
            verdict = self._verdict(attempt, replace(query, assumptions=core))
            status = verdict.on(claim, seeks_ray=attempt is self.dedicated)
            attempt.status, attempt.reason = status or attempt.status, None if status else BEYOND
        step = attempt.step(float(best.costs[query.goal])) if best and query.goal is not None else 0
        core = core if attempt.status in PROOFS else ()
        return Outcome(attempt.status, best, attempt.bound(self.room), core, step, attempt.reason)

    # How it stands

    @property
    def bound(self) -> int | float | None:
        """That of the first query, which the later ones only narrow."""
        if self.first is not None:
            return self.first.bound
        return self.attempt.bound(self.room) if self.attempt else None

    @property
    def main(self) -> EngineSearch | None:
        """The engine that is searching, once it is posted."""
        return self.attempt.context.main if self.attempt else None

    @property
    def is_searching(self) -> bool:
        team = self.attempt.team if self.attempt else None
        return self.main is not None or bool(team and team.statistics()["nodes"])

    def statistics(self) -> dict[str, int]:
        parts = [one.statistics() for one in (self.incremental, self.dedicated) if one]
        return together([self.earlier, *parts])
