"""A model's answer does not depend on its units, its offsets, or how its conditions are written."""

import random
from collections import Counter
from fractions import Fraction
from itertools import product

import highspy
import numpy as np
import pytest
from float_models import linked, real, row, whole
from helpers import Budget, solve

INTEGERS = {"a": (0, 1), "b": (0, 1), "c": (0, 1), "n": (-1, 2)}
BOUNDS = [(0, 10), (0, 10), (-4.5, 7.25), (2, 40), (0, None), (None, 2.5), (None, None)]


class Mixed:
    """Its numbers have two decimals at most, so doubles still hold them beside an offset of 1e9."""

    def __init__(self, seed):
        self.random = d = random.Random(seed)
        choices = BOUNDS if d.random() < 0.5 else BOUNDS[:4]
        self.bounds = {f"x{i}": d.choice(choices) for i in range(d.randint(2, 5))}
        point = {x: Fraction(d.randint(8, 10), 4) for x in self.bounds}
        point |= {x: d.randint(*ends) for x, ends in INTEGERS.items()}
        self.rows = []  # weights, a relation, a side, and the 0..1 variables that switch it on
        for _ in range(d.randint(3, 9)):
            names = [d.choice(list(self.bounds)), *d.sample(list(point), d.randint(1, 3))]
            weights = {x: Fraction(d.choice([-1, 1]) * d.randint(1, 15), 5) for x in names}
            switches = d.sample("abc", d.choice([0, 0, 1, 1, 2]))
            relation = "eq" if d.random() < 0.15 else "le"
            slack = d.choice([0, 0, 1, 5, -0.25, -3] if relation == "le" else [0, 0, 0.5])
            side = sum(w * point[x] for x, w in weights.items()) + Fraction(slack)
            self.rows.append((weights, relation, side, switches))
        self.costs = {x: Fraction(d.randint(-20, 30), 10) for x in point}
        self.costs |= {x: Fraction(-d.randint(1, 80), 10) for x in "abc"}

    def answer(self):
        """By HiGHS, on each assignment of the integers."""
        values = product(*(range(low, high + 1) for low, high in INTEGERS.values()))
        least = min(self._least(dict(zip(INTEGERS, own))) for own in values)
        return {np.inf: "unsatisfiable", -np.inf: "unbounded"}.get(least, "optimal"), least

    def _least(self, integers):
        highs, places = highspy.Highs(), np.arange(len(self.bounds), dtype=np.int32)
        for name, value in {"output_flag": False, "presolve": "off"}.items():
            highs.setOptionValue(name, value)
        for low, high in self.bounds.values():
            highs.addVar(-np.inf if low is None else low, np.inf if high is None else high)
        for weights, relation, side, switches in self.rows:
            if all(integers[x] for x in switches):
                most = float(side - sum(weights.get(x, 0) * n for x, n in integers.items()))
                own = np.array([float(weights.get(x, 0)) for x in self.bounds])
                highs.addRow(most if relation == "eq" else -np.inf, most, len(places), places, own)
        highs.run()
        if highs.getModelStatus().name == "kInfeasible":
            return np.inf
        highs.changeColsCost(
            len(places), places, np.array([float(self.costs[x]) for x in self.bounds])
        )
        highs.run()
        if highs.getModelStatus().name != "kOptimal":
            return -np.inf
        return highs.getObjectiveValue() + float(
            sum(self.costs[x] * n for x, n in integers.items())
        )

    def _unit(self):
        return Fraction(10) ** self.random.choice([0, -9, 9, self.random.randint(-9, 9)])

    def _offset(self):
        """In units."""
        d = self.random
        return d.choice([-1, 1]) * d.choice([0, 10**9, 17 * 10 ** d.randint(0, 7)])

    def text(self):
        """What was `t` is now `unit * (t + offset)`."""
        self.units = {x: self._unit() for x in [*self.bounds, "cost"]} | dict.fromkeys(INTEGERS, 1)
        self.offsets = {x: 0 if x in "abc" else self._offset() for x in self.units}
        text = real("cost") + "".join(f"var bool: on{k};\n" for k in range(len(self.rows)))
        text += "".join(f"var bool: is_{x};\n" for x in "abc")
        for x, ends in self.bounds.items():
            moved = [None if end is None else self._moved(x, Fraction(end)) for end in ends]
            text += real(x, *moved)
        text += "".join(whole(x, *(self._moved(x, end) for end in INTEGERS[x])) for x in INTEGERS)
        text += linked(INTEGERS) + "".join(f"constraint bool2int(is_{x},i{x});\n" for x in "abc")
        text += "".join(self._switched(k, *one) for k, one in enumerate(self.rows))
        return text + self._row(self.costs | {"cost": -1}, "eq", 0) + "solve minimize cost;"

    def _moved(self, x, value):
        return self.units[x] * (value + self.offsets[x])

    def _row(self, weights, relation, side, condition=None):
        scale = self._unit()
        side = scale * (side + sum(w * self.offsets[x] for x, w in weights.items()))
        scaled = [scale * weight / self.units[x] for x, weight in weights.items()]
        return row(relation, scaled, list(weights), side, condition)

    def _switched(self, k, weights, relation, side, switches):
        if not switches:
            return self._row(weights, relation, side)
        is_bounded = not any(None in self.bounds.get(x, ()) for x in weights)
        if not is_bounded or self.random.random() < 0.3:
            clause = f"constraint bool_clause([on{k}],[{','.join('is_' + x for x in switches)}]);\n"
            return self._row(weights, relation, side, f"on{k}") + clause
        big, text = 10 ** self.random.choice([3, 6, 9]), ""
        for sign in (1, -1) if relation == "eq" else (1,):
            own = {x: sign * w for x, w in weights.items()}
            own |= {x: own.get(x, 0) + big for x in switches}
            text += self._row(own, "le", sign * side + big * len(switches))
        return text


@pytest.mark.parametrize("seed", [20222, 20445, 20382, 20927])
def test_an_offset_hides_no_choice_of_the_integers(seed):
    model = Mixed(seed)
    run = solve(model.text())
    found = Fraction(run.best.objective) / model.units["cost"] - model.offsets["cost"]
    assert run.status.value == "optimal"
    assert float(found) == pytest.approx(model.answer()[1], abs=1e-4)


@pytest.mark.parametrize("part", range(4))
def test_no_status_or_optimum_changes(part, seeds):
    """With `--rounds 10` that is 2,000 models."""
    outcomes = Counter()
    for seed in (4 * seed + part for seed in seeds(50)):
        model = Mixed(seed)
        status, least = model.answer()
        run = solve(model.text(), Budget(300_000_000))
        unproved = "unknown" if status == "unsatisfiable" else "satisfied"
        assert run.status.value in (status, unproved), seed
        if status == "optimal":
            found = Fraction(run.best.objective) / model.units["cost"] - model.offsets["cost"]
            assert float(found) == pytest.approx(least, abs=1e-4), seed
        outcomes[run.status.value] += 1
    assert {"optimal", "unsatisfiable", "unbounded"} <= outcomes.keys()
    assert outcomes["satisfied"] + outcomes["unknown"] <= outcomes.total() // 50
