"""Ways to run the solver from a test. Every solution goes through the checker."""

import os
import random
import re
import shutil
import subprocess
import sysconfig
import time
from itertools import chain, combinations, product
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
from audit import Audit

from fzn_engine.core.constants import DECISION
from fzn_engine.portfolio.assembly import assemble
from fzn_engine.solver.query import Query
from fzn_parser import parse_text
from fzn_parser.files import read_columns, text_source
from fzn_solve.checker import evaluate, satisfies
from fzn_solve.checker.builtins import elements
from fzn_solve.run.interruption import Stop
from fzn_solve.run.loading import Loaded
from fzn_solve.run.options import Options
from fzn_solve.run.run import Observer, Run
from fzn_solve.translate import translation

ROOT = Path(__file__).resolve().parents[2]
COMMAND = str(Path(sysconfig.get_path("scripts")) / "fzn-solve")
RULERS = re.compile(r"((m\d+ = \d+;\n){14}-{10}\n)+")  # whole solutions of the `endless` fixture


def command(*words, text=None, **more):
    return subprocess.run(
        [COMMAND, *map(str, words)], input=text, capture_output=True, text=True, timeout=120, **more
    )


def start(*words):
    pipe = subprocess.PIPE
    return subprocess.Popen([COMMAND, *map(str, words)], stdout=pipe, stderr=pipe, text=True)


def frozen(values):
    return tuple(tuple(value) if isinstance(value, list) else value for value in values)


class Collector(Observer):
    def __init__(self):
        self.solutions = []  # each the values of the outputs
        self.objectives = []
        self.warnings = []

    def on_solution(self, run):
        self.solutions.append(frozen(run.shown(run.best)))
        self.objectives.append(run.best.objective)

    def on_warning(self, message):
        self.warnings.append(message)


class Budget(Collector):
    """Stops after so much counted work, and notes which part found each solution."""

    def __init__(self, work):
        super().__init__()
        self.work = work
        self.finders = []

    def on_solution(self, run):
        super().on_solution(run)
        self.finders.append(run.solver.attempt.activity)

    def on_progress(self, run):
        if run.statistics().get("work", 0) > self.work:
            raise Stop


def kinds(text, **options):
    return [type(one).__name__ for one in translate(text, **options).engine.propagators]


def solve(text, observer=None, **options):
    """The finished run, with what its observer collected."""
    run = Run(Options(**{"check": True} | options), observer or Collector(), time.monotonic())
    run.execute(lambda: text_source(text, "test.fzn"), lambda: None)
    return run


def all_solutions(text, **options):
    run = solve(text, all_solutions=True, **options)
    assert run.status.value in ("all solutions", "unsatisfiable")
    return sorted(run.observer.solutions)


def translate(text, **options):
    """Presolved and posted, and not yet searched."""
    columns = read_columns(text_source(text, "test.fzn"))
    loaded = Loaded(columns, Options(**options), lambda: None, print)
    listing = not loaded.solver.goals and loaded.options.solution_limit != 1
    attempt = loaded.solver.dedicate(Query(listing=listing, is_last=True))
    attempt.context.posting.post()
    return parts_of(loaded, attempt, assemble(attempt.context.posting, 0, listing))


def parts_of(loaded, attempt, problem):
    posting = attempt.context.posting
    parts = {"model": attempt.model, "presolved": attempt.presolved, "outputs": loaded.outputs}
    parts |= {"posting": posting, "engine": posting.engine, "problem": problem}
    return SimpleNamespace(attempt=attempt, **parts)


def posted(run):
    """What `translate` gives, for the latest query of a run."""
    return parts_of(run.loaded, run.solver.attempt, run.solver.main and run.solver.main.problem)


def model_of(text):
    columns = read_columns(text_source(text, "test.fzn"))
    return translation.translate(columns, lambda: None, print)[0]


def views_of(loaded):
    """The engine's view of each variable of the file."""
    return [loaded.posting.variables.view(x) for x in loaded.outputs.variables.numbers]


def root_domains(text):
    """Each integer's or Boolean's values after propagation at the root; None on failure."""
    loaded = translate(text, presolve="off")
    views, engine = views_of(loaded), loaded.engine
    if engine.inconsistent or not engine.propagate():
        return None
    return [engine.store.domain(x) for x in views]


def assume(engine, literal):
    engine.store.open_level()
    return engine.store.make_true(literal, DECISION, 0) and engine.propagate()


