"""The property test: every predicate against its plain meaning, on random small domains."""

from itertools import product

import pytest
from helpers import (
    all_solutions,
    audit_dives,
    brute_force,
    constrain,
    declare,
    root_domains,
    solve,
)
from random_models import Draft, text_of

from fzn_engine.posting import constraints, posting
from fzn_engine.propagators.counting import occurrences
from fzn_engine.propagators.extension import diagram, table
from fzn_engine.propagators.packing import bin_packing, diffn
from fzn_engine.propagators.scheduling import disjunctive
from fzn_parser import parse_text
from fzn_solve.checker import satisfies
from fzn_solve.translate.predicates import integer_predicates

# What propagation at the root is claimed to reach, on distinct variables. A predicate that is
# not listed is only claimed to be right.
CONSISTENCY = {
    **dict.fromkeys(["int_eq", "int_ne", "int_le", "int_lt", "int_lin_le", "int_lin_ne"], "domain"),
    **dict.fromkeys(["int_le_reif", "int_lin_le_reif", "int_lin_le_imp", "bool_lin_le"], "domain"),
    **dict.fromkeys(["bool_clause", "bool_clause_reif", "bool_xor", "array_bool_xor"], "domain"),
    **dict.fromkeys(["array_bool_and", "array_bool_or", "array_int_element"], "domain"),
    **dict.fromkeys(["int_max", "int_min", "array_int_maximum", "array_int_minimum"], "bounds"),
    **dict.fromkeys(["int_abs", "int_plus", "array_var_int_element"], "bounds"),
    **dict.fromkeys(["fzs_table", "fzs_regular", "fzs_mdd", "fzs_lex"], "domain"),
    "int_lin_eq :: domain": "domain",
    "fzn_all_different_int :: value_propagation": None,
    "fzn_all_different_int :: bounds": "bounds",
    "fzn_all_different_int :: domain": "domain",
}
CASES = sorted({*integer_predicates(), *CONSISTENCY})


def rounds_for(case):
    if "diffn" in case:
        return 20  # its hidden Booleans multiply the solutions
    return (
        60
        if case.startswith(("fzn_", "fzs_", "int_", "array_")) and not case.endswith("imp")
        else 30
    )


@pytest.mark.parametrize("case", CASES)
def test_solutions_are_those_of_brute_force(case, seeds):
    solved = 0
    for seed in seeds(rounds_for(case)):
        text = Draft(seed).add(case).text()
        expected = brute_force(text)
        solved += bool(expected)
        for lookback in ("learn", "none"):
            found = all_solutions(
                text, lookback=lookback, heuristic="random", value="random", random_seed=seed
            )
            assert found == expected, f"seed {seed}, {lookback}\n{text}"
    assert solved > 2


@pytest.mark.parametrize("case", CASES)
def test_explanations_force_their_conclusions(case, seeds):
    checked = 0
    for seed in seeds(rounds_for(case)):
        text = Draft(seed, room=600).add(case).text()
        try:
            checked += audit_dives(text, seed)
        except AssertionError as error:
            raise AssertionError(f"seed {seed}\n{text}") from error
    # These only give one literal another name.
    aliases = "bool_eq", "bool_ne", "bool2int", "bool_not", "bool_and", "bool_lt", "int_eq"
    assert checked or case in aliases


# What only large constraints get, brought within the reach of brute force.
LARGE_FORMS = [
    ("array_int_element", posting, {"is_too_large_to_encode": lambda places: True}),
    ("array_int_element", constraints, {"stays_bare": lambda *_: True}),
    ("fzs_table", table, {"is_too_large_to_encode": lambda cells: True}),
    ("fzs_regular", diagram, {"wants_clauses": lambda nodes: not nodes}),
    ("fzs_disjunctive", disjunctive, {"wants_order_booleans": lambda tasks: False}),
    ("fzs_disjunctive_strict", disjunctive, {"wants_order_booleans": lambda tasks: False}),
    ("fzn_diffn", diffn, {"wants_pair_booleans": lambda pairs: False}),
    ("fzn_diffn_nonstrict", diffn, {"wants_pair_booleans": lambda pairs: False}),
    ("fzn_nvalue", occurrences, {"VALUES_PER_PAIR": 0}),
    ("fzn_bin_packing", bin_packing, {"BINS_PER_ITEM": 0}),
]


@pytest.mark.parametrize(("case", "module", "changes"), LARGE_FORMS)
def test_forms_for_large_constraints(case, module, changes, seeds, monkeypatch):
    for name, value in changes.items():
        monkeypatch.setattr(module, name, value)
    for seed in seeds(120):
        text = Draft(seed).add(case).text()
        assert all_solutions(text, heuristic="random", value="random") == brute_force(text), text
        assert all_solutions(text, filtering="bt", lookback="none") == brute_force(text), text
        audit_dives(text, seed)


