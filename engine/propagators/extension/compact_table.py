"""A table that is too large for clauses, to domain consistency.

A bitset holds the rows that are still possible, and each value has a mask of its own rows. A mask
lists only its words that are not zero, so the memory is that of the table.
"""

from itertools import accumulate

from fzn_engine.arrays import View, longs, longs_of
from fzn_engine.core.constants import COSTLY, NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.incremental import Incremental

WORD = 62  # rows to a word, which keeps the words positive
FULL = 0x3FFFFFFFFFFFFFFF


class CompactTable(Incremental):
    """An *entry* is a column with one of its values."""

    def __init__(self, engine: Engine, views: list[View], rows: list[tuple[int, ...]]) -> None:
        entries: dict[tuple[int, int], int] = {}
        cells = [entries.setdefault(pair, len(entries)) for row in rows for pair in enumerate(row)]
        Incremental.__init__(self, engine.because, len(entries))
        self.priority = COSTLY
        self.width = len(views)
        masks: list[dict[int, int]] = [{} for _ in entries]
        bit: int
        for place in range(len(cells)):
            word, bit = divmod(place // self.width, WORD)
            own = masks[cells[place]]
            own[word] = own.get(word, 0) | (FULL >> bit ^ FULL >> bit + 1)
        self.cells = longs_of(cells)  # the table, as entries
        self.literals = longs_of([engine.store.equals(views[c], value) for c, value in entries])
        self.mask_start = longs_of([0, *accumulate(map(len, masks))])
        self.mask_word = longs_of([index for mask in masks for index in mask])
        self.mask_bits = longs_of([bits for mask in masks for bits in mask.values()])
        self.residue = longs_of(self.mask_start)  # where each mask last met a possible row
        self.possible: int = engine.store.new_cells(len(rows) // WORD + 1, FULL)
        self.named_at = longs(len(entries))  # the explanation that last named an entry
        self.explanations = 0
        self.cost = len(entries)
        self.explanation_cost = len(rows)

    def propagate(self) -> bool:
        store = self.store
        self.catch_up()
        while self.pending.size:
            entry = self.pending.pop()
            if store.is_false(self.literals[entry]):
                self._drop_rows(entry)
        for entry in range(len(self.literals)):
            is_lost = not store.is_false(self.literals[entry]) and not self._has_row(entry)
            if is_lost and not store.make_false(self.literals[entry], self.id, entry):
                return False
        return True

    def _rows_left(self, k: int) -> int:
        return self.store.cells.at[self.possible + self.mask_word[k]] & self.mask_bits[k]

    def _drop_rows(self, entry: int) -> None:
        self.store.spend(self.mask_start[entry + 1] - self.mask_start[entry])
        for k in range(self.mask_start[entry], self.mask_start[entry + 1]):
            if self._rows_left(k):
                cell = self.possible + self.mask_word[k]
                self.store.set_cell(cell, self.store.cells.at[cell] & ~self.mask_bits[k])

    def _has_row(self, entry: int) -> bool:
        if self._rows_left(self.residue[entry]):
            return True
        self.store.spend((self.mask_start[entry + 1] - self.mask_start[entry]) >> 1)
        for k in range(self.mask_start[entry], self.mask_start[entry + 1]):
            if self._rows_left(k):
                self.residue[entry] = k
                return True
        return False

    def explain(self, tag: int, view: View, value: int) -> None:
        """Each of the entry's rows had lost another entry."""
        self.explanations += 1
        for k in range(self.mask_start[tag], self.mask_start[tag + 1]):
            self.store.spend(20)
            bits = self.mask_bits[k]
            row = WORD * self.mask_word[k] + WORD - 1
            while bits:
                if bits & 1:
                    self._explain_row(row * self.width, tag)
                bits >>= 1
                row -= 1

    def _explain_row(self, start: int, own: int) -> None:
        lost: int = NONE
        for place in range(start, start + self.width):
            entry = self.cells[place]
            if self.named_at[entry] == self.explanations:
                return
            if lost == NONE and entry != own and self.because.denied(self.literals[entry]):
                lost = entry
        self.named_at[lost] = self.explanations
        self.because.false(self.literals[lost])


def post_compact_table(engine: Engine, views: list[View], rows: list[tuple[int, ...]]) -> None:
    """The domains must hold only values that some row has."""
    table = CompactTable(engine, views, rows)
    engine.post(table, TRUE)
    for entry in range(len(table.literals)):
        engine.watch_literal(engine.store.negation(table.literals[entry]), table, entry)
