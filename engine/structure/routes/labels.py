"""Read what a model says through a variable that names the vehicle at each node."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from fzn_engine.model.constants import FAR
from fzn_engine.model.plan import Variable
from fzn_engine.structure.routes.cases import flags_of, only
from fzn_engine.structure.routes.consequences import Consequences
from fzn_engine.structure.routes.constants import NO_LAG
from fzn_engine.structure.routes.differences import Differences, Step
from fzn_engine.structure.routes.dimensions import Column
from fzn_engine.structure.routes.shape import Demands, Flags, Load, Routing, Table
from fzn_engine.structure.routes.sums import Sums, upper_limits
from fzn_engine.structure.routes.uses import Uses


def label_at(column: Column, depot: int, leaving: bool) -> int | None:
    """The vehicle that leaves a depot, or that arrives there."""
    for side, (lags, low, high) in column.sides.items():
        if (lag := int((lags[depot] if leaving else lags[:, depot]).max())) > NO_LAG:
            value = low[depot] + lag if leaving else high[depot] - lag
            return int(-value if side else value) if low[depot] == high[depot] else None
    return None


class Labels:
    def __init__(self, uses: Uses, plain: Differences, column: Column, routing: Routing) -> None:
        self.uses, self.model, self.column, self.routing = uses, uses.model, column, routing
        xs, low, high = column.variables, uses.model.low.at, uses.model.high.at
        self.nodes = {
            xs[node]: node for node in routing.customers if low[xs[node]] < high[xs[node]]
        }
        first, last = min(low[x] for x in self.nodes), max(high[x] for x in self.nodes)
        self.values = np.arange(first, min(last, first + 4 * routing.count) + 1)
        self.has_all_values = self.values[-1] == last
        self.steps: dict[int, Step] = {}
        for node in routing.customers:
            known = Consequences(uses, {xs[node]: self.values})
            self.steps[node] = Step(known, plain, known.open)

    @cached_property
    def of_routes(self) -> Table:
        """Each one's place among the values. One that no customer can have is just past them."""
        places, count = [], len(self.values)
        for route, (start, end) in enumerate(self.routing.routes):
            found = {label_at(self.column, start, True), label_at(self.column, end, False)} - {None}
            place = min(one - self.values[0] for one in found) if found else route % count
            places.append(place if 0 <= place < count else count)
        return np.array(places)

    def _load(self, weights: Table, capacities: Table) -> Load:
        places = self.of_routes
        return Load(
            np.pad(weights, ((0, 0), (0, 1)))[:, places], np.pad(capacities, (0, 1))[places]
        )

    def loads(self) -> Iterator[Load]:
        """A vehicle that may not serve a customer is one that has no room for it."""
        barred = np.zeros((self.routing.count, len(self.values) + 1), np.int64)
        for node, step in self.steps.items():
            barred[node] = [*flags_of(step.known.barred, len(self.values)), 1]
        if barred[:, self.of_routes].any():
            yield Load(barred[:, self.of_routes], np.zeros(len(self.of_routes), np.int64))
        for weights, capacities in self.packings:
            yield self._load(weights, capacities)

    def demands(self, allowed: Flags) -> Iterator[Demands]:
        customers = self.routing.customers
        among = np.ix_(customers, customers)
        arcs = allowed[among] & ~np.eye(len(customers), dtype=np.bool_)
        is_carried = all((one.lags[among][arcs] == 0).all() for one in self.column.sides.values())
        for weights, capacities in self.packings if is_carried and self.has_all_values else []:
            least = weights.min(axis=1).tolist()
            yield Demands({node: least[node] for node in customers}, int(capacities.max()))

    @cached_property
    def packings(self) -> list[tuple[Table, Table]]:
        """Weights by node and value, and capacities by value."""
        return [*self._by_globals(), *self._by_rows()]

    def _by_globals(self) -> Iterator[tuple[Table, Table]]:
        model = self.model
        for name in "bin_packing", "bin_capacities", "bin_loads":
            for limits, *first, bins, sizes in map(model.arguments, self.uses.of_kind(name)):
                limits = [model.high.at[x] for x in limits] if name == "bin_loads" else limits
                by_value = dict(enumerate(limits, first[0][0])) if first else {}
                room = {v: by_value.get(v, 0) if first else limits[0] for v in self.values.tolist()}
                weights = np.zeros((self.routing.count, len(room)), np.int64)
                if sum(map(abs, sizes)) >= FAR or min(sizes, default=0) < 0:
                    continue
                for x, size in zip(bins, sizes):
                    if x in self.nodes:
                        weights[self.nodes[x]] += size
                    elif model.is_fixed(x) and model.low.at[x] in room:
                        room[model.low.at[x]] -= size
                if weights.any():
                    yield weights, np.array([*room.values()]).clip(-1, FAR)

    def _by_rows(self) -> list[tuple[Table, Table]]:
        shape = self.routing.count, len(self.values)
        sums = Sums(self.model, {node: self.steps[node] for node in self.nodes.values()}, shape)
        packings: list[tuple[Table, Table]] = []
        counts = np.zeros(shape[1], np.int64)
        for row in self.uses.sums:
            self.uses.poll()
            for terms, limit in upper_limits(self.model, row):
                total = sums.read(terms)
                lowest = total.entries.min(axis=1)
                entries = total.entries - lowest[:, None]
                room = limit - total.least_rest(self.model) - int(lowest.sum())
                values = np.flatnonzero(entries.any(axis=0))
                if len(values) == 1 and 0 <= room < entries.sum():
                    if counts[v := values[0]] == len(packings):
                        packings.append((np.zeros(shape, np.int64), np.zeros(shape[1], np.int64)))
                    weights, capacities = packings[counts[v]]
                    weights[:, v], capacities[v] = entries[:, v], room
                    counts[v] += 1
        return packings

    def limit(self, column: Column) -> None:
        """A limit that depends on the vehicle goes on the arcs at its depots."""
        for side, (lags, low, high) in column.sides.items():
            for node, step in self.steps.items():
                own = 2 * column.variables[node] + side
                for x in own, own ^ 1:
                    for source, cases, lag in step.edges.get(x, []):
                        floors = np.broadcast_to(lag, len(self.values))
                        for (start, end), k in zip(self.routing.routes, self.of_routes.tolist()):
                            if not source and k < len(floors) and cases >> k & 1:
                                arc = (start, node) if x == own else (node, end)
                                needed = floors[k] + (-low[start] if x == own else high[end])
                                lags[arc] = max(lags[arc], needed)

    def fees(self, terms: dict[Variable, int]) -> Table:
        """By route: what the objective's other terms charge for its being used."""
        model, fees = self.model, np.zeros(len(self.values) + 1, np.int64)
        for x, weight in terms.items():
            cases = [step.known.holds(2 * x + (weight < 0)) for step in self.steps.values()]
            if 2 * sum(map(bool, cases)) > len(cases) and (place := only(max(cases))) is not None:
                fees[place] += min(FAR, abs(weight))
        for counter in self.uses.of_kind("value_count") + self.uses.of_kind("maximum"):
            (count,), xs = model.arguments(counter)
            if 0 < terms.get(count, 0) < FAR and 2 * len(self.nodes.keys() & xs) > len(self.nodes):
                fees += terms[count]
        return fees[self.of_routes]
