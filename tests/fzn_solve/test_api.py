"""The Python API."""

import _thread
import signal
import subprocess
import sys
import threading

import pytest
from helpers import ROOT, constrain, declare, pigeons, ruler

import fzn_solve
from fzn_solve import FlatZincError, OptionError, Status, Stop, solve_text


def test_every_public_name_exists():
    assert all(getattr(fzn_solve, name) for name in fzn_solve.__all__)


def test_a_result():
    text = declare(b="bool", s="set of 1..3", x="1..9")
    text += "array [1..4] of var int: a :: output_array([0..1, 1..2]) = [1, 2, x, 4];\n"
    text += constrain("set_card(s, x)", "set_in_reif(2, s, b)") + "solve :: odd maximize x;"
    result = solve_text(text)
    assert (result.status, result.objective, result.bound) == (Status.OPTIMAL, 3, 3)
    assert result.values == {"b": True, "s": {1, 2, 3}, "x": 3, "a": [[1, 2], [3, 4]]}
    assert result.statistics["solutions"] >= 1 and "odd" in result.warnings[0]


def test_no_solution():
    result = solve_text(pigeons(4) + "solve satisfy;")
    assert (result.status, result.values, result.objective) == (Status.UNSATISFIABLE, None, None)
    assert solve_text(pigeons(30) + "solve satisfy;", time_limit=50).status == Status.UNKNOWN


@pytest.mark.parametrize("parallel", [1, 2])
def test_solutions_come_as_found_and_the_caller_may_stop(parallel, capfd):
    handlers = [signal.getsignal(number) for number in signal.valid_signals()]
    seen = []

    def note(solution):
        seen.append(solution.objective)
        assert handlers == [signal.getsignal(number) for number in signal.valid_signals()]
        if len(seen) == 3:
            raise Stop

    result = solve_text(
        ruler(14), on_solution=note, parallel=parallel, verbose=True, statistics=True
    )
    assert seen[0] > seen[1] > seen[2] == result.objective == result.values["m13"] > result.bound
    assert result.status == Status.SATISFIED and capfd.readouterr() == ("", "")


def test_a_solve_inside_a_solve():
    inner = []
    outer = solve_text(ruler(5), on_solution=lambda _: inner.append(solve_text(ruler(4)).objective))
    assert outer.objective == 11 and set(inner) == {6}


def test_control_c():
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.3, _thread.interrupt_main).start()
        solve_text(pigeons(30) + "solve satisfy;")


def test_bad_input_and_bad_options(tmp_path):
    with pytest.raises(FlatZincError, match="cannot be read"):
        fzn_solve.solve(tmp_path / "missing.fzn")
    with pytest.raises(OptionError, match="did you mean 'heuristic'"):
        solve_text("solve satisfy;", heuristics="obs")
    with pytest.raises(OptionError, match="a whole number"):
        solve_text("solve satisfy;", time_limit="1")


def test_a_program_beside_modules_of_its_own(tmp_path):
    for name in ("engine", "model", "search", "core"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('this is not the solver')")
    words = [sys.executable, "-m", "fzn_solve", "-f", ROOT / "examples/jobshop.fzn"]
    done = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.endswith("==========\n") and not done.stderr
