"""Time two workers on a local cluster against `-p 2`, in turns.

python benchmarks/cluster_cost.py [--limit TIME] FILE.fzn...
"""

import argparse
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

from clusters import Cluster


def seconds(path: Path, *flags: str) -> float | None:
    """None if it has not come to a proof."""
    started = time.monotonic()
    output = subprocess.check_output(["fzn-solve", "-f", *flags, path], text=True)
    is_closed = output.endswith(("==========\n", "=====UNSATISFIABLE=====\n"))
    return time.monotonic() - started if is_closed else None


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--limit", default="30s")
    parser.add_argument("files", type=Path, nargs="+")
    words, ratios = parser.parse_args(), []
    with tempfile.TemporaryDirectory() as folder, Cluster(Path(folder)) as cluster:
        for _ in range(2):
            cluster.add_worker()
        for path in words.files:
            ways = ("-p", "2"), ("--scheduler", cluster.address)
            here, there = (seconds(path, "-t", words.limit, *way) for way in ways)
            shown = (f"{time:8.2f}" if time else f"{'open':>8}" for time in (here, there))
            print(f"{path.stem:40.40}", *shown, flush=True)
            ratios += [there / here] if here and there else []
    print(f"on the {len(ratios)} that both closed, the cluster takes {geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    main()
