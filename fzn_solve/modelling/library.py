"""The functions and global constraints that a model can use. All indices count from 0."""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import combinations
from typing import Any, NamedTuple

from fzn_solve.modelling.arrays import elementwise, extreme, flattened, terms_of
from fzn_solve.modelling.expressions import (
    Call,
    Condition,
    Expression,
    Global,
    ModelError,
    Sum,
    as_term,
    as_truth,
    logic,
)

Arcs = Sequence[tuple[int, int]]
Moves = Mapping[tuple[Any, int], Any]  # by a state and a value


def _as_many(**lists: Any) -> list[Any]:
    if len(set(map(len, lists.values()))) > 1:
        found = ", ".join(f"{len(one)} {name}" for name, one in lists.items())
        raise ModelError(f"found {found}; expected as many of each")
    return list(lists.values())


def _whole(values: Any) -> list[Any]:
    values = terms_of(values)
    if strangers := [x for x in values if not isinstance(x, int)]:
        raise ModelError(f"found {strangers[0]!r:.60}; expected a constant integer")
    return list(map(int, values))


def _truths(values: Any) -> tuple[Any, ...]:
    return tuple(map(as_truth, flattened(values)))


def _over_all(make: Callable[[list[Any]], Any]) -> Callable[..., Any]:
    """A function of any nest of arrays, lists and generators."""
    return lambda *terms: make(terms_of(terms))


def _of_each(name: str) -> Callable[[Any], Any]:
    return partial(elementwise, lambda x: Call(name, as_term(x)))


total, nvalue = _over_all(Sum), _over_all(partial(Call, "nvalue"))
maximum, minimum = _over_all(partial(extreme, "maximum")), _over_all(partial(extreme, "minimum"))
argmax, argmin = _over_all(partial(extreme, "argmax")), _over_all(partial(extreme, "argmin"))
all_of, any_of = _over_all(partial(logic, "and")), _over_all(partial(logic, "or"))
sqrt, exp, log, sin, cos = map(_of_each, ("sqrt", "exp", "ln", "sin", "cos"))


def count(terms: Any, value: Any) -> Expression:
    return Call("count", terms_of(terms), as_term(value))


def where(holds: Any, then: Any, otherwise: Any) -> Any:
    return elementwise(
        lambda c, *ab: Call("where", as_truth(c), *terms_of(ab)), holds, then, otherwise
    )


def _spelt(constraint: Global, spelt: Callable[[], Condition]) -> Condition:
    constraint.spelt = spelt  # type: ignore[method-assign]
    return constraint


def all_different(*terms: Any, except_for: Iterable[int] = ()) -> Condition:
    xs, free = terms_of(terms), set(_whole(except_for))
    own = (
        Global("fzn_alldifferent_except", xs, free) if free else Global("fzn_all_different_int", xs)
    )
    return _spelt(
        own, lambda: all_of(any_of(a != b, (a == v for v in free)) for a, b in combinations(xs, 2))
    )


def cardinality(terms: Any, values: Any, counts: Any, closed: bool = False) -> Condition:
    """Each value occurs as often as its count says. If closed, no other value occurs."""
    lists = _as_many(values=_whole(values), counts=terms_of(counts))
    return Global("fzs_cardinality", terms_of(terms), *lists, bool(closed))


def lex_less(first: Any, second: Any, strict: bool = True) -> Condition:
    return Global("fzs_lex", terms_of(first), terms_of(second), bool(strict))


def value_precedence(values: Any, terms: Any) -> Condition:
    """Each of the values occurs only after the one before it has."""
    return Global("fzs_value_precede_chain", _whole(values), terms_of(terms))


def inverse(forwards: Any, backwards: Any) -> Condition:
    return Global("fzs_inverse", terms_of(forwards), 0, terms_of(backwards), 0)


def table(terms: Any, rows: Iterable[Any]) -> Condition:
    xs = terms_of(terms)
    cells = [_as_many(variables=xs, cells=_whole(row))[1] for row in rows]
    own = Global("fzs_table", xs, flattened(cells))
    return _spelt(own, lambda: any_of(all_of(map(operator.eq, xs, row)) for row in cells))


