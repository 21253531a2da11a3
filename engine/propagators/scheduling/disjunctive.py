"""No two tasks overlap. This file has the order Booleans, and chooses the propagators."""

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import LIMIT, TRUE
from fzn_engine.core.engine import Engine
from fzn_engine.propagators.arithmetic.linear import post_precedence
from fzn_engine.propagators.logic.boolean import all_of
from fzn_engine.propagators.scheduling.edge_finding import EdgeFinding
from fzn_engine.propagators.scheduling.tasks import Task

# With fewer tasks than this, the order Booleans are enough.
EDGE_FINDING_FROM = 4


def wants_order_booleans(tasks: int) -> bool:
    """One for each pair gives the search more to learn on, while there are not too many."""
    return tasks <= 100


def post_strict_disjunctive(
    engine: Engine, presences: list[Literal], starts: list[View], durations: list[View]
) -> None:
    """Not even a task of no length may lie inside another."""
    for duration in durations:
        engine.require(engine.store.literal(duration, 0))
    _post_unary(engine, list(zip(starts, durations, [engine.constant(1)] * len(starts), presences)))


def post_disjunctive(
    engine: Engine, presences: list[Literal], starts: list[View], durations: list[View]
) -> None:
    """A task of no length is as good as absent."""
    counted = []
    for presence, duration in zip(presences, durations):
        counted.append(all_of(engine, [presence, engine.store.literal(duration, 1)]))
    post_strict_disjunctive(engine, counted, starts, durations)


def post_machine(engine: Engine, starts: list[View], durations: list[View]) -> None:
    post_strict_disjunctive(engine, [TRUE] * len(starts), starts, durations)


def _post_unary(engine: Engine, tasks: list[Task]) -> None:
    store = engine.store
    tasks = [task for task in tasks if not store.is_false(task[3])]
    sums_fit = sum([store.max(task[1]) for task in tasks]) <= LIMIT // 2
    has_orders = wants_order_booleans(len(tasks)) or not sums_fit
    if has_orders:
        for i in range(len(tasks)):
            for j in range(i):
                _post_order(engine, tasks[j], tasks[i])
    if sums_fit and len(tasks) >= (EDGE_FINDING_FROM if has_orders else 2):
        for side in range(2):
            edges = EdgeFinding(engine, tasks, side)
            engine.post(edges, TRUE)
            edges.tasks.watch(engine, edges)


def _post_order(engine: Engine, first: Task, second: Task) -> None:
    store = engine.store
    for a, b in ((first, second), (second, first)):
        if store.max(a[0]) + store.max(a[1]) <= store.min(b[0]):
            return
    if store.is_true(first[3]) and store.is_true(second[3]):
        # Two tasks that share several resources have one order on them all.
        key = ("order", engine.guard, *sorted([first[:2], second[:2]]))
        if key in engine.shared_data:
            return
        engine.shared_data[key] = 0, None
        before = engine.new_literal()
        after = store.negation(before)
    else:
        before, after = engine.new_literal(), engine.new_literal()
        engine.add_clause([before, after, store.negation(first[3]), store.negation(second[3])])
        engine.add_implication(before, store.negation(after))
        for presence in (first[3], second[3]):
            engine.add_implication(before, presence)
            engine.add_implication(after, presence)
    post_precedence(engine, first[0], first[1], second[0], before)
    post_precedence(engine, second[0], second[1], first[0], after)
