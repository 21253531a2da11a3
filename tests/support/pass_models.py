"""For each presolve pass that random rows seldom set off, small models that it has work on."""

from itertools import combinations

from random_models import text_of


def new(d, kind, domain, count):
    names = [f"{kind[0]}{len(d.declarations) + k}" for k in range(count)]
    d.names[kind] += names
    d.declarations += [f"var {domain}: {name} :: output_var;" for name in names]
    return names


def post(d, predicate, *arguments):
    d.constraints.append(f"constraint {predicate}({text_of(list(arguments))[1:-1]});")


def boxed(d):
    """The rows keep both variables well within their domains, which can then be left out."""
    xs = new(d, "int", "-12..12", 2)
    for a in d.number(1, 3), -d.number(1, 3):
        for b in d.number(1, 3), -d.number(1, 3):
            post(d, "int_lin_le", [a, b], xs, d.number(-1, 9))
    return d


def cliques(d):
    if d.chance(0.5):
        xs, pair = new(d, "int", f"1..{d.number(3, 5)}", 5), lambda x, y: post(d, "int_ne", x, y)
    else:
        xs, pair = new(d, "bool", "bool", 8), lambda x, y: post(d, "bool_clause", [], [x, y])
        post(d, "bool_clause", d.random.sample(xs, 3), [])
    for x, y in combinations(xs, 2):
        if d.chance(0.92):
            pair(x, y)
    return d


def implications(d):
    bits = new(d, "bool", "bool", 6)
    cycle = d.random.sample(bits, 3)
    for x, y in zip(cycle, [*cycle[1:], cycle[0]]):
        post(d, "bool_clause", [x], [y])
    for _ in range(d.number(1, 5)):
        chosen, cut = d.random.sample(bits, d.number(2, 3)), d.number(0, 2)
        post(d, "bool_clause", chosen[:cut], chosen[cut:])
    return d


def knapsacks(d):
    xs = new(d, "int", "0..1", 5) + new(d, "int", "0..2", 1)
    for _ in range(d.number(1, 2)):
        post(d, "int_lin_le", d.numbers(6, 1, 9), xs, d.number(8, 20))
    return d


def parities(d):
    bits, (total,) = new(d, "bool", "bool", 7), new(d, "int", "0..3", 1)
    for _ in range(d.number(2, 4)):
        post(d, "array_bool_xor", d.random.choices(bits, k=d.number(3, 5)))
    post(d, "bool_lin_eq", [1, 1, d.random.choice([-1, 1, 2])], d.random.sample(bits, 3), total)
    post(d, "int_mod", total, d.random.choice([2, -2, 3]), d.number(0, 1))
    return d


def strict_pairs(d):
    """Comparisons in every form, most of them of variables that differ."""
    xs = new(d, "int", "0..3", 4)
    for truth in new(d, "bool", "bool", 3):
        kind = d.random.choice(["le", "le", "le", "eq"]) + d.random.choice(
            ["_reif", "_reif", "_imp"]
        )
        pair = d.random.sample(xs[: 3 + d.chance(0.3)], 2)
        post(d, f"int_lin_{kind}", [1, -1], pair, d.number(-2, 1), truth)
    post(d, "fzn_all_different_int", xs[:3])
    return d


def wide_sets(d):
    (s,), xs = new(d, "set", "set of 1..6", 1), new(d, "int", "0..6", 2)
    post(d, "set_card", s, d.number(1, 2))
    for x in xs:
        post(d, "set_in_reif", x, s, d.chance(0.7))
    post(d, d.random.choice(["int_lt", "int_ne", "int_le"]), *xs)
    return d


def parallel(d):
    xs, weights = new(d, "int", "-2..3", 3), d.numbers(3, 1, 4)
    for factor in d.random.choices([-2, -1, 1, 1, 3], k=3):
        row = [factor * weight for weight in weights], xs, d.number(-6, 20)
        kind = d.random.choice(["le", "le", "ne", "eq", "le_reif", "le_reif"])
        post(d, f"int_lin_{kind}", *row, *new(d, "bool", "bool", int("reif" in kind)))
    return d


def partial_sums(d):
    """Totals of ever more terms, and rows that have a multiple of some of those, or nearly."""
    xs, weights = new(d, "int", "0..1", 4), [d.random.choice([-2, -1, 1, 1, 2]) for _ in range(4)]
    for count in 3, 4:
        (total,) = new(d, "int", "-2..3", 1)
        factor = d.random.choice([1, 1, -1, 2])
        row = [factor * weight for weight in weights[:count]]
        post(
            d, "int_lin_eq", [*row, d.random.choice([-1, 1])], [*xs[:count], total], d.number(0, 1)
        )
        d.constraints[-1] = d.constraints[-1].replace(";", f" :: defines_var({total});")
    row = [d.random.choice([-2, 3]) * weight for weight in weights] if d.chance(0.2) else weights
    kind = d.random.choice(["le", "ne", "le_reif", "eq_reif"])
    post(d, f"int_lin_{kind}", row, xs, d.number(-1, 3), *new(d, "bool", "bool", "reif" in kind))
    return d


