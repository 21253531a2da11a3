"""A flow shop is one whose jobs all pass the machines in one direction."""

from graphlib import CycleError, TopologicalSorter

from fzn_engine.structure.schedules.shape import Schedule


def flow_ends(schedule: Schedule) -> list[int]:
    """The last task of each job, or none if it is no flow shop."""
    if len(schedule.sizes) > 1:
        return []
    uses = (point.modes[0].uses for point in schedule.points)
    machine = {point: own[0].resource for point, own in enumerate(uses) if own}
    steps = [(a, b) for a, b, _ in schedule.arcs if a in machine and b in machine]
    stages: TopologicalSorter[int] = TopologicalSorter()
    for before, after in {(machine[a], machine[b]) for a, b in steps}:
        stages.add(after, before)
    try:
        stages.prepare()
    except CycleError:
        return []
    return sorted({b for _, b in steps} - {a for a, _ in steps})