def automaton(
    terms: Any, moves: Moves, start: Any, final: Any, costs: Moves | None = None, cost: Any = 0
) -> Condition:
    """The values lead from the start to a final state. With costs, the moves' add up to `cost`."""
    xs, values = terms_of(terms), sorted(set(_whole(value for _, value in moves))) or [0]
    names = dict.fromkeys([start, *(state for state, _ in moves), *moves.values()])
    states = {name: number for number, name in enumerate(names, 1)}
    values = values if costs is None else list(range(values[0], values[-1] + 1))
    keys = [(state, value) for state in states for value in values]
    targets = [states[moves[key]] if key in moves else 0 for key in keys]
    ends = 1, {states[name] for name in final if name in states}
    if costs is None:
        return Global("fzs_regular", xs, len(states), set(values), targets, *ends)
    word = [x + (1 - values[0]) for x in xs], len(states), len(values), targets
    return Global(
        "fzs_cost_regular", *word, _whole(costs.get(key, 0) for key in keys), *ends, as_term(cost)
    )


class Task(NamedTuple):
    """One that is not present uses no resource."""

    start: Any
    duration: Any
    present: Any = True

    @property
    def end(self) -> Any:
        return self.start + self.duration


def _tasks(tasks: Iterable[Task]) -> tuple[Any, ...]:
    tasks = list(tasks)
    if strangers := [one for one in tasks if not isinstance(one, Task)]:
        raise ModelError(f"found {strangers[0]!r:.60}; expected a task")
    starts, durations, presences = ([one[k] for one in tasks] for k in range(3))
    return _truths(presences), terms_of(starts), terms_of(durations)


def no_overlap(tasks: Iterable[Task]) -> Condition:
    """One that lasts no time may lie anywhere."""
    return Global("fzs_disjunctive", *_tasks(tasks))


def cumulative(tasks: Iterable[Task], demands: Any, capacity: Any) -> Condition:
    present, *times = _tasks(tasks)
    uses = _as_many(tasks=present, demands=terms_of(demands))[1], as_term(capacity)
    if all(one is True for one in present):
        return Global("fzn_cumulative", *times, *uses)
    return Global("fzs_cumulative_opt", present, *times, *uses)


def no_overlap_2d(x: Any, y: Any, widths: Any, heights: Any) -> Condition:
    x, y, widths, heights = map(terms_of, (x, y, widths, heights))
    return Global("fzn_diffn_nonstrict", *_as_many(x=x, y=y, widths=widths, heights=heights))


def bin_packing(bins: Any, weights: Any, capacity: Any = None, loads: Any = None) -> Condition:
    """Each item has a bin. Give one capacity, one for each bin, or the bins' loads."""
    items = _as_many(items=terms_of(bins), weights=_whole(weights))
    if loads is not None:
        own = Global("fzs_bin_packing_load", terms_of(loads), 0, *items)
        return own if capacity is None else own & all_of(elementwise(operator.le, loads, capacity))
    if isinstance(capacity, Iterable):
        return Global("fzs_bin_packing_capa", _whole(capacity), 0, *items)
    return Global("fzn_bin_packing", *_whole(capacity), *items)


def knapsack(counts: Any, weights: Any, profits: Any, weight: Any, profit: Any) -> Condition:
    lists = _as_many(weights=_whole(weights), profits=_whole(profits), counts=terms_of(counts))
    return Global("fzn_knapsack", *lists, as_term(weight), as_term(profit))


def circuit(successors: Any) -> Condition:
    """One tour visits every node."""
    return Global("fzs_circuit", terms_of(successors), 0)


def subcircuit(successors: Any) -> Condition:
    """The same, but for the nodes that are their own successors."""
    return Global("fzs_subcircuit", terms_of(successors), 0)


def _graph(arcs: Arcs, chosen: Any) -> tuple[Any, ...]:
    ends = [node + 1 for node in _whole(arcs)]
    return ends[::2], ends[1::2], _as_many(arcs=arcs, conditions=_truths(chosen))[1]


def connected(edges: Arcs, chosen: Any, nodes: Any) -> Condition:
    """The chosen edges join all the chosen nodes, and no others."""
    return Global("fzs_connected", *_graph(edges, chosen), _truths(nodes))


def reachable(arcs: Arcs, chosen: Any, roots: Any, nodes: Any) -> Condition:
    """The chosen arcs lead from the roots to all the chosen nodes, and touch no others."""
    return Global("fzs_reach", *_graph(arcs, chosen), _truths(roots), _truths(nodes))


def acyclic(arcs: Arcs, chosen: Any) -> Condition:
    return Global("fzs_acyclic", max(_whole(arcs), default=0) + 1, *_graph(arcs, chosen))
