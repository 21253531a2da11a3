"""Put branchers together from the names in the settings and in a model's annotations."""

from collections.abc import Callable, Sequence
from copy import copy
from functools import cached_property
from itertools import groupby

from fzn_engine.arrays import View
from fzn_engine.branching.annotated.hints import Hints
from fzn_engine.branching.annotated.priority import ByPriority
from fzn_engine.branching.annotated.set_phase import SetPhase
from fzn_engine.branching.catalogue import Catalogue
from fzn_engine.branching.culprits import Culprits
from fzn_engine.branching.heuristic import Heuristic
from fzn_engine.branching.heuristics.activity import ActivityBased
from fzn_engine.branching.heuristics.objective import LeastDelta, ObjectiveBased
from fzn_engine.branching.heuristics.vsids import Vsids
from fzn_engine.branching.lookahead import BestBound, Conflicts
from fzn_engine.branching.observing import Observing
from fzn_engine.branching.phase import Phase
from fzn_engine.branching.probing import Prober
from fzn_engine.branching.remainder import Remainder
from fzn_engine.branching.selection import AnyFree, Selection, by_score
from fzn_engine.branching.values import (
    AnyValue,
    FromBest,
    Greatest,
    Median,
    Middle,
    OwnValue,
    ValueChoice,
)
from fzn_engine.core.constants import NONE
from fzn_engine.randomness import Random
from fzn_engine.search.brancher import Brancher, InTurn
from fzn_engine.search.constants import ASSIGN, BEST_VALUES, EXCLUDE, INTERVAL, SPLIT
from fzn_engine.search.policy import Policy
from fzn_engine.search.problem import IntSearch, Problem, SetSearch, WarmStart
from fzn_engine.search.search import Search
from fzn_engine.search.settings import Settings
from fzn_engine.search.stepper import Listener

# Random streams. The warm-up has its own, so that one seed gives every heuristic the same dives.
SEARCH_STREAM = 0
WARM_UP_STREAM = 1

# For the warm-up, and for each initialisation: about a second.
PROBING_WORK = 50_000_000
CACHED_VARIABLES = 20_000  # with each so many more, a step takes about that much longer again

STYLES = {"assign": ASSIGN, "exclude": EXCLUDE, "split": SPLIT, "interval": INTERVAL}

Step = IntSearch | SetSearch | WarmStart


def _turn_of(step: Step, depth: int) -> tuple[int, int]:
    path = () if isinstance(step, WarmStart) else step.path
    return path[depth] if depth < len(path) else (NONE, NONE)


