"""Mishaps at random moments: is the output whole, how late does it come, and does a process stay?

    python benchmarks/interruptions.py [--count N] [--only MISHAP] [--within S] [FILE.fzn...]

The mishaps are a signal, the time limit, a cap on memory and the death of a worker. The models
spend their first seconds in different phases, and any files are used beside them. Linux only.
"""

import argparse
import random
import re
import resource
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from math import inf
from pathlib import Path

import psutil
from scale import many_constraints, many_globals, variables

EARLIEST = 0.06  # seconds; before that, Python itself is starting and has no handler
FLAGS = [["-f"], ["-f", "-i"], ["-f", "-p", "2"], ["-i"], ["--heuristic", "vsids"]]
MISHAPS = ("signal", "limit", "memory", "worker")
AFTERMATH = 0.7  # seconds for which a run may go on after the last two
WHOLE = re.compile(
    r"(((\w+ = .*;\n)*-{10}\n)+(={10}\n)?|=====\w+=====\n)((%%%mzn-stat: .*\n)+%%%mzn-stat-end\n)?"
)


def _row(kind: str, weights: list[float], xs: list[str], side: float) -> str:
    return f"constraint {kind}({weights},[{','.join(xs)}],{side});\n"


def packing(rows: int, count: int, length: int, domain: str, goal: str = "maximize gain") -> str:
    d, number = random.Random(count), float if ".0" in domain else int
    kind, xs = f"{number.__name__}_lin", [f"x{i}" for i in range(count)]
    text = variables(count, domain) + f"var {number.__name__}: gain :: output_var;\n"
    for _ in range(rows):
        weights = [number(d.randint(1, 99)) for _ in range(length)]
        text += _row(f"{kind}_le", weights, d.sample(xs, length), sum(weights) // 3)
    prices = [number(d.randint(1, 99)) for _ in xs]
    return (
        text
        + _row(f"{kind}_eq", [*prices, number(-1)], [*xs, "gain"], number(0))
        + f"solve {goal};"
    )


def waves(count: int) -> str:
    text = variables(3 * count, "-9.0..9.0") + "var float: gain :: output_var;\n"
    for i in range(count):
        text += f"constraint float_times(x{i},x{(i + 1) % count},x{count + i});\n"
        text += f"constraint float_sin(x{count + i},x{2 * count + i});\n"
    weights, xs = [(-1.0) ** i / (1 + i % 7) for i in range(3 * count)], range(3 * count)
    row = _row("float_lin_eq", [*weights, -1.0], [*(f"x{i}" for i in xs), "gain"], 0.0)
    return text + row + "solve maximize gain;"


def models() -> dict[str, str]:
    front = ":: pareto([max_goal(gain),min_goal(x0),min_goal(x1)]) satisfy"
    return {
        "loading": many_constraints(300_000),
        "globals": many_globals(30_000),
        "knapsacks": packing(30, 250, 250, "0..1"),
        "sparse": packing(4000, 6000, 12, "0..3"),
        "front": packing(10, 60, 40, "0..9", front),
        "continuous": packing(4000, 6000, 12, "0.0..3.0"),
        "mixed": packing(40, 80, 30, "0.0..3.0").replace("0.0..3.0", "{0.0,1.5,2.0}", 60),
        "waves": waves(12),
        "many waves": waves(600),
    }


def _strike(process: psutil.Process, mishap: str, d: random.Random) -> None:
    if mishap == "signal":
        process.send_signal(d.choice([signal.SIGINT, signal.SIGTERM]))
    elif mishap == "memory":
        for victim in [process, *process.children()]:
            room = victim.memory_info().vms + d.choice([0, 1, 10, 40]) * 2**20
            victim.rlimit(resource.RLIMIT_AS, (room, room))
    elif mishap == "worker" and (workers := process.children()):
        d.choice(workers).kill()


def _has_survivor(path: Path) -> bool:
    commands = (process.info["cmdline"] or [""] for process in psutil.process_iter(["cmdline"]))
    return any(words[-1] == str(path) and "-s" in words for words in commands)


def lateness(path: Path, mishap: str, latest: float, d: random.Random) -> tuple[float, str]:
    """Seconds from the signal or the limit to the end of the process, and what the case was."""
    moment = EARLIEST + (latest - EARLIEST) * d.random() ** 2
    end = moment + AFTERMATH * (mishap in ("memory", "worker"))
    flags = ["-f", "-p", "2"] if mishap == "worker" else d.choice(FLAGS)
    limit = "0" if mishap == "signal" else str(int(1000 * end))
    case = f"{path.name} {' '.join(flags)} at {moment:.2f} s"
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        words, started = ["fzn-solve", "-s", *flags, "-t", limit, str(path)], time.monotonic()
        child = subprocess.Popen(words, stdout=out, stderr=errors)
        time.sleep(moment)
        with suppress(psutil.NoSuchProcess, ProcessLookupError):
            _strike(psutil.Process(child.pid), mishap, d)
        child.wait()
        late = time.monotonic() - started - end
        out.seek(0)
        errors.seek(0)
        said = errors.read()
        if child.returncode or "Traceback" in said or not WHOLE.fullmatch(out.read()):
            return inf, f"{case}: status {child.returncode}\n{said[-500:]}"
    return (inf, f"{case}: a process stayed") if _has_survivor(path) else (late, case)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--count", type=int, default=200, help="runs for each mishap")
    parser.add_argument("--only", choices=MISHAPS, action="append")
    parser.add_argument("--within", type=float, default=2.5, help="seconds from the start")
    parser.add_argument("files", type=Path, nargs="*")
    words, d, has_failed = parser.parse_args(), random.Random(0), False
    with tempfile.TemporaryDirectory() as folder:
        paths = words.files
        for name, text in models().items():
            paths.append(Path(folder, name))
            paths[-1].write_text(text)
        for mishap in words.only or MISHAPS:
            cases = sorted(
                lateness(paths[k % len(paths)], mishap, words.within, d) for k in range(words.count)
            )
            has_failed |= cases[-1][0] == inf
            print(f"{mishap}: the latest of {len(cases)}")
            for late, case in cases[-5:]:
                print("  FAILED" if late == inf else f"  {late:.2f} s", case, flush=True)
    sys.exit(has_failed)


if __name__ == "__main__":
    main()
