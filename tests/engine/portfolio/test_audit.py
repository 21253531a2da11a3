"""Models too large for brute force, under restarts, clause deletion, presolve and workers."""

import re

from helpers import Collector, possible_values, solve, translate
from minizinc_models import CALLS, Sketch, for_standard_library
from random_models import Draft, random_settings

from fzn_engine.core.audit import Audit
from fzn_parser import parse_text
from fzn_solve.checker import satisfies
from fzn_solve.run.interruption import Stop
from fzn_solve.translate.predicates import integer_predicates

WORK = 15_000_000


class Harrier(Collector):
    """Has clauses deleted every millisecond, and gives up after some counted work."""

    def __init__(self, witness=None):
        super().__init__()
        self.witness = witness

    def on_progress(self, run):
        if run.solver is not None:
            run.solver.search.forgetting.limit = 30
            if run.statistics()["work"] > WORK:
                raise Stop


def check_settings(text, draw, optimum, runs=3):
    """Hold runs against the least objective, or each other if that is None. Count the proofs."""
    proofs = 0
    for number in range(runs):
        options = random_settings(draw, optimising=True) if number else {"free_search": True}
        options["parallel"] = draw.choice([1, 1, 2])
        run = solve(text, Harrier(), **options)
        context = f"{options}\n{text}"
        assert run.status.value != "unsatisfiable", context
        if run.status.value == "optimal":
            proofs += 1
            optimum = run.best.objective if optimum is None else optimum
        if optimum is not None and run.best:
            assert run.bound <= optimum <= run.best.objective, context
    return proofs, optimum


class Planted(Draft):
    """Keeps only constraints that one hidden assignment satisfies, so it has a solution."""

    def __init__(self, seed):
        super().__init__(seed)
        self.hidden = []

    def plant(self, predicate):
        before = len(self.declarations), {kind: list(names) for kind, names in self.names.items()}
        for _ in range(30):
            self.room = self.random.choice([1, 1, 30, 1000])
            self.add(predicate)
            model = parse_text(
                "\n".join([*self.declarations, self.constraints[-1], "solve satisfy;"])
            )
            fresh = [self.random.choice(possible_values(v)) for v in model.variables[before[0] :]]
            if satisfies(model.constraints[0], self.hidden + fresh):
                self.hidden += fresh
                return
            del self.declarations[before[0] :], self.constraints[-1]
            self.names = {kind: list(names) for kind, names in before[1].items()}


def planted_model(seed):
    draft = Planted(seed)
    draft.room = 10**30
    draft.ints(25, 0, 5, 6), draft.bools(10)
    draft.hidden = [
        draft.random.choice(possible_values(v)) for v in parse_text(draft.text()).variables
    ]
    heavy = [name for name in integer_predicates() if name.startswith(("fz", "int_lin", "array_"))]
    for _ in range(40):
        draft.plant(draft.random.choice(draft.random.choice([heavy, integer_predicates()])))
    names = draft.names["int"]
    weights = draft.numbers(len(names), -9, 9)
    cost = sum(weight * draft.hidden[int(name[1:])] for weight, name in zip(weights, names))
    draft.declarations.append("var int: cost :: output_var;")
    draft.constraints.append(f"constraint int_lin_eq({[-1, *weights]},[cost,{','.join(names)}],0);")
    return draft, draft.text("solve minimize cost;"), cost


def test_all_predicates_around_a_planted_solution(seeds):
    proofs = 0
    for seed in seeds(25):
        draft, text, planted_cost = planted_model(seed)
        count, optimum = check_settings(text, draft.random, None)
        assert optimum is None or optimum <= planted_cost, text
        proofs += count
    assert proofs > 25


class Auditor(Harrier):
    def on_solution(self, run):
        super().on_solution(run)
        search = run.solver.search
        search.audit = search.audit or Audit(search.engine, [self.witness])
        if run.best.objective == self.witness[search.stepper.objective >> 1]:
            raise Stop  # from here on the witness is no longer wanted


def test_no_explanation_or_learnt_clause_forbids_an_optimal_solution(seeds):
    checked = 0
    for seed in seeds(10):
        _, text, _ = planted_model(seed)
        first = solve(text, Harrier(), heuristic="vsids")
        if first.status.value == "optimal":
            # Presolve depends on the search, so the witness must be of the same kind of engine.
            posted = translate(text, heuristic="vsids").engine.store.variable_count
            witness = list(first.best.values)[:posted]
            second = solve(
                text, Auditor(witness), heuristic="vsids", without=["stride"], random_seed=seed
            )
            checked += second.solver.search.audit.checked
    assert checked > 1000


def mixed_sketch(seed):
    sketch = Sketch(seed, (0, 1, -3)[seed % 3])
    draw = sketch.random
    calls = [CALLS[name](sketch) for name in draw.sample(sorted(CALLS), 5)]
    for _ in range(len(sketch.numbers)):
        x, y, z, w = draw.choices(sketch.numbers, k=4)
        left = draw.choice(
            [f"{x} * {y}", f"{x} + {y}", f"abs({x} - {y})", f"{x} mod 3", f"{x} div 2"]
        )
        calls.append(
            f"{left} {draw.choice(['!=', '<', '>='])} {z} \\/ {w} != {sketch.number(0, 2)}"
        )
    cost = "+".join(f"({sketch.number(-9, 9)})*{x}" for x in sketch.numbers)
    search = f"int_search([{','.join(sketch.numbers)}],dom_w_deg,indomain_min)"
    lines = [*sketch.lines, *(f"constraint {call};" for call in calls)]
    return sketch, "\n".join([*lines, f"solve :: {search} minimize {cost};"])


def test_globals_together_agree_with_gecode(minizinc, seeds):
    compared = 0
    for seed in seeds(12):
        sketch, model = mixed_sketch(seed)
        theirs = minizinc(
            for_standard_library(model),
            "-G",
            "std",
            "-t",
            "1500",
            "--output-objective",
            solver="gecode",
        )
        text = minizinc(model, "-c", "--output-fzn-to-stdout", "--no-output-ozn")
        if "UNSATISFIABLE" in theirs:
            assert solve(text, free_search=True).status.value == "unsatisfiable", model
        else:
            optimum = re.search(r"_objective = (-?\d+);\n-+\n=+\n", theirs)
            if "-----" in theirs:
                proofs, _ = check_settings(text, sketch.random, optimum and int(optimum[1]))
                compared += bool(proofs and optimum)
    assert compared > 3
