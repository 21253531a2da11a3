"""The command line, built from the declaration of the options."""

import argparse
import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from fzn_engine.search.settings import Kind, Option, Settings, flag_of
from fzn_solve.run.options import Options, declared_options
from fzn_solve.version import VERSION

USAGE = """fzn-solve [-a] [-n K] [-i] [-f] [-p N] [-r SEED] [-s] [-v] [-t TIME] [options] FILE
       fzn-solve why MODEL [DATA...] [-n K] [--repair] [-t TIME] [--json]
       fzn-solve register [--into DIR] [--undo]
       fzn-solve replay SUITE [--entrant 'SOLVER FLAGS']... [--limit SECONDS] [--out FILE] ...
       fzn-solve report RESULTS [--html FILE] [--csv FILE]"""
DESCRIPTION = "Solve a FlatZinc model. Exit 0 for any answer, 1 for bad input, 2 for bad usage."
BRIEF_USAGE = "usage: fzn-solve [options] FILE\n\nSolve a FlatZinc model; - is standard input.\n"
USUAL = (
    *("free_search", "all_solutions", "num_solutions", "intermediate", "time_limit", "gap"),
    *("parallel", "random_seed", "statistics", "verbose", "check"),
)
BRIEF_END = """
Other commands, each with its own --help:
  fzn-solve register   let MiniZinc find the solver
  fzn-solve why        explain why a model has no solution
  fzn-solve replay     run solvers on a suite; `report` ranks them

--help-all shows every flag, with those of the papers' heuristics."""
# The headings of the help, by how the names of their options start.
GROUPS = {
    "restart": "restarts",
    "obs_": "objective-based search (obs, abs-o, ibs-o, wdeg-o)",
    "ibs_": "impact-based search (ibs, ibs-o)",
    "abs_": "activity-based search (abs, abs-o)",
    "float_": "continuous floats",
}


def _group(name: str, option: Option) -> str:
    rest = "search" if hasattr(Settings, name) else "other options"
    own = (heading for start, heading in GROUPS.items() if name.startswith(start))
    return "standard MiniZinc flags" if option.short else next(own, rest)


def default_text(default: Any) -> str:
    return ",".join(f"{part:g}" for part in default) if isinstance(default, tuple) else str(default)


def long_flags(name: str, option: Option) -> list[str]:
    return [flag_of(one) for one in (name, option.alias) if one]


def reader_of(kind: Kind) -> Callable[[str], Any]:
    def read(text: str) -> Any:
        try:
            value = kind.parse(text)
            if kind.accepts(value):
                return value
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"found '{text}'; expected {kind.expected}")

    return read


def _help(default: Any, option: Option) -> str:
    text = option.help
    if default not in (None, ()) and option.kind.metavar:
        text += f" (default: {default_text(default)})"
    if option.kind.metavar == "NAME":
        text += f"; {option.kind.expected}"
    return text.replace("%", "%%")


class _BriefHelp(argparse.Action):
    """It fits a screen of 24 lines of 80."""

    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        lines = [BRIEF_USAGE]
        for name, _default, option in declared_options():
            if name in USUAL:
                flag = f"{option.short or flag_of(name)} {option.kind.metavar}"
                lines.append(f"  {flag:9}{option.help}")
        print(*lines, BRIEF_END, sep="\n")
        parser.exit()


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "fzn-solve", USAGE, DESCRIPTION, allow_abbrev=False, add_help=False
    )
    parser.add_argument(
        "-h",
        "--help",
        action=_BriefHelp,
        nargs=0,
        default=argparse.SUPPRESS,
        help="show the usual flags",
    )
    parser.add_argument("--help-all", action="help", help="show all flags")
    parser.add_argument("file", metavar="FILE", help="a FlatZinc file, or - for standard input")
    parser.add_argument("--version", action="version", version=f"fzn-solve {VERSION}")
    group_for = cache(parser.add_argument_group)
    for name, default, option in declared_options():
        group = group_for(_group(name, option))
        names = [*filter(None, [option.short]), *long_flags(name, option)]
        details: dict[str, Any] = {"action": "store_true"}
        if option.kind.metavar:
            details = {"type": reader_of(option.kind), "metavar": option.kind.metavar}
        group.add_argument(*names, default=default, help=_help(default, option), **details)
    return parser


def _join_negative_values(words: Sequence[str]) -> list[str]:
    """argparse would take the value in `--obs-weights -1,0` for a flag."""
    joined: list[str] = []
    for word in words:
        if joined and re.fullmatch(r"--[a-z-]+", joined[-1]) and re.match(r"-[\d.]", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def parse_arguments(words: Sequence[str], ignore_unknown: bool = False) -> tuple[str, Options]:
    """The file and the options. Exits with a message, and status 2, if they are bad."""
    parser = _parser()
    # The solver configuration gives some short flags a space; registration.py says why.
    words = _join_negative_values([w.rstrip() if w.startswith("-") else w for w in words])
    given = parser.parse_known_args(words)[0] if ignore_unknown else parser.parse_args(words)
    arguments = vars(given)
    return arguments.pop("file"), Options(**arguments)
