"""Simulated annealing on the machines' orders, for a cost that is a sum over many tasks."""

from fzn_engine.arrays import flags, longs
from fzn_engine.local.schedules.constants import AFTER, BEFORE, BREACH
from fzn_engine.local.schedules.sequences import MachineOrders
from fzn_engine.model.constants import NONE
from fzn_engine.randomness import Random
from fzn_engine.stack import Stack

LAST_HEAT = 0.05  # as a part of the first


class Shifting:
    """The temperature is a falling part of what a bad move usually costs."""

    def __init__(self, orders: MachineOrders, randomness: Random) -> None:
        self.orders = orders
        self.layout = orders.layout
        self.randomness = randomness
        self.usual_loss = 1.0  # it drifts to the median
        self.heat = 0.0
        self.cooling = 0.0
        self.steps = 0
        self.time_cost = 0.0  # of all points
        self.breach = 0.0
        self.cost = 0.0
        self.best = 0.0
        self.is_stale = flags(len(orders.head))
        self.stale_from = 0  # the first such place
        self.late = longs(orders.count)  # beyond its deadline
        self.old_heads = Stack()  # each a point and its head
        self.old_places = Stack()  # each a point, its alternative and the task before it
        self.path = Stack()

    def begin(self) -> None:
        orders = self.orders
        self.time_cost = self.breach = 0.0
        for point in range(orders.count):
            orders.head[point] = self.late[point] = 0
            self.time_cost += self.layout.cost_at(point, 0)
            self._touch(point)
        self.cost = self._settle()
        self._keep()

    def _keep(self) -> None:
        self.best = self.cost
        self.orders.keep()

    def plan(self, steps: int, heat: float) -> None:
        self.steps = steps
        self.heat = heat
        self.cooling = LAST_HEAT ** (1.0 / steps)

    def run(self, work: int) -> bool:
        """Return whether it has made all its steps."""
        work_limit = self.layout.work + work
        while self.steps and self.layout.work < work_limit:
            self.steps -= 1
            self.heat *= self.cooling
            self.old_heads.size = self.old_places.size = 0
            self.layout.spend(100)
            if self._move(self._culprit()):
                self._judge(self._settle())
        return not self.steps

    def _judge(self, cost: float) -> None:
        loss = cost - self.cost
        if 0 < loss < BREACH / 2:
            self.usual_loss *= 1.002 if loss > self.usual_loss else 0.998
        if loss <= self.heat * self.usual_loss * self._luck():
            self.cost = cost
            if cost < self.best:
                self._keep()
        else:
            self._undo()

    def _luck(self) -> float:
        """Mostly near 1, and seldom far more: much as an exponential, without a logarithm."""
        draw = self.randomness.fraction()
        return (1 - draw) / (draw + 0.1)

    def _culprit(self) -> int:
        """A point on the way to one that costs something, or at times any."""
        orders = self.orders
        costed = self.layout.costed
        randomness = self.randomness
        if not costed.size or not randomness.below(2 if self.breach else 8):
            return randomness.below(orders.count)
        point = costed.at[randomness.below(costed.size)]
        self.path.size = 0
        last: int = NONE
        while point != last:
            self.path.push(point)
            last = point
            point = orders.cause(point, BEFORE, orders.head, randomness.bits())
        self.layout.work += 8 * self.path.size
        return self.path.at[randomness.below(self.path.size)]

    def _move(self, point: int) -> bool:
        if self.layout.is_flexible(point) and self.randomness.below(3):
            return self._change_machine(point)
        orders = self.orders
        after = point
        is_earlier: bool = self.randomness.below(2) == 0
        for _ in range(1 + self.randomness.below(1 << self.randomness.below(5))):
            other = orders.earlier[after] if is_earlier else orders.later[after]
            after = other if orders.has(other) else after
        alternative = self.layout.pick[self.layout.choice[point]]
        if after == point:
            return False
        return self._put(point, alternative, orders.earlier[after] if is_earlier else after)

    def _change_machine(self, point: int) -> bool:
        """To about the same time on another. The task that is there may go the other way."""
        layout = self.layout
        orders = self.orders
        choice = layout.choice[point]
        k = layout.allowed.start[choice] + self.randomness.below(layout.allowed.length(choice))
        alternative = layout.allowed.item[k]
        machine = self._machine(point, alternative)
        if machine == orders.no_machine:
            return False
        after = orders.anchor[machine]
        time = orders.head[point] + (self.randomness.below(5) - 2) * orders.length[point]
        while orders.has(orders.later[after]) and orders.head[orders.later[after]] <= time:
            after = orders.later[after]
            layout.work += 2
        old_machine = orders.machine[point]
        old_after = orders.earlier[point]
        if after == point or not self._put(point, alternative, after):
            return False
        if machine != old_machine and orders.has(after) and self.randomness.below(2):
            self._send(after, old_machine, old_after)
        return True

    def _send(self, point: int, machine: int, after: int) -> None:
        layout = self.layout
        choice = layout.choice[point]
        for k in range(layout.allowed.start[choice], layout.allowed.start[choice + 1]):
            if (
                layout.is_flexible(point)
                and self._machine(point, layout.allowed.item[k]) == machine
            ):
                self._put(point, layout.allowed.item[k], after)
                return

    def _machine(self, point: int, alternative: int) -> int:
        layout = self.layout
        mode = layout.first_mode[point] + alternative
        if not layout.length.at[mode]:
            return self.orders.no_machine
        return layout.use_resource.at[layout.first_use.at[mode]]

    def _put(self, point: int, alternative: int, after: int) -> bool:
        orders = self.orders
        old_alternative = self.layout.pick[self.layout.choice[point]]
        old_after = orders.earlier[point]
        old_next = orders.later[point]
        if not orders.move(point, alternative, after):
            return False
        self.old_places.push(point)
        self.old_places.push(old_alternative)
        self.old_places.push(old_after)
        self._touch(point)
        self._touch(old_next)
        self._touch_followers(point)
        self.stale_from = min(self.stale_from, orders.changed_first)
        return True

    # Heads

    def _touch(self, node: int) -> None:
        self.is_stale[node] = True
        self.stale_from = min(self.stale_from, self.orders.place[node])

    def _touch_followers(self, point: int) -> None:
        arcs = self.layout.arcs
        self.is_stale[self.orders.later[point]] = True
        for k in range(arcs.start[4 * point + AFTER], arcs.start[4 * point + AFTER + 1]):
            self.is_stale[arcs.item[k]] = True

    def _settle(self) -> float:
        """Bring the heads up to date, and return the cost."""
        orders = self.orders
        layout = self.layout
        for place in range(self.stale_from, orders.count):
            point = orders.order[place]
            if self.is_stale[point]:
                self.is_stale[point] = False
                head = max(orders.ready(point), orders.machine_ready(point))
                self.old_heads.push(point)
                self.old_heads.push(orders.head[point])
                if head != orders.head[point]:
                    self._touch_followers(point)
                self._set_head(point, head)
        layout.work += orders.count - self.stale_from + 8 * self.old_heads.size
        self.stale_from = orders.count
        breach = self.breach + layout.overspent
        return BREACH * breach if breach else self.time_cost - layout.left[layout.price]

    def _set_head(self, point: int, head: int) -> None:
        layout = self.layout
        if layout.weight[point] or layout.steps.length(point):
            old = layout.cost_at(point, self.orders.head[point])
            self.time_cost += layout.cost_at(point, head) - old
        self.breach += layout.lateness(point, head) - self.late[point]
        self.late[point] = layout.lateness(point, head)
        self.orders.head[point] = head

    def _undo(self) -> None:
        while self.old_places.size:
            after = self.old_places.pop()
            alternative = self.old_places.pop()
            self.orders.move(self.old_places.pop(), alternative, after)
        while self.old_heads.size:
            head = self.old_heads.pop()
            self._set_head(self.old_heads.pop(), head)
