"""A few seeds of each fuzzer, which must also reach what it is meant to."""

from collections import Counter

import expressions
import inputs
import libraries
import mixtures
import programs
import pytest
import query_series
import shapes
from faults import FAULTS
from helpers import ROOT, need


def outcomes(fuzzer, seeds):
    seen = Counter()
    for seed in seeds:
        try:
            seen += fuzzer(seed)
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
    return seen


@pytest.mark.parametrize(
    ("fuzzer", "count", "expected"),
    [
        (mixtures.integers, 60, {"optimal", "satisfied", "cuts", "restarts", "nogoods"}),
        (mixtures.with_floats, 25, {"optimal", "satisfied", "pivots"}),
        (mixtures.listing, 20, {"all solutions"}),
        (mixtures.extremes, 300, {"optimal", "unsatisfiable", "all solutions"}),
        (mixtures.workers, 8, {"optimal", "nogoods"}),
        (query_series.against_fresh_solvers, 12, {"optimal", "unsatisfiable", "smaller core"}),
        (programs.against_highs, 40, {"optimal", "own tree"}),
        (inputs.text, 60, {"error", "optimal", "unsatisfiable"}),
        (inputs.json_form, 60, {"error", "optimal", "unsatisfiable"}),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_no_run_contradicts_another(fuzzer, count, expected, seeds):
    assert expected <= outcomes(fuzzer, seeds(count)).keys()


@pytest.mark.parametrize("part", range(2))
def test_the_solutions_of_a_model_are_those_of_enumeration(part, seeds):
    seen = outcomes(expressions.against_enumeration, seeds(500)[part::2])
    assert seen["with solutions"] > 100 and seen["optimal"] and seen["unsatisfiable"]


def test_globals_together_agree_with_gecode(seeds):
    need("minizinc")
    assert "optimal" in outcomes(libraries.against_gecode, seeds(12))


@pytest.mark.parametrize("fuzzer", [shapes.routes, shapes.schedules])
def test_a_shape_or_a_near_miss_changes_no_answer(fuzzer, seeds):
    need("minizinc")
    assert {"optimal", "recognised", "not recognised"} <= outcomes(fuzzer, seeds(8)).keys()


def test_every_fault_has_a_place():
    for fault in FAULTS.values():
        assert (ROOT / "engine" / fault.path).read_text().count(fault.right) == 1, fault
        assert (ROOT / "tests" / fault.tests.partition("::")[0]).exists(), fault
