"""Where the parts of this installation are, and those of MiniZinc."""

import json
import os
import subprocess
import sysconfig
from functools import cache
from importlib import metadata
from pathlib import Path


def _installed_file(name: str) -> Path | None:
    """Where the installer put a file of ours that lies outside the packages."""
    for distribution in metadata.distributions(name="fzn-solve"):
        for file in distribution.files or []:
            path = Path(str(file.locate())).resolve()
            if file.name == name and path.is_file():
                return path
    return None


def library_folder() -> Path | None:
    checkout = Path(__file__).resolve().parents[1] / "mznlib"
    name = "fzs_natives.mzn"
    marker = checkout / name if checkout.is_dir() else _installed_file(name)
    return marker and marker.parent


def executable_path() -> Path | None:
    name = "fzn-solve.exe" if os.name == "nt" else "fzn-solve"
    beside_python = Path(sysconfig.get_path("scripts")) / name
    return _installed_file(name) or (beside_python if beside_python.exists() else None)


def ask_minizinc(flag: str) -> object:
    """The answer to a flag that prints JSON, or None if MiniZinc is missing or fails."""
    try:
        done = subprocess.run(["minizinc", flag], capture_output=True, text=True, timeout=30)
        return json.loads(done.stdout)
    except (OSError, ValueError, subprocess.TimeoutExpired):
        return None


@cache
def _libraries() -> list[Path]:
    folders = ask_minizinc("--config-dirs")
    standard = Path(folders["mznStdlibDir"], "std") if isinstance(folders, dict) else None
    return [folder for folder in (library_folder(), standard) if folder]


def own_include(includer: Path, name: str) -> Path | None:
    """The user's file that an include means, if any. MiniZinc looks in its libraries first."""
    path = includer.parent / name
    if not os.path.isfile(path):
        return None
    is_shadowed = any(os.path.isfile(folder / name) for folder in _libraries())
    return None if is_shadowed and not os.path.isabs(name) else path
