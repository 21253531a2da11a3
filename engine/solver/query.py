"""A question for the solver."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from fzn_engine.core.constants import FOREVER
from fzn_engine.model.constants import ALWAYS, NEVER, NONE, REAL, UNLIMITED
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Condition

if TYPE_CHECKING:
    from fzn_engine.rational import Fraction

# The value of a goal, turned so that less is better. Only that of a continuous one is a float.
Cost: TypeAlias = "int | Fraction | float"


class Limit(NamedTuple):
    goal: int
    cost: Cost
    is_strict: bool = False


Choice = tuple[Limit, ...]  # at least one of them must hold


def better_than(goal: int, cost: Cost, step: float) -> Limit:
    """`step` is that of the outcome which gave the cost."""
    return Limit(goal, cost - step) if step else Limit(goal, cost, is_strict=True)


@dataclass(frozen=True)
class Query:
    goal: int | None = 0  # the one to optimise, if the model has any
    assumptions: tuple[Condition, ...] = ()
    choices: tuple[Choice, ...] = ()
    listing: bool = False  # with no goal, each assignment of the outputs is wanted
    budget: int = FOREVER  # of work
    core_work: int = 0  # what it is worth to learn which of the assumptions are to blame
    is_last: bool = False  # the solver may use itself up
    is_within_range: bool = False  # an answer need not hold for integers beyond the range

    def apply(self, model: Model) -> None:
        """Make a model one that asks this."""
        for limits in self.choices:
            conditions = [ALWAYS] if len(limits) == 1 else [model.new_condition() for _ in limits]
            if len(limits) != 1:
                model.add_clause(conditions, NONE, ALWAYS, NEVER)
            for limit, when in zip(limits, conditions):
                _add_limit(model, limit, when)
        for condition in self.assumptions:
            model.add_clause([condition], NONE, ALWAYS, NEVER)
        chosen = [] if self.goal is None else model.goals[self.goal : self.goal + 1]
        model.goals = [replace(goal) for goal in chosen]


def _add_limit(model: Model, limit: Limit, when: Condition) -> None:
    goal, (_, cost, is_strict) = model.goals[limit.goal], limit
    if model.reals is None or model.sort.at[goal.variable] != REAL:
        model.add_term(goal.sign, goal.variable)
        model.close_row(-UNLIMITED, int(cost) - is_strict, when, NEVER)
        return
    from fzn_engine.model.reals import RealRow
    from fzn_engine.rational import Fraction

    terms = {goal.variable: Fraction(goal.sign)}
    side = Fraction(str(cost))  # a float is the decimal that it was printed as
    model.reals.rows.append(RealRow(terms, "<" if is_strict else "<=", side, 0, when))
