"""Plain bounds on an objective that is minimised: a resource's load, a clique, a total weight."""

from fzn_engine.model.constants import ALWAYS, FAR, LINEAR, UNLIMITED
from fzn_engine.model.kinds import NAMES, RECORDS
from fzn_engine.model.plan import Goal, Variable
from fzn_engine.presolve.objective.tails import Tails
from fzn_engine.presolve.workspace import Pass

RESOURCES = {
    kind
    for kind, record in RECORDS.items()
    if NAMES[kind] == "all_different" or {"starts", "bins"} & record.roles.keys()
}

Task = tuple[Variable, int, int]  # a start, and the least of its duration and its demand


class Loads(Pass):
    """They only follow from the constraints, but a search would be slow to see them."""

    def run(self) -> None:
        model = self.model
        if len(model.goals) != 1 or model.goals[0].sign < 0:
            return
        goal = model.goals[0]
        found = [
            (NAMES[kind], dict(zip(RECORDS[kind].roles, model.arguments(constraint))))
            for constraint, kind in enumerate(model.kind.at[: model.constraint_count])
            if kind in RESOURCES and model.is_plain(constraint, kind)
        ]
        if not found:
            return
        self.tail = Tails(self.space, goal.variable).tail
        for name, given in found:
            self.space.spend(100 * max(map(len, given.values())))
            least = self._end_of(*self._tasks_of(name, given))
            if name == "bin_loads":
                least = max(least, self._cost_of_bins(goal, given["loads"], sum(given["weights"])))
            if abs(least) < FAR:
                self.space.narrow(goal.variable, least, UNLIMITED)

    def _tasks_of(self, name: str, given: dict[str, list[int]]) -> tuple[list[Task], int]:
        """With the capacity. A value of `all_different`, or a bin, is a unit of time."""
        low, high = self.model.low.at, self.model.high.at
        if name == "all_different":
            return [(x, 1, 1) for x in given["xs"]], 1
        if "bins" in given:
            room = given.get("capacity") or given.get("capacities")
            room = room or [high[x] for x in given.get("loads", [])]
            items = zip(given["bins"], given["weights"]) if min([0, *given["weights"]]) == 0 else []
            return [(x, 1, weight) for x, weight in items], max(room, default=0)
        count = len(given["starts"])
        demands = [low[x] for x in given["demands"]] if "demands" in given else [1] * count
        presences = map(self.space.settled, given.get("presences", [ALWAYS] * count))
        tasks = zip(given["starts"], given["durations"], demands, presences)
        sure = [(x, low[duration], demand) for x, duration, demand, on in tasks if on == ALWAYS]
        return sure, high[given["capacity"][0]] if "capacity" in given else 1

    def _end_of(self, tasks: list[Task], capacity: int) -> int:
        """The tasks that start from some time on take so long, and then one of their tails."""
        low, tail = self.model.low.at, self.tail
        known = [one for one in tasks if min(one[1:]) > 0 and tail[one[0]] > -UNLIMITED]
        energy, least_tail, end = 0, UNLIMITED, -UNLIMITED
        for x, duration, demand in sorted(known, key=lambda one: -low[one[0]]) * (capacity > 0):
            energy += duration * demand
            least_tail = min(least_tail, tail[x] - duration)
            if low[x] > -FAR:
                end = max(end, low[x] - (-energy // capacity) + least_tail)
        return end

    def _cost_of_bins(self, goal: Goal, loads: list[Variable], total: int) -> int:
        """So many must be used, and the objective has a term for each that is."""
        model = self.model
        prices = self._prices(goal, set(loads))
        ends = {x: model.low.at[x] if w > 0 else model.high.at[x] for x, w in goal.terms.items()}
        if len(set(loads)) < len(loads) or max(map(abs, ends.values()), default=FAR) >= FAR:
            return -UNLIMITED
        cost = goal.offset + sum(goal.terms[x] * end for x, end in ends.items())
        rooms = sorted((model.high.at[x] for x in loads), reverse=True)
        for room, price in zip(rooms, sorted(prices.get(x, 0) for x in loads)):
            cost += price if total > 0 else 0
            total -= room
        return cost

    def _prices(self, goal: Goal, loads: set[Variable]) -> dict[Variable, int]:
        """For each load, the weight of a Boolean of its own that is true unless it is 0."""
        model = self.model
        prices: dict[Variable, int] = {}
        unused = {x: weight for x, weight in goal.terms.items() if weight > 0}
        self.space.spend(10 * model.constraint_count)
        for row in range(model.constraint_count):
            is_short = model.kind.at[row] == LINEAR and model.length(row) == 1
            if not (is_short and model.is_live.at[row] and model.is_reified(row)):
                continue
            x, weight = model.operand.at[model.start.at[row]], model.weight.at[model.start.at[row]]
            least, most, when = model.least.at[row], model.most.at[row], model.when.at[row]
            # The values above 0 are all outside the sides, or all within them.
            low, high = sorted([weight, weight * max(1, model.high.at[x])])
            is_used = (
                when ^ 1 if high < least or low > most else when * (least <= low and high <= most)
            )
            if x in loads and not is_used & 1 and model.is_binary(is_used >> 1):
                prices[x] = prices.get(x, 0) + unused.pop(is_used >> 1, 0)
        return prices
