"""The part of `auto` that searches with the linear program."""

from functools import partial
from math import inf
from typing import TYPE_CHECKING

from fzn_engine.core.constants import FOREVER, NONE
from fzn_engine.portfolio.context import DELAY, Context
from fzn_engine.portfolio.improvement import Improvement
from fzn_engine.portfolio.part import EnginePart
from fzn_engine.portfolio.scheduler import Scheduler
from fzn_engine.search import restarts
from fzn_engine.search.brancher import InTurn
from fzn_engine.search.policy import Policy

if TYPE_CHECKING:
    from fzn_engine.portfolio.linear.mixed import MixedSearch

RESTART_SCALE = 1000  # a restart costs the simplex its warm start, so they come seldom
LONGEST_WAIT = 1_000_000  # of work
FADING = 0.8  # of what earlier turns showed
MOST_PROMISE = 6.0
# The program's own tree.
FEW_INTEGERS = 8  # beside reals; with no more, the engine's tree is as quick
MOST_OWN_TERMS = 500_000  # without reals; its copy of more rows would cost too much memory
OWN_TREE_SHARE = 100
HEAD_START = 20_000_000  # of work, for the engine's ways to wait
MOST_OWN_PROMISE = 30.0


class LinearSearch(EnginePart):
    """Its first turns go to cuts at the root. The rest search, with the program at every node.

    Where the rows are most of the model, the program searches a tree of its own instead.
    """

    key = name = "lp"

    def __init__(self, context: Context) -> None:
        from fzn_engine.portfolio.linear.by_point import ByPoint
        from fzn_engine.portfolio.linear.waking import Waker

        super().__init__(context)
        self.linear, strategy = context.post().linear, self.strategy
        if (root := self.linear.root or self.linear.build()) is None:
            self.is_finished = True
            return
        self.root, self.relaxed = root, root.relaxed
        self.knows_routes = False
        self.brancher = ByPoint(strategy.stepper, self.relaxed)
        vsids = strategy.policy("vsids")
        by_point = InTurn(strategy.stepper, [*strategy.hints(), self.brancher, vsids.brancher])
        self.by_point = Policy(by_point, strategy.listeners)
        strategy.listeners.extend([Waker(self.relaxed), self.brancher])
        self.ways: Scheduler[Policy | Improvement | MixedSearch] = Scheduler(
            [(self.by_point, 3), (vsids, 2)]
        )
        self.improvement: Improvement | None = None
        self.limits = restarts.luby(RESTART_SCALE)
        self.spent = 0
        self.trees = 0
        self.rens_part = 0.0
        self.failures = self.conflicts = 0.0  # all in its trees, and those that the program found
        self.patience = inf if context.post().completion else self.patience  # only it proves much
        self.mixed: MixedSearch | None = None
        if self._suits_own_tree():
            self._add_own_tree(Policy(vsids.brancher, strategy.listeners))

    def _suits_own_tree(self) -> bool:
        from fzn_engine.posting.relaxations.relaxation import is_linear

        context, program, system = self.context, self.root.program, self.linear.system
        if program.goal == NONE or not context.is_root_final or context.lists_solutions:
            return False
        if system is None:
            return program.rows.column.size <= MOST_OWN_TERMS and is_linear(self.search.engine)
        return not (system.curves or system.pinned) and sum(program.box.is_whole) > FEW_INTEGERS

    def _add_own_tree(self, policy: Policy) -> None:
        from fzn_engine.portfolio.linear.handover import Handover
        from fzn_engine.portfolio.linear.mixed import MixedSearch
        from fzn_engine.portfolio.linear.subproblems import SUBPROBLEMS

        without, completion = set(self.strategy.without), self.context.post().completion
        kinds = [one for one in SUBPROBLEMS if not {"neighbourhoods", f"lns-{one.name}"} & without]
        engine = Handover(self.search, self.relaxed, policy)
        self.linear.mixed = self.mixed = MixedSearch(
            self.relaxed, engine, kinds, self.strategy.randomness
        )
        self.ways.add(self.mixed, OWN_TREE_SHARE)
        for account in self.ways.accounts[:-1]:
            self.ways.delay(account.option, HEAD_START)
        self.plain_bound = self.relaxed.columns.value_of(2 * engine.goal, self.context.first_bound)
        if completion is not None:
            self.plain_bound = completion.gap.plain_bound if completion.gap else self.plain_bound
            if completion.relaxed.asleep_until or not len(completion.relaxed.node.switches):
                completion.relaxed.asleep_until = FOREVER

    @staticmethod
    def applies(context: Context) -> bool:
        main = context.main
        return main is not None and (main.linear.is_pending or main.completion is not None)

    @staticmethod
    def start_cost(context: Context) -> int:
        """With reals it has been built. If it is large, a solution at hand comes before it."""
        if completion := context.post().completion:
            return min(completion.relaxed.asleep_until - context.posted_at, LONGEST_WAIT) // DELAY
        return context.post().linear.start_cost

    def turn(self) -> None:
        started = self.store.work
        work = 1_000_000 + self.spent // 4
        self._add_neighbourhoods()
        self._add_capacity_cuts()
        way = self.ways.choose()
        if self.mixed and way is self.mixed:
            self._turn_own_tree(self.mixed, work)
        elif isinstance(way, Improvement) and self.root.is_done:
            way.turn(work)
            self.name = f"lp, {way.name}"
        else:
            self.name = "lp"
            was_done = self.root.is_done
            self.root.advance(work)
            self._take_point()
            if was_done and isinstance(way, Policy) and self.search.settle():
                self._search_tree(way, 2 * work)
        self.spent += self.store.work - started

    def _turn_own_tree(self, mixed: "MixedSearch", work: int) -> None:
        completion = self.context.post().completion
        if completion is not None:
            completion.system.sides.is_resting = True
        mixed.turn(work, partial(setattr, self, "name"))
        if completion is not None:
            completion.system.sides.is_resting = False
            completion.relaxed.asleep_until *= not mixed.is_finished

    def _add_capacity_cuts(self) -> None:
        from fzn_engine.lp.cuts.capacities import Capacities
        from fzn_engine.lp.cuts.subtours import Subtours

        routing, root = self.context.routing, self.root
        if routing is None or self.knows_routes or not routing.links or routing.has_options:
            return
        self.knows_routes = True
        views = [self.context.posting.variables.views[x] for x in routing.links[0].variables]
        for tours in [one for one in root.structural if isinstance(one, Subtours)]:
            for weights, capacity in routing.demands if tours.successors == views else []:
                if 0 < capacity < sum(weights.values()):
                    root.add(Capacities(root.program, tours.graph, weights, capacity))

    def _take_point(self) -> None:
        from fzn_engine.lp.constants import OPTIMAL
        from fzn_engine.portfolio.neighbourhoods.rounding import Point

        if self.relaxed.outcome == OPTIMAL:
            self.linear.point = self.linear.point or Point(self.relaxed)
            self.linear.point.take()

    @property
    def _may_round(self) -> bool:
        """While solutions are listed, the assumptions say which have been."""
        is_off = {"neighbourhoods", "lns-rens"} & set(self.strategy.without)
        return not is_off and self.search.enumeration is None

    def _round(self, work: int) -> None:
        """RENS. It frees more each time, since the last try has shown what it could."""
        assert self.linear.point is not None
        self.name = "lp, neighbourhood: rens"
        self.linear.point.confine(self.search, self.strategy.randomness, self.rens_part)
        self.rens_part = min(0.5, 0.02 + 1.5 * self.rens_part)
        self.run(self.by_point, RESTART_SCALE, work, droppable_from=0)

    def _add_neighbourhoods(self) -> None:
        is_wanted = "neighbourhoods" not in self.strategy.without
        if is_wanted and self.improvement is None and self.context.has_centre and self.trees:
            self.improvement = Improvement(self.context, self.strategy)
            self.improvement.repairs = Scheduler([(self.by_point, 1)])
            if self.improvement.kinds.accounts:
                self.ways.add(self.improvement, 1)

    def _search_tree(self, policy: Policy, work: int) -> None:
        self.trees += 1
        is_rounding = self.trees > 1 and self.trees.bit_count() == 1 and self.linear.point
        if is_rounding and self._may_round:
            self._round(work)
            return
        self.brancher.is_diving = not len(self.search.preferences.best) and self.trees & 1 == 1
        failures, conflicts = self.search.failures, self.relaxed.conflicts
        self.run_in_leaf(policy, next(self.limits), work)
        self.brancher.is_diving = False
        self.failures = FADING * self.failures + self.search.failures - failures
        self.conflicts = FADING * self.conflicts + self.relaxed.conflicts - conflicts

    def credit(self, work: int, gain: float) -> None:
        if self.ways.current.option is self.improvement and self.name != "lp":
            self.improvement.credit(work, gain)
        self.ways.settle(work, gain)
        if self.ways.current.option is (mixed := self.mixed) and mixed and mixed.is_finished:
            self.ways.accounts.remove(self.ways.current)

    @property
    def promise(self) -> float:
        """A proof pays only at its end, so judge by how much the program prunes and bounds."""
        if (mixed := self.mixed) and not mixed.is_finished:
            return self._promise_of_own_tree(mixed)
        pruning = min(1.0, 2 * self.conflicts / (self.failures + 1)) if self.trees else 0.3
        if not self.context.has_centre:
            return 0.5 * MOST_PROMISE * pruning**2 if self.trees else 0
        # Its gap, against that of propagation alone, and against that which all parts leave.
        best = self.search.stepper.cutoff + 1
        gap = max(1.0, best - self.relaxed.root_value)
        closed = max(0.0, 1 - gap / max(1, best - self.context.first_bound + 1))
        lead = min(1.0, max(0, best - self.store.min(self.objective)) / gap)
        return MOST_PROMISE * pruning * closed**3 * lead

    def _promise_of_own_tree(self, mixed: "MixedSearch") -> float:
        completion, cutoff = self.context.post().completion, mixed.engine.cutoff
        if completion is not None and not len(completion.relaxed.node.switches):
            return MOST_OWN_PROMISE  # no other part knows more than the rows say
        if not self.context.has_centre or mixed.bound == -inf:
            return MOST_OWN_PROMISE / 5
        closed = 1 - (cutoff - mixed.bound) / max(1e-9, cutoff - self.plain_bound)
        return MOST_OWN_PROMISE * max(0.0, min(1.0, closed)) ** 4
