"""A model large enough for the prefetcher. On a checked build this also tests its indices."""

import pytest
from helpers import constrain, solve

SIZE = 330
ARRAYS = {name: f"[{','.join(f'{name}{i}' for i in range(SIZE))}]" for name in "fg"}


@pytest.mark.parametrize(
    "call", ["fzn_all_different_int({f})", "fzs_inverse({f},1,{g},1)", "fzs_circuit({f},1)"]
)
def test_a_permutation_too_large_for_the_cache(call):
    lines = [f"var 1..{SIZE}: {name}{i} :: output_var;\n" for name in "fg" for i in range(SIZE)]
    text = "".join(lines) + constrain(call.format(**ARRAYS)) + "solve satisfy;"
    run = solve(text, heuristic="random", value="random")
    assert run.solver.main.search.engine.prefetcher.pays()
    assert sorted(run.observer.solutions[0][:SIZE]) == list(range(1, SIZE + 1))
