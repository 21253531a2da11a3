"""The upkeep of learnt clauses: restarts by their glue, shortening, and deletion."""

import random

from audit import Audit
from helpers import constrain, declare, engine_solutions, pigeons, solve, translate

from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import FOREVER
from fzn_engine.portfolio.engine_search import EngineSearch
from fzn_engine.search.constants import EXHAUSTED
from fzn_engine.search.glue_trend import GlueTrend
from fzn_engine.search.policy import Policy, StopCondition
from fzn_engine.search.vivification import Vivifier
from fzn_solve.run.options import Options


def tight_rows(seed):
    """Few solutions, and many conflicts on the way to them."""
    draw, names = random.Random(seed), [f"x{i}" for i in range(9)]
    hidden = {x: draw.randint(0, 4) for x in names}
    text = declare(**dict.fromkeys(names, "0..4"))
    for _ in range(3):
        terms = {x: draw.randint(-30, 30) for x in draw.sample(names, 7)}
        side = sum(weight * hidden[x] for x, weight in terms.items())
        text += constrain(f"int_lin_eq({list(terms.values())},[{','.join(terms)}],{side})")
    return text + "solve satisfy;"


def search_of(text):
    main = EngineSearch(translate(text, presolve="off").posting, Options(presolve="off"))
    strategy = Strategy(main.problem, main.settings, main.search)
    return main.search, Policy(strategy.brancher("vsids"), strategy.listeners, trend=GlueTrend())


def test_a_shortened_clause_forbids_no_solution(seeds):
    shortened = 0
    for seed in seeds(20):
        search, policy = search_of(text := tight_rows(seed))
        search.audit = Audit(search.engine, engine_solutions(text))
        search.forgetting.limit, vivifier = 50, Vivifier(search)
        while search.run(policy, StopCondition(30, FOREVER // 2)) != EXHAUSTED:
            vivifier.run(10**6)
        assert search.solutions == 1, text
        shortened += vivifier.shortened
    assert shortened > 100


def test_a_restart_comes_when_the_glue_rises_and_not_again_at_once():
    trend = GlueTrend()
    for _ in range(500):
        trend.note(5)
        assert not trend.is_rising()
    for _ in range(10):
        trend.note(20)
    assert trend.is_rising() and not trend.is_rising()


def test_auto_deletes_and_shortens_clauses_in_a_long_proof():
    run = solve(pigeons(9) + "solve satisfy;", free_search=True, without=["lp", "local"])
    search = run.solver.main.search
    assert run.status.value == "unsatisfiable"
    assert 0 < search.engine.clauses.learnt_count < search.nogoods // 2
