"""What the constraints on graphs mean. Nodes are numbered from 1."""

from graphlib import CycleError, TopologicalSorter


def _chosen(flags: list[bool]) -> set[int]:
    return {node for node, flag in enumerate(flags, 1) if flag}


def reach(
    tails: list[int], heads: list[int], arcs: list[bool], roots: list[bool], nodes: list[bool]
) -> bool:
    successors: dict[int, list[int]] = {}
    for tail, head, is_chosen in zip(tails, heads, arcs):
        if is_chosen:
            successors.setdefault(tail, []).append(head)
    reached, pending = set(), list(_chosen(roots))
    while pending:
        node = pending.pop()
        reached.add(node)
        pending += successors.pop(node, [])
    return reached == _chosen(nodes) and not successors


def connected(lefts: list[int], rights: list[int], edges: list[bool], nodes: list[bool]) -> bool:
    first = min(_chosen(nodes), default=0)
    roots = [node == first for node in range(1, len(nodes) + 1)]
    return reach(lefts + rights, rights + lefts, edges + edges, roots, nodes)


def acyclic(_: int, tails: list[int], heads: list[int], arcs: list[bool]) -> bool:
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for tail, head, is_chosen in zip(tails, heads, arcs):
        if is_chosen:
            sorter.add(head, tail)
    try:
        sorter.prepare()
    except CycleError:
        return False
    return True
