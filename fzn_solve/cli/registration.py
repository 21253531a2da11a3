"""`fzn-solve register`: tell MiniZinc where this installation is."""

import argparse
import json
import os
import shutil
import sys
from pathlib import Path

from fzn_solve.cli.arguments import default_text, long_flags
from fzn_solve.installation import ask_minizinc, executable_path, library_folder
from fzn_solve.run.options import declared_options
from fzn_solve.version import VERSION

SOLVER_ID = "org.fzn-solve.fzn-solve"
FILE_NAME = "fzn-solve.msc"
# In a wheel the library lies beside the folder of configurations; in a checkout, at the top.
INSTALLED_LIBRARY = "../fzn-solve"
# MiniZinc drops these for a hierarchy of goals, and the number after `-n-o` always, if it finds
# their names in a configuration. With a space after the name, it passes them on as they are.
MANGLED = ("-a-o", "-n-o")


def _extra_flags() -> list[list[str]]:
    rows = []
    for name, default, option in declared_options():
        if option.short and option.short not in MANGLED:
            continue
        kind = option.kind.minizinc
        if default is None:  # the IDE needs something to show; MiniZinc never passes it on
            shown = kind.split(":")[1] if kind.startswith("opt:") else "0" * (kind != "string")
        else:
            shown = default_text(default).lower()
        flag, *others = long_flags(name, option) + [f"{option.short} "] * bool(option.short)
        rows.append([flag, option.help, kind, shown])
        rows += [[other, f"on the command line, for {flag}", kind, shown] for other in others]
    return rows


def configuration(executable: str = "fzn-solve", library: str = INSTALLED_LIBRARY) -> str:
    """The text of a solver configuration. Every key in it is known to MiniZinc 2.6."""
    shorts = [option.short for _, _, option in declared_options() if option.short]
    keys = {
        "id": SOLVER_ID,
        "name": "fzn-solve",
        "description": "A clause-learning constraint solver, written in Python",
        "version": VERSION,
        "executable": executable,
        "mznlib": library,
        "tags": ["cp", "lcg", "int", "float", "set", "restart"],
        "stdFlags": [flag for flag in shorts if flag not in MANGLED],
        "supportsFzn": True,
        "needsSolns2Out": True,
        "extraFlags": _extra_flags(),
    }
    return json.dumps(keys, ensure_ascii=False, indent=2) + "\n"


def user_folder() -> Path:
    folders = ask_minizinc("--config-dirs")
    if isinstance(folders, dict) and "userSolverConfigDir" in folders:
        return Path(folders["userSolverConfigDir"])
    return Path.home() / ".minizinc" / "solvers"


def _visibility(path: Path) -> str:
    if not shutil.which("minizinc"):
        return "MiniZinc is not on the PATH. Install it (Debian: apt-get install minizinc)."
    solvers = ask_minizinc("--solvers-json")
    files = [
        Path(solver["extraInfo"].get("configFile", "")).resolve()
        for solver in (solvers if isinstance(solvers, list) else [])
        if solver["id"] == SOLVER_ID
    ]
    if path not in files:
        return f"MiniZinc does not look there. Add {path.parent} to MZN_SOLVER_PATH."
    if len(set(files)) > 1:
        others = ", ".join(str(file) for file in files if file != path)
        return f"MiniZinc also sees {others}, and may use that instead."
    return "Try it: minizinc --solver fzn-solve model.mzn"


def _register(path: Path) -> str:
    executable, library = executable_path(), library_folder()
    if executable is None or library is None:
        raise OSError(0, "the fzn-solve command or its MiniZinc library is missing; reinstall")
    path.parent.mkdir(parents=True, exist_ok=True)
    # A half-written configuration would make MiniZinc complain on every run.
    draft = path.with_suffix(".draft")
    draft.write_text(configuration(str(executable), str(library)), encoding="utf-8")
    os.replace(draft, path)
    return f"Wrote {path}\n{_visibility(path)}"


def _unregister(path: Path) -> str:
    if not path.exists():
        return f"Nothing to undo: there is no {path}"
    path.unlink()
    return f"Removed {path}"


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser("fzn-solve register", description=__doc__)
    parser.add_argument(
        "--into", metavar="DIR", type=Path, help="the folder (default: MiniZinc's user folder)"
    )
    parser.add_argument(
        "--undo", action="store_true", help="remove the configuration from that folder"
    )
    arguments = parser.parse_args(words)
    path = (arguments.into or user_folder()).resolve() / FILE_NAME
    try:
        print(_unregister(path) if arguments.undo else _register(path))
    except OSError as error:
        print(f"fzn-solve: error: {path}: {error.strerror}", file=sys.stderr)
        return 1
    return 0
