"""Read the routes of a model. What is not understood is passed over."""

from collections.abc import Callable, Iterator

import numpy as np

from fzn_engine.model.constants import FAR
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Goal, Variable
from fzn_engine.structure.routes.circuits import Circuit
from fzn_engine.structure.routes.constants import BARRED
from fzn_engine.structure.routes.depots import add_depots, as_load
from fzn_engine.structure.routes.differences import plain_differences
from fzn_engine.structure.routes.dimensions import Column
from fzn_engine.structure.routes.labels import Labels
from fzn_engine.structure.routes.shape import Dimension, Flags, Routing, Table
from fzn_engine.structure.routes.signs import CIRCUITS
from fzn_engine.structure.routes.sums import upper_limits
from fzn_engine.structure.routes.uses import Uses
from fzn_engine.structure.routes.visits import Visits


def read_routes(
    model: Model, order: int, goal: Goal | None, poll: Callable[[], None]
) -> Routing | None:
    """`order` is the constraint that `order_of_visits` names."""
    reader = Reader(model, goal, poll)
    return (
        reader.read_circuit(order)
        if model.kind.at[order] in CIRCUITS
        else reader.read_visits(order)
    )


class Reader:
    def __init__(self, model: Model, goal: Goal | None, poll: Callable[[], None]) -> None:
        self.model, self.goal = model, goal
        self.terms = (goal.terms or {goal.variable: goal.sign}) if goal else {}
        self.uses = Uses(model, poll)
        self.plain = plain_differences(self.uses)

    def read_circuit(self, constraint: int) -> Routing | None:
        circuit = Circuit(self.uses, self.plain, constraint)
        cost, allowed = circuit.sum(self.terms), circuit.allowed
        routing = Routing(cost.entries, cost.entries, links=circuit.links)
        if self.goal:
            routing.offset = cost.least_rest(self.model) + self.goal.offset * bool(self.goal.terms)
        if not self._add_vehicles(routing, circuit.columns(), allowed, None, cost.left):
            return None
        if len(routing.depots) == 1:
            routing.dimensions += self._budgets(circuit, routing)
        return _with_final_costs(routing, allowed)

    def read_visits(self, constraint: int) -> Routing | None:
        visits = Visits(self.uses, self.plain, constraint)
        if not visits.is_order:
            return None
        costs, allowed = visits.costs(self.terms), visits.allowed()
        routing = Routing(costs, costs, positions=visits.positions)
        if not self._add_vehicles(routing, visits.columns(allowed), allowed, visits.start, {}):
            return None
        routing.demands = []
        return _with_final_costs(routing, allowed)

    def _add_vehicles(
        self, routing: Routing, columns: list[Column], allowed: Flags, start: int | None,
        unread: dict[Variable, int],
    ) -> bool:  # fmt: skip
        """False if there is nothing to route."""
        add_depots(routing, columns, allowed, start)
        if len(routing.customers) < 2 or not routing.routes:
            return False
        measured = [column for column in columns if not column.is_label]
        label = next((column for column in columns if column.is_label), None)
        dimensions = [one for column in measured for one in column.sides.values()]
        loads = [as_load(one, routing, allowed) for one in dimensions]
        routing.demands = [found[1] for found in loads if found]
        if label and not all(self.model.is_fixed(label.variables[k]) for k in routing.customers):
            self._add_labels(routing, label, measured, allowed, unread)
            loads = [as_load(one, routing, allowed) for one in dimensions]
        routing.pairs = self._pairs(routing, measured, label)
        routing.dimensions = [one for one, found in zip(dimensions, loads) if not found]
        routing.loads += [found[0] for found in loads if found]
        routing.loads = [
            one for one in routing.loads if (one.weights.sum(0) > one.capacities).any()
        ]
        return True

    def _add_labels(
        self, routing: Routing, label: Column, measured: list[Column], allowed: Flags,
        unread: dict[Variable, int],
    ) -> None:  # fmt: skip
        labels = Labels(self.uses, self.plain, label, routing)
        routing.loads += labels.loads()
        routing.demands += labels.demands(allowed)
        for column in measured:
            labels.limit(column)
        for (start, _), fee in zip(routing.routes, labels.fees(unread)):
            if fee:
                routing.costs[start, routing.customers] += fee
                routing.offset = None

    def _pairs(
        self, routing: Routing, measured: list[Column], label: Column | None
    ) -> list[tuple[int, int]]:
        """Two customers that share a vehicle, in the order that some dimension gives them."""
        customers = routing.customers
        orders = [order for column in measured for order in self._orders(column, customers)]
        if len(routing.routes) > 1:
            sharing: dict[Variable, list[int]] = {}
            for node in customers if label else []:
                assert label is not None
                sharing.setdefault(label.variables[node], []).append(node)
            groups = [nodes for x, nodes in sharing.items() if not self.model.is_fixed(x)]
            couples = [(nodes[0], nodes[1]) for nodes in groups if len(nodes) == 2]
            return [(b, a) if (b, a) in orders else (a, b) for a, b in couples]
        pairs, taken = [], set[int]()
        for order in orders:
            if taken.isdisjoint(order):
                pairs.append(order)
                taken.update(order)
        return pairs

    def _orders(self, column: Column, customers: list[int]) -> Iterator[tuple[int, int]]:
        nodes = {column.variables[node]: node for node in customers}
        for side, dimension in column.sides.items():
            lags = dimension.lags[np.ix_(customers, customers)]
            if not ((lags > -FAR) & (lags < 0)).any():
                for x, later in nodes.items():
                    for source, _, lag in self.plain.edges.get(2 * x + side, []):
                        if source and source & 1 == side and source >> 1 in nodes and lag >= 0:
                            yield nodes[source >> 1], later

    def _budgets(self, circuit: Circuit, routing: Routing) -> Iterator[Dimension]:
        """Limits on a sum over the arcs of one tour, such as its length."""
        allowed, (depot,) = circuit.allowed, routing.depots
        for row in self.uses.sums:
            self.uses.poll()
            for terms, limit in upper_limits(self.model, row):
                if 2 * len(terms) < routing.count or (self.goal and self.goal.variable in terms):
                    continue
                total = circuit.sum(terms)
                loops = total.entries.diagonal() * allowed.diagonal()
                lags = total.entries - loops[:, None]
                room = limit - total.least_rest(self.model) - int(loops.sum())
                if -FAR < room < lags.max(axis=1, where=allowed, initial=-FAR).sum():
                    low, high = np.full(routing.count, -FAR), np.full(routing.count, FAR)
                    low[depot], high[depot] = 0, room
                    yield Dimension(lags, low, high)


