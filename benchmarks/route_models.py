"""Routing problems on random data, each in several spellings that mean the same."""

from math import dist
from random import Random

from spellings import Problem, Spellings


def _data(draw: Random, customers: int, depots: int = 1, detour: int = 0) -> str:
    """The depots are the last places."""
    points = [(draw.randint(0, 500), draw.randint(0, 500)) for _ in range(customers + depots)]
    rows = [
        [round(dist(p, q)) + draw.randint(0, detour) * (p != q) for q in points] for p in points
    ]
    opens = [draw.randint(0, 2000) for _ in range(customers)]
    cells = "|".join(",".join(map(str, row)) for row in rows)
    return f"""int: c = {customers}; set of int: C = 1..c; int: depots = {depots}; int: H = 4500;
        array [int, int] of int: between = [|{cells}|];
        array [C] of int: amount = {[draw.randint(1, 20) for _ in range(customers)]};
        array [C] of int: opens = {opens};
        array [C] of int: closes = {[max(800, t + draw.randint(200, 900)) for t in opens]};\n"""


def _nodes(copies: str, depot: str = "c + 1") -> str:
    return f"""int: n = c + {copies}; set of int: N = 1..n; set of int: D = c + 1..n;
        array [N] of int: at = [if i in C then i else {depot} endif | i in N];
        array [N, N] of int: d = array2d(N, N, [between[at[i], at[j]] | i, j in N]);
        array [N] of int: demand = amount ++ [0 | i in D];
        array [N] of int: ready = opens ++ [0 | i in D];
        array [N] of int: due = closes ++ [H | i in D];\n"""


NEXT = "array [N] of var N: next; constraint circuit(next);\n"
PREV = "array [N] of var N: prev; constraint circuit(prev);\n"
BOTH = NEXT + "array [N] of var N: prev; constraint inverse(next, prev);\n"
ORDER = "array [N] of var N: stop; constraint all_different(stop) /\\ stop[1] = n;\n"
BY_NEXT = "sum (i in N) (d[i, next[i]])"
BY_PREV = "sum (i in N) (d[prev[i], i])"
BY_ARCS = "sum (i, j in N) (d[i, j] * (next[i] = j))"
BY_ORDER = "sum (k in N) (d[stop[k], stop[k mod n + 1]])"


def _tour(data: str) -> Spellings:
    ways = {
        "successors": (NEXT, BY_NEXT), "both": (BOTH, BY_PREV), "arcs": (NEXT, BY_ARCS),
        "order": (ORDER, BY_ORDER),
    }  # fmt: skip
    return {k: f"{data}{_nodes('1')}{way}solve minimize {cost};" for k, (way, cost) in ways.items()}


def tour(draw: Random, customers: int) -> Spellings:
    return _tour(_data(draw, customers))


def asymmetric(draw: Random, customers: int) -> Spellings:
    return _tour(_data(draw, customers, detour=60))


def _giant_tours(data: str, has_windows: bool) -> Spellings:
    """One copy of the depot for each vehicle."""
    loads = {
        "predecessors": PREV + """constraint forall (i in D) (load[i] = 0);
            constraint forall (i in C) (load[i] = load[prev[i]] + demand[i]);""",
        "successors": NEXT + r"""constraint forall (i in D) (load[i] = 0);
            constraint forall (i in N) (
              next[i] in C -> load[next[i]] >= load[i] + demand[next[i]]);""",
        "implications": NEXT + """constraint forall (i in D) (load[i] = 0);
            constraint forall (i in N, j in C) (next[i] = j -> load[j] = load[i] + demand[j]);""",
        "order": ORDER + """constraint load[1] = 0; constraint forall (k in 2..n) (
            load[k] = if stop[k] in D then 0 else load[k - 1] + demand[stop[k]] endif);""",
    }  # fmt: skip
    windows = r"""constraint forall (i in D) (t[i] = 0);
        constraint forall (i in C) (t[i] in ready[i]..due[i]);"""
    times = {
        "predecessors": windows + """
            constraint forall (i in D) (t[prev[i]] + 10 + d[prev[i], i] <= H);
            constraint forall (i in C) (t[i] = max(ready[i], t[prev[i]] + 10 + d[prev[i], i]));""",
        "successors": windows + """constraint forall (i in N) (
            t[i] + 10 + d[i, next[i]] <= if next[i] in C then t[next[i]] else H endif);""",
        "implications": windows + """constraint forall (i, j in N) (
            next[i] = j -> t[i] + 10 + d[i, j] <= if j in C then t[j] else H endif);""",
        "order": r"""constraint t[1] = 0 /\ t[n] + 10 + d[stop[n], n] <= H;
            constraint forall (k in 2..n) (
              let { var int: a = t[k - 1] + 10 + d[stop[k - 1], stop[k]]; } in a <= H
              /\ (stop[k] in C -> t[k] >= a) /\ ready[stop[k]] <= t[k] /\ t[k] <= due[stop[k]]);""",
    }  # fmt: skip
    costs = {"predecessors": BY_PREV, "order": BY_ORDER}
    head = data + _nodes("c div 5 + 2") + "array [N] of var 0..100: load;\n"
    return {
        name: f"{head}{text}\n"
        + f"array [N] of var 0..H: t; {times[name]}\n" * has_windows
        + f"solve minimize {costs.get(name, BY_NEXT)};"
        for name, text in loads.items()
    }


