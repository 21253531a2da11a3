"""The solver under the real `minizinc` program and the `minizinc` Python package."""

import json
import os
import re
import subprocess
from datetime import timedelta
from itertools import product
from math import prod
from pathlib import Path

import pytest
from helpers import ROOT, command
from minizinc_models import CALLS, ROOT_CALLS, Sketch, for_standard_library

from fzn_solve.installation import ask_minizinc

RULER = (ROOT / "examples/suite/ruler/ruler.mzn").read_text() + "marks = 7;"


def solutions(output):
    *blocks, status = output.split("----------\n")
    assert status in ("==========\n", "=====UNSATISFIABLE=====\n")
    return sorted(blocks)


def with_standard_library(minizinc, model):
    return solutions(minizinc(for_standard_library(model), "-a", "-G", "std", solver="gecode"))


def assignments(blocks, names):
    found = [dict(re.findall(r"(\w+) = (.*);", block)) for block in blocks]
    return sorted(tuple(values[name] for name in names) for values in found)


def near(sketch, solution, most):
    """Pin variables to a solution's values, until few enough assignments are left."""
    domains = dict(sketch.domains)
    for name, value in sketch.random.sample(list(zip(domains, solution)), len(solution)):
        if prod(map(len, domains.values())) > most:
            domains[name] = [value]
    return domains


# How a call is used, and when that holds, given `b` and whether the call does.
CONTEXTS = {
    "not ({})": lambda b, holds: not holds,
    "b <-> ({})": lambda b, holds: b == holds,
    "b -> ({})": lambda b, holds: holds or not b,
}


@pytest.mark.parametrize("name", CALLS)
def test_an_override_keeps_its_meaning_in_every_context(name, minizinc, seeds):
    found = 0
    for seed, first in product(seeds(1), (0, 1, -3)):
        sketch = Sketch(3 * seed + first, first, margin=first != 1)
        call = CALLS[name](sketch)
        model = "\n".join([*sketch.lines, f"constraint {call};"])
        plain = solutions(minizinc(model, "-a"))
        assert plain == with_standard_library(minizinc, model), model
        if plain:
            found += 1
            # They take three runs, so a short test has them only for its first model.
            if seed or found == 1:
                check_contexts(minizinc, sketch, call, assignments(plain, sketch.domains))
    assert found


@pytest.mark.parametrize("name", ROOT_CALLS)
def test_a_global_that_cannot_be_reified_has_the_solutions_of_the_standard_one(
    name, minizinc, seeds
):
    found = 0
    for seed, first in product(seeds(1), (0, 1, -3)):
        sketch = Sketch(3 * seed + first, first, margin=first != 1)
        call = ROOT_CALLS[name](sketch)
        model = "\n".join([*sketch.lines, f"constraint {call};"])
        plain = solutions(minizinc(model, "-a"))
        assert plain == with_standard_library(minizinc, model), model
        found += bool(plain)
    assert found


def check_contexts(minizinc, sketch, call, allowed):
    domains = near(sketch, sketch.random.choice(allowed), 700)
    pins = [f"constraint {x} = {values[0]};" for x, values in domains.items() if len(values) == 1]
    allowed = set(allowed)
    for context, rule in CONTEXTS.items():
        lines = [*sketch.lines, "var bool: b;", *pins, f"constraint {context.format(call)};"]
        model = "\n".join(lines)
        expected = [
            (*values, b)
            for *values, b in product(*domains.values(), ["false", "true"])
            if rule(b == "true", tuple(values) in allowed)
        ]
        found = assignments(solutions(minizinc(model, "-a")), [*domains, "b"])
        assert found == sorted(expected), model


