"""Share out work among options, with more for those that have been paying."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import exp
from typing import Generic, TypeVar

Option = TypeVar("Option")

# The past fades over this part of all the work so far, but over no less than the least.
MEMORY = 0.3
LEAST_MEMORY = 20_000_000
BOOST = 4.0  # the weight that the options which gain can win, as a multiple of all the shares
DOUBT = 4.0  # the payoff that earns half of that


@dataclass
class Account(Generic[Option]):
    option: Option
    share: float
    clock: float = 0.0  # work over weight; the option that is furthest behind goes next
    gains: float = 0.0
    spent: float = 0.0


class Scheduler(Generic[Option]):
    """It reads counted work and never the time, so one seed gives one search."""

    def __init__(self, shares: Iterable[tuple[Option, float]]) -> None:
        self.accounts: list[Account[Option]] = []
        self.total = 0
        for option, share in shares:
            self.add(option, share)

    def add(self, option: Option, share: float) -> None:
        clock = min((account.clock for account in self.accounts), default=0.0)
        self.accounts.append(Account(option, share, clock))

    def delay(self, option: Option, work: int) -> None:
        """Let one wait, as if it had done so much work already."""
        for account in self.accounts:
            if account.option == option:
                account.clock += work / account.share

    def choose(self) -> Option:
        self.current = min(self.accounts, key=lambda account: account.clock)
        return self.current.option

    def settle(self, work: int, gain: float, promise: float = 1.0) -> None:
        """Charge the option that was chosen last. A gain of 1 is a solution of the usual worth."""
        work += 1
        self.total += work
        fading = exp(-work / max(LEAST_MEMORY, MEMORY * self.total))
        for account in self.accounts:
            account.gains *= fading
            account.spent *= fading
        self.current.gains += gain
        self.current.spent += work
        self.current.clock += work / self._weight(self.current, promise)

    def _weight(self, chosen: Account[Option], promise: float) -> float:
        spent = sum(account.spent for account in self.accounts)

        def payoff(account: Account[Option]) -> float:
            return account.gains / (account.spent / spent + 0.1)

        part = payoff(chosen) / (sum(map(payoff, self.accounts)) + DOUBT)
        return promise * chosen.share + BOOST * part * sum(
            account.share for account in self.accounts
        )
