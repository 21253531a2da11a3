"""Our planning models beside HiGHS, which gets one thread and the same gap.

    python benchmarks/planning.py [SECONDS [FAMILY...]]

Our time is that of the whole command. An excess is over the better of the two solutions.
"""

import re
import subprocess
import sys
import time
from math import inf
from random import Random
from statistics import mean

import highspy
from planning_models import FAMILIES, Plan

Result = tuple[float, bool, float]  # the cost, whether it is proved, and the time


def by_us(plan: Plan, seconds: float) -> Result:
    text, started = plan.flatzinc(), time.perf_counter()
    command = ["fzn-solve", "-f", "-t", str(int(1000 * seconds)), "-"]
    output = subprocess.run(command, input=text, text=True, capture_output=True, check=True).stdout
    costs = re.findall(r"cost = (\S+);", output)
    return float(costs[-1]) if costs else inf, "=" * 10 in output, time.perf_counter() - started


def by_highs(plan: Plan, seconds: float) -> Result:
    highs = highspy.Highs()
    settings = {"output_flag": False, "threads": 1, "mip_rel_gap": 1e-6, "time_limit": seconds}
    for name, value in settings.items():
        highs.setOptionValue(name, value)
    for x, (cost, high, is_whole) in enumerate(zip(plan.costs, plan.highs, plan.is_whole)):
        highs.addCol(cost, 0, high, 0, [], [])
        highs.changeColIntegrality(x, highspy.HighsVarType(is_whole))
    for terms, relation, side in plan.rows:
        least = side if relation == "eq" else -inf
        highs.addRow(least, side, len(terms), list(terms), list(terms.values()))
    started = time.perf_counter()
    highs.run()
    is_proved = highs.getModelStatus().name == "kOptimal"
    return highs.getObjectiveValue(), is_proved, time.perf_counter() - started


def main() -> None:
    seconds, names = float(sys.argv[1]) if len(sys.argv) > 1 else 10.0, sys.argv[2:]
    table = []
    for make, sizes in FAMILIES.items():
        for size in sizes if not names or make.__name__ in names else ():
            plan = make(Random(size), size)
            results = by_us(plan, seconds), by_highs(plan, seconds)
            best = min(cost for cost, _, _ in results)
            table.append([(100 * (cost / best - 1), *rest) for cost, *rest in results])
            cells = (f"{e:6.2f}% {'closed' if p else 'open':6} {t:5.1f} s" for e, p, t in table[-1])
            print(f"{make.__name__:9} {size:4}", *cells, sep=" | ", flush=True)
    for name, rows in zip(("ours", "HiGHS"), zip(*table)):
        excesses, proofs, _ = zip(*rows)
        print(f"{name}: closed {sum(proofs)}, mean excess {mean(excesses):.2f}%")


if __name__ == "__main__":
    main()
