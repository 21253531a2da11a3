"""The values that are too large to be packed into a literal."""

from fzn_engine.stack import Stack


class WideValues:
    """Gives each such value a small index.

    A value that only learnt clauses use is forgotten with them, so a long search over huge
    domains does not fill the memory.
    """

    def __init__(self) -> None:
        self.values = Stack()
        self.indices: dict[int, int] = {}
        self.vacant: list[int] = []
        self.passing: set[int] = set()  # the indices that only learnt clauses hold
        self.for_learnt_clause = False

    def index(self, value: int) -> int:
        index: int = self.indices.get(value, -1)
        if index < 0:
            index = self.vacant.pop() if self.vacant else self.values.reserve(1)
            self.values.at[index] = value
            self.indices[value] = index
            self.passing.add(index)
        if not self.for_learnt_clause:
            self.passing.discard(index)
        return index

    def forget_all_but(self, in_use: set[int]) -> None:
        index: int
        for index in sorted(self.passing - in_use):
            del self.indices[self.values.at[index]]
            self.vacant.append(index)
        self.passing &= in_use
