"""Limits are looked at by counted work, so no long stretch may go uncounted.

Time is no measure for a test. Memory is: what is built must be matched by polls.
"""

import pytest
from helpers import Collector, constrain, declare, posted, solve

from fzn_solve import Stop

NODES = [f"x{i}" for i in range(1000)]
LISTED = f"[{','.join(NODES)}]"
PERMUTATION = declare(**dict.fromkeys(NODES, "1..1000"))
LARGE = {
    "circuit": PERMUTATION + constrain(f"fzs_circuit({LISTED},1)"),
    "inverse": PERMUTATION + constrain(f"fzs_inverse({LISTED},1,{LISTED},1)"),
    "nvalue": PERMUTATION + constrain(f"fzn_nvalue(x0,{LISTED})"),
    "sets": declare(a="set of 1..200000", b="set of 1..200000")
    + constrain("set_lt(a,b)", "set_card(a,100000)"),
}


class Sampler(Collector):
    def __init__(self):
        super().__init__()
        self.polls = 0

    def on_progress(self, run):
        self.polls += 1
        if run.solver and run.solver.main:
            raise Stop


@pytest.mark.parametrize("name", LARGE)
def test_loading_polls_as_it_goes(name):
    run = solve(LARGE[name] + "solve satisfy;", Sampler(), lookback="none")
    assert posted(run).engine.store.variable_count < 10_000 * run.observer.polls
