"""Parents that are not normal."""

import numpy as np
import pytest
from approx_helpers import assert_digits
from corrdist import approx, pearson
from corrdist.approx import Parent, dasgupta, ruben_edgeworth
from corrdist.approx._pearson.dasgupta import _raw_form
from corrdist.approx._pearson.delta_method import _derivatives, normal_series, statistics
from nonnormal_parents import KEYS, POPULATIONS, percentiles

POINTS = np.repeat([(0, 0), (1, 2), (1, -1), (3, 2)], [300, 250, 250, 200], axis=0).T
DISCRETE = {(i, j): np.mean(POINTS[0] ** i * POINTS[1] ** j) for i, j in KEYS}
PARENTS = {name: population.parent for name, population in POPULATIONS.items()} | {
    "Normal": Parent.from_cumulants({(1, 1): 0.5}),
    "Discrete": Parent.from_moments(DISCRETE),
}
GAMMA = PARENTS["Gamma"]
# rho, A1, A2, B1, B2, C2, D3
SERIES = {
    "Normal": ".500000000 -.187500000 -.246093750 .562500000 1.335937500 -1.265625000 3.796875000",
    "Mixture(2)": ".5 -.277366864 .827556042 .832100592 -1.174817715 -2.769565579 11.375048308",
    "Mixture(3)": ".5 -.520833333 3.990017361 1.562500000 -7.358506944 -9.765625000 55.338541667",
    "Gamma": ".516397779 -.292625408 .887343518 .804444444 -1.367407407 -2.071099361 3.746441481",
    "Discrete": ".551840527 -.064140418 -.504050595 .177968633 .859384840 -.093575838 .336710756",
}


@pytest.mark.parametrize("name", SERIES)
def test_series_of_the_check_parents(name):
    assert_digits([PARENTS[name].rho, *PARENTS[name]._series], SERIES[name])


def test_moments_from_cumulants():
    found = GAMMA.moments[[4, 0, 2, 4, 8], [0, 4, 2, 4, 0]]
    assert_digits(found, "5.000000 4.200000 2.333333 408.626667 1897.000000")


@pytest.mark.parametrize("rho", [-0.9, 0, 0.3, 0.999])
def test_a_normal_parent_has_the_closed_forms(rho):
    parent = Parent.from_cumulants({(1, 0): 7, (2, 0): 4, (0, 2): 9, (1, 1): 6 * rho - 1e-15})
    tolerance = 1e-9 if abs(rho) < 0.99 else 1e-3
    np.testing.assert_allclose(parent._series, normal_series(rho), rtol=tolerance, atol=1e-14)
    x = np.tanh(np.arctanh(rho) + np.linspace(-0.2, 0.2, 5))
    found = ruben_edgeworth.cdf(x, 200, parent)
    np.testing.assert_allclose(found, pearson.cdf(x, 200, rho), atol=2e-5)


@pytest.mark.parametrize(
    ("name", "moments", "cdfs"),
    [
        ("Mixture(2)", ".4973091 .2555199 .1349548 .0730009", ".1424094 .1453276"),
        ("Gamma", ".5135603 .2716518 .1474246 .0818405", ".1062257 .1063656"),
    ],
)
def test_check_values_at_n_100(name, moments, cdfs):
    parent = PARENTS[name]
    k1, k2, k3, k4 = parent._series.cumulants(parent.rho, 100)
    fourth = k4 + 4 * k3 * k1 + 3 * k2**2 + 6 * k2 * k1**2 + k1**4
    assert_digits([k1, k2 + k1**2, k3 + 3 * k2 * k1 + k1**3, fourth], moments)
    assert_digits([dasgupta.cdf(0.4, 100, parent, moments=m) for m in ("auto", "series")], cdfs)


@pytest.mark.parametrize(
    ("name", "quoted"),
    [
        ("Mixture(2)", ".4973091 .2555203 .1349524 .0729867"),
        ("Gamma", ".5135603 .2716524 .1474222 .0818346"),
    ],
)
def test_raw_form_moments(name, quoted):
    k1, k2, k3, k4 = _raw_form(PARENTS[name]._series, 100, PARENTS[name].rho)
    assert_digits(
        [k1, k2 + k1**2, k3 + 3 * k2 * k1 + k1**3]
        + [k4 + 4 * k3 * k1 + 3 * k2**2 + 6 * k2 * k1**2 + k1**4],
        quoted,
    )


@pytest.mark.parametrize(
    ("name", "moments", "cdf"),
    [
        ("Mixture(2)", (0.49733, 0.25554, 0.13498, 0.07304), 0.1428),
        ("Gamma", (0.51359, 0.27171, 0.14750, 0.08192), 0.1064),
    ],
)
def test_simulated_check_values_at_n_100(name, moments, cdf):
    r = POPULATIONS[name].correlations(100, 100_000, np.random.default_rng(1))
    # Three standard errors of this simulation.
    np.testing.assert_allclose([np.mean(r**j) for j in (1, 2, 3, 4)], moments, atol=9e-4, rtol=0)
    assert np.mean(r <= 0.4) == pytest.approx(cdf, abs=0.0033)


