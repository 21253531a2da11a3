"""An order in which curves and equations each give the value of one real."""

from collections import defaultdict

from fzn_engine.core.constants import TRUE
from fzn_engine.propagators.reals.system import Curve, Row, System

Definition = tuple[int, Curve | int]  # a column, and a curve or the number of a row


def definitions(rows: list[Row], system: System) -> list[Definition]:
    """What has a variable that no other has comes last. Without it, the same goes for the rest."""
    equations = [k for k, row in enumerate(rows) if row.relation == "=" and row.condition == TRUE]
    sources: list[Curve | int] = [*system.curves, *equations]
    scopes = [one.columns if isinstance(one, Curve) else list(rows[one].terms) for one in sources]
    uses: dict[int, set[int]] = defaultdict(set)
    for number, scope in enumerate(scopes):
        for x in scope:
            uses[x].add(number)
    free = {x for x, (low, high) in enumerate(system.bounds) if low < high} - {*system.multiples}
    order: list[Definition] = []
    left = set(range(len(sources)))
    pending = [x for x in sorted(free, reverse=True) if len(uses[x]) == 1]
    for x in pending:
        system.sides.store.spend(300)
        if len(uses[x]) != 1:
            continue
        (number,) = uses[x]
        if isinstance(source := sources[number], Curve) and source.result != x:
            continue
        order.append((x, source))
        left.remove(number)
        for y in scopes[number]:
            uses[y].discard(number)
            pending += [y] if y in free and len(uses[y]) == 1 else []
    curves = [one for one in map(sources.__getitem__, sorted(left)) if isinstance(one, Curve)]
    return [*((one.result, one) for one in curves if one.result in free), *reversed(order)]
