"""What each global constraint of mznlib means."""

import operator
from collections import Counter
from collections.abc import Iterable
from itertools import accumulate, combinations, pairwise

from fzn_solve.checker import graphs
from fzn_solve.checker.builtins import Meaning, Ranges, dot, elements, has


def _all_different(values: list[int]) -> bool:
    return len(set(values)) == len(values)


def _knapsack(weights: list[int], profits: list[int], xs: list[int], load: int, gain: int) -> bool:
    return min([load, gain, *xs]) >= 0 and (dot(weights, xs), dot(profits, xs)) == (load, gain)


def _cumulative(
    present: list[bool], starts: list[int], durations: list[int], demands: list[int], capacity: int
) -> bool:
    changes: Counter[int] = Counter()
    for counts, start, duration, demand in zip(present, starts, durations, demands):
        changes[start] += counts * demand
        changes[start + duration] -= counts * demand
    loads = accumulate(changes[time] for time in sorted(changes))
    return min(durations + demands, default=0) >= 0 and all(load <= capacity for load in loads)


def _disjunctive(present: list[bool], starts: list[int], durations: list[int]) -> bool:
    spans = sorted((s, s + d) for counts, s, d in zip(present, starts, durations) if counts)
    return min(durations, default=0) >= 0 and all(a[1] <= b[0] for a, b in pairwise(spans))


def _apart(boxes: Iterable[tuple[int, ...]]) -> bool:
    return all(
        x + w <= p or p + u <= x or y + h <= q or q + v <= y
        for (x, y, w, h), (p, q, u, v) in combinations(boxes, 2)
    )


def _subcircuit(xs: list[int], first: int) -> bool:
    if sorted(xs) != list(range(first, first + len(xs))):
        return False
    unvisited = {node for node, following in enumerate(xs, first) if node != following}
    node = min(unvisited, default=first)
    while node in unvisited:
        unvisited.remove(node)
        node = xs[node - first]
    return not unvisited


def _circuit(xs: list[int], first: int) -> bool:
    return _subcircuit(xs, first) and all(node != x for node, x in enumerate(xs, first))


def _inverse(f: list[int], f_first: int, g: list[int], g_first: int) -> bool:
    return set(enumerate(f, f_first)) == {(i, j) for j, i in enumerate(g, g_first)}


def _table(xs: list[int], cells: list[int]) -> bool:
    return not xs or any(cells[i : i + len(xs)] == xs for i in range(0, len(cells), len(xs)))


def _regular(
    xs: list[int], _: int, symbols: Ranges, transitions: list[int], state: int, final: Ranges
) -> bool:
    alphabet = list(elements(symbols))
    for x in xs:
        if x not in alphabet:
            return False
        state = transitions[(state - 1) * len(alphabet) + alphabet.index(x)]
        if state == 0:
            return False
    return has(final, state)


def _cost_regular(
    xs: list[int],
    _: int,
    width: int,
    moves: list[int],
    costs: list[int],
    state: int,
    final: Ranges,
    total: int,
) -> bool:
    for x in xs:
        if not (state and 1 <= x <= width):
            return False
        move = (state - 1) * width + x - 1
        state, total = moves[move], total - costs[move]
    return state != 0 and has(final, state) and total == 0


def _mdd(
    xs: list[int], _: list[int], sources: list[int], labels: list[Ranges], targets: list[int]
) -> bool:
    nodes = {1}
    for x in xs:
        nodes = {t for s, label, t in zip(sources, labels, targets) if s in nodes and has(label, x)}
    return 0 in nodes


def _cardinality(
    xs: list[int], cover: list[int], least: list[int], most: list[int], closed: bool
) -> bool:
    counts = Counter(xs)
    within = all(low <= counts[value] <= high for value, low, high in zip(cover, least, most))
    return within and (not closed or set(xs) <= set(cover))


def _loads(bins: list[int], weights: list[int]) -> Counter[int]:
    loads: Counter[int] = Counter()
    for number, weight in zip(bins, weights):
        loads[number] += weight
    return loads


def _packing(compare: Meaning) -> Meaning:
    def holds(limits: list[int], first: int, bins: list[int], weights: list[int]) -> bool:
        loads = _loads(bins, weights)
        in_range = all(0 <= number - first < len(limits) for number in bins)
        return in_range and all(compare(loads[b], limit) for b, limit in enumerate(limits, first))

    return holds


def _value_chain(order: list[int], xs: list[int]) -> bool:
    return all(
        after not in xs or before in xs[: xs.index(after)] for before, after in pairwise(order)
    )


GLOBALS: dict[str, Meaning] = {
    "fzn_all_different_int": _all_different,
    "fzn_alldifferent_except": lambda xs, free: _all_different([x for x in xs if not has(free, x)]),
    "fzn_knapsack": _knapsack,
    "fzn_cumulative": lambda starts, *rest: _cumulative([True] * len(starts), starts, *rest),
    "fzs_cumulative_opt": _cumulative,
    "fzs_disjunctive": lambda present, starts, durations: _disjunctive(
        [counts and d != 0 for counts, d in zip(present, durations)], starts, durations
    ),
    "fzs_disjunctive_strict": _disjunctive,
    "fzn_diffn": lambda *sides: _apart(zip(*sides)),
    "fzn_diffn_nonstrict": lambda *sides: _apart(box for box in zip(*sides) if box[2] and box[3]),
    "fzs_circuit": _circuit,
    "fzs_subcircuit": _subcircuit,
    "fzs_reach": graphs.reach,
    "fzs_connected": graphs.connected,
    "fzs_acyclic": graphs.acyclic,
    "fzs_inverse": _inverse,
    "fzs_table": _table,
    "fzs_regular": _regular,
    "fzs_cost_regular": _cost_regular,
    "fzs_mdd": _mdd,
    "fzn_count_eq": lambda xs, value, n: xs.count(value) == n,
    "fzn_count_neq": lambda xs, value, n: xs.count(value) != n,
    "fzs_at_most": lambda xs, value, n, margin: xs.count(value) <= n - margin,
    "fzs_at_least": lambda xs, value, n, margin: xs.count(value) >= n + margin,
    "fzs_cardinality": lambda xs, cover, n, closed: _cardinality(xs, cover, n, n, closed),
    "fzs_cardinality_low_up": _cardinality,
    "fzn_nvalue": lambda n, xs: len(set(xs)) == n,
    "fzn_bin_packing": lambda room, *items: all(load <= room for load in _loads(*items).values()),
    "fzs_bin_packing_capa": _packing(operator.le),
    "fzs_bin_packing_load": _packing(operator.eq),
    "fzs_lex": lambda xs, ys, strict: xs < ys if strict else xs <= ys,
    "fzs_value_precede_chain": _value_chain,
    "fzn_seq_precede_chain_int": lambda xs: all(
        x <= highest + 1 for x, highest in zip(xs, accumulate(xs, max, initial=0))
    ),
    "fzs_arg_max": lambda xs, first, index: xs and xs.index(max(xs)) == index - first,
    "fzs_arg_min": lambda xs, first, index: xs and xs.index(min(xs)) == index - first,
}
