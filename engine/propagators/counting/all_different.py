"""All the variables differ. This file has the value rule, and chooses among the strengths."""

from fzn_engine.arrays import Literal, View, longs_of
from fzn_engine.core.constants import TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.counting.hall_intervals import post_hall_intervals
from fzn_engine.propagators.counting.matching import post_matching
from fzn_engine.propagators.counting.pigeonholes import is_worth_matching, post_pigeonholes
from fzn_engine.propagators.incremental import Incremental

# Up to this many values in all domains together, each gets its Boolean at once.
ENCODING_LIMIT = 2_000_000
MATCHING_LIMIT = 1_000_000
# The strength when no annotation gives one: values below the first size, bounds from there on.
BOUNDS_FROM = 4


class DistinctValues(Incremental):
    """A fixed variable's value is removed from the others, unless it is exempt."""

    def __init__(self, engine: Engine, xs: list[View], exempt: list[tuple[int, int]]) -> None:
        Incremental.__init__(self, engine.because, len(xs))
        self.prefetcher = engine.prefetcher
        self.xs = longs_of(xs)
        self.exempt = longs_of([bound for pair in exempt for bound in pair])

    def propagate(self) -> bool:
        store = self.store
        self.catch_up()
        while self.pending.size:
            i = self.pending.pop()
            x = self.xs[i]
            if store.is_fixed(x) and not self._is_exempt(store.min(x)) and not self._spread(i):
                return False
        return True

    def _is_exempt(self, value: int) -> bool:
        for k in range(0, len(self.exempt), 2):
            if self.exempt[k] <= value <= self.exempt[k + 1]:
                return True
        return False

    def _spread(self, i: int) -> bool:
        store = self.store
        value = store.min(self.xs[i])
        store.spend(len(self.xs))
        prefetches = self.prefetcher.pays()
        for j in range(len(self.xs)):
            if prefetches:
                self.prefetcher.ahead_of_removal(self.xs, j, value)
            y = self.xs[j]
            in_range = store.bounds[y] <= value <= -store.bounds[y ^ 1]
            if in_range and j != i and not store.remove(y, value, self.id, self.xs[i]):
                return False
        return True

    def explain(self, tag: int, view: View, value: int) -> None:
        self.because.equal(tag, self.store.min(tag))


def post_distinct_values(engine: Engine, xs: list[View], exempt: list[tuple[int, int]]) -> None:
    store = engine.store
    if sum([store.size(x) for x in xs]) <= ENCODING_LIMIT:
        for x in xs:
            if store.size(x) <= 4 * len(xs):
                store.encode(x)
    distinct = DistinctValues(engine, xs, exempt)
    engine.post(distinct, TRUE)
    for i in range(len(xs)):
        engine.watch_fix(xs[i], distinct, i)


def post_all_different(engine: Engine, xs: list[View], strength: str) -> None:
    """The strength is "value", "bounds", "domain", or "" to leave the choice to the size."""
    if len(set(xs)) < len(xs):
        engine.add_clause([])
    if len(xs) < 2 or engine.inconsistent:
        return
    post_distinct_values(engine, xs, [])
    value_count = sum([engine.store.size(x) for x in xs])
    if strength == "domain" and value_count <= MATCHING_LIMIT:
        post_matching(engine, xs)
    elif strength in ("domain", "bounds") or (not strength and len(xs) >= BOUNDS_FROM):
        post_hall_intervals(engine, xs)
    if not strength and value_count <= len(xs) * len(xs):
        _post_every_value_taken(engine, xs)
    if not strength and value_count <= 4 * len(xs) * len(xs) and is_worth_matching(engine, xs):
        post_pigeonholes(engine, xs, {}, 1)


def post_all_different_except(
    engine: Engine, xs: list[View], exempt: list[tuple[int, int]]
) -> None:
    post_distinct_values(engine, xs, exempt)
    if is_worth_matching(engine, xs):
        values = {value for x in xs for value in engine.store.domain(x)}
        free = [value for value in values for low, high in exempt if low <= value <= high]
        post_pigeonholes(engine, xs, dict.fromkeys(free, engine.constant(len(xs))), 1)


def post_permutation(engine: Engine, xs: list[View], first: int) -> None:
    """The variables take the values from `first` on, each once."""
    for x in xs:
        engine.restrict(x, first, first + len(xs) - 1)
    if not engine.inconsistent:
        post_distinct_values(engine, xs, [])
        _post_every_value_taken(engine, xs)


def _post_every_value_taken(engine: Engine, xs: list[View]) -> None:
    """With as many values as variables, each value needs a variable."""
    store = engine.store
    if sum([store.size(x) for x in xs]) > ENCODING_LIMIT:
        return
    domains = [store.domain(x) for x in xs]
    if len(set().union(*domains)) != len(xs):
        return
    takers: dict[int, list[Literal]] = {}
    for x, domain in zip(xs, domains):
        engine.spend(10 * len(domain))
        for value in domain:
            takers.setdefault(value, []).append(store.equals(x, value))
    for literals in takers.values():
        engine.add_clause(literals)
