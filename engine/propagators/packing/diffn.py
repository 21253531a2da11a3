"""No two boxes overlap: of each pair, one ends before the other starts, along x or along y."""

from fzn_engine.arrays import Literal, Longs, View, longs, longs_of
from fzn_engine.core.constants import COSTLY, LIMIT, NONE, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.arithmetic.linear import post_precedence
from fzn_engine.propagators.incremental import Incremental
from fzn_engine.propagators.logic.boolean import all_of
from fzn_engine.propagators.scheduling.cumulative import post_cumulative
from fzn_engine.propagators.scheduling.disjunctive import (
    post_strict_disjunctive,
    wants_order_booleans,
)

MOST_LANES_A_BOX = 20


def wants_pair_booleans(pairs: int) -> bool:
    """One for each way to part a pair gives the search more to learn on, if they are few."""
    return pairs <= 5000


class Boxes(Incremental):
    """Enforces the last way that is left to part a pair. Linear for each box that changed.

    Box `i` has the sides `2 * i` and `2 * i + 1`. A way is a side `a` of one box that ends before
    the parallel side `b` of the other starts.
    """

    def __init__(
        self, engine: Engine, starts: list[View], sizes: list[View], counted: list[Literal]
    ) -> None:
        Incremental.__init__(self, engine.because, len(counted))
        self.starts = longs_of(starts)
        self.sizes = longs_of(sizes)
        self.counted = longs_of(counted)
        self.priority = COSTLY

    def propagate(self) -> bool:
        store = self.store
        self.catch_up()
        while self.pending.size:
            i = self.pending.pop()
            store.spend(2 * len(self.counted))
            for j in range(len(self.counted) if store.is_true(self.counted[i]) else 0):
                if j != i and store.is_true(self.counted[j]) and not self._part(i, j):
                    return False
        return True

    def _earliest_end(self, a: int) -> int:
        return self.store.bounds[self.starts[a]] + self.store.bounds[self.sizes[a]]

    def _part(self, i: int, j: int) -> bool:
        store = self.store
        a: int = NONE
        b: int = NONE
        for way in range(4):
            first = 2 * (j if way & 2 else i) + (way & 1)
            second = 2 * (i if way & 2 else j) + (way & 1)
            if self._earliest_end(first) <= store.max(self.starts[second]):
                if a != NONE:
                    return True
                a = first
                b = second
        if a == NONE:
            self._explain_other_ways(i, j, NONE)
            return self.conflict()
        # `start[a] + size[a] - start[b] <= 0` bounds each of its terms by the other two.
        return (
            self._bound(self.starts[b] ^ 1, self.starts[a], self.sizes[a], a, b)
            and self._bound(self.starts[a], self.starts[b] ^ 1, self.sizes[a], a, b)
            and self._bound(self.sizes[a], self.starts[a], self.starts[b] ^ 1, a, b)
        )

    def _bound(self, term: View, second: View, third: View, a: int, b: int) -> bool:
        rest = self.store.bounds[second] + self.store.bounds[third]
        if rest <= self.store.bounds[term ^ 1]:
            return True
        self._explain_other_ways(a >> 1, b >> 1, a)
        self.because.lower_bound(second)
        self.because.lower_bound(third)
        return self.infer(term ^ 1, rest)

    def _explain_other_ways(self, i: int, j: int, kept: int) -> None:
        because = self.because
        because.true(self.counted[i])
        because.true(self.counted[j])
        for way in range(4):
            a = 2 * (j if way & 2 else i) + (way & 1)
            b = 2 * (i if way & 2 else j) + (way & 1)
            if a != kept:
                because.lower_bound(self.starts[a])
                because.lower_bound(self.sizes[a])
                because.at_most(self.starts[b], self._earliest_end(a) - 1)


def post_diffn(
    engine: Engine, xs: list[View], ys: list[View], widths: list[View], heights: list[View]
) -> None:
    _post_boxes(engine, [xs, ys], [widths, heights], [TRUE] * len(xs))


def post_nonstrict_diffn(
    engine: Engine, xs: list[View], ys: list[View], widths: list[View], heights: list[View]
) -> None:
    """A box with a side of 0 may lie anywhere."""
    store = engine.store
    counted = []
    for sides in zip(widths, heights):
        counted.append(all_of(engine, [store.negation(store.equals(side, 0)) for side in sides]))
    _post_boxes(engine, [xs, ys], [widths, heights], counted)


