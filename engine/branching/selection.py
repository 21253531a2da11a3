"""Choosing the variable to branch on, from a list of candidates."""

from fzn_engine.arrays import View, doubles, ints, longs, longs_of
from fzn_engine.branching.changes import Changes
from fzn_engine.branching.heuristic import Heuristic
from fzn_engine.core.constants import NONE
from fzn_engine.core.store import Store
from fzn_engine.randomness import Random
from fzn_engine.search.stepper import Listener
from fzn_engine.sparse_set import SparseSet
from fzn_engine.stack import Stack

# From this many candidates on, keeping them ranked is cheaper than scoring them all at each node.
RANKING_FROM = 400


class Selection(Listener):
    """The first free candidate. Its subclasses choose otherwise."""

    def __init__(self, store: Store, candidates: list[View]) -> None:
        self.store = store
        self.candidates = longs_of(candidates)
        self.size = len(candidates)
        self.cell: int = store.new_cells(1, 0)  # how many candidates are known to be fixed

    def choose(self) -> View:
        """A free candidate, or NONE."""
        store = self.store
        first = store.cells.at[self.cell]
        for i in range(first, self.size):
            x = self.candidates[i]
            if store.bounds[x] != -store.bounds[x ^ 1]:
                if i != first:
                    store.set_cell(self.cell, i)
                return x
        return NONE


class AnyFree(Selection):
    """A uniformly random free candidate. Fixed ones move to the back as they are met."""

    def __init__(self, store: Store, candidates: list[View], randomness: Random) -> None:
        Selection.__init__(self, store, candidates)
        self.randomness = randomness

    def choose(self) -> View:
        count = self.size - self.store.cells.at[self.cell]
        chosen: View = NONE
        while count and chosen == NONE:
            i = self.randomness.below(count)
            x = self.candidates[i]
            if self.store.is_fixed(x):
                count -= 1
                self.candidates[i] = self.candidates[count]
                self.candidates[count] = x
                self.store.work += 2
            else:
                chosen = x
        self.store.set_cell(self.cell, self.size - count)
        return chosen


class Scored(Selection):
    """The candidate with the largest score.

    Ties go by precedence: the order of the list, or a random order that is drawn for each run.
    So the choice is the same whether the scores are scanned or kept ranked.
    """

    def __init__(self, heuristic: Heuristic, candidates: list[View]) -> None:
        Selection.__init__(self, heuristic.store, candidates)
        self.heuristic = heuristic
        self.precedence = longs_of(range(len(candidates)))  # beside `candidates`; less is first
        self.shuffle()

    def shuffle(self) -> None:
        if self.heuristic.random_ties:
            self.store.work += self.size
            salt = self.heuristic.randomness.bits()
            for i in range(self.size):
                self.precedence[i] = _scrambled(self.candidates[i], salt)

    def on_restart(self) -> None:
        self.shuffle()


def _scrambled(x: View, salt: int) -> int:
    """A random-looking key that no other variable has."""
    key = (x ^ salt) * 0x2545F491 & 0x7FFFFFFF
    key = (key ^ key >> 15) * 0x5BD1E995 & 0x7FFFFFFF
    return key ^ key >> 13


class Scan(Scored):
    """Scores every free candidate. Those are kept at the front of the list."""

    def __init__(self, heuristic: Heuristic, candidates: list[View]) -> None:
        Scored.__init__(self, heuristic, candidates)
        self.tied = Stack()

    def _drop_fixed(self) -> int:
        store = self.store
        count = before = self.size - store.cells.at[self.cell]
        for i in range(before - 1, -1, -1):
            x = self.candidates[i]
            if store.bounds[x] == -store.bounds[x ^ 1]:
                count -= 1
                self.candidates[i], self.candidates[count] = self.candidates[count], x
                precedence = self.precedence[i]
                self.precedence[i] = self.precedence[count]
                self.precedence[count] = precedence
        if count != before:
            store.set_cell(self.cell, self.size - count)
        store.work += before
        return count

    def choose(self) -> View:
        heuristic = self.heuristic
        count = self._drop_fixed()
        if count == 0:
            return NONE
        heuristic.refresh()
        if not heuristic.is_local:
            heuristic.survey(self.candidates, count)
        best: int = 0
        best_score = heuristic.score(self.candidates[0])
        for i in range(1, count):
            score = heuristic.score(self.candidates[i])
            wins_tie = score == best_score and self.precedence[i] < self.precedence[best]
            if score > best_score or wins_tie:
                best = i
                best_score = score
        if not heuristic.breaks_ties:
            return self.candidates[best]
        self.tied.size = 0
        self.tied.push(self.candidates[best])
        for i in range(count):
            if i != best and heuristic.score(self.candidates[i]) == best_score:
                self.tied.push(self.candidates[i])
        return heuristic.break_tie(self.tied)


class Ranking(Scored):
    """A tournament tree over the candidates, in which only changed scores are played again."""

    def __init__(self, heuristic: Heuristic, candidates: list[View]) -> None:
        Scored.__init__(self, heuristic, candidates)
        self.changes = Changes(heuristic.stepper.engine)
        self.stale = SparseSet(2 * heuristic.store.variable_count)
        heuristic.rankings.append(self.stale)
        self.place = ints(heuristic.store.variable_count, NONE)  # by variable
        for i in range(len(candidates)):
            self.place[self.candidates[i] >> 1] = i
        self.scores = doubles(len(candidates))
        # Node k holds the winner of nodes 2k and 2k + 1; node size + i holds candidate i if free.
        self.winner = longs(2 * len(candidates), NONE)

    def on_restart(self) -> None:
        if self.heuristic.random_ties:
            self.shuffle()
            for node in range(self.size - 1, 0, -1):
                self.winner[node] = self._play(node)

    def _play(self, node: int) -> int:
        left = self.winner[2 * node]
        right = self.winner[2 * node + 1]
        if left == NONE or right == NONE:
            return max(left, right)
        if self.scores[left] != self.scores[right]:
            return left if self.scores[left] > self.scores[right] else right
        return left if self.precedence[left] < self.precedence[right] else right

    def _update(self, variables: SparseSet) -> None:
        for k in range(variables.size):
            x = variables.at[k]
            i = self.place[x >> 1]
            if i == NONE:
                continue
            node = self.size + i
            self.winner[node] = NONE if self.store.is_fixed(x) else i
            if self.winner[node] != NONE:
                self.scores[i] = self.heuristic.score(x)
            self.store.work += 6
            while node > 1:
                node >>= 1
                former = self.winner[node]
                self.winner[node] = self._play(node)
                if self.winner[node] == former != i:
                    break

    def choose(self) -> View:
        self.heuristic.refresh()
        self._update(self.changes.collect())
        self._update(self.stale)
        self.stale.clear()
        return NONE if self.winner[1] == NONE else self.candidates[self.winner[1]]


def by_score(heuristic: Heuristic, candidates: list[View]) -> Selection:
    if len(candidates) >= RANKING_FROM and heuristic.is_local and not heuristic.breaks_ties:
        return Ranking(heuristic, candidates)
    return Scan(heuristic, candidates)
