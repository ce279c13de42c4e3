"""Many threads at once get what one gets. `make test-free-threaded` runs this without a GIL."""

import copy
import pickle
import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from commands import run
from corrdist import approx, coherence, legacy, ncf, pearson, r2
from numpy.testing import assert_equal
from stored_objects import CASES

THREADS = 8
_rng = np.random.default_rng(1)
Q, N = _rng.uniform(0.01, 0.99, (THREADS, 300)), _rng.integers(8, 200, (THREADS, 300))
DATA = _rng.normal(size=(THREADS, 128, 4))

# Each takes the number of its thread, so that state which leaked between threads would show.
CALLS = {
    "r2": lambda i: [r2.ppf(Q[i], N[i], 3, 0.3, workers=2), r2.logsf(Q[i], N[i], 2, 0.5)],
    "pearson": lambda i: [pearson.pdf(Q[i], N[i], -0.2), *pearson.confidence_interval(Q[i], N[i])],
    "ncf": lambda i: ncf.ppf(Q[i], 3, N[i], 5.0),
    "moments": lambda i: [*r2.stats(N[i], 3, Q[i]), pearson.moment(3, N[i], Q[i])],
    "tables": lambda i: [
        r2.tabulate(20 + i, 3, 0.3).ppf(Q[i]),
        *pearson.tabulate_interval(9 + i)(Q[i]),
    ],
    "draws": lambda i: r2.rvs(N[i], 3, Q[i], rng=i),
    "estimates": lambda i: r2.estimate(Q[i], N[i], 3),
    "plans": lambda i: [
        pearson.sample_size(Q[i, :3]),
        r2.sample_size_for_width(3, Q[i, 0], 0.3),
    ],
    "legacy": lambda i: [
        *legacy.sqmcq(Q[i], 4, N[i], 0.3),
        *legacy.sqmcor(Q[i], 4, N[i], 0.3),
        *legacy.betain(Q[i], 2, 3, 0),
        *legacy.alogam(Q[i]),
        legacy.trace_sqmcq(Q[i, 0], 4, 20, 0.3).value,
    ],
    "approximations": lambda i: approx.lee.cdf(Q[i], N[i], 3, 0.3),
    "pairs": lambda i: pearson.analyze(DATA[i, :, 1:], DATA[i, :, 0], robust=True).pvalue,
    "regression": lambda i: r2.analyze(DATA[i, :, 1:], DATA[i, :, 0]).pvalue,
    "frame": lambda i: pearson.pairwise(pd.DataFrame(DATA[i])).pvalue.to_numpy(),
    "field": lambda i: pearson.pvalue(xr.DataArray(Q[i]), xr.DataArray(N[i])).to_numpy(),
    "spectrum": lambda i: coherence.analyze(*DATA[i].T[:2], nperseg=16).pvalue,
}


@pytest.fixture(autouse=True)
def _switch_often():
    """With a GIL, threads would otherwise take turns only between most of these calls."""
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(interval)


def at_once(call):
    """The results of call(0), call(1) and so on, each on its own thread, started together."""
    barrier = threading.Barrier(THREADS)

    def when_all_are_ready(number):
        barrier.wait(60)
        return call(number)

    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(when_all_are_ready, range(THREADS)))


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="needs free threading")
def test_the_gil_stays_off():
    probe = "import sys, corrdist, corrdist.approx; print(sys._is_gil_enabled())"
    assert run(sys.executable, "-c", probe, PYTHON_GIL=None).strip() == "False"
    assert not sys._is_gil_enabled()


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_each_thread_gets_its_own_results(call):
    assert_equal(at_once(call), [call(number) for number in range(THREADS)])


# A seeded distribution's draws depend on who asks first.
@pytest.mark.parametrize("name", [name for name in CASES if name != "seeded distribution"])
def test_threads_may_share_a_new_object(name):
    """A new one, because an object may compute a part of itself when it is first asked."""
    make, ask = CASES[name]
    shared = make()

    def use(number):
        duplicate = [copy.copy, lambda thing: pickle.loads(pickle.dumps(thing))][number % 2]
        return ask(duplicate(shared) if number < 2 else shared)

    assert_equal(at_once(use), [ask(make())] * THREADS)


def test_threads_may_be_the_first_to_need_a_module():
    script = """
import corrdist
from concurrent.futures import ThreadPoolExecutor
uses = [
    lambda: corrdist.r2.distribution(20, 3, 0.3).cdf(0.5),
    lambda: corrdist.approx.lee.cdf(0.5, 20, 3, 0.3),
    lambda: corrdist.r2.estimate(0.5, 20, 3),
    lambda: corrdist.coherence.effective_segments(1000),
] * 2
with ThreadPoolExecutor(len(uses)) as pool:
    print(list(pool.map(lambda use: use(), uses)) == [use() for use in uses])
"""
    assert run(sys.executable, "-c", script).strip() == "True"
