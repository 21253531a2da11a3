"""Run one problem, written in several ways, through MiniZinc."""

import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from math import inf
from pathlib import Path
from random import Random

Spellings = dict[str, str]
Problem = Callable[[Random, int], Spellings]  # the number is its size


def solve(text: str, *flags: str, solver: str = "fzn-solve") -> dict[str, float]:
    """The statistics, and the seconds that it took."""
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "model.mzn")
        model.write_text(f'include "globals.mzn";\n{text}')
        began, command = time.monotonic(), ["minizinc", "--solver", solver, "-f", "-s", *flags]
        said = subprocess.run([*command, model], capture_output=True, text=True, check=True).stdout
    figures = {k: float(v) for k, v in re.findall(r"mzn-stat: (\w+)=([-\d.]+)$", said, re.M)}
    figures["proof"] = time.monotonic() - began if "==========" in said else inf
    return {"objective": inf} | figures


def limit(seconds: float) -> tuple[str, str]:
    return "--solver-time-limit", str(int(1000 * seconds))


def compare_spellings(problems: list[Problem], size: int, seconds: float) -> None:
    with ThreadPoolExecutor(2) as pool:
        for problem in problems:
            texts = problem(Random(1), size)
            runs = pool.map(lambda text: solve(text, *limit(seconds)), texts.values())
            ends = {name: run["objective"] for name, run in zip(texts, runs)}
            is_gain = "solve maximize" in next(iter(texts.values()))
            best = (max if is_gain else min)(end for end in ends.values() if end < inf)
            cells = [f"{name} {abs(end / best - 1):.1%}" for name, end in ends.items()]
            print(f"{problem.__name__:18} {best:8.0f} ", ", ".join(cells), flush=True)


def with_and_without(name: str, text: str, part: str, seconds: float) -> None:
    with ThreadPoolExecutor(2) as pool:
        runs = [pool.submit(solve, text, *limit(seconds), *o) for o in ([], ["--without", part])]
        on, off = (run.result()["objective"] for run in runs)
    print(f"{name}: {on:.0f} with the shape, {off:.0f} without", flush=True)


def run_command(usage: str | None, *commands: Callable[..., None]) -> None:
    by_name = {command.__name__: command for command in commands}
    if not sys.argv[1:] or sys.argv[1] not in by_name:
        sys.exit(usage)
    by_name[sys.argv[1]](*sys.argv[2:])