def test_parameters_have_the_names_of_the_standard_library(minizinc):
    usage = subprocess.run(["minizinc", "--help"], capture_output=True, text=True).stdout
    flags = re.findall("--warn-non-authoritative-names", usage)  # since MiniZinc 2.10
    words = ["minizinc", "--solver", "fzn-solve", *flags[:1], "--input-from-stdin"]
    done = subprocess.run(words, input='include "globals.mzn";', capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")


DECOMPOSED = {"max", "min", "element_2d", "span", "alternative"}


def test_every_file_of_the_library_is_exercised(minizinc):
    used = set()
    for name, call in (CALLS | ROOT_CALLS).items():
        sketch = Sketch(0, 1)
        text = call(sketch)
        model = "\n".join([*sketch.lines, f"constraint {text};"])
        flat = minizinc(model, "-c", "--keep-paths", "--output-fzn-to-stdout", "--no-output-ozn")
        used |= set(re.findall(r"mznlib/(fzn_\w+\.mzn)", flat))
        used |= {f"{native}.mzn" for native in re.findall(r"constraint (fzn_\w+)", flat)}
        is_decomposed = name.removesuffix("_fixed") in DECOMPOSED
        assert is_decomposed or re.search(r"constraint fz[ns]_", flat), name
    names = {path.name.replace("_reif", "") for path in (ROOT / "mznlib").glob("fzn_*.mzn")}
    assert names - used == {"fzn_solve.mzn"}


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


@pytest.mark.parametrize(
    ("constraint", "values"),
    [
        ("ceil(n / 4) = -1", [-7, -6, -5, -4]),
        ("floor(n / 3) = 2", [6, 7, 8]),
        ("round(n / 2) in {-2, 2}", [-4, -3, 3, 4]),
        ("floor(sqrt(n)) = 2", [4, 5, 6, 7, 8]),
        ("3 * n / 5 + n / 7 = 26 / 7", [5]),
        ("not (1.0 / n != 0.25)", [0, 4]),
        ("let { var {0.5, 1.5, 4.0}: x } in x * n = 6.0", [4]),
    ],
)
def test_floats_of_integers_are_exact(minizinc, constraint, values):
    output = minizinc(f"var -9..9: n; constraint {constraint};", "-a")
    assert "==========" in output
    assert sorted(map(int, re.findall(r"n = (-?\d+)", output))) == values


def test_the_example_of_search_on_restart(minizinc):
    """Where MiniZinc is too old for it, our files for it must not get in the way."""
    version = re.search(
        r"version (\d+)\.(\d+)", subprocess.check_output(["minizinc", "--version"], text=True)
    )
    model = (ROOT / "examples/questions/neighbourhood.mzn").read_text()
    if tuple(map(int, version.groups())) < (2, 8):
        model = (
            'include "globals.mzn"; include "chuffed.mzn"; include "fzn_solve.mzn"; var 8..8: x;'
        )
    output = minizinc(model, "--restart", "luby", "--restart-scale", "30")
    assert "x = [1, 2, 3, 4, 5, 6, 7, 8];" in output or "x = 8;" in output


def test_the_variable_choices_of_other_solvers(minizinc):
    choices = ["afc_size_max", "afc_max", "random", "random_order", "smallest_largest"]
    searches = ",".join(
        f"int_search([x[{k}]],{name},indomain_max)" for k, name in enumerate(choices, 1)
    )
    model = 'include "gecode.mzn"; include "chuffed.mzn"; array[1..5] of var 1..3: x;'
    assert "[3, 3, 3, 3, 3]" in minizinc(f"{model} solve :: seq_search([{searches}]) satisfy;")


THREE_OPTIMA = "var 0..2: a; var 0..2: c; solve maximize a;"
HIERARCHY = """include "experimental.mzn"; var 0..2: a; var 0..2: b; var 0..2: c;
    constraint a + b <= 3;
    solve :: goal_hierarchy([max_goal(a), max_goal(b)])
          :: int_search([a, b, c], input_order, indomain_min) satisfy;"""
CLIMB = "var 0..2: a; solve :: int_search([a], input_order, indomain_min) maximize a;"


@pytest.mark.parametrize(
    ("model", "flags", "count"),
    [
        *(
            (model, flags, count)
            for model in (THREE_OPTIMA, HIERARCHY)
            for flags, count in [
                *[("", 1), ("-a-o", 3), ("--all-optimal", 3)],
                *[("-n-o 2", 2), ("--num-optimal 2", 2), ("-n-o 0", 3)],
            ]
        ),
        *[(CLIMB, "-i", 3), (CLIMB, "-a", 3), (CLIMB, "--fzn-flag -n --fzn-flag 2", 2)],
        *[(HIERARCHY, "-a", 4), (HIERARCHY, "--fzn-flag -i", 4), ("var 1..9: a;", "-n 4", 4)],
    ],
    ids=lambda value: str(value)[-24:],
)
def test_each_flag_for_more_solutions_arrives(minizinc, model, flags, count):
    assert minizinc(model, *flags.split()).count("----------") == count


def included_by(name, folders, seen):
    path = next((folder / name for folder in folders if (folder / name).exists()), None)
    if path and name not in seen:
        seen.add(name)
        for other in re.findall(r'^include "(.*?)"', path.read_text(), re.M):
            included_by(other, folders, seen)
    return seen


def test_each_global_brings_in_the_others_that_it_does_in_the_standard_library(solver_folder):
    standard = Path(ask_minizinc("--config-dirs")["mznStdlibDir"], "std")
    libraries = [ROOT / "mznlib", standard]
    always = included_by(
        "stdlib.mzn", libraries, included_by("solver_redefinitions.mzn", libraries, set())
    )
    names = {name for name in included_by("globals.mzn", [standard], set()) if "fzn_" not in name}
    assert "alldifferent.mzn" in names
    for name in names:
        ours = included_by(name, libraries, set()) | always
        assert not included_by(name, [standard], set()) & names - ours, name


@pytest.mark.parametrize(
    "call",
    [
        *(
            f"{name}(2, m, from, to, 1, ns, es)"
            for name in ("reachable", "dreachable", "tree", "dtree")
        ),
        *(f"{name}(2, m, from, to, 1, 2, ns, es)" for name in ("path", "dpath")),
    ],
)
def test_an_arc_to_no_node_is_never_chosen(call, minizinc):
    model = f"""include "globals.mzn"; array[1..2] of var bool: ns; var bool: e;
        constraint {call}; array[int] of int: from; array[int] of int: to;
        int: m = length(from); array[1..m] of var bool: es; constraint e = exists(es);
        output [show(ns ++ [es[1], e]), "\\n"];"""
    proper = solutions(minizinc(model + "from = [1]; to = [2];", "-a"))
    assert proper == solutions(minizinc(model + "from = [1, 0, 2]; to = [2, 1, 3];", "-a")) != []


@pytest.mark.parametrize(
    "search",
    [
        "warm_start(x, array1d(0..2, [4, 5, 6]))",
        "warm_start(array1d(0..2, [x[0], x[1], x[2]]), array1d(0..2, [4, 5, 6]))",
        "relax_and_reconstruct(x, 50, [4, 5, 6])",
    ],
)
def test_a_start_in_a_short_array_that_counts_from_zero(search, minizinc):
    model = f"""include "gecode.mzn"; array[0..2] of var 1..9: x; constraint sum(x) <= 20;
        solve :: {search} satisfy; output [show([v | v in x])];"""
    assert minizinc(model).startswith("[4, 5, 6]")
