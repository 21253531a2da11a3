"""Plant one fault at a time in a copy of the built checkout, and see that the tests catch it.

    python tests/fuzz/faults.py [NAME...]

A fault counts as caught if a test fails with it, and passes again without it.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]


class Fault(NamedTuple):
    path: str  # under `engine`
    right: str
    wrong: str
    tests: str  # under `tests`; the ones to try before all others


PASSES = "engine/presolve/test_passes.py::test_a_pass_keeps_the_solutions_or_the_optimum"
NEAR_MISSES = "fuzz/test_fuzzers.py::test_a_shape_or_a_near_miss_changes_no_answer"
FAULTS = {
    "presolve-coefficients": Fault(
        "presolve/rows/coefficients.py",
        "overshoot = high - most",
        "overshoot = high - most - 1",
        "engine/presolve",
    ),
    "presolve-slack": Fault(
        "presolve/columns/unused.py",
        "close_row(min(first, second),",
        "close_row(min(first, second) + 1,",
        "engine/presolve",
    ),
    "presolve-residues": Fault(
        "presolve/equations/residues.py",
        "-((remainder - model.low.at[x]) // step)",
        "(model.low.at[x] - remainder) // step + 1",
        "engine/presolve",
    ),
    "plain-bound": Fault(
        "presolve/objective/loads.py",
        "min(least_tail, tail[x] - duration)",
        "min(least_tail, tail[x])",
        "engine/presolve/test_loads.py",
    ),
    "way-back": Fault(
        "presolve/undo.py", "or total <= most)", "or total < most)", f"{PASSES}[unused]"
    ),
    "lp-rounding": Fault(
        "lp/propagator.py",
        "steps = self.box.floor(room / gain)",
        "steps = self.box.floor(0.9 * room / gain)",
        "engine/lp",
    ),
    "cover-cut": Fault(
        "lp/cuts/covers.py",
        "bisect_right(totals, item[1])",
        "bisect_right(totals, item[1] + 1)",
        "engine/lp",
    ),
    "rounding-cut": Fault(
        "lp/cuts/rounding.py",
        "(weight - whole - rest) / (1 - rest) - 1e3",
        "(weight - whole - rest) / (0.9 - 0.9 * rest) - 1e3",
        "engine/lp",
    ),
    "lp-presolve": Fault(
        "lp/presolve/lines.py",
        "if abs(weight) > 1.001 * excess:",
        "if abs(weight) > 0.7 * excess and (excess := 0.8 * excess):",
        "engine/lp/test_tree.py",
    ),
    "lp-tree": Fault(
        "lp/tree/bounding.py",
        "box.least[side] + box.floor(room / gain)",
        "box.least[side] + box.floor(0.3 * room / gain)",
        "engine/lp/test_tree.py",
    ),
    "relaxation": Fault(
        "posting/relaxations/arithmetic.py",
        "at_most(max(lows) - sum(lows))",
        "at_most(min(lows) - sum(lows))",
        "engine/lp",
    ),
    "interval": Fault(
        "propagators/reals/intervals.py",
        "return outward(min(corners), max(corners))",
        "return min(corners), max(corners)",
        "engine/reals/test_intervals.py",
    ),
    "graph-explanation": Fault(
        "propagators/graphs/reach.py",
        "self.because.true(self.nodes[ends >> FIELD])",
        "pass",
        "engine/propagators/test_propagators.py",
    ),
    "clause-sharing": Fault(
        "solver/workers/sharing.py",
        "UNEQUAL if view & 1 else EQUAL",
        "EQUAL",
        "engine/solver/workers/test_sharing.py",
    ),
    "shared-tree": Fault(
        "solver/workers/tree.py",
        " | (sibling.core - {sibling.path[-1]})",
        "",
        "engine/solver/workers",
    ),
    "route-bound": Fault(
        "structure/routes/reader.py",
        "routing.offset += routing.count * lowest",
        "routing.offset += (routing.count + 1) * lowest",
        f"{NEAR_MISSES}[routes]",
    ),
    "near-miss": Fault(
        "structure/routes/circuits.py",
        'if uses.model.kind.at[constraint] == KINDS["circuit"]:',
        "if True:",
        f"{NEAR_MISSES}[routes]",
    ),
    "query": Fault(
        "solver/incremental.py",
        "[engine.store.negation(selector), *map",
        "[*map",
        "fuzz/test_fuzzers.py",
    ),
    "modelling": Fault(
        "../fzn_solve/modelling/expressions.py",
        'Test("lt", a, b)',
        'Test("le", a, b)',
        "fuzz/test_fuzzers.py",
    ),
    "lost-part": Fault(
        "solver/workers/listing.py",
        "self.waiting += [path, *(",
        "self.waiting += [*(",
        "engine/solver/workers",
    ),
}


def _run(copy, *words):
    # The copy's packages come before the installed ones, in the tests' own children too.
    environment = os.environ | {"PYTHONPATH": f"{copy}:{copy / 'build/names'}"}
    return subprocess.run(
        [sys.executable, *words], cwd=copy, env=environment, capture_output=True, text=True
    )


def _write(copy, path, text):
    path.write_text(text)
    if any(path.parent.glob(f"{path.stem}.*.so")):
        _run(copy, "setup.py", "--quiet", "build_ext", "--inplace").check_returncode()


def catcher(copy, fault):
    """The name of a test that catches it, or None."""
    path = copy / "engine" / fault.path
    right = path.read_text()
    _write(copy, path, right.replace(fault.right, fault.wrong))
    # The test of this table would catch any of them.
    pytest = ["-m", "pytest", "-xq", "-rf", "-k", "not every_fault_has_a_place"]
    runs = (_run(copy, *pytest, tests).stdout for tests in (f"tests/{fault.tests}", "tests"))
    failed = next(
        filter(None, (re.search(r"^FAILED (.*?)( - |$)", out, re.M) for out in runs)), None
    )
    _write(copy, path, right)
    return failed[1] if failed and _run(copy, *pytest, failed[1]).returncode == 0 else None


def main(names):
    missed = 0
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "checkout")
        unwanted = shutil.ignore_patterns(".*", "__pycache__")
        shutil.copytree(ROOT, copy, symlinks=True, ignore=unwanted)
        for name in names or FAULTS:
            test = catcher(copy, FAULTS[name])
            missed += test is None
            print(f"{name:22} {test or 'NOT CAUGHT'}", flush=True)
    return missed


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
