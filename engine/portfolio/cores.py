"""Core-guided search, for an objective that is a weighted sum.

Assume that every term is at its least. A *core* is a set of those assumptions that cannot all
hold, so the sum of its terms is at least one higher. That sum becomes a variable, and takes over
the core's least weight from each of its terms: the objective is rewritten, with a higher bound.
Heavy terms are assumed first, and lighter ones join in strata.
"""

from fzn_engine.arrays import Literal, View
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.engine_search import PROBING_WORK
from fzn_engine.portfolio.part import EnginePart
from fzn_engine.search.constants import PAUSED, REFUTED
from fzn_engine.search.exclusions import exclusive_group

FEW_FAILURES = 20  # for each attempt to shrink a core, or to raise a term
SHRINK_LIMIT = 40  # a larger core is not shrunk one assumption at a time
SMALL_CORE = 8
LEAST_BUDGET = 20_000

Core = dict[Literal, tuple[View, int]]  # each assumption's term, and the least value that it had


class CoreGuided(EnginePart):
    key = name = "cores"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        cost = self.strategy.problem.cost
        assert cost is not None
        self.cost = cost
        self.policy = self.strategy.policy("vsids")
        self.weights = dict(cost.weights)
        # New sums wait until the present terms give no more cores, which keeps the cores small.
        self.waiting: dict[View, int] = {}
        self.stratum = max(self.weights.values()) // 2 + 1  # the least weight that is assumed
        self.probed: set[View] = set()
        self.failures = 10 * FEW_FAILURES
        self.budget = 0  # of work, for one run
        self.is_posted = True  # the engine knows the objective as it is now written

    @staticmethod
    def applies(context: Context) -> bool:
        is_sum = context.has_centre and context.post().problem.cost is not None
        return is_sum and context.is_root_final

    def turn(self) -> None:
        heavy_first = sorted(self.weights, key=self.weights.__getitem__, reverse=True)
        terms = [x for x in heavy_first if self.weights[x] >= self.stratum]
        self.store.work += 5000 + 100 * len(self.weights)
        if self._relax_exclusions(terms):
            return
        started = self.store.work
        self.budget = self.work_limit
        outcome, core = self._find_core(terms, self.failures)
        # Polishing a core should cost about what finding it did, or easy cores would come slowly.
        self.budget = LEAST_BUDGET + 2 * (self.store.work - started)
        if len(core) > SMALL_CORE:
            # The need to beat the best solution makes large cores, which can hide small ones.
            _, other = self._find_core(heavy_first[::-1], FEW_FAILURES)
            core = other if 0 < 2 * len(other) < len(core) else core
        if core:
            shrunk = [core[literal] for literal in self._shrunk(list(core))]
            self._relax([x for x, _ in shrunk], sum(least for _, least in shrunk) + 1)
            return
        # More assumptions make a core easier to find, so a run that gave up widens them too.
        self._widen()
        self._post()
        if outcome == PAUSED:
            self.failures += self.failures // 8

    def _relax_exclusions(self, terms: list[View]) -> bool:
        """The smallest cores, which a search may hide in large ones. Return whether any is new."""
        work_limit, count = self.store.work + PROBING_WORK, len(self.waiting)
        self.budget = LEAST_BUDGET
        for x in terms:
            if x not in self.probed and self.store.work < work_limit and self.search.settle():
                self.probed.add(x)
                group = exclusive_group(self.search, x, terms, self._is_heavy)
                if len(group) > 1:
                    self._relax(group, sum(map(self.store.min, group)) + len(group) - 1)
        return len(self.waiting) > count

    def _is_heavy(self, x: View) -> bool:
        return self.weights.get(x, 0) >= self.stratum and not self.store.is_fixed(x)

    def _find_core(self, terms: list[View], failures: int) -> tuple[int, Core]:
        store = self.store
        least = [(x, store.min(x)) for x in terms if not store.is_fixed(x)]
        assumed = {store.at_most(*pair): pair for pair in least}
        outcome = self._try(list(assumed), failures)
        core = self.search.core.to_list() if outcome == REFUTED else []
        return outcome, {literal: assumed[literal] for literal in core}

    def _try(self, assumptions: list[Literal], failures: int) -> int:
        self.search.assumptions.extend(assumptions)
        self.store.work += 2000
        return self.run(self.policy, failures, self.budget)

    def _shrunk(self, core: list[Literal]) -> list[Literal]:
        """A part of the core that is still one. Each refutation lists it in a new order."""
        if len(core) > 2 and self._try(core, FEW_FAILURES) == REFUTED:
            core = self.search.core.to_list()
        work_limit = self.store.work + self.work_limit // 8
        for literal in core if len(core) <= SHRINK_LIMIT else []:
            if literal in core and len(core) > 2 and self.store.work < work_limit:
                rest = [other for other in core if other != literal]
                if self._try(rest, FEW_FAILURES) == REFUTED:
                    core = self.search.core.to_list()
        return core

    def _relax(self, core: list[View], least_sum: int) -> None:
        if not self.search.settle():
            return
        if len(core) == 1:
            self._raise(core[0])
        elif sum(map(self.store.min, core)) < least_sum:
            total = self.cost.new_sum(core, least_sum)
            weight = min(self.weights[x] for x in core)
            for x in core:
                self.weights[x] -= weight
                if not self.weights[x]:
                    del self.weights[x]
            self.waiting[total] = weight
            self.is_posted = False
            self._raise(total)
        self._lift_bound()

    def _raise(self, x: View) -> None:
        """Refute as many of a term's least values as is easy, in steps that double."""
        step = 0
        while self.search.settle() and not self.store.is_fixed(x):
            step = min(step, self.store.max(x) - self.store.min(x) - 1)
            outcome = self._try([self.store.at_most(x, self.store.min(x) + step)], FEW_FAILURES)
            if outcome != REFUTED:
                return
            step = 2 * step + 1

    def _lift_bound(self) -> None:
        terms = [*self.weights.items(), *self.waiting.items()]
        self.cost.require_at_least(self.cost.offset + sum(w * self.store.min(x) for x, w in terms))

    def _widen(self) -> None:
        if self.waiting:
            self.weights |= self.waiting
            self.waiting = {}
        else:
            lighter = [w for w in self.weights.values() if w < self.stratum]
            self.stratum = max(lighter, default=0) // 2 + 1

    def _post(self) -> None:
        if not self.is_posted and self.search.settle():
            self.cost.rewrite(self.weights | self.waiting)
            self.is_posted = True
