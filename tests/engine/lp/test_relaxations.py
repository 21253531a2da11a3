"""Rows, cuts and the program's explanations, against every solution of small models."""

import random
from collections import Counter

import pytest
from audit import Audit, check_rows
from helpers import constrain, declare, engine_solutions, random_literal, translate
from random_models import Draft, presolvable, text_of

from fzn_engine.core.constants import DECISION
from fzn_engine.lp.cuts.completion import Completions
from fzn_engine.lp.cuts.connections import Connections
from fzn_engine.lp.cuts.cycles import Cycles
from fzn_engine.lp.cuts.subtours import Subtours
from fzn_engine.lp.root import SEPARATORS
from fzn_engine.portfolio.linear.start import Linearisation
from fzn_solve.run.options import Options
from fzn_solve.translate.predicates import CONSTRAINTS

PREDICATES = [*CONSTRAINTS, "int_lin_eq_reif", "int_eq_reif", "int_ne", "int_lin_eq :: domain"]
PREDICATES = [
    name for name in PREDICATES if name not in ("fzs_acyclic", "fzs_cost_regular")
]  # no rows


def with_costs(draft):
    names = draft.names["int"]
    weights = [-1, *draft.numbers(len(names), -9, 9)]
    draft.declarations.append("var -999..999: cost;")
    draft.constraints.append(f"constraint int_lin_eq({weights},[{','.join(['cost', *names])}],0);")
    return draft.text("solve minimize cost;")


def audit(text, seed, cuts=None):
    """Return how many facts were checked."""
    options = {"presolve": "off"}
    witnesses = engine_solutions(text)
    problem = translate(text, **options).problem
    engine, store = problem.engine, problem.engine.store
    count = store.variable_count
    if not witnesses or not engine.settle():
        return 0
    root = Linearisation(problem, Options(**options)).build()
    if root is None:
        return 0
    check = Audit(engine, witnesses)
    root.advance(10**7)
    assert not engine.inconsistent
    check_rows(check, root.relaxed)
    for witness in witnesses:
        assert all(store.contains(2 * v, value) for v, value in enumerate(witness))
    if cuts is not None:
        cuts.update({type(kind): len(kind.seen) for kind in root.separators})
        cuts.update(type(kind) for kind in root.structural for _ in kind.seen)
    dive(check, root.relaxed, count, random.Random(seed))
    return check.checked


def dive(check, relaxed, count, draw):
    engine, store = check.engine, check.store
    for _ in range(5):
        consistent = True
        while consistent and (free := [2 * v for v in range(count) if not store.is_fixed(2 * v)]):
            store.open_level()
            store.make_true(random_literal(store, draw, draw.choice(free)), DECISION, 0)
            relaxed.wake(10**6)
            consistent = engine.propagate()
            check.check_level(consistent)
        engine.backtrack(0)


def audit_all(texts, cuts=None):
    checked = 0
    for seed, text in texts:
        try:
            checked += audit(text, seed, cuts)
        except AssertionError as error:
            raise AssertionError(f"seed {seed}\n{text}") from error
    return checked


@pytest.mark.parametrize("predicate", PREDICATES)
def test_the_relaxation_of_a_predicate(predicate, seeds):
    drafts = [(seed, Draft(seed, room=300).add(predicate)) for seed in seeds(40)]
    assert audit_all((seed, with_costs(draft)) for seed, draft in drafts)


def test_the_relaxation_of_mixed_rows(seeds):
    assert audit_all((s, with_costs(presolvable(Draft(s, room=500)))) for s in seeds(200)) > 1000