def engine_solutions(text, limit=3000, presolve="off"):
    """All solutions in terms of the engine's variables, the hidden ones too, without learning."""
    engine = translate(text, presolve=presolve, all_solutions=True).engine
    store = engine.store
    count = store.variable_count
    found = []

    def descend():
        free = next((2 * v for v in range(count) if not store.is_fixed(2 * v)), None)
        if free is None:
            found.append([store.min(2 * v) for v in range(count)])
            return
        level, middle = store.level, (store.min(free) + store.max(free)) // 2
        for literal in (store.at_most(free, middle), store.literal(free, middle + 1)):
            if len(found) < limit:
                if assume(engine, literal):
                    descend()
                engine.backtrack(level)

    if not engine.inconsistent and engine.propagate():
        descend()
    return found


def random_literal(store, draw, x):
    value = draw.choice(store.domain(x))
    bound = draw.randint(store.min(x) + 1, store.max(x))
    literal = store.equals(x, value) if draw.random() < 0.5 else store.literal(x, bound)
    return store.negation(literal) if draw.random() < 0.6 else literal


def audit_dives(text, seed, dives=12, culprits=None, presolve="off"):
    """Check every explanation along random branches. Return how many there were.

    `culprits` counts the kinds of propagator that made an inference or failed.
    """
    engine = translate(text, presolve=presolve, all_solutions=True).engine
    store = engine.store
    count = store.variable_count
    audit = Audit(engine, engine_solutions(text, presolve=presolve))
    draw = random.Random(seed)
    if engine.inconsistent or not engine.propagate():
        return 0
    for _ in range(dives):
        consistent = True
        while consistent and (free := [2 * v for v in range(count) if not store.is_fixed(2 * v)]):
            # Several changes at once reach states that one at a time would propagate away.
            store.open_level()
            for x in draw.sample(free, min(len(free), draw.choice([1, 1, 2, 3]))):
                if not store.is_fixed(x):
                    store.make_true(random_literal(store, draw, x), DECISION, 0)
            consistent = engine.propagate()
            audit.check_level(consistent)
            if culprits is not None:
                culprits.update(reasons_of_level(engine, consistent))
        engine.backtrack(0)
    return audit.checked


def reasons_of_level(engine, consistent):
    store = engine.store
    events = range(store.level_events.at[store.level - 1], store.event_count)
    reasons = [store.event_reason[e] for e in events] + [store.conflict_reason] * (not consistent)
    return [type(engine.propagators[reason]).__name__ for reason in reasons if reason >= 0]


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


def declare(**domains):
    """Output variables, as in `declare(x="1..3", b="bool")`."""
    return "".join(f"var {domain}: {name} :: output_var;\n" for name, domain in domains.items())


def constrain(*calls):
    return "".join(f"constraint {call};\n" for call in calls)


def pigeons(count):
    """No solution, and no short proof of that. The offsets hide the clique from presolve."""
    names = [f"p{i}" for i in range(count)]
    text = declare(**{name: f"{i + 1}..{i + count - 1}" for i, name in enumerate(names)})
    pairs = combinations(range(count), 2)
    return text + constrain(*(f"int_lin_ne([1,-1],[p{i},p{j}],{i - j})" for i, j in pairs))


def ruler(marks):
    """A Golomb ruler: many improving solutions, and from 12 marks on no proof in a test's time."""
    pairs = list(combinations(range(marks), 2))
    text = declare(**{f"m{i}": f"0..{marks * marks * bool(i)}" for i in range(marks)})
    text += "".join(f"var 1..{marks * marks}: d{i}_{j};\n" for i, j in pairs)
    text += constrain(*(f"int_lin_eq([1,-1,-1],[m{j},m{i},d{i}_{j}],0)" for i, j in pairs))
    text += constrain(f"fzn_all_different_int([{','.join(f'd{i}_{j}' for i, j in pairs)}])")
    order = ",".join(f"m{i}" for i in range(marks))
    search = f"int_search([{order}],input_order,indomain_min,complete)"
    return text + f"solve :: {search} minimize m{marks - 1};\n"


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return result


def processes_with(marker):
    """The living processes that have some text in their command line."""
    found = psutil.process_iter(["cmdline", "status"])
    return [
        process
        for process in found
        if process.info["status"] != "zombie"
        and str(marker) in " ".join(process.info["cmdline"] or [])
    ]


def need(program):
    """The path of a program. Without it the test is skipped, or in CI fails."""
    if path := shutil.which(program):
        return path
    message = f"{program} is missing (Debian: apt-get install {program})"
    (pytest.fail if os.environ.get("CI") else pytest.skip)(message)
