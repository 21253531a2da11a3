"""Unroll an automaton over a word, without dead ends, and with equal states merged."""

from fzn_engine.arrays import View, flags, longs, longs_of
from fzn_engine.core.constants import NONE
from fzn_engine.core.store import Store
from fzn_engine.sparse_set import SparseSet
from fzn_engine.stack import Stack

# For each node of a layer, its values and the nodes of the next layer that they lead to.
Layer = dict[int, list[tuple[int, int]]]


class Unrolling:
    def __init__(
        self, store: Store, xs: list[View], alphabet: list[int], transitions: list[int], count: int
    ) -> None:
        """There are so many states, numbered from 1."""
        self.store = store
        self.xs = longs_of(xs)
        self.alphabet = longs_of(alphabet)
        self.width: int = len(alphabet)
        self.transitions = longs_of(transitions)
        self.is_allowed = flags(len(alphabet))  # at one depth
        self.reached = SparseSet(count + 1)
        self.states = Stack()  # those that can be reached, depth after depth
        self.first = longs(len(xs) + 2)  # of each depth, among them
        self.below = longs(count + 1, NONE)  # the node of each state, one layer down
        self.numbers = Stack()  # the same for the states of this layer, in their order
        self.futures = Stack()  # for each of its nodes, the node below for each symbol

    def layers(self, start: int, is_final: list[bool]) -> list[Layer] | None:
        """The root is node 0. None if no word is accepted."""
        self._reach(start)
        length = len(self.xs)
        for i in range(self.first[length], self.first[length + 1]):
            self.below[self.states.at[i]] = 0 if is_final[self.states.at[i]] else NONE
        layers: list[Layer] = []
        known: dict[bytes, Layer] = {}  # a long word repeats a few layers, which are made once
        for depth in range(length - 1, -1, -1):
            self._merge(depth)
            key = bytes(self.futures.at[: self.futures.size])
            if key not in known:
                known[key] = self._layer()
            layers.append(known[key])
        return layers[::-1] if self.below[start] != NONE else None

    def _allow(self, depth: int) -> None:
        self.store.spend(self.width * (4 + self.first[depth + 1] - self.first[depth]))
        for k in range(self.width):
            self.is_allowed[k] = self.store.contains(self.xs[depth], self.alphabet[k])

    def _target(self, state: int, k: int) -> int:
        return self.transitions[(state - 1) * self.width + k] if self.is_allowed[k] else 0

    def _reach(self, start: int) -> None:
        self.states.push(start)
        self.first[1] = 1
        for depth in range(len(self.xs)):
            self._allow(depth)
            self.reached.clear()
            for i in range(self.first[depth], self.first[depth + 1]):
                for k in range(self.width):
                    self.reached.add(self._target(self.states.at[i], k))
            for i in range(self.reached.size):
                if self.reached.at[i]:
                    self.states.push(self.reached.at[i])
            self.first[depth + 2] = self.states.size

    def _merge(self, depth: int) -> None:
        self._allow(depth)
        self.numbers.size = self.futures.size = 0
        by_hash: dict[int, int] = {}
        for i in range(self.first[depth], self.first[depth + 1]):
            self.numbers.push(self._node_of(self.states.at[i], by_hash))
        for i in range(self.first[depth + 1], self.first[depth + 2]):
            self.below[self.states.at[i]] = NONE
        for i in range(self.numbers.size):
            self.below[self.states.at[self.first[depth] + i]] = self.numbers.at[i]

    def _node_of(self, state: int, by_hash: dict[int, int]) -> int:
        futures = self.futures
        start = futures.reserve(self.width)
        code: int = 0
        is_alive = False
        for k in range(self.width):
            futures.at[start + k] = self.below[self._target(state, k)]
            code = (code * 1_000_003 + futures.at[start + k] + 1) % 2_147_483_647
            is_alive = is_alive or futures.at[start + k] != NONE
        node: int = by_hash.setdefault(code, start // self.width) if is_alive else NONE
        if node == NONE or (node * self.width < start and self._is_like(node, start)):
            futures.size = start
            return node
        return start // self.width

    def _is_like(self, node: int, start: int) -> bool:
        for k in range(self.width):
            if self.futures.at[node * self.width + k] != self.futures.at[start + k]:
                return False
        return True

    def _layer(self) -> Layer:
        layer: Layer = {}
        for i in range(self.futures.size):
            if self.futures.at[i] != NONE:
                move = self.alphabet[i % self.width], self.futures.at[i]
                layer.setdefault(i // self.width, []).append(move)
        self.store.spend(5 * self.futures.size)
        return layer