def _post_boxes(
    engine: Engine, starts: list[list[View]], sizes: list[list[View]], counted: list[Literal]
) -> None:
    count = len(counted)
    if count < 2:
        return
    for axis in range(2):
        lanes = _lanes(engine, starts[axis], sizes[axis])
        if lanes and min([engine.store.min(x) for x in sizes[1 - axis]]) >= 0:
            for lane in lanes:
                columns = counted, starts[1 - axis], sizes[1 - axis]
                own = [[column[i] for i in lane] for column in columns]
                post_strict_disjunctive(engine, own[0], own[1], own[2])
            return
    pairs = _pairs_that_may_meet(engine, starts, sizes)
    if wants_pair_booleans(len(pairs)):
        for j, i in pairs:
            _post_pair(engine, starts, sizes, (j, i), [counted[i], counted[j]])
    else:
        all_starts = [x for pair in zip(*starts) for x in pair]
        all_sizes = [x for pair in zip(*sizes) for x in pair]
        boxes = Boxes(engine, all_starts, all_sizes, counted)
        engine.post(boxes, TRUE)
        for side in range(2 * count):
            engine.watch_bounds(all_starts[side], boxes, side >> 1)
            engine.watch_lower(all_sizes[side], boxes, side >> 1)
            engine.watch_literal(counted[side >> 1], boxes, side >> 1)
    if min([engine.store.min(x) for x in sizes[0] + sizes[1]]) >= 0:
        for axis in range(2):
            _post_shadow(engine, starts[axis], sizes[axis], starts[1 - axis], sizes[1 - axis])


def _lanes(engine: Engine, starts: list[View], sizes: list[View]) -> list[list[int]]:
    """If the boxes are fixed along an axis, the largest groups that overlap there, unless many."""
    store = engine.store
    if max([store.size(x) for x in starts + sizes]) > 1 or min([store.min(x) for x in sizes]) < 1:
        return []
    events = [(store.min(starts[i]), 1, i) for i in range(len(starts))]
    events += [(store.min(starts[i]) + store.min(sizes[i]), 0, i) for i in range(len(starts))]
    lanes: list[list[int]] = []
    present: dict[int, None] = {}
    room: int = MOST_LANES_A_BOX * len(starts)
    has_grown = False
    for _, is_start, i in sorted(events):
        if has_grown and not is_start:
            lanes.append(list(present))
            room -= len(present)
            if room < 0 or not wants_order_booleans(len(present)):
                return []
        has_grown = is_start == 1
        if is_start:
            present[i] = None
        else:
            del present[i]
    return lanes


def _pairs_that_may_meet(
    engine: Engine, starts: list[list[View]], sizes: list[list[View]]
) -> list[tuple[int, int]]:
    """It stops when they are too many for Booleans."""
    store = engine.store
    count: int = len(starts[0])
    lows: Longs = longs(2 * count)  # by side
    highs: Longs = longs(2 * count)
    for side in range(2 * count):
        start: View = starts[side & 1][side >> 1]
        lows[side] = store.min(start)
        highs[side] = store.max(start) + store.max(sizes[side & 1][side >> 1])
    pairs = []
    for i in range(count):
        engine.spend(i)
        for j in range(i):
            meet_across = _may_meet(lows, highs, 2 * i, 2 * j)
            if meet_across and _may_meet(lows, highs, 2 * i + 1, 2 * j + 1):
                pairs.append((j, i))
        if not wants_pair_booleans(len(pairs)):
            break
    return pairs


def _may_meet(lows: Longs, highs: Longs, a: int, b: int) -> bool:
    return highs[a] > lows[b] and highs[b] > lows[a]


def _post_pair(
    engine: Engine,
    starts: list[list[View]],
    sizes: list[list[View]],
    pair: tuple[int, int],
    counted: list[Literal],
) -> None:
    store = engine.store
    engine.spend(50)
    ways = []
    for start, size in zip(starts, sizes):
        for i, j in (pair, (pair[1], pair[0])):
            if store.min(start[i]) + store.min(size[i]) <= store.max(start[j]):
                ways.append((start[i], size[i], start[j]))
    chosen = [engine.new_literal() for _ in ways]
    engine.add_clause(chosen + [store.negation(literal) for literal in counted])
    for way, literal in zip(ways, chosen):
        post_precedence(engine, way[0], way[1], way[2], literal)


def _post_shadow(
    engine: Engine, xs: list[View], widths: list[View], ys: list[View], heights: list[View]
) -> None:
    """The boxes that one upright line crosses fit between the lowest bottom and the highest top."""
    store = engine.store
    top = max([store.max(y) + store.max(height) for y, height in zip(ys, heights)])
    room = top - min([store.min(y) for y in ys])
    if room <= LIMIT:
        post_cumulative(engine, xs, widths, heights, engine.constant(room))
