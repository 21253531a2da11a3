"""Workers as real processes, here and on a cluster."""

import os
import re
import signal
import subprocess
import sys
import threading

import psutil
import pytest
from clusters import Cluster
from helpers import RULERS, command, pigeons, ruler, start, wait_until

import fzn_solve
from fzn_solve.run.workers import capacity, teams
from fzn_solve.run.workers.capacity import Needs


def workers_of(process, count):
    """Once so many are searching."""

    def searching():
        children = psutil.Process(process.pid).children()
        return (
            len(children) == count and all(c.cpu_times().user > 0.3 for c in children) and children
        )

    return wait_until(searching)


def have_ended(processes):
    def has_ended(process):
        try:
            return process.status() == "zombie"
        except psutil.NoSuchProcess:
            return True

    return all(map(has_ended, processes))


def test_dead_workers_are_reported_and_the_search_goes_on(endless):
    child = start("-f", "-p", "3", endless)
    for worker in workers_of(child, 2):
        worker.kill()
        assert re.fullmatch(r".*worker [23] has died: it was killed\n", child.stderr.readline())
    child.send_signal(signal.SIGINT)
    output, errors = child.communicate(timeout=60)
    assert (child.returncode, errors) == (0, "") and RULERS.fullmatch(output)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_no_worker_outlives_the_command(endless, number):
    child = start("-p", "3", endless)
    workers = workers_of(child, 2)
    child.send_signal(number)
    child.communicate(timeout=60)
    wait_until(lambda: have_ended(workers))


