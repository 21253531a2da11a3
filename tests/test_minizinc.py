"""The solver under the real `minizinc` program and the `minizinc` Python package."""

import json
import os
import re
import subprocess
from datetime import timedelta

import pytest
from helpers import ROOT, command
from minizinc_models import CALLS, Sketch

RULER = (ROOT / "examples/suite/ruler/ruler.mzn").read_text() + "marks = 7;"


def solutions(output):
    *blocks, status = output.split("----------\n")
    assert status in ("==========\n", "=====UNSATISFIABLE=====\n")
    return sorted(blocks)


def with_standard_library(minizinc, model):
    return solutions(minizinc(model, "-a", "-G", "std", solver="gecode"))


@pytest.mark.parametrize("name", CALLS)
def test_an_override_means_what_the_standard_library_does(name, minizinc, seeds):
    found = 0
    for seed in seeds(1):
        for first in (0, 1, -3):
            sketch = Sketch(3 * seed + first, first)
            call = CALLS[name](sketch)
            model = "\n".join([*sketch.lines, f"constraint {call};"])
            ours = solutions(minizinc(model, "-a"))
            assert ours == with_standard_library(minizinc, model), model
            found += len(ours)
    assert found


@pytest.mark.parametrize("name", CALLS)
def test_a_reified_global_is_right_wherever_the_standard_library_manages(name, minizinc):
    sketch = Sketch(0, 0)
    call = CALLS[name](sketch)
    fixed = "".join(f"constraint {x} = lb({x});" for x in sketch.numbers[3:5])
    head = "\n".join([*sketch.lines, "var bool: b;", fixed])
    model = f"{head}\nconstraint b {'->' if len(name) % 2 else '<->'} {call};"
    try:
        expected = with_standard_library(minizinc, model)
    except AssertionError as error:
        assert re.search("reified|not supported|not implemented", str(error), re.I), error
    else:
        assert solutions(minizinc(model, "-a")) == expected, model


def test_every_file_of_the_library_is_exercised(minizinc):
    used = set()
    for name, call in CALLS.items():
        sketch = Sketch(0, 1)
        text = call(sketch)
        model = "\n".join([*sketch.lines, f"constraint {text};"])
        flat = minizinc(model, "-c", "--keep-paths", "--output-fzn-to-stdout", "--no-output-ozn")
        used |= set(re.findall(r"mznlib/(fzn_\w+\.mzn)", flat))
        used |= {f"{native}.mzn" for native in re.findall(r"constraint (fzn_\w+)", flat)}
        assert name in ("max", "min", "element_2d") or re.search(r"constraint fz[ns]_", flat), name
    assert {path.name for path in (ROOT / "mznlib").glob("fzn_*.mzn")} - used == {"fzn_solve.mzn"}


def test_optimising_with_our_flags(minizinc):
    flags = ["--heuristic", "wdeg-o", "--obs-weights", "-1,1", "-s", "-i", "--output-objective"]
    output = minizinc(RULER, *flags)
    assert re.search(r"_objective = 25;\n-+\n=+\n", output) and "choicePoints=" in output


def test_our_heuristics_as_annotations(minizinc):
    library = (ROOT / "mznlib/fzn_solve.mzn").read_text()
    *choices, own_value = re.findall(r"^annotation (\w+);", library, re.M)
    phases = ",".join(f"int_search([at[2]], {name}, {own_value})" for name in choices)
    model = (
        re.sub(r"int_search\(.*?\)", f"seq_search([{phases}])", RULER) + 'include "fzn_solve.mzn";'
    )
    flat = minizinc(model, "-c", "--output-fzn-to-stdout", "--no-output-ozn")
    done = command("-s", "-", text=flat)
    assert "objective=25" in done.stdout and done.stderr == ""


def test_the_python_package(solver_folder):
    import minizinc

    instance = minizinc.Instance(minizinc.Solver.lookup("fzn-solve", refresh=True))
    instance.add_string(RULER)
    result = instance.solve(time_limit=timedelta(minutes=1), random_seed=3, heuristic="abs-o")
    assert (result.status, result.objective) == (minizinc.Status.OPTIMAL_SOLUTION, 25)
    assert result.statistics["probes"] > 0


def test_register_can_be_repeated_and_undone(solver_folder, tmp_path):
    home = os.environ | {"HOME": str(tmp_path), "MZN_SOLVER_PATH": ""}

    def listed():
        return "fzn-solve" in subprocess.check_output(
            ["minizinc", "--solvers"], env=home, text=True
        )

    for _ in range(2):
        assert "Try it" in command("register", env=home).stdout and listed()
    written = json.loads((tmp_path / ".minizinc/solvers/fzn-solve.msc").read_text())
    assert os.path.isabs(written["executable"]) and os.path.isabs(written["mznlib"])
    assert "Removed" in command("register", "--undo", env=home).stdout and not listed()
    assert "MZN_SOLVER_PATH" in command("register", "--into", tmp_path / "aside", env=home).stdout
    assert "not on the PATH" in command("register", env=home | {"PATH": ""}).stdout
