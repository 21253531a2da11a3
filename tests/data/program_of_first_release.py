"""A program that was written against the first release. It must keep working as it stands."""

import subprocess
import sys

import fzn_parser
import fzn_solve
from fzn_parser import Annotation, Constraint, IntSet, Model, Output, Reference, Variable
from fzn_solve import FlatZincError, OptionError, Result, Solution, Status, Stop, solve, solve_text

PATH = sys.argv[1]
TEXT = """var 1..9: x :: output_var; var {2,4}: y :: output_var; var set of 1..2: s :: output_var;
constraint int_lin_le([1,1],[x,y],9); constraint set_card(s,2);
solve :: int_search([x,y],input_order,indomain_min,complete) maximize x;"""
SETTINGS = [
    dict(free_search=True, random_seed=3, parallel=2, time_limit=60_000, check=True),
    dict(all_solutions=True, intermediate=True, num_solutions=0, statistics=True, verbose=True),
    dict(heuristic="abs-o", abs_decay=0.9, abs_confidence=0.3, abs_values="min", obs_alpha=0.3),
    dict(heuristic="obs", obs_weights=(-1, 1), obs_gamma=1, obs_delta="count", warm_up=3),
    dict(heuristic="wdeg-o", obs_failures="nothing", scope="all", value="max", last_conflict=1),
    dict(heuristic="ibs", ibs_init="none", ibs_split=1, ibs_node_impacts=True, ibs_blend=8),
    dict(heuristic="ibs", ibs_risk=1, restarts="geometric", restart_first=5, restart_growth=2),
    dict(heuristic="dom", branching="d-way", filtering="fc", lookback="cbj", presolve="off"),
    dict(free_search=True, without=["annotation", "saved", "hybrids", "neighbourhoods", "stride"]),
    dict(heuristic="dom", without=["cores", "bounds", "probing", "cliques", "knapsacks"]),
]

for settings in SETTINGS:
    result = solve_text(TEXT, **settings)
    assert isinstance(result, Result) and result.status is Status.OPTIMAL, settings
    assert (result.objective, result.bound) == (7, 7)
    assert result.values == {"x": 7, "y": 2, "s": frozenset({1, 2})}
    assert {"nodes", "failures", "work", "solveTime"} <= result.statistics.keys()
    assert isinstance(result.warnings, list)


def stop_at_once(solution):
    assert isinstance(solution, Solution) and solution.seconds >= 0
    assert solution.objective == solution.values["x"] == 1
    raise Stop


assert solve_text(TEXT, on_solution=stop_at_once).status is Status.SATISFIED
assert solve(PATH, free_search=True).status.value == "optimal" and fzn_solve.__version__
try:
    solve_text("var 1..3 x;")
except FlatZincError as error:
    assert (error.file, error.line, error.column) == ("<text>", 1, 10) and error.cause
else:
    raise AssertionError
try:
    solve_text(TEXT, heuristic="luck")
except OptionError:
    pass
else:
    raise AssertionError

model = fzn_parser.parse_text(TEXT)
assert isinstance(fzn_parser.parse_file(PATH), Model) and model.goal == "maximize"
assert isinstance(model.variables[1], Variable) and isinstance(model.variables[1].domain, IntSet)
assert isinstance(model.constraints[0], Constraint) and isinstance(model.outputs[0], Output)
assert isinstance(model.constraints[0].arguments[1][0], Reference) and Annotation

words = [sys.executable, "-m", "fzn_solve", "-f", "-t", "60000", "--without", "cores", "-"]
printed = subprocess.run(words, input=TEXT, capture_output=True, text=True, check=True).stdout
assert printed == "x = 7;\ny = 2;\ns = 1..2;\n----------\n==========\n"
