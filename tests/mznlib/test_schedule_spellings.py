"""A schedule is read by its meaning, however the model spells it."""

import subprocess
from random import Random

import pytest
import schedule_models
from helpers import COMMAND, Budget, solve, translate

from fzn_engine.local.schedules.evolution import Evolution
from fzn_engine.randomness import Random as Stream
from fzn_engine.structure.schedules.reader import read_schedule

SHAPES = {
    "job_shop": "a shop: 4 machines, 32 tasks",
    "tardy_shop": "a shop: 4 machines, 32 tasks",
    "calendars": "a shop: 4 machines, 32 tasks, calendars",
    "maximal_lags": "a shop: 4 machines, 32 tasks, maximal lags",
    "setups": "a shop: 4 machines, 32 tasks, setups",
    "flexible_shop": "a flexible shop: 3 machines, 40 tasks",
    "parallel_machines": "a flexible shop: 3 machines, 32 tasks",
    "project": "a project: 3 resources, 32 tasks",
    "several_modes": "a project: 2 resources, 24 tasks, modes, budgets",
}


@pytest.mark.parametrize("problem", SHAPES)
def test_each_spelling_has_the_same_shape_whose_timetables_are_solutions(problem, flatten):
    measures = set()
    for name, text in getattr(schedule_models, problem)(Random(1), 8).items():
        loaded = translate(flatten(text), free_search=True)
        model, context = loaded.model, loaded.attempt.context
        schedule = read_schedule(model, model.goals[0], lambda: None)
        assert schedule.describe() == SHAPES[problem], name
        evolution = Evolution(schedule, Stream(0, 0), lambda: None)
        best = evolution.run(3_000_000)
        values = evolution.values(best, model.variable_count)
        assert context.gate.confirm(values, {}, int(best.cost)).cost == best.cost, name
        tasks = schedule.tasks
        lengths = [use.length for one in tasks for m in one.modes for use in m.uses]
        lags = [
            min(arc.lag.values) for arc in schedule.arcs if schedule.points[arc.second] in tasks
        ]
        measures.add((tuple(sorted(lengths)), min(lags, default=0) >= 0))
    assert len(measures) == 1 or problem == "setups"  # a task's least setup may go into its length


def test_the_search_on_a_shop_takes_the_same_steps_in_each_spelling(flatten):
    costs = set()
    for text in schedule_models.tardy_shop(Random(1), 12).values():
        model = translate(flatten(text), free_search=True).model
        schedule = read_schedule(model, model.goals[0], lambda: None)
        evolution = Evolution(schedule, Stream(0, 0), lambda: None)
        costs.add(tuple(evolution.run(20_000_000).cost for _ in range(4)))
    assert len(costs) == 1


def test_the_shape_gets_further_than_the_other_parts(flatten):
    text = flatten(schedule_models.setups(Random(2), 20)["pairs"])

    def end(seed, off):
        options = {"free_search": True, "random_seed": seed, "without": off}
        return solve(text, Budget(80_000_000), **options).best.objective

    assert sum(end(seed, []) - end(seed, ["schedules"]) for seed in range(3)) < 0


def test_a_schedule_that_a_side_constraint_rejects_is_mended(flatten):
    text = flatten(schedule_models.side_constraint(Random(2), 20)["pairs"])
    run = solve(text, Budget(80_000_000), free_search=True)
    assert run.solver.attempt.context.rejections
    assert any(name.startswith("schedules") for name in run.observer.finders)


@pytest.mark.parametrize(
    ("side", "culprit"),
    [
        ("forall (j in J) (s[j, 1] mod 7 = j mod 7)", "int_mod"),
        ("sum (j in J) (s[j, 1]) >= 20000", "int_lin_le"),
    ],
)
def test_verbose_names_the_shape_and_the_line_that_it_lacks(side, culprit, flatten, tmp_path):
    text = schedule_models.job_shop(Random(1), 24)["disjunctive"]
    path = tmp_path / "shop.fzn"
    path.write_text(flatten(f"\nconstraint {side};\n{text}", "--keep-paths"))
    said = subprocess.run(
        [COMMAND, "-f", "-v", "-n", "12", path], capture_output=True, text=True, timeout=20
    ).stderr
    assert "recognised a shop: 12 machines, 288 tasks" in said
    assert f"{culprit} at {tmp_path}/model.mzn:3 " in said
