"""What impacts and activities share: they watch domains shrink, and start from root probes."""

from fzn_engine.arrays import Bytes, View
from fzn_engine.branching.changes import Changes
from fzn_engine.branching.heuristic import Heuristic
from fzn_engine.branching.probing import Prober
from fzn_engine.branching.records import ValueRecords
from fzn_engine.randomness import Random
from fzn_engine.search.stepper import Stepper


class Observing(Heuristic):
    """Keeps a record for each value, and prefers the value whose record is least."""

    def __init__(
        self, stepper: Stepper, randomness: Random, is_model: Bytes, candidates: list[View]
    ) -> None:
        Heuristic.__init__(self, stepper, randomness)
        self.is_model = is_model  # by variable
        self.candidates = candidates
        self.changes = Changes(stepper.engine)
        self.records = ValueRecords(stepper.store, candidates, 0.0)

    def before_step(self) -> None:
        self.refresh()

    def value(self, x: View) -> int:
        if x >> 1 < len(self.is_model):
            return self.records.least(x, self.randomness)
        return self.store.min(x)

    def probe_root(self, prober: Prober) -> None:
        """Make the first observations, for as long as the prober may go on."""
        raise NotImplementedError
