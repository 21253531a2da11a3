"""Orders by the number of constraints on a variable, which may be weighted by their failures."""

from fzn_engine.arrays import View, flags, longs
from fzn_engine.branching.changes import Changes
from fzn_engine.branching.heuristic import Heuristic
from fzn_engine.branching.network import Network
from fzn_engine.core.constants import CLAUSE, NO_ORIGIN
from fzn_engine.core.propagator import Propagator
from fzn_engine.randomness import Random
from fzn_engine.search.stepper import Stepper
from fzn_engine.sparse_set import SparseSet

# How the domain's size enters the score.
MIXES = {"alone": 0, "ratio": 1, "ties": 2}
RATIO = 1  # degree / size
TIES = 2  # the smallest domain, and the degree only on ties


class Degree(Heuristic):
    """The number of constraints, counted once and for all."""

    def __init__(self, stepper: Stepper, randomness: Random, network: Network, mix: str) -> None:
        Heuristic.__init__(self, stepper, randomness)
        self.random_ties = False
        self.network = network
        self.mix: int = MIXES[mix]
        self.degrees = longs(network.variable_count)
        for variable in range(self.network.variable_count):
            self.degrees[variable] = self.network.degree(2 * variable)

    def score(self, x: View) -> float:
        degree: float = self.degrees[x >> 1]
        if self.mix == RATIO:
            return degree / self.store.size(x)
        if self.mix == TIES:
            return degree / (self.network.constraint_count + 1) - self.store.size(x)
        return degree


class DynamicDegree(Degree):
    """The weights of the constraints that hold another free variable. They all stay at 1."""

    def __init__(self, stepper: Stepper, randomness: Random, network: Network, mix: str) -> None:
        Degree.__init__(self, stepper, randomness, network, mix)
        self.random_ties = True
        self.changes = Changes(stepper.engine)
        self.is_free = flags(network.variable_count)
        self.weights = longs(network.constraint_count, 1)
        self.free_count = longs(network.constraint_count)
        self.free_xor = longs(network.constraint_count)  # with one free variable, that variable

    def refresh(self) -> None:
        changed: SparseSet = self.changes.collect()
        for i in range(changed.size):
            x = changed.at[i]
            is_known = x >> 1 < self.network.variable_count
            if is_known and self.is_free[x >> 1] == self.store.is_fixed(x):
                self.is_free[x >> 1] ^= 1
                self.store.work += self.network.degree(x)
                if self.is_free[x >> 1]:
                    self._release(x)
                else:
                    self._fix(x)

    def _fix(self, x: View) -> None:
        network = self.network
        for use in range(network.uses.start[x >> 1], network.uses.start[(x >> 1) + 1]):
            constraint = network.uses.item[use]
            self.free_count[constraint] -= 1
            self.free_xor[constraint] ^= x
            if self.free_count[constraint] == 1:
                self.credit(self.free_xor[constraint], -self.weights[constraint])

    def _release(self, x: View) -> None:
        network = self.network
        degree: int = 0
        for use in range(network.uses.start[x >> 1], network.uses.start[(x >> 1) + 1]):
            constraint = network.uses.item[use]
            if self.free_count[constraint] == 1:
                self.credit(self.free_xor[constraint], self.weights[constraint])
            if self.free_count[constraint]:
                degree += self.weights[constraint]
            self.free_count[constraint] += 1
            self.free_xor[constraint] ^= x
        self.degrees[x >> 1] = degree

    def credit(self, x: View, amount: int) -> None:
        self.degrees[x >> 1] += amount
        self.touch(x)


class WeightedDegree(DynamicDegree):
    """A constraint's weight rises by 1 each time that it fails.

    A learnt clause is no constraint of the model. When one fails, the credit goes to the
    constraints whose inferences the analysis of that failure went through.
    """

    def __init__(self, stepper: Stepper, randomness: Random, network: Network, mix: str) -> None:
        DynamicDegree.__init__(self, stepper, randomness, network, mix)
        self.credit_owed = False
        self.raised_at = longs(network.constraint_count, -1)
        self.failures = 0

    def after_step(self) -> None:
        self.credit_owed = False
        if not self.stepper.consistent:
            self.failures += 1
            origin = self.stepper.engine.failed_origin
            self.credit_owed = origin == NO_ORIGIN
            self._raise_weight(origin)

    def on_conflict(self) -> None:
        if not self.credit_owed:
            return
        store = self.store
        involved = self.stepper.analysis.involved
        for i in range(involved.size):
            event = involved.at[i]
            if store.event_level[event] < store.level:
                continue
            if store.event_reason[event] >= 0:
                propagator: Propagator = self.stepper.engine.propagators[store.event_reason[event]]
                self._raise_weight(propagator.origin)
            elif store.event_reason[event] == CLAUSE:
                self._raise_weight(self.stepper.engine.clauses.origin(store.event_tag[event]))

    def _raise_weight(self, constraint: int) -> None:
        network = self.network
        is_known = 0 <= constraint < network.constraint_count
        if not is_known or self.raised_at[constraint] == self.failures:
            return
        self.raised_at[constraint] = self.failures
        self.weights[constraint] += 1
        if self.free_count[constraint] > 1:
            for i in range(network.scope_start[constraint], network.scope_start[constraint + 1]):
                self.credit(network.scopes[i], 1)
