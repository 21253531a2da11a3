"""A tournament as one HTML page that needs no network."""

from collections import defaultdict
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from fzn_solve.replay.report.scores import Tournament
from fzn_solve.replay.report.tables import RUN_COLUMNS, overview, run_row

MOST_POINTS = 200  # of one run's curve


def _thinned(solutions: list[Any]) -> list[Any]:
    return [*solutions[: -1 : len(solutions) // MOST_POINTS + 1], solutions[-1]]


def _exact(cell: object) -> object:
    """JavaScript would round an integer this large."""
    return str(cell) if isinstance(cell, int) and abs(cell) > 2**53 else cell


def _data(tournament: Tournament) -> dict[str, Any]:
    """What the page's script draws. Entrants go by their place in the ranking."""
    places = {one.entrant: place for place, one in enumerate(tournament.standings)}
    closed: list[list[float]] = [[] for _ in places]
    for runs in tournament.contests:
        for run in runs:
            closed[places[run.entrant]] += [min(run.seconds, run.limit)] if run.is_closed else []
    curves = defaultdict(list)
    for run in tournament.records:
        if run.objective is not None and run.solutions:
            curve = [places[run.entrant], run.seed, run.seconds, run.is_closed]
            curves[run.instance].append([*curve, _thinned(run.solutions)])
    return {
        "entrants": list(places),
        "limit": tournament.records[0].limit,
        "closed": [sorted(times) for times in closed],
        "curves": sorted(curves.items()),
        "runs": [list(map(_exact, run_row(tournament, run))) for run in tournament.records],
    }


def write_page(tournament: Tournament, path: Path) -> None:
    loader = PackageLoader("fzn_solve.replay")
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    text = environment.get_template("report.html").render(
        tournament=tournament,
        overview=overview(tournament),
        columns=RUN_COLUMNS,
        data=_data(tournament),
        plotly=get_plotlyjs(),
    )
    path.write_text(text, encoding="utf-8", errors="replace")
