import dask
import dask.array as da
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from corrdist import pearson, r2
from corrdist._arrays.errors import DomainWarning
from numpy.testing import assert_array_equal

X = np.array([0.1, 0.4, 0.7])
N = np.array([10, 20])


def refuse_to_compute(*_, **__):
    pytest.fail("a Dask array was computed")


@pytest.fixture
def lazily():
    """Call a function, and fail if it computes anything."""

    def call(function, *arguments):
        with dask.config.set(scheduler=refuse_to_compute):
            return function(*arguments)

    return call


def test_a_series_keeps_its_index_and_name():
    x = pd.Series(X, index=["a", "b", "b"], name="fit")
    expected = pd.Series(r2.cdf(X, 10, 3, 0.5), index=x.index, name="fit")
    pd.testing.assert_series_equal(r2.cdf(x, 10, 3, 0.5), expected, check_exact=True)
    assert all(field.index.equals(x.index) for field in r2.stats(10, 3, x))


def test_series_are_aligned_by_label():
    result = pearson.cdf(pd.Series(X, list("abc")), pd.Series(N, list("ca")), 0.5)
    assert list(result.index) == list("abc")
    assert_array_equal(result, pearson.cdf(X, [20, np.nan, 10], 0.5))


def test_a_missing_value_of_a_nullable_series_is_nan():
    result = pearson.cdf(0.1, pd.Series([10, None], dtype="Int64"), 0.5)
    assert_array_equal(result, [pearson.cdf(0.1, 10, 0.5), np.nan])


def test_a_data_frame_keeps_both_axes():
    x = pd.DataFrame({"u": X, "v": -X}, index=list("abc"))
    expected = pd.DataFrame(pearson.sf(x.to_numpy(), N, 0.5), x.index, x.columns)
    pd.testing.assert_frame_equal(pearson.sf(x, N, 0.5), expected, check_exact=True)


def test_pandas_input_that_has_no_sensible_result():
    x = pd.Series(X)
    with pytest.raises(TypeError, match="x must be real, got '0.1'"):
        pearson.cdf(x.astype(str), 10, 0.5)
    with pytest.raises(TypeError, match="x and rho mix a Series with a DataFrame"):
        pearson.cdf(x.to_frame(), 10, x)
    with pytest.raises(ValueError, match=r"shape \(2, 3\), which does not fit the pandas labels"):
        pearson.cdf(x, N[:, None], 0.5)
    with pytest.raises(ValueError, match="duplicate labels"):
        pearson.cdf(pd.Series(X, list("aba")), pd.Series(N, list("cb")), 0.5)


def test_data_arrays_broadcast_by_name():
    x = xr.DataArray(X, coords={"x": ("x", X, {"long_name": "r"})}, attrs={"units": "r"})
    result = pearson.cdf(x, xr.DataArray(N, coords={"n": N}), 0.5)
    assert result.dims == ("x", "n")
    assert_array_equal(result.n, N)
    assert_array_equal(result, pearson.cdf(X[:, None], N, 0.5))
    assert (result.attrs, result.x.attrs, x.attrs) == ({}, {"long_name": "r"}, {"units": "r"})


@pytest.mark.parametrize("wrap", [pd.Series, xr.DataArray, np.ma.array])
def test_a_warning_points_at_the_caller_through_any_container(wrap):
    with pytest.warns(DomainWarning) as caught:
        pearson.cdf(0.1, wrap([1, 10]), 0.5)
    assert [warning.filename for warning in caught] == [__file__]


def test_masks_combine_and_hide_bad_values():
    x, n = np.ma.array(X, mask=[0, 1, 0]), np.ma.array([[10], [-999]], mask=[[0], [1]])
    result = pearson.cdf(x, n, 0.5)
    assert_array_equal(result.mask, [[0, 1, 0], [1, 1, 1]])
    assert_array_equal(result.compressed(), pearson.cdf(X[::2], 10, 0.5))
    assert_array_equal(pearson.var(n, 0.5).mask, n.mask)
    assert pearson.cdf(np.ma.masked, 10, 0.5) is np.ma.masked
    assert_array_equal(x.mask, [0, 1, 0])


