"""Run the fuzzers on fresh seeds for some minutes of one core.

    python tests/fuzz/campaign.py MINUTES [--first-seed N] [NAME...]

Each batch runs in a process of its own, so a crash or a hang is reported like any other failure.
`--first-seed N 0 NAME` runs that one seed again, and prints the whole model that fails.
"""

import argparse
import faulthandler
import multiprocessing
import os
import sys
import time
import traceback
import warnings
from collections import Counter
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"
sys.path += [str(Path(__file__).parents[2] / name) for name in ("tests/support", "benchmarks")]

import expressions
import inputs
import libraries
import mixtures
import programs
import query_series
import shapes

# Each takes a seed, and counts how its runs ended. The number is its share of the time.
FUZZERS = {
    "integers": (mixtures.integers, 5),
    "floats": (mixtures.with_floats, 3),
    "listing": (mixtures.listing, 1),
    "extremes": (mixtures.extremes, 1),
    "workers": (mixtures.workers, 3),
    "routes": (shapes.routes, 3),
    "schedules": (shapes.schedules, 2),
    "queries": (query_series.against_fresh_solvers, 2),
    "programs": (programs.against_highs, 2),
    "expressions": (expressions.against_enumeration, 1),
    "minizinc": (libraries.against_gecode, 2),
    "text": (inputs.text, 1),
    "json": (inputs.json_form, 1),
}
BATCH_SECONDS = 5
HANG_SECONDS = 30


def _batch(name, seed, line):
    faulthandler.enable()
    end = time.monotonic() + BATCH_SECONDS
    while time.monotonic() < end:
        faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
        try:
            line.send(FUZZERS[name][0](seed))
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            cause = f"{error!r:.150} at {Path(place.filename).name}:{place.lineno}"
            print(f"{name} {seed}: {cause}", flush=True)
            line.send(Counter(["FAILED"]))
        seed += 1


def run_batch(name, seed):
    """The counts of each seed in turn."""
    ours, theirs = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=_batch, args=(name, seed, theirs))
    child.start()
    theirs.close()
    counts = []
    try:
        while True:
            counts.append(ours.recv())
    except EOFError:
        child.join()
    if child.exitcode:
        print(f"{name} {seed + len(counts)}: crashed or hung", flush=True)
        counts.append(Counter(["FAILED"]))
    return counts


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("minutes", type=float)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--first-seed", type=int, default=1000)
    words = parser.parse_intermixed_args()
    warnings.simplefilter("error", RuntimeWarning)
    names = words.names or list(FUZZERS)
    if unknown := set(names) - set(FUZZERS):
        parser.error(f"found {', '.join(unknown)}; expected some of {', '.join(FUZZERS)}")
    if not words.minutes:
        print(*(FUZZERS[name][0](words.first_seed) for name in names))
        return 0
    seconds, counts = dict.fromkeys(names, 0.0), {name: [] for name in names}
    while sum(seconds.values()) < 60 * words.minutes:
        name, started = min(names, key=lambda x: seconds[x] / FUZZERS[x][1]), time.monotonic()
        counts[name] += run_batch(name, words.first_seed + len(counts[name]))
        seconds[name] += time.monotonic() - started
    for name, each in counts.items():
        print(f"{name}: {len(each)} seeds in {seconds[name]:.0f} s, {dict(sum(each, Counter()))}")
    return any("FAILED" in one for each in counts.values() for one in each)


if __name__ == "__main__":
    sys.exit(main())
