"""Parts of a planted model. Each has the shape that some pass, cut or neighbourhood looks for."""

import math
import operator
from itertools import accumulate, combinations, pairwise

from fzn_solve.checker.floats import FUNCTIONS


def _binaries(d, count):
    return [d.counted(d.flag()) if d.chance(0.3) else d.between(0, 1) for _ in range(count)]


def _some(d, xs, least, most):
    return d.random.sample(xs, min(len(xs), d.number(least, most)))


def knapsacks(d):
    xs = _binaries(d, d.number(8, 36)) + [d.between(-2, 7) for _ in range(d.number(0, 3))]
    most = d.random.choice([9, 60, 1000, 10**7, 10**13])
    for _ in range(d.number(1, 5)):
        d.at_most([(d.number(most // 4, most), x) for x in _some(d, xs, 6, 40)], d.number(0, 2))
    d.costs += [(-d.number(10, 60), x) for x in xs]


def covering(d):
    xs = _binaries(d, d.number(15, 50))
    for _ in range(d.number(20, 90)):
        some = _some(d, xs, 2, 5)
        count = sum(map(d.value, some))
        if count == 1 and d.chance(0.2):
            d.row("int_lin_eq", [(1, x) for x in some], 1)
        elif count > 0 and d.chance(0.7):
            d.row("int_lin_le", [(-1, x) for x in some], -1)
        elif count <= 1:
            d.row("int_lin_le", [(1, x) for x in some], 1)
    d.costs += [(d.number(1, d.random.choice([1, 20])), x) for x in xs]


def general_rows(d):
    """Equations, pairs and rows that are nearly alike, which presolve rewrites."""
    xs, rows = [d.between(-d.number(0, 9), d.number(1, 40)) for _ in range(d.number(5, 14))], []
    for _ in range(d.number(4, 16)):
        terms = [(d.number(-9, 9), x) for x in _some(d, xs, 2, 5)]
        if rows and d.chance(0.3):
            terms = [(w * 2 + d.chance(0.2), x) for w, x in d.random.choice(rows)]
        rows.append(terms)
        relation, side = d.random.choice(["le", "le", "le", "eq", "ne"]), d.total(terms)
        side += {"le": d.number(0, 5), "eq": 0, "ne": d.random.choice([-1, 1])}[relation]
        if d.chance(0.4):
            d.row(
                f"int_lin_{relation}{d.random.choice(['_reif', '_imp'])}", terms, side, d.flag(True)
            )
            d.costs.append((-d.number(0, 30), d.counted(d.names["bool"][-1])))
        else:
            d.row(f"int_lin_{relation}", terms, side)
    d.costs += [(d.number(-9, 9), x) for x in xs]


def clauses(d):
    flags = [d.flag() for _ in range(d.number(20, 110))]
    for _ in range(d.number(3, 5) * len(flags)):
        some, cut = _some(d, flags, 3 - d.chance(0.1), 3), d.number(0, 3)
        if any(map(d.value, some[:cut])) or not all(map(d.value, some[cut:])):
            d.post("bool_clause", some[:cut], some[cut:])
    d.costs += [(d.number(1, 9), d.counted(flag)) for flag in _some(d, flags, 5, 40)]


def parities(d):
    flags = [d.flag() for _ in range(d.number(10, 40))]
    for _ in range(d.number(5, len(flags) - 3)):
        some = _some(d, flags, 2, 7)
        d.post("array_bool_xor", some + [True] * (1 - sum(map(d.value, some)) % 2))
    d.costs += [(d.number(1, 9), d.counted(flag)) for flag in flags]


def schedule(d):
    """The hidden tasks run one after another, so any resource allows them."""
    lengths = d.numbers(d.number(5, 13), 1, 9)
    *times, end = accumulate(lengths, initial=0)
    starts, tasks = [d.between(0, end, time) for time in times], range(len(times))
    span = d.between(0, end, end)
    for i in tasks:
        d.row("int_lin_le", [(1, starts[i]), (-1, span)], -lengths[i])
    for i, j in _some(d, list(combinations(tasks, 2)), 0, 6):
        d.row("int_lin_le", [(1, starts[i]), (-1, starts[j])], -lengths[i])
    for _ in range(d.number(1, 3)):
        some = _some(d, tasks, 3, 9)
        xs, sizes = [starts[i] for i in some], [lengths[i] for i in some]
        luck = d.number(0, 3)
        if luck == 0:
            d.post("fzn_cumulative", xs, sizes, d.numbers(len(xs), 1, 4), d.number(4, 7))
        elif luck == 1:
            d.post("fzn_diffn", xs, [d.between(0, 3) for _ in xs], sizes, d.numbers(len(xs), 1, 3))
        else:
            present = [d.chance(0.9) or d.flag() for _ in xs]
            d.post("fzs_disjunctive", present, xs, sizes)
    d.costs += [(20, span)] if d.chance(0.5) else [(d.number(1, 4), x) for x in starts]


def tour(d):
    size = d.number(5, 13)
    order = d.random.sample(range(1, size + 1), size)
    following = dict(pairwise([*order, order[0]]))
    xs = [d.between(1, size, following[node]) for node in range(1, size + 1)]
    d.post(d.random.choice(["fzs_circuit", "fzs_subcircuit", "fzs_circuit"]), xs, 1)
    _price(d, xs, size)


def fleet(d):
    """The depots are the last nodes. With one and no loads, it is a tour of symmetric costs."""
    customers, depots = d.number(5, 10), d.number(1, 3)
    size, nodes = customers + depots, range(1, customers + depots + 1)
    order = [size, *d.random.sample(nodes[:-1], size - 1)]
    before = {head: tail for tail, head in pairwise([*order, size])}
    xs = [d.between(1, size, before[node]) for node in nodes]
    d.post("fzs_circuit", xs, 1)
    points = [d.numbers(2, 0, 30) for _ in range(customers)] + [d.numbers(2, 0, 30)] * depots
    for x, (a, b) in zip(xs, points):
        prices = [abs(a - p) + abs(b - q) for p, q in points]
        d.post("array_int_element", x, prices, price := d.between(0, 60, prices[d.value(x) - 1]))
        d.costs.append((1, price))
    if depots > 1:
        demands, carried = d.numbers(customers, 1, 9), {}
        for node in order:
            carried[node] = carried[before[node]] + demands[node - 1] if node <= customers else 0
        most = max(carried.values())
        loads = [d.between(0, most * (node <= customers), carried[node]) for node in nodes]
        for x, load, demand in zip(xs, loads, demands):
            d.post(
                "array_var_int_element",
                x,
                loads,
                last := d.between(0, most, d.value(load) - demand),
            )
            d.row(d.random.choice(["int_lin_eq", "int_lin_le"]), [(1, last), (-1, load)], -demand)


def _price(d, xs, size):
    for x in xs:
        prices = d.numbers(size, 0, 50)
        price = d.between(0, 50, prices[d.value(x) - 1])
        d.post("array_int_element", x, prices, price)
        d.costs.append((1, price))


def assignment(d):
    size = d.number(5, 12)
    xs = [d.between(1, size, v) for v in d.random.sample(range(1, size + 1), size - d.number(0, 2))]
    d.post("fzn_all_different_int", xs)
    for x, y in _some(d, list(combinations(xs, 2)), 0, 8):
        d.post(
            "fzs_table",
            [x, y],
            [d.value(x), d.value(y), *d.numbers(2 * (size * size // 2), 1, size)],
        )
    _price(d, xs, size)


def colouring(d):
    """Its values are interchangeable, unless another constraint tells them apart."""
    xs = [d.between(1, 7) for _ in range(d.number(8, 22))]
    for x, y in combinations(xs, 2):
        if d.value(x) != d.value(y) and d.chance(0.5):
            d.post("int_ne", x, y)
    if d.chance(0.5):
        d.post("fzn_nvalue", count := d.between(1, 7, len(set(map(d.value, xs)))), xs)
    else:
        d.post("array_int_maximum", count := d.between(1, 7, max(map(d.value, xs))), xs)
    d.costs.append((25, count))


def bins(d):
    count, weights = d.number(2, 5), d.numbers(d.number(6, 16), 1, 30)
    xs = [d.between(1, count) for _ in weights]
    sums = [sum(w for w, x in zip(weights, xs) if d.value(x) == k + 1) for k in range(count)]
    loads = [d.between(0, max(sums), load) for load in sums]
    d.post("fzs_bin_packing_load", loads, 1, xs, weights)
    d.post("array_int_maximum", fullest := d.between(0, max(sums), max(sums)), loads)
    d.costs.append((3, fullest))


def network(d):
    """The hidden arcs make a tree from node 1."""
    size = d.number(6, 16)
    tree = [(d.number(1, node - 1), node) for node in range(2, size + 1)]
    others = [(d.number(1, size), d.number(1, size)) for _ in range(2 * size)]
    arcs = [d.flag(k < len(tree)) for k in range(len(tree) + len(others))]
    tails, heads = map(list, zip(*tree, *others))
    nodes = [d.chance(0.5) or d.flag(True) for _ in range(size)]
    if d.chance(0.5):
        d.post("fzs_connected", tails, heads, arcs, nodes)
    else:
        d.post("fzs_reach", tails, heads, arcs, [True] + [False] * (size - 1), nodes)
    if d.chance(0.4):
        d.post("fzs_acyclic", size, tails, heads, arcs)
    d.costs += [(d.number(-3, 20), d.counted(arc)) for arc in arcs]


INTEGER_BLOCKS = [
    *(knapsacks, covering, general_rows, clauses, parities, schedule),
    *(tour, fleet, assignment, colouring, bins, network),
]


def _quarters(d, low, high):
    """A double holds their sums and products exactly, so the hidden values fit exactly."""
    return d.number(4 * low, 4 * high) / 4


def as_float(d, x):
    d.post("int2float", x, real := d.new("float", float(d.value(x))))
    return real


def _function(d, xs):
    name = d.random.choice(["abs", "min", "max", "times", d.random.choice(list(FUNCTIONS))])
    arguments = d.random.choices(xs, k=2 if name in ("min", "max", "times", "div", "pow") else 1)
    try:
        value = FUNCTIONS[name](*map(d.value, arguments))
    except (ValueError, ZeroDivisionError, OverflowError):
        return []
    if abs(value) > 500:
        return []
    d.post(f"float_{name}", *arguments, result := d.new("-512.0..512.0", value))
    return [result]


def floats(d):
    """Return terms of a cost. Sometimes every float is defined by integers."""
    small = [x for x in d.names["int"] if abs(d.value(x)) < 100]
    xs = [as_float(d, x) for x in _some(d, small, 2, 6)]
    xs += [d.new("-6.0..9.5", _quarters(d, -6, 9)) for _ in range(d.random.choice([0, 2, 6]))]
    results = [x for _ in range(d.random.choice([0, 0, 1, 3])) for x in _function(d, xs)]
    for _ in range(d.number(1, 8)):
        relation = d.random.choice(["le", "le", "lt", "eq", "ne"])
        some = _some(d, xs if relation == "eq" else xs + results, 1, 4)
        terms = [(_quarters(d, -4, 4), x) for x in some]
        total = d.total(terms)
        side = d.random.choice([math.ceil(total) + 0.25, math.floor(total) - 0.25])
        if {*some} <= {*xs} and d.chance(0.8 if relation == "eq" else 0.3):
            side = total
        holds = getattr(operator, relation)(total, side)
        if holds and d.chance(0.6):
            d.row(f"float_lin_{relation}", terms, float(side))
        else:
            d.row(f"float_lin_{relation}_reif", terms, float(side), flag := d.flag(holds))
            d.costs.append((d.number(-9, 9), d.counted(flag)))
    return [(_quarters(d, -4, 4), x) for x in xs + results]
