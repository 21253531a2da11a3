"""Which kinds of neighbourhood a problem gets."""

from fzn_engine.arrays import View
from fzn_engine.branching.heuristics.objective import ObjectiveBased
from fzn_engine.branching.network import Network
from fzn_engine.branching.strategy import Strategy
from fzn_engine.model.kinds import NAMES
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.neighbourhoods.costly import Costly
from fzn_engine.portfolio.neighbourhoods.crossover import Crossover
from fzn_engine.portfolio.neighbourhoods.graph import Connected
from fzn_engine.portfolio.neighbourhoods.neighbourhood import Neighbourhood
from fzn_engine.portfolio.neighbourhoods.orders import Orders
from fzn_engine.portfolio.neighbourhoods.rounding import Disagreement, Point
from fzn_engine.portfolio.neighbourhoods.routes import Routes
from fzn_engine.portfolio.neighbourhoods.size import Size
from fzn_engine.portfolio.neighbourhoods.stretches import AlikeValues, Stretches
from fzn_engine.portfolio.neighbourhoods.tasks import TaskFinder
from fzn_engine.portfolio.pins import Pins
from fzn_engine.portfolio.scheduler import Scheduler
from fzn_engine.search.problem import Relaxation

GENERAL = {"random": Neighbourhood, "stretches": Stretches, "values": AlikeValues}
LEAST_SIZE = 4
MOST_CIRCUITS = 2  # a kind keeps only its own circuit, which is too little among many


def movable(strategy: Strategy, variables: list[View]) -> list[View]:
    objective, store = strategy.problem.objective, strategy.store
    free = (x for x in dict.fromkeys(variables) if not store.is_fixed(x))
    return [x for x in free if x >> 1 != objective >> 1]


def as_annotated(strategy: Strategy, asked: Relaxation) -> Neighbourhood:
    kind = Neighbourhood(strategy.search, movable(strategy, asked.variables), strategy.randomness)
    kind.first_part = 1 - min(100, max(0, asked.keep_percent)) / 100
    return kind


class Kinds(Scheduler[Neighbourhood]):
    def __init__(self, context: Context, strategy: Strategy, deltas: ObjectiveBased) -> None:
        super().__init__([])
        self.context = context
        self.deltas = deltas
        self.sizes: dict[tuple[Neighbourhood, object], Size] = {}
        self.strategy = strategy
        self.costly: list[Costly] = []
        self.rins: Disagreement | None = None
        self.network: Network | None = None
        self.crossover: Crossover | None = None
        problem = strategy.problem
        annotated = movable(strategy, problem.annotated_variables)
        self.pool = annotated or movable(strategy, problem.decisions)
        self._add_general(self.pool)
        if len(problem.phases) > 1:
            first = movable(strategy, problem.phases[0].variables)
            if LEAST_SIZE <= len(first) < len(self.pool):
                self._add_general(first)
        if problem.relaxation:
            self._offer("as annotated", as_annotated(strategy, problem.relaxation), 4)

    def size(self, way: object = None) -> Size:
        """Of the kind that was chosen last. Each way to search it bears another."""
        kind = self.current.option
        if (kind, way) not in self.sizes:
            self.sizes[kind, way] = Size(kind.first_part, kind.size)
        return self.sizes[kind, way]

    def _offer(self, name: str, kind: Neighbourhood, share: float = 1) -> None:
        kind.name = name
        if isinstance(kind, Connected):
            kind.network = self.network
        if kind.size and f"lns-{kind.name}" not in self.strategy.without:
            self.add(kind, share)

    def _add_general(self, variables: list[View]) -> None:
        arguments = self.strategy.search, variables, self.strategy.randomness
        self.costly.append(Costly(*arguments, self.deltas))
        for name, make in GENERAL.items():
            self._offer(name, make(*arguments))
        self._offer("objective", self.costly[-1])

    def choose(self) -> Neighbourhood:
        context = self.context
        if self.network is None and context.store.work >= context.due(context.graph_cost):
            self._add_graph(context.strategy.network)
        return super().choose()

    def _add_graph(self, network: Network) -> None:
        self.network = network
        for account in self.accounts:
            if isinstance(account.option, Connected):
                account.option.network = network
        self._offer("graph", Connected(self.strategy.search, self.pool, self.strategy.randomness))

    def add_structured(self, pins: Pins, can_fold: bool) -> None:
        model, views = pins.model, pins.variables.views
        search, randomness = self.strategy.search, self.strategy.randomness
        kinds = model.kind.at[: model.constraint_count]
        found = [c for c, kind in enumerate(kinds) if NAMES[kind].endswith("circuit")]
        circuits = [model.arguments(c) for c in found if model.is_live.at[c]]
        for successors, (first,) in circuits if len(circuits) <= MOST_CIRCUITS else []:
            if all(views[x] >= 0 for x in successors):
                routes = Routes(search, [views[x] for x in successors], first, randomness)
                self._offer("routes", routes, 2)
        tasks = TaskFinder(model)
        if len(tasks.starts) >= LEAST_SIZE and (can_fold or not tasks.resources):
            self._offer("orders", Orders(pins, tasks, randomness), 3)

    def add_crossover(self) -> None:
        """Once there are two solutions to recombine."""
        if self.crossover is None:
            self.crossover = Crossover(self.strategy.search, self.pool, self.strategy.randomness)
            self._offer("crossover", self.crossover, 3)

    def consult(self, point: Point) -> None:
        """Before a draw of the kind that was chosen last."""
        search, kind = self.strategy.search, self.current.option
        if self.rins is None:
            self.rins = Disagreement(search, self.pool, self.strategy.randomness)
            self._offer("rins", self.rins)
        if isinstance(kind, Costly | Disagreement):
            regrets = kind.regrets if isinstance(kind, Costly) else self.costly[0].regrets
            point.compare(search.preferences.best, self.rins.distances, regrets)
