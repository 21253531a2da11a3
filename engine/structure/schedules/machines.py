"""Turn pairs of tasks that may not overlap into machines and their setups."""

from collections.abc import Callable, Iterator

from fzn_engine.structure.schedules.pairs import Way
from fzn_engine.structure.schedules.shape import Resource, Schedule, Use

# A group with so many of its pairs is one machine. The others are mostly ordered by precedences.
DENSE = 0.7


def add_machines(
    schedule: Schedule, gaps: dict[tuple[Way, Way], int], poll: Callable[[], None]
) -> None:
    neighbours: dict[Way, set[Way]] = {}
    for a, b in _without_machine(schedule, gaps, poll):
        neighbours.setdefault(a, set()).add(b)
    for component in _components(neighbours):
        points = len({point for point, _ in component})
        pairs = {(a[0], b[0]) for a in component for b in neighbours[a]}
        is_dense = len(pairs) >= DENSE * points * (points - 1)
        for group in [component] if is_dense else _cliques(component, neighbours):
            poll()
            schedule.resources.append(Resource(1))
            members = set(group)
            for a in group:
                length = max(1, min(gaps[a, b] for b in neighbours[a] & members))
                _uses(schedule, a).append(Use(len(schedule.resources) - 1, length, 1))
    if neighbours:
        list(_without_machine(schedule, gaps, poll))


def _uses(schedule: Schedule, way: Way) -> list[Use]:
    return schedule.points[way[0]].modes[way[1]].uses


def _without_machine(
    schedule: Schedule, gaps: dict[tuple[Way, Way], int], poll: Callable[[], None]
) -> Iterator[tuple[Way, Way]]:
    """For the other pairs, what the gap has beyond the first one's length becomes a setup."""
    for number, ((a, b), gap) in enumerate(gaps.items()):
        if not number % 2000:
            poll()
        theirs = [use.resource for use in _uses(schedule, b)]
        for resource, length, _ in _uses(schedule, a):
            if resource in theirs and (machine := schedule.resources[resource]).capacity == 1:
                if gap - length > machine.setups.get((a[0], b[0]), 0):
                    machine.setups[a[0], b[0]] = gap - length
                break
        else:
            yield a, b


def _components(neighbours: dict[Way, set[Way]]) -> Iterator[list[Way]]:
    seen: set[Way] = set()
    for root in neighbours:
        if root not in seen:
            seen.add(root)
            component = [root]
            for way in component:
                component += sorted(new := neighbours[way] - seen)
                seen |= new
            yield component


def _cliques(component: list[Way], neighbours: dict[Way, set[Way]]) -> Iterator[list[Way]]:
    """Greedily, until each pair is in one: the jobs and the machines of an open shop."""
    uncovered = {way: set(neighbours[way]) for way in component}
    for way in component:
        while uncovered[way]:
            clique = [way, min(uncovered[way])]
            candidates = neighbours[way] & neighbours[clique[1]]
            while candidates:
                clique.append(min(candidates))
                candidates &= neighbours[clique[-1]]
            for member in clique:
                uncovered[member].difference_update(clique)
            yield clique
