"""Start `replay` or `report`, and turn what can go wrong into a message and an exit code."""

import sys
from importlib import import_module

from fzn_solve.errors import ClusterError, ReplayError

INTERRUPTED = 130
EXTRA = ("minizinc", "distributed", "jinja2", "plotly", "tabulate", "tqdm")


def main(name: str, words: list[str]) -> int:
    if sys.platform == "win32":
        sys.exit(f"fzn-solve: error: `{name}` needs Linux or macOS; on Windows, use WSL")
    try:
        status: int = import_module(f"fzn_solve.replay.{name}_command").main(words)
        return status
    except KeyboardInterrupt:
        print("fzn-solve: interrupted; the same command does what is left", file=sys.stderr)
        return INTERRUPTED
    except ModuleNotFoundError as error:
        if (error.name or "").split(".")[0] not in EXTRA:
            raise
        cause = f"`{name}` needs {error.name}: pip install 'fzn-solve[replay]'"
    except (ReplayError, ClusterError) as error:
        cause = str(error)
    except BrokenPipeError:
        return 0
    except OSError as error:
        cause = f"{error.filename or 'input or output failed'}: {error.strerror}"
    print(f"fzn-solve: error: {cause}", file=sys.stderr)
    return 1
