"""The routines return what the StatLib originals do, weaknesses included."""

import csv
import math
from pathlib import Path

import mpmath
import numpy as np
import pytest
from corrdist import legacy
from scipy import special

DATA = Path(__file__).parents[1] / "data"
FILES = {"cacm291.csv": "alogam", "as63.csv": "betain", "as260_as261.csv": None}


def read(name):
    with open(DATA / name, newline="") as file:
        return list(csv.DictReader(file))


def reference_calls():
    for name, routine in FILES.items():
        for line, row in enumerate(read(name), start=2):
            function = getattr(legacy, routine or row.pop("routine"))
            expected = float(row.pop("value")), int(row.pop("ifault"))
            del row["exact"]
            x = float(row.pop("x"))
            others = {key: float(text) for key, text in row.items() if text}
            yield pytest.param(function, x, others, expected, id=f"{name}:{line}")


@pytest.mark.parametrize(("function", "x", "others", "expected"), list(reference_calls()))
def test_matches_the_original(function, x, others, expected):
    value, ifault = function(x, **others)
    assert ifault == expected[1]
    assert value == pytest.approx(expected[0], rel=1e-10, abs=0 if expected[0] > 1e-9 else 1e-14)


def test_alogam_is_within_its_truncation_error():
    x = np.exp(np.random.default_rng(291).uniform(-740, 700, 200))
    x = np.concatenate([x, np.linspace(0.05, 12, 240)])
    exact = np.array([float(mpmath.loggamma(value)) for value in x])
    np.testing.assert_allclose(legacy.alogam(x).value, exact, rtol=1e-15, atol=2.1e-11)


def test_betain_agrees_with_scipy():
    rng = np.random.default_rng(63)
    p, q = np.exp(rng.uniform(-3, 5, (2, 2000)))
    x = rng.uniform(size=2000)
    value, ifault = legacy.betain(x, p, q, special.betaln(p, q))
    assert not ifault.any()
    np.testing.assert_allclose(value, special.betainc(p, q, x), rtol=1e-10, atol=1e-12)


def test_betain_finishes_its_slow_series():
    x, p, q = 1.1e-6, 0.5, 5e5
    value, ifault = legacy.betain(x, p, q, special.betaln(p, q))
    assert ifault == 0
    assert value == pytest.approx(special.betainc(p, q, x), abs=1e-8)


def test_sqmcor_hands_betain_the_logarithm():
    assert legacy.sqmcor(0.5, 4, 20, 0.3) == (pytest.approx(0.7310078, abs=1e-6), 0)


def test_sqmcor_survives_an_underflowing_beta_function():
    assert math.exp(special.betaln(599.5, 900)) == 0
    assert legacy.sqmcor(0.4, 1200, 3000, 0.01) == (pytest.approx(0.3250702, abs=1.1e-6), 0)


@pytest.mark.parametrize("cdf", [1e-20, 1e-170, 1e-300])
def test_sqmcq_keeps_its_bracket_where_a_product_of_residuals_underflows(cdf):
    expected = mpmath.findroot(
        lambda t: mpmath.log(mpmath.betainc(10, 15, 0, mpmath.exp(t), regularized=True) / cdf),
        math.log(cdf) / 10 - 2,
    )
    assert legacy.sqmcq(cdf, 21, 51, 0) == (pytest.approx(math.exp(expected), rel=1e-5, abs=0), 0)


@pytest.mark.parametrize("itrmax", [100, 100_000, 10**30])
def test_no_itrmax_helps_once_the_first_weight_underflows(itrmax):
    assert legacy.sqmcor(0.5, 5, 3000, 0.5, itrmax=itrmax) == (0, 1)


def test_more_terms_help_until_then():
    assert legacy.sqmcor(0.5, 5, 300, 0.5, itrmax=1000) == (pytest.approx(0.4428006, abs=1.1e-6), 0)


def test_published_constants_answer_about_half_of_the_usual_cases():
    rows = [row for row in read("r2.csv") if row["regime"] == "usual"]
    cdf, k, n, rho2 = ([float(row[key]) for row in rows] for key in ("cdf", "k", "n", "rho2"))
    ifault = legacy.sqmcq(cdf, np.add(k, 1), n, rho2).ifault
    assert np.bincount(ifault).tolist() == [189, 171]


def test_the_statlib_pair_is_wrong_by_passing_the_beta_function_itself():
    # Every ratio in the series is off by the error of the first, and the weights sum to 1.
    a, b = 1.5, 8
    first = legacy.betain(0.5, a, b, [special.beta(a, b), special.betaln(a, b)]).value
    rows = legacy.trace_sqmcor(0.5, 4, 20, 0.3, errmax=1e-12).rows
    ratios = rows["beta_ratio"] + first[0] - first[1]
    assert rows["weight"] @ ratios == pytest.approx(0.74037, abs=1e-5)
