"""Seeded mixed-integer planning models, each of a size that grows with one number."""

from collections.abc import Callable
from dataclasses import dataclass, field
from math import inf
from random import Random

Terms = dict[int, float]


@dataclass
class Plan:
    """It minimises its costs, and no column is negative."""

    costs: list[float] = field(default_factory=list)
    highs: list[float] = field(default_factory=list)
    is_whole: list[bool] = field(default_factory=list)
    rows: list[tuple[Terms, str, float]] = field(default_factory=list)  # "le" or "eq"

    def real(self, cost: float, high: float = inf, is_whole: bool = False) -> int:
        self.costs.append(round(cost, 2))
        self.highs.append(high)
        self.is_whole.append(is_whole)
        return len(self.costs) - 1

    def switch(self, cost: float, flow: int, most: float) -> int:
        """A binary without which a flow is 0."""
        y = self.real(cost, 1, is_whole=True)
        self.rows.append(({flow: 1, y: -round(most, 2)}, "le", 0))
        return y

    def flatzinc(self) -> str:
        lines = ["var float: cost :: output_var"]
        rows = [*self.rows, (dict(enumerate(self.costs)) | {-1: -1.0}, "eq", 0.0)]
        constraints = []
        for x, (high, is_whole) in enumerate(zip(self.highs, self.is_whole)):
            if is_whole:
                lines += [f"var float: x{x}", f"var 0..{int(high)}: n{x}"]
                constraints.append(f"int2float(n{x},x{x})")
            elif high < inf:
                lines.append(f"var 0.0..{float(high)}: x{x}")
            else:
                lines.append(f"var float: x{x}")
                constraints.append(f"float_le(0.0,x{x})")
        for terms, relation, side in rows:
            names = ",".join(f"x{x}" if x >= 0 else "cost" for x in terms)
            weights = list(map(float, terms.values()))
            constraints.append(f"float_lin_{relation}({weights},[{names}],{float(side)})")
        lines += [f"constraint {one}" for one in constraints]
        return ";\n".join([*lines, "solve minimize cost;\n"])


def network(draw: Random, size: int) -> Plan:
    """Flow from one source to every node, over arcs with a fixed charge."""
    plan, demands = Plan(), [draw.randint(10, 200) / 10 for _ in range(size)]
    balances: list[Terms] = [{} for _ in range(size)]
    for head in range(1, size):
        for tail in {draw.randrange(head), *draw.sample(range(size), 3)} - {head}:
            flow = plan.real(draw.uniform(0.1, 2))
            plan.switch(draw.uniform(30, 200), flow, sum(demands))
            balances[head][flow], balances[tail][flow] = 1, -1
    plan.rows += [(terms, "eq", demand) for terms, demand in zip(balances[1:], demands)]
    return plan


def levels(draw: Random, size: int) -> Plan:
    """Lot sizes for products and their parts, on one line with overtime."""
    plan, periods = Plan(), range(10)
    made = [[plan.real(0) for _ in periods] for _ in range(size)]
    for item in range(size):
        parent = draw.randrange(item) if item >= 2 else None
        holding, setup = draw.uniform(0.2, 2), draw.uniform(80, 500)
        stock = [plan.real(holding) for _ in periods]
        for t in periods:
            plan.switch(setup, made[item][t], 60 * (len(periods) - t))
            terms: Terms = {made[item][t]: 1, stock[t]: -1} | ({stock[t - 1]: 1} if t else {})
            terms |= {} if parent is None else {made[parent][t]: -1}
            plan.rows.append((terms, "eq", draw.randint(0, 600) / 10 * (parent is None)))
    for t in periods:
        plan.rows.append(({own[t]: 1.0 for own in made} | {plan.real(9): -1}, "le", 55 * size))
    return plan


def storage(draw: Random, size: int) -> Plan:
    """Three generators with start-up costs and a lossy store meet a load, hour by hour."""
    plan = Plan()
    level, was_on = plan.real(0, 0), [plan.real(0, 0) for _ in range(3)]
    for hour in range(size):
        charge, discharge, after = plan.real(0, 25), plan.real(0, 25), plan.real(0, 90)
        plan.rows.append(({after: -1, level: 0.99, charge: 0.9, discharge: -1.1}, "eq", 0))
        level, supply = after, {charge: -1.0, discharge: 1.0, plan.real(draw.uniform(60, 99)): 1}
        for unit in range(3):
            power = plan.real(10 + 7 * unit)
            on = plan.switch(300 - 100 * unit, power, 60 - 15 * unit)
            plan.rows.append(({on: 30 - 8 * unit, power: -1}, "le", 0))
            plan.rows.append(({on: 1, was_on[unit]: -1, plan.real(700 - 250 * unit): -1}, "le", 0))
            was_on[unit], supply[power] = on, 1
        plan.rows.append(
            (supply, "eq", round(20 + 7 * abs(hour % 24 - 12) * draw.uniform(0.6, 1.2), 1))
        )
    return plan


def covering(draw: Random, size: int) -> Plan:
    """Whole crews cover demands, or else a penalty is paid."""
    plan = Plan()
    crews = [plan.real(draw.uniform(10, 40), 3, is_whole=True) for _ in range(2 * size)]
    for _ in range(size):
        terms = {x: -draw.randint(10, 40) / 10 for x in draw.sample(crews, min(size, 7))}
        plan.rows.append((terms | {plan.real(25): -1}, "le", -draw.randint(20, 90) / 10))
    return plan


FAMILIES: dict[Callable[[Random, int], Plan], tuple[int, ...]] = {
    network: (30, 80, 400),
    levels: (5, 12, 60),
    storage: (48, 168, 720),
    covering: (30, 70, 500),
}
