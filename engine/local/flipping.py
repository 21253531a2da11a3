"""A search for models of bits and rows: stay cheaper than the best, and mend one row at a time."""

from fzn_engine.arrays import Longs, longs
from fzn_engine.local.binary_rows import BinaryRows
from fzn_engine.local.flip_scores import FlipScores
from fzn_engine.model.constants import NONE, UNLIMITED
from fzn_engine.model.plan import Variable
from fzn_engine.randomness import Random
from fzn_engine.stack import Stack

MOST_RIVALS = 300  # that are looked at for one flip
MOST_WEIGHED = 50  # broken rows, at one step
ROWS_LOOKED_AT = 3  # for the flip that mends one
STEPS_PER_WEIGHING = 4  # on average
# A flip is not taken back for a random number of others, up to these.
TABU_IN_MENDING = 6
TABU_IN_CHEAPENING = 2
POLL_WORK = 100_000


class Flipping:
    """Rows gain weight while they are broken, which is all that keeps it from going in circles."""

    def __init__(self, rows: BinaryRows, randomness: Random) -> None:
        self.rows = rows
        self.scores = FlipScores(rows)
        self.randomness = randomness
        self.cutoff: int = UNLIMITED  # only a solution that costs no more is kept
        self.found = longs(rows.model.variable_count, UNLIMITED)  # the objective stays so
        self.flips = TABU_IN_MENDING
        self.flipped_at = longs(rows.model.variable_count)
        self.costly = Stack()
        self.best: Variable = NONE  # of the rivals for the next flip
        self.best_merit = 0.0
        for k in range(rows.variables.size):
            if rows.cost[rows.variables.at[k]]:
                self.costly.push(rows.variables.at[k])

    def start_from(self, values: Longs) -> None:
        self.scores.reset(values)

    def run(self, work: int) -> bool:
        """Return whether `found` has a new solution."""
        scores = self.scores
        work_limit = scores.work + work
        next_poll = scores.work + POLL_WORK
        has_found = False
        while scores.work < work_limit:
            scores.work += 4
            if scores.cost > self.cutoff:
                self._cheapen()
            elif scores.broken.size:
                self._mend()
            else:
                has_found = True
                self._keep()
                if not self.costly.size:
                    break
            if scores.work >= next_poll:
                next_poll = scores.work + POLL_WORK
                self.rows.wiring.poll()
        return has_found

    def _keep(self) -> None:
        rows = self.rows
        self.cutoff = self.scores.cost - 1
        self.scores.work += rows.variables.size >> 2
        for k in range(rows.variables.size):
            x = rows.variables.at[k]
            self.found[x] = rows.domains.low[x] + self.scores.bit[x]

    def _cheapen(self) -> None:
        """By the flip that does the least harm for what it saves."""
        scores = self.scores
        count = self.costly.size
        i = self.randomness.below(max(1, count))
        rivals: int = 0
        tabu = 1 + self.randomness.below(TABU_IN_CHEAPENING)
        for _ in range(count):
            i = i + 1 if i + 1 < count else 0
            x = self.costly.at[i]
            saving = -scores.change(x, self.rows.cost[x])
            if saving > 0:
                self._consider(x, scores.gain[x] / saving, tabu)
                rivals += 1
                if rivals == MOST_RIVALS:
                    break
        scores.work += rivals + (count >> 3)
        self._flip_best()

    def _mend(self) -> None:
        """By the flip that does the most good for what it costs."""
        broken = self.scores.broken
        if not self.randomness.below(STEPS_PER_WEIGHING):
            self._weigh()
        tabu = 1 + self.randomness.below(TABU_IN_MENDING)
        for _ in range(min(ROWS_LOOKED_AT, broken.size)):
            self._consider_terms(broken.at[self.randomness.below(broken.size)], tabu)
        self._flip_best()

    def _consider_terms(self, row: int, tabu: int) -> None:
        rows = self.rows
        scores = self.scores
        scores.work += rows.start.at[row + 1] - rows.start.at[row]
        for i in range(rows.start.at[row], rows.start.at[row + 1]):
            x = rows.variable.at[i]
            if scores.change(x, rows.weight.at[i]) < 0:
                price = max(1, scores.change(x, rows.cost[x]))
                gain = scores.gain[x]
                self._consider(x, gain / price if gain > 0 else gain * price, tabu)

    def _consider(self, x: Variable, merit: float, tabu: int) -> None:
        """Of equals, the one that has rested longest is best."""
        if self.flips - self.flipped_at[x] < tabu:
            merit = -1e300
        if self.best == NONE or merit > self.best_merit:
            self.best = x
            self.best_merit = merit
        elif merit == self.best_merit and self.flipped_at[x] < self.flipped_at[self.best]:
            self.best = x

    def _flip_best(self) -> None:
        if self.best != NONE:
            self.scores.flip(self.best)
            self.flips += 1
            self.flipped_at[self.best] = self.flips
            self.best = NONE

    def _weigh(self) -> None:
        broken = self.scores.broken
        first = self.randomness.below(broken.size) if broken.size > MOST_WEIGHED else 0
        for i in range(first, first + min(broken.size, MOST_WEIGHED)):
            self.scores.raise_weight(broken.at[i % broken.size])
