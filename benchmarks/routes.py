"""Routes beyond the suites. It needs `fzn-solve` registered with MiniZinc.

python benchmarks/routes.py spellings [SECONDS [NAME...]]   each problem, however it is written
python benchmarks/routes.py side [SECONDS]      a side constraint, with the shape and without
"""

from random import Random

from route_models import PROBLEMS, side_constraint
from spellings import compare_spellings, run_command, with_and_without

CUSTOMERS = 100


def spellings(seconds: str = "20", *names: str) -> None:
    problems = [one for one in PROBLEMS if not names or one.__name__ in names]
    compare_spellings(problems, CUSTOMERS, float(seconds))


def side(seconds: str = "20") -> None:
    for customers, name in (40, "implications"), (100, "both"), (200, "packing"):
        text = side_constraint(Random(2), customers)[name]
        with_and_without(f"{customers} customers, {name}", text, "routes", float(seconds))


if __name__ == "__main__":
    run_command(__doc__, spellings, side)
