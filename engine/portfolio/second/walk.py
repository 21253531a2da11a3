"""A walk from solution to solution, each a neighbourhood away from the last."""

from collections.abc import Callable, Iterable
from math import log

from fzn_engine.branching.strategy import Strategy
from fzn_engine.portfolio.arm import Arm
from fzn_engine.portfolio.improvement import FAILURES, repairs_for
from fzn_engine.portfolio.linear.start import Linearisation
from fzn_engine.portfolio.neighbourhoods.catalogue import Kinds
from fzn_engine.portfolio.neighbourhoods.neighbourhood import Neighbourhood
from fzn_engine.portfolio.scheduler import Scheduler
from fzn_engine.portfolio.second.folding import Folding
from fzn_engine.portfolio.second.pool import Pool, Solution
from fzn_engine.portfolio.second.twin import Twin
from fzn_engine.portfolio.source import Source

FOLDED_WORK = 1_000_000
STALL = 40  # rounds without a gain, after which it takes a step up
LOST = 10  # steps up that lead to no new best, after which it goes back to the pool
PRIVATE_WORTH = 0.1  # of a gain that is no new best


class Walk(Arm):
    """A round asks for a better solution. When that fails, the next may ask for another as good."""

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
        self.store.work += twin.store.work + 50 * source.size
        self.kinds = Kinds(twin.strategy)
        self.repairs = repairs_for(twin.strategy)
        self.folding = Folding(source, strategy, turns)
        # Whether a round is folded. The two ways bear different sizes, so each has its own.
        self.ways = Scheduler([(False, 2)])
        self.parts: dict[tuple[Neighbourhood, bool], float] = {}
        if "folding" not in strategy.without and not source.variables.sets:
            self.ways.add(True, 1)
        self.kinds.add_structured(twin.pins, can_fold=len(self.ways.accounts) > 1)
        self.current = twin.solution_of(self.search.preferences.best)
        self.pool = Pool(self.current)
        self.stalls = 0
        self.steps_up = 0
        self.usual_gain = 0.0
        self.fruitless_rounds = 0  # since the last new best
        self.has_gained = False
        self.improved_at = self.store.work

    def turn(self) -> None:
        twin = self.twin
        before = twin.store.work
        self._hear_of_best()
        kind = self.kinds.choose()
        self.name = f"neighbourhood: {kind.name}, second engine"
        self.is_folded = is_folded = self.ways.choose() or kind.needs_folding
        slack = self._slack()
        twin.centre_on(self.current)
        if self.linear.point is not None:
            self.kinds.consult(self.linear.point)
        kind.part = self.parts.get((kind, is_folded), kind.part)
        found = self._round(kind, slack, is_folded)
        self.parts[kind, is_folded] = kind.part
        self.store.work += twin.store.work - before
        self._move(found, slack)

    def _hear_of_best(self) -> None:
        if self.search.stepper.cutoff + 1 < self.pool.best.cost:
            self._note_best(self.twin.solution_of(self.search.preferences.best))

    def _note_best(self, solution: Solution) -> None:
        self.current = solution
        self.pool.add(solution)
        self.stalls = self.steps_up = 0
        self.fruitless_rounds //= 2
        self.improved_at = self.store.work

    def _slack(self) -> int:
        """By how much the next solution may be worse: mostly -1."""
        if self.stalls < STALL:
            return 0 if self.stalls and self.randomness.below(2) else -1
        self.pool.add(self.current)
        self.steps_up += 1
        if self.steps_up % LOST == 0:
            self.current = self.pool.draw(self.randomness)
        return 1 + int(
            -self.usual_gain * log(self.randomness.fraction()) * (1 + self.steps_up % LOST)
        )

    def _round(self, kind: Neighbourhood, slack: int, is_folded: bool) -> Solution | None:
        twin = self.twin
        twin.search.assumptions.push(twin.store.at_most(twin.objective, self.current.cost + slack))
        kind.draw()
        if slack >= 0:
            kind.force_change()
        kind.keep_the_rest()
        if not twin.enclose(self.work_limit):
            twin.release()
            kind.grow()
            return None
        found, is_complete = self._fold(kind) if is_folded else self._search()
        if is_complete:
            kind.grow()
        else:
            kind.shrink()
        return found

    def _search(self) -> tuple[Solution | None, bool]:
        twin = self.twin
        brancher, twin.search.preferences.follow_best = self.repairs.choose()
        before = twin.store.work
        failures = FAILURES + self.fruitless_rounds // 16
        found, is_complete = twin.optimise(brancher, failures, self.work_limit // 8)
        twin.release()
        has_gained = found is not None and found.cost < self.current.cost
        self.repairs.settle(twin.store.work - before, has_gained)
        return found, is_complete

    def _fold(self, kind: Neighbourhood) -> tuple[Solution | None, bool]:
        twin = self.twin
        bounds = twin.pins.bounds()
        twin.release()
        hint = twin.pins.variables.numbers(self.current.values)
        work = FOLDED_WORK + FOLDED_WORK * self.fruitless_rounds // 1000
        values, is_complete, spent = self.folding.solve(bounds, kind.precedences, hint, work)
        self.store.work += spent
        return twin.realise(values, self.work_limit) if values else None, is_complete

    def _move(self, found: Solution | None, slack: int) -> None:
        self.stalls += 1
        self.fruitless_rounds += 1
        self.has_gained = found is not None and found.cost < self.current.cost
        if found is None:
            return
        if self.has_gained:
            self.usual_gain += 0.2 * (self.current.cost - found.cost - self.usual_gain)
        if found.cost != self.current.cost:
            self.stalls = 0
        self.current = found
        if found.cost <= self.search.stepper.cutoff:
            self._note_best(found)
            self.search.adopt(found.values)

    def credit(self, work: int, gain: float) -> None:
        gain = gain or PRIVATE_WORTH * self.has_gained
        self.kinds.settle(work, gain)
        self.ways.settle(work, gain)

    @property
    def promise(self) -> float:
        return 0.5 + 0.5 * min(1.0, 2 * self.improved_at / self.store.work)
