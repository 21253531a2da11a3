"""A tournament as text for the terminal, and as CSV."""

import csv
from pathlib import Path

from tabulate import tabulate

from fzn_solve.replay.record import Record
from fzn_solve.replay.report.scores import Tournament

RANKING = ("entrant", "complete", "incomplete", "area", "closed", "solved", "failed", "wrong")
RUN_COLUMNS = (
    *("instance", "entrant", "seed", "kind", "status", "objective", "seconds"),
    *("compile_seconds", "megabytes", "check", "flag", "note"),
)
MOST_FLAGS_SHOWN = 30


def printable(text: str) -> str:
    """A name must not be able to steer the terminal."""
    return "".join(c if c.isprintable() else "?" for c in text)


def run_row(tournament: Tournament, run: Record) -> list[object]:
    flag = tournament.flags.get(run.key)
    verdict = f"{'wrong' if flag.is_wrong else 'disputed'}: {flag.reason}" if flag else ""
    return [verdict if name == "flag" else getattr(run, name) for name in RUN_COLUMNS]


def overview(tournament: Tournament) -> str:
    runs = tournament.records
    text = f"{len(runs):,} runs on {len({run.instance for run in runs}):,} instances"
    text += f", {runs[0].limit:g} s each." if runs else "."
    if tournament.unfinished:
        text += f" Not scored, since some entrant has not run them: {tournament.unfinished:,}."
    return text


def summary(tournament: Tournament) -> str:
    rows = [
        [printable(one.entrant), *(getattr(one, name) for name in RANKING[1:])]
        for one in tournament.standings
    ]
    table = tabulate(rows, RANKING, floatfmt=".2f", disable_numparse=[0] if rows else False)
    lines = [overview(tournament), "", table]
    for (instance, entrant, _), flag in list(tournament.flags.items())[:MOST_FLAGS_SHOWN]:
        label = "WRONG" if flag.is_wrong else "DISPUTED"
        lines.append(printable(f"{label}: {entrant} on {instance}: {flag.reason}"))
    if len(tournament.flags) > MOST_FLAGS_SHOWN:
        lines.append(f"... and {len(tournament.flags) - MOST_FLAGS_SHOWN:,} more flagged runs")
    return "\n".join(lines)


def _as_text(cell: object) -> object:
    """A spreadsheet would take a cell that starts like this for a formula."""
    is_risky = isinstance(cell, str) and cell.lstrip(" ").startswith(tuple("=+-@\t\r\n"))
    return f"'{cell}" if is_risky else cell


def write_csv(tournament: Tournament, path: Path) -> None:
    with path.open("w", newline="", encoding="utf-8-sig", errors="replace") as file:
        writer = csv.writer(file)
        writer.writerow(RUN_COLUMNS)
        writer.writerows(map(_as_text, run_row(tournament, run)) for run in tournament.records)
