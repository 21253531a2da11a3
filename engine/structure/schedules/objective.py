"""Read a regular objective: one that is never worse for a task being earlier."""

from fzn_engine.model.constants import FAR, NONE
from fzn_engine.model.plan import Goal, Variable
from fzn_engine.structure.choices import NO_CHOICE, Amount
from fzn_engine.structure.schedules.pairs import Pairs
from fzn_engine.structure.schedules.shape import Schedule
from fzn_engine.structure.schedules.times import Total, within_reach


def read_objective(goal: Goal, pairs: Pairs, schedule: Schedule) -> bool:
    """False if it is of another kind."""
    times, price = pairs.times, Total(goal.offset)
    for x, weight in (goal.terms or {goal.variable: goal.sign}).items():
        if abs(weight) >= FAR:
            return False
        if amount := times.choices.amount(x):
            price.add(weight, amount)
        elif x in times.point_of or x in times.followers:
            schedule.points[times.add_time(x, weight, price)].weight += weight
        elif not _read_step(x, weight, pairs, price):
            return False
    schedule.offset = price.constant
    schedule.prices = [Amount(c, list(map(within_reach, t))) for c, t in price.tables.items()]
    return all(0 <= point.weight < FAR for point in schedule.points)


def _read_step(x: Variable, weight: int, pairs: Pairs, price: Total) -> bool:
    """A Boolean whose cheaper value keeps a time within a limit: a job that is not late."""
    orders = pairs.orders.get(2 * x + (weight > 0), [])
    if len(orders) != 1 or orders[0].second != NONE or orders[0].first == NONE:
        return False
    point = pairs.times.points[orders[0].first]
    limit = -orders[0].lag.along(NO_CHOICE, pairs.choices).values[0]
    point.steps = [*point.steps, (limit, abs(weight))]
    price.constant += min(0, weight)
    return True
