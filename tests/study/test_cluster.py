"""A real Dask scheduler and two workers, on loopback."""

import json
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

import jssp_core as jssp
from jssp_core.study import executors
from jssp_core.study.design import Design, on_equal_terms
from jssp_core.study.records import Study
from jssp_core.study.running import run_study

pytest.importorskip("distributed")
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def cluster(tmp_path):
    with ExitStack() as stack:

        def dask(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
            process = stack.enter_context(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        file = tmp_path / "scheduler.json"
        scheduler = dask("scheduler", "--port", "0", "--scheduler-file", str(file))
        deadline = time.monotonic() + 120
        while not (file.exists() and file.read_text().endswith("}")):
            assert scheduler.poll() is None and time.monotonic() < deadline
            time.sleep(0.1)
        address = json.loads(file.read_text())["address"]
        yield address, lambda: dask("worker", address, "--nthreads", "1", "--no-nanny")


def test_a_killed_worker_loses_no_run(cluster):
    address, start_worker = cluster
    shop, algorithms = jssp.generate(20, 5), ["sga", "mltga2"]
    local = jssp.compare(shop, algorithms, 10, generations=30)
    study, first = Study(Design((shop,), on_equal_terms(algorithms, 30), 10)), start_worker()

    def kill_midway(*_):
        if study.count == 2:
            first.kill()
            start_worker()

    with executors.workers_for(scheduler=address) as workers:
        run_study(study, workers._replace(window=8), kill_midway)
    remote = jssp.compare(shop, algorithms, 10, generations=30, scheduler=address)
    assert first.poll() is not None
    real = jssp.generate(6, realistic=True)
    with executors.workers_for(scheduler=address) as workers:
        run_study(on_real := Study(Design((real,), on_equal_terms(["atcs"]), 1)), workers)
    assert on_real.schedules[0, 0] == jssp.solve(real, "atcs").schedule
    for runs in (map(study.row, study.records), remote.runs):
        assert [run | {"seconds": 0} for run in runs] == [run | {"seconds": 0} for run in local.runs]


def test_an_address_where_nothing_listens_is_named(monkeypatch):
    monkeypatch.setattr(executors, "CONNECT_SECONDS", 0.2)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        with pytest.raises(jssp.InputError, match=f"Cannot reach a Dask scheduler at {address}"):
            jssp.compare(jssp.generate(3, 2), "spt", scheduler=address)
