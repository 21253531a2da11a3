"""Play one entrant on one instance, and check its last solution. This runs on a worker."""

import os
import platform
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

import psutil

from fzn_solve.replay.driver import Transcript, find_driver, find_entrant, plain_solver
from fzn_solve.replay.instance import Bundle
from fzn_solve.replay.nearness import loosen_floats
from fzn_solve.replay.processes import Cancelled, Ending, Supervisor, scratch_folder
from fzn_solve.replay.record import Record, is_same
from fzn_solve.version import VERSION

GRACE_SECONDS = 3  # MiniZinc itself kills a solver a little over a second after the limit
LATE_SECONDS = 1  # for a solver that is stopped at the limit to give its answer
CHECK_SECONDS = 30
STREAM_FLAGS = ("--json-stream", "--output-mode", "dzn", "--output-objective", "--statistics")


@dataclass(frozen=True)
class Job:
    blank: Record  # says what to run; the results are still missing
    bundle: Bundle


def _minizinc(
    words: list[str], seconds: float, megabytes: int | None, folder: Path, is_cancelled: Cancelled
) -> tuple[Transcript, Ending]:
    limit = ["--time-limit", str(max(1, round(seconds * 1000)))]
    command = [str(find_driver().executable), *STREAM_FLAGS, *limit, *words]
    transcript = Transcript(seconds + LATE_SECONDS)
    supervisor = Supervisor(seconds + GRACE_SECONDS, megabytes, folder, is_cancelled)
    return transcript, supervisor.run(command, transcript.hear)


def _failure(transcript: Transcript, ending: Ending) -> str:
    if ending.killed_for == "memory":
        return "it passed the memory cap"
    # MiniZinc can be the late one: it may compile past the limit, and it leaves writing a large
    # model and printing a backlog of solutions out of its count.
    was_forced = ending.seconds > transcript.deadline and not transcript.signed_off
    if ending.killed_for or (was_forced and transcript.kind):
        return "it did not stop at the time limit"
    if ending.exit_code or transcript.errors or transcript.verdict == "error":
        words = " ".join([*transcript.errors, ending.stderr]).split()
        return " ".join(words)[:400] or f"it ended with exit code {ending.exit_code}"
    return ""


def note_outcome(record: Record, transcript: Transcript, ending: Ending) -> None:
    """What was found within the limit counts, even if the solver then failed."""
    record.kind = transcript.kind or record.kind
    record.objective = transcript.objective
    record.solutions = [list(pair) for pair in transcript.solutions]
    record.seconds, record.megabytes = ending.seconds, ending.megabytes
    record.compile_seconds = transcript.statistics.get("flatTime")
    record.statistics = transcript.statistics
    record.note = _failure(transcript, ending)
    if transcript.verdict in ("unsatisfiable", "unbounded") and not transcript.solutions:
        record.status = transcript.verdict
    elif transcript.solutions:
        record.status = "optimal" if transcript.verdict == "optimal" else "satisfied"
    else:
        record.status = "error" if record.note else "unknown"


def _check(
    record: Record, solution: str, files: list[str], folder: Path, is_cancelled: Cancelled
) -> tuple[str, str]:
    """Give the solution back to the model as data. Return the outcome, and why."""
    given = folder / "solution.dzn", folder / "solution-floats.mzn"
    for path, text in zip(given, loosen_floats(solution)):
        path.write_text(text, encoding="utf-8")
    words = ["--fzn-flag", "--check", "--allow-multiple-assignments", *files, *map(str, given)]
    with plain_solver().configuration() as solver:
        words = ["--solver", solver, *words]
        again, ending = _minizinc(words, CHECK_SECONDS, None, folder, is_cancelled)
    if again.verdict == "unsatisfiable":
        return "failed", "the model rejects the solution"
    if not again.solutions:
        return "unchecked", f"unchecked: {_failure(again, ending) or 'too slow'}"
    if record.objective is None or again.objective is None:
        return "passed", ""
    # Variables that the solution does not show may leave room for a better objective.
    gain = record.cost(record.objective) - record.cost(again.objective)
    if is_same(record.objective, again.objective):
        return "passed", ""
    if (gain < 0 and again.verdict == "optimal") or (gain > 0 and record.status == "optimal"):
        return "failed", f"the solution is worth {again.objective}, not {record.objective}"
    return ("passed", "") if gain >= 0 else ("unchecked", "unchecked: too slow")


def _machine() -> dict[str, object]:
    return {
        "host": platform.node(),
        "system": platform.platform(),
        "cores": os.cpu_count(),
        "megabytes": psutil.virtual_memory().total >> 20,
    }


def play(job: Job, is_cancelled: Cancelled) -> Record:
    solver, flags = find_entrant(job.blank.entrant)
    record = replace(job.blank, machine=_machine())
    record.started = datetime.now(UTC).isoformat(timespec="seconds")
    record.versions = {
        "solver": f"{solver.id} {solver.version}",
        "minizinc": ".".join(map(str, find_driver().parsed_version)),
        "replay": VERSION,
    }
    if {"-i", "-a"} & set(solver.stdFlags):
        flags.append("--intermediate-solutions")
    if record.seed is not None:
        flags += ["--random-seed", str(record.seed)]
    with scratch_folder() as folder, solver.configuration() as name:
        files = job.bundle.unpack(folder / "instance")
        words = ["--solver", name, *flags, *files]
        transcript, ending = _minizinc(words, record.limit, record.memory, folder, is_cancelled)
        note_outcome(record, transcript, ending)
        if transcript.solutions:
            solution = transcript.last_solution
            record.check, why = _check(record, solution, files, folder, is_cancelled)
            record.note = "; ".join(filter(None, [why, record.note]))
        record.note = record.note.replace(f"{folder / 'instance'}/", "")
    return record