def test_a_long_automaton_is_not_unrolled_and_still_needs_no_backtracking():
    """It counts the twos modulo 100, so its states fill more than one cell."""
    names = [f"x{i}" for i in range(3000)]
    steps = [state for q in range(100) for state in (q + 1, (q + 1) % 100 + 1)]
    text = declare(**dict.fromkeys(names, "1..2"))
    text += constrain(f"fzs_regular([{','.join(names)}],100,1..2,{steps},1,71..71)")
    run = solve(text + "solve satisfy;", heuristic="lexico", value="min")
    assert run.statistics()["failures"] == 0
    assert run.observer.solutions[0].count(2) == 70
    assert run.solver.main.store.variable_count < 2 * len(names)


@pytest.mark.parametrize("filtering", ["fc", "bt"])
def test_a_held_back_constraint_remembers_earlier_decisions(filtering):
    text = declare(a="1..2", b="1..2", c="3..5") + constrain("fzn_all_different_int([a,b,c])")
    found = all_solutions(
        text + "solve satisfy;", filtering=filtering, lookback="none", heuristic="lexico"
    )
    assert found == [(a, 3 - a, c) for a in (1, 2) for c in (3, 4, 5)]


def test_at_most_one_of_many(seeds):
    for seed in seeds(50):
        draft = Draft(seed)
        literals = text_of(draft.bools(9))
        signs = [draft.random.choice([-2, 2, 3]) for _ in range(9)]
        room = 3 + sum(sign for sign in signs if sign < 0)
        draft.constraints.append(f"constraint bool_lin_le({signs},{literals},{room});")
        assert all_solutions(draft.text()) == brute_force(draft.text()), draft.text()
        audit_dives(draft.text(), seed)


def test_a_count_that_removes_a_value_leaves_the_uncovered_ones():
    text = """var 0..3: x :: output_var;
        constraint fzs_cardinality_low_up([x, 1], [2, 0, 1], [0, 0, 1], [2, 1, 1], false);
        solve satisfy;"""
    assert all_solutions(text) == [(0,), (2,), (3,)]


def test_square_roots_are_exact():
    roots = [*range(1, 40), 94_906_267, 1_518_500_249]
    for root in roots:
        text = f"var 0..2000000000: x :: output_var; constraint int_times(x, x, {root * root});"
        assert all_solutions(text + "solve satisfy;") == [(root,)]


@pytest.mark.parametrize(("case", "level"), [row for row in CONSISTENCY.items() if row[1]])
def test_claimed_consistency_is_reached(case, level, seeds):
    for seed in seeds(100):
        draft = Draft(seed, plain=True).add(case)
        text = draft.text()
        domains = root_domains(text)
        if domains is None:
            continue
        (constraint,) = parse_text(text).constraints
        box = domains if level == "domain" else [range(d[0], d[-1] + 1) for d in domains]
        supports = [values for values in product(*box) if satisfies(constraint, values)]
        for i, domain in enumerate(domains):
            wanted = domain if level == "domain" else {domain[0], domain[-1]}
            assert set(wanted) <= {values[i] for values in supports}, f"seed {seed}\n{text}"


def distinct(strength, **domains):
    text = (
        declare(**domains)
        + f"constraint fzn_all_different_int([{','.join(domains)}]) :: {strength};"
    )
    return root_domains(text + "solve satisfy;")[-1]


def test_each_strength_of_alldifferent_prunes_what_the_weaker_misses():
    assert distinct("value_propagation", a="2..2", b="1..3") == [1, 3]
    hall = {"a": "1..2", "b": "1..2", "c": "1..3"}
    assert (distinct("value_propagation", **hall), distinct("bounds", **hall)) == ([1, 2, 3], [3])
    holes = {"a": "{1,3}", "b": "{1,3}", "c": "1..3"}
    assert (distinct("bounds", **holes), distinct("domain", **holes)) == ([1, 2, 3], [2])


def test_knapsack_prunes_where_two_sums_cannot():
    head = declare(a="0..1", b="0..1", c="0..1", d="0..1", load="0..4", gain="9..30")
    together = "constraint fzn_knapsack([2,2,2,2],[6,3,3,3],[a,b,c,d],load,gain); solve satisfy;"
    apart = constrain(
        "int_lin_eq([2,2,2,2,-1],[a,b,c,d,load],0)", "int_lin_eq([6,3,3,3,-1],[a,b,c,d,gain],0)"
    )
    assert root_domains(head + apart + "solve satisfy;")[0] == [0, 1]
    assert root_domains(head + together)[0] == [1]
