"""What the parts of one search share: the model, the incumbent, the gate and the main engine."""

from collections import deque
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from fzn_engine.arrays import Longs
from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FOREVER, LIMIT, NONE
from fzn_engine.core.errors import OutOfWorkError
from fzn_engine.model.assignment import Assignment
from fzn_engine.model.plan import Ranges, Variable
from fzn_engine.model.size import posting_work
from fzn_engine.portfolio.engine_search import EngineSearch
from fzn_engine.posting.posting import Posting
from fzn_engine.randomness import Random
from fzn_engine.search.policy import Policy
from fzn_engine.search.settings import Settings

if TYPE_CHECKING:
    from fzn_engine.portfolio.gate import Gate
    from fzn_engine.portfolio.leaf import Leaf
    from fzn_engine.portfolio.mates import Mates
    from fzn_engine.structure.routes.shape import Routing

DELAY = 4  # a part starts when the search has done so many times the work that this costs
QUICK_POSTING = 15_000_000  # of work
BRISK = 0.2  # a bound that closes this part of the gap as the work doubles will soon meet the best
ENGINE_FIGURES = (
    *("variables", "propagators", "propagations", "nodes", "choicePoints", "probes", "failures"),
    *("restarts", "peakDepth", "nogoods", "backjumps", "pivots", "cuts"),
)


