"""Cut short a cycle of inferences that scale a bound, as `2x < 3y` and `3y < 2x` do."""

from fzn_engine.arrays import View
from fzn_engine.core.constants import FOREVER, LIMIT, NONE, RECORDED
from fzn_engine.core.creeping.slope import Slope
from fzn_engine.core.premises import Premises
from fzn_engine.core.propagator import Propagator

STARTS = 4  # how many of the latest events are traced back
MOST_LINKS = 200


def _shifted(links: list[Slope], shift: int) -> int:
    """At least how much further the chain's end rises, if its source rises by `shift`."""
    for link in reversed(links):
        shift = link.source_weight * shift // link.weight
    return shift


def _composed(links: list[Slope]) -> Slope:
    """The chain as one inequality, which forgets the rounding between its links."""
    weight, source_weight, constant = 1, 1, 0
    for link in reversed(links):
        constant = link.source_weight * constant + link.constant * weight
        source_weight *= link.source_weight
        weight *= link.weight
    return Slope(links[-1].source, weight, source_weight, constant)


class SlopeFinder:
    """Follows slopes back from an event until they come to its own view again.

    That lap says `weight * view >= source_weight * view + constant`, which is a bound or a
    contradiction. Where only rounding drives the bound up, the lap is a contradiction if starting
    it as much higher as it gained would gain as much again.
    """

    def __init__(self, because: Premises, propagators: list[Propagator]) -> None:
        self.because = because
        self.store = because.store
        self.propagators = propagators

    def cut_short(self, first_event: int) -> bool:
        """Look among the events from this one on. False if that raised a conflict."""
        count = self.store.event_count
        for event in range(max(first_event, count - STARTS), count):
            view = self.store.event_view[event]
            bound = self._limit_of_laps(event, first_event)
            if bound > self.store.min(view):
                return self.store.tighten(view, bound, RECORDED, self.because.record())
            self.because.count = 0
        return True

    def _limit_of_laps(self, last: int, first_event: int) -> int:
        """Where the bound of the event's view is heading, for the premises that this writes."""
        store = self.store
        view, event = store.event_view[last], last
        links: list[Slope] = []
        while len(links) < MOST_LINKS and (link := self._slope_of(event)):
            links.append(link)
            event = store.event_before(link.source, event)
            if event < first_event:
                break
            if link.source == view:
                store.spend(100 * len(links))
                bound = self._limit(view, links, store.event_new[event], store.event_new[last])
                if bound > store.min(view):
                    return bound
        return -FOREVER

    def _limit(self, view: View, links: list[Slope], before: int, after: int) -> int:
        lap = _composed(links)
        loss = lap.weight - lap.source_weight
        if loss > 0:
            return min(LIMIT + 1, -(-lap.constant // loss))
        if lap.constant <= loss * before and _shifted(links, after - before) < after - before:
            return -FOREVER
        if loss or lap.constant <= 0:
            self.because.at_least(view, before)
        return LIMIT + 1

    def _slope_of(self, event: int) -> Slope | None:
        store = self.store
        if store.event_reason[event] < 0:
            return None
        propagator = self.propagators[store.event_reason[event]]
        tag, view = store.event_tag[event], store.event_view[event]
        self.because.moment = event
        slope = propagator.explain_slope(tag, view)
        if slope is None and (source := propagator.explain_shift(tag, view)) != NONE:
            slope = Slope(source, 1, 1, store.event_new[event] - self.because.min(source))
        self.because.true(propagator.condition)
        self.because.moment = FOREVER
        store.spend(100)
        return slope
