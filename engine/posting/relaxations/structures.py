"""The graphs and resources of a model, for the cuts that know them."""

from collections.abc import Callable
from functools import partial
from typing import Any

from fzn_engine.core.constants import NONE
from fzn_engine.lp.cuts.completion import Completions
from fzn_engine.lp.cuts.connections import Connections
from fzn_engine.lp.cuts.cycles import Cycles
from fzn_engine.lp.cuts.separator import Separator
from fzn_engine.lp.cuts.shapes import Job, MarkedGraph
from fzn_engine.lp.cuts.subtours import Subtours
from fzn_engine.lp.program import Program
from fzn_engine.lp.writer import Writer
from fzn_engine.propagators.graphs.acyclic import Acyclic
from fzn_engine.propagators.graphs.circuit import Paths
from fzn_engine.propagators.graphs.reach import Reaching
from fzn_engine.propagators.scheduling.edge_finding import EdgeFinding
from fzn_engine.propagators.scheduling.tasks import Tasks
from fzn_engine.propagators.scheduling.time_table import TimeTable

MOST_ARCS = 50_000
MOST_JOBS = 500
Maker = Callable[[Program], Separator]


def _of_circuit(writer: Writer, paths: Paths) -> list[Maker]:
    """The rows of a circuit are those of its all-different."""
    store, xs = writer.store, list(paths.xs)
    if sum(map(store.size, xs)) > MOST_ARCS:
        return []
    graph = [{v - paths.first: writer.mark_of_value(x, v) for v in store.domain(x)} for x in xs]
    return [partial(Subtours, graph=graph, successors=xs)]


def _of_reach(writer: Writer, reach: Reaching) -> list[Maker]:
    arcs, source = reach.arcs, reach.source
    nodes = [writer.mark(literal) for literal in reach.nodes]
    if arcs.count > MOST_ARCS or (source == NONE and 1 not in nodes):
        return []
    marks = [writer.mark(literal) for literal in arcs.literal]
    source = nodes.index(1) if source == NONE else source
    graph = MarkedGraph(source, list(arcs.tail), list(arcs.head), marks, nodes)
    return [partial(Connections, graph=graph)]


def _of_acyclic(writer: Writer, acyclic: Acyclic) -> list[Maker]:
    arcs = acyclic.arcs
    if not 0 < arcs.count <= MOST_ARCS:
        return []
    leaving: list[list[tuple[int, int]]] = [[] for _ in range(arcs.node_count)]
    for tail, head, literal in zip(arcs.tail, arcs.head, arcs.literal):
        leaving[tail].append((head, writer.mark(literal)))
    return [partial(Cycles, leaving=leaving)]


def _of_tasks(writer: Writer, tasks: Tasks, capacity: int) -> list[Maker]:
    """Under a makespan these cuts would only add rows, so they need an objective that is a sum."""
    if tasks.count > MOST_JOBS or writer.rows.length(0) < 4 or capacity < 1:
        return []
    sides = [_jobs(writer, tasks, side) for side in (0, 1)]
    return [partial(Completions, jobs=jobs, capacity=capacity) for jobs in sides if len(jobs) > 2]


def _jobs(writer: Writer, tasks: Tasks, side: int) -> list[Job]:
    """On side 1 time runs backwards, as in `Tasks`."""
    tasks.read(side)
    jobs = []
    for i, start in enumerate(tasks.starts):
        length, energy = tasks.length[i], tasks.length[i] * tasks.height[i]
        if energy > 0 and tasks.is_present[i]:
            writer.add(1, start ^ side)
            offset = writer.constant - side * length
            jobs.append(Job(writer.terms, offset, tasks.earliest[i], length, energy))
            writer.discard()
    return jobs


def _of_machine(writer: Writer, edges: EdgeFinding) -> list[Maker]:
    return [] if edges.side else _of_tasks(writer, edges.tasks, 1)


def _of_resource(writer: Writer, table: TimeTable) -> list[Maker]:
    return _of_tasks(writer, table.tasks, writer.store.max(table.capacity))


STRUCTURES: dict[type, Callable[[Writer, Any], list[Maker]]] = {
    Paths: _of_circuit,
    Reaching: _of_reach,
    Acyclic: _of_acyclic,
    EdgeFinding: _of_machine,
    TimeTable: _of_resource,
}