class Context:
    def __init__(
        self,
        posting: Posting,
        settings: Settings,
        report: Callable[[Assignment], None] = lambda _: None,
        goal: int | None = 0,
        lists_solutions: bool = False,
    ) -> None:
        self.posting = posting
        self.model = model = posting.model
        self.store = posting.engine.store  # it counts the work of all parts
        self.settings = settings
        self.report = report
        self.goal = goal
        self.lists_solutions = lists_solutions
        self.randomness = Random(settings.random_seed, 0)
        # What the other parts draw depends on how the model is written, and must not reach these.
        self.shape_randomness = Random(settings.random_seed, 1)
        self.size = model.variable_count + model.constraint_count + model.operand.size
        self.size += model.cells.size // 4
        self.graph_cost = max(5_000_000, 750 * model.constraint_count)  # of the constraint graph
        self.incumbent: Assignment | None = None
        self.is_main_behind = False  # it has not been given the incumbent yet
        self.nearest: tuple[int, Longs] | None = None  # values that break few constraints, if any
        self.shapes: list[str] = []  # what the model has been recognised as, in words
        self.shop_size = 0.0  # if it is a shop and no more; at about 1, proofs get out of reach
        self.routing: Routing | None = None
        self.routes_size = 0.0  # the same, if it is routes and no more
        self.rejections = 0  # of what their searches have proposed
        self.objectors: list[int] | None = None  # the origin to blame for each, if that is wanted
        self.main: EngineSearch | None = None  # once it is posted
        # Among workers.
        self.worker = 0
        self.leaf: Leaf | None = None
        self.mates: Mates | None = None
        # What costs far less than posting goes before it, so that counts as done until it is.
        self.posting_work = posting_work(model)
        self.is_posting_quick = self.posting_work < QUICK_POSTING
        self.posted_at = -self.posting_work
        self.least_cost = -FOREVER  # as presolve has left it
        if model.goals and goal is not None and not model.is_continuous:
            x, sign = model.goals[goal].variable, model.goals[goal].sign
            self.least_cost = model.low.at[x] if sign > 0 else -model.high.at[x]
        self.first_bound = 0  # of the cost, from propagation alone
        self.past_bounds: deque[tuple[int, int]] = deque()  # each with the work at which it came
        # The tightest that are known from before any solution, which therefore cut off none.
        self.bounds: tuple[Longs, Longs] = model.low.at, model.high.at

    def post(self) -> EngineSearch:
        """The main engine, with whatever is left to post."""
        if self.main is None:
            settings, report = self.settings, self._note_solution
            self.main = EngineSearch(
                self.posting, settings, report, self.goal, self.lists_solutions
            )
            probes = settings.presolve == "on" and "probing" not in settings.without
            self.main.prepare(probes and settings.lookback == "learn")
            self.posted_at, self.first_bound = self.store.work, self.cost_range()[0]
            if self.routing is not None:
                self.raise_bound(self.least_cost)
            self.bounds = self.main.pins.bounds()
            if self.incumbent is not None:
                self._adopt(self.main, self.incumbent)
            elif self.worker > 1 and not self.is_optimising:
                self._scatter(self.main)
        return self.main

    def _scatter(self, main: EngineSearch) -> None:
        """Where there is no objective, several workers would make the same search."""
        for x in main.problem.variables:
            self.store.spend(10)
            value = self.store.min(x) + self.randomness.below(self.store.size(x))
            main.search.preferences.suggest(x, value)

    @cached_property
    def strategy(self) -> Strategy:
        main = self.post()
        return Strategy(main.problem, self.settings, main.search, self.randomness)

    @cached_property
    def improving(self) -> Strategy:
        """The neighbourhoods of both engines read the OBS deltas that this one gathers."""
        return self.strategy.sibling()

    @cached_property
    def schedule_share(self) -> float:
        from fzn_engine.structure.schedules.signs import schedule_share

        return schedule_share(self.model)

    @cached_property
    def order_of_visits(self) -> int | None:
        """The constraint that may make the model one of routes."""
        from fzn_engine.structure.routes.signs import order_of_visits

        return order_of_visits(self.model)

    def due(self, start_cost: int) -> int:
        """The work from which something may start."""
        return self.posted_at + DELAY * start_cost

    def reseed(self, worker: int) -> None:
        self.worker = worker
        self.randomness = Random(self.settings.random_seed, 2 * worker)
        self.shape_randomness = Random(self.settings.random_seed, 2 * worker + 1)

    def poll(self) -> None:
        self.store.poll()  # looked up each time, since a worker or a limit replaces it

    def limit_work(self, work_limit: int) -> None:
        store, poll = self.store, self.store.poll

        def poll_within_limit() -> None:
            poll()
            if store.work > work_limit:
                raise OutOfWorkError

        store.poll = poll_within_limit

    # The state of the search

    @property
    def is_optimising(self) -> bool:
        reals = self.model.reals
        return self.goal is not None and bool(self.model.goals or (reals and reals.goal))

    @property
    def has_centre(self) -> bool:
        """Whether the main engine has a solution to improve on."""
        return self.is_optimising and bool(self.main and len(self.main.search.preferences.best))

    @property
    def is_root_final(self) -> bool:
        """Whether the model and its cutoff are all that is asked, with no assumptions."""
        return not (self.main and self.main.search.stepper.is_cutoff_assumed)

    @property
    def may_search_model(self) -> bool:
        """Whether a search beside the main engine can know what is wanted."""
        is_unfit = self.lists_solutions or self.model.is_continuous or self.model.is_infeasible
        return self.settings.filtering == "mac" and self.is_root_final and not is_unfit

    @property
    def cutoff(self) -> int:
        if self.main is not None and not self.is_main_behind:
            return self.main.search.stepper.cutoff
        return self.incumbent.cost - 1 if self.incumbent else FOREVER

    def cost_range(self) -> tuple[int, int]:
        """What is left for a better solution."""
        if self.main is not None and (x := self.main.problem.objective) != NONE:
            return self.store.min(x), min(self.store.max(x), self.cutoff)
        return self.least_cost, self.cutoff

    @property
    def gap(self) -> float:
        """Between the best solution and the bound, as a part of the larger; at most 1."""
        best, bound = self.cutoff + 1, self.cost_range()[0]
        return min(1, abs(best - bound) / max(abs(best), abs(bound), 1))

    def proof_outlook(self) -> float:
        """From 0 to 1, by how far the bound has risen in the latter half of the work."""
        (low, high), work, past = self.cost_range(), self.store.work, self.past_bounds
        if not past or past[-1][1] != low:
            past.append((work, low))
        while len(past) > 1 and past[1][0] <= (work + self.posted_at) // 2:
            past.popleft()
        return min(1.0, (low - past[0][1]) / max(1, high + 1 - past[0][1]) / BRISK) ** 2

    def is_open(self) -> bool:
        """False once no solution, or no better one, is left to find."""
        if self.is_main_behind and (not self.is_optimising or self.cutoff < self.cost_range()[0]):
            self.catch_up()
        if self.main:
            return self.main.search.settle()
        return not self.incumbent or (self.is_optimising and self.cutoff >= self.least_cost)

    def raise_bound(self, cost: int) -> None:
        """No solution costs less."""
        if cost > self.cost_range()[0]:
            goal = self.model.goals[self.goal or 0]
            self.least_cost, ends = cost, (goal.sign * cost, goal.sign * LIMIT)
            self.narrow(goal.variable, [(min(ends), max(ends))])

    def narrow(self, x: Variable, ranges: Ranges) -> None:
        """Every solution that is as good as the incumbent has one of these values."""
        if self.main is None or self.main.search.settle():
            self.posting.narrow(x, ranges)

    def statistics(self) -> dict[str, int]:
        unposted = dict.fromkeys(ENGINE_FIGURES, 0)
        return self.main.statistics() if self.main else unposted | {"work": self.store.work}

    # Solutions

    def _note_solution(self) -> None:
        self.incumbent = self.post().solution()
        self.report(self.incumbent)

    @cached_property
    def gate(self) -> "Gate":
        from fzn_engine.portfolio.gate import Gate

        return Gate(self.model, self.settings, self.store)

    def propose(
        self, numbers: Longs, sets: dict[Variable, Ranges], extended: "Longs | None" = None
    ) -> None:
        """Another engine for the same model also gives the values of its own variables."""
        if solution := self.gate.confirm(numbers, sets, self.cutoff):
            self.adopt(solution, extended)
            self.report(solution)

    def adopt(self, solution: Assignment, extended: "Longs | None") -> None:
        """A better solution, which a gate has confirmed."""
        self.incumbent = solution
        self.is_main_behind = self.main is not None and extended is None
        if self.main is not None and extended is not None:
            self.main.search.adopt(extended)

    def catch_up(self) -> None:
        """Giving a large engine a solution is slow, so that waits until the engine is needed."""
        if self.is_main_behind and self.main and self.incumbent:
            self.is_main_behind = False
            self._adopt(self.main, self.incumbent)

    @cached_property
    def _completing(self) -> Policy:
        return self.strategy.sibling().policy("vsids")

    def _adopt(self, main: EngineSearch, solution: Assignment) -> None:
        if not self.is_optimising:
            main.problem.engine.inconsistent = True  # no second solution is wanted
        elif main.completion is None:  # which would find floats of its own
            main.extend(solution, self._completing)
        main.search.stepper.cutoff = solution.cost - 1
