"""Score the runs of a replay, in the terminal, on a page or as CSV."""

import argparse
import sys
from pathlib import Path

from fzn_solve.errors import ReplayError
from fzn_solve.replay.report.scores import Tournament
from fzn_solve.replay.report.tables import summary, write_csv
from fzn_solve.replay.results import check_comparable, each_once, read_results


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("fzn-solve report", description=__doc__, allow_abbrev=False)
    parser.add_argument("results", type=Path, nargs="+", metavar="RESULTS", help="of a replay")
    parser.add_argument("--html", type=Path, metavar="FILE", help="write a self-contained page")
    parser.add_argument("--csv", type=Path, metavar="FILE", help="write one row a run")
    return parser


def _tournament(paths: list[Path]) -> Tournament:
    place = ", ".join(map(str, paths))
    records = [record for path in paths for record in read_results(path)]
    if not records:
        raise ReplayError(f"{place}: there are no runs yet")
    check_comparable(records, place, "report on them apart")
    runs = each_once(records)
    if len(runs) < len(records):
        repeated = len(records) - len(runs)
        print(f"fzn-solve: warning: {repeated} repeated runs are left out", file=sys.stderr)
    return Tournament(runs)


def main(words: list[str]) -> int:
    arguments = _parser().parse_args(words)
    tournament = _tournament(arguments.results)
    for target in filter(None, (arguments.html, arguments.csv)):
        if target.exists() and any(map(target.samefile, arguments.results)):
            raise ReplayError(f"{target}: writing there would destroy the results")
    if arguments.csv:
        write_csv(tournament, arguments.csv)
    if arguments.html:
        from fzn_solve.replay.report.page import write_page

        write_page(tournament, arguments.html)
    print(summary(tournament))
    return 0
