"""`auto`: start each part when it is due, and give the parts turns. It knows none by name."""

from collections.abc import Iterator, Mapping

from fzn_engine.core.constants import FOREVER
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.part import Part
from fzn_engine.portfolio.scheduler import Account, Scheduler, Worth


class Portfolio:
    def __init__(self, context: Context, shares: Mapping[type[Part], float]) -> None:
        self.context = context
        self.started: set[type[Part]] = set()
        self.parts: Scheduler[Part] = Scheduler([])
        self.resting: list[Account[Part]] = []
        self.part: Part | None = None
        self.worth = Worth()
        self.share_out(shares)

    def share_out(self, shares: Mapping[type[Part], float]) -> None:
        """A part that has started goes on where it is, whenever it has a share."""
        shares = {k: s for k, s in shares.items() if k.key not in self.context.settings.without}
        self.waiting = {kind: share for kind, share in shares.items() if kind not in self.started}
        accounts = self.parts.accounts + self.resting
        clock = min((account.clock for account in self.parts.accounts), default=0.0)
        self.parts.accounts = [one for one in accounts if type(one.option) in shares]
        self.resting = [one for one in accounts if type(one.option) not in shares]
        for account in self.parts.accounts:
            account.share, account.clock = shares[type(account.option)], max(clock, account.clock)

    @property
    def activity(self) -> str:
        return self.part.name if self.part else "auto"

    def turns(self, work_limit: int = FOREVER) -> Iterator[None]:
        """Yield before each turn, until no solution is left or the work is done."""
        context = self.context
        while context.is_open() and context.store.work < work_limit:
            self._start_those_due()
            if not self.parts.accounts:
                return
            if context.main and self.part and not self.part.is_finished:
                context.main.restarts += 1
            self.part = self.parts.choose()
            yield
            if self.parts.current not in self.parts.accounts:  # the shares have changed meanwhile
                continue
            if self.part.needs_engine:
                context.catch_up()
            if context.is_open():
                self._give_turn(self.part)
            if self.part.is_finished:
                self.parts.accounts.remove(self.parts.current)

    def _start_those_due(self) -> None:
        context = self.context
        costs = {kind: kind.start_cost(context) for kind in self.waiting if kind.applies(context)}
        for kind, cost in costs.items():
            if context.store.work >= context.due(cost):
                self._start(kind)
        while costs and not self.parts.accounts:  # there is nothing to wait for
            kind = min(costs, key=costs.__getitem__)
            del costs[kind]
            if kind in self.waiting:
                self._start(kind)

    def _start(self, kind: type[Part]) -> None:
        if kind.needs_engine:
            self.context.catch_up()
        if self.context.is_open():
            part, share = kind(self.context), self.waiting.pop(kind)
            self.started.add(kind)
            if not part.is_finished:
                self.parts.add(part, share, max(part.patience, self.context.store.work / 20))

    def _give_turn(self, part: Part) -> None:
        context, before = self.context, self.context.store.work
        had_solution = context.has_centre or (context.is_optimising and context.incumbent)
        was_posted, (low, high) = context.main is not None, context.cost_range()
        part.turn()
        gain = float(not context.is_open())  # which counts if there is another query
        if not gain and had_solution:
            gain = self.worth.of(max(0, high - context.cutoff))
            if was_posted:
                closed = (context.cost_range()[0] - low) / max(1, high - low + 1)
                gain += part.bound_worth * closed * context.proof_outlook()
        work = context.store.work - before
        part.credit(work, gain)
        self.parts.settle(work, gain + part.progress, part.promise)
