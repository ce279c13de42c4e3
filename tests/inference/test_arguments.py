"""Broadcasting, containers, threads and bad input, for every function alike."""

import dask
import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from corrdist import pearson, r2
from corrdist._arrays.batch import CHUNK_SIZE
from numpy.testing import assert_array_equal

# Each takes one argument that may lie anywhere in (0.1, 0.9), and passes keywords on.
CALLS = {
    "pvalue": lambda v, **kw: r2.pvalue(v, 30, 3, null=0.1, alternative="two-sided", **kw),
    "low": lambda v, **kw: r2.confidence_interval(v, 30, 3, **kw).low,
    "high": lambda v, **kw: pearson.confidence_interval(0.3, 30, confidence_level=v, **kw).high,
    "unbiased": lambda v, **kw: pearson.estimate(v, 9, **kw),
    "likelihood": lambda v, **kw: r2.estimate(v, 30, 3, method="maximum-likelihood", **kw),
    "power": lambda v, **kw: pearson.power(30, v, **kw),
    "detectable": lambda v, **kw: pearson.detectable_effect(30, power=v, **kw),
    "size": lambda v, **kw: pearson.sample_size(v, null=0.45, **kw),
    "size for width": lambda v, **kw: r2.sample_size_for_width(2, v, 0.3, **kw),
    "size assured": lambda v, **kw: pearson.sample_size_for_width(0.3, 0.5, assurance=v, **kw),
}
VALUES = np.array([0.15, 0.3, 0.6, 0.85])

every_call = pytest.mark.parametrize("name", CALLS)


@every_call
def test_batch_equals_scalars(name):
    scalars = [CALLS[name](value) for value in VALUES]
    assert all(isinstance(s, np.int64 if "size" in name else np.float64) for s in scalars)
    assert_array_equal(CALLS[name](VALUES.reshape(2, 2)), np.reshape(scalars, (2, 2)))
    assert CALLS[name](np.empty((0, 3))).shape == (0, 3)


@every_call
def test_labels_and_masks_are_kept(name):
    call, labels = CALLS[name], list("abcd")
    expected = call(VALUES)
    pd.testing.assert_series_equal(call(pd.Series(VALUES, labels)), pd.Series(expected, labels))
    coords = {"study": labels}
    xr.testing.assert_equal(call(xr.DataArray(VALUES, coords)), xr.DataArray(expected, coords))
    masked = call(np.ma.masked_greater([VALUES[0], 7], 1))
    assert masked.tolist() == [expected[0], None]


@pytest.mark.parametrize("name", ["pvalue", "low", "high"])
def test_dask_stays_lazy(name):
    def refuse(*args, **kwargs):
        raise AssertionError("computed too early")

    with dask.config.set(scheduler=refuse):
        lazy = CALLS[name](da.from_array(VALUES, chunks=2))
    assert_array_equal(lazy.compute(scheduler="synchronous"), CALLS[name](VALUES))


@pytest.mark.parametrize("name", ["pvalue", "low", "unbiased", "likelihood"])
def test_threads_change_nothing(name):
    values = np.linspace(0.1, 0.9, CHUNK_SIZE + 1000)
    assert_array_equal(CALLS[name](values, workers=2), CALLS[name](values))


@every_call
def test_nan(name):
    if "size" in name:
        with pytest.raises(ValueError, match="NaN"):
            CALLS[name]([0.3, np.nan])
    else:
        assert_array_equal(CALLS[name]([0.3, np.nan]), [CALLS[name](0.3), np.nan])
        assert np.isnan(CALLS[name](np.nan))


@every_call
def test_bad_values(name):
    for value in (95, np.inf):
        with pytest.raises(ValueError, match=rf"must satisfy .* = {value}"):
            CALLS[name]([0.3, value])
    for value in ("0.3", 0.3j, [0.3, None]):
        with pytest.raises(TypeError, match="must be real"):
            CALLS[name](value)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: r2.pvalue(0.3, 6, 5), r"k \+ 2 <= n .* got n = 6, k = 5"),
        (lambda: r2.pvalue(-0.1, 20, 5), "0 <= x <= 1, got x = -0.1"),
        (lambda: r2.sample_size(0, 0.3), "1 <= k"),
        (lambda: pearson.power(2, 0.3), "3 <= n"),
        (lambda: pearson.power(20, 0.3, alpha=0), "0 < alpha < 1"),
        (lambda: pearson.pvalue(0.3, 20, null=-2), "-1 <= null <= 1"),
        (lambda: pearson.pvalue(0.3, 20, alternative="both"), "'two-sided', 'less', 'greater'"),
        (lambda: pearson.estimate(0.3, 20, method="adjusted"), "method must be one of"),
        (lambda: pearson.detectable_effect(20, side="up"), "side must be one of"),
    ],
)
def test_messages(call, message):
    with pytest.raises(ValueError, match=message):
        call()
