"""`result = array[index - first]`, for an array of constants, of variables or of literals."""

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import FOREVER, LINEAR, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.core.propagator import Propagator
from fzn_engine.propagators.arithmetic.equating import Equating
from fzn_engine.propagators.extension.table import post_partition
from fzn_engine.propagators.logic.membership import restrict_to_values

# Tags below these are those of `Equating`.
RESULT_BOUND = 4
EXCLUDED = 5

INDEX_CHANGED = 0  # for `notify`; any other tag is one more than an element's place in the arena

# A constant array becomes clauses if it has at most this many places, and the model can afford it.
ENCODING_LIMIT = 2000
# Booleans are inserted into a variable's table one at a time, which is too slow beyond this many.
LAZY_LIMIT = 200


class Lookup(Propagator):
    """A constant array: domain consistent on the index, and on the result's bounds.

    Two pointers close in on the places sorted by value, so a whole branch costs one pass.
    """

    def __init__(self, engine: Engine, index: View, result: View, start: int, size: int) -> None:
        Propagator.__init__(self, engine.because)
        self.arena = engine.arena
        self.index = index
        self.result = result
        # In the arena: the index's first value, the array, then its places sorted by value.
        self.first: int = engine.arena.at[start]
        self.values = start + 1
        self.order = start + 1 + size
        self.size = size
        self.passed: int = engine.store.new_cells(2, 0)  # how many are out, from each end
        self.cost = 4
        self.explanation_cost = size

    def _place(self, side: int, rank: int) -> int:
        return self.arena.at[self.order + (self.size - 1 - rank if side else rank)]

    def _value(self, side: int, place: int) -> int:
        """As the result's view on that side sees it."""
        value = self.arena.at[self.values + place]
        return -value if side else value

    def propagate(self) -> bool:
        store = self.store
        if store.is_fixed(self.index):
            value = self._value(0, store.min(self.index) - self.first)
            return store.confine(self.result, value, value, self.id, RESULT_BOUND)
        return self._close_in(0) and self._close_in(1)

    def _close_in(self, side: int) -> bool:
        store = self.store
        view = self.result ^ side
        rank = start = store.cells.at[self.passed + side]
        while True:
            place = self._place(side, rank)
            if self._value(side, place) < store.bounds[view]:
                if not store.remove(self.index, self.first + place, self.id, EXCLUDED + side):
                    return False
            elif store.contains(self.index, self.first + place):
                break
            rank += 1
        if rank != start:
            store.work += rank - start
            store.set_cell(self.passed + side, rank)
        return store.tighten(view, self._value(side, place), self.id, RESULT_BOUND)

    def explain(self, tag: int, view: View, value: int) -> None:
        because = self.because
        if tag >= EXCLUDED:
            side = tag - EXCLUDED
            place = self.store.removed_value(self.index, view) - self.first
            because.at_least(self.result ^ side, self._value(side, place) + 1)
            return
        low = because.min(self.index)
        high = because.max(self.index)
        if low == high:
            because.equal(self.index, low)
            return
        # The places with smaller values are gone: by a bound of the index, or else one by one.
        side = view ^ self.result
        below: int = -FOREVER
        above: int = FOREVER
        for rank in range(self.size):
            place = self._place(side, rank)
            if self._value(side, place) >= value:
                break
            if self.first + place < low:
                below = max(below, self.first + place)
            elif self.first + place > high:
                above = min(above, self.first + place)
            else:
                because.not_equal(self.index, self.first + place)
        because.at_least(self.index, below + 1)
        because.at_most(self.index, above - 1)


