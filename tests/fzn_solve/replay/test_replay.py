"""The replay: suites, failures, lies, interruptions and clusters."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from clusters import Cluster
from helpers import COMMAND, ROOT, command, processes_with, wait_until

from fzn_solve.errors import ReplayError
from fzn_solve.replay.driver import Transcript
from fzn_solve.replay.job import note_outcome
from fzn_solve.replay.processes import Ending
from fzn_solve.replay.record import Record
from fzn_solve.replay.results import read_results
from fzn_solve.replay.suite import read_suite

LEAST = "int: n; var 1..9: x; constraint x * x >= n * n; solve minimize x;"
ROGUES = {
    "invents": "print('x = 1;\\n----------\\n==========')",
    "boasts": "print('x = 8;\\n----------\\n==========')",
    "denies": "print('=====UNSATISFIABLE=====')",
    "crashes": "import os; os.abort()",
    "hangs": "import os, signal, time; signal.signal(15, signal.SIG_IGN);"
    "os.fork() or os.setsid(); time.sleep(600)",
    "swells": "import time; hoard = b'x' * (600 << 20); time.sleep(600)",
    "dawdles": "import time; time.sleep(0.5); print('x = 9;\\n----------')",
}


@pytest.fixture
def suite(tmp_path, solver_folder, monkeypatch):
    """A folder with one model and six data files, and solvers that misbehave."""
    rogues = tmp_path / "rogues"
    rogues.mkdir()
    for name, code in ROGUES.items():
        (rogues / f"{name}.py").write_text(code)
        program = [sys.executable, str(rogues / f"{name}.py")]
        keys = {"id": f"test.{name}", "name": name, "version": "1", "executable": program}
        (rogues / f"{name}.msc").write_text(json.dumps(keys | {"stdFlags": ["-t"]}))
    monkeypatch.setenv("MZN_SOLVER_PATH", f"{solver_folder}:{rogues}")
    monkeypatch.chdir(tmp_path)
    folder = tmp_path / "least"
    folder.mkdir()
    (folder / "least.mzn").write_text('include "parts/body.mzn";')
    (folder / "parts").mkdir()
    (folder / "parts/body.mzn").write_text(LEAST)
    for n in range(2, 8):
        (folder / f"{n}.dzn").write_text(f"n = {n};")
    return folder


def entrants(*names):
    return [word for name in names for word in ("--entrant", name)]


def replay(*words):
    done = command("replay", *words)
    assert done.returncode == 0, done.stderr
    return done


def results():
    return read_results(Path("results.jsonl")) if Path("results.jsonl").exists() else []


def test_the_seven_heuristics_on_the_example_suite(suite):
    done = replay(ROOT / "examples/suite/suite.csv", "--only", "ruler/7", "--jobs", 2)
    assert len(results()) == 7 and "--heuristic wdeg-o" in done.stdout
    for run in results():
        assert (run.status, run.objective, run.check, run.note) == ("optimal", 25, "passed", "")
        assert run.solutions[-1][1] == 25 and 0 < run.compile_seconds < run.seconds
        assert run.statistics["nodes"] and run.versions["minizinc"] and run.machine["cores"]


def test_a_folder_is_paired_and_the_rest_is_named(suite, tmp_path):
    (suite / "deep").mkdir()
    (suite / "deep/8.json").write_text('{"n": 8}')
    (suite / "other.dzn").write_text("m = 1;")
    (suite / "other.mzn").write_text("int: m; var 1..m: y; solve satisfy;")
    (suite / "neither.dzn").write_text("k = 1;")
    (tmp_path / "alone").mkdir()
    (tmp_path / "alone/whole.mzn").write_text("var 1..2: y; solve maximize y;")
    (tmp_path / "alone/broken.mzn").write_text("var 1..2 y; solve satisfy;")
    (tmp_path / "alone/hungry.mzn").write_text("int: size; solve satisfy;")
    done = replay(tmp_path, "--dry-run", "--only", "alone|8|other@|neither")
    listed = [line.split("\t")[:2] for line in done.stdout.splitlines()[:-1]]
    assert listed == [
        ["alone/whole", "max"],
        ["least/deep/8@least", "min"],
        ["least/other@other", "sat"],
    ]
    for words in ("neither.dzn: ", "broken.mzn: ", "hungry.mzn: no data gives size"):
        assert words in done.stderr
    assert "body.mzn" not in done.stderr and not results()


def test_lies_are_flagged(suite):
    done = replay(suite, "--only", "/3", *entrants("fzn-solve", "invents", "boasts", "denies"))
    assert "WRONG: invents on least/3: the model rejects the solution" in done.stdout
    assert "WRONG: boasts on least/3: claims that 8 is optimal, but fzn-solve has 3" in done.stdout
    assert "WRONG: denies on least/3: claims that there is no solution" in done.stdout
    assert "WRONG: fzn-solve" not in done.stdout


def test_each_failure_is_one_record_and_leaves_no_process(suite, tmp_path):
    (suite / "3.dzn").write_text("n = 1 div 0;")
    (suite / "s.csv").write_text("name,model,data\nbad,least.mzn,3.dzn\ngood,least.mzn,4.dzn\n")
    flags = ["--limit", 2, "--memory", 400, "--jobs", 2]
    replay(suite / "s.csv", *flags, *entrants("crashes", "hangs", "swells"))
    notes = {(run.instance, run.entrant): run.note for run in results() if run.status == "error"}
    assert len(notes) == len(results()) == 6
    assert "3.dzn" in notes["bad", "hangs"] or "undefined" in notes["bad", "hangs"]
    assert "did not stop" in notes["good", "hangs"] and "memory" in notes["good", "swells"]
    assert not processes_with(tmp_path / "rogues")


@pytest.mark.parametrize(
    ("closing", "note"), [({"solveTime": 4}, ""), ({}, "it did not stop at the time limit")]
)
def test_a_late_answer_does_not_count_and_a_late_minizinc_is_no_failure(closing, note):
    transcript = Transcript(deadline=6)
    for seconds, message in [
        (1.0, {"type": "statistics", "statistics": {"method": "minimize"}}),
        (5.5, {"type": "solution", "output": {"dzn": "x = 9;\n_objective = 9;\n"}}),
        (6.5, {"type": "solution", "output": {"dzn": "x = 2;\n_objective = 2;\n"}}),
        (6.6, {"type": "status", "status": "OPTIMAL_SOLUTION"}),
        (6.7, {"type": "statistics", "statistics": closing}),
    ]:
        transcript.hear(json.dumps(message).encode(), seconds)
    run = Record(instance="least/2", entrant="late", limit=5)
    note_outcome(run, transcript, Ending(seconds=6.8))
    assert (run.status, run.objective, run.note) == ("satisfied", 9, note)


def keys():
    return sorted(run.key for run in results())


EXPECTED = sorted((f"least/{n}", "dawdles", seed) for n in range(2, 8) for seed in (1, 2))
SLOWLY = ["--entrant", "dawdles", "--seeds", "1,2"]


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGINT])
def test_an_interrupted_replay_resumes(number, suite, tmp_path):
    words = ["replay", suite, *SLOWLY, "--jobs", "2"]
    child = subprocess.Popen([COMMAND, *words], stderr=subprocess.PIPE, text=True)
    wait_until(lambda: len(results()) >= 4)
    assert "another replay" in command(*words[:4], "--only", "/2").stderr
    child.send_signal(number)
    assert "Traceback" not in child.communicate(timeout=60)[1]
    wait_until(lambda: not processes_with(tmp_path / "rogues"))
    before = Path("results.jsonl").read_bytes()
    assert len(results()) < len(EXPECTED)
    Path("results.jsonl").write_bytes(before + before[:50])  # a torn last line
    replay(*words[1:])
    assert keys() == EXPECTED and Path("results.jsonl").read_bytes().startswith(before)


def test_a_killed_replay_leaves_no_hanging_solver(suite, tmp_path):
    child = subprocess.Popen([COMMAND, "replay", suite, "--entrant", "hangs", "--only", "/2"])
    wait_until(lambda: len(processes_with(tmp_path / "rogues")) == 2)
    child.kill()
    child.wait()
    wait_until(lambda: not processes_with(tmp_path / "rogues"), 20)


def test_results_are_never_mixed(suite):
    words = ["replay", suite, "--entrant", "fzn-solve", "--only", "/2"]
    replay(*words[1:])
    before = Path("results.jsonl").read_bytes()
    assert "a limit of 60 s" in command(*words, "--limit", 5).stderr
    (suite / "parts/body.mzn").write_text(LEAST + " % changed")
    assert "different model or data files" in command(*words).stderr
    assert Path("results.jsonl").read_bytes() == before
    Path("notes.txt").write_text("my notes")
    assert command(*words, "--out", "notes.txt").returncode == 1
    assert Path("notes.txt").read_text() == "my notes"


def test_a_bad_entrant_is_refused_before_anything_runs(suite):
    assert "no solver 'nobody'" in command("replay", suite, "--entrant", "nobody").stderr
    assert (
        "expected one of" in command("replay", suite, "--entrant", "fzn-solve --heuristic x").stderr
    )
    assert not results()


@pytest.fixture
def cluster(suite, tmp_path):
    """The address of a scheduler on this machine, and the processes of its two workers."""
    with Cluster(tmp_path / "rogues") as cluster:
        yield cluster.address, [cluster.add_worker() for _ in range(2)]


def test_a_cluster_that_loses_a_worker(suite, cluster):
    address, (worker, _) = cluster
    child = subprocess.Popen([COMMAND, "replay", suite, *SLOWLY, "--scheduler", address])

    def is_running_a_solver():
        solvers = processes_with("dawdles.py")
        return any(worker.pid in [p.pid for p in solver.parents()] for solver in solvers)

    wait_until(lambda: results() and is_running_a_solver())
    worker.kill()
    assert child.wait(120) == 0
    assert keys() == EXPECTED and {run.check for run in results()} == {"passed"}


def test_an_interrupted_replay_leaves_nothing_running_on_the_cluster(suite, cluster, tmp_path):
    words = [COMMAND, "replay", suite, "--entrant", "hangs", "--limit", "500"]
    for number in signal.SIGINT, signal.SIGKILL:
        child = subprocess.Popen([*words, "--scheduler", cluster[0]])
        wait_until(lambda: processes_with(tmp_path / "rogues/hangs.py"))
        child.send_signal(number)
        child.wait(30)
        wait_until(lambda: not processes_with(tmp_path / "rogues/hangs.py"), 20)
    assert not results()


def test_models_that_include_our_library_or_share_a_name_with_a_global(suite, tmp_path):
    models = {
        "circuit": "var 1..3: volts; constraint volts > 2; solve satisfy;",
        "plan": 'include "circuit.mzn"; array[1..3] of var 1..3: x; constraint circuit(x); '
        "solve satisfy;",
        "ours": 'include "fzn_solve.mzn"; include "chuffed.mzn"; var 0..9: x; '
        "constraint x > 0 -> floor(log2(x)) > 1; "
        "solve :: int_search([x], objective_based, indomain_min) minimize x;",
    }
    (tmp_path / "own").mkdir()
    for name, text in models.items():
        (tmp_path / f"own/{name}.mzn").write_text(text)
    replay(tmp_path / "own", *entrants("fzn-solve"))
    assert {run.instance: run.check for run in results()} == {f"own/{x}": "passed" for x in models}


CLEAN = "name,model,data,kind,best,proven\ncaf\xe9,ruler/ruler.mzn,ruler/7.dzn,min,25,yes\n"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace(",", ";").encode("cp1252"),
        CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        ("My suite,,\n\n" + CLEAN + ",,,,,\n").replace("\n", "\r").encode("utf-8-sig"),
        CLEAN.replace("name,model", " Name , MODEL")
        .replace("min,25,yes", '"Min",25.0,TRUE')
        .encode(),
        ("sep=;\n" + CLEAN.replace(",", ";").replace("/", "\\")).encode(),
    ],
)
def test_a_suite_as_spreadsheets_save_it(content, tmp_path):
    shutil.copytree(ROOT / "examples/suite/ruler", tmp_path / "ruler")
    (tmp_path / "clean.csv").write_text(CLEAN)
    (tmp_path / "saved.csv").write_bytes(content)
    (instance,) = read_suite(tmp_path / "saved.csv")
    assert [instance] == read_suite(tmp_path / "clean.csv") and (instance.name, instance.best) == (
        "caf\xe9",
        25,
    )


@pytest.mark.parametrize(
    ("old", "new"), [("25", "1.234"), ("min", "least"), ("7.dzn", "8.dzn"), ("yes", "?")]
)
def test_a_bad_row_is_named(old, new, tmp_path):
    shutil.copytree(ROOT / "examples/suite/ruler", tmp_path / "ruler")
    (tmp_path / "suite.csv").write_text(CLEAN.replace(old, new))
    with pytest.raises(ReplayError) as caught:
        read_suite(tmp_path / "suite.csv")
    assert "suite.csv:2: " in str(caught.value) and new in str(caught.value)


@pytest.mark.parametrize(
    ("text", "best"),
    [
        ("2.5E+01", 25),
        ("-1,2345E+04", -12345),
        ("2.50e1", 25),
        ("1.23457E+11", None),
        ("1E+06", None),
    ],
)
def test_a_best_value_in_scientific_form(text, best, tmp_path):
    (tmp_path / "m.mzn").touch()
    (path := tmp_path / "suite.csv").write_text(f"model;best\nm.mzn;{text}\n")
    if best is None:
        with pytest.raises(ReplayError, match=r"suite\.csv:2: .* may have lost digits"):
            read_suite(path)
    else:
        assert repr(read_suite(path)[0].best) == repr(best)


@pytest.mark.parametrize("given", ["suite.csv", "modèles"])
def test_accents_in_the_c_locale(given, suite, tmp_path):
    suite.rename("modèles")
    Path("modèles/3.dzn").rename("modèles/é.dzn")
    Path("suite.csv").write_text("name,model,data\ncafé,modèles/least.mzn,modèles/é.dzn\n")
    plain = os.environ | {"LC_ALL": "C"}
    words = "replay", given, "--only", "é", *entrants("fzn-solve")
    for more in ([*words, "--dry-run"], words, ["report", "results.jsonl", "--csv", "é.csv"]):
        done = command(*more, env=plain)
        assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr
    (run,) = results()
    assert run.instance.endswith("é") and (run.objective, run.check) == (3, "passed")


def test_a_model_with_floats_is_checked_within_a_tolerance(suite, tmp_path):
    folder = tmp_path / "floats"
    folder.mkdir()
    (folder / "circle.mzn").write_text(
        "array[0..1] of var 0.0..2.0: p; var float: d; var 1..3: n;"
        "constraint p[0] * p[0] + p[1] * p[1] = n /\\ 3.0 * d = p[0] + p[1]; solve maximize d;"
    )
    replay(folder, *entrants("fzn-solve"))
    (record,) = results()
    assert (record.status, record.check) == ("optimal", "passed")
    assert record.objective == pytest.approx(6**0.5 / 3)
