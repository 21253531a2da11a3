"""Tabu search as a part of `auto`, for a model that mostly says which variables must differ."""

from fzn_engine.arrays import Longs, longs
from fzn_engine.model.constants import UNLIMITED
from fzn_engine.model.kinds import NAMES
from fzn_engine.portfolio.context import Context
from fzn_engine.portfolio.local.part import WORK_RATE, ModelPart


class Colouring(ModelPart):
    """With an objective it asks for one value less, until that turns out not to be better."""

    key, name = "local", "local search, tabu"
    patience = 300_000_000

    def __init__(self, context: Context) -> None:
        from fzn_engine.local.recolouring import Recolouring
        from fzn_engine.structure.conflicts import ConflictGraph

        super().__init__(context)
        self.graph = ConflictGraph(context.model)
        self.charge(context.size)
        self.is_finished = not self.graph.fits
        if self.graph.fits:
            self.search = Recolouring(self.graph, context.randomness, context.poll)
            self.started_at: int | None = None  # the cutoff then

    @staticmethod
    def start_cost(context: Context) -> int:
        return 750_000 + 10 * context.size

    def turn(self) -> None:
        context, search, before = self.context, self.search, self.search.work
        if self.started_at != context.cutoff:
            self.started_at = context.cutoff
            self.is_finished = not self._start()
        has_found = not self.is_finished and search.run(1_000_000)
        self.charge(WORK_RATE * (search.work - before))
        if has_found:
            context.propose(self._in_order(search.values()), {})
            self.is_finished = context.cutoff == self.started_at

    def _start(self) -> bool:
        graph, best = self.graph, self.context.incumbent
        if best is None:
            values = longs(graph.model.variable_count, UNLIMITED)
            return self.search.start_from(values, list(range(graph.least, graph.most + 1)))
        used = sorted({best.numbers[x] for x in graph.variables.to_list()})
        return self.search.start_from(best.numbers, used[:-1])

    def _in_order(self, values: Longs) -> Longs:
        """Where the model wants its values taken up in order, they are renamed to be."""
        model, variables = self.graph.model, self.graph.variables.to_list()
        for constraint, kind in enumerate(model.kind.to_list()):
            if NAMES[kind].endswith("_chain") and model.is_live.at[constraint]:
                *given, xs = model.arguments(constraint)
                order = given[0] if given else list(range(1, self.graph.most + 1))
                met = [values[x] for x in xs + variables if values[x] in order]
                names = dict(zip(dict.fromkeys(met), order))
                for x in variables:
                    values[x] = names.get(values[x], values[x])
        return values
