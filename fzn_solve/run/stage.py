"""One search of several on the same file: another goal, or limits on the goals."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from fzn_engine.model.constants import ALWAYS, NEVER, NONE, REAL, UNLIMITED
from fzn_engine.model.plan import Condition
from fzn_solve.translate.translation import Translation

if TYPE_CHECKING:
    from fractions import Fraction

# The value of a goal, turned so that less is better. Only that of a continuous one is a float.
Cost: TypeAlias = "int | Fraction | float"


class Limit(NamedTuple):
    goal: int
    cost: Cost
    is_strict: bool = False


@dataclass(frozen=True)
class Stage:
    goal: int | None = 0  # the one to optimise, if the file has any
    choices: tuple[tuple[Limit, ...], ...] = ()  # of each, at least one limit must hold
    lists_solutions: bool = False
    frees_assumptions: bool = False  # they are left for the search to make
    dropped: frozenset[str] = frozenset()  # the names of assumptions that need not hold

    def apply(self, translation: Translation) -> None:
        model, _, reals, request = translation
        chosen = [] if self.goal is None else request.goals[self.goal : self.goal + 1]
        model.goals = [replace(goal) for goal in chosen]
        for limits in self.choices:
            conditions = [ALWAYS]
            if len(limits) > 1:
                conditions = [model.new_condition() for _ in limits]
                model.add_clause(conditions, NONE, ALWAYS, NEVER)
            for limit, when in zip(limits, conditions):
                _add_limit(translation, limit, when)
        for condition, name in request.assumptions:
            if self.frees_assumptions:
                model.plan.handles.append(condition >> 1)
            elif name not in self.dropped:
                model.add_clause([condition], NONE, ALWAYS, NEVER)
        for setting in request.settings:
            model.plan.handles += [setting.variable, *setting.inputs]
            if reals is not None:
                reals.pinned.add(setting.variable)
        model.plan.handles += [condition >> 1 for condition in request.completions]


def _add_limit(translation: Translation, limit: Limit, when: Condition) -> None:
    model, _, reals, request = translation
    goal, (_, cost, is_strict) = request.goals[limit.goal], limit
    if reals is None or model.sort.at[goal.variable] != REAL:
        model.add_term(goal.sign, goal.variable)
        model.close_row(-UNLIMITED, int(cost) - is_strict, when, NEVER)
        return
    from fractions import Fraction

    from fzn_engine.model.reals import RealRow

    terms = {goal.variable: Fraction(goal.sign)}
    side = Fraction(str(cost))  # a float is the decimal that it was printed as
    reals.rows.append(RealRow(terms, "<" if is_strict else "<=", side, 0, when))
