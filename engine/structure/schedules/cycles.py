"""Set apart the arcs that close cycles, so that the others give an order to place tasks in."""

from fzn_engine.structure.schedules.shape import Arc, Schedule


def set_cycles_apart(schedule: Schedule) -> None:
    """First those that point back in time, such as maximal lags, and then any."""
    for is_last in False, True:
        core = _peeled(_peeled(schedule.arcs, 0), 1)
        back = {id(arc): arc for arc in core if is_last or min(arc.lag.values) <= 0}
        if not core:
            return
        schedule.back_arcs += back.values()
        schedule.arcs = [arc for arc in schedule.arcs if id(arc) not in back]


def _peeled(arcs: list[Arc], end: int) -> list[Arc]:
    """Without those that no cycle leads to, or with an `end` of 1, that lead to none."""
    leaving: dict[int, list[int]] = {}
    waiting: dict[int, int] = {}
    for first, second, _ in arcs:
        source, target = (second, first) if end else (first, second)
        leaving.setdefault(source, []).append(target)
        waiting[target] = waiting.get(target, 0) + 1
    free = [point for point in leaving if point not in waiting]
    for point in free:
        for target in leaving.get(point, ()):
            waiting[target] -= 1
            if not waiting[target]:
                free.append(target)
    return [arc for arc in arcs if waiting.get(arc.second if end else arc.first)]
