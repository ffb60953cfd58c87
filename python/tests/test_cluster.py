"""On a real cluster of worker processes, on the loopback address."""

import os
import signal
import threading
from types import SimpleNamespace

import pytest
from cyclosolve import LimitError, solve, verify
from distributed import Client, LocalCluster


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(**options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster,
        Client(cluster) as c,
    ):
        yield c


@pytest.fixture(scope="module")
def expected(long_problem):
    return solve(long_problem, threads=1).to_json()


@pytest.mark.parametrize("problem", ["x - 2", "x + y = zeta(5)", ["sin(a) = cos(b)", "0 < a < b < pi"], "1+a+b+c+d+f"])
@pytest.mark.parametrize("up_to_symmetry", [False, True])
def test_small_problems_have_the_same_bytes(client, problem, up_to_symmetry):
    here = solve(problem, up_to_symmetry=up_to_symmetry)
    assert solve(problem, up_to_symmetry=up_to_symmetry, client=client).to_json() == here.to_json()


def test_a_checkpoint_passes_between_a_cluster_and_one_machine(client, long_problem, expected, tmp_path):
    def stop(progress):
        if progress.units_done:
            raise KeyboardInterrupt

    for first, second in [(client, None), (None, client)]:
        state = tmp_path / f"state-{first is None}"
        with pytest.raises(KeyboardInterrupt) as caught:
            solve(long_problem, client=first, checkpoint=state, progress=stop, threads=1)
        assert not caught.value.partial.complete and '"waiting":[]' not in state.read_text()
        assert solve(long_problem, client=second, checkpoint=state).to_json() == expected


def test_a_certificate_has_the_same_bytes_after_a_cluster_and_a_checkpoint(client, long_problem, tmp_path):
    def stop(progress):
        if progress.units_done:
            raise KeyboardInterrupt

    here, there, state = tmp_path / "here", tmp_path / "there", tmp_path / "state"
    answer = solve(long_problem, certificate=here, threads=1)
    with pytest.raises(KeyboardInterrupt):
        solve(long_problem, certificate=there, checkpoint=state, progress=stop, threads=1)
    assert not there.exists()
    assert solve(long_problem, certificate=there, checkpoint=state, client=client).to_json() == answer.to_json()
    assert there.read_bytes() == here.read_bytes()
    assert "no solution of any order is missing" in verify(answer, certificate=there)


def test_a_worker_is_killed_on_the_way(client, long_problem, expected):
    processes, killed = client.run(os.getpid), []

    def kill_a_busy_worker(progress):
        busy = [address for address, tasks in client.processing().items() if tasks]
        if progress.units_done and busy and not killed:
            killed.append(processes[busy[0]])
            os.kill(killed[0], signal.SIGKILL)

    assert solve(long_problem, client=client, progress=kill_a_busy_worker).to_json() == expected
    assert killed


def test_a_limit_withdraws_the_tasks(client, endless_problem):
    with pytest.raises(LimitError):
        solve(endless_problem, client=client, time_limit=0.5)
    assert all(future.status == "cancelled" for future in client.futures.values())


@pytest.mark.parametrize("stuck", ["result", "nthreads"])
def test_the_time_limit_holds_while_the_cluster_does_not_answer(long_problem, stuck):
    released = threading.Event()

    def call(name, value):
        def wait():
            assert name != stuck or released.wait(120), "the run waited for the cluster"
            return value

        return wait

    future = SimpleNamespace(result=call("result", b""), add_done_callback=lambda done: stuck == "result" and done(0))
    silent = SimpleNamespace(nthreads=call("nthreads", {"worker": 1}), submit=lambda *_, key: future, status="closed")
    with pytest.raises(LimitError, match="time limit"):
        solve(long_problem, client=silent, time_limit=1)
    released.set()
