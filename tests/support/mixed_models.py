"""Linear and mixed models, with the answers of HiGHS."""

import random

import highspy
import numpy as np
from float_models import linked, real, row, whole


class Program:
    """Most rows are drawn to hold at one point."""

    def __init__(self, seed, integer_count):
        d = random.Random(seed)
        size = d.choice([3, 6, 15])
        self.integers = [f"n{i}" for i in range(integer_count)]
        self.names = self.integers + [f"x{i}" for i in range(size)]
        self.bounds = [(d.randint(-3, 0), d.randint(1, 4)) for _ in self.integers]
        ends = [(0, None), (0, None), (None, None), (None, 2.5), (-4.5, 7.25), (0, 10), (-1e6, 1e6)]
        self.bounds += [d.choice(ends) for _ in range(size)]
        point = [d.randint(0, 1) for _ in self.integers] + [
            d.randint(0, 8) / 4 for _ in range(size)
        ]
        self.rows = []
        for _ in range(d.randint(size // 2, 3 * size)):
            scale = d.choice([1, 1, 1, 100, 0.01])
            weights = [
                round(d.randint(-30, 30) * scale / 10, 4) * (d.random() < 0.5) for _ in point
            ]
            relation = d.choice(["le", "le", "le", "le", "eq"])
            slack = (relation == "le") * d.choice([0, 1, 5]) - 3 * (d.random() < 0.03)
            self.rows.append((relation, weights, round(np.dot(weights, point) + slack * scale, 8)))
        self.costs = [d.randint(-10, 30) / 10 for _ in point]
        self.sign = d.choice([1, -1])

    def text(self):
        kinds = [whole if name in self.integers else real for name in self.names]
        text = "".join(kind(x, *ends) for kind, x, ends in zip(kinds, self.names, self.bounds))
        text += real("cost") + linked(self.integers)
        text += "".join(row(relation, ws, self.names, side) for relation, ws, side in self.rows)
        text += row("eq", [*self.costs, -self.sign], [*self.names, "cost"], 0)
        return text + f"solve {'minimize' if self.sign > 0 else 'maximize'} cost;"

    def by_highs(self, costs):
        highs = highspy.Highs()
        for name, value in {"output_flag": False, "presolve": "off", "mip_rel_gap": 0.0}.items():
            highs.setOptionValue(name, value)
        places = np.arange(len(self.names), dtype=np.int32)
        for low, high in self.bounds:
            highs.addVar(-np.inf if low is None else low, np.inf if high is None else high)
        highs.changeColsCost(len(places), places, np.array(costs, float))
        for column in range(len(self.integers)):
            highs.changeColIntegrality(column, highspy.HighsVarType.kInteger)
        for relation, weights, side in self.rows:
            least = side if relation == "eq" else -np.inf
            highs.addRow(least, side, len(places), places, np.array(weights, float))
        highs.run()
        return highs.getModelStatus().name, highs.getObjectiveValue()

    def answer(self):
        if self.by_highs([0] * len(self.costs))[0] == "kInfeasible":
            return "unsatisfiable", None
        status, value = self.by_highs(self.costs)
        return ("optimal", self.sign * value) if status == "kOptimal" else ("unbounded", None)


class Tangled(Program):
    """Knapsacks, big Ms, balances and slacks, in a model that needs some search."""

    def __init__(self, seed):
        d = random.Random(seed)
        count, size = d.randint(6, 18), d.choice([0, 4, 12])
        self.integers = [f"n{i}" for i in range(count)]
        self.names = self.integers + [f"x{i}" for i in range(size)]
        self.bounds = [d.choice([(0, 1), (0, 1), (0, 1), (-2, 3), (0, 30)]) for _ in range(count)]
        self.bounds += [d.choice([(0, None), (0, 40.5), (-7.25, 12)]) for _ in range(size)]
        point = [d.randint(0, 1) for _ in range(count)] + [
            d.randint(0, 20) / 4 for _ in range(size)
        ]
        self.costs = [d.randint(-90, 200) / d.choice([1, 10]) for _ in range(count)]
        self.costs += [
            d.randint(1 if high is None else -20, 30) / 10 for _, high in self.bounds[count:]
        ]
        self.rows, self.sign = [], 1
        for _ in range(d.randint(4, 16)):
            terms, relation = self._terms(d, count, size)
            weights = [terms.get(x, 0) for x in range(len(point))]
            slack = (relation == "le") * d.choice([0, 1, 4.5]) - 9 * (d.random() < 0.02)
            self.rows.append((relation, weights, round(float(np.dot(weights, point)) + slack, 6)))

    @staticmethod
    def _terms(d, count, size):
        reals, kind = range(count, count + size), d.randrange(5 if size else 2)
        if kind == 0:
            return {x: d.randint(-20, 30) for x in d.sample(range(count), 5)}, "le"
        if kind == 1:
            return {x: d.choice([1, 1, -1, 2]) for x in d.sample(range(count), 3)}, d.choice(
                ["le", "eq"]
            )
        if kind == 2:
            return {d.choice(reals): 1, d.randrange(count): -d.choice([7.5, 60, 900])}, "le"
        terms = {x: d.choice([1, -1, -1, 0.9, -2.5]) for x in d.sample(reals, d.randint(1, 3))}
        terms |= {x: d.randint(-40, 40) / 10 for x in d.sample(range(count), d.randint(1, 3))}
        return terms, "eq" if kind == 3 else "le"
