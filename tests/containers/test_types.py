"""A column keeps its own type, and is judged by that type's rounding."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from corrdist import pearson, r2
from numpy.testing import assert_allclose

Y = np.array([2.0, 0, 5, 3, 4, 8, 1, 9])
STEPS = [3, 1, None, 1, 5, 9, 2, 6]
PRESENT = [step is not None for step in STEPS]


def r_without_the_gap(values):
    return np.corrcoef(np.array(values)[PRESENT].astype(float), Y[PRESENT])[0, 1]


@pytest.mark.parametrize(
    "make", [list, pl.Series, pa.array, pd.Series, lambda v: pd.Series(v, dtype="boolean")]
)
def test_booleans_with_a_gap(make):
    flags = [True, False, None, True, False, True, True, False]
    found = pearson.analyze(make(flags), Y, nan_policy="omit").statistic
    assert_allclose(found, r_without_the_gap(flags), rtol=1e-14)


@pytest.mark.parametrize("origin", [1_700_000_000_000_000_000, -(2**63), 2**64 - 10])
@pytest.mark.parametrize(
    "make",
    [
        lambda v, _: v,
        lambda v, _: [(value, 0.5) for value in v],
        lambda v, kind: pd.Series(v, dtype=kind),
        lambda v, _: pd.Series(v, dtype=object),
        lambda v, kind: pd.DataFrame({"t": pd.array(v, dtype=kind), "half": 0.5}),
        lambda v, kind: pl.DataFrame(
            {"t": v, "half": [0.5] * 8}, {"t": getattr(pl, kind), "half": float}
        ),
        lambda v, kind: pa.array(v, kind.lower()),
        lambda v, kind: np.ma.array(
            [value or 0 for value in v], kind.lower(), mask=~np.array(PRESENT)
        ),
    ],
)
def test_long_integers_keep_their_last_digits(make, origin):
    stamps = make(
        [step and origin + step for step in STEPS], "UInt64" if origin > 2**63 else "Int64"
    )
    found = r2.analyze(stamps, Y, nan_policy="omit").statistic
    assert_allclose(found, r_without_the_gap(STEPS) ** 2, rtol=1e-14)


def test_a_stand_in_for_a_long_integer_costs_the_others_nothing():
    stamps = np.array([2**60 + step if step else 0 for step in STEPS])
    found = pearson.analyze(stamps, np.where(PRESENT, Y, np.nan), nan_policy="omit").statistic
    assert_allclose(found, r_without_the_gap(STEPS), rtol=1e-14)


COARSE = [
    (np.float16, 1013, 2),
    (np.float16, 1013, 0.7),
    (np.float16, 2000, 3),
    (np.float32, 1e7, 2),
    (np.float64, 4e15, 2),
]


@pytest.mark.parametrize(("dtype", "mean", "sd"), COARSE)
@pytest.mark.parametrize(("n", "k", "rho"), [(200, 2, 0), (200, 30, 0), (20, 5, 0), (200, 3, 0.6)])
def test_columns_that_plainly_vary_all_count(dtype, mean, sd, n, k, rho):
    rng = np.random.default_rng(2)
    normal = np.sqrt(1 - rho) * rng.normal(size=(n, k)) + np.sqrt(rho) * rng.normal(size=(n, 1))
    stored, y = (mean + sd * normal).astype(dtype), normal.mean(axis=1) + rng.normal(size=n)
    exact = stored.astype(float) - mean
    result = r2.analyze(stored, y)
    assert (result.k, result.dropped) == (k, ())
    assert_allclose(result.statistic, r2.analyze(exact, y).statistic, rtol=1e-13)
    assert_allclose(pearson.pairwise(stored).statistic, np.corrcoef(exact.T), atol=1e-14)
    partial = pearson.analyze(stored[:, 0], y, covariates=stored[:, 1:])
    assert_allclose(
        partial.statistic, pearson.analyze(exact[:, 0], y, covariates=exact[:, 1:]).statistic
    )


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64])
@pytest.mark.parametrize(("mean", "sd"), [(0, 1), (1013, 2), (1013, 50), (50, 3)])
@pytest.mark.parametrize("weights", [[1, 1], [1, -1], [0.5, 0.5], [1.8, 0], [0.2] * 5])
@pytest.mark.parametrize("rounded_first", [False, True])
def test_dependence_up_to_rounding_is_found(dtype, mean, sd, weights, rounded_first):
    rng = np.random.default_rng(3)
    base = rng.normal(mean, sd, (200, len(weights)))
    base = base.astype(dtype).astype(float) if rounded_first else base
    stored = np.column_stack([base, base @ weights]).astype(dtype)
    if stored[:, -1].astype(float).std() < 6 * np.spacing(np.abs(stored[:, -1]).max()) / 12**0.5:
        pytest.fail("this combination is too coarse to be told from noise")
    for columns in stored, stored[:, ::-1]:
        assert r2.analyze(columns, rng.normal(size=200)).k == len(weights)


def test_each_column_of_a_frame_has_its_own_precision():
    rng = np.random.default_rng(4)
    a, b, y = rng.normal(size=(3, 50))
    table = {"a": a, "near a": a + 1e-9 * b, "y": y.astype(np.float32), "y again": y}
    for make in pd.DataFrame, pl.DataFrame, pa.table, lambda t: pd.DataFrame(t).convert_dtypes():
        assert r2.analyze(make(table), rng.normal(size=50)).dropped == ("y again",)
