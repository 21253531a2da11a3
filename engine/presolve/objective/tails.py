"""How far the objective must lie above each variable, by the longest chain of precedences."""

from fzn_engine.arrays import Longs, longs
from fzn_engine.incidence import Entries, Incidence
from fzn_engine.model.constants import FAR, LINEAR, NONE, UNLIMITED
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.plan import Variable
from fzn_engine.presolve.workspace import Workspace
from fzn_engine.stack import Stack

MOST_VISITS = 20  # of each arc, on average. Any chain that has been found by then holds.


class Tails:
    """`x + tail[x] <= objective`, unless the tail is -UNLIMITED."""

    def __init__(self, space: Workspace, objective: Variable) -> None:
        self.space = space
        self.model = space.model
        self.tail: Longs = longs(space.model.variable_count, -UNLIMITED)
        self.entries = Entries()
        self.before = Incidence(space.model.variable_count)  # each with its distance
        self._find_arcs()
        self._follow_arcs(objective)

    def _find_arcs(self) -> None:
        model = self.model
        maximum: int = KINDS["maximum"]
        for constraint in range(model.constraint_count):
            self.space.spend(2 + model.length(constraint))
            if model.is_plain(constraint, LINEAR):
                self._read_row(constraint, 1, model.most.at[constraint])
                self._read_row(constraint, -1, -model.least.at[constraint])
            elif model.is_plain(constraint, maximum):
                first = model.start.at[constraint]
                for x in model.array(model.operand.at[first + 1]):
                    self.entries.add(model.operand.at[first], x, 0)
        self.before.fill(self.entries)

    def _read_row(self, row: int, sign: int, most: int) -> None:
        """If it says that one variable is at least a sum, in which others stand at their least."""
        model = self.model
        later: Variable = NONE
        least: int = 0
        for term in range(model.start.at[row], model.end.at[row]):
            x = model.operand.at[term]
            weight = sign * model.weight.at[term]
            if weight == -1 and later == NONE:
                later = x
            elif weight > 0 and abs(float(weight) * model.low.at[x]) + abs(least) < FAR:
                least += weight * model.low.at[x]
            else:
                return
        for term in range(model.start.at[row], model.end.at[row]):
            x = model.operand.at[term]
            if sign * model.weight.at[term] == 1 and later != NONE and abs(most) < FAR:
                self.entries.add(later, x, least - model.low.at[x] - most)

    def _follow_arcs(self, objective: Variable) -> None:
        before = self.before
        pending = Stack()
        pending.push(objective)
        self.tail[objective] = 0
        visits: int = MOST_VISITS * len(before.item)
        head: int = 0
        while head < pending.size and visits > 0:
            later = pending.at[head]
            head += 1
            visits -= before.length(later)
            self.space.spend(1 + before.length(later))
            for arc in range(before.start[later], before.start[later + 1]):
                tail = self.tail[later] + before.weight[arc]
                if tail > self.tail[before.item[arc]] and abs(tail) < FAR:
                    self.tail[before.item[arc]] = tail
                    pending.push(before.item[arc])