class Strategy(Catalogue):
    """Makes the parts of a search on demand, and notes who must listen."""

    def __init__(
        self, problem: Problem, settings: Settings, search: Search, randomness: Random | None = None
    ) -> None:
        randomness = randomness or Random(settings.random_seed, SEARCH_STREAM)
        super().__init__(problem, settings, search.stepper, randomness)
        self.search = search
        self.value = settings.value
        self.without = settings.without
        self.remainder = Remainder(
            self.stepper, search.preferences, problem.variables, problem.cells
        )

    def sibling(self, value: str | None = None) -> "Strategy":
        """One with heuristics of its own, but the same conflict activities and network."""
        listeners: list[Listener] = [self.vsids]
        other = copy(self)
        other.heuristics, other.listeners, other.value = {}, listeners, value or self.value
        return other

    @cached_property
    def vsids(self) -> Vsids:
        self.search.because.wanted = True  # it reads conflicts, even where nothing is learnt
        vsids = Vsids(self.stepper, self.search.preferences)
        self.listeners.append(vsids)
        return vsids

    @cached_property
    def culprits(self) -> Culprits | None:
        d_way = self.settings.branching == "d-way"
        if not (d_way or self.settings.last_conflict):
            return None
        culprits = Culprits(self.stepper, min(self.settings.last_conflict, 1 << 30), d_way)
        self.listeners.append(culprits)
        return culprits

    @property
    def deltas(self) -> ObjectiveBased:
        objective = self.heuristic("obs")
        assert isinstance(objective, ObjectiveBased)
        return objective

    @cached_property
    def least_delta(self) -> LeastDelta:
        choice = LeastDelta(self.deltas, self.candidates)
        self.listeners.append(choice)
        return choice

    def selection(self, name: str, variables: list[View]) -> Selection:
        if name == "lexico":
            return Selection(self.store, variables)
        if name == "random":
            return AnyFree(self.store, variables, self.randomness)
        selection = by_score(self.heuristic(name), variables)
        if self.heuristic(name).random_ties:
            self.listeners.append(selection)
        return selection

    def value_choice(self, name: str, heuristic: Heuristic | None) -> ValueChoice:
        match name:
            case "own" if heuristic is not None:
                return OwnValue(heuristic)
            case "max":
                return Greatest(self.store)
            case "middle":
                return Middle(self.store)
            case "median":
                return Median(self.store)
            case "random":
                return AnyValue(self.store, self.randomness)
            case "min-conflicts" | "max-conflicts":
                return Conflicts(self.stepper, self.is_model, name == "min-conflicts")
            case "best":
                return FromBest(self.search.preferences, self.value_choice("own", heuristic))
            case "least-delta":
                return self.least_delta
            case "best-bound":
                return BestBound(self.stepper)
        return ValueChoice(self.store)

    def phase(self, variables: list[View], name: str, value: str, style: int) -> Phase:
        """The settings' value choice and branching override those given here."""
        selection = self.selection(name, list(dict.fromkeys(variables)))
        heuristic = self.heuristics.get(name)
        if self.settings.branching:
            style = SPLIT if self.settings.branching == "split" else ASSIGN
        values = self.value_choice(self.value or value, heuristic)
        phase = Phase(self.stepper, selection, values, style)
        phase.heuristic = heuristic
        phase.culprits = self.culprits
        return phase

    def annotated_step(self, step: Step) -> Brancher:
        match step:
            case WarmStart(hints):
                return Hints(self.stepper, self.search.preferences, hints)
            case SetSearch():
                return SetPhase(self.stepper, step, self.randomness)
        return self.phase(step.variables, step.order, step.value, STYLES[step.style])

    def annotated_steps(self, steps: Sequence[Step], depth: int = 0) -> list[Brancher]:
        """Those that lie under one priority, at some depth of their paths, become one."""
        branchers: list[Brancher] = []
        for number, group in groupby(steps, lambda step: _turn_of(step, depth)[0]):
            if number == NONE:
                branchers += map(self.annotated_step, group)
                continue
            variables, order = self.problem.priorities[number]
            searches: dict[int, Brancher] = {
                place: InTurn(self.stepper, self.annotated_steps(list(own), depth + 1))
                for place, own in groupby(group, lambda step: _turn_of(step, depth)[1])
            }
            chosen = [variables[place] for place in searches]
            score = self._score(order)
            branchers.append(ByPriority(self.stepper, chosen, [*searches.values()], score))
        return branchers

    def _score(self, order: str) -> Callable[[View], float]:
        if order in ("lexico", "random"):
            return lambda _: self.randomness.below(1 << 30) if order == "random" else 0
        heuristic = self.heuristic(order)
        return lambda x: heuristic.score(x)

    def hints(self) -> list[Brancher]:
        return [self.annotated_step(s) for s in self.problem.steps if isinstance(s, WarmStart)]

    def brancher(self, name: str) -> Brancher:
        """A heuristic of the command line, followed by whatever it takes to fix all variables."""
        if name == "annotation":
            branchers = self.annotated_steps(self.problem.steps)
            if self.settings.free_search:  # a hint is no use after the phase that it is for
                branchers.sort(key=lambda step: not isinstance(step, Hints))
        elif name == "vsids":
            branchers = [*self.hints(), self.vsids]
        else:
            groups = [self.candidates]
            if self.settings.scope == "phases" and self.problem.phases:
                groups = [phase.variables for phase in self.problem.phases]
            branchers = self.hints() + [self.phase(group, name, "own", ASSIGN) for group in groups]
        if self.settings.lookback == "learn" and name != "vsids" and not self.culprits:
            branchers.append(self.vsids)
        return InTurn(self.stepper, [*branchers, self.remainder])

    def policy(self, name: str, aim: int = BEST_VALUES) -> Policy:
        return Policy(self.brancher(name), self.listeners, aim)

    def initialise(self, dives: int) -> None:
        """The warm-up, and then the probing that the heuristics in use ask for."""
        budget = PROBING_WORK // (1 + len(self.problem.variables) // CACHED_VARIABLES)
        rest = Policy(self.remainder, self.listeners)
        prober = Prober(self.search, self.candidates, rest, budget)
        prober.warm_up(min(dives, 1 << 60), Random(self.settings.random_seed, WARM_UP_STREAM))
        for heuristic in self.heuristics.values():
            probes = isinstance(heuristic, ActivityBased) or self.settings.ibs_init == "probe"
            if isinstance(heuristic, Observing) and probes:
                prober.start()
                heuristic.probe_root(prober)
