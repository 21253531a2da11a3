"""Check the complete score against the points that the MiniZinc Challenge itself awarded.

    python benchmarks/official_points.py RESULTS.csv

The columns are family, instance, kind, solver, status, milliseconds, objective and points.
"""

import csv
import sys
from collections import defaultdict

from fzn_solve.replay.record import Record
from fzn_solve.replay.report.scores import points

LIMIT_SECONDS = 1200
STATUSES = {
    "S": "satisfied",
    "SC": "optimal",
    "C": "unsatisfiable",
    "UNK": "unknown",
    "ERR": "error",
}


def as_record(row: dict[str, str]) -> Record:
    return Record(
        instance=f"{row['family']}/{row['instance']}",
        entrant=row["solver"],
        limit=LIMIT_SECONDS,
        kind=row["kind"],
        status=STATUSES[row["status"]],
        seconds=int(row["milliseconds"] or 0) / 1000,
        objective=int(row["objective"]) if row["objective"] and row["kind"] != "sat" else None,
    )


def main(path: str) -> int:
    with open(path, newline="") as file:
        rows = [(as_record(row), float(row["points"])) for row in csv.DictReader(file)]
    contests = defaultdict(list)
    for run, _ in rows:
        contests[run.instance].append(run)
    agreed = 0
    for run, official in rows:
        ours = sum(points(run, rival, True) for rival in contests[run.instance] if rival is not run)
        if abs(ours - official) <= 0.001:
            agreed += 1
        else:
            print(f"{run.entrant} on {run.instance}: {ours:.4f}, but officially {official}")
    print(f"{agreed:,} of {len(rows):,} rows have their official points")
    return int(not rows or agreed < len(rows))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else __doc__)
