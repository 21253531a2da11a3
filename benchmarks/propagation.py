"""How the time to propagate one decision grows with a global's scope, from 100 to 1,000.

    python benchmarks/propagation.py [GLOBAL...]

The decisions are those of random dives, each on a tenth of the variables so that both sizes are
measured at the same stage. Explanations are recorded, and undoing the decisions is included.
"""

import multiprocessing
import random
import sys
import time
from collections.abc import Callable

from fzn_engine.branching.strategy import Strategy
from fzn_engine.core.constants import NONE
from fzn_engine.portfolio.engine_search import EngineSearch
from fzn_engine.search.brancher import Brancher
from fzn_engine.search.constants import ASSIGN
from fzn_engine.solver.query import Query
from fzn_parser.files import read_columns, text_source
from fzn_solve.run.loading import Loaded
from fzn_solve.run.options import Options

SIZES = (100, 1000)
DIVING_SECONDS = 0.05
TURNS = 6  # the sizes take turns, since a machine's speed drifts; the fastest of each counts


class Scope:
    """Declares the variables of one constraint."""

    def __init__(self, size: int) -> None:
        self.n = size
        self.random = random.Random(0)
        self.lines: list[str] = []

    def var(self, low: int, high: int) -> str:
        self.lines.append(f"var {low}..{high}: v{len(self.lines)};")
        return f"v{len(self.lines) - 1}"

    def vars(self, low: int, high: int, count: int = 0) -> str:
        return f"[{','.join(self.var(low, high) for _ in range(count or self.n))}]"

    def numbers(self, low: int, high: int, count: int = 0) -> list[int]:
        return [self.random.randint(low, high) for _ in range(count or self.n)]

    def permutation(self) -> str:
        return self.vars(1, self.n)

    def present(self) -> str:
        return f"[{','.join(['true'] * self.n)}]"


CALLS: dict[str, Callable[[Scope], str]] = {
    "alldifferent, value": lambda s: (
        f"fzn_all_different_int({s.permutation()}) :: value_propagation"
    ),
    "alldifferent, bounds": lambda s: f"fzn_all_different_int({s.permutation()}) :: bounds",
    "alldifferent, domain": lambda s: f"fzn_all_different_int({s.permutation()}) :: domain",
    "alldifferent_except": lambda s: f"fzn_alldifferent_except({s.permutation()}, {{1}})",
    "linear": lambda s: f"int_lin_eq({s.numbers(1, 9)}, {s.vars(0, 9)}, {22 * s.n})",
    "at most one": lambda s: f"int_lin_le({[1] * s.n}, {s.vars(0, 1)}, 1)",
    "knapsack": lambda s: (
        f"fzn_knapsack({s.numbers(1, 9)}, {s.numbers(1, 9)}, {s.vars(0, 1)}, "
        f"{s.var(0, 2 * s.n)}, {s.var(2 * s.n, 9 * s.n)})"
    ),
    "cumulative": lambda s: (
        f"fzn_cumulative({s.vars(0, 5 * s.n)}, {s.numbers(1, 9)}, {s.numbers(1, 5)}, 8)"
    ),
    "disjunctive": lambda s: (
        f"fzs_disjunctive({s.present()}, {s.vars(0, 10 * s.n)}, {s.numbers(1, 9)})"
    ),
    "diffn": lambda s: (
        f"fzn_diffn({s.vars(0, 3 * s.n)}, {s.vars(0, 20)}, {s.numbers(1, 5)}, {s.numbers(1, 5)})"
    ),
    "circuit": lambda s: f"fzs_circuit({s.permutation()}, 1)",
    "subcircuit": lambda s: f"fzs_subcircuit({s.permutation()}, 1)",
    "inverse": lambda s: f"fzs_inverse({s.permutation()}, 1, {s.permutation()}, 1)",
    "table": lambda s: f"fzs_table({s.vars(0, 3)}, {s.numbers(0, 3, 200 * s.n)})",
    "regular, mdd": lambda s: (
        f"fzs_regular({s.vars(1, 4)}, 10, 1..4, {s.numbers(0, 10, 40)}, 1, 1..5)"
    ),
    "element": lambda s: f"array_var_int_element({s.var(1, s.n)}, {s.vars(0, 99)}, {s.var(0, 9)})",
    "constant element": lambda s: (
        f"array_int_element({s.var(1, s.n)}, {s.numbers(0, 99)}, {s.var(0, 99)})"
    ),
    "global_cardinality": lambda s: (
        f"fzs_cardinality({s.vars(1, 10)}, {[*range(1, 11)]}, {s.vars(0, s.n // 8, 10)}, true)"
    ),
    "count": lambda s: f"fzn_count_eq({s.vars(1, 10)}, {s.var(1, 10)}, {s.var(0, s.n // 10)})",
    "nvalue": lambda s: f"fzn_nvalue({s.var(1, s.n // 2)}, {s.permutation()})",
    "bin_packing": lambda s: f"fzn_bin_packing(60, {s.vars(1, s.n // 10)}, {s.numbers(1, 9)})",
    "lex": lambda s: f"fzs_lex({s.vars(0, 3)}, {s.vars(0, 3)}, true)",
    "value_precede": lambda s: f"fzn_seq_precede_chain_int({s.vars(1, 10)})",
    "maximum": lambda s: f"array_int_maximum({s.var(0, 999)}, {s.vars(0, 999)})",
    "arg_max": lambda s: f"fzs_arg_max({s.vars(0, 999)}, 1, {s.var(1, s.n)})",
}


def dive(brancher: Brancher, depth: int) -> int:
    """Return the number of decisions."""
    made, consistent = 0, True
    while consistent and made < depth and (literal := brancher.decide()) != NONE:
        consistent = brancher.stepper.decide(literal, brancher.variable)
        made += 1
    brancher.stepper.backtrack(0)
    return made


def timed_dives(brancher: Brancher, depth: int) -> float:
    started, decisions = time.perf_counter(), 0
    while time.perf_counter() < started + DIVING_SECONDS:
        decisions += dive(brancher, depth)
    return (time.perf_counter() - started) / decisions


def random_brancher(call: Callable[[Scope], str], size: int) -> Brancher:
    scope = Scope(size)
    constraint = call(scope)
    text = "\n".join([*scope.lines, f"constraint {constraint};", "solve satisfy;"])
    options = Options(presolve="off")  # which would settle many a lone constraint
    solver = Loaded(read_columns(text_source(text)), options, lambda: None, print).solver
    main = EngineSearch(solver.dedicate(Query(is_last=True)).context.posting, options)
    problem, search = main.problem, main.search
    search.settle()
    return Strategy(problem, options, search).phase(problem.variables, "random", "random", ASSIGN)


def growth(name: str) -> tuple[float, float, float]:
    branchers = {size: random_brancher(CALLS[name], size) for size in SIZES}
    turns = [[timed_dives(branchers[size], size // 10) for size in SIZES] for _ in range(TURNS)]
    small, large = map(min, zip(*turns))
    return large / small, small, large


def main() -> None:
    """The median of three new processes, since a used heap makes large arrays slower."""
    for name in sys.argv[1:] or CALLS:
        with multiprocessing.Pool(1, maxtasksperchild=1) as pool:
            ratio, small, large = sorted(pool.map(growth, [name] * 3, chunksize=1))[1]
        print(f"{name:22} {1e6 * small:9.1f} us {1e6 * large:9.1f} us {ratio:6.1f} times")


if __name__ == "__main__":
    main()
