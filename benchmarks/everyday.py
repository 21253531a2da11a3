"""Textbook models with random data, each of which should close at once.

    python benchmarks/everyday.py [FLAG...]

The solver must be registered. Each kind runs with three seeds, the last two with values ten times
as large. The times include MiniZinc's. With `--write DIR` the models are only written there.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from random import Random

SECONDS = 2.0


class Data(Random):
    scale = 1

    def values(self, count: int, low: int, high: int) -> list[int]:
        return [self.value(low, high) for _ in range(count)]

    def value(self, low: int, high: int) -> int:
        return self.randint(low * self.scale, high * self.scale)


def balance(d: Data) -> str:
    jobs, machines = d.randint(26, 34), d.randint(3, 5)
    return f"""array[int] of int: length = {d.values(jobs, 15, 60)};
        array[1..{jobs}] of var 1..{machines}: on;
        solve minimize max(m in 1..{machines})(sum(j in 1..{jobs})(length[j] * (on[j] = m)));"""


def coins(d: Data) -> str:
    values = sorted({1, *d.values(6, 2, 200)})
    return f"""array[int] of int: coin = {values}; array[index_set(coin)] of var 0..infinity: n;
        constraint sum(i in index_set(coin))(coin[i] * n[i]) = {d.value(500_000, 999_999)};
        solve minimize sum(n);"""


def crates(d: Data) -> str:
    size, total = d.value(4, 9), d.value(1_000_000, 3_000_000)
    return f"""var 0..{total}: loose; array[1..3] of var 0..{total // size}: n;
        constraint loose + {size} * (2 * n[1] + 3 * n[2] + 5 * n[3]) = {total};
        solve minimize loose;"""


def linear_system(d: Data) -> str:
    n = d.randint(7, 10)
    rows, x = [d.values(n, -9, 9) for _ in range(n)], d.values(n, -50, 50)
    sums = [" + ".join(f"({a}) * x[{j + 1}]" for j, a in enumerate(row)) for row in rows]
    totals = [sum(a * b for a, b in zip(row, x)) for row in rows]
    equations = "".join(f"constraint {left} = {right};" for left, right in zip(sums, totals))
    return f"array[1..{n}] of var -{1000 * d.scale}..{1000 * d.scale}: x; {equations}"


def windows(d: Data) -> str:
    n, width = d.randint(10, 14), d.value(6, 10)
    return f"""array[1..{n}] of var 0..{(n + 1) * width}: x;
        constraint forall(i in 1..{n})(x[i] div {width} = i); solve minimize nvalue(x);"""


def fill(d: Data) -> str:
    step = d.randint(2, 5)
    weights = [step * w for w in d.values(40, 500, 5000)]
    return f"""array[int] of int: w = {weights}; array[1..40] of var 0..1: x;
        var 0..{sum(weights) // (2 * step) * step + 1}: load = sum(i in 1..40)(w[i] * x[i]);
        solve maximize load;"""


def remainders(d: Data) -> str:
    step, top = d.randint(2, 7), d.value(50_000, 100_000)
    return f"""array[1..{d.randint(5, 9)}] of var 0..{top}: x; array[1..2] of var 0..{10 * top}: k;
        constraint sum(x) = {step} * k[1] /\\ sum(x) = {2 * step} * k[2] + 1;"""


def holes(d: Data) -> str:
    values = set(d.sample(range(100 * d.scale), d.randint(13, 20)))
    return f"array[0..{len(values)}] of var {values}: x; constraint all_different(x);"


def rooms(d: Data) -> str:
    near, seats = d.randint(4, 6), d.value(3, 5)
    return f"""array[1..{8 * seats}] of var 1..10: room;
        constraint forall(i in 1..{near * seats + 1})(room[i] <= {near});
        constraint global_cardinality(room, {[*range(1, 11)]}, {[0] * 10}, {[seats] * 10});"""


def pigeons(d: Data) -> str:
    n, each = d.randint(14, 20), d.scale
    return f"""array[0..{n}, 1..{n}] of var 0..{each}: x;
        constraint forall(p in 0..{n})(sum(x[p, ..]) = {each});
        constraint forall(h in 1..{n})(sum(x[.., h]) <= {each});"""


def shifts(d: Data) -> str:
    days, length = d.randint(7, 12), d.randint(3, 5)
    return f"""array[int] of int: need = {d.values(days, 150, 230)};
        array[1..{days}] of var 0..{300 * d.scale}: first;
        constraint forall(h in 1..{days})(
            sum(k in 1..{length})(first[(h + k) mod {days} + 1]) >= need[h]);
        solve minimize sum(first);"""


def transport(d: Data) -> str:
    m, n = d.randint(6, 8), d.randint(7, 9)
    return f"""array[int] of int: stock = {d.values(m, 400, 500)};
        array[int] of int: need = {d.values(n, 120, 260)};
        array[1..{m}, 1..{n}] of int: cost = array2d(1..{m}, 1..{n}, {d.values(m * n, 3, 30)});
        array[1..{m}, 1..{n}] of var 0..{500 * d.scale}: x;
        constraint forall(i in 1..{m})(sum(x[i, ..]) <= stock[i]);
        constraint forall(j in 1..{n})(sum(x[.., j]) = need[j]);
        solve minimize sum(i in 1..{m}, j in 1..{n})(cost[i, j] * x[i, j]);"""


def path(d: Data) -> str:
    n, (first, last) = d.randint(4, 7), d.values(2, 0, 10**9)
    return f"""array[1..{n}] of var 0..{10**9 * d.scale}: x;
        constraint x[1] = {first} /\\ x[{n}] = {last};
        solve minimize sum(i in 2..{n})(abs(x[i] - x[i - 1]));"""


def contradiction(d: Data) -> str:
    weights, total = d.values(6, 1, 9), d.value(5000, 9000) * d.scale
    return f"""array[int] of int: w = {weights}; array[1..6] of var 0..{1000 * d.scale}: x;
        constraint sum(i in 1..6)(w[i] * x[i]) <= {total};
        constraint sum(i in 1..6)(3 * w[i] * x[i]) > {3 * total};"""


KINDS: list[Callable[[Data], str]] = [
    *(balance, coins, crates, linear_system, windows, fill, remainders),
    *(holes, rooms, pigeons, shifts, transport, path, contradiction),
]


def write_models(kinds: list[Callable[[Data], str]], folder: Path) -> list[Path]:
    paths = []
    for kind in kinds:
        for seed in range(3):
            data = Data(seed)
            data.scale = 10 if seed else 1
            paths.append(folder / f"{kind.__name__}_{seed}.mzn")
            paths[-1].write_text(f'include "globals.mzn";\n{kind(data)}\n')
    return paths


def seconds_to_close(model: Path, flags: list[str]) -> float:
    started = time.perf_counter()
    words = ["minizinc", "--solver", "fzn-solve", "-t", "10000", *flags, str(model)]
    output = subprocess.run(words, capture_output=True, text=True, check=True).stdout
    ends = ["==========", "UNSATISFIABLE"] + ["----------"] * ("solve" not in model.read_text())
    return time.perf_counter() - started if any(end in output for end in ends) else float("inf")


def main(kinds: list[Callable[[Data], str]]) -> None:
    if sys.argv[1:2] == ["--write"]:
        Path(sys.argv[2]).mkdir(exist_ok=True)
        write_models(kinds, Path(sys.argv[2]))
        return
    with tempfile.TemporaryDirectory() as folder:
        paths = write_models(kinds, Path(folder))
        times = {path.stem: seconds_to_close(path, sys.argv[1:]) for path in paths}
    for name, seconds in times.items():
        print(f"{name:18} {seconds:5.2f} s")
    print(f"{sum(t <= SECONDS for t in times.values())} of {len(times)} within {SECONDS:g} s")


if __name__ == "__main__":
    main(KINDS)
