import os
import shutil
import signal
import subprocess
import sys

import distributed
import numpy as np
import pytest

import hamtour
import hamtour.cluster
from hamtour.cluster._workers import Workers


@pytest.fixture(scope="module")
def client():
    with distributed.Client(n_workers=2, threads_per_worker=1, dashboard_address=None, host="127.0.0.1") as client:
        yield client


@pytest.fixture(scope="module")
def huge():
    return hamtour.Problem.from_points(np.random.default_rng(1).random((50_000, 2)))


def test_workers_get_regions_and_a_run_goes_on(client, huge, tmp_path, monkeypatch):
    sizes, run = [], Workers.run
    monkeypatch.setattr(Workers, "run", lambda *given: sizes.extend(map(len, given[1])) or run(*given))
    checkpoint = tmp_path / "best.tour"
    solution = hamtour.cluster.solve(huge, client, time=8, checkpoint=checkpoint, first=5, last=7)
    assert solution.length == huge.measure(huge.read_tour(checkpoint), open=True)
    assert solution.length < hamtour.solve(huge, iterations=0, first=5, last=7).length
    assert sizes and max(sizes) < 16 * huge.size
    assert hamtour.cluster.solve(huge, client, time=0, checkpoint=checkpoint, first=5, last=7).length <= solution.length


def test_a_worker_may_die(client, huge, monkeypatch):
    victims, run = list(client.run(os.getpid).values())[:1], Workers.run

    def run_and_kill(workers, subproblems, seconds):
        if len(subproblems) > 1 and victims:
            client.loop.call_later(seconds / 2, os.kill, victims.pop(), signal.SIGKILL)
        return run(workers, subproblems, seconds)

    monkeypatch.setattr(Workers, "run", run_and_kill)
    solution = hamtour.cluster.solve(huge, client, time=8)
    assert not victims and solution.length == huge.measure(solution.tour)
    client.wait_for_workers(2)


def test_populations_are_merged(client, large, tmp_path):
    lengths = []
    solution = hamtour.cluster.solve(
        large, client, time=5, checkpoint=tmp_path / "best.csv", progress=lambda best: lengths.append(best.length)
    )
    assert solution.length == large.measure(large.read_tour(tmp_path / "best.csv")) < lengths[0]
    assert lengths == sorted(lengths, reverse=True)


def test_a_proof_ends_the_run(client):
    xy = np.random.default_rng(2).random((60, 2))
    assert hamtour.cluster.solve(xy, client, time="1h", prove=True).length == hamtour.solve(xy).length


def test_a_worker_refuses_other_bytes():
    with pytest.raises(ValueError, match="from hamtour"):
        hamtour._native.serve(b"\x030.0", 1)


def stops(size, seed=3):
    demand = np.arange(size) % 5
    return hamtour.Problem.from_points(np.random.default_rng(seed).random((size, 2)), demand=demand)


@pytest.mark.parametrize("size", [200, 3000])
def test_rules_are_kept_and_many_routes_go_out_in_groups(client, size, tmp_path, monkeypatch):
    replies, run = [], Workers.run
    monkeypatch.setattr(Workers, "run", lambda *given: replies.append(run(*given)) or replies[-1])
    problem, checkpoint = stops(size), tmp_path / "best.sol"
    solution = hamtour.cluster.solve(problem, client, time=4, capacity=30, checkpoint=checkpoint)
    assert max(route.load for route in solution.routes) <= 30 and len(set(solution.tour)) == size
    assert solution.length < hamtour.solve(problem, capacity=30, iterations=0).length
    assert any(any(pair) for pair in replies) == (size == 3000)
    again = hamtour.cluster.solve(problem, client, time=0, capacity=30, checkpoint=checkpoint)
    assert again.length <= solution.length + 1e-9


def test_the_checkpoint_of_another_problem_is_refused(client, tmp_path):
    checkpoint = tmp_path / "best.tour"
    hamtour.cluster.solve(stops(50), client, time=0, capacity=30, checkpoint=checkpoint)
    saved = checkpoint.read_bytes()
    for problem, capacity in [(stops(50, seed=4), 30), (stops(50), 31)]:
        with pytest.raises(ValueError, match="checkpoint of another problem"):
            hamtour.cluster.solve(problem, client, time=0, capacity=capacity, checkpoint=checkpoint)
    assert checkpoint.read_bytes() == saved
    # One of the first format has nothing beside it.
    (tmp_path / "best.tour.problem").unlink()
    assert hamtour.cluster.solve(stops(50), client, time=0, capacity=30, checkpoint=checkpoint).status == "tour"


@pytest.mark.parametrize("size, fate", [(200, signal.SIGKILL), (3000, signal.SIGKILL), (3000, signal.SIGSTOP)])
def test_the_scheduler_may_go_away(size, fate, tmp_path, monkeypatch):
    address, results = tmp_path / "scheduler.json", Workers.results
    options = ["--host", "127.0.0.1", "--port", "0", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    command = [sys.executable, "-m", "distributed.cli.dask_scheduler", *options, "--scheduler-file", address]
    scheduler = subprocess.Popen(command, stderr=subprocess.DEVNULL)
    monkeypatch.setattr(
        Workers, "results", lambda *given, **more: scheduler.send_signal(fate) or results(*given, **more)
    )
    try:
        with distributed.Client(scheduler_file=address, set_as_default=False) as own:
            time, warning = ("1h", "gone away") if fate == signal.SIGKILL else (3, "no worker answered")
            with pytest.warns(UserWarning, match=warning):
                assert hamtour.cluster.solve(stops(size), own, time=time, capacity=30).status == "tour"
            scheduler.kill()
    finally:
        scheduler.kill()
        scheduler.wait()


def test_a_run_goes_on_from_the_checkpoint_of_0_2_0(client, project, tmp_path):
    checkpoint = shutil.copy(project / "tests/released/0.2.0/checkpoint.tour", tmp_path)
    problem = hamtour.Problem.read(project / "instances/uniform1000.tsp")
    stored = problem.measure(problem.read_tour(checkpoint))
    assert hamtour.cluster.solve(problem, client, time=0, checkpoint=checkpoint).length <= stored
    assert stored < hamtour.cluster.solve(problem, client, time=0).length
