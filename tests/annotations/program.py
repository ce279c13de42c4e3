"""A user's program, which mypy checks as part of `make lint`, and test_types.py runs.

Under strict mypy an unneeded `type: ignore` is an error, so each shows that a fault is caught.
"""

from typing import assert_type

import numpy as np
from corrdist import (
    ConfidenceInterval,
    Distribution,
    IntervalTable,
    QuantileTable,
    Stats,
    coherence,
    compare,
    ncf,
    pearson,
    r2,
)
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Series:
    """Stands for the containers of other libraries, whose stubs need not be installed."""

    def __array__(self) -> Floats:
        return np.array([0.2, 0.4])


def calls(x: Floats, n: NDArray[np.int64], series: Series) -> None:
    assert_type(r2.ppf(0.95, 20, 3, 0.3), float)
    assert_type(r2.ppf(np.float32(0.5), np.int64(20), k=3, rho2=0.3, workers=2), float)
    assert_type(r2.ppf(x, 20, 3, 0.3), Floats)
    assert_type(r2.ppf(0.95, n, 3, 0.3), Floats)
    assert_type(r2.ppf([[0.1], [0.9]], (20, 30), 3, 0.3), Floats)
    assert_type(r2.ppf(0.95, 20, 3, 0.3, out=x.copy()), Floats)
    assert_type(r2.ppf(series, n, 3, 0.3), Series)
    assert_type(r2.ppf(series, n, 3, 0.3, out=x.copy()), Floats)
    assert_type(r2.rvs(20, 3, 0.3), float)
    assert_type(r2.rvs(20, 3, 0.3, size=5, rng=1), Floats)
    assert_type(r2.rvs(20, 3, 0.3, (2, 3)), Floats)
    assert_type(pearson.pvalue(0.5, 20), float)
    assert_type(pearson.pvalue(0.5, 20, null=x), Floats)
    assert_type(coherence.power(20, 0.3, n_inputs=[1, 2]), Floats)
    assert_type(r2.power(20, 3, 0.3, predictors="fixed"), float)
    assert_type(ncf.sf(x, 3, 20, 5), Floats)
    assert_type(ncf.confidence_interval(4, 3, 20).low, float)
    assert_type(pearson.bayes_factor(0.3, 20), float)
    assert_type(pearson.power(n, 0, alternative="equivalent", margin=0.2), Floats)
    assert_type(compare.independent(0.5, 30, 0.2, 40).confidence_interval().low, float)
    assert_type(compare.overlapping(x, 0.2, 0.1, 40).pvalue, Floats)
    assert_type(compare.sample_size(0.5, 0.2), np.int64)
    assert_type(pearson.sample_size(0.3), np.int64)
    assert_type(pearson.sample_size(x), NDArray[np.int64 | np.float64])
    assert_type(pearson.stats(20, 0.3), Stats[float])
    assert_type(pearson.stats(n, 0.3).var, Floats)
    assert_type(r2.confidence_interval(0.3, 50, 5), ConfidenceInterval[float])
    assert_type(r2.confidence_interval(x, 50, 5).low, Floats)
    assert_type(r2.confidence_interval(series, 50, 5).high, Series)
    assert_type(r2.distribution(20, 3, 0.3), Distribution)
    table = assert_type(r2.tabulate(20, 3, 0.3), QuantileTable)
    assert_type(table.ppf(0.5), float)
    assert_type(table.isf(x), Floats)
    limits = assert_type(pearson.tabulate_interval(30), IntervalTable)
    assert_type(limits(0.5), ConfidenceInterval[float])
    assert_type(limits(x).low, Floats)


def wrong_keyword() -> None:
    r2.ppf(0.95, 20, 3, rho=0.3)  # type: ignore[call-overload]


def missing_argument() -> None:
    r2.ppf(0.95, 20, 3)  # type: ignore[call-overload]


def wrong_choice() -> None:
    pearson.pvalue(0.5, 20, alternative="bigger")  # type: ignore[call-overload]
