"""The summary of a single analysis says when its rows look like a time series."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from corrdist import pearson, r2
from series_reference import ar

ANALYSES = {
    "pair": lambda x, y, other: pearson.analyze(x, y),
    "partial": lambda x, y, other: pearson.analyze(x, y, covariates=other),
    "regression": lambda x, y, other: r2.analyze(np.c_[x, other], y),
}


def share_with_notice(analysis, *variables):
    samples = zip(*(own.T for own in variables), strict=True)
    return np.mean([ANALYSES[analysis](*sample)._looks_autocorrelated for sample in samples])


@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize(("phi", "rho"), [(0.5, 0), (0.5, 0.999), (-0.5, 0.5)])
def test_series_get_it(analysis, phi, rho):
    x, e, other = ar(np.random.default_rng(0), phi, 200, 3, 50).swapaxes(0, 1)
    assert share_with_notice(analysis, x, rho * x + np.sqrt(1 - rho**2) * e, other) > 0.95


@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize("key", [None, 0, 1, 2, 3])
@pytest.mark.slow
def test_independent_rows_do_not_even_if_sorted(analysis, key):
    data = np.random.default_rng(1).standard_normal((4, 200, 150))
    data[:3] += data[3]
    if key is not None:
        data = np.take_along_axis(data, data[key].argsort(axis=0)[None], axis=1)
    assert share_with_notice(analysis, *data[:3]) < 0.015


def test_a_curve_in_sorted_rows_is_no_series_but_one_in_time_is():
    x, e = np.random.default_rng(2).standard_normal((2, 200))
    for face in pearson, r2:
        for values in np.sort(x), np.sort(x.round(1))[::-1]:
            assert "autocorrelated" not in repr(face.analyze(values, values**2 + e))
        time = np.linspace(-3, 3, 200)
        assert "autocorrelated=True" in repr(face.analyze(time, time**2 + e))


def test_one_series_beside_white_noise_does_not_need_it():
    rng = np.random.default_rng(3)
    x, y = ar(rng, 0.9, 200, 200), rng.standard_normal((200, 200))
    assert share_with_notice("pair", x, y, y) < 0.02


def test_indicators_of_neighbouring_rows_make_no_series():
    x, y = np.random.default_rng(4).standard_normal((2, 120))
    result = pearson.analyze(x, y, covariates=np.eye(60).repeat(2, axis=0))
    assert "autocorrelated" not in repr(result)


@pytest.mark.parametrize(("n", "first"), [(200, 0), (3000, 2000), (100_000, 60_000)])
@pytest.mark.parametrize("robust", [False, True])
def test_it_sees_past_gaps_and_keeps_no_rows(n, first, robust):
    x, y = ar(np.random.default_rng(5), 0.8, n, 2).T
    x[:first] = y[::2] = np.nan
    result = pearson.analyze(x, y, nan_policy="omit", robust=robust)
    x[:] = 0
    stored = pickle.dumps(result)
    assert "autocorrelated=True" in repr(result)
    assert "autocorrelated=True" in pickle.loads(stored)._repr_html_()
    assert len(stored) < 1000


def test_it_loads_no_scipy():
    program = """if True:
        import sys, numpy, corrdist
        x, y = numpy.random.default_rng(0).normal(size=(2, 200)).cumsum(axis=1)
        assert "autocorrelated=True" in repr(corrdist.pearson.analyze(x, y))
        assert "scipy" not in sys.modules"""
    subprocess.run([sys.executable, "-c", program], check=True)
