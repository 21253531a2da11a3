"""Constraints on which values are taken: elements, all-different and at-most-one."""

from fzn_engine.lp.writer import Writer
from fzn_engine.propagators.counting.all_different import DistinctValues
from fzn_engine.propagators.extension.element import Element, Lookup
from fzn_engine.propagators.logic.at_most_one import AtMostOne

MOST_PLACES = 300  # of an element's index
MOST_VALUES = 50_000  # in all domains of one constraint


def relax_at_most_one(writer: Writer, constraint: AtMostOne) -> None:
    for i in range(constraint.start, constraint.end):
        writer.add_literal(1, constraint.arena.at[i])
    writer.at_most(1)


def relax_lookup(writer: Writer, lookup: Lookup) -> None:
    if writer.store.size(lookup.index) <= MOST_PLACES:
        for place in writer.store.domain(lookup.index):
            value = lookup.arena.at[lookup.values + place - lookup.first]
            writer.add_mark(value, writer.mark_of_value(lookup.index, place))
        writer.add(-1, lookup.result)
        writer.equal(0)


def relax_element(writer: Writer, element: Element) -> None:
    store, index = writer.store, element.index
    if store.size(index) > MOST_PLACES:
        return
    places = {place: element.arena.at[element.base + place] for place in store.domain(index)}
    for flip in (0, 1):
        result = element.result ^ flip
        for place, x in places.items():
            least = max(store.min(x ^ flip), store.min(result))
            writer.add_mark(least, writer.mark_of_value(index, place))
        writer.add(-1, result)
        writer.at_most(0)
        for place, x in places.items():
            if not store.is_fixed(x):
                writer.add(1, x ^ flip)
                writer.add(-1, result)
                writer.at_most(0, store.equals(index, place))


def relax_distinct(writer: Writer, distinct: DistinctValues) -> None:
    store, xs, exempt = writer.store, list(distinct.xs), list(distinct.exempt)
    for flip in (0, 1) if xs and not exempt else ():
        # The values are at least those that packing them from their lower bounds gives.
        lows = sorted(store.min(x ^ flip) for x in xs)
        for i in range(1, len(lows)):
            lows[i] = max(lows[i], lows[i - 1] + 1)
        for x in xs:
            writer.add(-1, x ^ flip)
        writer.at_most(-sum(lows))
    if sum(map(store.size, xs)) > min(MOST_VALUES, 4 * len(xs) ** 2):
        return
    takers: dict[int, list[int]] = {}
    for x in xs:
        for value in store.domain(x):
            takers.setdefault(value, []).append(writer.mark_of_value(x, value))
    for value, marks in takers.items():
        if any(low <= value <= high for low, high in zip(exempt[::2], exempt[1::2])):
            continue
        for mark in marks:
            writer.add_mark(1, mark)
        if len(takers) == len(xs) and not exempt:
            writer.equal(1)
        else:
            writer.at_most(1)
