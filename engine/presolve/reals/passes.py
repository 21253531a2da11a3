"""Run the passes on reals, and bring the goal, the plan and the outputs into line."""

from collections.abc import Callable
from fractions import Fraction

from fzn_engine.model.constants import LIMIT, REAL
from fzn_engine.model.plan import Hint, Phase, RealPhase
from fzn_engine.model.reals import Reals
from fzn_engine.presolve.reals.integers import HANDY, WIDEST, Integers
from fzn_engine.presolve.reals.listing import Listing
from fzn_engine.presolve.reals.pieces import Pieces
from fzn_engine.presolve.reals.rounding import Rounding
from fzn_engine.presolve.reals.scaling import Scaling
from fzn_engine.presolve.reals.switches import Switches


def presolve_reals(
    reals: Reals, lists_solutions: bool, error: float, poll: Callable[[], None]
) -> Listing | None:
    """`error` is how far rounding may move the objective, as a part of its size."""
    integers, goals = Integers(reals.model), reals.model.goals
    may_round = error > 0 and bool(goals) and reals.model.sort.at[goals[0].variable] == REAL
    integers.widest = HANDY if may_round else WIDEST
    Scaling(reals, integers, poll).run()
    if may_round and integers.has_refused:
        Rounding(reals, integers).run(goals[0].variable, Fraction(error))
        integers.widest = WIDEST
        Scaling(reals, integers, poll).run()
    listing = _move_outputs(reals, lists_solutions, poll)
    Pieces(reals, integers).run()
    Switches(reals, integers).run()
    _move_goal(reals)
    _move_plan(reals)
    return listing


def _move_outputs(reals: Reals, lists_solutions: bool, poll: Callable[[], None]) -> Listing | None:
    model = reals.model
    shown = set(model.outputs) & reals.bounds.keys()
    model.outputs = [
        reals.scaled[x].integer if x in reals.scaled else x for x in model.outputs if x not in shown
    ]
    listing = Listing(reals, shown, poll) if lists_solutions else None
    model.outputs += listing.integers if listing else []
    return listing


def _move_goal(reals: Reals) -> None:
    goals = reals.model.goals
    if goals and reals.model.sort.at[goals[0].variable] == REAL:
        reals.objective = goals[0].variable
        if reals.objective in reals.scaled:
            goals[0].variable = reals.scaled[reals.objective].integer
        else:
            reals.goal = goals.pop()


def _move_plan(reals: Reals) -> None:
    plan, scaled = reals.model.plan, reals.scaled
    numbers = {
        scaled[x].integer: max(
            -LIMIT, min(LIMIT, round((value - scaled[x].offset) / scaled[x].unit))
        )
        for x, value in reals.hints.items()
        if x in scaled
    }
    # A later step moves when one is put before it, so the last goes first.
    for phase in reversed(plan.real_phases):
        if xs := [scaled[x].integer for x in phase.variables if x in scaled and scaled[x].integer]:
            plan.steps.insert(phase.place, Phase(xs, phase.order, phase.value, "split"))
    plan.steps[:0] = [Hint(numbers, {})] if numbers else []
    reals.phases = [
        RealPhase([x for x in phase.variables if x in reals.bounds], *phase[1:])
        for phase in plan.real_phases
    ]
