"""Confirm what a search proposes, so that no search has to be trusted."""

import gc
from dataclasses import replace

from fzn_engine.arrays import Longs, longs
from fzn_engine.core.constants import FOREVER
from fzn_engine.core.store import Store
from fzn_engine.model.assignment import Assignment
from fzn_engine.model.evaluation import Evaluation
from fzn_engine.model.model import Model
from fzn_engine.model.plan import Goal, Ranges, Variable
from fzn_engine.model.restriction import Restriction
from fzn_engine.portfolio.engine_search import EngineSearch
from fzn_engine.posting.posting import Posting
from fzn_engine.search.settings import Settings


class Gate:
    """What the values decide is evaluated. An engine is posted only for the rest."""

    def __init__(
        self, model: Model, settings: Settings, clock: Store, has_reals: bool = True
    ) -> None:
        self.model = model
        self.settings = replace(settings, lookback="learn", value=None)
        self.clock = clock  # the store that counts its work
        self.evaluation = Evaluation(model)
        self.has_reals = has_reals and model.is_continuous  # without, it holds the integers alone
        self.is_checked = False

    def refuse_malformed(self) -> None:
        """Raise the error that posting would, so that no search reads a malformed global."""
        if not self.is_checked:
            self.is_checked = True
            self.confirm(self.model.low.at, {}, -FOREVER)

    def confirm(
        self, numbers: Longs, sets: dict[Variable, Ranges], cutoff: int
    ) -> Assignment | None:
        """A solution that has these values, where they are not UNLIMITED, and costs no more."""
        model = self.model
        gc.collect(0)  # the last small engine is full of cycles, and the command collects none
        rest = self.evaluation.what_is_left(numbers, sets)
        found = self._complete(rest, cutoff)
        self.clock.spend(50_000 + model.variable_count + model.operand.size)
        if found is None:
            return None
        numbers = longs(model.variable_count)
        rest.widen(found.numbers, numbers)
        self.evaluation.note_solution(numbers)
        outer = {copy: x for x, copy in enumerate(list(rest.inner))} if found.sets else {}
        sets = sets | {outer[copy]: elements for copy, elements in found.sets.items()}
        return found._replace(numbers=numbers, sets=sets)

    def _complete(self, rest: Restriction, cutoff: int) -> Assignment | None:
        small, reals = rest.model, self.model.reals
        small.goals = [Goal(rest.variable(goal.variable), goal.sign) for goal in self.model.goals]
        if reals and self.has_reals:
            small.reals = replace(reals, link=small.constraint_count)
            rest.copy(reals.link)
        engine = EngineSearch(Posting(small, lambda: self.clock.poll()), self.settings)
        search = engine.search
        is_open = engine.prepare()
        search.stepper.cutoff = min(search.stepper.cutoff, cutoff)
        is_found = is_open and engine.complete()
        self.clock.work += engine.store.work + 500 * small.constraint_count
        return engine.solution() if is_found else None
