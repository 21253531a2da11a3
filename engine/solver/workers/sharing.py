"""What the engines of one model can tell each other.

News is clauses that hold in every solution which is better than the best that the sender has
reported. Each engine numbers the variables that it makes later in its own way, and most of those
are `x = v` Booleans. So a literal travels as a relation, a view that all have, and a value.
"""

from zlib import crc32

from fzn_engine.arrays import Literal, Longs, View, grown, longs_from, longs_of
from fzn_engine.core.constants import VIEW_BITS, VIEW_MASK, WIDE
from fzn_engine.portfolio.engine_search import EngineSearch
from fzn_engine.search.search import Search
from fzn_engine.stack import Stack

# A worker takes in one literal for so much of its own work, from all the others together.
WORK_PER_LITERAL = 1000
MOST_SAVED = 5000  # literals of the budget
WORD_WORK = 10  # of taking in

AT_LEAST = 0
EQUAL = 1
UNEQUAL = 2
LITERAL_WORDS = 3


def opposite(fact: tuple[int, int, int]) -> tuple[int, int, int]:
    relation, view, value = fact
    if relation == AT_LEAST:
        return AT_LEAST, view ^ 1, 1 - value
    return EQUAL + UNEQUAL - relation, view, value


def news_of_core(facts: tuple[tuple[int, int, int], ...]) -> bytes:
    """The clause that they do not all hold, with a glue that lasts."""
    words = [len(facts), 1]
    for fact in facts:
        words += opposite(fact)
    return bytes(longs_of(words))


def numbering_of(engine: EngineSearch) -> int:
    """A hash, above 0. Posting is deterministic, but may have started from narrower domains."""
    posting, count = engine.posting, engine.common_count
    digest = crc32(repr((count, sorted(posting.narrowed.items()))).encode())
    for column in posting.variables.views, posting.variables.literals:
        digest = crc32(bytes(column), digest)
    return 1 + (count << 32 | crc32(bytes(engine.store.own_value[:count]), digest))


class Sharing:
    """Only engines with the same `numbering` understand each other. Use it at the root."""

    def __init__(self, main: EngineSearch) -> None:
        search: Search = main.search
        self.search = search
        self.engine = search.engine
        self.store = search.store
        self.numbering: int = numbering_of(main)
        self.senders = 1  # that each worker hears
        self.paid_until = search.store.work
        self.variable_count: int = main.common_count
        self.told = longs_of(search.store.root_bounds)  # by view
        self.told_count = search.store.variable_count
        self.exports = Stack()
        self.news = Stack()  # each clause is its size, its glue, and its literals
        search.exports = self.exports

    def solution(self, cost: int) -> bytes:
        """The engine's best, if it is the one of this cost."""
        preferences = self.search.preferences
        is_same: bool = preferences.cost_of(preferences.best) == cost
        return bytes(preferences.best[: self.variable_count]) if is_same else b""

    def collect(self) -> bytes:
        """What has been found since the last call."""
        self.news.size = 0
        self._tell_root()
        self._tell_shortest_clauses()
        return bytes(self.news.at[: self.news.size])

    def _tell_root(self) -> None:
        store = self.store
        self._note_new_variables()
        for view in range(2 * store.variable_count):
            if store.root_bounds[view] > self.told[view]:
                self.told[view] = store.root_bounds[view]
                if self._is_worth_telling(view):
                    self._begin_clause(1, 1)
                    self._tell_literal(view, store.root_bounds[view])

    def _note_new_variables(self) -> None:
        """Only Booleans among them are ever told, and each starts as 0..1."""
        if 2 * self.store.variable_count > len(self.told):
            self.told = grown(self.told, 2 * self.store.variable_count)
        for variable in range(self.told_count, self.store.variable_count):
            self.told[2 * variable] = 0
            self.told[2 * variable + 1] = -1
        self.told_count = self.store.variable_count

    def _is_worth_telling(self, view: View) -> bool:
        """The bounds of `x` say all about an `x = v` Boolean, unless it is a hole between them."""
        store = self.store
        x: View = 2 * store.owner(view)
        if x >> 1 >= self.variable_count:
            return False
        return x == view & ~1 or store.min(x) < store.own_value[view >> 1] < store.max(x)

    def _tell_shortest_clauses(self) -> None:
        exports, work = self.exports, self.store.work
        price: int = WORK_PER_LITERAL * max(1, self.senders)
        self.paid_until = max(self.paid_until, work - MOST_SAVED * price)
        keys = []
        start: int = 0
        while start < exports.size:
            if self._can_travel(start):
                keys.append(exports.at[start] << VIEW_BITS | start)
            start += 2 + exports.at[start]
        key: int
        for key in sorted(keys):
            if key >> VIEW_BITS == 2 or self.paid_until < work:
                self._tell_clause(key & VIEW_MASK)
                self.paid_until += (key >> VIEW_BITS) * price
        exports.size = 0

    def _can_travel(self, start: int) -> bool:
        """The index of a wide value may have been given to another since the clause was learnt."""
        for i in range(start + 2, start + 2 + self.exports.at[start]):
            literal = self.exports.at[i]
            is_common = self.store.owner(literal & VIEW_MASK) < self.variable_count
            if not is_common or literal >> VIEW_BITS >= WIDE:
                return False
        return True

    def _tell_clause(self, start: int) -> None:
        exports = self.exports
        self._begin_clause(exports.at[start], exports.at[start + 1])
        for i in range(start + 2, start + 2 + exports.at[start]):
            self._tell_literal(exports.at[i] & VIEW_MASK, exports.at[i] >> VIEW_BITS)

    def _begin_clause(self, size: int, glue: int) -> None:
        self.news.push(size)
        self.news.push(glue)

    def _tell_literal(self, view: View, value: int) -> None:
        relation: int = AT_LEAST
        if view >> 1 >= self.variable_count:
            relation = UNEQUAL if view & 1 else EQUAL
            view, value = 2 * self.store.owner(view), self.store.own_value[view >> 1]
        self.news.push(relation)
        self.news.push(view)
        self.news.push(value)

    def fact(self, literal: Literal) -> tuple[int, int, int]:
        """As it travels."""
        self.news.size = 0
        self._tell_literal(literal & VIEW_MASK, self.store.value_of(literal))
        return self.news.at[0], self.news.at[1], self.news.at[2]

    def take_news(self, news: bytes) -> None:
        words: Longs = longs_from(news)
        start: int = 0
        self.store.work += WORD_WORK * len(words)
        while start < len(words) and not self.engine.inconsistent:
            end: int = start + 2 + LITERAL_WORDS * words[start]
            clause = []
            for k in range(words[start]):
                i: int = start + 2 + LITERAL_WORDS * k
                clause.append(self.literal(words[i], words[i + 1], words[i + 2]))
            if len(clause) == 1:
                self._take_fact(clause[0])
            else:
                self.engine.add_learnt_clause(clause, words[start + 1])
            start = end

    def literal(self, relation: int, view: View, value: int) -> Literal:
        if relation == AT_LEAST:
            return self.store.literal(view, value)
        equal = self.store.equals(view, value)
        return equal if relation == EQUAL else self.store.negation(equal)

    def _take_fact(self, literal: Literal) -> None:
        """The others have heard it too, so it is not told again."""
        self.engine.require(literal)
        self._note_new_variables()
        view = literal & VIEW_MASK
        self.told[view] = max(self.told[view], self.store.value_of(literal))
