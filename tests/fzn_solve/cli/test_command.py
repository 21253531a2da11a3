"""The command's flags, output protocol and exit codes."""

import re
import shutil
import subprocess
import sys

import pytest
from helpers import ROOT, command, constrain, declare, pigeons, ruler

PAIR = declare(x="1..2") + "var 1..2: hidden;\nsolve satisfy;"
CLIMB = (
    declare(x="1..3") + "solve :: int_search([x], input_order, indomain_min, complete) maximize x;"
)
END, DONE = "----------\n", "==========\n"


def lines(*values):
    return "".join(f"x = {value};\n{END}" for value in values)


@pytest.mark.parametrize(
    ("text", "flags", "expected"),
    [
        (PAIR, "", lines(1)),
        (PAIR, "-a", lines(1, 2) + DONE),
        (PAIR, "-a --lookback none", lines(1, 2) + DONE),
        (PAIR, "-n 1", lines(1)),
        (PAIR, "-n 5 -p 2", lines(1, 2) + DONE),
        (CLIMB, "", lines(3) + DONE),
        (CLIMB, "-i", lines(1, 2, 3) + DONE),
        (CLIMB, "-a -n 2", lines(1, 2)),
        (CLIMB, "-t -5", "=====UNKNOWN=====\n"),
        ("solve satisfy;", "", END),
        (pigeons(4) + "solve satisfy;", "", "=====UNSATISFIABLE=====\n"),
        (pigeons(30) + "solve satisfy;", "-t 700", "=====UNKNOWN=====\n"),
        (declare(x="int") + "solve minimize x;", "", "=====UNBOUNDED=====\n"),
    ],
    ids=lambda value: value if value.startswith("-") else "",
)
def test_protocol(text, flags, expected):
    done = command(*flags.split(), "-", text=text)
    assert (done.returncode, done.stdout, done.stderr) == (0, expected, "")


def test_values_are_printed_as_minizinc_reads_them():
    text = declare(b="bool", s="set of 1..3") + (
        "array [1..2] of var int: a :: output_array([0..0, 2..3]) = [4, -5];\n"
        "array [1..0] of var int: e :: output_array([1..0]) = [];\n"
    )
    done = command(
        "-", text=text + constrain("bool_eq(b, true)", "set_eq(s, {1, 3})") + "solve satisfy;"
    )
    assert done.stdout.splitlines()[:4] == [
        "b = true;",
        "s = {1,3};",
        "a = array2d(0..0, 2..3, [4, -5]);",
        "e = array1d(1..0, []);",
    ]


def statistics(output):
    return dict(re.findall(r"%%%mzn-stat: (\w+)=(\S+)", output))


def test_statistics_and_progress():
    done = command("-s", "-v", "-f", "-", text=ruler(6))
    figures = statistics(done.stdout)
    assert (figures["objective"], figures["objectiveBound"]) == ("17", "17")
    assert {"nodes", "failures", "choicePoints", "probes", "solveTime", "peakMem"} <= figures.keys()
    assert re.search(r"time +best +bound +gap +failures +found by", done.stderr)
    assert re.search(r"17 +17 +0.0%", done.stderr) and "annotation" in done.stderr


@pytest.mark.parametrize("flags", [["-f"], ["--heuristic", "abs-o"]])
def test_one_seed_gives_one_search(flags):
    def nodes(seed):
        return statistics(command(*flags, "-s", "-r", seed, "-", text=ruler(8)).stdout)["nodes"]

    assert nodes(1) == nodes(1) != nodes(2)


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        ("--heuristic best", "expected one of auto"),
        ("-p -1", "a whole number from 0"),
        ("--obs-weights 1", "two numbers"),
        ("--without luck", "expected some of"),
        ("--heuristic dom --value best-bound", "without an objective"),
    ],
)
def test_bad_usage(flags, reason):
    done = command(*flags.split(), "-", text=PAIR)
    assert (done.returncode, done.stdout) == (2, "") and reason in done.stderr


def test_bad_input():
    done = command("-", text="var 1..3: x\nsolve satisfy;")
    assert done.returncode == 1 and done.stderr.startswith("fzn-solve: error: <stdin>:2:1: unexp")


def test_help_and_version():
    assert "objective-based search" in command("--help-all").stdout
    lines = command("--help").stdout.splitlines()
    assert len(lines) < 24 and max(map(len, lines)) <= 80 and any("--gap" in one for one in lines)
    assert re.fullmatch(r"fzn-solve \d+\.\d+\.\d+\n", command("--version").stdout)


def test_an_unknown_annotation_gives_one_warning():
    done = command("-", text=declare(x="1..2") + "solve :: odd(x) :: odd(1) satisfy;")
    assert done.stdout == lines(1) and done.stderr.count("'odd'") == 1


def test_an_uncompiled_run_is_the_same_search_and_says_once_that_it_is_slow(tmp_path):
    for package in ("engine", "fzn_parser", "fzn_solve"):
        name = package.replace("engine", "fzn_engine")
        shutil.copytree(ROOT / package, tmp_path / name, ignore=shutil.ignore_patterns("*.so"))
    flags = ["-f", "-s", "-"]
    slow = subprocess.run(
        [sys.executable, "-m", "fzn_solve", *flags],
        input=ruler(6),
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert slow.stderr.count("not compiled") == 1
    assert (
        statistics(slow.stdout)["work"] == statistics(command(*flags, text=ruler(6)).stdout)["work"]
    )
