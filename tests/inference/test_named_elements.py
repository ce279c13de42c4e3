"""An error in a batch says which element is at fault, and how to skip it."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from corrdist import DomainWarning, pearson, r2

SIZES = pd.Series([40, 2, 30], ["north", "south", "west"])


@pytest.mark.parametrize(
    ("n", "where"),
    [
        (SIZES, "'south'"),
        (SIZES.rename_axis("site").to_xarray(), "'south'"),
        (np.r_[np.full(40_000, 30), 2, 1], r"\[40000\]"),
        (xr.DataArray([[9, 9], [2, 9]]), r"\[1, 0\]"),
    ],
)
@pytest.mark.parametrize(
    "call",
    [
        lambda n: pearson.confidence_interval(0.3, n).low,
        lambda n: r2.pvalue(0.3, n, 1),
        lambda n: pearson.estimate(0.3, n, n_covariates=1),
    ],
)
def test_a_small_group_is_named_and_the_advice_works(call, n, where):
    with pytest.raises(ValueError, match=f"got n = 2.* at {where}; .* make its n NaN") as caught:
        call(n)
    assert caught.type is ValueError
    assert np.isnan(call(np.where(n > 2, n, np.nan))).sum() == (n <= 2).sum()


def test_an_element_that_is_skipped_anyway_is_not_blamed():
    with pytest.raises(ValueError, match=r"got n = 1 at \[2\]"):
        pearson.pvalue([np.nan, 1 + 2e-16, 0.3], [2, 9, 1])


def test_a_single_number_is_no_element():
    with pytest.raises(ValueError, match="got confidence_level = 95$"):
        pearson.confidence_interval(0.3, SIZES + 5, confidence_level=95)


def test_too_few_rows_are_blamed_on_the_gaps():
    table = pd.DataFrame({"a": [1, 2, 4, 3.0], "b": [1, None, None, 2]})
    with pytest.warns(DomainWarning, match="'b'.* got 2, as the other 2 have missing values"):
        pearson.analyze(table, [1, 2, 3, 5], nan_policy="omit")
