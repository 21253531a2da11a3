"""Ordering interchangeable values must keep the optimum, and an annotation's choice."""

import random
from collections import Counter
from itertools import combinations

import pytest
from helpers import Budget, all_solutions, brute_force, constrain, declare, posted, solve

INTS = ["x0", "x1", "x2", "x3"]
SETS = ["s0", "s1", "s2"]
BLIND = [
    *("int_ne({x},{y})", "int_eq_reif({x},{y},b)", "fzn_all_different_int([{x},{y},{z}])"),
    *("fzn_nvalue(n,[{x},{y},{z}])", "fzn_count_eq([{x},{y}],{z},n)", "int_ne({x},{k})"),
    *("fzn_count_neq([{x},{y},{z}],{k},n)", "array_var_int_element(n,[{x},{y},{k}],{z})"),
    *("fzs_at_most([{x},{y},{z}],{k},n,0)", "fzs_at_least([{x},{y}],{z},n,1)"),
]
BLIND_ON_SETS = [
    *("set_card({s},n)", "set_ne({s},{t})", "set_subset_reif({s},{t},b)", "set_in(x0,{s})"),
    *("set_union({s},{t},{u})", "set_intersect({s},{t},{u})", "set_diff({s},{t},{u})"),
    *("set_symdiff({s},{t},{u})", "set_in({k},{s})", "set_card({s},{k})"),
    *("array_var_set_element(n,[{s},{{{k}}}],{t})", "set_subset({s},1..{k})"),
]
SPOILERS = ["int_lt({x},{y})", "int_plus({x},{y},n)", "int_eq_reif({x},{k},b)", "int_eq({x},n)"]


def random_model(draw):
    has_sets = draw.random() < 0.4
    ints = INTS[:1] if has_sets else INTS
    text = declare(n="0..3", b="bool")
    text += declare(**{x: draw.choice(["1..3", "1..3", "1..4", "{1,3,4}"]) for x in ints})
    if has_sets:
        text += declare(**{s: draw.choice(["set of 1..3"] * 4 + ["set of {1,3}"]) for s in SETS})
    forms = draw.choices(BLIND_ON_SETS if has_sets else BLIND, k=draw.randint(2, 4))
    if draw.random() < 0.25:
        forms.append("set_lt({s},{t})" if has_sets else draw.choice(SPOILERS))
    for form in forms:
        names = dict(zip("xyzstu", draw.sample(INTS, 3) + draw.sample(SETS, 3)))
        text += constrain(form.format(k=draw.randint(1, 3), **names))
    return text, "set" if has_sets else "int"


def random_search(draw, sort):
    names = SETS if sort == "set" else INTS
    names = ",".join(draw.sample(names, draw.randint(2, len(names))))
    value = draw.choice(["indomain_min", "indomain_max", "indomain_median", "outdomain_min"])
    return f"{sort}_search([{names}],input_order,{value},complete)", names.split(",")


def test_against_brute_force(seeds):
    ordered = Counter()
    for seed in seeds(250):
        text, sort = random_model(random.Random(seed))
        everything = brute_force(text + "solve satisfy;")
        for goal, place in ("n", 0), ("x0", 2):
            for direction, best in ("minimize", min), ("maximize", max):
                run = solve(whole := text + f"solve {direction} {goal};")
                expected = best((values[place] for values in everything), default=None)
                assert (run.best and run.best.objective) == expected, whole
                ordered[sort] += posted(run).presolved.report.changes["symmetry"]
    assert min(ordered["int"], ordered["set"]) > 20


def test_an_annotation_finds_the_same_first_solution(seeds):
    ordered = Counter()
    for seed in seeds(600):
        draw = random.Random(seed)
        text, sort = random_model(draw)
        search, names = random_search(draw, sort)
        text += f"solve :: {search} satisfy;"
        declared = ["n", "b", *(["x0", *SETS] if sort == "set" else INTS)]
        runs = solve(text), solve(text, presolve="off")
        found = [
            [[values[declared.index(x)] for x in names] for values in run.observer.solutions]
            for run in runs
        ]
        assert found[0] == found[1], text
        ordered[sort] += posted(runs[0]).presolved.report.changes["symmetry"]
    assert min(ordered["int"], ordered["set"]) > 5


def test_listed_solutions_are_all_there():
    text = declare(**dict.fromkeys("abc", "1..3")) + constrain("int_ne(a,b)", "int_ne(b,c)")
    assert len(all_solutions(text + "solve satisfy;")) == 12


def cards(count, size, symbols):
    """Any two share exactly one symbol."""
    pairs = list(combinations(range(count), 2))
    text = declare(**{f"c{i}": f"set of 1..{symbols}" for i in range(count)})
    text += declare(**{f"both{i}_{j}": f"set of 1..{symbols}" for i, j in pairs})
    text += constrain(*(f"set_card(c{i},{size})" for i in range(count)))
    for i, j in pairs:
        text += constrain(f"set_intersect(c{i},c{j},both{i}_{j})", f"set_card(both{i}_{j},1)")
    return text + "solve satisfy;"


def colouring(colours, clique):
    """A five-cycle whose nodes all meet a clique needs three more colours than that does."""
    edges = [(i, (i + 1) % 5) for i in range(5)]
    edges += [(i, j) for j in range(5, 5 + clique) for i in range(j)]
    text = declare(**{f"x{i}": f"-3..{colours - 4}" for i in range(5 + clique)})
    return text + constrain(*(f"int_ne(x{i},x{j})" for i, j in edges)) + "solve satisfy;"


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (cards(10, 3, 14), "unsatisfiable"),
        (cards(7, 3, 7), "satisfied"),
        (colouring(16, 14), "unsatisfiable"),
        (colouring(17, 14), "satisfied"),
    ],
    ids=["too many cards", "a plane", "too few colours", "enough colours"],
)
def test_no_proof_is_repeated_for_each_naming(text, status):
    assert solve(text, Budget(20_000_000), free_search=True).status.value == status
