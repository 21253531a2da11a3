"""Whole models, each solved in several ways and several wordings that must agree."""

from collections import Counter

from blocks import INTEGER_BLOCKS, as_float, floats
from helpers import brute_force
from planted import Planted
from random_models import SIMPLE, Draft, braces, text_of
from rewrites import rewritten, scaled, shifted, shuffled
from runs import check_claims, hurried, random_options

from fzn_engine.core.constants import LIMIT
from fzn_solve import Status
from fzn_solve.translate.predicates import integer_predicates

RUNS = 4
COUNTED = ("cuts", "pivots", "nogoods", "restarts")


def mixture(seed, has_floats):
    """Return the draft, and a variable for its cost."""
    d = Planted(seed)
    for block in d.random.sample(INTEGER_BLOCKS, d.random.choice([1, 1, 2, 3])):
        block(d)
    d.between(0, 5), d.flag()
    d.plant_any(d.random.choice([0, 0, 3, 15, 40]))
    real_terms = floats(d) if has_floats else []
    cost = d.sum_of(d.costs)
    if real_terms and d.chance(0.8):
        real_terms.append((0.25, as_float(d, cost)))
        cost = d.new("float", d.total(real_terms))
        d.row("float_lin_eq", [*real_terms, (-1.0, cost)], 0.0)
    return d, cost


def _question(d, cost):
    """The solve item, and the hidden solution's costs."""
    other, sign = d.random.choice(d.names["int"]), d.random.choice([1, 1, 1, -1])
    search = f"int_search({text_of(d.names['int'][:12])},first_fail,indomain_min,complete)"
    start = f"solve :: {search}" if d.chance(0.5) else "solve"
    if d.chance(0.1):
        start += f" :: warm_start([{other}],[{d.value(other)}])"
    way, costs = "min" if sign > 0 else "max", (sign * d.value(cost), -d.value(other))
    luck = d.random.random()
    if luck < 0.7:
        return f"{start} {way}imize {cost};", costs[:1]
    if luck < 0.8:
        return f"{start} satisfy;", ()
    kind = "goal_hierarchy" if luck < 0.9 or cost[0] == "f" else "pareto"
    return f"{start} :: {kind}([{way}_goal({cost}),max_goal({other})]) satisfy;", costs


def _compare(seed, has_floats, **forced):
    d, cost = mixture(seed, has_floats)
    goal, hidden = _question(d, cost)
    text, runs, seen = d.text(goal), [], Counter()
    for _ in range(RUNS):
        words, options = rewritten(text, d.random), random_options(d.random, bool(hidden))
        runs.append(hurried(words, d.random, **options | forced, all_solutions="pareto" in goal))
    check_claims(runs, hidden)
    for run in runs:
        seen.update([run.status.value, *(name for name in COUNTED if run.statistics().get(name))])
    return seen


def integers(seed):
    return _compare(seed, False)


def with_floats(seed):
    return _compare(seed, True)


def workers(seed):
    return _compare(seed, seed % 3 == 0, parallel=2 + seed % 4)


def listing(seed):
    """Only a few variables are shown, and the hidden values of those must be listed."""
    d, cost = mixture(seed, seed % 4 == 0)
    if cost[0] == "i":
        d.post("int_le", cost, d.value(cost))
    small = [x for x, line in zip(_names(d), d.declarations) if ".." in line and x[0] == "i"]
    shown = sorted({*d.random.sample(small, 2), *d.names["bool"][:3]}, key=lambda x: int(x[1:]))
    d.declarations = [
        line if x in shown else line.replace(" :: output_var", "")
        for x, line in zip(_names(d), d.declarations)
    ]
    lists, seen = [], Counter()
    for _ in range(3):
        text = rewritten(d.text(), d.random, (scaled, shifted))
        options = random_options(d.random, False) | {"all_solutions": True}
        run = hurried(text, d.random, **options)
        found = run.observer.solutions
        assert len(set(found)) == len(found), f"{options}\n{text}"
        lists.append((set(found), run.status in (Status.ALL_SOLUTIONS, Status.UNSATISFIABLE), text))
        seen[run.status.value] += 1
    known = {tuple(map(d.value, shown))}.union(*(found for found, _, _ in lists))
    for found, is_whole, text in lists:
        assert not is_whole or found == known, f"{known - found}\n{text}"
    return seen


def _names(d):
    return [line.split(": ")[1].split()[0].rstrip(";") for line in d.declarations]


EDGES = [0, 0, 2**31, 2**32, 2**53, LIMIT // 2, LIMIT]
WEIGHTS = [0, 1, 1, 2, 3, 2**31 - 1, 10**9 + 7, 2**53 + 1, 2**62, 2**63 - 1]


def _extreme(seed):
    """Its first variable is `x0`."""
    d, domains = Draft(seed, room=30), {}
    for k in range(d.number(2, 4)):
        edge, sign = d.random.choice(EDGES), d.random.choice([1, -1])
        values = [sign * (edge - step) for step in d.random.sample(range(5), d.number(2, 4))]
        domains[f"x{k}"] = values + [-sign * d.random.choice(EDGES)] * d.chance(0.2)
        d.declarations.append(f"var {braces({*domains[f'x{k}']})}: x{k} :: output_var;")
    d.names["int"] += domains
    point = {x: d.random.choice(values) for x, values in domains.items()}
    for _ in range(d.number(1, 4)):
        xs = d.random.choices(list(domains), k=d.number(0, 4))
        weights = [d.random.choice(WEIGHTS) * d.random.choice([1, -1]) for _ in xs]
        side = sum(weight * point[x] for weight, x in zip(weights, xs)) + d.number(-1, 2)
        end = d.random.choice(["", "", "_reif", "_imp"])
        arguments = [weights, xs, max(1 - 2**63, min(2**63 - 1, side)), *[d.bool()] * bool(end)]
        relation = d.random.choice(["le", "le", "eq", "ne"])
        d.constraints.append(f"constraint int_lin_{relation}{end}({text_of(arguments)[1:-1]});")
    for _ in range(d.number(0, 2)):
        d.add(d.random.choice(d.random.choice([SIMPLE, integer_predicates()])))
    return d


def extremes(seed):
    """Huge coefficients, and values at the ends of the range, against brute force."""
    d, seen = _extreme(seed), Counter()
    expected = brute_force(d.text())
    for goal in ("satisfy", "minimize x0", "maximize x0"):
        text, is_listing = d.text(f"solve {goal};"), goal == "satisfy"
        text = text if is_listing else shuffled(text, d.random)
        options = random_options(d.random, not is_listing) | {"all_solutions": is_listing}
        run = hurried(text, d.random, **options)
        seen[run.status.value] += 1
        if run.proof is None:
            continue
        if is_listing or not expected:
            assert sorted(run.observer.solutions) == expected, f"{options}\n{text}"
        else:
            best = expected[0 if "min" in goal else -1][0]
            assert (run.status, run.best and run.best.objective) == (Status.OPTIMAL, best), (
                f"{options}\n{text}"
            )
    return seen
