"""Replace pairs that differ by `all_different`, and pairs that exclude by at-most-one."""

from fzn_engine.model.constants import ALWAYS, AT_MOST_ONE, CLAUSE, LINEAR, NEVER, VARIABLE
from fzn_engine.model.kinds import KINDS
from fzn_engine.presolve.pairs.clique_cover import Graph, add_edge, cliques
from fzn_engine.presolve.workspace import Pass, Workspace

LEAST_DISTINCT = 4  # variables, for `all_different` to be better than their pairs
LEAST_EXCLUSIVE = 6  # Booleans, for at-most-one to be better than theirs
MOST_EDGES = 100_000  # more would take longer to look through than to post


class Cliques(Pass):
    def __init__(self, space: Workspace) -> None:
        Pass.__init__(self, space)
        self.distinct: dict[int, dict[int, int]] = {}
        self.exclusive: dict[int, dict[int, int]] = {}
        self.edge_count = 0

    def run(self) -> None:
        model = self.model
        for constraint in range(model.constraint_count):
            if model.is_live.at[constraint] and model.length(constraint) == 2:
                self._look_at(constraint)
        for xs, edges in cliques(self.distinct, LEAST_DISTINCT, self.space):
            model.add_array(VARIABLE, xs)
            self._replace(edges, KINDS["all_different"])
        for xs, edges in cliques(self.exclusive, LEAST_EXCLUSIVE, self.space):
            for x in xs:
                model.add_term(1, x)
            self._replace(edges, AT_MOST_ONE)

    def _look_at(self, constraint: int) -> None:
        model = self.model
        first = model.weight.at[model.start.at[constraint]]
        second = model.weight.at[model.start.at[constraint] + 1]
        if model.is_plain(constraint, CLAUSE) and first < 0 and second < 0:
            self._add(self.exclusive, constraint)
        elif model.kind.at[constraint] == LINEAR and first and first == -second:
            differ = model.when.at[constraint] == NEVER and model.unless.at[constraint] == ALWAYS
            if differ and model.least.at[constraint] == 0 and model.most.at[constraint] == 0:
                self._add(self.distinct, constraint)

    def _add(self, graph: Graph, constraint: int) -> None:
        if self.edge_count < MOST_EDGES:
            self.edge_count += 1
            self.space.spend(50)
            xs, first = self.model.operand.at, self.model.start.at[constraint]
            add_edge(graph, xs[first], xs[first + 1], constraint)

    def _replace(self, edges: list[int], kind: int) -> None:
        clique = self.model.close(kind, ALWAYS, NEVER)
        self.model.derive(clique, edges[0])
        for constraint in edges:
            self.model.note_source(clique, constraint)
            self.space.remove(constraint)
