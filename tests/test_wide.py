"""Every predicate on `var int`, and on values near the ends of the range."""

import re

import pytest
from helpers import all_solutions, brute_force, constrain, declare, solve
from random_models import Draft

from fzn_engine.core.constants import DECISION, LIMIT
from fzn_engine.core.store import Store
from fzn_solve.translate.predicates import known_predicates

PREDICATES = [name for name in known_predicates() if not re.match("(array_)?bool_[^le]", name)]
DOMAIN = re.compile(r"var (\{[-\d,]*\}): (\w+)")


@pytest.mark.parametrize("predicate", PREDICATES)
def test_domains_that_come_only_after_the_constraint(predicate, seeds):
    for seed in seeds(15):
        text = Draft(seed, room=300).add(predicate).text()
        late = constrain(*(f"set_in({name},{values})" for values, name in DOMAIN.findall(text)))
        unbounded = DOMAIN.sub(r"var int: \2", text).replace("solve ", f"{late}solve ")
        assert all_solutions(unbounded) == brute_force(text), unbounded


@pytest.mark.parametrize("predicate", PREDICATES)
def test_values_near_the_ends_of_the_range(predicate, seeds):
    for seed in seeds(25):
        draft = Draft(seed, room=300).add(predicate)
        far = draft.random.choice([2**31, 2**32, 3_037_000_500, LIMIT // 2, LIMIT])

        def moved(found, draft=draft, far=far):
            values = map(int, found[1][1:-1].split(","))
            edge = [v if draft.chance(0.4) else far - abs(v) for v in values]
            signed = {-v if draft.chance(0.2) else v for v in edge}
            return f"var {{{','.join(map(str, signed))}}}: {found[2]}"

        text = DOMAIN.sub(moved, draft.text())
        lookback = draft.random.choice(["learn", "none"])
        assert all_solutions(text, lookback=lookback) == brute_force(text), text


UNBOUNDED_SEARCHES = [{}, {"presolve": "off"}, {"parallel": 2}] + [
    {"heuristic": heuristic, "lookback": lookback}
    for heuristic in ("annotation", "dom-wdeg", "obs", "abs-o", "ibs")
    for lookback in ("learn", "cbj", "none")
]


def worst_values_first(goal):
    order = "indomain_max" if goal == "minimize" else "indomain_min"
    return f"solve :: int_search([x,y],input_order,{order},complete) {goal} x;"


@pytest.mark.parametrize("options", UNBOUNDED_SEARCHES, ids=str)
@pytest.mark.parametrize("goal", ["minimize", "maximize"])
def test_an_objective_with_no_bound(goal, options):
    text = declare(x="int", y="int") + constrain("int_lin_eq([1,-3],[x,y],1)")
    assert solve(text + worst_values_first(goal), **options).status.value == "unbounded"


@pytest.mark.parametrize("options", UNBOUNDED_SEARCHES, ids=str)
def test_an_objective_that_only_search_can_bound(options):
    text = declare(x="int", y="int", a="bool", b="bool") + constrain(
        "int_le_reif(x,5000000000,a)", "int_le_reif(x,7,b)", "bool_clause([a,b],[])", "int_eq(x,y)"
    )
    run = solve(text + worst_values_first("maximize"), **options)
    assert (run.status.value, run.best.objective) == ("optimal", 5_000_000_000)


def test_a_far_optimum_is_not_taken_for_no_bound():
    text = declare(x="int", y="int") + constrain(
        "int_le(y,1000000000)", "int_le(0,y)", "int_times(y,y,x)"
    )
    run = solve(text + "solve maximize x;")
    assert (run.status.value, run.best.objective) == ("optimal", 10**18)


def test_no_claim_is_made_where_the_range_may_have_set_the_optimum():
    text = declare(x="int", y="int") + constrain("int_le(0,y)", "int_pow_fixed(y,3,x)")
    run = solve(text + "solve maximize x;")
    assert run.status.value == "satisfied" and "may be unbounded" in run.observer.warnings[0]
    text = declare(x="int", y="0..5") + constrain(f"int_lin_le([1,1],[x,y],{LIMIT - 9})")
    assert solve(text + "solve maximize x;").status.value != "unbounded"


def test_a_walk_over_many_holes_counts_as_work():
    """Limits and signals are looked at by counted work, so uncounted work would delay them."""
    store = Store()
    x = store.new_variable(0, 10**12)
    store.open_level()
    for value in range(3200, 0, -1):
        store.remove(x, 2 * value, DECISION, 0)
    inserting = store.work
    store.tighten(x, 10**6, DECISION, 0)
    assert inserting > 100_000 and store.work - inserting == 200
