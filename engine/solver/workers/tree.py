"""The tree that the workers share for a proof. Each searches a leaf, with its path assumed."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from fzn_engine.core.constants import FOREVER
from fzn_engine.solver.workers.messages import Fact, Path, Split
from fzn_engine.solver.workers.sharing import opposite

LEAVES_PER_WORKER = 2


@dataclass(eq=False)
class Node:
    path: Path
    parent: "Node | None" = None
    children: list["Node"] = field(default_factory=list)
    core: frozenset[Fact] | None = None  # once it is closed: facts of its path that are to blame
    bound: int = -FOREVER

    def leaves(self) -> Iterator["Node"]:
        """The open ones."""
        nodes = [self]
        while nodes:
            node = nodes.pop()
            if node.core is None and not node.children:
                yield node
            nodes += node.children


class SharedTree:
    """Only a core closes a node, so a leaf whose worker is lost simply stays open."""

    def __init__(self) -> None:
        self.root = Node(())
        self.open = {self.root.path: self.root}
        self.held: dict[int, Node] = {}  # by worker; several may hold one
        self.cores: list[Path] = []  # those that the workers have yet to be told

    @property
    def is_closed(self) -> bool:
        return not self.open

    @property
    def bound(self) -> int:
        return min((leaf.bound for leaf in self.open.values()), default=FOREVER)

    def leaf_for(self, worker: int) -> Path:
        """It keeps its own. Else it gets one that few hold, and that is near its last."""
        last = self.held.pop(worker, self.root)
        if last.path not in self.open:
            holders = list(self.held.values())
            near = set(last.path)
            last = min(
                self.open.values(),
                key=lambda leaf: (
                    holders.count(leaf),
                    -len(near.intersection(leaf.path)) if not holders.count(leaf) else 0,
                    len(leaf.path),
                ),
            )
        self.held[worker] = last
        return last.path

    def release(self, worker: int) -> None:
        self.held.pop(worker, None)

    def wants_split(self, worker: int) -> bool:
        is_shared = list(self.held.values()).count(self.held[worker]) > 1
        return is_shared or len(self.open) < LEAVES_PER_WORKER * len(self.held)

    def split(self, worker: int, split: Split) -> None:
        """If another has split its leaf meanwhile, the fact may still serve further down."""
        if split.path in self.open:
            self.open[split.path].bound = max(self.open[split.path].bound, split.bound)
        leaf = self.open[self.leaf_for(worker)]
        is_below = leaf.path[: len(split.path)] == split.path
        is_new = all(fact[1] >> 1 != split.fact[1] >> 1 for fact in leaf.path[len(split.path) :])
        if is_below and is_new and self.wants_split(worker):
            del self.open[leaf.path]
            for fact in split.fact, opposite(split.fact):
                leaf.children.append(Node((*leaf.path, fact), leaf, bound=leaf.bound))
                self.open[leaf.children[-1].path] = leaf.children[-1]
            self.held[worker] = leaf.children[0]

    def refute(self, core: Path) -> None:
        """A core may close leaves that are far from the one in which it was found."""
        facts = frozenset(core)
        for leaf in list(self.open.values()):
            if leaf.path in self.open and facts.issubset(leaf.path):
                self._close(leaf, facts)

    def _close(self, node: Node, core: frozenset[Fact]) -> None:
        """Go up as far as the core holds. Two siblings' cores resolve into their parent's."""
        while node.parent is not None:
            if node.path[-1] in core:
                [sibling] = [child for child in node.parent.children if child is not node]
                if sibling.core is None:
                    break
                core = (core - {node.path[-1]}) | (sibling.core - {sibling.path[-1]})
            node = node.parent
        for leaf in node.leaves():
            del self.open[leaf.path]
        node.core, node.children = core, []
        self.cores.append(tuple(sorted(core)))
