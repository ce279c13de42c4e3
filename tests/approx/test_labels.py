"""The functions that take whole arrays lose no label, mask or missing value."""

import dask.array as da
import numpy as np
import pandas as pd
import polars as pl
import pytest
import xarray as xr
from corrdist.approx import Parent, dasgupta, ruben
from numpy.testing import assert_allclose

X = np.array([3, 1, 4, 1, 5, 9, 2, 6.0])
Y = np.array([2, 0, 5, 3, 4, 8, 1, 9.0])
WITHOUT_THE_SECOND = np.corrcoef(np.delete([X, Y], 1, axis=1))[0, 1]
MASKED = np.ma.masked_equal([3, -999, *X[2:]], -999)

R, N, SITES = np.array([0.3, 0.6, 0.7]), np.array([11, 20, 30]), ["a", "b", "c"]
STATISTIC, PVALUE = 3.478914, 0.323507


@pytest.mark.parametrize("x", [MASKED, da.from_array(MASKED, chunks=3), list(MASKED)])
def test_a_sample_keeps_its_mask_through_any_wrapping(x):
    assert_allclose(Parent.from_sample(x, Y).rho, WITHOUT_THE_SECOND)


@pytest.mark.parametrize("kind", [list, pl.Series, lambda items: pd.Series(items, dtype="Float64")])
def test_a_missing_value_is_refused_or_left_out(kind):
    x = kind([3.0, None, *X[2:].tolist()])
    with pytest.raises(ValueError, match="nan_policy='omit'"):
        Parent.from_sample(x, Y)
    assert_allclose(Parent.from_sample(x, Y, nan_policy="omit").rho, WITHOUT_THE_SECOND)


def test_samples_never_meet_by_position_against_their_labels():
    for x, y in (
        (pd.Series(X), pd.Series(Y)[1:]),
        (pd.Series(X).to_xarray(), pd.Series(Y)[1:].to_xarray()),
    ):
        with pytest.raises(ValueError, match="labels of x and y differ"):
            Parent.from_sample(x, y)


def test_large_integers_keep_their_digits():
    parent = Parent.from_sample(1_700_000_000_000_000_000 + X.astype(np.int64), Y)
    assert_allclose(parent.rho, np.corrcoef(X, Y)[0, 1])


def test_a_masked_cumulant_is_not_used():
    with pytest.raises(ValueError, match="one finite number"):
        Parent.from_cumulants({(1, 1): np.ma.array(0.5, mask=True)})


def test_common_rho_test_meets_by_label():
    found = ruben.common_rho_test(pd.Series(R, SITES), pd.Series(N, SITES)[::-1], 0.5)
    assert_allclose(found, [STATISTIC, PVALUE], rtol=2e-6)


def test_common_rho_test_keeps_the_labels_of_the_other_axes():
    frame = pd.DataFrame({"u": R, "v": [0.3, np.nan, 0.7]}, SITES)
    pvalue = ruben.common_rho_test(frame, N[:, None], 0.5, axis=0).pvalue
    pd.testing.assert_series_equal(pvalue, pd.Series({"u": PVALUE, "v": np.nan}))
    x = xr.DataArray(frame, dims=("site", "trait"))
    n = xr.DataArray(N[::-1], {"site": SITES[::-1]})
    found = ruben.common_rho_test(x, n, 0.5, dim="site").pvalue
    xr.testing.assert_allclose(found, xr.DataArray([PVALUE, np.nan], {"trait": ["u", "v"]}))
    for options, message in ({"dim": "year"}, "dim must name"), ({"axis": 2}, "from -2 to 1"):
        with pytest.raises(ValueError, match=message):
            ruben.common_rho_test(x, n, 0.5, **options)


def test_common_rho_test_leaves_out_what_is_masked_and_stays_lazy():
    x = np.ma.masked_equal([[*R, -999], [-999] * 4], -999)
    lazy = ruben.common_rho_test(da.from_array(x, chunks=2), [*N, 9], 0.5).pvalue
    for pvalue in ruben.common_rho_test(x, [*N, 9], 0.5).pvalue, lazy.compute():
        assert pvalue.tolist() == [pytest.approx(PVALUE, abs=1e-6), None]


def test_given_moments_and_coefficients_meet_by_label():
    moments = {"flat": (0, 1 / 3, 0, 1 / 5), "peaked": (0, 1 / 5, 0, 3 / 35)}
    m1, m2, m3, m4 = (row for _, row in pd.DataFrame(moments).iterrows())
    found = dasgupta.from_moments(m1, m2[::-1], m3, m4).pdf(pd.Series({"peaked": 0, "flat": 0.5}))
    assert found.to_dict() == pytest.approx({"flat": 0.5, "peaked": 0.75})
    n, rho = pd.Series({"b": 6, "a": 4}), pd.Series({"a": 0, "b": 0, "c": 0})
    a = dasgupta.coefficients(n, rho, moments="exact").a
    assert_allclose(a[SITES], [1, 2, np.nan])