def test_rubens_route_check_values():
    found = [ruben_edgeworth.cdf(0.4, 50, GAMMA, order=order) for order in (0, 1, 2)]
    assert_digits(found, ".1865761 .1879109 .1842173")


# Normal theory; raw form, cumulant form, three terms, beta only; Ruben's route at orders 0 and 2.
@pytest.mark.parametrize(
    ("name", "n", "errors"),
    [
        ("Mixture(2)", 25, (0.037, 0.032, 0.016, 0.016, 0.014, 0.0046, 0.0090)),
        ("Mixture(2)", 50, (0.043, 0.012, 0.0055, 0.0053, 0.011, 0.0036, 0.0022)),
        ("Mixture(2)", 100, (0.046, 0.0047, 0.0018, 0.0020, 0.0082, 0.0025, 0.0005)),
        ("Mixture(2)", 400, (0.048, 0.0015, 0.0012, 0.0013, 0.0037, 0.0010, 0.0010)),
        ("Mixture(3)", 25, (0.100, 0.098, 0.068, 0.051, 0.015, 0.013, 0.032)),
        ("Mixture(3)", 50, (0.116, 0.030, 0.022, 0.017, 0.014, 0.0086, 0.0059)),
        ("Mixture(3)", 100, (0.121, 0.0099, 0.0075, 0.0065, 0.010, 0.0049, 0.0011)),
        ("Mixture(3)", 400, (0.124, 0.0021, 0.0022, 0.0028, 0.0053, 0.0013, 0.0015)),
        ("Gamma", 25, (0.043, 0.018, 0.014, 0.013, 0.0095, 0.0049, 0.010)),
        ("Gamma", 50, (0.046, 0.0048, 0.0040, 0.0050, 0.0052, 0.0039, 0.0035)),
        ("Gamma", 100, (0.047, 0.0015, 0.0013, 0.0016, 0.0034, 0.0034, 0.0014)),
        ("Gamma", 400, (0.048, 0.0019, 0.0018, 0.0017, 0.0010, 0.0037, 0.0017)),
    ],
)
@pytest.mark.filterwarnings("ignore:the cdf of:corrdist.approx.AccuracyWarning")
@pytest.mark.slow
def test_largest_errors_against_simulation(name, n, errors):
    parent = PARENTS[name]
    levels, x = percentiles(POPULATIONS[name].correlations(n, 100_000, np.random.default_rng(n)))
    cdfs = [pearson.cdf(x, n, parent.rho), dasgupta.cdf(x, n, parent, moments="series")]
    cdfs += [dasgupta.cdf(x, n, parent, terms=terms) for terms in (4, 3, 2)]
    cdfs += [ruben_edgeworth.cdf(x, n, parent, order=order) for order in (0, 2)]
    # Kolmogorov's 1 % point for this many samples is 0.005.
    np.testing.assert_allclose(np.abs(cdfs - levels).max(axis=1), errors, atol=0.005, rtol=0)


@pytest.mark.parametrize("method", [dasgupta, ruben_edgeworth])
@pytest.mark.parametrize("n", [60, 1e9])
def test_quantiles_invert_the_cdf(method, n):
    q = np.array([0.01, 0.5, 0.99])
    np.testing.assert_allclose(method.cdf(method.ppf(q, n, GAMMA), n, GAMMA), q, rtol=1e-7)


def test_the_two_routes_meet_at_large_n():
    x = GAMMA.rho + np.linspace(-1e-4, 1e-4, 9)
    found = dasgupta.cdf(x, 1e9, GAMMA)
    np.testing.assert_allclose(found, ruben_edgeworth.cdf(x, 1e9, GAMMA), atol=1e-7)


@pytest.mark.parametrize(("scale", "origin"), [(1, 0), (1e200, 0), (1e-200, 0), (1, 1e6)])
def test_a_sample_is_the_parent_that_has_its_moments(scale, origin):
    parent = Parent.from_sample(*(POINTS * scale + origin))
    assert_digits([parent.rho, *parent._series], SERIES["Discrete"])


def test_masked_pairs_are_left_out():
    x = np.ma.masked_invalid(np.r_[POINTS[0], np.nan])
    assert Parent.from_sample(x, np.r_[POINTS[1], 9]).rho == pytest.approx(0.551840527)