class Element(Equating):
    """An array of variables: linear in its length, and equality once the index is fixed."""

    def __init__(
        self, engine: Engine, index: View, first: int, xs: list[View], result: View
    ) -> None:
        Propagator.__init__(self, engine.because)
        self.arena = engine.arena
        self.index = index
        self.result = result
        self.base: int = engine.arena.extend(xs) - first  # plus an index, the place of its view
        self.priority = LINEAR
        self.explanation_cost = len(xs)
        # The places that gave the result's bounds in the last pass. While they still could, a
        # change to the index or to one element needs no new pass.
        self.lowest = first
        self.highest = first

    def notify(self, tag: int) -> bool:
        store = self.store
        if tag == INDEX_CHANGED:
            return store.is_fixed(self.index) or not self._is_supported()
        place = tag - 1 - self.base
        if not store.contains(self.index, place):
            return False
        if store.is_fixed(self.index) or not self.can_equal(self.result, self.arena.at[tag - 1], 0):
            return True
        return not self._is_supported()

    def _is_supported(self) -> bool:
        store = self.store
        return (
            store.bounds[self.arena.at[self.base + self.lowest]] <= store.bounds[self.result]
            and store.bounds[self.arena.at[self.base + self.highest] ^ 1]
            <= store.bounds[self.result ^ 1]
            and store.contains(self.index, self.lowest)
            and store.contains(self.index, self.highest)
        )

    def propagate(self) -> bool:
        store = self.store
        low: int = FOREVER
        high: int = -FOREVER
        i = store.bounds[self.index]
        while i <= -store.bounds[self.index ^ 1] and not store.is_fixed(self.index):
            x = self.arena.at[self.base + i]
            if self.can_equal(self.result, x, 0):
                if store.bounds[x] < low:
                    low = store.bounds[x]
                    self.lowest = i
                if -store.bounds[x ^ 1] > high:
                    high = -store.bounds[x ^ 1]
                    self.highest = i
            elif not store.remove(self.index, i, self.id, EXCLUDED):
                return False
            store.work += 3
            i = store.next_value(self.index, i)
        if store.is_fixed(self.index):
            x = self.arena.at[self.base + store.min(self.index)]
            return self.equate_bounds(self.result, x, 0) and self.equate_holes(self.result, x, 0)
        return store.confine(self.result, low, high, self.id, RESULT_BOUND)

    def explain(self, tag: int, view: View, value: int) -> None:
        if tag == EXCLUDED:
            x = self.arena.at[self.base + self.store.removed_value(self.index, view)]
            self.explain_cannot_equal(self.result, x, 0)
        elif tag == RESULT_BOUND:
            self._explain_hull(view ^ self.result, value)
        else:
            i = self.store.min(self.index)
            self.because.equal(self.index, i)
            self.explain_equating(self.result, self.arena.at[self.base + i], 0, tag, view, value)

    def _explain_hull(self, side: int, value: int) -> None:
        """Each place is either out of the index's domain, or holds a value that high."""
        store = self.store
        because = self.because
        low = because.min(self.index)
        high = because.max(self.index)
        below: int = -FOREVER
        above: int = FOREVER
        for i in range(store.root_bounds[self.index], 1 - store.root_bounds[self.index ^ 1]):
            x = self.arena.at[self.base + i] ^ side
            if store.root_bounds[x] >= value:
                continue
            if i < low:
                below = i
            elif i > high:
                above = i
                break
            elif because.min(x) >= value and not because.was_removed(self.index, i):
                because.at_least(x, value)
            else:
                because.not_equal(self.index, i)
        because.at_least(self.index, below + 1)
        because.at_most(self.index, above - 1)


def _restrict_index(engine: Engine, index: View, first: int, size: int) -> bool:
    engine.restrict(index, first, first + size - 1)
    return not engine.inconsistent


def post_lookup(engine: Engine, index: View, first: int, values: list[int], result: View) -> None:
    store = engine.store
    if not _restrict_index(engine, index, first, len(values)):
        return
    if not engine.frugal and store.size(index) <= ENCODING_LIMIT:
        _encode_lookup(engine, index, first, values, result)
        return
    if store.size(index) > LAZY_LIMIT:
        store.encode(index)
    lookup = Lookup(engine, index, result, shared_array(engine, first, values), len(values))
    engine.post(lookup, TRUE)
    engine.watch_domain(index, lookup)
    engine.watch_bounds(result, lookup)


def shared_array(engine: Engine, first: int, values: list[int]) -> int:
    """Put an array and its sorted order in the arena, once for all lookups in the same list."""
    key = (id(values), first)
    if key not in engine.shared_data:
        order = sorted(range(len(values)), key=values.__getitem__)
        # Holding the list keeps its id from being used again.
        engine.shared_data[key] = engine.arena.extend([first, *values, *order]), values
    return engine.shared_data[key][0]


def _encode_lookup(
    engine: Engine, index: View, first: int, values: list[int], result: View
) -> None:
    """Domain consistent on both."""
    store = engine.store
    places = store.domain(index)
    restrict_to_values(engine, result, [values[i - first] for i in places])
    if engine.inconsistent:
        return  # and the result's domain may still be wide
    store.encode(index)
    store.encode(result)
    supports: dict[int, list[Literal]] = {}
    for i in places:
        chosen = store.equals(index, i)
        engine.add_implication(chosen, store.equals(result, values[i - first]))
        supports.setdefault(values[i - first], []).append(chosen)
    post_partition(engine, result, supports)


def post_element(engine: Engine, index: View, first: int, xs: list[View], result: View) -> None:
    store = engine.store
    if not _restrict_index(engine, index, first, len(xs)):
        return
    if len([x for x in xs if store.is_fixed(x)]) == len(xs):
        post_lookup(engine, index, first, [store.min(x) for x in xs], result)
        return
    if store.size(index) > LAZY_LIMIT:
        store.encode(index)
    # Keep only the part of the array that the index can reach.
    xs = xs[store.min(index) - first : store.max(index) - first + 1]
    element = Element(engine, index, store.min(index), xs, result)
    engine.post(element, TRUE)
    engine.watch_domain(index, element, INDEX_CHANGED)
    engine.watch_domain(result, element)
    for i in store.domain(index):
        engine.watch_domain(engine.arena.at[element.base + i], element, element.base + i + 1)


def post_literal_element(
    engine: Engine, index: View, first: int, literals: list[Literal], result: Literal
) -> None:
    views = [engine.as_number(literal) for literal in literals]
    post_element(engine, index, first, views, engine.as_number(result))
