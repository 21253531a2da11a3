"""An instance of a suite, and the files that it takes to run one anywhere."""

import hashlib
import os
import re
from dataclasses import dataclass
from pathlib import Path

from fzn_solve.errors import ReplayError
from fzn_solve.installation import own_include

_INCLUDE = re.compile(rb'%[^\n]*|/\*.*?\*/|\binclude\s*"([^"\n]+)"', re.S)


@dataclass(frozen=True)
class Instance:
    name: str
    model: Path
    data: Path | None = None
    kind: str | None = None  # "sat", "min" or "max"
    best: int | float | str | None = None  # the best known objective, "sat" or "unsat"
    proven: bool = False


@dataclass(frozen=True)
class Bundle:
    """An instance's files by their relative paths, so that a worker needs no shared disk."""

    files: dict[str, bytes]
    arguments: list[str]  # the model, and the data if there is any

    @property
    def digest(self) -> str:
        """Of the contents alone, so that a suite may be moved."""
        hashes = [hashlib.sha256(content).digest() for content in self.files.values()]
        return hashlib.sha256(b"".join(hashes)).hexdigest()

    def unpack(self, folder: Path) -> list[str]:
        for name, content in self.files.items():
            path = folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        return [str(folder / name) for name in self.arguments]


def read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise ReplayError(f"{path}: cannot be read: {error.strerror}") from None


def with_includes(model: Path) -> dict[Path, bytes]:
    """A model, and every file near it that it includes. MiniZinc's library has the others."""
    files: dict[Path, bytes] = {}
    pending = [Path(os.path.abspath(model))]
    while pending:
        path = pending.pop()
        if path not in files:
            files[path] = read(path)
            names = [os.fsdecode(name) for name in _INCLUDE.findall(files[path]) if name]
            own = filter(None, (own_include(path, name) for name in names))
            pending += [Path(os.path.abspath(one)) for one in own]
    return files


def bundle(instance: Instance) -> Bundle:
    given = [Path(os.path.abspath(path)) for path in (instance.model, instance.data) if path]
    files = with_includes(given[0]) | {path: read(path) for path in given[1:]}
    root = os.path.commonpath([path.parent for path in files])
    return Bundle(
        {str(path.relative_to(root)): content for path, content in files.items()},
        [str(path.relative_to(root)) for path in given],
    )
