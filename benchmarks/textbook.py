"""Models with random data of the kinds that one pass, cut or neighbourhood is for.

    python benchmarks/textbook.py [FLAG...]

It runs as everyday.py does. Flattened, they are input for mechanisms.py.
"""

from collections.abc import Callable
from itertools import combinations
from math import dist

from everyday import Data, main


def _edges(pairs: list[tuple[int, int]]) -> str:
    left, right = map(list, zip(*pairs))
    return f"array[int] of int: a = {left}; array[int] of int: b = {right}; int: m = {len(left)};"


def _near_pairs(d: Data, nodes: int, count: int) -> list[tuple[int, int]]:
    """The shortest edges between points in the plane, which make many cliques and odd cycles."""
    points = {node: (d.random(), d.random()) for node in range(1, nodes + 1)}
    pairs = sorted(combinations(points, 2), key=lambda pair: dist(points[pair[0]], points[pair[1]]))
    return pairs[:count]


def _matrix(d: Data, name: str, rows: int, columns: int, low: int, high: int) -> str:
    cells = d.values(rows * columns, low, high)
    return f"array[int, int] of int: {name} = array2d(1..{rows}, 1..{columns}, {cells});"


def colouring(d: Data) -> str:
    pairs = d.sample(list(combinations(range(1, 46), 2)), 500)
    return f"""{_edges(pairs)} array[1..45] of var 1..8: x;
        constraint forall(e in 1..m)(x[a[e]] != x[b[e]]);"""


def clashes(d: Data) -> str:
    n = d.randint(16, 20)
    return f"""{_matrix(d, "cost", n, n, 1, 99)} array[1..{n}] of var 1..{n}: x;
        constraint forall(i, j in 1..{n} where i < j)(x[i] != x[j]);
        solve minimize sum(i in 1..{n})(cost[i, x[i]]);"""


def stable_set(d: Data) -> str:
    return f"""{_edges(_near_pairs(d, 300, 1500))} array[int] of int: w = {d.values(300, 20, 30)};
        array[1..300] of var bool: x; constraint forall(e in 1..m)(not x[a[e]] \\/ not x[b[e]]);
        solve maximize sum(i in 1..300)(w[i] * x[i]);"""


def agents(d: Data) -> str:
    return f"""{_matrix(d, "cost", 8, 50, 10, 50)} {_matrix(d, "load", 8, 50, 5, 25)}
        array[1..8, 1..50] of var 0..1: x; constraint forall(j in 1..50)(sum(x[.., j]) = 1);
        constraint forall(i in 1..8)(sum(j in 1..50)(load[i, j] * x[i, j]) <= {70 * d.scale});
        solve minimize sum(i in 1..8, j in 1..50)(cost[i, j] * x[i, j]);"""


def depots(d: Data) -> str:
    return f"""{_matrix(d, "cost", 25, 40, 1, 99)}
        array[int] of int: rent = {d.values(25, 80, 150)};
        array[1..25, 1..40] of var 0..1: x; array[1..25] of var 0..1: open;
        constraint forall(j in 1..40)(sum(x[.., j]) = 1);
        constraint forall(i in 1..25, j in 1..40)(x[i, j] <= 1000 * open[i]);
        solve minimize sum(i in 1..25)(
            rent[i] * open[i] + sum(j in 1..40)(cost[i, j] * x[i, j]));"""


def rucksack(d: Data) -> str:
    weights = d.values(150, 100, 999)
    gains = [weight + d.value(0, 100) for weight in weights]
    return f"""array[int] of int: w = {weights}; array[int] of int: gain = {gains};
        array[1..150] of var 0..1: x;
        constraint sum(i in 1..150)(w[i] * x[i]) <= {sum(weights) // 3};
        solve maximize sum(i in 1..150)(gain[i] * x[i]);"""


def polytope(d: Data) -> str:
    return f"""{_matrix(d, "a", 3, 3, -9, 9)} array[1..3] of var int: x;
        constraint forall(i in 1..3)(sum(j in 1..3)(a[i, j] * x[j]) in -99..99);
        solve maximize x[1] * x[2] + x[3];"""


