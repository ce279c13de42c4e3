"""The short cuts to a p-value change nothing, and its log outlives it."""

import mpmath
import numpy as np
import pytest
from corrdist import pearson, r2
from corrdist._inference.significance import log_pvalue
from corrdist._inference.study import Study
from corrdist._laws.law import PEARSON, R2
from numpy.testing import assert_allclose, assert_array_equal

COUNT = 4000


def cases(face, null):
    """Statistics spread over their law, some of them within a hair of its median."""
    rng = np.random.default_rng(4)
    k = rng.integers(1, 9, COUNT)
    n = k + 2 + np.floor(10 ** rng.uniform(-1, 4, COUNT))
    design = (n, k) if face is r2 else (n,)
    q = np.r_[rng.uniform(size=COUNT - 200), 0.5 + rng.normal(size=200) * 1e-15]
    return face.ppf(q, *design, null), design


@pytest.mark.parametrize(("face", "null"), [(pearson, 0), (pearson, -0.6), (r2, 0), (r2, 0.4)])
def test_two_sided_doubles_the_smaller_tail_for_about_one_kernel_call(face, null, monkeypatch):
    x, design = cases(face, null)
    expected = np.minimum(2 * np.minimum(face.cdf(x, *design, null), face.sf(x, *design, null)), 1)
    sizes, tail = [], Study.tail
    monkeypatch.setattr(Study, "tail", lambda *a: sizes.append(a[2].size) or tail(*a))
    found = face.pvalue(x, *design, null=null, alternative="two-sided")
    assert_allclose(found, expected, rtol=2e-15)
    assert COUNT <= sum(sizes) <= (COUNT if (face, null) == (pearson, 0) else 1.2 * COUNT)


@pytest.mark.parametrize("alternative", ["two-sided", "less", "greater"])
@pytest.mark.parametrize(("face", "law"), [(pearson, PEARSON), (r2, R2)])
@pytest.mark.parametrize("null", [0, 0.4, 1])
def test_log_pvalue_is_the_log(face, law, alternative, null):
    x, design = cases(face, min(null, 0.5))
    x[:2] = law.support
    sizes = dict(zip(law.design, design, strict=True))
    found = log_pvalue(law, alternative, 1, x=x, **sizes, null=null)
    assert found.max() <= 0
    assert_allclose(
        np.exp(found), face.pvalue(x, *design, null=null, alternative=alternative), 1e-13
    )


def test_log_pvalue_where_the_pvalue_underflows():
    def beta_tail(x, n, k):
        tail = mpmath.betainc((n - k - 1) / 2, k / 2, 0, 1 - x, regularized=True)
        return pytest.approx(float(mpmath.log(tail)), rel=1e-13)

    assert pearson.pvalue(-0.875, 3000) == 0
    found = log_pvalue(PEARSON, "two-sided", 1, x=-0.875, n=3004, n_covariates=4, null=0.0)
    assert found == beta_tail(0.875**2, 3000, 1)
    assert log_pvalue(R2, "greater", 1, x=0.75, n=3000, k=5, null=0.0) == beta_tail(0.75, 3000, 5)


def test_an_element_has_the_same_bits_in_any_batch():
    x = np.linspace(-0.9, 0.9, 37)
    alone = [pearson.pvalue(value, 12) for value in x]
    assert_array_equal(pearson.pvalue(x, 12), alone)
    assert_array_equal(pearson.pvalue(np.r_[x, 0.1], 12, null=np.r_[0 * x, 0.3])[:-1], alone)
