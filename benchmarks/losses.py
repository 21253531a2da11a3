"""Kill workers at random, with `-p` and on a local cluster. The verdicts must not change.

    python benchmarks/losses.py [--count N] [--seed S] FILE.fzn...

Each file should take one worker a few seconds. One that has no objective is listed. Linux only.
"""

import argparse
import random
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import psutil
from clusters import Cluster

MEAN_PAUSE = 0.7  # seconds between two kills


def searchers() -> list[psutil.Process]:
    """Wherever their parent has gone."""
    found = psutil.process_iter(["cmdline"])
    return [one for one in found if "fzn_solve.run.workers.child" in (one.info["cmdline"] or [])]


def verdict(path: Path, flags: list[str], strike: Callable[[], None]) -> tuple[object, int]:
    """With the number of deaths that it reported."""
    lists = re.search(r"\ssatisfy\s*;\s*$", path.read_text()) is not None
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        words = ["fzn-solve", "-f", "-s", "--check", "-t", "2m", *["-a"] * lists, *flags, str(path)]
        child = subprocess.Popen(words, stdout=out, stderr=errors)
        while child.poll() is None:
            with suppress(subprocess.TimeoutExpired):
                child.wait(random.expovariate(1 / MEAN_PAUSE))
            if child.poll() is None:
                strike()
        out.seek(0)
        errors.seek(0)
        answer, _, figures = out.read().partition("%%%")
        deaths = errors.read().count("has died")
    *solutions, status = answer.split("----------\n")
    what = sorted(solutions) if lists else re.findall(r"objective=(\S+)", figures)
    return (child.returncode, status, what), deaths


def has_survivor() -> bool:
    for _ in range(20):
        if not searchers():
            return False
        time.sleep(0.1)
    return True


def kill_a_child() -> None:
    with suppress(psutil.Error, IndexError):
        random.choice(psutil.Process().children()[-1].children()).kill()


def replace_a_machine(cluster: Cluster, machines: list[subprocess.Popen[bytes]]) -> None:
    """One stays, so that the solve goes on."""
    if random.random() < 0.5:
        machines.pop(random.randrange(len(machines))).kill()
        machines.append(cluster.add_worker(threads=random.choice([1, 2])))


def play(
    name: str, expected: dict[Path, object], count: int, run: Callable[[Path], tuple[object, int]]
) -> int:
    faults = deaths = 0
    for k in range(count):
        path = list(expected)[k % len(expected)]
        found, died = run(path)
        deaths += died
        if (stays := has_survivor()) or found != expected[path]:
            faults += 1
            print(f"{name} {k}, {path.name}:", "a process stayed" if stays else f"{found!r:.200}")
    print(f"{name}: {count} runs, {deaths} deaths, {faults} faults", flush=True)
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("--count", type=int, default=50, help="runs of each kind")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("files", type=Path, nargs="+")
    words = parser.parse_args()
    random.seed(words.seed)
    expected = {path: verdict(path, [], lambda: None)[0] for path in words.files}
    faults = play(
        "processes", expected, words.count, lambda path: verdict(path, ["-p", "4"], kill_a_child)
    )
    with tempfile.TemporaryDirectory() as folder, Cluster(Path(folder)) as cluster:
        machines, flags = [cluster.add_worker() for _ in range(2)], ["--scheduler", cluster.address]
        faults += play(
            "cluster",
            expected,
            words.count,
            lambda path: verdict(path, flags, lambda: replace_a_machine(cluster, machines)),
        )
    return faults


if __name__ == "__main__":
    sys.exit(main())
