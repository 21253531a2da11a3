import signal
import subprocess

import pytest
from helpers import COMMAND, need, ruler


def pytest_configure():
    # A shell starts a background job with SIGINT ignored, which the tests' children would inherit.
    signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_addoption(parser):
    parser.addoption(
        "--rounds", type=int, default=1, help="run the random tests this many times longer"
    )
    parser.addoption(
        "--first-seed", type=int, default=0, help="where the random tests' seeds start"
    )


@pytest.fixture
def seeds(request):
    """`seeds(n)` is n seeds, or more under --rounds. A failure names its seed."""
    first, rounds = request.config.getoption("--first-seed"), request.config.getoption("--rounds")
    return lambda count: range(first, first + count * rounds)


@pytest.fixture
def endless(tmp_path):
    (tmp_path / "ruler.fzn").write_text(ruler(14))
    return tmp_path / "ruler.fzn"


@pytest.fixture(scope="session")
def solver_folder(tmp_path_factory):
    """Register the solver in a folder of the tests' own, and point MiniZinc at it."""
    need("minizinc")
    folder = tmp_path_factory.mktemp("solvers")
    subprocess.run([COMMAND, "register", "--into", folder], check=True, capture_output=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MZN_SOLVER_PATH", str(folder))
        yield folder


@pytest.fixture
def minizinc(solver_folder, tmp_path):
    """Run the real `minizinc` on a model's text, and return what it printed."""

    def run(model, *flags, solver=str(solver_folder / "fzn-solve.msc")):
        path = tmp_path / "model.mzn"
        path.write_text(model)
        check = ["--check"] if solver.endswith(".msc") and "-c" not in flags else []
        command = ["minizinc", "--solver", solver, *check, *flags, path]
        done = subprocess.run(command, capture_output=True, text=True, timeout=120)
        assert done.returncode == 0, done.stderr + done.stdout + model
        return done.stdout

    return run


@pytest.fixture
def flatten(minizinc):
    flags = "-c", "--no-output-ozn", "--output-fzn-to-stdout"
    return lambda text, *more: minizinc(f'include "globals.mzn";\n{text}', *flags, *more)
