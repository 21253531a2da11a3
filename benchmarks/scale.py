"""How time and memory grow on large inputs.

    python benchmarks/scale.py [first_solutions] [first_decisions] [whole_runs]

The solver must be registered.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import asdict
from functools import wraps
from pathlib import Path

from fzn_solve.replay.record import Record

CUMULATIVE = """include "cumulative.mzn"; array [1..1000] of var 0..100000: s;
constraint cumulative(s, [1 + i * i mod 197 | i in 1..1000], [1 + i mod 7 | i in 1..1000], 12);"""
CIRCUIT = 'include "circuit.mzn"; array [1..300] of var 1..300: next; constraint circuit(next);'

# A child's peak memory starts at its parent's, so a small process stands between.
LAUNCHER = """import resource, subprocess, sys, time
started = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


# It takes a heuristic, which but for `auto` builds the linear program before it decides anything.
FIRST_DECISION = """import os, sys
from fzn_parser.files import read_source
from fzn_solve.run.options import Options
from fzn_solve.run.run import Observer, Run
class Waiting(Observer):
    def on_progress(self, run):
        if run.statistics().get("choicePoints"):
            os._exit(0)
run = Run(Options(heuristic=sys.argv[1]), Waiting(), 0)
run.execute(lambda: read_source(sys.argv[2]), lambda: None)
sys.exit("it never had to decide")"""


def variables(count: int, domain: str = "0..9") -> str:
    return "".join(f"var {domain}: x{i};\n" for i in range(count))


def many_constraints(count: int, domain: str = "0..9") -> str:
    rows = (
        f"constraint int_lin_le([1,2,-1],[x{i},x{i - 1},x{i - 2}],20);\n" for i in range(2, count)
    )
    return variables(count, domain) + "".join(rows) + "solve satisfy;"


def one_long_constraint(count: int) -> str:
    xs = ",".join(f"x{i}" for i in range(count))
    return (
        variables(count)
        + f"constraint int_lin_le({[1, 2] * (count // 2)},[{xs}],{count});solve satisfy;"
    )


def many_globals(count: int) -> str:
    calls = [
        "fzn_all_different_int([{},{},{},{}])",
        "fzn_cumulative([{},{},{},{}],[2,1,3,2],[1,2,1,2],3)",
        "array_int_maximum({},[{},{},{}])",
        "fzn_count_neq([{},{}],{},{})",
    ]
    windows = ([f"x{3 * i + k}" for k in range(4)] for i in range(count))
    lines = (f"constraint {calls[i % 4].format(*xs)};\n" for i, xs in enumerate(windows))
    return variables(3 * count + 1) + "".join(lines) + "solve satisfy;"


def optimising(make: Callable[[int], str]) -> Callable[[int], str]:
    """With a sum to maximise, which keeps presolve from fixing everything at its least."""

    @wraps(make)
    def made(count: int) -> str:
        prices, xs = [1 + i * i % 11 for i in range(count)], ",".join(f"x{i}" for i in range(count))
        end = f"constraint int_lin_eq({[-1, *prices]},[gain,{xs}],0);solve maximize gain;"
        return "var int: gain;" + make(count).replace("solve satisfy;", end)

    return made


def one_long_line(count: int) -> str:
    return many_constraints(count).replace("\n", " ")


def runs(count: int) -> str:
    records = (
        Record(instance=f"i{i // 10}", entrant=f"e{i % 10}", limit=9, kind="min", objective=i,
               status="satisfied", solutions=[[k / 3, i + 19 - k] for k in range(20)])
        for i in range(count)
    )  # fmt: skip
    return "".join(json.dumps(asdict(record)) + "\n" for record in records)


def measure(words: list[str], name: str, text: str) -> tuple[float, float]:
    """Seconds and megabytes of a command on one file, its children included."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_text(text)
        output = subprocess.check_output([sys.executable, "-c", LAUNCHER, *words, name], cwd=folder)
    seconds, kilobytes = map(float, output.split())
    return seconds, kilobytes / 1024


def tenfold(words: list[str], make: Callable[[int], str], count: int) -> None:
    small, large = (measure(words, "input", make(size)) for size in (count, 10 * count))
    print(
        f"{make.__name__:20} {count:,} to {10 * count:,}: "
        f"{large[0]:.2f} s ({large[0] / small[0]:.1f} times), "
        f"{large[1]:.0f} MB ({large[1] / small[1]:.1f} times)"
    )


def first_solutions() -> None:
    for name, model in (("cumulative", CUMULATIVE), ("circuit", CIRCUIT)):
        seconds, megabytes = measure(["minizinc", "--solver", "fzn-solve"], "model.mzn", model)
        print(f"{name:20} a first solution in {seconds:.2f} s and {megabytes:.0f} MB")
    for count, domain in ((100_000, "0..9"), (100, "0..1000000000")):
        text = many_constraints(count, domain)
        for heuristic in ("dom", "dom-wdeg", "abs", "ibs", "obs"):
            words = ["fzn-solve", "--lookback", "none", "--heuristic", heuristic]
            words += ["--warm-up", "1000" if heuristic == "obs" else "0"]
            seconds, megabytes = measure(words, "model.fzn", text)
            print(f"{heuristic:20} {count:,} of {domain}: {seconds:.2f} s and {megabytes:.0f} MB")


def first_decisions() -> None:
    for heuristic in ("auto", "vsids"):
        print(f"To the first decision of {heuristic}:")
        for make, count in (
            (many_constraints, 30_000),
            (one_long_constraint, 30_000),
            (many_globals, 8000),
        ):
            tenfold([sys.executable, "-c", FIRST_DECISION, heuristic], optimising(make), count)


def whole_runs() -> None:
    for make in (many_constraints, one_long_constraint, one_long_line):
        tenfold(["fzn-solve"], make, 100_000)
    tenfold(["fzn-solve", "report", "--html", "page.html"], runs, 1000)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (first_solutions, first_decisions, whole_runs)}
    for name in sys.argv[1:] or parts:
        parts[name]()
