"""The propagators that only models too large for the property test bring into play."""

from collections import Counter

import pytest
from helpers import all_solutions, audit_dives, brute_force, constrain, declare, solve
from random_models import Draft, braces, text_of


def crowded(d, values, size):
    """Six variables on few values, with holes."""
    names = [f"x{i}" for i in range(6)]
    domains = {x: braces(d.random.sample(values, d.number(2, size))) for x in names}
    return declare(**domains), text_of(names)


def distinct(d):
    """Five of them share four values, and some have one more."""
    few = d.random.sample(range(0, 12, 2), 4)
    domains = {x: braces({*few, d.random.choice([*few, 13])}) for x in "abcde"}
    text = declare(**domains, f="{-1,13,15}")
    return text + constrain("fzn_all_different_int([a,b,c,d,e,f])")


def distinct_except(d):
    text, xs = crowded(d, range(-1, 5), 4)
    return text + constrain(f"fzn_alldifferent_except({xs},{{0}})")


def cardinalities(d):
    text, xs = crowded(d, range(4), 3)
    text += declare(a="0..2", b="1..2")
    return text + constrain(f"fzs_cardinality({xs},[0,1,3],[a,b,{d.number(1, 2)}],false)")


def value_count(d):
    text, xs = crowded(d, range(7), 3)
    return text + declare(n="4..6") + constrain(f"fzn_nvalue(n,{xs})")


def least_counts(d):
    """Four variables must supply four values. Two more hide that from the sum of all counts."""
    domains = {x: braces([*d.random.sample(range(4), d.number(3, 4)), 6]) for x in "pqrs"}
    text = declare(**domains, t="4..5", u="4..5", n="0..2")
    return text + constrain("fzs_cardinality([p,q,r,s,t,u],[0,1,2,3,4],[1,1,1,1,n],false)")


def few_values(d):
    text, xs = crowded(d, range(9), 3)
    return text + declare(n="1..4") + constrain(f"fzn_nvalue(n,{xs})")


def packing(d):
    text, xs = crowded(d, range(1, 5), 4)
    capacities = [d.random.choice([12, 12, 11, 9]) for _ in range(4)]
    return text + constrain(f"fzs_bin_packing_capa({capacities},1,{xs},{d.numbers(6, 3, 8)})")


def parities(d):
    """XORs, reified ones, and sums whose remainder is known."""
    bits = [f"b{i}" for i in range(9)]
    text = declare(**dict.fromkeys(bits, "bool"), total="0..4")
    for _ in range(d.number(2, 4)):
        text += constrain(f"array_bool_xor({text_of(d.random.choices(bits, k=d.number(3, 6)))})")
    weights = [1, 1, d.random.choice([-1, 1, 2]), 1]
    a, b, c = d.random.sample(bits, 3)
    return text + constrain(
        f"bool_xor({a},{b},{c})",
        f"bool_lin_eq({weights},{text_of(d.random.sample(bits, 4))},total)",
        f"int_mod(total,{d.random.choice([2, 2, -2, 4, 3])},{d.number(0, 1)})",
    )


def _arcs(d, count):
    names = [f"e{i}" for i in range(count)]
    ends = [d.random.sample(range(1, 6), 2) for _ in names]
    return declare(**dict.fromkeys(names, "bool")), text_of([*map(list, zip(*ends)), names])[1:-1]


def reach(d):
    text, arcs = _arcs(d, 8)
    text += declare(**dict.fromkeys("pqrs", "bool"))
    return text + constrain(f"fzs_reach({arcs},[true,false,s,false,false],[true,p,q,r,true])")


def connected(d):
    text, edges = _arcs(d, 7)
    text += declare(**dict.fromkeys("pqrst", "bool"))
    return text + constrain(f"fzs_connected({edges},[p,q,r,s,t])")


def acyclic(d):
    text, arcs = _arcs(d, 10)
    return text + constrain(f"fzs_acyclic(5,{arcs})")


MODELS = [
    *[(distinct, "Pigeonholes"), (distinct_except, "Pigeonholes"), (cardinalities, "Pigeonholes")],
    *[(value_count, "MostValues"), (packing, "BinBound"), (parities, "Gauss")],
    *[(least_counts, "LeastCounts"), (few_values, "FewestValues")],
    *[(reach, "Reaching"), (connected, "Reaching"), (acyclic, "Acyclic")],
]


@pytest.mark.parametrize(("make", "propagator"), MODELS)
def test_it_takes_part_and_loses_no_solution(make, propagator, seeds):
    culprits = Counter()
    for seed in seeds(30):
        text = make(Draft(seed)) + "solve satisfy;"
        assert all_solutions(text, heuristic="random", value="random") == brute_force(text), text
        try:
            audit_dives(text, seed, 60, culprits, presolve="on" if make is parities else "off")
        except AssertionError as error:
            raise AssertionError(f"seed {seed}\n{text}") from error
    assert culprits[propagator] >= 3, culprits


def closes_at_once(text, status="unsatisfiable"):
    run = solve(text + "solve satisfy;", heuristic="vsids", without=["lp"])
    return run.status.value == status and run.statistics()["failures"] < 300


def test_pigeons_in_scattered_holes():
    names = [f"x{i}" for i in range(20)]
    text = declare(**dict.fromkeys(names, braces(range(0, 57, 3))), y="0..60")
    assert closes_at_once(text + constrain(f"fzn_all_different_int({text_of([*names, 'y'])})"))


def test_items_of_which_a_bin_takes_two():
    names = [f"x{i}" for i in range(25)]
    sizes = [34 + i % 3 for i in range(25)]
    text = declare(**dict.fromkeys(names, "1..12"))
    assert closes_at_once(text + constrain(f"fzn_bin_packing(100,{text_of(names)},{sizes})"))


def test_a_wide_system_of_parities_is_solved_without_search():
    """It spans three words."""
    d, bits = Draft(1), [f"b{i}" for i in range(150)]
    rows = [f"array_bool_xor({text_of(d.random.sample(bits, 7))})" for _ in range(130)]
    assert closes_at_once(declare(**dict.fromkeys(bits, "bool")) + constrain(*rows), "satisfied")


def test_boxes_that_are_fixed_along_one_axis(seeds):
    """Those that overlap there are kept apart as tasks are, whatever their other sides."""
    for seed in seeds(30):
        d = Draft(seed)
        fixed = [d.numbers(4, 0, 3), d.numbers(4, 1, 3)]
        free = [text_of(list("abcd")), text_of([*d.numbers(3, 0, 2), "h"])]
        first, second = (fixed, free) if seed % 2 else (free, fixed)
        name = d.random.choice(["fzn_diffn", "fzn_diffn_nonstrict"])
        text = declare(**dict.fromkeys("abcd", "0..3"), h="0..2")
        text += (
            constrain(f"{name}({first[0]},{second[0]},{first[1]},{second[1]})") + "solve satisfy;"
        )
        assert all_solutions(text) == brute_force(text), text
