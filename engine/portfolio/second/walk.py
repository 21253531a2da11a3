"""A walk from solution to solution, each a neighbourhood away from the last."""

from collections.abc import Callable, Iterable

from fzn_engine.arrays import Literal
from fzn_engine.branching.strategy import Strategy
from fzn_engine.portfolio.arm import Arm
from fzn_engine.portfolio.improvement import repairs_for
from fzn_engine.portfolio.linear.start import Linearisation
from fzn_engine.portfolio.neighbourhoods.catalogue import Kinds
from fzn_engine.portfolio.neighbourhoods.neighbourhood import Neighbourhood
from fzn_engine.portfolio.scheduler import Scheduler
from fzn_engine.portfolio.second.folding import Folding
from fzn_engine.portfolio.second.pool import Pool, Solution
from fzn_engine.portfolio.second.twin import Twin
from fzn_engine.portfolio.source import Source
from fzn_engine.search.brancher import InTurn
from fzn_engine.search.constants import SPLIT

FOLDED = 0  # in place of a number of failures
# The ways to search a neighbourhood, each with its share. The budgets rise while nothing is found.
WAYS = {30: 6, 200: 2, FOLDED: 1}
FOLDED_WORK = 2_000_000
FRUITLESS = 1000  # rounds, after which they have doubled
STALL = 25  # rounds without a gain, after which it jumps
# How many variables each jump moves. The first starts from the pool, and the last is a restart.
ALL = 0
JUMPS = (1, 2, 4, 2, 8, ALL)
JUMP_FAILURES = 300
HOPE = 300_000_000  # the work in which a quick proof would have come
PRIVATE_WORTH = 0.1  # of a gain that is no new best


