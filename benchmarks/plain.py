"""Plain models of real size, in several spellings, beside a greedy rule.

`python benchmarks/plain.py [SECONDS [NAME...]]` prints when the first solution came, the last one,
and the rule's. `python benchmarks/plain.py tenfold` compares the time to a first solution, and the
memory, with those of a model ten times as large. It needs `fzn-solve` registered with MiniZinc.
"""

import random
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from plain_models import MODELS, Maker

GROWING = ["jobshop_ends", "colouring_rows", "covering", "roster_tables", "timetable"]


class Outcome(NamedTuple):
    first_seconds: float | None
    objective: int | None
    megabytes: float
    rule: int


def run(make: Maker, scale: int, *flags: str) -> Outcome:
    text, rule = make(random.Random(1), scale)
    with tempfile.TemporaryDirectory() as folder:
        model, flat = Path(folder, "plain.mzn"), Path(folder, "plain.fzn")
        model.write_text(f'include "globals.mzn";\n{text}')
        compiling = ["minizinc", "-c", "--solver", "fzn-solve", "--no-output-ozn", "--fzn"]
        subprocess.run([*compiling, flat, model], check=True)
        solving = ["fzn-solve", "-f", "-s", "-v", *flags, str(flat)]
        done = subprocess.run(solving, capture_output=True, text=True, check=True)
    figures = dict(re.findall(r"mzn-stat: (\w+)=(\S+)", done.stdout))
    first = re.search(r"^ *([\d.]+) s +-?\d", done.stderr, re.MULTILINE)
    objective = int(figures["objective"]) if "objective" in figures else None
    return Outcome(float(first[1]) if first else None, objective, float(figures["peakMem"]), rule)


def compare(seconds: float, names: list[str]) -> None:
    makers = [make for make in MODELS if not names or make.__name__ in names]
    with ThreadPoolExecutor(2) as pool:
        outcomes = pool.map(lambda make: run(make, 1, "-t", str(int(1000 * seconds))), makers)
        for make, (first, objective, megabytes, rule) in zip(makers, outcomes):
            behind = " behind" * (objective is None or objective > rule)
            figures = f"first at {first} s, ends at {objective}, rule {rule}, {megabytes:.0f} MB"
            print(f"{make.__name__:20} {figures}{behind}", flush=True)


def tenfold() -> None:
    for make in (make for make in MODELS if make.__name__ in GROWING):
        small, large = (run(make, scale, "-n", "1") for scale in (1, 10))
        assert small.first_seconds and large.first_seconds
        seconds = f"{large.first_seconds} s ({large.first_seconds / small.first_seconds:.1f} times)"
        memory = f"{large.megabytes:.0f} MB ({large.megabytes / small.megabytes:.1f} times)"
        print(f"{make.__name__:20} {seconds}, {memory}", flush=True)


if __name__ == "__main__":
    if sys.argv[1:] == ["tenfold"]:
        tenfold()
    else:
        compare(float(sys.argv[1]) if sys.argv[1:] else 20, sys.argv[2:])
