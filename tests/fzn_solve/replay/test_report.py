"""Scores, and the report in the terminal, as CSV and in a browser."""

import csv
import json
from dataclasses import asdict

import pytest
from helpers import ROOT, command, need
from playwright.sync_api import sync_playwright

from fzn_solve.replay.record import Record
from fzn_solve.replay.report.scores import Tournament, areas, points
from fzn_solve.replay.results import read_results

NASTY = '=1+1</script><img src=x onerror="window.hacked=1">'


def run(entrant, status, solutions=(), seconds=10, **more):
    fields = {"instance": "i", "kind": "min", "check": "passed" if solutions else None, **more}
    objective = solutions[-1][1] if solutions else None
    return Record(
        entrant=entrant, limit=10, status=status, seconds=seconds, objective=objective,
        solutions=list(solutions), **fields,
    )  # fmt: skip


PROOF = run("proof", "optimal", [[1, 30], [2, 10]], 3.9)
SLOW_PROOF = run("slow", "optimal", [[8, 10]], 9)
GUESS = run("guess", "satisfied", [[4, 10]])
NOTHING = run("nothing", "unknown")


def test_points():
    rivals = [SLOW_PROOF, GUESS, NOTHING]
    assert [points(PROOF, rival, complete=True) for rival in rivals] == [9 / 12, 1, 1]
    assert [points(PROOF, rival, complete=False) for rival in rivals] == [0.5, 0.5, 1]
    assert points(NOTHING, NOTHING, True) == 0
    high, low = (run("", "satisfied", [[1, value]], kind="max") for value in (5, 4))
    assert (points(high, low, True), points(low, high, True)) == (1, 0)


def test_floats_within_a_gap_are_level():
    first, second = run("a", "satisfied", [(1, 2.5)]), run("b", "satisfied", [(1, 2.5000001)])
    assert points(first, second, True) == points(second, first, True) == 0.5
    assert points(first, run("b", "satisfied", [(1, 2.51)]), True) == 1


def test_areas():
    first, second, third = areas([PROOF, GUESS, NOTHING])
    assert first == pytest.approx(1 / 4 + 3.9 / 4 + (1 + 20 / 21) / 2)
    assert (second, third) == (4 / 4 + 10 / 4 + 4 / 2, 10)


def test_the_pairwise_table_and_unfinished_contests():
    tournament = Tournament([PROOF, GUESS, NOTHING, run("proof", "unknown", instance="other")])
    assert tournament.unfinished == 1
    assert [(one.entrant, one.complete) for one in tournament.standings] == [
        ("proof", 2),
        ("guess", 1),
        ("nothing", 0),
    ]
    assert tournament.better_solution == {("proof", "nothing"): 1, ("guess", "nothing"): 1}
    assert tournament.faster_proof == {("proof", "guess"): 1, ("proof", "nothing"): 1}


def test_a_claim_against_the_known_value():
    tournament = Tournament(
        [run("boast", "optimal", [[1, 10]], best=9), run("other", "unknown", best=9)]
    )
    assert [(one.entrant, one.complete, one.wrong) for one in tournament.standings] == [
        ("boast", 0, 1),
        ("other", 0, 0),
    ]
    doubt = Tournament([run("finder", "satisfied", [[1, 8]], best=9, proven=True)])
    assert [flag.is_wrong for flag in doubt.flags.values()] == [False]


def test_a_stored_file_of_format_1_opens_whole():
    path = ROOT / "tests/data/results-format-1.jsonl"
    stored = [json.loads(line) for line in path.read_text().splitlines()]
    assert stored and [asdict(record) for record in read_results(path)] == stored


def save(path, records):
    path.write_text("".join(json.dumps(asdict(record)) + "\n" for record in records))
    return path


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": 2}, "upgrade"),
        ({"seconds": "1"}, "'seconds'"),
        ({"solutions": [3]}, "malformed"),
        ({"limit": 5}, "mixed"),
    ],
)
def test_a_bad_results_file(change, cause, tmp_path):
    path = save(tmp_path / "r.jsonl", [PROOF, Record(**asdict(GUESS) | change)])
    done = command("report", path)
    assert done.returncode == 1 and cause in done.stderr and "r.jsonl" in done.stderr


def test_the_results_are_never_overwritten(tmp_path):
    path = save(tmp_path / "r.jsonl", [PROOF])
    assert command("report", path, "--csv", path).returncode == 1 and read_results(path) == [PROOF]


def test_names_stay_text_in_a_spreadsheet(tmp_path):
    path = save(tmp_path / "r.jsonl", [run(NASTY, "optimal", [[1, -5]])])
    assert command("report", path, "--csv", tmp_path / "r.csv").returncode == 0
    with open(tmp_path / "r.csv", encoding="utf-8-sig") as file:
        (row,) = csv.DictReader(file)
    assert (row["entrant"], row["objective"]) == (f"'{NASTY}", "-5")


def test_the_page_in_a_browser_with_10000_runs(tmp_path):
    records = [
        run(entrant, "optimal", [[0.5, 2 * i], [1, i]], 1 + place, instance=f"{NASTY}{i}")
        for i in range(2500)
        for place, entrant in enumerate(["alpha", "beta", "gamma", NASTY])
    ]
    done = command("report", save(tmp_path / "r.jsonl", records), "--html", tmp_path / "r.html")
    assert done.returncode == 0, done.stderr
    chromium = need("chromium")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(offline=True)
        trouble = []
        page.on("pageerror", lambda error: trouble.append(error))
        page.on(
            "request", lambda request: request.url.startswith("file:") or trouble.append(request)
        )
        page.goto((tmp_path / "r.html").as_uri())
        assert page.locator("#ranking td.name").all_inner_texts() == [
            "alpha",
            "beta",
            "gamma",
            NASTY,
        ]
        assert (
            page.locator("#closed .trace").count() == page.locator("#objective .trace").count() == 4
        )
        assert page.locator("#runs tbody tr").count() == 100
        page.fill("#filter", "GAMMA")
        for _ in range(2):
            page.click("#runs th:has-text('objective')")
        page.click("#next")
        assert page.inner_text("#shown") == "101 to 200 of 2500"
        assert page.locator("#runs tbody td").all_inner_texts()[:6:5] == [f"{NASTY}2399", "2399"]
        page.select_option("#instance", index=1)
        assert page.evaluate("document.getElementById('objective').data[0].y") == [2, 1, 1]
        assert not trouble and page.evaluate("window.hacked") is None
