"""A run's progress, as one line of a notebook that rewrites itself."""

import sys
from typing import Any

from fzn_solve.run.run import Run

PATIENCE = 1.0  # seconds before the line appears
INTERVAL = 0.5


def is_notebook() -> bool:
    return "ipykernel" in sys.modules and sys.modules["IPython"].get_ipython() is not None


class ProgressLine:
    def __init__(self) -> None:
        self.handle: Any = None
        self.due = PATIENCE

    def update(self, run: Run) -> None:
        if run.seconds >= self.due:
            self.due = run.seconds + INTERVAL
            figures = {"best": run.best and run.best.objective, "bound": run.bound}
            words = [f"{name} {value:.10g}" for name, value in figures.items() if value is not None]
            words += [] if run.gap is None else [f"gap {run.gap:.1%}"]
            self._show(", ".join([f"{run.seconds:.0f} s: {run.solution_count} solutions", *words]))

    def finish(self, run: Run) -> None:
        if self.handle is not None:
            self._show(f"{run.status.value} after {run.seconds:.1f} s")

    def _show(self, text: str) -> None:
        if self.handle is None:
            display = sys.modules["IPython.display"].display
            self.handle = display({"text/plain": text}, raw=True, display_id=True)
        else:
            self.handle.update({"text/plain": text}, raw=True)
