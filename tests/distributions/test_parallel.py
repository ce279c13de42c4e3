"""The same results from threads, from processes and from a Dask cluster."""

import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import dask.array as da
import numpy as np
import pytest
import xarray as xr
from corrdist import pearson, r2
from corrdist._arrays.chunks import run_tasks
from corrdist._arrays.elementwise import CHUNK_SIZE
from distributed import Client, LocalCluster
from exact_fits import exact_r2
from numpy.testing import assert_array_equal

SIZE = 5 * CHUNK_SIZE // 2
_rng = np.random.default_rng(1)
Q, N, EFFECT = _rng.random(SIZE), _rng.integers(6, 2000, SIZE), _rng.random(SIZE)
every_law = pytest.mark.parametrize(("module", "design"), [(r2, (N, 3)), (pearson, (N,))])


@every_law
def test_python_threads_may_call_at_once(module, design):
    expected = module.ppf(Q, *design, EFFECT)
    with ThreadPoolExecutor(4) as pool:
        calls = [pool.submit(module.ppf, Q, *design, EFFECT, workers=w) for w in (1, 2, 1, 3)]
    for call in calls:
        assert_array_equal(call.result(), expected)


@pytest.mark.parametrize("started", [True, False])
def test_ctrl_c_inside_the_start_of_a_thread_leaves_none_running(monkeypatch, started):
    start, working = threading.Thread.start, threading.Event()

    def interrupted_start(thread):
        if started:
            start(thread)
            assert working.wait(60)
        raise KeyboardInterrupt

    def task(_):
        working.set()
        time.sleep(0.1)

    monkeypatch.setattr(threading.Thread, "start", interrupted_start)
    with pytest.raises(KeyboardInterrupt):
        run_tasks(task, 10, 3)
    assert "corrdist" not in [thread.name for thread in threading.enumerate()]


@pytest.mark.skipif(os.name != "posix", reason="needs pthread_kill")
def test_ctrl_c_during_the_last_task_of_another_thread_waits_for_it():
    caller, both_have_one, done = threading.get_ident(), threading.Barrier(2), []

    def task(_):
        both_have_one.wait(60)
        if threading.get_ident() != caller:
            time.sleep(0.1)  # until the caller waits
            signal.pthread_kill(caller, signal.SIGINT)
            time.sleep(0.1)
            done.append(True)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            run_tasks(task, 2, 2)
    finally:
        signal.signal(signal.SIGINT, handler)
    assert done


# Python warns of any fork while other libraries' threads exist.
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_child_process_can_use_threads_after_its_parent_has(method):
    call = partial(r2.ppf, Q, N, 3, EFFECT, workers=2)
    expected = call()
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert_array_equal(pool.apply_async(call).get(timeout=120), expected)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        # With the dashboard off the scheduler still opens an HTTP port, by default 8787.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path_factory.mktemp("dask")),
    )
    with cluster, Client(cluster, set_as_default=False) as client:
        assert len(set(client.run(os.getpid).values()) - {os.getpid()}) == 2
        yield client


@every_law
def test_a_cluster_computes_distribution_functions(client, module, design):
    q = xr.DataArray(Q, coords={"case": np.arange(SIZE) + 100}).chunk(SIZE // 4)
    result = client.compute(module.ppf(q, *design, EFFECT)).result()
    assert_array_equal(result.case, q.case)
    assert_array_equal(result, module.ppf(Q, *design, EFFECT))


@every_law
def test_a_cluster_computes_p_values_and_intervals(client, module, design):
    x = da.from_array(EFFECT, SIZE // 4)
    lazy = [module.pvalue(x, *design), *module.confidence_interval(x, *design)]
    assert all(isinstance(result, da.Array) for result in lazy)
    expected = [module.pvalue(EFFECT, *design), *module.confidence_interval(EFFECT, *design)]
    assert_array_equal(client.compute(lazy, sync=True), expected)


def test_a_cluster_analyzes_along_a_dimension(client):
    values = np.random.default_rng(1).normal(size=(20, 6))
    field = xr.DataArray(values[:, 2:], {"site": list("abcd")}, ("time", "site")).chunk(
        site=2, time=7
    )
    result = r2.analyze(values[:, 0], field, covariates=values[:, 1], dim="time")
    found = client.compute(result.pvalue).result()
    partial = [exact_r2(values[:, 0], y, [values[:, 1]]) for y in values.T[2:]]
    assert_array_equal(found.site, field.site)
    np.testing.assert_allclose(found, r2.pvalue(partial, 19, 1), rtol=1e-11)
