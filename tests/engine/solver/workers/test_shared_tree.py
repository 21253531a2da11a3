"""The tree's bookkeeping, against the assignments of a few Booleans."""

import random
from itertools import product

from fzn_engine.solver.workers.messages import Split
from fzn_engine.solver.workers.sharing import opposite
from fzn_engine.solver.workers.tree import SharedTree

FACTS = [(0, 2 * x, 1) for x in range(1, 7)]  # each says that a Boolean is at least 1
POINTS = [frozenset(point) for point in product(*((fact, opposite(fact)) for fact in FACTS))]


def under(facts):
    return {point for point in POINTS if point.issuperset(facts)}


def test_the_open_leaves_hold_each_assignment_that_no_core_has_refuted_once(seeds):
    for seed in seeds(200):
        draw, tree, refuted = random.Random(seed), SharedTree(), set()
        while not tree.is_closed:
            worker = draw.randrange(5)
            path = tree.leaf_for(worker)
            free = [fact for fact in FACTS if fact not in path and opposite(fact) not in path]
            if free and draw.random() < 0.7:
                tree.split(worker, Split(path, draw.choice(free), 0))
            elif draw.random() < 0.3:
                tree.release(worker)
            else:
                core = tuple(fact for fact in path if draw.random() < 0.9)
                refuted |= under(core)
                tree.refute(core)
            left = [point for path in tree.open for point in under(path)]
            assert len(left) == len(set(left)) and set(left) | refuted == set(POINTS), seed
            assert all(under(core) <= refuted for core in tree.cores), seed


def test_the_bound_is_the_least_of_the_open_leaves():
    tree, (a, b, *_) = SharedTree(), FACTS
    assert tree.leaf_for(0) == tree.leaf_for(1) == ()
    tree.split(0, Split((), a, 3))
    assert (tree.leaf_for(0), tree.leaf_for(1)) == ((a,), (opposite(a),))
    tree.split(0, Split((a,), b, 7))
    assert tree.bound == 3
    tree.refute((opposite(a),))
    assert tree.bound == 7
