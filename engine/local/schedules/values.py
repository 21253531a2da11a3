"""Between a timetable and the values of the model's variables."""

from fzn_engine.arrays import Longs, longs, longs_of
from fzn_engine.local.schedules.breeding import Timetable
from fzn_engine.model.constants import UNLIMITED
from fzn_engine.structure.schedules.shape import Schedule


def values_of(timetable: Timetable, schedule: Schedule, count: int) -> Longs:
    """The variables of which the shape knows nothing are left open."""
    starts, picks, values = timetable.starts, timetable.picks, longs(count, UNLIMITED)
    for point, start in zip(schedule.points, starts):
        values[point.variable] = start
    for x, (number, offset) in schedule.followers.items():
        values[x] = starts[number] + offset.at(picks[offset.choice])
    for x, amount in schedule.amounts.items():
        values[x] = amount.at(picks[amount.choice])
    return values


def timetable_of(values: Longs, schedule: Schedule, cost: int) -> Timetable:
    fitting = list(schedule.allowed)
    for x, (choice, table) in schedule.amounts.items():
        if len(fitting[choice]) > 1:
            fitting[choice] = [k for k in fitting[choice] if table[k] == values[x]] or fitting[
                choice
            ]
    picks = longs_of([alternatives[0] for alternatives in fitting])
    starts = longs_of(
        [values[one.variable] if one.variable else one.low for one in schedule.points]
    )
    for x, (number, offset) in schedule.followers.items():
        starts[number] = values[x] - offset.at(picks[offset.choice])
    return Timetable(starts, picks, cost)
