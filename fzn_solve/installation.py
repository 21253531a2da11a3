"""Where the parts of this installation are."""

import sysconfig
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
    marker = checkout / "fzn_solve.mzn" if checkout.is_dir() else _installed_file("fzn_solve.mzn")
    return marker and marker.parent


def executable_path() -> Path | None:
    beside_python = Path(sysconfig.get_path("scripts")) / "fzn-solve"
    return _installed_file("fzn-solve") or (beside_python if beside_python.exists() else None)
