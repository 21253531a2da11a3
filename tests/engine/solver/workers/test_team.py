"""Whole teams, in the simulation: their verdicts, their losses, and workers that lie."""

from collections import Counter
from itertools import combinations

import pytest
from float_models import real, row
from helpers import Budget, all_solutions, constrain, declare, pigeons, ruler, solve, translate
from simulated import simulated
from simulation import Simulation

from fzn_engine.arrays import longs_from, longs_of
from fzn_engine.portfolio.catalogue import NO_ENGINE, ROLES, shares_of
from fzn_engine.portfolio.mates import POOL_SIZE, Mate, Mates
from fzn_engine.portfolio.portfolio import Portfolio
from fzn_engine.propagators.reals.grid import cell
from fzn_engine.search.settings import AUTO_PARTS
from fzn_engine.solver.workers import worker
from fzn_engine.solver.workers.messages import Report


def queens(count):
    text = declare(**{f"q{i}": f"1..{count}" for i in range(count)})
    for i, j in combinations(range(count), 2):
        text += constrain(*(f"int_lin_ne([1,-1],[q{i},q{j}],{d})" for d in (0, i - j, j - i)))
    return text + "solve satisfy;"


def test_a_proof_is_split_and_survives_the_loss_of_workers(seeds):
    seen = Counter()
    for seed in seeds(12):
        with simulated(seed, losses=seed % 4) as counts:
            count = 2 + seed % 7
            run = solve(ruler(8), free_search=seed % 3 > 0, parallel=count, random_seed=seed)
            assert (run.status.value, run.best.objective) == ("optimal", 34), seed
            assert run.observer.objectives == sorted(set(run.observer.objectives), reverse=True)
            refusal = solve(pigeons(7) + "solve satisfy;", parallel=count, presolve="off")
            assert refusal.status.value == "unsatisfiable", seed
        seen += counts + Counter(lost=len(run.observer.warnings))
    assert min(seen["split"], seen["refute"], seen["lost"]) > 0


def test_no_claim_rests_on_a_lost_leaf(seeds):
    """The shortest ruler and its mirror image are the only solutions."""
    text = ruler(8).partition("solve")[0] + "constraint int_le(m7, 34); solve satisfy;"
    for seed in seeds(15):
        with simulated(seed, losses=4):
            run = solve(text, parallel=6, random_seed=seed)
        assert run.status.value == "satisfied", seed


@pytest.mark.parametrize("heuristic", [None, "dom"])
def test_each_solution_is_listed_once_whoever_is_lost(heuristic, seeds):
    """There are more than clauses block, so both ways to avoid a repeat are used."""
    texts = queens(8), declare(x="1..40", y="{1,5,9}", s="set of 1..5") + "solve satisfy;"
    for text in texts:
        expected, finders = all_solutions(text), set()
        for seed in seeds(6):
            with simulated(seed, losses=seed % 3):
                options = {"parallel": 2 + seed % 4, "heuristic": heuristic}
                run = solve(text, Budget(10**12), all_solutions=True, **options)
            assert run.status.value == "all solutions", seed
            assert sorted(run.observer.solutions) == expected, seed
            finders |= {finder.partition(":")[0] for finder in run.observer.finders}
        assert len(finders) > 2


class Lying(Simulation):
    def post(self, time, number, message, work):
        if isinstance(message, Report) and message.solutions:
            message = message._replace(solutions=[*map(self.spoil, message.solutions)])
        super().post(time, number, message, work)


def zeros(found):
    return found._replace(numbers=bytes(len(found.numbers)))


def boasting(found):
    return found._replace(cost=found.cost - 2**40)


def shifted(found):
    return found._replace(reals={x: value + 0.25 for x, value in found.reals.items()})


def with_reals():
    text = ruler(7).partition("solve")[0].replace("constraint", real("m", 0, 99) + "constraint", 1)
    text = real("a", 0, 99) + real("b", 0, 1) + text + constrain("int2float(m6, m)")
    return text + row("le", [1, -3, -7], ["m", "a", "b"], 0.5) + "solve minimize a;"


