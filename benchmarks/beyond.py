"""Models with random data that clause learning alone cannot close: graphs, parity, pigeonholes.

    python benchmarks/beyond.py [FLAG...]

It runs as everyday.py does.
"""

from collections.abc import Callable
from itertools import combinations

from everyday import Data, main


def _graph(d: Data, nodes: int, edges: int) -> str:
    """A connected one, with weights."""
    pairs = {(d.randint(1, node - 1), node) for node in range(2, nodes + 1)}
    pairs |= set(d.sample(list(combinations(range(1, nodes + 1), 2)), edges - len(pairs)))
    left, right = map(list, zip(*sorted(pairs)))
    return f"""int: n = {nodes}; int: m = {len(left)};
        array[int] of int: a = {left}; array[int] of int: b = {right};
        array[int] of int: w = {d.values(len(left), 1, 30)};
        array[1..n] of var bool: ns; array[1..m] of var bool: es; var int: cost;"""


def spanning_tree(d: Data) -> str:
    return f"""{_graph(d, d.randint(40, 60), 200)}
        constraint weighted_spanning_tree(n, m, a, b, w, es, cost); solve minimize cost;"""


def heavy_tree(d: Data) -> str:
    return f"""{_graph(d, d.randint(25, 35), 90)}
        constraint forall(ns) /\\ tree(a, b, 2, ns, es);
        constraint forall(v in 1..n)(sum(e in 1..m where v in {{a[e], b[e]}})(es[e]) <= 3);
        solve maximize sum(e in 1..m)(w[e] * es[e]);"""


def steiner_tree(d: Data) -> str:
    return f"""{_graph(d, 70, 180)}
        constraint forall(v in {d.sample(range(1, 71), 15)})(ns[v]);
        constraint steiner(n, m, a, b, w, ns, es, cost); solve minimize cost;"""


def arborescence(d: Data) -> str:
    return f"""{_graph(d, d.randint(30, 40), 100)}
        array[1..2 * m] of var bool: arcs; var 1..n: root;
        constraint d_weighted_spanning_tree(
            n, 2 * m, a ++ b, b ++ a, w ++ reverse(w), root, arcs, cost);
        solve minimize cost;"""


def detour(d: Data) -> str:
    return f"""{_graph(d, 60, 200)}
        constraint forall(v in {d.sample(range(2, 30), 5)})(ns[v]);
        constraint bounded_path(n, m, a, b, w, 1, n, ns, es, cost); solve minimize cost;"""


def region(d: Data) -> str:
    return f"""{_graph(d, 80, 130)}
        array[int] of int: gain = {d.values(80, -20, 12)};
        constraint connected(a, b, ns, es) /\\ forall(e in 1..m)(es[e] = (ns[a[e]] /\\ ns[b[e]]));
        solve maximize sum(v in 1..n)(gain[v] * ns[v]);"""


def ranking(d: Data) -> str:
    arcs = [d.sample(range(1, 31), 2) for _ in range(110)]
    return f"""array[1..110] of var bool: es; array[int] of int: w = {d.values(110, 1, 5)};
        constraint dag({[a for a, _ in arcs]}, {[b for _, b in arcs]}, [true | _ in 1..30], es);
        solve maximize sum(e in 1..110)(w[e] * es[e]);"""


def automaton(d: Data) -> str:
    states, days = 12, d.randint(50, 70)
    steps = [d.randint(0, states) for _ in range(4 * states)]
    return f"""array[1..{days}] of var 1..4: x; var int: cost;
        constraint cost_regular(x, {states}, 4, array2d(1..{states}, 1..4, {steps}), 1, 1..{states},
            array2d(1..{states}, 1..4, {d.values(4 * states, 0, 20)}), cost);
        constraint count(x, 2) >= {days // 3}; solve minimize cost;"""


def assignment(d: Data) -> str:
    n = d.randint(18, 30)
    return f"""array[int] of int: w = {d.values(n, -9, 30)}; array[1..{n}] of var 0..{n + 3}: x;
        constraint all_different(x); solve maximize sum(i in 1..{n})(w[i] * x[i]);"""


def completions(d: Data) -> str:
    n = d.randint(16, 24)
    return f"""array[int] of int: p = {d.values(n, 2, 20)};
        array[int] of int: w = {[d.randint(1, 9) for _ in range(n)]};
        array[1..{n}] of var 5..sum(p) + 5: s; constraint disjunctive(s, p);
        solve minimize sum(i in 1..{n})(w[i] * (s[i] + p[i]));"""


