"""Cover the edges of a graph by large cliques, greedily and within a budget."""

from collections.abc import Iterator
from itertools import combinations

from fzn_engine.presolve.workspace import Workspace

# For each edge, under both its ends, the constraint that it stands for.
Graph = dict[int, dict[int, int]]

STEPS_PER_EDGE = 30


def add_edge(graph: Graph, first: int, second: int, constraint: int) -> None:
    if first != second:
        graph.setdefault(first, {})[second] = constraint
        graph.setdefault(second, {})[first] = constraint


def _grow(graph: Graph, clique: list[int]) -> int:
    """Add nodes to an edge while any fits, and return the steps that took."""
    candidates = graph[clique[0]].keys() & graph[clique[1]].keys()
    steps = min(len(graph[clique[0]]), len(graph[clique[1]]))
    for node in sorted(candidates):
        if node in candidates:
            clique.append(node)
            steps += len(candidates)
            candidates &= graph[node].keys()
    return steps


def cliques(
    graph: Graph, least_size: int, space: Workspace
) -> Iterator[tuple[list[int], list[int]]]:
    """Each clique's nodes and constraints. At least half of its edges are in no earlier one."""
    covered: set[int] = set()
    steps_left = 100_000 + STEPS_PER_EDGE * sum(map(len, graph.values())) // 2
    for first, neighbours in graph.items():
        for second, constraint in neighbours.items():
            if steps_left < 0:
                return
            if second < first or constraint in covered or len(neighbours) < least_size - 1:
                continue
            clique = [first, second]
            steps = _grow(graph, clique) + len(clique) ** 2
            steps_left -= steps
            space.spend(10 * steps)
            edges = [graph[a][b] for a, b in combinations(clique, 2)]
            if len(clique) >= least_size and 2 * len(set(edges) - covered) >= len(edges):
                covered.update(edges)
                yield clique, edges
