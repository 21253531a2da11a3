"""Run the passes on reals, and bring the goal, the plan and the outputs into line."""

from collections.abc import Callable

from fzn_engine.model.constants import ALWAYS, LIMIT, NEVER, REAL, VARIABLE
from fzn_engine.model.kinds import KINDS
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Hint, Phase, Plan, RealPhase
from fzn_engine.model.reals import Reals
from fzn_engine.presolve.reals.integers import HANDY, WIDEST, Integers
from fzn_engine.presolve.reals.listing import Listing
from fzn_engine.presolve.reals.pieces import Pieces
from fzn_engine.presolve.reals.quadratics import Quadratics
from fzn_engine.presolve.reals.rounding import Rounding
from fzn_engine.presolve.reals.scaling import Scaling
from fzn_engine.presolve.reals.switches import Switches
from fzn_engine.rational import Fraction


def presolve_reals(
    model: Model, reals: Reals, lists_solutions: bool, error: float, poll: Callable[[], None]
) -> Listing | None:
    """`error` is how far rounding may move the objective, as a part of its size."""
    integers, goals = Integers(model), model.goals
    may_round = error > 0 and bool(goals) and model.sort.at[goals[0].variable] == REAL
    integers.widest = HANDY if may_round else WIDEST
    Scaling(reals, integers, poll).run()
    if may_round and integers.has_refused:
        Rounding(reals, integers).run(goals[0].variable, Fraction(error))
        integers.widest = WIDEST
        Scaling(reals, integers, poll).run()
    listing = _move_outputs(model, reals, lists_solutions, poll)
    if goals and not lists_solutions:
        Quadratics(reals, poll).run()
    Pieces(reals, integers).run()
    Switches(reals, integers).run()
    _move_goal(model, reals)
    _move_plan(model.plan, reals)
    return listing


def link_integers(model: Model, reals: Reals) -> None:
    """After the passes on reals, and before those on integers."""
    if reals.bounds or reals.rows or reals.functions:
        used = {x for row in reals.rows for x in (row.when >> 1, *row.terms)}
        used |= {x for f in reals.functions + reals.rewritten for x in (f.result, *f.arguments)}
        reals.linked = sorted(used - reals.bounds.keys())
        model.add_array(VARIABLE, reals.linked)
        reals.link = model.close(KINDS["link"], ALWAYS, NEVER)


def _move_outputs(
    model: Model, reals: Reals, lists_solutions: bool, poll: Callable[[], None]
) -> Listing | None:
    shown = set(model.outputs) & reals.bounds.keys()
    model.outputs = [
        reals.scaled[x].integer if x in reals.scaled else x for x in model.outputs if x not in shown
    ]
    listing = Listing(reals, shown, poll) if lists_solutions else None
    model.outputs += listing.integers if listing else []
    return listing


def _move_goal(model: Model, reals: Reals) -> None:
    goals = model.goals
    if goals and model.sort.at[goals[0].variable] == REAL:
        reals.objective = goals[0].variable
        if reals.objective in reals.scaled:
            goals[0].variable = reals.scaled[reals.objective].integer
        else:
            reals.goal = goals.pop()


def _move_plan(plan: Plan, reals: Reals) -> None:
    scaled = reals.scaled
    numbers = {}
    for one, value in ((scaled[x], v) for x, v in reals.hints.items() if x in scaled):
        numbers[one.integer] = max(-LIMIT, min(LIMIT, round((value - one.offset) / one.unit)))
    # A later step moves when one is put before it, so the last goes first.
    for phase in reversed(plan.real_phases):
        if xs := [scaled[x].integer for x in phase.variables if x in scaled and scaled[x].integer]:
            plan.steps.insert(phase.place, Phase(xs, phase.order, phase.value, "split"))
    plan.steps[:0] = [Hint(numbers, {})] if numbers else []
    reals.phases = [
        RealPhase([x for x in phase.variables if x in reals.bounds], *phase[1:])
        for phase in plan.real_phases
    ]
