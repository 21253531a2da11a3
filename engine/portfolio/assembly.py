"""Tell the search what it needs to know of a posted model, in the engine's terms."""

from fzn_engine.arrays import View
from fzn_engine.core.constants import NONE
from fzn_engine.model.constants import SET_OF_INTEGERS
from fzn_engine.model.plan import Hint, Phase, Variable
from fzn_engine.posting.cost import sum_cost
from fzn_engine.posting.posting import Posting
from fzn_engine.posting.scopes import Scopes
from fzn_engine.posting.variables import Variables
from fzn_engine.propagators.logic.sets import SetTerm
from fzn_engine.search.problem import (
    Elements,
    IntSearch,
    Problem,
    Relaxation,
    Restarts,
    SetSearch,
    WarmStart,
)


def assemble(
    posting: Posting, goal_number: int | None = 0, lists_solutions: bool = False
) -> Problem:
    model, variables, plan = posting.model, posting.variables, posting.model.plan
    scopes = Scopes(variables)
    problem = Problem(posting.engine, [], scopes.of_constraints)
    problem.constraint_count = model.constraint_count
    if system := posting.system:
        first = system.sides.views[0] >> 1 if system.bounds else 0
        problem.cells = range(first, first + len(system.bounds))
        if system.has_real_objective:
            problem.objective = system.sides.views[system.objective]
    if model.goals and goal_number is not None:
        goal = model.goals[goal_number]
        problem.objective = variables.view(goal.variable) ^ (goal.sign < 0)
        if goal.terms and posting.engine.settle():
            problem.cost = sum_cost(variables, goal, problem.objective)
    problem.steps = [_step(variables, step) for step in plan.steps]
    problem.priorities = [(list(map(variables.view, xs)), order) for xs, order in plan.priorities]
    problem.restarts = Restarts(*plan.restarts) if plan.restarts else None
    if plan.relaxed is not None:
        problem.relaxation = Relaxation(list(map(variables.view, plan.relaxed)), plan.keep_percent)
    if lists_solutions:
        problem.outputs = _output_views(variables)
    is_placed = problem.objective & ~1 in problem.annotated_variables
    last = NONE if is_placed or problem.objective >> 1 in problem.cells else problem.objective
    problem.variables = scopes.model_variables(problem.annotated_variables, last)
    problem.decisions = scopes.stand_ins(defined=False)
    return problem


def _step(variables: Variables, step: Phase | Hint) -> IntSearch | SetSearch | WarmStart:
    if isinstance(step, Hint):
        hints = [(variables.view(x), value) for x, value in step.numbers.items()]
        for x, ranges in step.sets.items():
            holds, store = SetTerm(ranges).holds, variables.store
            hints += [(y, int(store.is_true(holds(v)))) for v, y in _members(variables, x)]
        return WarmStart(hints)
    choices = step.order, step.value, step.style, step.path
    if step.over_sets:
        return SetSearch([_members(variables, x) for x in step.variables], *choices)
    return IntSearch(list(map(variables.view, step.variables)), *choices)


def _members(variables: Variables, x: Variable) -> Elements:
    members = variables.set_term(x).members or {}
    return [(value, variables.engine.as_number(held)) for value, held in members.items()]


def _output_views(variables: Variables) -> list[View]:
    views = []
    for x in variables.model.outputs:
        is_set = variables.model.sort.at[x] == SET_OF_INTEGERS
        views += variables.stand_ins(x) if is_set else [variables.view(x)]
    return list(dict.fromkeys(views))
