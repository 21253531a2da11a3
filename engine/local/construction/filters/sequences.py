"""Permutations, circuits and words."""

from fzn_engine.local.automata import Automata
from fzn_engine.local.construction.box import Box
from fzn_engine.local.construction.filters.filter import Filter


class InverseFilter(Filter):
    def on_fix(self, constraint: int, argument: int, place: int) -> bool:
        other = self.word(constraint, 2 - argument)
        value = self.value_at(self.word(constraint, argument), place)
        image = value - self.word(constraint, 3 - argument)
        if not 0 <= image < self.length(other):
            return False
        return self.fix(self.item(other, image), place + self.word(constraint, argument + 1))


class CircuitFilter(Filter):
    """Each node has two cells: whether an arc enters it, and how far its path's other end is."""

    def __init__(self, box: Box, may_skip: bool) -> None:
        Filter.__init__(self, box)
        self.may_skip = may_skip

    def subscribe(self, constraint: int) -> None:
        self.reserve(constraint, 2 * self.length(self.word(constraint, 0)))
        self.hear_of(constraint, 0)

    def on_fix(self, constraint: int, argument: int, place: int) -> bool:
        box = self.box
        xs = self.word(constraint, 0)
        cells = box.extra[constraint]
        following = self.value_at(xs, place) - self.word(constraint, 1)
        if not 0 <= following < self.length(xs) or box.add(cells + 2 * following, 1) > 1:
            return False
        arcs = box.add(box.own(constraint), 1)
        head = place + box.cells.at[cells + 2 * place + 1]
        tail = following + box.cells.at[cells + 2 * following + 1]
        if head != following:
            box.write(cells + 2 * head + 1, tail - head)
            box.write(cells + 2 * tail + 1, head - tail)
            return True
        if not self.may_skip:
            return arcs == self.length(xs)
        return following == place or self._leave_out_the_rest(constraint)

    def _leave_out_the_rest(self, constraint: int) -> bool:
        xs = self.word(constraint, 0)
        self.box.work += self.length(xs)
        for node in range(self.length(xs)):
            x = self.item(xs, node)
            if not self.box.is_fixed(x) and not self.fix(x, node + self.word(constraint, 1)):
                return False
        return True


class RegularFilter(Filter):
    """It reads the fixed start of the word, and looks whether the rest can be finished."""

    def __init__(self, box: Box) -> None:
        Filter.__init__(self, box)
        self.automata = Automata(box.domains)

    def subscribe(self, constraint: int) -> None:
        automata = self.automata
        automata.select(constraint)
        automata.look_ahead()
        self.box.work += self.length(automata.xs) * automata.state_count
        self.box.cells.at[self.box.own(constraint) + 1] = automata.start
        self.hear_of(constraint, 0)

    def on_fix(self, constraint: int, argument: int, place: int) -> bool:
        box = self.box
        automata = self.automata
        automata.select(constraint)
        place = box.cells.at[box.own(constraint)]
        state = box.cells.at[box.own(constraint) + 1]
        while place < self.length(automata.xs) and box.is_fixed(self.item(automata.xs, place)):
            state = automata.read(state, self.value_at(automata.xs, place))
            place += 1
        box.write(box.own(constraint), place)
        box.write(box.own(constraint) + 1, state)
        return automata.can_finish(place, state)
