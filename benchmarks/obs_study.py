"""The study of Palmieri and Perez, redone with the replay, as the tables of docs/search.md.

    python benchmarks/obs_study.py SUITE.csv RESULTS.jsonl SECONDS JOBS

It runs what RESULTS.jsonl still lacks, so it can be interrupted and repeated.
"""

import re
import subprocess
import sys
from pathlib import Path

from tabulate import tabulate

from engine.search.settings import PAPER_HEURISTICS
from fzn_solve.replay.results import read_results
from fzn_solve.replay.scores import Tournament
from fzn_solve.replay.suite import read_suite

HALVES = {"abs-o": "abs", "ibs-o": "ibs", "wdeg-o": "dom-wdeg"}
PLAIN = "fzn-solve --lookback none --restarts geometric --heuristic"
LEARNING = "fzn-solve --heuristic"
WEIGHTS = [f"{a},{b}" for a in (-1, 0, 1) for b in (-1, 0, 1) if a or b]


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
    rows = [
        [one.entrant, one.complete, one.closed, one.solved, one.wrong]
        for one in tournament.standings
    ]
    headings = [f"{len(names)} instances", "complete", "closed", "solved", "wrong"]
    print("", tabulate(rows, headings, "github", floatfmt=".1f"), sep="\n", flush=True)
    return tournament


def main() -> None:
    names = [one.name for one in read_suite(Path(sys.argv[1])) if one.kind != "sat"]
    for head in (PLAIN, LEARNING):
        tournament = play(names, [f"{head} {name}" for name in PAPER_HEURISTICS])
        for hybrid, half in HALVES.items():
            pair = f"{head} {hybrid}", f"{head} {half}"
            better, faster = (
                f"{table[pair]}:{table[pair[::-1]]}"
                for table in (tournament.better_solution, tournament.faster_proof)
            )
            print(f"{hybrid} against {half}: better solution {better}, faster proof {faster}")
    # A default is left unsaid, so that its runs from above count here too.
    weights = [f" --obs-weights {pair}" * (pair != "-1,0") for pair in WEIGHTS]
    play(names[::3], [f"{PLAIN} obs{flag}" for flag in weights])
    alphas = [f" --obs-alpha {alpha}" * (alpha != 0.5) for alpha in (0.25, 0.5, 0.75)]
    play(names[::3], [f"{PLAIN} abs", *(f"{PLAIN} abs-o{flag}" for flag in alphas)])


if __name__ == "__main__":
    if len(sys.argv) != 5:
        sys.exit(__doc__)
    main()
