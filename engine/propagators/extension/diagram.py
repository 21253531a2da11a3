"""The variables spell a path through a layered graph: `mdd`, and `regular` unrolled.

Dead ends are cut and equal nodes merged. Then each node and each edge gets a Boolean, and the
clauses between them are domain consistent. The linear program sees one unit of flow instead.
"""

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.errors import MalformedConstraint
from fzn_engine.propagators.extension.long_word import post_long_word
from fzn_engine.propagators.extension.table import post_supports
from fzn_engine.propagators.extension.tallies import note_tally
from fzn_engine.propagators.extension.unrolling import Layer, Unrolling
from fzn_engine.propagators.logic.boolean import any_of
from fzn_engine.propagators.logic.membership import Ranges, members, restrict_to_values

# With more, an automaton stays rolled up: before equal nodes are merged, and after.
MOST_STATES = 20_000_000
MOST_NODES = 200_000


def wants_clauses(nodes: int) -> bool:
    return nodes <= MOST_NODES


def check_automaton(state_count: int, width: int, transitions: list[int], start: int) -> None:
    if len(transitions) != state_count * width:
        raise MalformedConstraint(f"{len(transitions)} transitions; expected {state_count * width}")
    if not 1 <= start <= state_count or [q for q in transitions if not 0 <= q <= state_count]:
        raise MalformedConstraint(f"a state is out of range; expected 1..{state_count}")


def post_regular(
    engine: Engine,
    xs: list[View],
    state_count: int,
    symbols: Ranges,
    transitions: list[int],
    start: int,
    final: Ranges,
) -> None:
    """`transitions` has a row for each state from 1, and a column for each symbol. 0 rejects."""
    width = sum([high - low + 1 for low, high in symbols])
    check_automaton(state_count, width, transitions, start)
    alphabet = [symbol for low, high in symbols for symbol in range(low, high + 1)]
    is_final = [False] * (state_count + 1)
    for low, high in final:
        for state in range(max(1, low), min(state_count, high) + 1):
            is_final[state] = True
    if len(xs) * state_count <= MOST_STATES:
        unrolling = Unrolling(engine.store, xs, alphabet, transitions, state_count)
        if (layers := unrolling.layers(start, is_final)) is None:
            engine.add_clause([])
            return
        if wants_clauses(sum([len(layer) for layer in layers])):
            _post_layers(engine, xs, layers, 0)
            return
    for x in xs:
        restrict_to_values(engine, x, alphabet)
    if not engine.inconsistent:
        post_long_word(engine, xs, alphabet, transitions, start, is_final)


def post_mdd(
    engine: Engine,
    xs: list[View],
    levels: list[int],
    sources: list[int],
    labels: list[Ranges],
    targets: list[int],
) -> None:
    """Node 1 is the root, and node 0 accepts. Two edges of a node may share a value."""
    depth = [len(xs) + 1, *levels]
    layers: list[Layer] = [{} for _ in xs]
    for source, label, target in zip(sources, labels, targets):
        if not (0 < source < len(depth) and 0 <= target < len(depth)):
            raise MalformedConstraint(f"an edge's node is out of range; expected 0..{len(levels)}")
        if not 1 <= depth[source] == depth[target] - 1 <= len(xs):
            raise MalformedConstraint(f"the edge {source} -> {target} must go one level down")
        moves = layers[depth[source] - 1].setdefault(source, [])
        x = xs[depth[source] - 1]
        moves += [(value, target) for value in members(engine, x, label)]
    numbers = {0: 0}
    for k in range(len(layers) - 1, -1, -1):
        engine.spend(len(layers[k]))
        layers[k], numbers = _merged(layers[k], numbers)
    if 1 in numbers:
        _post_layers(engine, xs, layers, numbers[1])
    else:
        engine.add_clause([])


def _merged(layer: Layer, below: dict[int, int]) -> tuple[Layer, dict[int, int]]:
    """Nodes with the same future become one. Also return the new number of each."""
    futures: dict[tuple[tuple[int, int], ...], int] = {}
    numbers: dict[int, int] = {}
    for node, moves in layer.items():
        future = tuple(sorted({(value, below[to]) for value, to in moves if to in below}))
        if future:
            numbers[node] = futures.setdefault(future, len(futures))
    return {number: list(future) for future, number in futures.items()}, numbers


def _post_layers(engine: Engine, xs: list[View], layers: list[Layer], root: int) -> None:
    nodes = {root: TRUE}
    is_flow = _has_one_path(layers)
    for x, layer in zip(xs, layers):
        nodes = _post_layer(engine, x, layer, nodes, is_flow)


def _has_one_path(layers: list[Layer]) -> bool:
    """For each word. Otherwise the Booleans of several paths may be true."""
    for layer in {id(layer): layer for layer in layers}.values():
        for moves in layer.values():
            if len(dict(moves)) < len(moves):
                return False
    return True


def _post_layer(
    engine: Engine, x: View, layer: Layer, nodes: dict[int, Literal], is_flow: bool
) -> dict[int, Literal]:
    """Given the Booleans of a layer's nodes, return those of the next."""
    store = engine.store
    restrict_to_values(engine, x, [value for node in nodes for value, _ in layer[node]])
    if not engine.inconsistent:  # or else the domain may still be wide
        store.encode(x)
    supports: dict[int, list[Literal]] = {}
    entering: dict[int, list[Literal]] = {}
    by_label: dict[tuple[int, ...], list[Literal]] = {}
    for node, here in nodes.items():
        labels: dict[int, list[int]] = {}
        for value, target in layer[node]:
            labels.setdefault(target, []).append(value)
        leaving = []
        for target, values in labels.items():
            edge = here if len(labels) == 1 else engine.new_literal()
            engine.add_implication(edge, here)
            engine.add_clause([store.negation(edge)] + [store.equals(x, v) for v in values])
            leaving.append(edge)
            entering.setdefault(target, []).append(edge)
            by_label.setdefault(tuple(values), []).append(edge)
            for value in values:
                supports.setdefault(value, []).append(edge)
        engine.add_clause([store.negation(here), *leaving])
        if is_flow and len(leaving) > 1:
            note_tally(engine, leaving, [here], True)
    post_supports(engine, x, supports)
    following: dict[int, Literal] = {}
    for target, edges in entering.items():
        following[target] = TRUE if len(entering) == 1 else any_of(engine, edges)
        if is_flow and len(edges) > 1:
            note_tally(engine, edges, [following[target]], True)
    if is_flow:
        _tally_values(engine, x, by_label, supports)
    return following


def _tally_values(
    engine: Engine,
    x: View,
    by_label: dict[tuple[int, ...], list[Literal]],
    supports: dict[int, list[Literal]],
) -> None:
    """Where labels overlap, an edge's flow is not known by value, and there are only bounds."""
    is_partition = sum([len(label) for label in by_label]) == len(supports)
    for label, edges in by_label.items():
        note_tally(engine, edges, [engine.store.equals(x, value) for value in label], is_partition)
    if not is_partition:
        for value, edges in supports.items():
            note_tally(engine, [engine.store.equals(x, value)], edges, False)
