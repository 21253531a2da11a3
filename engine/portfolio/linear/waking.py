"""When the linear program runs."""

from fzn_engine.lp.propagator import Relaxed
from fzn_engine.search.stepper import Listener

LEAST_NODE_WORK = 50_000
IDLE_SHARE = 0.04  # of the other work, for a program that finds nothing
CALLS_A_CONFLICT = 12.0  # a conflict pays for so many calls


class Waker(Listener):
    """Runs it after every step."""

    def __init__(self, relaxed: Relaxed) -> None:
        self.relaxed = relaxed
        self.store = relaxed.store

    def before_step(self) -> None:
        """One solve may cost as much as some new factors do."""
        self.relaxed.wake(LEAST_NODE_WORK + 20 * self.relaxed.program.simplex.factor.cost)


class Pacer(Waker):
    """Runs it while it has credit, which its conflicts earn."""

    def __init__(self, relaxed: Relaxed) -> None:
        Waker.__init__(self, relaxed)
        self.credit = 0.0
        self.is_on = False
        # As they were at the last step.
        self.work = relaxed.store.work
        self.spent = relaxed.spent
        self.conflicts = relaxed.conflicts
        self.call_cost = 1000.0

    def before_step(self) -> None:
        relaxed = self.relaxed
        spent = relaxed.spent - self.spent
        if spent:
            self.call_cost += 0.05 * (spent - self.call_cost)
        self.credit += IDLE_SHARE * (self.store.work - self.work - spent) - spent
        self.credit += CALLS_A_CONFLICT * self.call_cost * (relaxed.conflicts - self.conflicts)
        self.credit = min(self.credit, 1000 * self.call_cost)
        self.work, self.spent, self.conflicts = self.store.work, relaxed.spent, relaxed.conflicts
        # It runs in bursts, since a warm start needs the last node to be near.
        self.is_on = self.credit > (0.0 if self.is_on else 30 * self.call_cost)
        if self.is_on:
            Waker.before_step(self)
