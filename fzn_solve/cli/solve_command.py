"""`fzn-solve FILE`: run the solver, and print what MiniZinc expects."""

import os
import sys
import time
from contextlib import suppress

from fzn_engine.core import store
from fzn_engine.search.settings import OptionError
from fzn_engine.solver.outcome import Status
from fzn_parser.errors import FlatZincError, Source
from fzn_parser.files import read_source, read_standard_input
from fzn_solve.cli.arguments import parse_arguments
from fzn_solve.cli.output import STATUS_LINES, SolutionFormat, statistics_text
from fzn_solve.cli.progress import ProgressTable
from fzn_solve.errors import ClusterError, WrongSolutionError
from fzn_solve.run.interruption import SignalTrap
from fzn_solve.run.options import Options
from fzn_solve.run.run import Observer, Run

BAD_INPUT = 1
BAD_USAGE = 2
WRONG_SOLUTION = 3


def say(message: str) -> None:
    """A diagnostic that cannot be written is no reason to stop."""
    with suppress(OSError):
        os.write(2, f"{message}\n".encode(errors="replace"))


def write(text: str) -> None:
    data = memoryview(text.encode())
    while data:
        data = data[os.write(1, data) :]


class Printer(Observer):
    def __init__(self, options: Options, trap: SignalTrap) -> None:
        self.options = options
        self.trap = trap
        self.table = ProgressTable(say) if options.verbose else None
        self.format: SolutionFormat | None = None
        self.printed: object = None

    def on_solution(self, run: Run) -> None:
        options = self.options
        if self.table:
            self.table.note_solution(run)
        each = options.all_solutions or options.intermediate or options.num_solutions is not None
        if each or run.is_listing:
            with self.trap:  # a solution is printed whole or not at all
                self._print_best(run)

    def on_optimum(self, run: Run) -> None:
        with self.trap:
            self._print_best(run)

    def on_progress(self, run: Run) -> None:
        self.trap.check()
        if self.table:
            self.table.update(run)

    def on_warning(self, message: str) -> None:
        say(f"fzn-solve: warning: {message}")

    def _print_best(self, run: Run) -> None:
        if run.best is not None and run.best is not self.printed:
            self._print(run, run.shown(run.best))
            self.printed = run.best

    def _print(self, run: Run, shown: list[object]) -> None:
        assert run.loaded is not None
        self.format = self.format or SolutionFormat(run.loaded.columns)
        write(self.format.text(shown))

    def finish(self, run: Run) -> None:
        if self.table:
            self.table.finish(run)
        if run.status != Status.UNBOUNDED:
            self._print_best(run)
            for point in run.unproved_points:
                self._print(run, run.shown(point))
        if run.core is not None:
            write(f"%%%mzn-core: [{', '.join(run.core)}]\n")
        write(STATUS_LINES[run.status.value])
        if self.options.statistics:
            write(statistics_text(run.statistics() | {"peakMem": _peak_megabytes()}))


def _peak_megabytes() -> float:
    if sys.platform == "win32":
        import psutil

        return round(psutil.Process().memory_info().peak_wset / 2**20, 1)
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return round(peak / (2**20 if sys.platform == "darwin" else 2**10), 1)


def _solve(path: str, run: Run, printer: Printer, trap: SignalTrap) -> None:
    def read() -> Source:
        trap.release()
        return read_standard_input() if path == "-" else read_source(path)

    try:
        run.execute(read, trap.disarm)
    except (ImportError, RuntimeError) as error:
        # A `Stop` that lands in an import or a class definition may come out as one of these.
        if not trap.pending or isinstance(error, WrongSolutionError):
            raise
    printer.finish(run)
    run.draw_front()


def main(words: list[str], trap: SignalTrap, started: float) -> int:
    path, options = parse_arguments(words)
    printer = Printer(options, trap)
    if store.__file__.endswith(".py"):
        printer.on_warning(
            "the solver is not compiled, and runs some 75 times slower: reinstall it"
        )
    if options.time_limit:
        trap.set_alarm(min(options.time_limit, 10**12) / 1000 - (time.monotonic() - started))
    try:
        _solve(path, Run(options, printer, started), printer, trap)
    except (FlatZincError, ClusterError) as error:
        say(f"fzn-solve: error: {error}")
        return BAD_INPUT
    except OptionError as error:
        say(f"fzn-solve: error: {error}")
        return BAD_USAGE
    except WrongSolutionError as error:
        say(f"fzn-solve: internal error, please report it: {error}")
        return WRONG_SOLUTION
    except BrokenPipeError:
        return 0  # the reader has all that it wants
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        say(f"fzn-solve: error: {place}input or output failed: {error.strerror}")
        return BAD_INPUT
    return 0