def _fleets(data: str, capacity: str = "100", fee: str = "0", rest: str = "") -> Spellings:
    """A start and an end for each vehicle."""
    head = f"""{data} int: m = c div 5 + 2; set of int: V = 1..m;
        {_nodes("2 * m", "c + 1 + (i - c - 1) mod m mod depots")}
        array [V] of int: capacity = [{capacity} | v in V]; array [N] of var V: vehicle;\n"""
    ends = r"""constraint forall (v in V) (
        next[c + m + v] = c + v mod m + 1 /\ vehicle[c + v] = v /\ vehicle[c + m + v] = v);"""
    carried = NEXT + ends + "constraint forall (i in 1..c + m) (vehicle[next[i]] = vehicle[i]);"
    load = """array [N] of var 0..max(capacity): load;
        constraint forall (v in V) (load[c + v] = 0);"""
    ways = {
        "packing": carried + "constraint bin_packing_capa(capacity, vehicle[C], amount);",
        "sums": carried
        + """constraint forall (v in V) (
            sum (i in C) (amount[i] * (vehicle[i] = v)) <= capacity[v]);""",
        "both": BOTH + ends + load + r"""constraint forall (i in N diff c + 1..c + m) (
            vehicle[prev[i]] = vehicle[i] /\ load[i] <= capacity[vehicle[i]]);
            constraint forall (i in 1..c + m) (load[next[i]] = load[i] + demand[i]);""",
        "implications": NEXT + ends + load + r"""constraint forall (i in 1..c + m, j in N) (
            next[i] = j -> vehicle[j] = vehicle[i] /\ load[j] >= load[i] + demand[j]);
            constraint forall (v in V) (load[c + m + v] <= capacity[v]);""",
    }  # fmt: skip
    cost = f"sum (i in 1..c + m) (d[i, next[i]]) + sum (v in V) ({fee} * (next[c + v] in C))"
    return {name: f"{head}{way}\n{rest}\nsolve minimize {cost};" for name, way in ways.items()}


def capacities(draw: Random, customers: int) -> Spellings:
    data = _data(draw, customers)
    return _giant_tours(data, False) | {"packing": _fleets(data)["packing"]}


def windows(draw: Random, customers: int) -> Spellings:
    return _giant_tours(_data(draw, customers), True)


def depots(draw: Random, customers: int) -> Spellings:
    return _fleets(_data(draw, customers, depots=3))


def mixed_fleet(draw: Random, customers: int) -> Spellings:
    """Vehicles that differ, each with a cost for being used."""
    return _fleets(_data(draw, customers), "50 * (1 + v mod 3)", "(100 + 3 * capacity[v])")


def pickups(draw: Random, customers: int) -> Spellings:
    """Each odd customer sends something to the next."""
    rest = r"""array [N] of var 0..2000: t; constraint forall (v in V) (t[c + v] = 0);
        constraint forall (i in 1..c + m) (t[next[i]] >= t[i] + 10 + d[i, next[i]]);
        constraint forall (i in C where i mod 2 = 0) (
          vehicle[i - 1] = vehicle[i] /\ t[i - 1] <= t[i]);"""
    return _fleets(_data(draw, customers), rest=rest)


def prizes(draw: Random, customers: int) -> Spellings:
    """One tour of limited length, for the most that its visits bring."""
    head = _data(draw, customers) + _nodes("1") + "int: L = 1500;\n"
    sub = "array [N] of var N: next; constraint subcircuit(next) /\\ next[n] != n;\n"
    gain = "solve maximize sum (i in C) (amount[i] * (next[i] != i));"
    ways = {
        "sum": f"{sub}constraint {BY_NEXT} <= L; {gain}",
        "arcs": f"{sub}constraint {BY_ARCS} <= L; {gain}",
        "predecessors": f"{sub}constraint {BY_PREV} <= L; {gain}".replace("next", "prev"),
        "times": rf"""{sub} array [N] of var 0..L: t; constraint forall (i in N) (
            next[i] != i -> t[next[i]] >= if i = n then 0 else t[i] endif + d[i, next[i]]);
            {gain}""",
    }  # fmt: skip
    return {name: head + way for name, way in ways.items()}


def side_constraint(draw: Random, customers: int) -> Spellings:
    """Certain customers may not share a vehicle, which no shape knows."""
    rest = "constraint forall (i in 1..c div 8) (vehicle[i] != vehicle[c + 1 - i]);"
    return _fleets(_data(draw, customers), rest=rest)


PROBLEMS: list[Problem] = [
    tour, asymmetric, capacities, windows, depots, mixed_fleet, pickups, prizes,
]  # fmt: skip
