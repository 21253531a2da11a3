"""Have MiniZinc flatten an edited copy of a model."""

import json
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

from fzn_parser.errors import FlatZincError
from fzn_solve.explain.sources import Edit, Sources
from fzn_solve.installation import library_folder

POLL_SECONDS = 0.05


class Compiler:
    def __init__(
        self, sources: Sources, words: list[str], folder: Path, poll: Callable[[], None]
    ) -> None:
        """The words name the data."""
        self.sources = sources
        self.words = words
        self.folder = folder
        self.poll = poll
        included = {file for _, file in sources.includes}
        self.roots = [file for file in range(len(sources.paths)) if file not in included] or [0]

    def flatten(self, edits: list[Edit]) -> str:
        sources, folder = self.sources, self.folder
        if not shutil.which("minizinc"):
            raise FlatZincError(
                "MiniZinc is not on the PATH, and is needed to read it", str(sources.paths[0])
            )
        keys = {"id": "org.fzn-solve.why", "name": "why", "version": "0", "executable": "fzn-solve"}
        (folder / "why.msc").write_text(json.dumps(keys | {"mznlib": str(library_folder())}))
        (folder / "why.mzn").write_text('include "fzs_why.mzn";\n')
        copies = sources.write_copies(folder, edits)
        command = ["minizinc", "-c", "--solver", str(folder / "why.msc"), "--no-output-ozn"]
        command += ["--fzn", str(folder / "flat.fzn"), *(str(copies[file]) for file in self.roots)]
        if message := self._run([*command, str(folder / "why.mzn"), *self.words]):
            for copy, path in zip(copies, sources.paths):
                message = message.replace(str(copy), str(path))
            raise FlatZincError(f"MiniZinc cannot compile it:\n{message}", str(sources.paths[0]))
        return (folder / "flat.fzn").read_text(encoding="utf-8", errors="replace")

    def _run(self, command: list[str]) -> str:
        """What it says if it fails."""
        with subprocess.Popen(
            command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, errors="replace"
        ) as child:
            try:
                while True:
                    try:
                        message = child.communicate(timeout=POLL_SECONDS)[1].strip()
                        break
                    except subprocess.TimeoutExpired:
                        self.poll()
            finally:
                child.kill()
        self.poll()  # a signal may have ended MiniZinc too
        return (message or f"exit code {child.returncode}") if child.returncode else ""
