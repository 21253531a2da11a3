"""Activity-based search (Michel and Van Hentenryck, CPAIOR 2012).

A variable is active if its domain often shrinks. The score is its activity over its domain's size.
"""

from math import sqrt

from fzn_engine.arrays import Bytes, View, doubles
from fzn_engine.branching.observing import Observing
from fzn_engine.branching.probing import Prober
from fzn_engine.randomness import Random
from fzn_engine.search.settings import Settings
from fzn_engine.search.stepper import Stepper
from fzn_engine.sparse_set import SparseSet

VALUE_BLEND = 1.0 / 8
FEWEST_DIVES = 3
MOST_DIVES = 2000

# Student's t for a two-sided 95% interval, from 1 degree of freedom.
STUDENT = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228]


def student_t(freedom: int) -> float:
    if freedom <= len(STUDENT):
        return STUDENT[freedom - 1]
    return 1.96 + 2.373 / freedom + 2.823 / freedom**2  # the series in 1 / freedom


class ActivityBased(Observing):
    """Decaying every free variable at every node would be slow, so the unit grows instead.

    A fixed variable does not decay: it keeps the unit that it was fixed under until it is free.
    """

    def __init__(
        self,
        stepper: Stepper,
        randomness: Random,
        settings: Settings,
        is_model: Bytes,
        candidates: list[View],
    ) -> None:
        Observing.__init__(self, stepper, randomness, is_model, candidates)
        self.records.blend = VALUE_BLEND
        self.decay: float = settings.abs_decay
        self.confidence: float = settings.abs_confidence
        self.uses_values: bool = settings.abs_values == "activity"
        self.unit = 1.0
        self.amount = doubles(len(is_model))
        self.frozen_unit = doubles(len(is_model))  # 0 while the variable is free

    def activity(self, x: View) -> float:
        return self.amount[x >> 1] / (self.frozen_unit[x >> 1] or self.unit)

    def refresh(self) -> None:
        changed: SparseSet = self.changes.collect()
        for k in range(changed.size):
            x = changed.at[k]
            if x >> 1 >= len(self.amount):
                continue
            frozen_unit = self.frozen_unit[x >> 1]
            if self.store.bounds[x] == -self.store.bounds[x ^ 1]:
                if not frozen_unit:
                    self.frozen_unit[x >> 1] = self.unit
            elif frozen_unit:
                self.amount[x >> 1] *= self.unit / frozen_unit
                self.frozen_unit[x >> 1] = 0.0
                self.touch(x)

    def after_step(self) -> None:
        stepper = self.stepper
        self.refresh()
        shrunk: SparseSet = self.changes.changed
        self.unit /= self.decay
        count: int = 0
        for k in range(shrunk.size):
            i = shrunk.at[k] >> 1
            if i < len(self.amount) and self.is_model[i]:
                self.amount[i] += self.frozen_unit[i] or self.unit
                count += 1
                self.touch(2 * i)
        if self.uses_values and stepper.is_decision and stepper.is_assignment:
            self._observe_value(stepper.variable, stepper.value, count)
        if self.unit > 1e100:
            self._rescale()

    def _observe_value(self, x: View, value: int, count: int) -> None:
        if x >> 1 < len(self.amount):
            self.records.observe(self.records.find(x, value), count)

    def _rescale(self) -> None:
        for i in range(len(self.amount)):
            self.amount[i] = self.activity(2 * i)
            if self.frozen_unit[i]:
                self.frozen_unit[i] = 1.0
            self.touch(2 * i)
        self.unit = 1.0

    def score(self, x: View) -> float:
        return self.amount[x >> 1] / self.store.size(x)

    def value(self, x: View) -> int:
        return Observing.value(self, x) if self.uses_values else self.store.min(x)

    def probe_root(self, prober: Prober) -> None:
        """Dive at random, without decay, until the mean activity of a dive is known well enough."""
        import numpy as np

        decay = self.decay
        self.decay = 1.0
        self.records.blend = 0.0
        self._rescale()
        amounts = np.asarray(self.amount)
        places = np.array(self.candidates, np.int64) >> 1
        mean = np.zeros(len(places))
        squares = np.zeros(len(places))
        dives: int = 0
        while dives < MOST_DIVES and prober.may_go_on():
            amounts[places] = 0
            prober.dive(self.randomness)
            dives += 1
            deviation = amounts[places] - mean
            mean += deviation / dives
            squares += deviation * (amounts[places] - mean)
            self.store.work += 4 * len(places)
            if dives >= FEWEST_DIVES:
                margin = student_t(dives - 1) * np.sqrt(squares / (dives - 1)) / sqrt(dives)
                if np.all(margin <= self.confidence * mean):
                    break
        amounts[places] = mean
        self._rescale()
        self.decay = decay
        self.records.blend = VALUE_BLEND
