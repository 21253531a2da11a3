"""The one rule that shares out work: more for what has been paying, and less for what has not."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import exp, inf
from typing import Generic, TypeVar

Option = TypeVar("Option")

# The past fades over this part of all the work so far, but over no less than the least.
MEMORY = 0.3
LEAST_MEMORY = 20_000_000
BOOST = 4.0  # the weight that the options which gain can win, as a multiple of all the shares
LEAST_HOPE = 0.15  # the part of its share that an option keeps, however long it gains nothing


@dataclass(eq=False)
class Account(Generic[Option]):
    option: Option
    share: float
    paid: float  # the work that its gains have justified, and what it was given on trust
    worked: float  # all its work, and that trust
    clock: float  # work over weight; the option that is furthest behind goes next
    gains: float = 0.0  # these two fade
    spent: float = 0.0

    @property
    def hope(self) -> float:
        return 1.0 if self.paid == inf else max(LEAST_HOPE, self.paid / self.worked)


class Worth:
    """Of a better solution, against those that came lately."""

    usual = 0.0

    def of(self, improvement: float) -> float:
        if not improvement:
            return 0.0
        self.usual += 0.25 * (improvement - self.usual)
        return improvement / self.usual


class Scheduler(Generic[Option]):
    """It reads counted work and never the time, so one seed gives one search."""

    def __init__(self, shares: Iterable[tuple[Option, float]]) -> None:
        self.accounts: list[Account[Option]] = []
        self.total = 0
        for option, share in shares:
            self.add(option, share)

    def add(self, option: Option, share: float, patience: float = inf) -> None:
        clock = min((account.clock for account in self.accounts), default=0.0)
        self.accounts.append(Account(option, share, patience, patience, clock))

    def delay(self, option: Option, work: int) -> None:
        """Let one wait, as if it had done so much work already."""
        for account in self.accounts:
            if account.option == option:
                account.clock += work / account.share

    def choose(self) -> Option:
        self.current = min(self.accounts, key=lambda account: account.clock)
        return self.current.option

    def settle(self, work: int, gain: float, promise: float = 0.0) -> None:
        """Charge the option that was chosen last. A gain of 1 is a solution of the usual worth."""
        work, chosen = work + 1, self.current
        self.total += work
        fading = exp(-work / max(LEAST_MEMORY, MEMORY * self.total))
        for account in self.accounts:
            account.gains *= fading
            account.spent *= fading
        chosen.gains += gain
        chosen.spent += work
        chosen.worked += work
        chosen.paid += min(1.0, gain) * (chosen.worked - chosen.paid) if chosen.paid < inf else 0
        chosen.clock += work / ((chosen.hope + promise) * chosen.share + self._reward(chosen))

    def _reward(self, chosen: Account[Option]) -> float:
        spent = sum(account.spent for account in self.accounts)

        def payoff(account: Account[Option]) -> float:
            return account.gains / (account.spent / spent + 0.1)

        part = payoff(chosen) / (sum(map(payoff, self.accounts)) + BOOST)
        return BOOST * part * sum(account.hope * account.share for account in self.accounts)
