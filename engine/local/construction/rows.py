"""Narrow the terms of a row, and decide its conditions."""

from fzn_engine.arrays import longs
from fzn_engine.local.construction.box import Box
from fzn_engine.model.constants import FIRST_GLOBAL, PARITY, UNLIMITED


class RowFilter:
    """A long sum often has one wide term, its total. The others are seldom looked at."""

    def __init__(self, box: Box) -> None:
        self.box = box
        self.model = box.model
        self.wiring = box.wiring
        self.widest = longs(box.model.constraint_count)  # term
        self._subscribe(False)
        box.rows.allot()
        self._subscribe(True)

    def _subscribe(self, is_placing: bool) -> None:
        box = self.box
        terms = self.wiring.terms
        for row in range(self.model.constraint_count):
            if not self.wiring.is_used[row] or self.model.kind.at[row] >= FIRST_GLOBAL:
                continue
            self.wiring.list_terms(row)
            for i in range(0, terms.size, 2):
                if box.is_fixed(terms.at[i]):
                    continue
                if is_placing:
                    box.rows.place(terms.at[i], row, terms.at[i + 1])
                else:
                    box.rows.count(terms.at[i])
            if is_placing:
                self._add_up(row)

    def _add_up(self, row: int) -> None:
        model = self.model
        box = self.box
        own = box.own(row)
        self.widest[row] = model.start.at[row]
        for term in range(model.start.at[row], model.end.at[row]):
            view = model.condition(term)
            box.cells.at[own] += abs(model.weight.at[term]) * box.cells.at[view]
            box.cells.at[own + 1] += abs(model.weight.at[term]) * box.cells.at[view ^ 1]
            if self._span(term) > self._span(self.widest[row]):
                self.widest[row] = term
        box.cells.at[own + 2] = UNLIMITED
        box.wake(row)

    def _span(self, term: int) -> int:
        x = self.model.operand.at[term]
        return abs(self.model.weight.at[term]) * (self.box.high(x) - self.box.low(x))

    def run(self, row: int) -> bool:
        box = self.box
        low = box.cells.at[box.own(row)]
        high = -box.cells.at[box.own(row) + 1]
        least = self.wiring.least[row]
        most = self.wiring.most[row]
        when = self.model.when.at[row]
        unless = self.model.unless.at[row]
        if self.model.kind.at[row] == PARITY:
            return low < high or box.deny(unless if (low + most) & 1 else when)
        if least <= low and high <= most:
            return box.deny(unless)
        if low > most or high < least:
            return box.deny(when)
        if box.is_true(when):
            return self._narrow(row, most - low, high - least)
        if box.is_true(unless) and least <= low:
            return self._narrow(row, UNLIMITED, high - most - 1)
        if box.is_true(unless) and high <= most:
            return self._narrow(row, least - 1 - low, UNLIMITED)
        return True

    def _narrow(self, row: int, room_up: int, room_down: int) -> bool:
        """The sum may rise so far above its least, and fall so far below its greatest."""
        model = self.model
        box = self.box
        widest = self.widest[row]
        if box.cells.at[box.own(row) + 2] > min(room_up, room_down):
            span: int = 0
            box.work += model.length(row) >> 1
            for term in range(model.start.at[row], model.end.at[row]):
                if term != widest:
                    if not self._narrow_term(term, room_up, room_down):
                        return False
                    span = max(span, self._span(term))
            box.write(box.own(row) + 2, span)
        return self._narrow_term(widest, room_up, room_down)

    def _narrow_term(self, term: int, room_up: int, room_down: int) -> bool:
        box = self.box
        if self._span(term) <= min(room_up, room_down):
            return True
        x = self.model.operand.at[term]
        weight = self.model.weight.at[term]
        if abs(weight) > 1:
            room_up //= abs(weight)
            room_down //= abs(weight)
        if weight > 0:
            return box.confine(x, box.high(x) - room_down, box.low(x) + room_up)
        return box.confine(x, box.high(x) - room_up, box.low(x) + room_down)