def bundles(d: Data) -> str:
    order = d.sample(range(1, 301), 300)
    rings = [(order[k], order[k // 3 * 3 + (k + 1) % 3]) for k in range(300)]
    return f"""{_edges(rings)} {_matrix(d, "w", 4, 300, 1, 50)} array[1..300] of var bool: x;
        constraint forall(e in 1..m)(x[a[e]] -> x[b[e]]);
        constraint forall(i in 1..3)(sum(j in 1..300)(w[i, j] * x[j]) <= {2000 * d.scale});
        solve maximize sum(j in 1..300)(w[4, j] * x[j]);"""


def matching(d: Data) -> str:
    return f"""{_edges(_near_pairs(d, 150, 1200))} array[1..m] of var 0..1: x;
        constraint forall(v in 1..150)(sum(e in 1..m where v in {{a[e], b[e]}})(x[e]) = 1);
        solve minimize sum(e in 1..m)(floor(10 * sqrt(e)) * x[e]);"""


def short_rows(d: Data, count: int = 200) -> str:
    text = f"array[1..{count}] of var 0..1: x; array[int] of int: gain = {d.values(count, 10, 99)};"
    for _ in range(count // 3):
        weights, places = d.values(6, 10, 99), d.sample(range(1, count + 1), 6)
        total = " + ".join(f"{weight} * x[{i}]" for weight, i in zip(weights, places))
        text += f"constraint {total} <= {sum(weights) // 2};"
    return text + f"solve maximize sum(i in 1..{count})(gain[i] * x[i]);"


def surpluses(d: Data) -> str:
    """Most terms can meet their row's demand alone, with some to spare."""
    text = f"array[1..60] of var 0..1: x; array[int] of int: cost = {d.values(60, 10, 99)};"
    for _ in range(100):
        weights, places = d.values(6, 1, 20), d.sample(range(1, 61), 6)
        total = " + ".join(f"{weight} * x[{i}]" for weight, i in zip(weights, places))
        text += f"constraint {total} >= {d.value(3, 9)};"
    return text + "solve minimize sum(i in 1..60)(cost[i] * x[i]);"


# The rest are too large to close at once, and are for the neighbourhoods.


def lot_sizes(d: Data) -> str:
    n, most = 60, 10_000 * d.scale
    return f"""array[int] of int: need = {d.values(n, 10, 60)};
        array[int] of int: setup = {d.values(n, 100, 300)};
        array[1..{n}] of var 0..{150 * d.scale}: made; array[1..{n}] of var 0..1: runs;
        array[0..{n}] of var 0..{most}: stock; constraint stock[0] = 0;
        constraint forall(t in 1..{n})(
            stock[t] = stock[t - 1] + made[t] - need[t] /\\ made[t] <= {most} * runs[t]);
        solve minimize sum(stock) + sum(t in 1..{n})(setup[t] * runs[t]);"""


def long_rows(d: Data) -> str:
    return f"""{_matrix(d, "w", 11, 250, 1, 999)} array[1..250] of var 0..1: x;
        constraint forall(i in 1..10)(sum(j in 1..250)(w[i, j] * x[j]) <= sum(w[i, ..]) div 4);
        solve maximize sum(j in 1..250)(sum(w[.., j]) * x[j]);"""


def many_short_rows(d: Data) -> str:
    return short_rows(d, 1500)


def waiting(d: Data) -> str:
    """A tour on which the sum of the arrival times counts."""
    points = [(d.randint(0, 100), d.randint(0, 100)) for _ in range(60)]
    lengths = [round(dist(p, q)) for p in points for q in points]
    return f"""array[int, int] of int: far = array2d(1..60, 1..60, {lengths});
        array[1..60] of var 1..60: next; array[1..60] of var 0..5000: at; constraint circuit(next);
        constraint forall(i in 1..60)(at[next[i]] = (i > 1) * at[i] + far[i, next[i]]);
        solve minimize sum(at);"""


def project(d: Data) -> str:
    pairs = [(task, d.randint(task + 1, min(120, task + 25))) for task in range(1, 120)]
    uses = [d.choice([0, d.randint(1, 10)]) for _ in range(4 * 120)]
    return f"""{_edges(pairs)} array[int] of int: len = {d.values(120, 5, 60)};
        array[int, int] of int: use = array2d(1..4, 1..120, {uses});
        array[1..120] of var 0..sum(len): s;
        constraint forall(e in 1..m)(s[a[e]] + len[a[e]] <= s[b[e]]);
        constraint forall(r in 1..4)(cumulative(s, len, use[r, ..], 14));
        solve minimize s[120] + len[120];"""


KINDS: list[Callable[[Data], str]] = [
    *(colouring, clashes, stable_set, agents, depots, rucksack, polytope, bundles, matching),
    *(short_rows, surpluses, lot_sizes, long_rows, many_short_rows, waiting, project),
]

if __name__ == "__main__":
    main(KINDS)
