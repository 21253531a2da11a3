"""Iterated large neighbourhood search: from solution to solution, with a jump when that stalls."""

from typing import TYPE_CHECKING

from fzn_engine.arrays import Literal, longs_of
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.improvement import repairs_for
from fzn_engine.portfolio.mates import Mate, Mates
from fzn_engine.portfolio.neighbourhoods.crossover import Crossover
from fzn_engine.portfolio.part import Part
from fzn_engine.portfolio.scheduler import Scheduler
from fzn_engine.portfolio.second.folding import fold
from fzn_engine.portfolio.second.pool import Pool, Solution
from fzn_engine.search.brancher import InTurn
from fzn_engine.search.constants import SPLIT
from fzn_engine.search.policy import Policy

if TYPE_CHECKING:
    from fzn_engine.portfolio.neighbourhoods.neighbourhood import Neighbourhood

FOLDED = 0  # in place of a number of failures
# The ways to search a neighbourhood, each with its share. The budgets rise while nothing is found.
WAYS = {30: 6, 200: 2, FOLDED: 1}
FOLDED_WORK = 2_000_000
FRUITLESS = 1000  # rounds, after which they have doubled
STALL = 25  # rounds without a gain, after which it jumps
JUMPS = (1, 2, 4, 2, 8)  # how many variables each moves
JUMP_FAILURES = 300


