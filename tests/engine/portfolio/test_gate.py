"""The gate passes exactly the solutions, and needs no main engine."""

import random
from itertools import pairwise, product

import pytest
from helpers import (
    Collector,
    brute_force,
    constrain,
    declare,
    possible_values,
    posted,
    solve,
    translate,
)
from random_models import Draft, presolvable, small_model

from fzn_engine.arrays import longs
from fzn_engine.core.constants import FOREVER
from fzn_engine.model.constants import UNLIMITED
from fzn_engine.portfolio import context, upkeep
from fzn_engine.portfolio.gate import Gate
from fzn_engine.search.settings import Settings
from fzn_parser import parse_text
from fzn_solve import FlatZincError


@pytest.mark.parametrize(
    "make", [lambda seed: small_model(seed)[0], lambda seed: presolvable(Draft(seed))]
)
def test_it_passes_the_solutions_and_nothing_else(make, seeds):
    passed = refused = 0
    for seed in seeds(250):
        text, draw = make(seed).text(), random.Random(seed)
        solutions, loaded = brute_force(text), translate(text, presolve="off")
        gate, variables = (
            Gate(loaded.model, Settings(), loaded.engine.store),
            loaded.outputs.variables.numbers,
        )
        every = list(product(*map(possible_values, parse_text(text).variables)))
        for _ in range(12):
            values = draw.choice(solutions if solutions and draw.random() < 0.4 else every)
            given = dict(zip(variables, values))
            if [given[x] for x in variables] != list(values):
                continue  # two variables of the file are one of the model
            numbers, sets = longs(loaded.model.variable_count, UNLIMITED), {}
            for x, value in given.items():
                if isinstance(value, tuple):
                    sets[x] = list(value)
                else:
                    numbers[x] = value
            if any(
                loaded.model.is_fixed(x) and numbers[x] != loaded.model.low.at[x]
                for x in given.keys() - sets
            ):
                continue
            found = gate.confirm(numbers, sets, FOREVER)
            assert (found is not None) == (values in solutions), (seed, values, text)
            passed, refused = passed + (found is not None), refused + (found is None)
    assert min(passed, refused) > 300


@pytest.fixture
def slow_posting(monkeypatch):
    monkeypatch.setattr(context, "DELAY", 0)
    monkeypatch.setattr(upkeep.Posting, "turn_work", 1)


def chain(goal):
    names = [f"x{i}" for i in range(60)]
    rules = [f"int_lin_ne([1,-1],[{a},{b}],{k % 2})" for k, (a, b) in enumerate(pairwise(names))]
    return declare(**dict.fromkeys(names, "1..9")) + constrain(*rules), f"solve {goal};"


def test_a_solution_can_come_with_the_main_engine_left_unposted(slow_posting):
    run = solve("".join(chain("satisfy")), free_search=True, presolve="off")
    assert run.best and run.solver.main is None and len(posted(run).engine.propagators) < 59


def test_the_main_engine_takes_over_what_was_found_before_it(slow_posting):
    class Early(Collector):
        def on_solution(self, run):
            self.solutions.append(run.solver.main is None)

    run = solve("".join(chain("maximize x7")), Early(), free_search=True, presolve="off")
    assert run.observer.solutions[0] and (run.status.value, run.best.objective) == ("optimal", 9)


def test_a_malformed_global_is_refused_before_local_search_reads_it(slow_posting):
    text, goal = chain("satisfy")
    with pytest.raises(FlatZincError, match="3 cells"):
        solve(
            text + constrain("fzs_table([x0,x1],[1,2,3])") + goal, free_search=True, presolve="off"
        )


@pytest.mark.parametrize("rule", ["int_lin_le([],[],-1)", "set_in(x,{0,5})", "int_lt(x,x)"])
@pytest.mark.parametrize("presolve", ["on", "off"])
def test_nothing_passes_for_a_model_that_is_known_to_have_no_solution(rule, presolve):
    loaded = translate(declare(x="1..3") + constrain(rule) + "solve satisfy;", presolve=presolve)
    gate = Gate(loaded.model, Settings(), loaded.engine.store)
    assert not any(gate.confirm(longs(loaded.model.variable_count, v), {}, FOREVER) for v in (1, 2))
