"""Signals, full disks and full memory: the best solution still gets out."""

import random
import re
import resource
import signal
import subprocess
import sys
import time

import psutil
import pytest
from float_models import real
from helpers import (
    COMMAND,
    RULERS,
    command,
    constrain,
    declare,
    processes_with,
    ruler,
    start,
    wait_until,
)


def has_armed_its_signals(child):
    """Python itself takes some milliseconds to start, and the parser comes after the handlers."""
    return any("fzn_parser" in region.path for region in psutil.Process(child.pid).memory_maps())


def test_signals_at_random_moments(endless, seeds):
    for seed in seeds(10):
        draw = random.Random(seed)
        flags = draw.choice(
            [[], ["-f"], ["-i"], ["-p", "2"], ["-i", "-p", "3"], ["--heuristic", "ibs-o"]]
        )
        child = start("-s", *flags, endless)
        wait_until(lambda: has_armed_its_signals(child))  # noqa: B023
        time.sleep(draw.random() ** 2)
        child.send_signal(draw.choice([signal.SIGINT, signal.SIGTERM]))
        output, errors = child.communicate(timeout=60)
        assert (child.returncode, errors) == (0, "")
        answer, _, figures = output.partition("%%%")
        assert figures.endswith("%%%mzn-stat-end\n")
        if best := re.search(r"objective=(\d+)", figures):
            assert RULERS.fullmatch(answer) and answer.endswith(f"m13 = {best[1]};\n----------\n")
        else:
            assert answer == "=====UNKNOWN=====\n"
        assert not processes_with(endless)


SIGNAL_AFTER_A_SOLUTION = """
import signal
from fzn_solve.cli import command, solve_command

def interrupt(*_):
    signal.raise_signal(signal.SIGTERM)

class Awkward:
    {method} = interrupt

def on_solution(*_):
    Awkward()

    class Owner:
        field = Awkward()

solve_command.Printer.on_solution = on_solution
command.main()
"""


@pytest.mark.parametrize("method", ["__del__", "__set_name__"])
def test_a_signal_where_python_drops_or_wraps_exceptions(endless, method):
    script = SIGNAL_AFTER_A_SOLUTION.format(method=method)
    done = subprocess.run(
        [sys.executable, "-c", script, endless], capture_output=True, text=True, timeout=60
    )
    assert (done.returncode, done.stderr) == (0, "") and RULERS.fullmatch(done.stdout)


def test_the_time_limit_ends_a_wait_for_input():
    child = subprocess.Popen(
        [COMMAND, "-t", "500", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    )
    assert child.wait(60) == 0 and child.stdout.read() == b"=====UNKNOWN=====\n"


def test_the_time_limit_ends_a_long_propagation():
    text = declare(x="0..2000000000000", y="0..2000000000000")
    text += "constraint int_lin_eq([2000000003,-2000000005],[x,y],1);"
    assert command("-t", 500, "-", text=text + "solve satisfy;").returncode == 0


def test_a_closed_pipe(tmp_path):
    (tmp_path / "many.fzn").write_text(declare(x="1..100000000") + "solve satisfy;")
    child = start("-a", tmp_path / "many.fzn")
    child.stdout.readline()
    child.stdout.close()
    assert (child.wait(60), child.stderr.read()) == (0, "")


def test_a_full_disk(endless):
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [COMMAND, "-i", endless], stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert done.returncode == 1 and done.stderr.endswith("No space left on device\n")


def test_running_out_of_memory_in_the_search(endless):
    child = start("-v", "-f", endless)
    while "annotation" not in child.stderr.readline():
        pass
    room = psutil.Process(child.pid).memory_info().vms
    resource.prlimit(child.pid, resource.RLIMIT_AS, (room, room))
    output, errors = child.communicate(timeout=120)
    assert child.returncode == 0 and "out of memory" in errors and RULERS.fullmatch(output)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGALRM], ids=["signal", "limit"])
def test_a_run_that_is_stopped_with_its_memory_full_has_room_to_answer(number, endless):
    child = start("-v", "-f", "-s", "-t", "100s", endless)
    while "annotation" not in child.stderr.readline():
        pass
    child.send_signal(signal.SIGSTOP)
    process = psutil.Process(child.pid)
    wait_until(lambda: process.status() == psutil.STATUS_STOPPED)
    resource.prlimit(child.pid, resource.RLIMIT_AS, (process.memory_info().vms,) * 2)
    child.send_signal(number)
    child.send_signal(signal.SIGCONT)
    output, errors = child.communicate(timeout=120)
    assert child.returncode == 0 and "----------" in output and "peakMem" in output, errors


CURVED = "".join(real(name, -9, 9) for name in "xyz") + constrain(
    "float_sin(x,y)", "float_times(x,y,z)"
)


@pytest.mark.parametrize("text", [ruler(9), CURVED + "solve minimize z;"], ids=["integer", "float"])
@pytest.mark.parametrize("megabytes", range(50, 200, 15))
def test_any_cap_on_memory_leaves_an_answer(text, megabytes):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)

    done = command("-f", "-t", 1000, "-", text=text, preexec_fn=cap)
    assert done.returncode == 0 and "Traceback" not in done.stderr
    assert done.stdout.endswith(("----------\n", "=====\n"))
