"""Bayes factors and the credible interval, against multiple precision."""

import csv

import bayes_reference
import mpmath
import numpy as np
import pandas as pd
import pytest
from commands import ROOT
from corrdist import pearson, r2
from numpy.testing import assert_allclose, assert_array_equal

PUBLISHED = list(csv.DictReader((ROOT / "tests/data/bayes.csv").read_text().splitlines()))
COLUMNS = {"two-sided": "log_bf", "greater": "log_bf_greater", "less": "log_bf_less"}
DATA = pd.DataFrame(np.random.default_rng(4).normal(size=(40, 4)).cumsum(1), columns=[*"abcd"])


def close_to(log):
    return pytest.approx(float(log), rel=1e-11, abs=1e-11)


@pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: f"{row['statistic']} {row['x']}")
def test_the_published_factors(row):
    x, n, scale = (float(row[name]) for name in ("x", "n", "scale"))
    if row["k"]:
        assert r2.bayes_factor(x, n, float(row["k"]), scale=scale, log=True) == close_to(
            row["log_bf"]
        )
    else:
        for side, column in COLUMNS.items():
            found = pearson.bayes_factor(x, n, scale=scale, alternative=side, log=True)
            assert found == close_to(row[column])


@pytest.mark.parametrize(
    ("x", "n", "scale"),
    [(5e-5, 1e9, 1), (-0.7, 1e9, 1 / 3), (1e-4, 1e9, 1e-9), (1 - 1e-15, 90, 1e6), (0.6, 3, 0.01)],
)
def test_hard_factors_of_r(x, n, scale):
    for side, expected in bayes_reference.of_pearson(x, n, scale).items():
        assert pearson.bayes_factor(x, n, scale=scale, alternative=side, log=True) == close_to(
            expected
        )


@pytest.mark.parametrize(
    ("x", "n", "k", "scale"),
    [
        (3e-8, 1e9, 3, 0.5),
        (1 - 1e-15, 4, 2, 1),
        (0.62, 2000, 1000, 1e-9),
        (0.3, 120, 4, 1e-8),
        (0, 9, 7, 1e5),
        (0.9214571870410931, 35455, 32671, 1.0807644498929109e-10),
        (1 - 2e-14, 1e9, 1e9 - 4, 0.8),
    ],
    ids=["huge n", "nearly perfect", "a narrow peak", "two peaks", "no fit", "shoulder", "huge k"],
)
def test_hard_factors_of_r2(x, n, k, scale):
    expected = bayes_reference.of_r2(x, n, k, scale)
    assert r2.bayes_factor(x, n, k, scale=scale, log=True) == close_to(expected)


def test_a_perfect_fit():
    """With n = 3 and a uniform prior, the factor of r is ⅔·₂F₁(1, 1; 5/2; r²), and 2 at r = 1."""
    assert_allclose(pearson.bayes_factor([1, -1, 0, 1], [3, 3, 3, 4]), [2, 2, 2 / 3, np.inf], 1e-13)
    near = pearson.bayes_factor(1 - 1e-16, 20, alternative="less")
    assert pearson.bayes_factor(1, 20, alternative="less") == pytest.approx(near, rel=1e-13)
    assert r2.bayes_factor(1, 20, 3) == pearson.bayes_factor(1, 20, alternative="greater") == np.inf
    assert pearson.credible_interval(-1, 20) == (-1, -1)
    assert 0 < pearson.credible_interval(1, 20, scale=0.01).high < 0.5


