"""Number a schedule's points by their own data, and not as the constraints happened to name them.

A search then takes the same steps, however the constraints are written.
"""

from operator import itemgetter

from fzn_engine.structure.schedules.shape import Arc, Point, Schedule


def _rank(point: Point) -> tuple[int, int, int, int]:
    length = sum(use.length for use in point.modes[0].uses)
    return point.low, length, point.weight, point.high


def renumber(schedule: Schedule) -> None:
    points = schedule.points
    order = sorted(range(len(points)), key=list(map(_rank, points)).__getitem__)
    new = dict(zip(order, range(len(order))))
    schedule.points = [points[old] for old in order]
    arcs = [Arc(new[first], new[second], lag) for first, second, lag in schedule.arcs]
    schedule.arcs = sorted(arcs, key=itemgetter(0, 1))
    schedule.followers = {x: (new[old], lag) for x, (old, lag) in schedule.followers.items()}
    for resource in schedule.resources:
        resource.setups = {(new[a], new[b]): time for (a, b), time in resource.setups.items()}