def _with_final_costs(routing: Routing, allowed: Flags) -> Routing | None:
    """None if they are too large, or if nothing makes one order better than another."""
    arcs = allowed & ~np.eye(routing.count, dtype=np.bool_)
    inner = arcs.copy()
    inner[routing.depots] = inner[:, routing.depots] = False
    lowest = int(routing.costs.min(where=allowed, initial=FAR))
    costs, scale, guide = np.where(allowed, routing.costs - lowest, 0), 1, None
    if _is_flat(costs, inner):
        guides = (np.where(arcs, one.lags, 0).clip(0, FAR) for one in routing.dimensions)
        guide = next((one for one in guides if not _is_flat(one, inner)), None)
        if guide is None and not (routing.loads or routing.dimensions):
            return None
        scale = 1 if guide is None else 4 * int(guide.max()) + 1
    if routing.count * scale * (int(costs.max()) + 1) >= BARRED // 8:
        return None
    if guide is None:
        routing.costs = routing.distances = np.where(allowed, costs, BARRED)
    else:
        routing.costs = np.where(allowed, scale * costs + guide, BARRED)
        routing.distances, routing.prices = np.where(arcs, guide, BARRED), costs
    if routing.offset is not None:
        routing.offset += routing.count * lowest
    return routing


def _is_flat(costs: Table, arcs: Flags) -> bool:
    """Whether an arc's cost is that of its tail, or that of its head."""
    return any(
        (
            costs.max(axis, where=arcs, initial=-BARRED)
            <= costs.min(axis, where=arcs, initial=BARRED)
        ).all()
        for axis in (0, 1)
    )
