"""The audit of a whole search, on models too large for brute force."""

import random
from collections import Counter

import pytest
from audit import Audit, check_rows
from helpers import solve, translate
from mixtures import mixture
from planted import planted_model
from runs import Harrier, hurried

from fzn_engine.posting.cost import SumCost
from fzn_solve.run.interruption import Stop


class WithSums(Audit):
    """It knows the variables that the search by cores makes."""

    def __init__(self, engine, witness, sums):
        super().__init__(engine, [witness])
        self.sums = sums

    def value(self, witness, view):
        owner = self.store.owner(view)
        if (self.store, owner) not in self.sums:
            return super().value(witness, view)
        value = sum(self.value(witness, x) for x in self.sums[self.store, owner])
        value = value if owner == view >> 1 else int(value == self.store.own_value[view >> 1])
        return -value if view & 1 else value


@pytest.fixture
def sums(monkeypatch):
    known, new_sum = {}, SumCost.new_sum

    def noted(cost, views, least):
        total = new_sum(cost, views, least)
        known[cost.engine.store, total >> 1] = list(views)
        return total

    monkeypatch.setattr(SumCost, "new_sum", noted)
    return known


class Auditor(Harrier):
    def __init__(self, witness, sums):
        super().__init__(5_000_000)
        self.witness = witness
        self.sums = sums
        self.parts = set()

    def on_progress(self, run):
        if run.solver and run.solver.main:
            search = run.solver.main.search
            search.audit = search.audit or WithSums(search.engine, self.witness, self.sums)
            self.parts.add(run.solver.attempt.activity)
        super().on_progress(run)

    def on_solution(self, run):
        super().on_solution(run)
        self.on_progress(run)
        if (
            run.solver.main is None
            or run.best.objective == self.witness[run.solver.main.search.stepper.objective >> 1]
        ):
            raise Stop  # from here on the witness is no longer wanted


def audited(text, heuristic, seed, sums):
    """Count the facts that were checked, and the parts that ran."""
    first = solve(
        text, Harrier(), heuristic=heuristic, without=["construction", "schedules", "routes"]
    )
    if first.status.value != "optimal":
        return Counter()
    # Presolve depends on the search, so the witness must be of the same kind of engine.
    count = translate(text, heuristic=heuristic).engine.store.variable_count
    auditor = Auditor(list(first.solver.main.search.preferences.best)[:count], sums)
    options = {
        "heuristic": heuristic,
        "without": ["stride", "construction", "schedules", "routes"],
        "random_seed": seed,
    }
    run = hurried(text, random.Random(seed), observer=auditor, **options)
    assert run.status.value != "optimal", seed
    audit, root = run.solver.main.search.audit, run.solver.main.linear.root
    if root is not None:
        check_rows(audit, root.relaxed)
    return Counter(auditor.parts, checked=audit.checked if audit else 0)


def test_no_explanation_or_learnt_clause_forbids_an_optimal_solution(seeds, sums):
    counts = [audited(planted_model(seed)[1], "vsids", seed, sums) for seed in seeds(10)]
    assert sum(counts, Counter())["checked"] > 1000


def test_no_part_of_auto_forbids_an_optimal_solution(seeds, sums):
    counts = Counter()
    for seed in seeds(40):
        draft, cost = mixture(seed, has_floats=False)
        counts += audited(draft.text(f"solve minimize {cost};"), "auto", seed, sums)
    assert counts["checked"] > 10_000
    assert {"cores", "lp", "local search", "neighbourhood: random"} <= counts.keys()
