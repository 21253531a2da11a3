"""MiniZinc models under our library, against Gecode under the standard one."""

import re
import subprocess
from collections import Counter
from tempfile import NamedTemporaryFile

from helpers import COMMAND, ROOT
from minizinc_models import CALLS, ROOT_CALLS, Sketch
from runs import hurried, random_options

from fzn_solve import Status
from fzn_solve.cli.registration import configuration

CONTEXTS = ["{}", "{}", "{}", "not ({})", "({}) \\/ {}", "{1} -> ({0})", "({}) <-> {}"]
TERMS = [
    "{} * {}",
    "{} + {}",
    "abs({} - {})",
    "{} mod 3",
    "{} div 2",
    "max({}, {})",
    "[{},3,{}][{}]",
]

# The standard library gets these wrong when they are reified. Each `mdd` here has two levels.
PLAIN = """
predicate plain_table(array [int] of var int: x, array [int, int] of int: t) =
  exists (r in index_set_1of2(t)) (forall (c in index_set(x)) (x[c] = t[r, c]));
predicate plain_mdd(
  array [int] of var int: x, int: nodes, array [int] of int: level, int: edges,
  array [int] of int: from, array [int] of set of int: label, array [int] of int: to
) = exists (e, f in 1..edges where from[e] = 1 /\\ to[e] = from[f])
  (array1d(x)[1] in label[e] /\\ array1d(x)[2] in label[f]);
"""


def _minizinc(model, *flags):
    words = ["minizinc", "--input-from-stdin", *flags]
    return subprocess.run(words, input=model, capture_output=True, text=True, timeout=120)


def flattened(model):
    with NamedTemporaryFile("w", suffix=".msc") as solver:
        print(configuration(COMMAND, str(ROOT / "mznlib")), file=solver, flush=True)
        flags = ["--solver", solver.name, "-c", "--output-fzn-to-stdout", "--no-output-ozn"]
        done = _minizinc(model, *flags)
    assert done.returncode == 0, done.stderr + model
    return done.stdout


def _comparison(sketch):
    draw = sketch.random
    left = draw.choice(TERMS).format(*draw.choices(sketch.numbers, k=3))
    return f"({left} {draw.choice(['!=', '<', '>='])} {draw.choice(sketch.numbers)})"


def _model(seed):
    sketch = Sketch(seed, (0, 1, -3)[seed % 3])
    draw = sketch.random
    sketch.var(-2, 4)
    calls = [CALLS[name](sketch) for name in draw.sample(sorted(CALLS), draw.randint(2, 5))]
    calls = [
        draw.choice(CONTEXTS[: 3 if seed % 2 else None]).format(call, _comparison(sketch))
        for call in calls
    ]
    calls += [ROOT_CALLS[name](sketch) for name in draw.sample(sorted(ROOT_CALLS), seed % 4 == 1)]
    calls += [f"{_comparison(sketch)} \\/ {_comparison(sketch)}" for _ in sketch.numbers[::3]]
    flags = [name for name, values in sketch.domains.items() if values[0] == "false"]
    cost = "+".join(f"({sketch.number(-9, 9)})*{x}" for x in sketch.numbers + flags)
    search = f"int_search([{','.join(sketch.numbers)}],dom_w_deg,indomain_min)"
    lines = [*sketch.lines, *(f"constraint {call};" for call in calls)]
    return draw, "\n".join([*lines, f"solve :: {search} minimize {cost};"])


def against_gecode(seed):
    draw, model = _model(seed)
    flags = ["--solver", "gecode", "-G", "std", "-t", "1500", "--output-objective"]
    theirs = _minizinc(re.sub(r"\b(table|mdd)(_nondet)?\(", r"plain_\1(", model) + PLAIN, *flags)
    if theirs.returncode:
        return Counter(["refused by the standard library"])
    text = flattened(model)
    values = [int(value) for value in re.findall(r"_objective = (-?\d+);", theirs.stdout)]
    is_closed, seen = "==========" in theirs.stdout or "UNSAT" in theirs.stdout, Counter()
    for _ in range(3):
        options = random_options(draw, optimising=True)
        run, context = hurried(text, draw, **options), f"{options}\n{model}"
        if values:
            assert run.status != Status.UNSATISFIABLE and run.bound <= values[-1], context
        if is_closed and run.best:
            assert values and values[-1] <= run.best.objective, context
        seen[run.status.value] += is_closed
    return seen