def late_starts(d: Data) -> str:
    n = d.randint(14, 18)
    return f"""array[int] of int: p = {d.values(n, 2, 20)};
        array[1..{n}] of var 0..sum(p): s; constraint cumulative(s, p, [1 | _ in p], 1);
        constraint forall(i in 1..{n})(s[i] + p[i] <= sum(p)); solve maximize sum(s);"""


def cover(d: Data) -> str:
    rows = [set(d.sample(range(1, 181), 10)) for _ in range(d.randint(60, 90))]
    return f"""array[int] of int: c = {d.values(180, 10, 60)}; array[1..180] of var 0..1: x;
        constraint forall(r in {rows})(sum(j in r)(x[j]) >= 1);
        solve minimize sum(j in 1..180)(c[j] * x[j]);"""


def wide_sets(d: Data) -> str:
    top = 10**8 * d.scale
    return f"""var set of -{top}..{top}: s; var set of 0..{top}: t; array[1..4] of var int: x;
        constraint card(s) = {d.randint(5, 9)} /\\ card(t) <= 6 /\\ card(s intersect t) = 3;
        constraint forall(i in 1..4)(x[i] in s diff {{0, 7}}) /\\ strictly_increasing(x);
        constraint not (x[1] in t) /\\ x[1] >= {d.value(-9, 9)}; solve minimize sum(x);"""


def _equations(d: Data, rows: int, columns: int) -> str:
    return f"""array[int] of set of int: row =
        {[set(d.sample(range(1, columns + 1), 6)) for _ in range(rows)]};
        array[1..{columns}] of var 0..1: x;"""


def remainders_by_two(d: Data) -> str:
    return f"""{_equations(d, 130, 120)} array[int] of int: side = {d.values(130, 0, 1)};
        constraint forall(r in 1..130)(sum(j in row[r])(x[j]) mod 2 = side[r] mod 2);"""


def lightest_word(d: Data) -> str:
    return f"""{_equations(d, 88, 100)}
        constraint forall(r in row)(xorall([x[j] = 1 | j in r] ++ [true]));
        constraint sum(x) >= 30; solve minimize sum(x);"""


def _crowd(d: Data, values: int, items: int, others: int) -> str:
    """Items on scattered values, which a choice may confine to too few."""
    few = d.sample(range(1, 61), values)
    domains = [set(d.sample(few, values - 2)) for _ in range(items)]
    return f"""array[1..{items + others}] of var 0..60: x; array[1..3] of var bool: on;
        array[int] of set of int: few = {domains}; constraint exists(on);
        constraint forall(k in 1..3, i in 1..{items})(on[k] -> x[i + k] in few[i]);"""


def scattered(d: Data) -> str:
    return f"{_crowd(d, 17, 18, 12)} constraint all_different(x);"


def all_but_zero(d: Data) -> str:
    return f"{_crowd(d, 16, 17, 50)} constraint all_different_except_0(x);"


def quotas(d: Data) -> str:
    return f"""{_crowd(d, 12, 25, 20)}
        constraint global_cardinality(x, [v | v in 0..60], [0 | _ in 0..60], [2 | _ in 0..60]);"""


def many_values(d: Data) -> str:
    return f"{_crowd(d, 14, 20, 10)} constraint nvalue(x) >= 25;"


def few_values(d: Data) -> str:
    domains = [set(d.sample(range(1, 61), 4)) for _ in range(50)]
    return f"""array[int] of set of int: may = {domains}; array[1..50] of var 1..60: x;
        constraint forall(i in 1..50)(x[i] in may[i]); solve minimize nvalue(x);"""


def bins(d: Data) -> str:
    sizes = d.values(d.randint(30, 40), 26, 70)
    return f"""array[int] of int: w = {sizes}; array[index_set(w)] of var index_set(w): bin;
        constraint bin_packing({100 * d.scale}, bin, w); solve minimize max(bin);"""


KINDS: list[Callable[[Data], str]] = [
    *(spanning_tree, heavy_tree, steiner_tree, arborescence, detour, region, ranking, automaton),
    *(assignment, completions, late_starts, cover, wide_sets, remainders_by_two, lightest_word),
    *(scattered, all_but_zero, quotas, many_values, few_values, bins),
]

if __name__ == "__main__":
    main(KINDS)