def packing(seed):
    """Rows with many fractional corners: pairs that exclude, and sums with uneven weights."""
    draw = random.Random(seed)
    top = draw.choice([1, 1, 3])
    names = [f"x{i}" for i in range(9 if top == 1 else 5)]
    lows = [draw.choice([0, 0, -2, 5]) for _ in names]
    text = declare(cost="-9999..9999", **{x: f"{v}..{v + top}" for x, v in zip(names, lows)})
    for _ in range(draw.randint(3, 14)):
        places = draw.sample(range(len(names)), draw.choice([2, 2, 2, 3, 5]))
        weights = [draw.randint(-3, 12) or 1 if len(places) > 2 else 1 for _ in places]
        room = sum(w * lows[i] for w, i in zip(weights, places)) + max(0, top * sum(weights) // 2)
        text += constrain(f"int_lin_le({weights},[{','.join(names[i] for i in places)}],{room})")
    gains = [-1] + [draw.randint(3, 9) for _ in names]
    return (
        text + constrain(f"int_lin_eq({gains},[cost,{','.join(names)}],0)") + "solve maximize cost;"
    )


def tour(seed):
    draw, nodes = random.Random(seed), range(6)
    text = declare(cost="0..9999", **{f"x{i}": "1..6" for i in nodes})
    text += declare(**{f"d{i}": "0..99" for i in nodes})
    for i in nodes:
        lengths = [draw.randint(1, 9) + 30 * (i // 3 != j // 3) + 60 * (i == j) for j in nodes]
        text += constrain(f"array_int_element(x{i},{lengths},d{i})")
    kind = draw.choice(["circuit", "subcircuit"])
    return (
        text
        + constrain(
            f"fzs_{kind}([{','.join(f'x{i}' for i in nodes)}],1)",
            f"int_lin_eq({[-1] + [1] * 6},[cost,{','.join(f'd{i}' for i in nodes)}],0)",
        )
        + "solve minimize cost;"
    )


def network(seed):
    """Two cheap clusters, and dear arcs between them."""
    draw = random.Random(seed)
    arcs = [(1, 2), (2, 3), (3, 4), (4, 5), (5, 3), (4, 3), (2, 5), (1, draw.randint(3, 5))]
    costs = [draw.randint(1, 5) + 20 * (tail < 3 <= head) for tail, head in arcs]
    names = [f"e{i}" for i in range(len(arcs))]
    text = declare(cost="0..999", n="bool", m="bool", **dict.fromkeys(names, "bool"))
    graph = text_of([*map(list, zip(*arcs)), names])[1:-1]
    kind, roots = draw.choice([("connected", ""), ("reach", "[true,false,false,false,false],")])
    return (
        text
        + constrain(
            f"fzs_{kind}({graph},{roots}[true,n,true,m,true])",
            f"bool_lin_eq({costs},{text_of(names)},cost)",
        )
        + "solve minimize cost;"
    )


def ranking(seed):
    draw, names = random.Random(seed), [f"e{i}" for i in range(9)]
    arcs = text_of([*map(list, zip(*(draw.sample(range(1, 5), 2) for _ in names))), names])[1:-1]
    text = declare(gain="0..999", **dict.fromkeys(names, "bool"))
    gains = f"bool_lin_eq({[draw.randint(1, 30) for _ in names]},{text_of(names)},gain)"
    return text + constrain(f"fzs_acyclic(4,{arcs})", gains) + "solve maximize gain;"


def schedule(seed):
    draw, names = random.Random(seed), ["a", "b", "c", "d"]
    lengths, starts = [draw.randint(1, 3) for _ in names], text_of(names)
    releases = [draw.randint(-3, -1) for _ in names]
    text = declare(cost="-999..999", **{x: f"{r}..{r + 6}" for x, r in zip(names, releases)})
    demands = [draw.randint(2, 3) for _ in names]
    resources = [
        f"fzs_disjunctive([true,true,true,true],{starts},{lengths})",
        f"fzn_cumulative({starts},{lengths},{demands},{draw.randint(3, 5)})",
    ]
    weights = [-1] + [draw.randint(1, 5) for _ in names]
    text += constrain(draw.choice(resources), f"int_lin_eq({weights},[cost,a,b,c,d],0)")
    return text + f"solve {draw.choice(['minimize', 'maximize'])} cost;"


def test_each_kind_of_cut_is_found_and_keeps_every_solution(seeds):
    cuts = Counter()
    audit_all([(seed, packing(seed)) for seed in seeds(150)], cuts)
    audit_all([(seed, tour(seed)) for seed in seeds(10)], cuts)
    audit_all(
        [(seed, make(seed)) for seed in seeds(20) for make in (network, ranking, schedule)], cuts
    )
    assert all(
        cuts[kind] >= 3 for kind in [Subtours, Connections, Cycles, Completions, *SEPARATORS]
    ), cuts


@pytest.mark.parametrize(("length", "gap", "symbols"), [(60, 2, 2), (48, 3, 3), (50, 1, 4)])
def test_the_flow_of_an_automaton_counts_exactly(length, gap, symbols):
    """After a 1 come `gap` other symbols. The root's program knows how many 1s that allows."""
    moves = [2] + [1] * (symbols - 1)
    for state in range(2, gap + 2):
        moves += [0] + [state + 1 if state <= gap else 1] * (symbols - 1)
    xs = [f"x{i}" for i in range(length)]
    text = declare(count=f"0..{length}", **dict.fromkeys(xs, f"1..{symbols}"))
    text += constrain(
        f"fzs_regular([{','.join(xs)}],{gap + 1},1..{symbols},{moves},1,1..{gap + 1})",
        f"fzn_count_eq([{','.join(xs)}],1,count)",
    )
    problem = translate(text + "solve maximize count;", presolve="off").problem
    assert problem.engine.settle()
    root = Linearisation(problem, Options(presolve="off")).build()
    root.advance(10**8)
    assert root.first_value == pytest.approx(-length / (gap + 1))
