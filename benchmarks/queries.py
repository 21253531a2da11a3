"""Time many queries under changing assumptions on one solver, against a fresh run for each.

    python benchmarks/queries.py [--queries N] [--seed S]

The runs are timed both as commands, and as calls in this process, which pay for no start-up.
"""

import argparse
import random
import subprocess
import sys
import time
from importlib import import_module
from itertools import combinations, pairwise

from fzn_engine.solver.query import Query
from fzn_parser.files import read_columns, text_source
from fzn_solve import solve_text
from fzn_solve.run.loading import Loaded
from fzn_solve.run.options import Options

Model = tuple[str, list[str], list[str], int]  # variables, rules, wishes, and how many are asked


def schedule(draw: random.Random, size: int = 10) -> Model:
    """A job shop with a deadline. A query wants some of its tasks to start early."""
    starts = [[f"s{job}_{step}" for step in range(size)] for job in range(size)]
    lengths = {start: draw.randint(1, 99) for job in starts for start in job}
    text = "".join(f"var 0..{900 - lengths[x]}: {x} :: output_var;\n" for x in lengths)
    rules = [
        f"int_lin_le([1,-1],[{a},{b}],{-lengths[a]})" for job in starts for a, b in pairwise(job)
    ]
    for machine in zip(*(draw.sample(job, size) for job in starts)):
        times = [lengths[x] for x in machine]
        rules.append(f"fzn_cumulative([{','.join(machine)}],{times},{[1] * size},1)")
    wishes = [f"int_le_imp({x},{100 + 70 * k}" for job in starts for k, x in enumerate(job)]
    return text, rules, wishes, 8


def colouring(draw: random.Random, nodes: int = 120) -> Model:
    """A query is a whole graph, so that presolve can do much for a fresh run."""
    text = "".join(f"var 1..4: c{i} :: output_var;\n" for i in range(nodes))
    edges = draw.sample(list(combinations(range(nodes), 2)), 700)
    return text, [], [f"int_ne_imp(c{a},c{b}" for a, b in edges], 400


def compare(model: Model, count: int, draw: random.Random) -> str:
    variables, rules, wishes, asked = model
    text = "".join(f"var bool: w{k};\n" for k in range(len(wishes))) + variables
    rules += [f"{wish},w{k})" for k, wish in enumerate(wishes)]
    text += "".join(f"constraint {rule};\n" for rule in rules)
    parts = [draw.sample(range(len(wishes)), asked) for _ in range(count)]

    start = time.perf_counter()
    loaded = Loaded(
        read_columns(text_source(text + "solve satisfy;")), Options(), lambda: None, print
    )
    numbers = loaded.outputs.variables.numbers
    queries = [Query(None, tuple(2 * numbers[k] for k in part)) for part in parts]
    statuses = [loaded.solver.solve(query).status for query in queries]
    middle = time.perf_counter()
    facts = ["".join(f"constraint bool_eq(w{k},true);\n" for k in part) for part in parts]
    assert statuses == [solve_text(text + more + "solve satisfy;").status for more in facts]
    last = time.perf_counter()
    for more in facts:
        model_text, words = text + more + "solve satisfy;", [sys.executable, "-m", "fzn_solve", "-"]
        subprocess.run(words, input=model_text, text=True, capture_output=True, check=True)
    one, calls, commands = middle - start, last - middle, time.perf_counter() - last
    refuted = sum(status.value == "unsatisfiable" for status in statuses)
    ratios = f"{one / commands:.3f} of the commands, {one / calls:.2f} of the calls"
    return f"{refuted} of {count} refuted in {one:.2f} s: {ratios}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--queries", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    words = parser.parse_args()
    import_module("fzn_engine.posting.relaxations.relaxation")  # or the first to need it would pay
    for make in (schedule, colouring):
        draw = random.Random(words.seed)
        print(f"{make.__name__}: {compare(make(draw), words.queries, draw)}", flush=True)


if __name__ == "__main__":
    main()
