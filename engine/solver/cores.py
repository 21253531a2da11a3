"""Say which assumptions stood in the way of a solution, or of a better one, and which to drop."""

from collections.abc import Callable

from fzn_engine.model.constants import ALWAYS, INTEGER, NEVER, NONE
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Condition, Goal
from fzn_engine.search.settings import Settings
from fzn_engine.solver.outcome import Status
from fzn_engine.solver.query import Query, better_than
from fzn_engine.solver.solver import Caller, Solver

LEAST_WORK = 20_000_000


def find_core(solver: Solver, assumptions: tuple[Condition, ...]) -> tuple[Condition, ...]:
    """After the first query has ended in a proof. It may take a little more work than that did."""
    assert solver.first is not None
    _, best, _, core, step, _ = solver.first
    if len(core) < len(assumptions) or solver.settings.lookback != "learn":
        return tuple(condition for condition in assumptions if condition in core)
    better = ((better_than(0, best.costs[0], step),),) if best else ()
    work = LEAST_WORK + 2 * solver.statistics()["work"]
    outcome = solver.solve(Query(None, assumptions, better, budget=work, core_work=work))
    return outcome.core if outcome.status == Status.UNSATISFIABLE else assumptions


def smallest_hitting_set(sets: list[set[int]], poll: Callable[[], None]) -> list[int]:
    model = Model()
    chosen = {item: model.new_condition() for item in sorted(set().union(*sets))}
    for one in sets:
        model.add_clause([chosen[item] for item in one], NONE, ALWAYS, NEVER)
    count = model.add_variable(INTEGER, 0, len(chosen))
    model.add_row({count: -1} | {condition >> 1: 1 for condition in chosen.values()}, 0, 0)
    model.goals = [Goal(count, 1)]
    best = Solver(model, Settings(), Caller(poll)).solve(Query(is_last=True)).solution
    assert best is not None
    return [item for item, condition in chosen.items() if best.values.numbers[condition >> 1]]
