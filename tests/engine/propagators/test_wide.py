"""Every predicate on `var int`, and on values near the ends of the range."""

import re

import pytest
from helpers import all_solutions, brute_force, constrain, declare
from random_models import Draft

from fzn_engine.core.constants import DECISION, LIMIT
from fzn_engine.core.store import Store
from fzn_solve.translate.predicates import integer_predicates

PREDICATES = [name for name in integer_predicates() if not re.match("(array_)?bool_[^le]", name)]
DOMAIN = re.compile(r"var (\{[-\d,]*\}): (\w+)")


@pytest.mark.parametrize("predicate", PREDICATES)
def test_domains_that_come_only_after_the_constraint(predicate, seeds):
    for seed in seeds(8):
        text = Draft(seed, room=300).add(predicate).text()
        late = constrain(*(f"set_in({name},{values})" for values, name in DOMAIN.findall(text)))
        unbounded = DOMAIN.sub(r"var int: \2", text).replace("solve ", f"{late}solve ")
        assert all_solutions(unbounded) == brute_force(text), unbounded


@pytest.mark.parametrize("predicate", PREDICATES)
def test_values_near_the_ends_of_the_range(predicate, seeds):
    for seed in seeds(12):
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


def test_a_walk_over_many_holes_counts_as_work():
    """Limits and signals are looked at by counted work, so uncounted work would delay them."""
    store = Store(lambda: None)
    x = store.new_variable(0, 10**12)
    store.open_level()
    for value in range(3200, 0, -1):
        store.remove(x, 2 * value, DECISION, 0)
    inserting = store.work
    store.tighten(x, 10**6, DECISION, 0)
    assert inserting > 100_000 and store.work - inserting == 400


@pytest.mark.parametrize("side", [LIMIT + 1, 2**62, 2**62 + 1, 5 * 10**18, 2**63 - 2, 2**63 - 1])
@pytest.mark.parametrize("relation", ["le", "eq", "ne", "le_reif", "eq_imp"])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_constant_beyond_the_range(side, relation, sign):
    weights = [sign * (side - 2), sign * 2, sign * (side // 2)]
    row = f"int_lin_{relation}({weights},[x,y,z],{sign * side}{',b' * ('_' in relation)})"
    text = declare(x="0..2", y="0..2", z="0..2", b="bool") + constrain(row) + "solve satisfy;"
    assert all_solutions(text) == brute_force(text)
