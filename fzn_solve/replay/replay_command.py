"""Run solvers on a suite, check their answers, and append each run to a results file.

After an interruption, the same command runs only what is missing.
"""

import argparse
import os
import re
import shlex
import signal
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from tqdm import tqdm

from fzn_engine.search.settings import PAPER_HEURISTICS, real, whole
from fzn_solve.cli.arguments import parse_arguments, reader_of
from fzn_solve.errors import ReplayError
from fzn_solve.replay.driver import find_entrant
from fzn_solve.replay.folders import Pairing
from fzn_solve.replay.instance import Instance, bundle
from fzn_solve.replay.job import Job
from fzn_solve.replay.pools import play_here, play_on_cluster
from fzn_solve.replay.record import Record
from fzn_solve.replay.report.scores import Tournament
from fzn_solve.replay.report.tables import printable, summary
from fzn_solve.replay.results import ResultsFile, check_comparable, each_once, read_results
from fzn_solve.replay.suite import read_suite

DEFAULT_ENTRANTS = [f"fzn-solve --heuristic {name}" for name in PAPER_HEURISTICS]


def _pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(f"'{text}' is no regular expression: {error}") from None


def _seeds(text: str) -> list[int]:
    return list(dict.fromkeys(map(reader_of(whole(0)), text.split(","))))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("fzn-solve replay", description=__doc__, allow_abbrev=False)
    add, count = parser.add_argument, reader_of(whole(1))
    seconds = reader_of(real("seconds, above 0 and up to 2,000,000", lambda x: 0 < x <= 2e6))
    add("suite", type=Path, metavar="SUITE", help="a CSV file, or a folder of models and data")
    add("--entrant", action="append", metavar="'SOLVER FLAGS'",
        help="may be repeated (default: the seven heuristics of the OBS paper)")  # fmt: skip
    add("--limit", type=seconds, default=60.0, metavar="SECONDS",
        help="for each run, compiling included (default: 60)")  # fmt: skip
    add("--out", type=Path, default=Path("results.jsonl"), metavar="FILE",
        help="the results (default: results.jsonl)")  # fmt: skip
    add("--only", type=_pattern, default="", metavar="REGEX", help="instances whose name matches")
    add("--seeds", type=_seeds, default=[None], metavar="1,2,3", help="one run for each seed")
    add("--memory", type=count, metavar="MB", help="end a run whose processes use more")
    add("--dry-run", action="store_true", help="list the instances, and run nothing")
    where = parser.add_mutually_exclusive_group().add_argument
    where("--jobs", type=count, default=1, metavar="N", help="runs at once (default: 1)")
    where("--scheduler", metavar="ADDRESS", help="run on the workers of this Dask scheduler")
    return parser


def _say(message: str) -> None:
    tqdm.write(printable(message), sys.stderr)


def _instances(suite: Path, only: re.Pattern[str]) -> list[Instance]:
    if suite.suffix in (".mzn", ".dzn", ".fzn"):
        raise ReplayError(f"{suite}: expected a CSV file or a folder; give the model's folder")
    if suite.is_dir():
        pairing = Pairing(suite, lambda name: bool(only.search(name)))
        instances = pairing.instances(os.cpu_count() or 1)
        for path, why in sorted(pairing.left_out.items()):
            _say(f"left out {path.relative_to(pairing.root)}: {why}")
    else:
        instances = [instance for instance in read_suite(suite) if only.search(instance.name)]
    if not instances:
        raise ReplayError(
            f"{suite}: no instance" + f" matches '{only.pattern}'" * bool(only.pattern)
        )
    return instances


def _entrants(arguments: argparse.Namespace) -> list[str]:
    """Each once, and checked, unless only a cluster's workers can tell."""
    entrants = [text.strip() for text in arguments.entrant or DEFAULT_ENTRANTS]
    if not (arguments.dry_run or arguments.scheduler):
        for entrant in entrants:
            _, flags = find_entrant(entrant)
            # A misspelt value would otherwise be recorded as a failure on every instance.
            if shlex.split(entrant)[0] == "fzn-solve":
                parse_arguments([*flags, "model.fzn"], ignore_unknown=True)
    return list(dict.fromkeys(entrants))


def _blanks(arguments: argparse.Namespace, entrants: list[str], instance: Instance) -> list[Record]:
    digest = bundle(instance).digest
    return [
        Record(
            instance=instance.name,
            entrant=entrant,
            seed=seed,
            limit=arguments.limit,
            memory=arguments.memory,
            digest=digest,
            kind=instance.kind,
            best=instance.best,
            proven=instance.proven,
        )
        for seed in arguments.seeds
        for entrant in entrants
    ]


def _jobs(blanks: list[Record], instances: list[Instance]) -> Iterator[Job]:
    by_name = {instance.name: instance for instance in instances}
    for blank in blanks:
        files = bundle(by_name[blank.instance])
        if files.digest != blank.digest:
            raise ReplayError(f"the files of '{blank.instance}' have changed during the replay")
        yield Job(blank, files)


def _missing(blanks: list[Record], done: list[Record], out: Path) -> list[Record]:
    check_comparable([*done, *blanks], out, "name another file with --out")
    keys = {record.key for record in done}
    return [blank for blank in blanks if blank.key not in keys]


def _play(arguments: argparse.Namespace, jobs: Iterator[Job], count: int, out: ResultsFile) -> None:
    if arguments.scheduler:
        records = play_on_cluster(jobs, arguments.scheduler)
    else:
        records = play_here(jobs, arguments.jobs)
    versions = {record.entrant: record.versions for record in out.records if record.versions}
    with closing(records):
        for record in tqdm(records, total=count, unit="run", disable=None):
            out.append(record)
            if record.note:
                _say(f"{record.entrant} on {record.instance}: {record.note}")
            own = record.versions
            if own and versions.setdefault(record.entrant, own) != own:
                _say(f"warning: earlier runs of {record.entrant} used {versions[record.entrant]}")
                versions[record.entrant] = record.versions


def main(words: list[str]) -> int:
    arguments = _parser().parse_args(words)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    entrants = _entrants(arguments)
    instances = _instances(arguments.suite, arguments.only)
    blanks = [blank for instance in instances for blank in _blanks(arguments, entrants, instance)]
    if arguments.dry_run:
        done = read_results(arguments.out) if arguments.out.is_file() else []
        for one in instances:
            cells = one.name, one.kind or "?", one.best, one.model, one.data
            print("\t".join(printable(str(cell)) if cell is not None else "-" for cell in cells))
        count = len(_missing(blanks, done, arguments.out))
        hours = count * arguments.limit / 3600
        print(
            f"{len(instances):,} instances; {count:,} runs to do, in at most {hours:.2f} core hours"
        )
        return 0
    out = ResultsFile(arguments.out)
    missing = _missing(blanks, out.records, arguments.out)
    if len(missing) < len(blanks):
        _say(f"{len(blanks) - len(missing):,} of {len(blanks):,} runs are already in {out.path}")
    if missing:
        _play(arguments, _jobs(missing, instances), len(missing), out)
    print(summary(Tournament(each_once(out.records))))
    return 0