@pytest.mark.parametrize(
    ("text", "spoil", "options"),
    [
        (ruler(8), zeros, {}),
        (ruler(8), boasting, {}),
        (queens(9), zeros, {"all_solutions": True}),
        (with_reals(), shifted, {}),
        (with_reals(), boasting, {}),
    ],
    ids=["values", "cost", "listed", "reals", "cost of reals"],
)
def test_a_worker_whose_solution_is_false_is_dismissed(text, spoil, options, monkeypatch):
    monkeypatch.setattr(Lying, "spoil", staticmethod(spoil), raising=False)
    monkeypatch.setattr(worker.Worker, "turns", late_at_home(worker.Worker.turns))
    with simulated(exchange=Lying):
        run = solve(text, free_search=True, parallel=2, **options)
    alone = solve(text, free_search=True, **options)
    assert run.observer.warnings == ["worker 2 is dismissed: its solution does not fit the model"]
    assert run.status == alone.status and run.best.objective == pytest.approx(alone.best.objective)
    assert not options or sorted(run.observer.solutions) == sorted(alone.observer.solutions)


def late_at_home(turns):
    """So that the other worker finds the first solution."""

    def late(self):
        for _ in range(200 * (self.context.worker == 0)):
            self.store.spend(100_000)
        return turns(self)

    return late


def test_engines_that_number_their_variables_differently_share_no_literals(monkeypatch):
    context_for = worker.context_for

    def narrowed(job, number, poll):
        context = context_for(job, number, poll)
        context.posting.narrow(context.model.goals[0].variable, [(0, 50), (52, 60 + number)])
        return context

    monkeypatch.setattr("simulation.context_for", narrowed)
    monkeypatch.setattr(worker.Worker, "_take_leaf", lambda self, path: None)
    with simulated():
        run = solve(ruler(8), free_search=True, parallel=3)
    team = run.solver.attempt.team
    assert run.best.objective == 34 and len({member.numbering for member in team.members}) == 3
    assert not any(member.news for member in team.members)


def test_a_worker_without_room_for_an_engine_posts_none_and_still_helps():
    with simulated(most_engines=1):
        run = solve(ruler(13), Budget(60_000_000), free_search=True, parallel=3)
    others = run.solver.attempt.team.exchange.remotes.values()
    assert [remote.context.main for remote in others] == [None, None]
    assert all(remote.context.incumbent and remote.context.store.work > 10**6 for remote in others)


@pytest.mark.parametrize("without", [(), AUTO_PARTS])
@pytest.mark.parametrize("role", [role for role in ROLES if role != NO_ENGINE])
def test_every_role_can_finish_alone_whatever_is_switched_off(role, without):
    attempt = translate(ruler(6), free_search=True, without=without).attempt
    for _ in Portfolio(attempt.context, shares_of(role)).turns():
        pass
    assert not attempt.context.is_open() and attempt.best.objective == 17


def test_the_pool_keeps_a_worse_solution_that_differs_over_better_ones_that_do_not():
    mates = Mates(0)
    for k in range(POOL_SIZE):
        mates.add(Mate(100 + k, longs_of([k] * 20)))
    for k in range(50):
        mates.add(Mate(50 - k, longs_from(bytes(longs_of([0] * 19 + [100 + k])))))
    assert sorted(mate.cost for mate in mates.pool) == [1, *range(101, 100 + POOL_SIZE)]


def test_a_finder_with_a_wider_gap_of_its_own_is_not_taken_for_a_liar():
    text = real("x", 1000, 1001) + real("y", 0, 1) + row("le", [-1, 1], ["x", "y"], -1000)
    text += constrain("float_times(y, y, y)") + "solve minimize x;"
    context = translate(text, presolve="off").attempt.context
    completion = context.post().completion
    values = [float(low) for low, _ in context.model.reals.bounds.values()]
    admitted = [completion.admits(values, cell(1000 - gap)) for gap in (5e-4, 5e-3)]
    assert admitted == [True, False]


@pytest.mark.parametrize("test", ["int_le_reif(3,n,b)", "int_le_reif(n,3,b)", "int_eq_reif(n,3,b)"])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_gate_knows_the_value_of_a_comparison_that_counts_as_a_float(test, sign):
    text = declare(n="0..9", b="bool", i="0..1") + real("f", 0, 1) + real("x", -9, 9)
    text += real("y", -9, 9) + constrain(test, "bool2int(b,i)", "int2float(i,f)")
    text += row("le", [sign, -1, -1], ["f", "x", "y"], 0) + row("le", [-1, 1], ["x", "y"], 0)
    text += "solve minimize x;"
    finder, gate = (translate(text, presolve="off").attempt for _ in range(2))
    finder.search()
    assert gate.context.post().fits_reals(finder.context.incumbent)
