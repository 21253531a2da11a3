"""The searches on the shape of routes, as a part of `auto`."""

from typing import TYPE_CHECKING

from fzn_engine.model.plan import Variable
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.local.shapes import STEPS, ShapeSearch
from fzn_engine.portfolio.mates import Mate, Mates
from fzn_engine.structure.routes.constants import BARRED

if TYPE_CHECKING:
    from fzn_engine.local.routes.search import RouteSearch

READING_WORK = 10  # for each word of the model
FIRST_STRIDE = 64
STAMINA = 20_000_000
PROVABLE_STOPS = 60  # with many more, the engine will hardly prove anything,
PROVABLE_TOUR = 250  # unless the cost is all that there is to them


class RouteSearches(ShapeSearch):
    key = name = "routes"

    def __init__(self, context: Context) -> None:
        from fzn_engine.local.routes.rebuilding import Rebuilding
        from fzn_engine.local.routes.roads import Roads
        from fzn_engine.local.routes.touring import Touring
        from fzn_engine.structure.routes.reader import read_routes

        super().__init__(context)
        assert context.order_of_visits is not None
        routing = read_routes(context.model, context.order_of_visits, self.goal, context.poll)
        self.charge(READING_WORK * context.size)
        self.is_finished = routing is None
        if routing is not None:
            context.shapes.append(routing.describe())
            context.routing = self.routing = routing
            is_tour = routing.is_one_tour
            self.roads = Roads(routing, context.poll)
            self.search: RouteSearch = (Touring if is_tour else Rebuilding)(
                self.roads, context.shape_randomness
            )
            self.name = "routes: " + ("chains of exchanges" if is_tour else "ruin and recreate")
            stops = len(self.roads.stops)
            self.size = min(20, (stops / (PROVABLE_TOUR if is_tour else PROVABLE_STOPS)) ** 3)
            self.patience = 1_000_000 + (500 if is_tour else 20_000) * stops**2
            self.proposed_cost = BARRED
            self.stride = BARRED  # better solutions, from one proposal to the next
            self.stamina = STAMINA
            self.charged = 0

    @staticmethod
    def applies(context: Context) -> bool:
        is_time = context.store.work >= context.due(250_000 + 2 * context.size)
        return is_time and context.may_search_model and context.order_of_visits is not None

    @staticmethod
    def start_cost(context: Context) -> int:
        """A few stops may be solved in the time that NumPy takes to import."""
        assert context.order_of_visits is not None
        is_short = len(context.model.arguments(context.order_of_visits)[0]) < PROVABLE_STOPS
        return 3_000_000 * is_short

    @property
    def is_feasible(self) -> bool:
        return self.search.best_cost < BARRED

    @property
    def wants_mending(self) -> bool:
        """Once there is a solution, small steps from it do better."""
        return self.context.incumbent is None or self.context.rejections.bit_count() == 1

    def turn(self) -> None:
        search, context = self.search, self.context
        self._listen()
        if context.mates is not None and context.mates.is_due(self.store.work):
            self._meet(context.mates)
        search.run(STEPS * self.turn_work, self.stride)
        if search.best_cost < self.proposed_cost:
            self.proposed_cost = search.best_cost
            least = self.routing.least_cost(search.best)
            if least is None or least <= context.cutoff:
                self._propose_best()
        self.charge((self.roads.work - self.charged) // STEPS)
        self.charged = self.roads.work
        context.routes_size = self.size * (self.is_feasible and not context.rejections)

    def _propose_best(self) -> None:
        """The more that is refused, the fewer gains go into each proposal."""
        from fzn_engine.local.routes.values import successors_of, values_of

        search, context = self.search, self.context
        if self.propose(values_of(search.best, self.routing, context.model.variable_count)):
            self.stride = min(BARRED, 2 * self.stride)
            self.stamina = max(self.stamina, self.fruitful)
            return
        self.stride = max(1, min(self.stride, FIRST_STRIDE) // 2)
        self.heard = best = context.incumbent
        if best is None:
            search.best_cost = BARRED  # so whatever it comes to next is tried
        else:
            search.retreat(successors_of(best.numbers, self.routing))
        self.proposed_cost = search.best_cost

    def _listen(self) -> None:
        from fzn_engine.local.routes.values import successors_of

        best = self.context.incumbent
        if best is not None and best is not self.heard:
            self.heard = best
            successors = successors_of(best.numbers, self.routing)
            cost = sum(map(self.roads.cost, range(len(successors)), successors))
            if cost < self.search.best_cost:
                self.proposed_cost = cost
                if self.context.mates is None or not self.is_feasible:
                    self.search.start_from(successors)
                else:
                    self.search.note_best(successors, cost)

    def _meet(self, mates: Mates) -> None:
        from fzn_engine.local.routes.values import successors_of, values_of

        search, count = self.search, self.context.model.variable_count
        if (own := search.current()) is not None:
            mates.offered = Mate(0, values_of(own, self.routing, count))
        if (mate := mates.draw(self.context.shape_randomness)) is not None:
            search.meet(successors_of(mate.numbers, self.routing))

    def mending_order(self) -> tuple[list[Variable], list[Variable]]:
        return (self.routing.positions or self.routing.links[0]).variables, []
