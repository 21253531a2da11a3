"""Ways to run the solver from a test. Every solution goes through the checker."""

import subprocess
import sysconfig
import time
from itertools import chain, combinations, product
from pathlib import Path

from engine.core.constants import DECISION
from fzn_parser import parse_text
from fzn_parser.errors import Source
from fzn_parser.files import read_columns
from fzn_solve.checker import evaluate, satisfies
from fzn_solve.checker.builtins import elements
from fzn_solve.options import Options
from fzn_solve.run import Observer, Run
from fzn_solve.translate.problem import Translation

ROOT = Path(__file__).resolve().parent.parent
COMMAND = str(Path(sysconfig.get_path("scripts")) / "fzn-solve")


def command(*words, text=None):
    return subprocess.run(
        [COMMAND, *map(str, words)], input=text, capture_output=True, text=True, timeout=120
    )


def frozen(values):
    return tuple(tuple(value) if isinstance(value, list) else value for value in values)


class Collector(Observer):
    def __init__(self):
        self.solutions = []  # each the values of the outputs
        self.objectives = []
        self.warnings = []

    def on_solution(self, run):
        self.solutions.append(frozen(run.translation.output_values(run.best.values)))
        self.objectives.append(run.best.objective)

    def on_warning(self, message):
        self.warnings.append(message)


def solve(text, observer=None, **options):
    """The finished run, with what its observer collected."""
    run = Run(Options(check=True, **options), observer or Collector(), time.monotonic())
    run.execute(lambda: Source(text.encode(), "test.fzn"), lambda: None)
    return run


def all_solutions(text, **options):
    run = solve(text, all_solutions=True, **options)
    assert run.status.value in ("all solutions", "unsatisfiable")
    return sorted(run.observer.solutions)


def translate(text, **options):
    columns = read_columns(Source(text.encode(), "test.fzn"))
    return Translation(columns, Options(**options), lambda: None, print)


def root_domains(text):
    """Each integer's or Boolean's values after propagation at the root; None on failure."""
    translation = translate(text, presolve="off")
    views = [translation.variables.view_of(i) for i in range(translation.variables.count)]
    engine = translation.engine
    if engine.inconsistent or not engine.propagate():
        return None
    return [engine.store.domain(x) for x in views]


def assume(engine, literal):
    engine.store.open_level()
    return engine.store.make_true(literal, DECISION, 0) and engine.propagate()


def as_ranges(values):
    ranges = []
    for value in sorted(values):
        joins = ranges and ranges[-1][1] == value - 1
        ranges.append((ranges.pop()[0] if joins else value, value))
    return tuple(ranges)


def possible_values(variable):
    if variable.type == "bool":
        return [False, True]
    values = list(elements(variable.domain.ranges))
    if variable.type == "int":
        return values
    subsets = chain.from_iterable(combinations(values, k) for k in range(len(values) + 1))
    return [as_ranges(subset) for subset in subsets]


def brute_force(text):
    """Every solution, as the values of all variables, by trying all assignments."""
    model = parse_text(text)
    assignments = list(product(*map(possible_values, model.variables)))
    for constraint in model.constraints:
        assignments = [values for values in assignments if satisfies(constraint, values)]
    return sorted(assignments)


def projected(text, solutions):
    outputs = [output.value for output in parse_text(text).outputs]
    return sorted({tuple(evaluate(outputs, values)) for values in solutions})
