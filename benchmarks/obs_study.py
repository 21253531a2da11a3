"""The study of Palmieri and Perez, redone with the replay, as the tables of docs/papers.md.

    python benchmarks/obs_study.py SUITE.csv RESULTS.jsonl SECONDS JOBS

It runs what RESULTS.jsonl still lacks, so it can be interrupted and repeated.
"""

import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

from tabulate import tabulate

from fzn_engine.search.settings import PAPER_HEURISTICS
from fzn_solve.replay.report.scores import Tournament
from fzn_solve.replay.results import read_results
from fzn_solve.replay.suite import read_suite

HALVES = {"abs-o": "abs", "ibs-o": "ibs", "wdeg-o": "dom-wdeg"}
PLAIN = "fzn-solve --lookback none --restarts geometric --heuristic"
LEARNING = "fzn-solve --heuristic"
WEIGHTS = [f"{a},{b}" for a in (-1, 0, 1) for b in (-1, 0, 1) if a or b]
# What the paper tried and dropped, and what it leaves unsaid.
VARIANTS = [
    "--obs-delta count",
    "--value least-delta",
    "--obs-gamma 0.1",
    "--obs-gamma 0.9",
    "--obs-failures nothing",
]


def sole_bests(tournament: Tournament) -> Counter[str]:
    """How often each entrant's solution was strictly better than all the others'."""
    counts: Counter[str] = Counter()
    for runs in tournament.contests:
        costs = {run.entrant: run.cost(run.objective) for run in runs if run.objective is not None}
        best = [entrant for entrant, cost in costs.items() if cost == min(costs.values())]
        if len(best) == 1:
            counts.update(best)
    return counts


def play(names: list[str], entrants: list[str]) -> Tournament:
    suite, out, seconds, jobs = sys.argv[1:]
    words = ["fzn-solve", "replay", suite, "--out", out, "--limit", seconds, "--jobs", jobs]
    words += ["--only", f"^({'|'.join(map(re.escape, names))})$"]
    words += [word for entrant in entrants for word in ("--entrant", entrant)]
    subprocess.run(words, check=True, stdout=subprocess.DEVNULL)
    runs = [
        run for run in read_results(Path(out)) if run.instance in names and run.entrant in entrants
    ]
    tournament = Tournament(runs)
    alone = sole_bests(tournament)
    rows = [
        [one.entrant, one.complete, one.closed, one.solved, alone[one.entrant], one.wrong]
        for one in tournament.standings
    ]
    headings = [f"{len(names)} instances", "complete", "closed", "solved", "sole best", "wrong"]
    print("", tabulate(rows, headings, "github", floatfmt=".1f"), sep="\n", flush=True)
    return tournament


def compare(tournament: Tournament, one: str, other: str) -> None:
    pair = Tournament([run for run in tournament.records if run.entrant in (one, other)])
    points = {standing.entrant: standing.complete for standing in pair.standings}
    share = points[one] / (sum(points.values()) or 1)
    better = f"{pair.better_solution[one, other]}:{pair.better_solution[other, one]}"
    print(f"{one}: share {share:.2f}, better solution {better}, against {other}")


def compare_hybrids(tournament: Tournament, head: str) -> None:
    for hybrid, half in HALVES.items():
        compare(tournament, f"{head} {hybrid}", f"{head} {half}")


def main() -> None:
    names = [one.name for one in read_suite(Path(sys.argv[1])) if one.kind != "sat"]
    compare_hybrids(play(names, [f"{PLAIN} {name}" for name in PAPER_HEURISTICS]), PLAIN)
    learners = [f"{LEARNING} {name}" for pair in HALVES.items() for name in pair]
    compare_hybrids(play(names[::2], learners), LEARNING)
    # A default is left unsaid, so that its runs from above count here too.
    weights = [f" --obs-weights {pair}" * (pair != "-1,0") for pair in WEIGHTS]
    play(names[::3], [f"{PLAIN} obs{flag}" for flag in weights])
    alphas = [f" --obs-alpha {alpha}" * (alpha != 0.5) for alpha in (0.25, 0.5, 0.75)]
    play(names[::3], [f"{PLAIN} obs", f"{PLAIN} abs", *(f"{PLAIN} abs-o{flag}" for flag in alphas)])
    for variant in VARIANTS:
        pair = [f"{PLAIN} obs {variant}", f"{PLAIN} obs"]
        compare(play(names[::3], pair), *pair)


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    main()
