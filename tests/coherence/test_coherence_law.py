"""The distribution of coherence, against Goodman's density, closed forms and simulation."""

import pickle

import dask.array as da
import mpmath
import numpy as np
import pandas as pd
import pytest
from corrdist import DomainWarning, coherence
from corrdist._laws.law import LAWS
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

# n_segments, gamma2, n_inputs
DESIGNS = [(2, 0.5, 1), (6.5, 0.3, 1), (28.5, 0.9, 1), (200, 0.02, 1), (4, 0.6, 3), (15.9, 0.2, 3)]
every_design = pytest.mark.parametrize(("segments", "gamma2", "inputs"), DESIGNS)


def goodman(x, segments, gamma2, inputs):
    x, segments, gamma2 = map(mpmath.mpf, (x, segments, gamma2))
    null = x ** (inputs - 1) * (1 - x) ** (segments - inputs - 1)
    series = mpmath.hyp2f1(segments, segments, inputs, gamma2 * x)
    return (1 - gamma2) ** segments * null * series / mpmath.beta(inputs, segments - inputs)


def integral(low, high, *design, power=0):
    with mpmath.workdps(25):
        points = mpmath.linspace(low, high, 3)
        rule = "gauss-legendre" if design[0] % 1 == 0 else "tanh-sinh"
        return mpmath.quad(lambda x: x**power * goodman(x, *design), points, method=rule)


@every_design
def test_density_is_goodmans(segments, gamma2, inputs):
    x = [1e-9, 0.05, 0.3, 0.8, 0.97]
    with mpmath.workdps(40):
        logs = np.array([mpmath.log(goodman(v, segments, gamma2, inputs)) for v in x], float)
    assert_allclose(coherence.pdf(x, segments, gamma2, n_inputs=inputs), np.exp(logs), rtol=1e-12)
    assert_allclose(coherence.logpdf(x, segments, gamma2, n_inputs=inputs), logs, 1e-13, 1e-13)


@pytest.mark.parametrize("design", [(6.5, 0.3, 1), (4, 0.6, 3)])
def test_tails_quantiles_and_moments_follow_from_that_density(design):
    *law, inputs = design
    below, above = float(integral(0, 0.4, *design)), float(integral(0.4, 1, *design))
    first, second = (integral(0, 1, *design, power=power) for power in (1, 2))
    expected = {
        "cdf": (0.4, below),
        "sf": (0.4, above),
        "logcdf": (0.4, np.log(below)),
        "logsf": (0.4, np.log(above)),
        "ppf": (below, 0.4),
        "isf": (above, 0.4),
        "moment": (2, second),
        "mean": (first,),
        "var": (second - first**2,),
    }
    for verb, (*argument, value) in expected.items():
        found = getattr(coherence, verb)(*argument, *law, n_inputs=inputs)
        assert found == pytest.approx(float(value), rel=1e-12), verb
    assert coherence.stats(*law, n_inputs=inputs).mean == pytest.approx(float(first), rel=1e-13)
    frozen = pickle.loads(pickle.dumps(coherence.distribution(*law, n_inputs=inputs)))
    assert_allclose([frozen.cdf(0.4), frozen.mean()], [below, float(first)], rtol=1e-12)


def test_limits_and_power_follow_from_that_density():
    low, high = coherence.confidence_interval(0.7, 8, n_inputs=2, confidence_level=0.9)
    assert float(integral(0.7, 1, 8, low, 2)) == pytest.approx(0.05, rel=1e-11)
    assert float(integral(0, 0.7, 8, high, 2)) == pytest.approx(0.05, rel=1e-11)
    power = float(integral(1 - 0.05 ** (1 / 7), 1, 8, 0.4, 1))
    assert coherence.power(8, 0.4) == pytest.approx(power, rel=1e-12)
    assert coherence.detectable_effect(8, power=power) == pytest.approx(0.4, rel=1e-11)


@pytest.mark.parametrize("segments", [1.5, 2, 6.5, 1e3, 1e11])
def test_the_null_has_a_closed_form(segments):
    alpha = np.array([0.5, 0.05, 1e-3])
    point = -np.expm1(np.log(alpha) / (segments - 1))
    assert_allclose(coherence.isf(alpha, segments, 0), point, rtol=1e-13)
    assert_allclose(coherence.pvalue(point, segments), alpha, rtol=1e-9)
    assert coherence.mean(segments, 0) == pytest.approx(1 / segments, rel=1e-14, abs=0)


def simulate(segments, gamma2, inputs, count=20_000):
    """The multiple coherence of complex Gaussian vectors, with inputs that are correlated."""
    rng = np.random.default_rng(inputs)
    data = rng.normal(size=(count, segments, inputs + 1, 2)).view(complex)[..., 0]
    x, noise = data[..., :-1], data[..., -1]
    y = np.sqrt(gamma2) * np.exp(0.7j) * x[..., 0] + np.sqrt(1 - gamma2) * noise
    basis = np.linalg.qr(np.cumsum(x, axis=-1))[0]
    explained = np.abs(np.einsum("csi,cs->ci", basis.conj(), y)) ** 2
    return explained.sum(axis=-1) / (np.abs(y) ** 2).sum(axis=-1)


