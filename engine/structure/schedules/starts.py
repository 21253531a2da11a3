"""A pair of orders may speak of a task's end, or of any time at a fixed distance from its start."""

from heapq import nsmallest
from statistics import multimode

from fzn_engine.structure.choices import NO_CHOICE, Amount
from fzn_engine.structure.schedules.pairs import Way
from fzn_engine.structure.schedules.shape import Arc, Schedule


def move_to_starts(schedule: Schedule, gaps: dict[tuple[Way, Way], int]) -> None:
    """Any shift keeps the meaning. The right one leaves no more setups than there are."""
    shifts = _shifts(schedule, gaps)
    if not any(shifts):
        return
    for (a, b), gap in gaps.items():
        gaps[a, b] = gap + shifts[a[0]] - shifts[b[0]]
    schedule.arcs = [Arc(a, b, _plus(lag, shifts[a] - shifts[b])) for a, b, lag in schedule.arcs]
    for x, (number, offset) in schedule.followers.items():
        schedule.followers[x] = number, _plus(offset, shifts[number])
    for number, shift in enumerate(shifts):
        if shift:
            _move(schedule, number, shift)


def _shifts(schedule: Schedule, gaps: dict[tuple[Way, Way], int]) -> list[int]:
    """What the gaps before a point all have beyond the least gap after the other."""
    least: dict[Way, int] = {}
    for (a, _), gap in gaps.items():
        least[a] = min(gap, least.get(a, gap))
    extras: list[dict[int, int]] = [{} for _ in schedule.points]
    for (a, (b, _)), gap in gaps.items():
        extras[b][a[0]] = min(gap - least[a], extras[b].get(a[0], gap - least[a]))
    # One may be too small: the point with the least shift has no gap to itself.
    raw = [max(nsmallest(2, own.values()), default=0) for own in extras]
    # Most points of a machine are starts, and so the machines agree on the time.
    usual = [min(multimode([raw[a] for a in [b, *own]])) for b, own in enumerate(extras)]
    is_start = [any(mode.uses for mode in point.modes) for point in schedule.points]
    return [0 if known else shift - base for shift, base, known in zip(raw, usual, is_start)]


def _plus(amount: Amount, shift: int) -> Amount:
    return Amount(amount.choice, [value + shift for value in amount.values])


def _move(schedule: Schedule, number: int, shift: int) -> None:
    point = schedule.points[number]
    if point.variable:
        schedule.followers[point.variable] = number, Amount(NO_CHOICE, (shift,))
    point.variable, point.low, point.high = 0, point.low - shift, point.high - shift
    point.steps = [(time - shift, cost) for time, cost in point.steps]
    schedule.offset += point.weight * shift
    for mode in point.modes:
        mode.low, mode.high = mode.low - shift, mode.high - shift
        mode.holes = [(first - shift, last - shift) for first, last in mode.holes]