@pytest.mark.slow
def test_the_whole_domain_has_answers_that_do_not_depend_on_the_batch():
    rng = np.random.default_rng(5)
    x = np.where(rng.random(600) < 0.5, rng.random(600) ** 20, 1 - 10 ** rng.uniform(-15.9, 0, 600))
    n, scale = (
        3 + np.floor(10 ** (11.9 * rng.random(600) ** 3)) - 1,
        10 ** (100 * rng.uniform(-1, 1, 600) ** 5),
    )
    for function in (
        lambda x, n, **k: pearson.bayes_factor(x, n, alternative="greater", log=True, **k),
        lambda x, n, **k: r2.bayes_factor(x, n, np.ceil(n**0.7 / 3), log=True, **k),
        lambda x, n, **k: pearson.credible_interval(x, n, **k).low,
    ):
        found = function(x, n, scale=scale)
        assert np.isfinite(found).all()
        assert_array_equal(found[-7:], function(x[-7:], n[-7:], scale=scale[-7:]))


def test_a_one_sided_factor_has_the_same_bits_beside_a_small_sample():
    n = np.arange(3, 203)
    alone = [pearson.bayes_factor(-0.3, size, alternative="greater") for size in n]
    assert_array_equal(pearson.bayes_factor(-0.3, n, alternative="greater"), alone)


@pytest.mark.parametrize(
    ("x", "n", "scale", "level"),
    [(0.8, 4, 1, 0.95), (-0.3, 70, 1 / 3, 0.5), (0.99, 1e6, 1e-5, 0.95), (0.2, 100, 50, 1 - 1e-9)],
)
def test_the_credible_interval_leaves_equal_tails(x, n, scale, level):
    low, high = pearson.credible_interval(x, n, scale=scale, credible_level=level)
    whole = bayes_reference.log_mass(x, n, scale)
    for ends in ({"high": low}, {"low": high}):
        tail = mpmath.exp(bayes_reference.log_mass(x, n, scale, **ends) - whole)
        assert tail == pytest.approx((1 - level) / 2, rel=1e-8, abs=0)


def test_covariates_cost_an_observation_each():
    assert pearson.bayes_factor(0.4, 33, n_covariates=3) == pearson.bayes_factor(0.4, 30)
    assert pearson.credible_interval(0.4, 33, n_covariates=3) == pearson.credible_interval(0.4, 30)
    assert r2.bayes_factor(0.4, 33, 2, n_covariates=3) == r2.bayes_factor(0.4, 30, 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pearson.bayes_factor(0.4, 30, scale=0), "scale must satisfy"),
        (lambda: pearson.bayes_factor(0.4, 30, alternative="equivalent"), "alternative must"),
        (lambda: pearson.credible_interval(0.4, 30, credible_level=95), "credible_level must"),
        (lambda: r2.bayes_factor(0.4, 4, 3), "n must satisfy"),
        (
            lambda: pearson.analyze(DATA.a, DATA.b, robust=True).bayes_factor(),
            "robust.* effective_n",
        ),
        (lambda: pearson.pairwise(DATA, robust=True).bayes_factor(), "robust.* effective_n"),
        (lambda: pearson.analyze(DATA.a, DATA.b, null=0.3).bayes_factor(), "against 0.* null"),
        (lambda: r2.analyze(DATA.a, DATA.b).bayes_factor(alternative="less"), "no sign"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_a_result_has_the_factor_of_its_statistic_and_its_direction():
    table = pearson.pairwise(DATA[[*"abc"]], covariates=DATA.d, alternative="less")
    one = pearson.analyze(DATA[["a", "c"]], DATA.b, covariates=DATA.d, alternative="less")
    r = one.statistic["a"]
    for asked in ({}, {"alternative": "two-sided", "scale": 0.3, "log": True}):
        expected = pearson.bayes_factor(r, 39, **{"alternative": "less", **asked})
        assert one.bayes_factor(**asked)["a"] == pytest.approx(expected)
        assert table.bayes_factor(**asked).loc["b", "a"] == pytest.approx(expected)
    for predictors in ("random", "fixed"):
        fit = r2.analyze(DATA[["a", "b"]], DATA.c, covariates=DATA.d, predictors=predictors)
        assert fit.bayes_factor() == r2.bayes_factor(fit.statistic, 39, 2)
