"""The model's clauses, and the tallies that say more than those of a table or a diagram."""

from fzn_engine.core.constants import NO_ORIGIN
from fzn_engine.core.engine import Engine
from fzn_engine.lp.writer import Writer
from fzn_engine.propagators.extension.constants import HEAD, IS_EXACT, LEFT, ORIGIN, RIGHT
from fzn_engine.stack import Stack


class ClauseRows:
    def __init__(self, engine: Engine, writer: Writer, most_terms: int) -> None:
        self.engine = engine
        self.clauses = engine.clauses
        self.writer = writer
        self.most_terms = most_terms
        self.covered: set[int] = set()  # the constraints whose tallies imply their clauses

    def _has_room(self) -> bool:
        return self.writer.rows.column.size < self.most_terms

    def write_tallies(self) -> None:
        words: Stack = self.engine.tallies
        i: int = 0
        while i < words.size and self._has_room():
            self.covered.add(words.at[i + ORIGIN])
            middle = i + HEAD + words.at[i + LEFT]
            end = middle + words.at[i + RIGHT]
            for k in range(i + HEAD, end):
                self.writer.add_literal(1 if k < middle else -1, words.at[k])
            if words.at[i + IS_EXACT]:
                self.writer.equal(0)
            else:
                self.writer.at_most(0)
            i = end

    def _is_wanted(self, origin: int) -> bool:
        return 0 <= origin < NO_ORIGIN and origin not in self.covered and self._has_room()

    def write_clauses(self) -> None:
        clauses = self.clauses
        clause: int = 0
        while clause < clauses.arena.size:
            first = clauses.first_literal(clause)
            if self._is_wanted(clauses.origin(clause)):
                for i in range(first, first + clauses.size(clause)):
                    self.writer.add_literal(-1, clauses.arena.at[i])
                self.writer.at_most(-1)
            self.engine.spend(2)
            clause = first + clauses.size(clause)
        pairs = Stack()
        for view in range(len(clauses.watches.first)):
            clauses.list_binaries(view, pairs)
            for i in range(0, pairs.size, 3):
                if pairs.at[i] < pairs.at[i + 1] and self._is_wanted(pairs.at[i + 2]):
                    self.writer.add_literal(-1, pairs.at[i])
                    self.writer.add_literal(-1, pairs.at[i + 1])
                    self.writer.at_most(-1)