def test_a_large_sample_serves_and_a_small_one_warns():
    x, y = POPULATIONS["Gamma"].draw(np.random.default_rng(3), (200_000,))
    assert dasgupta.cdf(0.4, 100, Parent.from_sample(x, y)) == pytest.approx(0.1064, abs=0.01)
    small = Parent.from_sample(x[:5000], y[:5000])
    for verb in (dasgupta.cdf, dasgupta.pdf, ruben_edgeworth.ppf):
        with pytest.warns(approx.AccuracyWarning, match="5000 pairs is too uncertain for n = 100"):
            verb(0.4, [25, 100], small)


def test_moments_to_order_6_give_three_terms():
    short = Parent.from_moments({key: GAMMA.moments[key] for key in KEYS if sum(key) <= 6})
    assert short.order == 6
    for method, limited, full in (
        (dasgupta, {}, {"terms": 3}),
        (dasgupta, {"moments": "series"}, {"moments": "series"}),
        (ruben_edgeworth, {"order": 1}, {"order": 1}),
    ):
        expected = method.cdf(0.4, 50, GAMMA, **full)
        assert method.cdf(0.4, 50, short, **limited) == pytest.approx(expected, rel=1e-10)
    with pytest.raises(ValueError, match="order 8, got order 6; use order=1"):
        ruben_edgeworth.cdf(0.4, 50, short)


@pytest.mark.parametrize("method", [dasgupta, ruben_edgeworth])
def test_too_small_a_sample_for_a_heavy_tail_has_no_answer(method):
    with pytest.warns(approx.NoAnswerWarning, match="variance"):
        assert np.isnan(method.cdf(0.5, 3, Parent.from_moments(heavy_tailed())))


def heavy_tailed():
    normal = PARENTS["Normal"].moments
    return {(i, j): normal[i, j] * (0.99 + 0.01 * 6 ** (i + j)) for i, j in KEYS}


@pytest.mark.parametrize(
    ("make", "arguments", "error", "message"),
    [
        (Parent.from_moments, ({(1, 1): 0.5},), ValueError, r"got no \(0, 1\)"),
        (Parent.from_moments, (DISCRETE | {(0, 0): 2},), ValueError, "must be 1"),
        (Parent.from_moments, (DISCRETE | {(4, 0): 1},), ValueError, "no population"),
        (Parent.from_moments, ([1, 2],), TypeError, "must map pairs"),
        (Parent.from_cumulants, ({(1, 1): 1.5},), ValueError, "no population"),
        (Parent.from_cumulants, ({(4, 0): -2.5},), ValueError, "no population"),
        (Parent.from_cumulants, ({(1, 1): 1},), ValueError, "<= 0.999"),
        (Parent.from_cumulants, ({(2, 0): 0},), ValueError, "variance of x"),
        (Parent.from_cumulants, ({11: 0.5},), ValueError, "two whole numbers"),
        (Parent.from_cumulants, ({(1, 1): np.nan},), ValueError, "one finite number"),
        (Parent.from_cumulants, ({(1, 1): "0.5"},), TypeError, "must be real"),
        (Parent.from_sample, ([1, 2, 3], [1, 2]), ValueError, "of one length"),
        (Parent.from_sample, ([1, 2, 3], [1, 1, 1]), ValueError, "y must vary"),
        (Parent.from_sample, ([], []), ValueError, "x must vary"),
        (Parent.from_sample, ([1, np.nan], [1, 2]), ValueError, "x must be finite"),
    ],
)
def test_bad_descriptions(make, arguments, error, message):
    with pytest.raises(error, match=message):
        make(*arguments)


def test_only_two_methods_take_a_parent():
    with pytest.raises(TypeError, match="fisher assumes a normal parent"):
        approx.fisher.cdf(0.4, 50, GAMMA)
    with pytest.raises(ValueError, match="needs a normal parent"):
        dasgupta.cdf(0.4, 50, GAMMA, moments="exact")


def test_the_first_two_derivatives_of_r():
    rho = 0.3
    gradient, hessian, _, _ = _derivatives(statistics(rho)[0])
    np.testing.assert_allclose(gradient, [0, 0, -rho / 2, -rho / 2, 1])
    expected = np.zeros((5, 5))
    expected[:2, :2] = [[rho, -1], [-1, rho]]
    expected[2:, 2:] = np.array([[3 * rho, rho, -2], [rho, 3 * rho, -2], [-2, -2, 0]]) / 4
    np.testing.assert_allclose(hessian, expected)


def test_moments_about_a_distant_origin_are_right_or_refused_for_that_reason():
    def about(origin):
        x, y = POINTS + origin
        return {(i, j): np.mean(x**i * y**j) for i, j in KEYS}

    expected = dasgupta.cdf(0.5, 50, PARENTS["Discrete"])
    near = Parent.from_moments(about(10.1))
    assert dasgupta.cdf(0.5, 50, near) == pytest.approx(expected, abs=1e-6)
    for origin in (70.1, 300.1, 1e4):
        with pytest.raises(ValueError, match="about a point near the means"):
            Parent.from_moments(about(origin))