def coefficients(d):
    xs = new(d, "int", "0..1", 3) + new(d, "int", "-1..2", 2)
    for weights in (d.numbers(3, -30, 30) + d.numbers(2) for _ in range(2)):
        most = sum(max(0, weight) for weight in weights) - d.number(0, 9)
        post(d, "int_lin_le", weights, xs, most)
    return d


def symmetry(d):
    xs = new(d, "int", "1..3", 5)
    for x, y in d.random.sample(list(combinations(xs, 2)), d.number(4, 8)):
        post(d, "int_ne", x, y)
    return d


def elimination(d):
    xs, values = new(d, "int", "-2..3", 4), d.numbers(4, -2, 3)
    for weights in (d.numbers(4, -4, 4) for _ in range(3)):
        post(d, "int_lin_eq", weights, xs, sum(map(int.__mul__, weights, values)) + d.chance(0.1))
    return d


def machines(d):
    """Two resources, on one or the other of which most tasks are too large for each other."""
    xs = new(d, "int", "0..5", 3)
    for _ in range(2):
        starts = [*xs, *xs[: d.chance(0.2)]]
        sizes = [d.int(0, 2, 2) if d.chance(0.05) else d.number(1, 3) for _ in starts]
        demands = [d.int(1, 3, 2) if d.chance(0.05) else d.number(1, 3) for _ in starts]
        post(d, "fzn_cumulative", starts, sizes, demands, d.int(3, 4, 2) if d.chance(0.2) else 3)
    return d


def loads(d):
    """A resource, and a first variable that lies beyond the ends of most of its tasks."""
    (end,), count = new(d, "int", "-1..6", 1), d.number(2, 3)
    xs = [new(d, "int", f"{(low := d.number(-1, 1))}..{low + 2}", 1)[0] for _ in range(count)]
    sizes = [d.int(0, 2, 2) if d.chance(0.15) else d.number(d.chance(0.8), 2) for _ in xs]
    on = [d.bool() if d.chance(0.15) else True for _ in xs]
    weights, capacity = d.numbers(count, 0, 3), d.number(2, 5)
    resources = [
        ("fzn_all_different_int", xs),
        ("fzs_disjunctive", on, xs, sizes),
        ("fzs_disjunctive_strict", on, xs, sizes),
        ("fzn_cumulative", xs, sizes, weights, d.int(2, 4, 2)),
        ("fzs_cumulative_opt", on, xs, sizes, weights, capacity),
        ("fzn_bin_packing", capacity, xs, weights),
        ("fzs_bin_packing_capa", d.numbers(4, 1, 5), -1, xs, weights),
    ]
    post(d, *d.random.choice(resources))
    if d.chance(0.25):
        post(d, "array_int_maximum", end, xs)
    for x, size in zip(xs, sizes):
        if d.chance(0.8):
            later = end if d.chance(0.8) else d.random.choice(xs)
            post(d, "int_lin_le", [1, d.number(0, 1), -1], [x, size, later], d.number(-1, 1))
    return d


def used_bins(d):
    """The first variable is the price of the bins that are used, said in one of several ways."""
    (price,), xs = new(d, "int", "-1..4", 1), new(d, "int", "1..2", 2)
    bins = [new(d, "int", f"0..{d.number(2, 4)}", 1)[0] for _ in "ab"]
    truths, bits = new(d, "bool", "bool", 2), new(d, "int", "0..1", 2)
    post(d, "fzs_bin_packing_load", bins, 1, xs, d.numbers(2, 0, 3))
    for load, truth, bit in zip(bins, truths, bits):
        tests = [("int_lt_reif", 0, load)] * 3 + [("int_ne_reif", load, 0), ("int_lt_imp", 0, load)]
        tests += [("int_le_reif", 2, load), ("int_eq_reif", load, 0), ("int_le_reif", load, 3)]
        post(d, *d.random.choice(tests), truth)
        post(d, "bool2int", truth, bit)
    post(d, "int_lin_eq", [-1, *d.numbers(2, -1, 3)], [price, *bits], d.number(-1, 1))
    return d


MAKERS = {
    **{make.__name__: make for make in (cliques, implications, knapsacks, parities, symmetry)},
    **{make.__name__: make for make in (parallel, coefficients, elimination, loads, machines)},
    **{"projection": boxed, "strict-pairs": strict_pairs, "wide-sets": wide_sets},
    "partial-sums": partial_sums,
}
# The passes that put a model into the form in which another looks for its work.
NEEDS = {"knapsacks": ["objective"], "wide-sets": ["tidying", "narrowing"]}
