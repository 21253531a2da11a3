"""Tasks never use more of a resource than it has. This file chooses the propagators for that."""

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import LIMIT, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.arithmetic.linear import post_precedence
from fzn_engine.propagators.logic.boolean import all_of
from fzn_engine.propagators.scheduling.energy import Energy
from fzn_engine.propagators.scheduling.tasks import Task
from fzn_engine.propagators.scheduling.time_table import TimeTable

# Time-table edge finding is quadratic, and joins in up to this many tasks.
ENERGY_LIMIT = 200


def post_cumulative(
    engine: Engine, starts: list[View], durations: list[View], demands: list[View], capacity: View
) -> None:
    post_optional_cumulative(engine, [TRUE] * len(starts), starts, durations, demands, capacity)


def post_optional_cumulative(
    engine: Engine,
    presences: list[Literal],
    starts: list[View],
    durations: list[View],
    demands: list[View],
    capacity: View,
) -> None:
    store = engine.store
    for x in durations + demands + [capacity] * bool(starts):
        engine.require(store.literal(x, 0))
    tasks = []
    for task in zip(starts, durations, demands, presences):
        if store.max(task[1]) > 0 and store.max(task[2]) > 0 and not store.is_false(task[3]):
            tasks.append(task)
    if engine.inconsistent or not tasks:
        return
    if sum([store.max(task[2]) for task in tasks]) <= store.min(capacity):
        return
    for task in tasks:
        _post_fits_alone(engine, task, capacity)
    time_table = TimeTable(engine, tasks, capacity)
    engine.post(time_table, TRUE)
    time_table.tasks.watch(engine, time_table)
    engine.watch_lower(capacity ^ 1, time_table)
    if len(tasks) <= ENERGY_LIMIT and _energy_fits(engine, tasks, capacity):
        energy = Energy(engine, tasks, capacity)
        engine.post(energy, TRUE)
        energy.tasks.watch(engine, energy)
        engine.watch_lower(capacity ^ 1, energy)


def _post_fits_alone(engine: Engine, task: Task, capacity: View) -> None:
    if engine.store.max(task[2]) > engine.store.min(capacity):
        runs = all_of(engine, [task[3], engine.store.literal(task[1], 1)])
        post_precedence(engine, task[2], engine.constant(0), capacity, runs)


def _energy_fits(engine: Engine, tasks: list[Task], capacity: View) -> bool:
    store = engine.store
    reach = max([max(-store.min(s), store.max(s), 0) + store.max(d) for s, d, _, _ in tasks])
    return 4 * reach * (store.max(capacity) + sum([store.max(task[2]) for task in tasks])) < LIMIT