@pytest.mark.parametrize(("segments", "gamma2", "inputs"), [(3, 0, 1), (6, 0.4, 1), (7, 0.5, 3)])
def test_simulated_complex_vectors(segments, gamma2, inputs):
    x = simulate(segments, gamma2, inputs)
    law = {"n_segments": segments, "n_inputs": inputs}
    assert stats.kstest(coherence.cdf(x, gamma2=gamma2, **law), "uniform").pvalue > 0.01
    draws = coherence.rvs(gamma2=gamma2, size=x.size, rng=1, **law)
    assert stats.ks_2samp(x, draws).pvalue > 0.01
    unbiased = coherence.estimate(x, **law)
    assert abs(unbiased.mean() - gamma2) < 3 * stats.sem(unbiased)
    low, high = coherence.confidence_interval(x, **law)
    covered = np.mean((low <= gamma2) & (gamma2 <= high))
    assert covered == pytest.approx(0.95 if gamma2 else 0.975, abs=0.005)


def test_the_other_estimates():
    median = coherence.estimate(0.6, 9.5, n_inputs=2, method="median-unbiased")
    assert float(integral(0, 0.6, 9.5, median, 2)) == pytest.approx(0.5, rel=1e-11)
    likeliest = coherence.estimate(0.6, 9.5, n_inputs=2, method="maximum-likelihood")
    assert abs(mpmath.diff(lambda g: goodman(0.6, 9.5, g, 2), likeliest)) < 1e-9
    adjusted = coherence.estimate(0.6, 9.5, n_inputs=2, method="adjusted")
    assert adjusted == pytest.approx((0.6 * 9.5 - 2) / 7.5)


@pytest.mark.parametrize("inputs", [1, 3])
def test_sample_size_is_the_fewest_whole_segments(inputs):
    gamma2 = np.array([0.01, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7])
    segments = coherence.sample_size(gamma2, n_inputs=inputs, power=0.9)
    short, enough = coherence.power([segments - 1, segments], gamma2, n_inputs=inputs)
    assert (short < 0.9).all()
    assert (enough >= 0.9).all()
    assert coherence.sample_size(1 - 1e-9, n_inputs=inputs) == inputs + 1


def test_sample_size_for_width_is_the_fewest_whole_segments():
    segments = coherence.sample_size_for_width(0.6, 0.45)
    sizes, q = np.array([[segments - 1], [segments]]), (np.arange(2000) + 0.5) / 2000
    low, high = coherence.confidence_interval(coherence.ppf(q, sizes, 0.6), sizes)
    wide, narrow = (high - low).mean(axis=1)
    assert narrow < 0.45 < wide


@pytest.mark.parametrize("verb", ["cdf", "ppf", "mean", "rvs"])
@pytest.mark.parametrize(
    ("segments", "inputs", "message"),
    [
        (1, 1, r"n_inputs \+ 0.5 <= n_segments <= 1e11, got n_segments = 1, n_inputs = 1"),
        (2e11, 1, "got n_segments = 2e11"),
        (9, 0.5, "1 <= n_inputs <= 1e8, got n_inputs = 0.5"),
    ],
)
def test_a_bad_design_is_named_in_its_own_terms(verb, segments, inputs, message):
    first = [0.5] if verb in ("cdf", "ppf") else []
    function = getattr(coherence, verb)
    with pytest.warns(DomainWarning, match=message):
        good, bad = function(*first, [9, segments], 0.3, n_inputs=[1, inputs])
    assert 0 < good < 1
    assert np.isnan(bad)
    with pytest.warns(DomainWarning, match=message):
        assert np.isnan(function(*first, segments, 0.3, n_inputs=inputs))
    with pytest.raises(ValueError, match=message):
        coherence.pvalue(0.5, segments, n_inputs=inputs)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: coherence.sample_size(1e-14), "exceed n_segments = 1e11, got gamma2 = 1e-14"),
        (lambda: coherence.sample_size(0), "gamma2 equal to the null"),
        (
            lambda: coherence.detectable_effect(3, null=0.01, alternative="less"),
            "got n_segments = 3, n_inputs = 1",
        ),
    ],
)
def test_planning_speaks_of_segments(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_smallest_design_is_in_the_domain():
    inputs = 1 + np.arange(400) / 10
    found = coherence.sf(0.4, inputs + 0.5, 0, n_inputs=inputs)
    assert_allclose(found, stats.beta.sf(0.4, inputs, 0.5), rtol=1e-12)


def test_containers_threads_and_out():
    x = np.linspace(0, 1, 20_001)
    expected = coherence.sf(x, 9, 0.3)
    out = np.empty_like(x)
    assert coherence.sf(x, 9, 0.3, out=out, workers=2) is out
    assert_array_equal(out, expected)
    lazy = coherence.pvalue(da.from_array(x, chunks=9000), 9, null=0.3)
    assert_array_equal(pickle.loads(pickle.dumps(lazy)).compute(), expected)
    found = coherence.pvalue(pd.Series({"a": 0.2, "b": 0.5}), pd.Series({"b": 3, "a": 11}))
    assert_allclose(found[["a", "b"]], [0.8**10, 0.5**2], rtol=1e-13)


@pytest.mark.parametrize("name", LAWS)
def test_a_law_pickles_by_name(name):
    stored = pickle.dumps(LAWS[name])
    assert pickle.loads(stored) is LAWS[name]
    assert b"Rule" not in stored


def test_the_tables_follow_from_that_density():
    fixed = pickle.loads(pickle.dumps(coherence.tabulate(8, 0.6, n_inputs=3)))
    assert float(integral(0, fixed.ppf(0.1), 8, 0.6, 3)) == pytest.approx(0.1, rel=1e-10)
    limits = coherence.tabulate_interval(8, n_inputs=3, confidence_level=0.8, alternative="greater")
    low, high = pickle.loads(pickle.dumps(limits))(0.9)
    assert float(integral(0.9, 1, 8, low, 3)) == pytest.approx(0.2, rel=1e-10)
    assert high == 1
    with pytest.raises(ValueError, match="got n_segments = 3, n_inputs = 3"):
        coherence.tabulate_interval(3, n_inputs=3)
