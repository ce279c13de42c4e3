"""Broadcasting, containers, threads and bad input, for every function alike."""

import dask
import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from corrdist import pearson, r2
from corrdist._arrays.elementwise import CHUNK_SIZE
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
    assert_array_equal(CALLS[name]([0.3, np.nan]), [CALLS[name](0.3), np.nan])
    if "size" in name:
        with pytest.raises(ValueError, match="NaN"):
            CALLS[name](np.nan)
    else:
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


# The first argument is the element that may be missing; the second is an n, 30 or impossible.
BESIDE_A_BAD_SIZE = {
    "pvalue": lambda v, n: pearson.pvalue(v, n),
    "null": lambda v, n: r2.pvalue(0.3, n, 2, null=v),
    "covariates": lambda v, n: pearson.pvalue(0.3, n, n_covariates=v),
    "interval": lambda v, n: r2.confidence_interval(v, n, 2).high,
    "estimate": lambda v, n: r2.estimate(v, n, 1),
    "power": lambda v, n: pearson.power(n, v),
    "detectable": lambda v, n: r2.detectable_effect(n, 2, power=v),
}


@pytest.mark.parametrize("name", BESIDE_A_BAD_SIZE)
@pytest.mark.parametrize("bad", [1, 3, -np.inf])
def test_a_missing_element_does_not_fail_its_batch(name, bad):
    call = BESIDE_A_BAD_SIZE[name]
    assert_array_equal(call([0.3, np.nan], [30, bad]), [call(0.3, 30), np.nan])
    assert call(np.ma.masked_equal([0.3, 9], 9), [30, bad]).tolist() == [call(0.3, 30), None]
    assert np.isnan(call(np.nan, bad))


def test_a_missing_element_does_not_excuse_another():
    assert pearson.pvalue([0.3, np.nan], [30, 1])[0] == pytest.approx(0.107246, abs=5e-7)
    with pytest.raises(ValueError, match="got n = 2"):
        pearson.pvalue([np.nan, 0.3], [1, 2])


def test_each_size_is_held_to_its_own_predictors():
    assert_array_equal(
        r2.pvalue(0.3, [5, 50], [2, 20]), [r2.sf(0.3, 5, 2, 0), r2.sf(0.3, 50, 20, 0)]
    )
    with pytest.raises(ValueError, match="got n = 21, k = 20"):
        r2.pvalue(0.3, [50, 21], [2, 20])


def test_an_integer_too_large_for_a_float_is_named():
    with pytest.raises(ValueError, match="n = inf"):
        pearson.pvalue(0.3, 10**400)
