"""The heuristics by name, each made when it is first asked for."""

from collections.abc import Callable
from functools import cache, cached_property

from fzn_engine.arrays import Bytes, View, flags
from fzn_engine.branching.heuristic import Heuristic
from fzn_engine.branching.heuristics import degree, domain
from fzn_engine.branching.heuristics.activity import ActivityBased
from fzn_engine.branching.heuristics.hybrid import Hybrid
from fzn_engine.branching.heuristics.impact import ImpactBased
from fzn_engine.branching.heuristics.objective import ObjectiveBased
from fzn_engine.branching.network import Network
from fzn_engine.core.constants import NONE
from fzn_engine.randomness import Random
from fzn_engine.search.problem import Problem
from fzn_engine.search.settings import Settings
from fzn_engine.search.stepper import Listener, Stepper

HEURISTICS: dict[str, Callable[["Catalogue"], Heuristic]] = {
    "dom": lambda s: domain.SmallestDomain(s.stepper, s.randomness),
    "max-dom": lambda s: domain.LargestDomain(s.stepper, s.randomness),
    "smallest": lambda s: domain.SmallestMinimum(s.stepper, s.randomness),
    "largest": lambda s: domain.LargestMaximum(s.stepper, s.randomness),
    "smallest-largest": lambda s: domain.SmallestMaximum(s.stepper, s.randomness),
    "largest-smallest": lambda s: domain.LargestMinimum(s.stepper, s.randomness),
    "regret": lambda s: domain.LargestRegret(s.stepper, s.randomness),
    "deg": lambda s: degree.Degree(s.stepper, s.randomness, s.network, "alone"),
    "dom-then-deg": lambda s: degree.Degree(s.stepper, s.randomness, s.network, "ties"),
    "ddeg": lambda s: degree.DynamicDegree(s.stepper, s.randomness, s.network, "alone"),
    "dom-ddeg": lambda s: degree.DynamicDegree(s.stepper, s.randomness, s.network, "ratio"),
    "brelaz": lambda s: degree.DynamicDegree(s.stepper, s.randomness, s.network, "ties"),
    "wdeg": lambda s: degree.WeightedDegree(s.stepper, s.randomness, s.network, "alone"),
    "dom-wdeg": lambda s: degree.WeightedDegree(s.stepper, s.randomness, s.network, "ratio"),
    "abs": lambda s: ActivityBased(s.stepper, s.randomness, s.settings, s.is_model, s.candidates),
    "ibs": lambda s: ImpactBased(s.stepper, s.randomness, s.settings, s.is_model, s.candidates),
    "obs": lambda s: ObjectiveBased(s.stepper, s.randomness, s.settings),
    "abs-o": lambda s: s.hybrid("abs"),
    "ibs-o": lambda s: s.hybrid("ibs"),
    "wdeg-o": lambda s: s.hybrid("dom-wdeg"),
}


class Catalogue:
    def __init__(
        self, problem: Problem, settings: Settings, stepper: Stepper, randomness: Random
    ) -> None:
        self.problem = problem
        self.settings: Settings = settings
        self.stepper: Stepper = stepper
        self.store = stepper.store
        self.randomness: Random = randomness
        self.heuristics: dict[str, Heuristic] = {}
        self.listeners: list[Listener] = []  # all that must hear of the search's steps
        annotated = problem.annotated_variables if settings.scope != "all" else []
        self.candidates: list[View] = annotated or problem.variables
        self._network = cache(lambda: Network(problem.scopes(self.candidates), self.store))

    @property
    def network(self) -> Network:
        return self._network()

    @cached_property
    def is_model(self) -> Bytes:
        marks = flags(self.store.variable_count)
        for x in self.problem.variables:
            marks[x >> 1] = True
        return marks

    def heuristic(self, name: str) -> Heuristic:
        if name not in self.heuristics:
            heuristic = self.heuristics[name] = HEURISTICS[name](self)
            if not isinstance(heuristic, domain.SmallestDomain):
                self.listeners.append(heuristic)
        return self.heuristics[name]

    def hybrid(self, classic: str) -> Heuristic:
        first = self.heuristic(classic)
        if self.problem.objective == NONE:
            return Hybrid(first, first, 1.0)
        return Hybrid(first, self.heuristic("obs"), self.settings.obs_alpha)
