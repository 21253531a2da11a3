"""One solver that is asked many times, against a fresh one for each question."""

from collections import Counter
from dataclasses import replace
from unittest.mock import patch

from mixtures import mixture
from runs import WORK, noting

from fzn_engine.portfolio import context
from fzn_engine.solver import solver
from fzn_engine.solver.query import Limit, Query
from fzn_parser import Model
from fzn_parser.files import read_columns, text_source
from fzn_solve import Status
from fzn_solve.checker import Checker
from fzn_solve.run.loading import Loaded
from fzn_solve.run.options import Options

QUERIES = 6


def _load(text, seed):
    options = Options(free_search=True, check=True, random_seed=seed)
    return Loaded(read_columns(text_source(text)), options, lambda: None, lambda _: None)


def _query(d, numbers, hidden):
    """Most of what it asks for, the hidden solution has."""
    flags = d.random.sample(d.names["bool"], min(len(d.names["bool"]), d.number(0, 9)))
    wishes = [2 * numbers[int(x[1:])] + (d.value(x) == d.chance(0.15)) for x in flags]

    def limit():
        goal = d.number(0, 1)
        return Limit(goal, hidden[goal] + d.number(-3, 3), d.chance(0.3))

    choices = [tuple(limit() for _ in range(d.number(1, 2))) for _ in range(d.number(0, 1))]
    return Query(d.random.choice([None, 0, 0, 1]), tuple(wishes), tuple(choices), budget=WORK)


def _ask(loaded, query):
    outcome = loaded.solver.solve(query)
    if (solution := outcome.solution) is not None:
        Checker(Model(loaded.columns), 0).check(loaded.outputs.of_all_variables(solution.values))
        assert all(solution.values.numbers[x >> 1] != x & 1 for x in query.assumptions)
        for limits in query.choices:
            assert any(solution.costs[g] <= cost - is_strict for g, cost, is_strict in limits)
    return outcome


def _check(claim, solution, goal):
    if solution is not None:
        assert claim.status != Status.UNSATISFIABLE
        assert claim.status != Status.OPTIMAL or claim.solution.costs[goal] <= solution.costs[goal]


def against_fresh_solvers(seed):
    d, cost = mixture(seed, False)
    other, seen = d.random.choice(d.names["int"]), Counter()
    text = d.text(f"solve :: goal_hierarchy([min_goal({cost}),max_goal({other})]) satisfy;")
    kept, hidden = _load(text, seed), (d.value(cost), -d.value(other))
    for _ in range(QUERIES):
        query = _query(d, list(kept.outputs.variables.numbers), hidden)
        with noting(f"{query}\n{text}"), patch.object(context, "DELAY", d.random.choice([0, 4])):
            kept.solver.credit = d.random.choice([solver.FIRST_CREDIT, 20_000])
            ours = _ask(kept, query)
            is_proved = ours.status in solver.PROOFS
            # A proof must hold with its core alone.
            fewer = replace(query, assumptions=ours.core if is_proved else query.assumptions)
            fresh = _ask(_load(text, seed), replace(fewer, is_last=True))
            _check(ours, fresh.solution, query.goal)
            _check(fresh, ours.solution, query.goal)
        seen.update([ours.status.value, *["smaller core"] * (fewer != query)])
    return seen
