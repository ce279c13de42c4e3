"""The one-pass jackknife, against refitting without each row."""

import numpy as np
import pytest
from corrdist._data.fit import jackknife, kernels
from corrdist._data.fit.record import Fit
from numpy.testing import assert_allclose


def hat(design):
    return design @ np.linalg.pinv(design)


def with_intercept(*columns):
    return np.column_stack([np.ones(len(columns[0])), *columns])


def unit_residual(values, design):
    residual = values - hat(design) @ values
    return residual / np.linalg.norm(residual, axis=0)


def pair_arguments(x, y, covariates):
    design = with_intercept(covariates)
    x, y = unit_residual(x, design), unit_residual(y, design)
    return x, y, np.diag(hat(design)), x @ y


def regression_arguments(X, y, covariates):
    reduced, full = with_intercept(covariates), with_intercept(covariates, X)
    y = unit_residual(y, reduced)
    residual = y - hat(full) @ y
    fit = y - residual
    return y, residual, np.diag(hat(reduced)), np.diag(hat(full)), fit @ fit, residual @ residual


def regression_sums(y, residual, reduced, full, r2, share, signed=False):
    rows = kernels.Residuals(
        *(np.atleast_2d(a) for a in np.broadcast_arrays(y, residual, reduced, full))
    )
    sums, dominant = kernels.jackknife_sums(rows, *np.atleast_1d(r2, share), signed=signed)
    assert not dominant.any()
    return sums.squeeze()


def pair_sums(x, y, leverage, r):
    return regression_sums(y, x, leverage, leverage, r, (1 - r) * (1 + r), signed=True)


def changes(z, *columns):
    rows = range(len(columns[0]))
    return np.array([z(*(np.delete(c, i, axis=0) for c in columns)) for i in rows]) - z(*columns)


def distances(columns, covariates):
    """Each row's share of the variation of `columns` that the covariates leave."""
    design = with_intercept(covariates)
    return np.diag(hat(unit_residual(columns, design))) / (1 - np.diag(hat(design)))


def skewed(n_covariates, n=25):
    rng = np.random.default_rng(n_covariates)
    X, covariates = rng.lognormal(size=(n, 3)), rng.lognormal(size=(n, n_covariates))
    return X, rng.standard_t(3, n) - X[:, 0] + covariates.sum(axis=1), covariates


@pytest.mark.parametrize("n_covariates", [0, 2])
def test_pair_sums_match_deletion(n_covariates):
    X, y, covariates = skewed(n_covariates)
    change = changes(lambda *data: np.arctanh(pair_arguments(*data)[-1]), X[:, 0], y, covariates)
    distance = distances(np.column_stack([X[:, 0], y]), covariates)
    expected = [*(np.sum(change**power) for power in (1, 2, 3, 4)), *[distance @ distance] * 2]
    assert_allclose(pair_sums(*pair_arguments(X[:, 0], y, covariates)), expected, 1e-9)


@pytest.mark.parametrize("n_covariates", [0, 2])
def test_regression_sums_match_deletion(n_covariates):
    X, y, covariates = skewed(n_covariates)
    arguments = regression_arguments(X, y, covariates)
    change = changes(lambda *d: np.arctanh(regression_arguments(*d)[-2] ** 0.5), X, y, covariates)
    among_all = distances(np.column_stack([X, y]), covariates)
    in_plane = distances(np.column_stack(arguments[:2]), covariates)
    powers = [np.sum(change**power) for power in (1, 2, 3, 4)]
    expected = [*powers, among_all @ among_all, in_plane @ in_plane]
    assert_allclose(regression_sums(*arguments), expected, 1e-9)


@pytest.mark.parametrize("empty_leverage", [0, 1 / 25])
def test_sums_add_over_blocks_and_ignore_empty_rows(empty_leverage):
    X, y, covariates = skewed(2)
    for sums, arguments, n_rowwise in [
        (pair_sums, pair_arguments(X[:, 0], y, covariates), 3),
        (regression_sums, regression_arguments(X, y, covariates), 4),
    ]:
        rowwise, whole = arguments[:n_rowwise], arguments[n_rowwise:]
        blocks = [[a[:7] for a in rowwise], [a[7:] for a in rowwise]]
        blocks.append([np.zeros(5), np.zeros(5), empty_leverage, 0][:n_rowwise])
        assert_allclose(sum(sums(*block, *whole) for block in blocks), sums(*arguments), 1e-12)


def test_a_correlation_near_1_keeps_its_jackknife():
    # Once the noise is small, its scale only shifts z.
    x, noise = np.random.default_rng(0).standard_t(5, (2, 40))
    near, nearer = (
        pair_sums(*pair_arguments(x, x + scale * noise, np.empty((40, 0))))
        for scale in (1e-4, 1e-6)
    )
    assert_allclose(nearer[[1, 3, 4]], near[[1, 3, 4]], 1e-2)


def test_nan_stays_in_its_own_element():
    X, y, covariates = skewed(0)
    x, y, leverage, r = pair_arguments(X[:, 0], y, covariates)
    both = np.array([r, np.nan])
    sums = pair_sums(np.stack([x, x * np.nan]), y, leverage, both)
    spread = jackknife.spread(sums, both**2, 25, 1, 0)
    alone = jackknife.spread(pair_sums(x, y, leverage, r), r**2, 25, 1, 0)
    assert_allclose(spread, [[field, np.nan] for field in alone], 1e-12)
    fit = Fit(statistic=both, n=25, k=1, n_covariates=0, unexplained=1, **spread._asdict())
    assert not jackknife.contradicts_normality(fit)[1]
