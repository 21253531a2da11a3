"""The entry point of `fzn-solve`. It imports little, so that signals are caught from the start."""

import gc
import io
import os
import sys
import time
from contextlib import suppress
from typing import NoReturn

from fzn_solve.run.interruption import SignalTrap
from fzn_solve.run.memory import guard_numpy, is_lack_of_memory


def _dispatch(words: list[str]) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a terminal may lack a name's letters
    if words[:1] == ["register"]:
        from fzn_solve.cli.registration import main as register

        return register(words[1:])
    if words[:1] in (["replay"], ["report"]):
        from fzn_solve.replay.entry import main as replay

        return replay(words[0], words[1:])
    started = time.monotonic()
    trap = SignalTrap()
    trap.held = True  # until there is a run to stop
    # Starting the threads of NumPy's linear algebra takes longer than solving a small model.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    if words[:1] == ["why"]:
        from fzn_solve.cli.why_command import main as why

        return why(words[1:], trap, started)
    # The solver makes many objects and no garbage, so collecting would only waste time.
    gc.disable()
    sys.setswitchinterval(0.0005)  # the threads that carry workers' messages must not wait long
    guard_numpy()
    try:
        from fzn_solve.cli.solve_command import main as solve
    except (MemoryError, ImportError, OSError) as error:
        if not is_lack_of_memory(error):
            raise
        os.write(2, b"fzn-solve: warning: out of memory before the model could be read\n")
        os.write(1, b"=====UNKNOWN=====\n")
        return 0
    return solve(words, trap, started)


def main() -> NoReturn:
    status = _dispatch(sys.argv[1:])
    with suppress(OSError):
        sys.stdout.flush()
    # Taking a large model apart object by object could outlast MiniZinc's patience.
    os._exit(status)