class Walk(Arm):
    """A round asks for a better solution. When that fails, the next may ask for another as good.

    The OBS deltas are those of `strategy`, which is on the main engine.
    """

    def __init__(
        self,
        strategy: Strategy,
        source: Source,
        linear: Linearisation,
        turns: Callable[[Strategy], Iterable[object]],
    ) -> None:
        super().__init__(strategy)
        self.linear = linear
        self.randomness = strategy.randomness
        self.twin = twin = Twin(source, strategy)
        posting_work = 2 * twin.store.work + 50 * source.size
        self.store.work += posting_work
        self.repairs = repairs_for(twin.strategy)
        self.folding = Folding(source, strategy, turns)
        can_fold = "folding" not in strategy.without and not source.variables.sets
        self.ways = Scheduler(way for way in WAYS.items() if can_fold or way[0] != FOLDED)
        self.kinds = Kinds(twin.strategy, strategy.deltas)
        self.kinds.add_structured(twin.pins, can_fold)
        self.ways.delay(FOLDED, posting_work)  # a folded round can cost as much again
        for account in self.kinds.accounts:
            self.kinds.delay(account.option, posting_work * account.option.needs_folding)
        at_random = twin.strategy.phase(self.kinds.pool, "random", "random", SPLIT)
        self.scatter = InTurn(twin.search.stepper, [at_random, twin.vsids])
        self.way = FOLDED
        self.current = twin.solution_of(self.search.preferences.best)
        self.pool = Pool(self.current)
        self.stalls = 0
        self.jumps = 0  # since the last new best
        self.bans: list[Literal] = []  # keep it from going straight back after a jump
        self.fruitless_rounds = 0  # they fade at a new best
        self.has_gained = False
        self.improved_at = self.store.work

    def turn(self) -> None:
        before = self.twin.store.work
        if self.search.stepper.cutoff + 1 < self.pool.best.cost:
            self._note_best(self.twin.solution_of(self.search.preferences.best))
        kind = self.kinds.choose()
        self.name = f"neighbourhood: {kind.name}, second engine"
        self.way = FOLDED if kind.needs_folding else self.ways.choose()
        found = self._jump(kind) if self.stalls >= STALL else self._round(kind)
        self.store.work += self.twin.store.work - before
        self._move(found)

    def _note_best(self, solution: Solution) -> None:
        self.current = solution
        self.pool.add(solution)
        self.stalls = self.jumps = 0
        self.bans = []
        self.fruitless_rounds //= 2
        self.improved_at = self.store.work

    def _draw(self, kind: Neighbourhood, part: float) -> None:
        self.twin.centre_on(self.current)
        if self.linear.point is not None:
            self.kinds.consult(self.linear.point)
        kind.draw(part)

    def _jump(self, kind: Neighbourhood) -> Solution | None:
        """To any solution that differs, however much worse."""
        self.pool.add(self.current)
        if self.jumps % len(JUMPS) == 0:
            self.current = self.pool.draw(self.randomness)
        count = JUMPS[self.jumps % len(JUMPS)]
        self.jumps += 1
        self._draw(kind, 1.0 if count == ALL else 2 * count / kind.size)
        self.bans = [kind.change() for _ in range(count)]
        self.twin.search.assumptions.extend(self.bans)
        kind.keep_the_rest()
        brancher = self.scatter if count == ALL else self.twin.vsids
        found = self.twin.nearest_solution(brancher, JUMP_FAILURES, self.work_limit // 8)
        self.bans = [ban for ban in self.bans if found and self.twin.holds(ban)]
        self.stalls = 0 if found else STALL - 3
        return found

    def _round(self, kind: Neighbourhood) -> Solution | None:
        twin, size = self.twin, self.kinds.size(self.way)
        self._draw(kind, size.part)
        if self.stalls >= STALL // 3:
            self.bans = []
        is_level = self.stalls > 0 and not self.randomness.below(3)
        demands = [twin.store.at_most(twin.objective, self.current.cost - 1 + is_level)]
        twin.search.assumptions.extend(demands + self.bans + ([kind.change()] if is_level else []))
        kind.keep_the_rest()
        found, is_complete = None, True
        if twin.enclose(self.work_limit):
            effort = 1 + self.fruitless_rounds / FRUITLESS
            found, is_complete = self._search(effort) if self.way else self._fold(kind, effort)
        else:
            twin.release()
        size.note(is_complete)
        return found

    def _search(self, effort: float) -> tuple[Solution | None, bool]:
        twin = self.twin
        brancher, twin.search.preferences.aim = self.repairs.choose()
        before = twin.store.work
        found, is_complete = twin.optimise(brancher, int(effort * self.way), self.work_limit // 8)
        twin.release()
        has_gained = found is not None and found.cost < self.current.cost
        self.repairs.settle(twin.store.work - before, has_gained)
        return found, is_complete

    def _fold(self, kind: Neighbourhood, effort: float) -> tuple[Solution | None, bool]:
        twin = self.twin
        bounds = twin.pins.bounds()
        twin.release()
        hint = twin.pins.variables.numbers(self.current.values)
        result = self.folding.solve(bounds, kind.precedences, hint, int(effort * FOLDED_WORK))
        self.store.work += result.work
        found = twin.realise(result.values, self.work_limit) if result.values else None
        return found, result.is_complete

    def _move(self, found: Solution | None) -> None:
        self.stalls += 1
        self.fruitless_rounds += 1
        self.has_gained = found is not None and found.cost < self.current.cost
        if found is None:
            return
        if self.has_gained:
            self.stalls = 0
        self.current = found
        if found.cost <= self.search.stepper.cutoff:
            self._note_best(found)
            self.search.adopt(found.values)

    def credit(self, work: int, gain: float) -> None:
        gain = gain or PRIVATE_WORTH * self.has_gained
        self.kinds.settle(work, gain)
        if not self.kinds.current.option.needs_folding:
            self.ways.settle(work, gain)

    @property
    def promise(self) -> float:
        """Early on a proof may be near. Later it is the solution that counts, unless it stands."""
        work = self.store.work
        return (
            (work + HOPE // 4) / (work + HOPE) * (0.6 + 0.4 * min(1, 2 * self.improved_at / work))
        )
