"""Gaps, times with units, other threads, and notebooks."""

import random
import sys
import threading
import types

import pytest
from helpers import command

from fzn_solve import Model, OptionError, Status, notebook, solve_text
from fzn_solve.cli.arguments import parse_arguments


def market_split():
    """Its optimum is out of reach, and its bound is 1000 at once."""
    draw, model = random.Random(0), Model()
    x = model.bool_var(50)
    rows = [[draw.randrange(100) for _ in range(50)] for _ in range(7)]
    model.minimize(1000 + sum(abs(x @ row - sum(row) // 2) for row in rows))
    return model


@pytest.mark.parametrize(
    ("text", "milliseconds"),
    [
        ("250", 250),
        ("15s", 15_000),
        ("2m", 120_000),
        ("1.5h", 5_400_000),
        ("0.0001s", 1),
        ("0s", 0),
    ],
)
def test_a_time_may_have_a_unit(text, milliseconds):
    assert parse_arguments(["-t", text, "model.fzn"])[1].time_limit == milliseconds


@pytest.mark.parametrize("options", [{"time_limit": "2 days"}, {"gap": 2}, {"gap": "-1%"}])
def test_a_time_or_a_gap_that_could_be_misread_is_refused(options):
    with pytest.raises(OptionError, match="expected"):
        solve_text("solve satisfy;", **options)


@pytest.mark.parametrize(
    "options", [{"gap": "20%"}, {"gap": 0.2, "parallel": 2}, {"absolute_gap": 250}]
)
def test_a_run_that_stops_at_a_gap_claims_no_optimum(options):
    seen = []
    result = market_split().solve(on_solution=seen.append, **options)
    assert result.status == Status.SATISFIED and result.bound == 1000 < result.objective <= 1250
    assert result.gap == pytest.approx(1 - 1000 / result.objective)
    assert all(one.objective > 1250 and one.bound <= 1000 for one in seen[:-1])


def test_the_command_takes_a_gap(tmp_path):
    market_split().save(tmp_path / "model.fzn")
    output = command("--gap", "20%", "-t", "5m", str(tmp_path / "model.fzn")).stdout
    assert output.endswith("----------\n")


def test_another_thread_runs_during_a_solve_and_stops_it():
    has_begun, stop = threading.Event(), threading.Event()
    thread = threading.Thread(target=lambda: has_begun.wait() and stop.set())
    thread.start()
    result = market_split().solve(stop=stop, on_solution=lambda _: has_begun.set())
    thread.join()
    assert result.status == Status.SATISFIED


def test_a_notebook_shows_progress_and_a_table_whose_text_stays_text(monkeypatch):
    shown = []
    handle = types.SimpleNamespace(update=lambda data, raw: shown.append(data["text/plain"]))
    display = types.SimpleNamespace(display=lambda data, **_: handle.update(data, True) or handle)
    shell = types.SimpleNamespace(get_ipython=object)
    for name, module in {"ipykernel": shell, "IPython": shell, "IPython.display": display}.items():
        monkeypatch.setitem(sys.modules, name, module)
    monkeypatch.setattr(notebook, "PATIENCE", 0)
    model = Model()
    model.maximize(model.int_var(1, 7, name="<b>"))
    result = model.solve()
    assert "solutions" in shown[0] and shown[-1].startswith("optimal after")
    assert "<th>&lt;b&gt;</th><td>7</td>" in result._repr_html_()
    assert repr(result) == "<Result: status optimal, objective 7, bound 7>"