class IteratedSearch(Part):
    """A round asks for a better solution. When that fails, the next may ask for another as good."""

    key = "second"
    patience = 150_000_000  # it starts late, and its jumps pay later still

    def __init__(self, context: Context) -> None:
        from fzn_engine.portfolio.neighbourhoods.catalogue import Kinds
        from fzn_engine.portfolio.second.engine import SecondEngine

        super().__init__(context)
        self.main, self.randomness = context.post(), context.randomness
        self.second = second = SecondEngine(context)
        posting_work = 2 * second.store.work + 50 * context.size
        self.store.work += posting_work
        self.repairs = repairs_for(second.strategy)
        can_fold = "folding" not in context.settings.without and not second.posting.variables.sets
        self.ways = Scheduler(way for way in WAYS.items() if can_fold or way[0] != FOLDED)
        self.kinds = Kinds(context, second.strategy, context.improving.deltas)
        self.kinds.add_structured(second.pins, can_fold)
        self.is_finished = not self.kinds.accounts
        self.ways.delay(FOLDED, posting_work)  # a folded round can cost as much again
        for account in self.kinds.accounts:
            self.kinds.delay(account.option, posting_work * account.option.needs_folding)
        at_random = second.strategy.phase(self.kinds.pool, "random", "random", SPLIT)
        scatter = InTurn(second.search.stepper, [at_random, second.vsids.brancher])
        self.scatter = Policy(scatter, second.strategy.listeners)
        self.way = FOLDED
        self.first = self.current = second.solution_of(self.main.search.preferences.best)
        self.pool = self.elite = Pool(self.current)  # a restart gets a pool of its own
        self.stalls = 0
        self.jumps = 0  # since the pool's best
        self.restarts = 0
        self.bans: list[Literal] = []  # keep it from going straight back after a jump
        self.fruitless_rounds = 0  # they fade at a new best
        self.has_gained = False

    @staticmethod
    def applies(context: Context) -> bool:
        is_wanted = "neighbourhoods" not in context.settings.without
        return is_wanted and context.has_centre and context.may_search_model

    @staticmethod
    def start_cost(context: Context) -> int:
        return 2_500_000 + 50 * context.size + context.posted_at

    @property
    def promise(self) -> float:
        return 5 * self.despair_of_proof

    def turn(self) -> None:
        before = self.second.store.work
        if self.context.cutoff + 1 < self.elite.best.cost and self._follows():
            self._note_best(self.second.solution_of(self.main.search.preferences.best))
        if self.context.mates is not None and self.stalls >= STALL:
            self._meet(self.context.mates)
        if len(self.elite.solutions) > 1 and self.jumps:
            self.kinds.add_crossover()
        kind = self.kinds.choose()
        self.name = f"neighbourhood: {kind.name}, second engine"
        self.way = FOLDED if kind.needs_folding else self.ways.choose()
        found = self._jump(kind) if self.stalls >= STALL else self._round(kind)
        self.store.work += self.second.store.work - before
        self._move(found)

    def _follows(self) -> bool:
        """Among workers it keeps to a solution of its own, until that has stalled."""
        mates = self.context.mates
        if mates is None:
            return True
        return self.stalls >= STALL and (not mates.goes_own_way or self.jumps >= len(JUMPS) - 1)

    def _meet(self, mates: Mates) -> None:
        if mates.is_due(self.store.work):
            cost, values = self.current
            mates.offered = Mate(cost, self.second.pins.variables.numbers(values), values)
            if (mate := mates.draw(self.randomness)) and mate.extended is not None:
                self.elite.add(self.second.solution_of(mate.extended))

    def _note_best(self, solution: Solution) -> None:
        self.current, self.pool = solution, self.elite
        self.pool.add(solution)
        self.stalls = self.jumps = 0
        self.bans = []
        self.fruitless_rounds //= 2

    def _draw(self, kind: "Neighbourhood", part: float) -> None:
        self.second.search.preferences.adopt(longs_of(self.current.values))
        if self.main.linear.point is not None:
            self.kinds.consult(self.main.linear.point)
        if isinstance(kind, Crossover):
            kind.meet(self.elite.draw_other(self.current, self.randomness).values)
        kind.draw(part)

    def _jump(self, kind: "Neighbourhood") -> Solution | None:
        """To any solution that differs, however much worse."""
        second, count = self.second, self._next_jump()
        self._draw(kind, 2 * count / kind.size if count else 1.0)
        self.bans = [kind.change() for _ in range(count)]
        second.search.assumptions.extend(self.bans)
        kind.keep_the_rest()
        policy = second.vsids if count else self.scatter
        found = second.nearest_solution(policy, JUMP_FAILURES, self.work_limit // 8)
        self.bans = [ban for ban in self.bans if found and second.holds(ban)]
        if not count:
            found = found or self.first
            self.pool = Pool(found)
        self.stalls = 0 if found else STALL - 3
        return found

    def _next_jump(self) -> int:
        """Its length, or 0 for a restart. Those take turns with searches around the elite."""
        if self.current.cost < self.pool.best.cost:
            self.jumps = 0
        self.pool.add(self.current)
        if self.jumps >= len(JUMPS) * (1 + self.restarts // 2):
            self.jumps = 0
            if self.pool is self.elite:
                self.restarts += 1
                return 0
            self.elite.add(self.pool.best)
            self.pool = self.elite
        place = self.jumps % len(JUMPS)
        if place == 0:
            self.current = self.pool.draw(self.randomness)
        self.jumps += 1
        return JUMPS[place]

    def _round(self, kind: "Neighbourhood") -> Solution | None:
        second, size = self.second, self.kinds.size(self.way)
        self._draw(kind, size.part)
        if self.stalls >= STALL // 3:
            self.bans = []
        is_level = self.stalls > 0 and not self.randomness.below(3)
        demands = [second.store.at_most(second.objective, self.current.cost - 1 + is_level)]
        demands += self.bans + ([kind.change()] if is_level else [])
        second.search.assumptions.extend(demands)
        kind.keep_the_rest()
        found, is_complete = None, True
        if second.search.enclose(second.strategy.listeners, self.work_limit):
            effort = 1 + self.fruitless_rounds / FRUITLESS
            found, is_complete = self._search(effort) if self.way else self._fold(kind, effort)
        else:
            second.search.release()
        size.note(is_complete)
        return found

    def _search(self, effort: float) -> tuple[Solution | None, bool]:
        second, before, policy = self.second, self.second.store.work, self.repairs.choose()
        found, is_complete = second.optimise(policy, int(effort * self.way), self.work_limit // 8)
        has_gained = found is not None and found.cost < self.current.cost
        self.repairs.settle(second.store.work - before, has_gained)
        return found, is_complete

    def _fold(self, kind: "Neighbourhood", effort: float) -> tuple[Solution | None, bool]:
        second = self.second
        bounds = second.pins.bounds()
        second.search.release()
        hint, work = second.pins.variables.numbers(self.current.values), int(effort * FOLDED_WORK)
        solution, is_complete = fold(self.context, bounds, kind.precedences, hint, work)
        has_found = solution is not None and second.extend(solution, second.vsids)
        return second.found(has_found), is_complete

    def _move(self, found: Solution | None) -> None:
        self.stalls += 1
        self.fruitless_rounds += 1
        self.has_gained = found is not None and found.cost < self.current.cost
        if found is None:
            return
        if self.has_gained:
            self.stalls = 0
        self.current = found
        if found.cost <= self.context.cutoff:
            self._note_best(found)
            self.context.propose(*self.second.solution()[:2], found.values)

    def credit(self, work: int, gain: float) -> None:
        gain = gain or 0.1 * self.has_gained  # a gain that is no new best counts for little
        self.kinds.settle(work, gain)
        if not self.kinds.current.option.needs_folding:
            self.ways.settle(work, gain)
