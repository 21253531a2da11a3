"""`fzn-solve why`: say which constraints cannot hold together."""

import argparse
import json
import textwrap
import time
from contextlib import suppress
from dataclasses import asdict
from itertools import groupby
from pathlib import Path

from fzn_engine.search.settings import whole
from fzn_parser.errors import FlatZincError
from fzn_solve.cli.arguments import reader_of
from fzn_solve.cli.solve_command import BAD_INPUT, say
from fzn_solve.explain.explainer import Explainer
from fzn_solve.explain.explanation import Conflict, Culprit, Explanation
from fzn_solve.run.interruption import SignalTrap, Stop
from fzn_solve.run.options import DURATION

MOST_INSTANCES = 20  # that the text shows of one piece
VERDICTS = {
    "satisfiable": "The model is satisfiable: it has a solution, so no constraints conflict.",
    "unknown": "It is not known whether the model has a solution.",
    "unsatisfiable": "The model is unsatisfiable.",
}


def _parser() -> argparse.ArgumentParser:
    description = "Name a minimal set of constraints that cannot hold together."
    parser = argparse.ArgumentParser("fzn-solve why", None, description, allow_abbrev=False)
    add = parser.add_argument
    add(
        "files", nargs="+", type=Path, metavar="FILE", help="a .mzn model and its data, or FlatZinc"
    )
    add("-D", dest="definitions", action="append", default=[], metavar="DATA", help="as in 'n = 4'")
    add("-n", "--conflicts", type=reader_of(whole(0)), default=1, metavar="K", help="0 for all")
    add("--repair", action="store_true", help="also find the fewest constraints to drop")
    add(
        "-t",
        "--time-limit",
        type=reader_of(DURATION._replace(accepts=whole(0).accepts)),
        default=0,
        metavar="TIME",
    )
    add("--json", action="store_true", help="print the answer as JSON")
    return parser


def _culprit_lines(culprit: Culprit) -> list[str]:
    first, *rest = culprit.text.splitlines()
    name = f' "{culprit.name}"' if culprit.name and culprit.name not in culprit.text else ""
    lines = [f"  {culprit.file}:{culprit.line}:{name} {first}"]
    lines += textwrap.indent(textwrap.dedent("\n".join(rest)), " " * 6).splitlines()
    instances = sorted(culprit.instances, key=lambda one: (one.line, one.text))
    for text, group in groupby(instances, lambda one: one.text):
        values = [", ".join(map(" = ".join, one.indices.items())) for one in group if one.indices]
        lines.append(f"    of which: {' '.join(text.split())}")
        lines += [f"      with {one}" for one in values[:MOST_INSTANCES]]
        if len(values) > MOST_INSTANCES:
            lines.append(f"      and {len(values) - MOST_INSTANCES} more, which --json lists")
    return lines


def _conflict_lines(conflict: Conflict, title: str) -> list[str]:
    count = len(conflict.constraints)
    claims = ["the declarations alone cannot hold", "this constraint cannot hold"]
    claim = claims[count] if count < 2 else f"these {count} constraints cannot hold together"
    lines = ["", f"{title}: {claim}."]
    lines += [line for culprit in conflict.constraints for line in _culprit_lines(culprit)]
    if conflict.domains:
        lines.append("It may rest on these declared domains:")
        lines += [
            f"  {' '.join(one.text.split())} (line {one.line} of {one.file})"
            for one in conflict.domains
        ]
    if not conflict.is_minimal:
        return [*lines, "This set may not be minimal."]
    if not conflict.are_instances_minimal:
        lines.append("The set of constraints is minimal, though fewer of their instances may do.")
        return lines
    return [*lines, "This set is minimal."]


def explanation_text(explanation: Explanation, wants_repair: bool) -> str:
    lines, conflicts = [VERDICTS[explanation.status]], explanation.conflicts
    lines += [f"The reason: {explanation.reason}."] if explanation.reason else []
    for number, conflict in enumerate(conflicts, 1):
        heading = f"Conflict {number}" if len(conflicts) > 1 else "Conflict"
        lines += _conflict_lines(conflict, heading)
    if explanation.repair is not None:
        lines += ["", f"The fewest constraints to drop for a solution: {len(explanation.repair)}."]
        lines += [line for culprit in explanation.repair for line in _culprit_lines(culprit)]
    elif wants_repair and conflicts:
        lines += ["", "No constraints were found whose removal gives a solution."]
    return "\n".join(lines + ["", "It was stopped early."] * (not explanation.is_complete))


def main(words: list[str], trap: SignalTrap, started: float) -> int:
    arguments = _parser().parse_intermixed_args(words)
    deadline = started + min(arguments.time_limit, 10**12) / 1000

    def poll() -> None:
        """The trap stays shut, so a signal is heard only here, where the answer is whole."""
        if trap.pending or (arguments.time_limit and time.monotonic() > deadline):
            raise Stop

    try:
        explainer = Explainer(arguments.files, arguments.definitions, poll)
        explanation = explainer.explain(arguments.conflicts, arguments.repair)
    except FlatZincError as error:
        say(f"fzn-solve: error: {error}")
        return BAD_INPUT
    text = explanation_text(explanation, arguments.repair)
    if arguments.json:
        text = json.dumps(asdict(explanation), indent=2)
    with suppress(BrokenPipeError):
        print(text, flush=True)
    return 0
