"""A Dask cluster on this machine, which listens on the loopback address alone."""

import json
import os
import subprocess
import sysconfig
import time
from pathlib import Path
from typing import Self

DASK = Path(sysconfig.get_path("scripts"), "dask")
LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.processes: list[subprocess.Popen[bytes]] = []

    def __enter__(self) -> Self:
        file = self.folder / "scheduler.json"
        self.scheduler = self._start(["scheduler", "--port", "0", "--scheduler-file", str(file)])
        while not (file.exists() and file.read_text().endswith("}")):
            assert self.scheduler.poll() is None
            time.sleep(0.05)
        self.address: str = json.loads(file.read_text())["address"]
        return self

    def __exit__(self, *exception: object) -> None:
        for process in self.processes:
            process.kill()
            process.wait()

    def add_worker(
        self, threads: int = 1, name: str = "", **variables: str
    ) -> subprocess.Popen[bytes]:
        """Return once it has joined."""
        words = ["worker", self.address, "--no-nanny", "--nthreads", str(threads)]
        worker = self._start(words + ["--name", name] * bool(name), **variables)
        while "Registered to" not in self._log(len(self.processes) - 1).read_text():
            assert worker.poll() is None
            time.sleep(0.05)
        return worker

    def _log(self, number: int) -> Path:
        return self.folder / f"dask-{number}.log"

    def _start(self, words: list[str], **variables: str) -> subprocess.Popen[bytes]:
        with self._log(len(self.processes)).open("w") as log:
            process = subprocess.Popen(
                [DASK, *words, *LOCAL], stderr=log, cwd=self.folder, env=os.environ | variables
            )
        self.processes.append(process)
        return process
