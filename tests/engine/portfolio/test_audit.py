"""The audit of a whole search, on models too large for brute force."""

from helpers import solve, translate
from planted import planted_model
from runs import Harrier

from fzn_engine.core.learning.audit import Audit
from fzn_solve.run.interruption import Stop


class Auditor(Harrier):
    def __init__(self, witness):
        super().__init__()
        self.witness = witness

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
