"""Models with random data of the kinds that one presolve pass or one cut is for.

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
    return sorted(combinations(points, 2), key=lambda pair: dist(*map(points.__getitem__, pair)))[
        :count
    ]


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


def matching(d: Data) -> str:
    return f"""{_edges(_near_pairs(d, 400, 900))} array[int] of int: w = {d.values(900, 20, 30)};
        array[1..m] of var 0..1: x;
        constraint forall(v in 1..400)(sum(e in 1..m where v in {{a[e], b[e]}})(x[e]) <= 1);
        solve maximize sum(e in 1..m)(w[e] * x[e]);"""


def agents(d: Data) -> str:
    return f"""{_matrix(d, "cost", 8, 50, 10, 50)} {_matrix(d, "load", 8, 50, 5, 25)}
        array[1..8, 1..50] of var 0..1: x; constraint forall(j in 1..50)(sum(x[.., j]) = 1);
        constraint forall(i in 1..8)(sum(j in 1..50)(load[i, j] * x[i, j]) <= {70 * d.scale});
        solve minimize sum(i in 1..8, j in 1..50)(cost[i, j] * x[i, j]);"""


def lot_sizes(d: Data) -> str:
    n, most = 60, 10_000 * d.scale
    return f"""array[int] of int: need = {d.values(n, 10, 60)};
        array[int] of int: setup = {d.values(n, 100, 300)};
        array[1..{n}] of var 0..{150 * d.scale}: made; array[1..{n}] of var 0..1: runs;
        array[0..{n}] of var 0..{most}: stock; constraint stock[0] = 0;
        constraint forall(t in 1..{n})(
            stock[t] = stock[t - 1] + made[t] - need[t] /\\ made[t] <= {most} * runs[t]);
        solve minimize sum(stock) + sum(t in 1..{n})(setup[t] * runs[t]);"""


def depots(d: Data) -> str:
    return f"""{_matrix(d, "cost", 25, 40, 1, 99)} array[int] of int: rent = {d.values(25, 80, 150)};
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


def menus(d: Data) -> str:
    return f"""{_matrix(d, "w", 60, 30, 1, 99)} {_matrix(d, "gain", 60, 30, 1, 99)}
        array[1..60, 1..30] of var 0..1: x; constraint forall(i in 1..60)(sum(x[i, ..]) <= 1);
        constraint sum(i in 1..60, j in 1..30)(w[i, j] * x[i, j]) <= {500 * d.scale};
        solve maximize sum(i in 1..60, j in 1..30)(gain[i, j] * x[i, j]);"""


def stations(d: Data) -> str:
    sites = [(d.random(), d.random()) for _ in range(120)]
    homes = [(d.random(), d.random()) for _ in range(2000)]
    near = [{k for k, site in enumerate(sites, 1) if dist(site, home) < 0.15} for home in homes]
    return f"""array[int] of set of int: near = {[*filter(None, near)]};
        array[int] of int: rent = {d.values(120, 20, 30)}; array[1..120] of var bool: x;
        constraint forall(s in near)(exists(k in s)(x[k]));
        solve minimize sum(k in 1..120)(rent[k] * x[k]);"""


def polytope(d: Data) -> str:
    return f"""{_matrix(d, "a", 3, 3, -9, 9)} array[1..3] of var int: x;
        constraint forall(i in 1..3)(sum(j in 1..3)(a[i, j] * x[j]) in -99..99);
        solve maximize x[1] * x[2] + x[3];"""


def mixes(d: Data) -> str:
    return f"""{_matrix(d, "use", 6, 25, 0, 30)} array[int] of int: gain = {d.values(25, 20, 40)};
        array[int] of int: stock = {d.values(6, 5000, 9000)}; array[1..25] of var 0..1000: x;
        constraint forall(i in 1..6)(sum(j in 1..25)(use[i, j] * x[j]) <= stock[i]);
        solve maximize sum(j in 1..25)(gain[j] * x[j]);"""


def wishes(d: Data) -> str:
    pairs = [(d.randint(1, 14), d.randint(15, 28))[:: d.choice([1, -1])] for _ in range(110)]
    return f"""{_edges(pairs)} array[int] of int: gap = {d.values(110, 0, 5)};
        array[1..28] of var 0..{40 * d.scale}: x;
        array[1..m] of var bool: met = [x[a[e]] + gap[e] <= x[b[e]] | e in 1..m];
        solve maximize sum(met);"""


def bundles(d: Data) -> str:
    order = d.sample(range(1, 301), 300)
    rings = [(order[k], order[k // 3 * 3 + (k + 1) % 3]) for k in range(300)]
    return f"""{_edges(rings)} {_matrix(d, "w", 4, 300, 1, 50)} array[1..300] of var bool: x;
        constraint forall(e in 1..m)(x[a[e]] -> x[b[e]]);
        constraint forall(i in 1..3)(sum(j in 1..300)(w[i, j] * x[j]) <= {2000 * d.scale});
        solve maximize sum(j in 1..300)(w[4, j] * x[j]);"""


KINDS: list[Callable[[Data], str]] = [
    *(colouring, clashes, stable_set, matching, agents, lot_sizes, depots, rucksack, menus),
    *(stations, polytope, mixes, wishes, bundles),
]

if __name__ == "__main__":
    main(KINDS)
