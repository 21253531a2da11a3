"""A random sparse linear program through `minizinc`, against HiGHS.

    python benchmarks/floats.py PATH/libhighs.so [ROWS COLUMNS]

It needs a MiniZinc with HiGHS built in, as 2.10 has. Each time is the whole command's.
"""

import random
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

TERMS = 10  # in a row
KINDS = ("packing", "covering", "mixed")


def program(kind: str, rows: int, columns: int) -> str:
    """Each holds at a random point. Only a mixed one needs upper bounds."""
    d = random.Random(kind)
    point = [d.random() for _ in range(columns)]
    domain = "0.0..10.0" if kind == "mixed" else "0.0..infinity"
    lines = [f"array[1..{columns}] of var {domain}: x;"]
    for row in range(rows):
        places = {*d.sample(range(columns), TERMS - 2), *range(row, columns, rows)}
        terms = {j: round(d.uniform(-9 if kind == "mixed" else 1, 9), 2) for j in places}
        side = sum(weight * point[j] for j, weight in terms.items())
        end = f">= {side - 1:.2f}" if kind == "covering" else f"<= {side + 1:.2f}"
        lines.append(
            f"constraint {' + '.join(f'{w} * x[{j + 1}]' for j, w in terms.items())} {end};"
        )
    costs = [round(d.uniform(1, 9), 2) for _ in range(columns)]
    lines.append(f"array[int] of float: c = {costs};")
    goal = "minimize" if kind == "covering" else "maximize"
    return "\n".join([*lines, f"solve {goal} sum(j in 1..{columns})(c[j] * x[j]);"])


def timed(words: list[str], path: Path) -> tuple[float, float]:
    """The least of three times, and the proved optimum."""
    command = [
        "minizinc",
        "--solver",
        *words,
        "--output-mode",
        "dzn",
        "--output-objective",
        str(path),
    ]
    times = []
    for _ in range(3):
        started = time.perf_counter()
        output = subprocess.check_output(command, text=True)
        times.append(time.perf_counter() - started)
    assert "==========" in output, f"{words[0]} did not close it"
    return min(times), float(re.findall(r"_objective = (\S+);", output)[-1])


def main() -> None:
    rows, columns = map(int, sys.argv[2:] or ["1000", "2000"])
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "program.mzn"
        for kind in KINDS:
            path.write_text(program(kind, rows, columns))
            ours, value = timed(["fzn-solve"], path)
            theirs, optimum = timed(["highs", "--highs-dll", sys.argv[1]], path)
            ratios.append(ours / theirs)
            print(f"{kind:9} {ours:.2f} s against {theirs:.2f} s; {value} against {optimum}")
    print(f"geometric mean: {geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
