"""Routes and schedules, and near misses of them, against runs that recognise nothing."""

import re
from collections import Counter
from contextlib import nullcontext
from random import Random
from unittest.mock import patch

import route_models
import schedule_models
from libraries import flattened
from runs import Harrier, check_claims, hurried, noting

from fzn_engine.local.routes.values import successors_of
from fzn_engine.portfolio.routes.searches import RouteSearches
from fzn_solve import FlatZincError

NEAR_MISSES = 5  # of each model
WORK = 40_000_000
PLAIN = {"without": ["routes", "schedules"], "presolve": "off"}

NUMBER = r"(?<![\w.])-?\d+(?![\w.])"
# A pattern, and what one match of it may become.
CHANGES = [
    (r"constraint .*", lambda found, draw: ""),
    (r"(?<=[=(,] \[)[^\]]+|(?<=[(,]\[)[^\]]+", lambda found, draw: _disordered(found[0], draw)),
    (rf"{NUMBER}(?=\))", lambda found, draw: _nudged(found[0], draw)),
    (rf"{NUMBER}(?=[,\]])", lambda found, draw: _nudged(found[0], draw)),
    (r"(?<=var )-?\d+(?=\.\.)", lambda found, draw: int(found[0]) - draw.choice([1, 30, -1])),
    (r"(?<=\.\.)\d+(?=: )", lambda found, draw: int(found[0]) + draw.choice([1, 30, -1])),
    (r"(?<=int_lin_)(le|eq)", lambda found, draw: draw.choice(["le", "eq", "ne"])),
    (r"_reif(?=\()", lambda found, draw: "_imp"),
    (r"(?<=_)m..imum", lambda found, draw: draw.choice(["minimum", "maximum"])),
    (r"(?<=constraint fzs_)circuit", lambda found, draw: "subcircuit"),
    (r"m..imize", lambda found, draw: draw.choice(["minimize", "maximize"])),
]


def _nudged(number, draw):
    return draw.choice([-int(number), 0, 2 * int(number), int(number) + 1, int(number) - 1])


def _disordered(elements, draw):
    """Two change places, or one stands twice."""
    words = elements.split(",")
    i, j = draw.randrange(len(words)), draw.randrange(len(words))
    words[i], words[j] = words[j], words[draw.choice([i, j])]
    return ",".join(words)


def near_miss(text, draw):
    for pattern, change in draw.choices(CHANGES, k=draw.choice([1, 1, 2, 4])):
        if places := list(re.finditer(pattern, text)):
            found = draw.choice(places)
            text = f"{text[: found.start()]}{change(found, draw)}{text[found.end() :]}"
    return text


def _without_route_search():
    """It finds a small model's optimum at once, and then no false bound would show."""
    return patch.object(RouteSearches, "turn", lambda part: setattr(part, "is_finished", True))


class Witness(Harrier):
    """Keeps each solution of the presolved model."""

    def __init__(self):
        super().__init__(WORK)
        self.incumbents = []

    def on_solution(self, run):
        super().on_solution(run)
        self.incumbents.append(run.solver.attempt.context.incumbent)


def _check_routes(routing, solution):
    """What the bounds and the cuts take from the shape must hold of any solution."""
    successors = successors_of(solution.numbers, routing)
    least = routing.least_cost(successors)
    assert least is None or least <= solution.cost
    for weights, capacity in [] if routing.has_options else routing.demands:
        node, load = routing.depots[0], 0
        for _ in range(routing.count):
            node = successors[node]
            load = load + weights[node] if node in weights else 0
            assert load <= capacity


def _compare(text, draw, part):
    try:
        plain = hurried(text, draw, WORK, free_search=True, **PLAIN)
    except FlatZincError:
        return ["refused"]
    with _without_route_search() if draw.random() < 0.7 else nullcontext():
        seed, favourite = draw.randrange(1000), draw.choice([part, part, part, "lp"])
        run = hurried(text, draw, WORK, Witness(), favourite, free_search=True, random_seed=seed)
    check_claims([plain, run])
    context = run.solver.attempt.context
    with noting(run.case):
        for solution in run.observer.incumbents if context.routing else []:
            _check_routes(context.routing, solution)
    return [run.status.value, "recognised" if context.shapes else "not recognised"]


def _fuzz(spellings, draw, part):
    text = flattened('include "globals.mzn";' + draw.choice(list(spellings.values())))
    texts = [text, *(near_miss(text, draw) for _ in range(NEAR_MISSES))]
    return Counter(outcome for one in texts for outcome in _compare(one, draw, part))


def routes(seed):
    draw, problems = Random(seed), route_models.PROBLEMS
    spellings = problems[seed % len(problems)](draw, draw.choice([6, 8]))
    tight = {
        k: text.replace("..100", "..35").replace("[100 |", "[35 |") for k, text in spellings.items()
    }
    return _fuzz(draw.choice([spellings, tight]), draw, "routes")


def schedules(seed):
    draw, problems = Random(seed), schedule_models.PROBLEMS
    return _fuzz(problems[seed % len(problems)](draw, draw.randint(4, 6)), draw, "schedules")