def test_solves_in_several_threads_have_workers_of_their_own():
    before, results = psutil.Process().children(), []

    def solve():
        results.append(fzn_solve.solve_text(ruler(9), free_search=True, parallel=2))

    threads = [threading.Thread(target=solve) for _ in range(2)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert [(one.status.value, one.objective, one.warnings) for one in results] == 2 * [
        ("optimal", 44, [])
    ]
    assert psutil.Process().children() == before


def test_a_script_needs_no_guard_and_is_not_run_again(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import fzn_solve\nprint('once')\n"
        f"result = fzn_solve.solve_text({ruler(9)!r}, parallel=2)\n"
        "print(result.objective, result.warnings)"
    )
    assert subprocess.check_output([sys.executable, script], text=True) == "once\n44 []\n"


def test_no_number_of_workers_means_the_cores_that_may_be_used(endless):
    one_core = {min(os.sched_getaffinity(0))}
    words = "-f", "-v", "-t", "500", "-p", "0", endless
    assert (
        "\n1 worker\n"
        in command(*words, preexec_fn=lambda: os.sched_setaffinity(0, one_core)).stderr
    )
    assert f"\n{capacity.usable_cores()} worker" in command(*words).stderr


@pytest.mark.parametrize(
    "files",
    [{"cpu.max": "50000 100000"}, {"cpu/cpu.cfs_quota_us": "9", "cpu/cpu.cfs_period_us": "9"}],
)
def test_the_limits_of_a_container_count(files, tmp_path, monkeypatch):
    monkeypatch.setattr(capacity, "CONTROL_GROUP", tmp_path)
    (tmp_path / "cpu").mkdir()
    (tmp_path / "memory.max").write_text("max\n")
    assert capacity.usable_cores() == len(os.sched_getaffinity(0)) and capacity.free_bytes() > 0
    for name, text in {**files, "memory.max": "1000"}.items():
        (tmp_path / name).write_text(text)
    assert capacity.usable_cores() == 1 and capacity.free_bytes() < 1000


@pytest.mark.parametrize(("free", "room"), [(99, (8, 8)), (20, (8, 3)), (7, (3, 1)), (0, (1, 1))])
def test_where_memory_is_short_fewer_workers_post_the_model(free, room, monkeypatch):
    monkeypatch.setattr(capacity, "free_bytes", lambda: free << 30)
    assert capacity.room_for(8, Needs(1 << 30, 4 << 30)) == room


def test_the_progress_table_says_that_memory_is_short(endless):
    patched = f"import {teams.__name__} as teams; teams.room_for = lambda *_: (3, 1)"
    code = f"{patched}; from fzn_solve.cli.command import main; main()"
    words = [sys.executable, "-c", code, "-fv", "-p4", "-t", "1s", endless]
    errors = subprocess.run(words, capture_output=True, text=True).stderr
    assert "3 workers of 4, and 1 with the whole model: memory is short\n" in errors
    assert "warning" not in errors


# On a cluster


@pytest.fixture
def cluster(tmp_path):
    with Cluster(tmp_path) as cluster:
        yield cluster


def test_a_cluster_gives_the_verdicts_of_one_process(cluster, tmp_path):
    cluster.add_worker(threads=2)
    result = fzn_solve.solve_text(ruler(8), free_search=True, scheduler=cluster.address)
    assert (result.status.value, result.objective, result.bound) == ("optimal", 34, 34)
    assert result.statistics["failures"] > 0 and not result.warnings
    refusal = fzn_solve.solve_text(pigeons(7) + "solve satisfy;", scheduler=cluster.address)
    assert refusal.status.value == "unsatisfiable"
    text = "var 1..3000: x :: output_var; solve satisfy;"
    output = command("-a", "--scheduler", cluster.address, "-", text=text).stdout
    assert sorted(map(int, re.findall(r"\d+", output))) == [*range(1, 3001)]
    assert output.endswith("==========\n")
    text = "var 0.0..9.0: x; var 0.0..9.0: y; constraint float_times(x, y, 2.0); "
    text += "constraint float_le(y, x); solve maximize y;"
    result = fzn_solve.solve_text(text, scheduler=cluster.address)
    assert result.status.value == "optimal" and result.objective == pytest.approx(2**0.5, 1e-4)


def test_machines_join_and_are_lost_during_a_solve(cluster, endless):
    child = start("-f", "--scheduler", cluster.address, endless)
    assert "has no worker; waiting for one to join" in child.stderr.readline()
    first = cluster.add_worker(name="first")
    searchers = workers_of(first, 1)
    second = cluster.add_worker()
    searchers += workers_of(second, 1)
    first.kill()
    assert re.search(r"worker 1 has died: worker 'first' at .* is gone", child.stderr.readline())
    wait_until(lambda: have_ended(searchers[:1]))
    cluster.scheduler.kill()
    output, errors = child.communicate(timeout=60)
    assert "the cluster is lost" in errors and RULERS.fullmatch(output)
    wait_until(lambda: have_ended(searchers))


def test_the_limit_a_signal_and_a_killed_client_leave_nothing_running(cluster, endless):
    machine = cluster.add_worker()
    for number in None, signal.SIGINT, signal.SIGKILL:
        child = start("--scheduler", cluster.address, "-t", "0" if number else "8s", endless)
        searchers = workers_of(machine, 1)
        if number:
            child.send_signal(number)
        assert child.communicate(timeout=60)[1] == ""
        wait_until(lambda: have_ended(searchers))  # noqa: B023


def test_a_worker_of_another_version_is_refused_by_name(cluster, tmp_path):
    (record := tmp_path / "other/fzn_solve-0.0.1.dist-info").mkdir(parents=True)
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: fzn-solve\nVersion: 0.0.1\n")
    cluster.add_worker(name="stale", PYTHONPATH=str(record.parent))
    refusal = rf"worker 'stale' at \S+ has fzn-solve 0.0.1 and not {fzn_solve.__version__}"
    done = command("--scheduler", cluster.address, "-", text=ruler(6))
    assert done.returncode == 1 and re.fullmatch(f"fzn-solve: error: .*{refusal}\n", done.stderr)
    cluster.add_worker()
    result = fzn_solve.solve_text(ruler(6), scheduler=cluster.address)
    assert result.objective == 17 and re.match(refusal, *result.warnings)


def test_a_bad_address():
    done = command("--scheduler", "nonsense://x", "-", text=ruler(6))
    assert done.returncode == 1 and done.stderr.count("\n") == 1
    assert "no Dask scheduler answers at nonsense://x" in done.stderr
