"""What the engine asks of a constraint."""

from fzn_engine.arrays import Literal, View
from fzn_engine.core.constants import ASLEEP, CHEAP, NONE, TRUE
from fzn_engine.core.creeping.slope import Slope
from fzn_engine.core.premises import Premises


class Propagator:
    """Removes values that its constraint forbids, and can say why.

    It is run again after its own changes, so it need not reach its fixpoint in one call, but it
    must fail once all its variables are fixed and the constraint is false. It is run only while
    its `condition` is true, which makes any propagator half-reified.
    """

    def __init__(self, because: Premises) -> None:
        self.because = because
        self.store = because.store
        self.priority = CHEAP
        self.cost = 1  # about how many steps a call takes
        self.explanation_cost = 1
        # `Engine.post` sets these.
        self.id = 0
        self.condition: Literal = TRUE
        self.origin = 0  # the model's constraint
        # Two cells, a slack and a threshold: see `Engine.watch_sum`.
        self.cell = 0

    def propagate(self) -> bool:
        """Narrow domains, with `self.id` as the reason. Return False on a conflict."""
        raise NotImplementedError

    def explain(self, tag: int, view: View, value: int) -> None:
        """Write to `self.because` what forced `view >= value`, less the condition.

        The value may be weaker than the one that was set. Unless this is overridden, the tag must
        come from `self.because.record()`.
        """
        self.because.recall(tag)

    def explain_shift(self, tag: int, view: View) -> View:
        """If the inference was `view >= source + constant`, return the source; else NONE.

        Write the premises under which that holds for any value of the source (see cycles.py).
        """
        return NONE

    def explain_slope(self, tag: int, view: View) -> Slope | None:
        """The same for an inference that scales its source (see slopes.py)."""
        return None

    def is_violated(self) -> bool:
        """Whether the constraint can no longer hold. Asked while the condition is undecided."""
        return False

    def explain_violation(self) -> None:
        """Unless this is overridden, it is explained as a failure with no tag is."""
        self.explain(NONE, 0, 0)

    def notify(self, tag: int) -> bool:
        """Hear of an event that was subscribed to with a tag. Return whether to be run."""
        return True

    def retire(self) -> bool:
        """Report that the constraint holds whatever happens below this node."""
        self.store.set_cell(self.cell + 1, ASLEEP)
        return True

    def infer(self, view: View, value: int) -> bool:
        """Set `view >= value`, for the premises just written."""
        return self.store.tighten(view, value, self.id, self.because.record())

    def exclude(self, x: View, value: int) -> bool:
        """Remove a value, for the premises just written."""
        return self.store.remove(x, value, self.id, self.because.record())

    def conflict(self) -> bool:
        """Fail, for the premises just written."""
        return self.store.fail(self.id, self.because.record())