def test_out_may_be_the_masked_input():
    x = np.ma.array(X, mask=[0, 1, 0], copy=True)
    assert pearson.cdf(x, np.ma.array([10, 10, 0], mask=[0, 0, 1]), 0.5, out=x) is x
    assert x.tolist() == [pearson.cdf(0.1, 10, 0.5), None, None]


def test_dask_arrays_stay_lazy_and_broadcast(lazily):
    x, n = da.from_array(X.astype(np.float32), 2), da.from_array(N[:, None], 1)
    result = lazily(r2.cdf, x, n, [1, 2, 3], 0.5)
    assert (result.chunks, result.dtype) == (((1, 1), (2, 1)), np.float64)
    assert_array_equal(result.compute(), r2.cdf(x.compute(), N[:, None], [1, 2, 3], 0.5))
    assert_array_equal(dask.compute(*lazily(pearson.stats, n, 0.5)), pearson.stats(N[:, None], 0.5))


def test_different_calls_on_one_dask_array_do_not_share_results():
    x = da.from_array(X, 2)
    calls = [(pearson.cdf, 10), (pearson.sf, 10), (pearson.cdf, 11)]
    results = dask.compute(*(function(x, n, 0.5) for function, n in calls))
    assert_array_equal(results, [function(X, n, 0.5) for function, n in calls])


def test_unusual_dask_arrays(lazily):
    x = da.from_array(X, 2)
    assert lazily(pearson.cdf, x[0], 10, 0.5).compute() == pearson.cdf(X[0], 10, 0.5)
    unknown_length = lazily(pearson.cdf, x[x > 0.2], 10, 0.5)
    assert_array_equal(unknown_length.compute(), pearson.cdf(X[1:], 10, 0.5))
    masked = lazily(pearson.cdf, da.ma.masked_less(x, 0.2), 10, 0.5)
    assert_array_equal(masked.compute().mask, [1, 0, 0])
    assert_array_equal(pearson.cdf(x, pd.Series([10] * 3), 0.5), pearson.cdf(X, 10, 0.5))


def test_dask_stays_lazy_inside_xarray(lazily):
    x = xr.DataArray(X, coords={"x": X}).chunk(2)
    result = lazily(pearson.ppf, x, xr.DataArray(N, dims="n"), 0.5)
    assert result.chunksizes["x"] == (2, 1)
    assert_array_equal(result.x, X)
    assert_array_equal(result.compute(), pearson.ppf(X[:, None], N, 0.5))


def test_dask_reports_types_at_once_and_values_when_computed():
    x = da.from_array(X, 2)
    with pytest.raises(TypeError, match="x must be real"):
        pearson.cdf(x * 1j, 10, 0.5)
    with pytest.raises(TypeError, match="n must be real"):
        pearson.cdf(x, "10", 0.5)
    with pytest.raises(TypeError, match="out cannot be used with Dask"):
        pearson.cdf(x, 10, 0.5, out=np.empty(3))
    with pytest.raises(TypeError, match="only Dask arrays stay lazy"):
        pearson.cdf(dask.delayed(0.1), 10, 0.5)
    result = pearson.cdf(x, 2, 0.5)
    with pytest.warns(DomainWarning, match="got n = 2"):
        assert np.isnan(result.compute(scheduler="synchronous")).all()


def test_na_counts_as_nan_in_an_object_column():
    x = pd.Series([0.1, pd.NA], dtype=object)
    expected = [r2.cdf(0.1, 10, 3, 0.5), np.nan]
    assert_array_equal(r2.cdf(x, 10, 3, 0.5), expected)
    assert_array_equal(r2.cdf(pd.DataFrame({"a": x, "b": 0.2}), 10, 3, 0.5)["a"], expected)
    with pytest.raises(TypeError, match="x must be real, got None"):
        r2.cdf(pd.Series([0.1, None], dtype=object), 10, 3, 0.5)


def test_dask_shapes_that_do_not_broadcast_are_named(lazily):
    with pytest.raises(ValueError, match=r"do not broadcast together: x \(3,\), n \(2,\)"):
        lazily(pearson.cdf, da.from_array(X), N, 0.5)


def test_a_dask_array_may_have_an_unknown_length(lazily):
    x = da.from_array(X)
    result = lazily(pearson.cdf, x[x > 0.2], 10, 0.5)
    assert_array_equal(result.compute(), pearson.cdf(X[1:], 10, 0.5))
