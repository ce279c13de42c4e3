"""alternative="equivalent": two one-sided tests, their power, and plans for them."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from corrdist import pearson, r2
from numpy.testing import assert_allclose
from scipy import stats

DATA = pd.DataFrame(np.random.default_rng(8).standard_t(4, size=(200, 4)), columns=[*"abcd"])
# A face, the rest of its design, the claim, and a true value that meets it.
CLAIMS = [
    (pearson, {}, {"margin": 0.3}, 0.05),
    (pearson, {"n_covariates": 3}, {"null": -0.6, "margin": 0.2}, -0.65),
    (pearson, {}, {"null": 0.9, "margin": 0.15}, 0.85),
    (r2, {"k": 3}, {"margin": 0.1}, 0.01),
    (r2, {"k": 2}, {"null": 0.5, "margin": 0.2}, 0.45),
    (r2, {"k": 2, "predictors": "fixed"}, {"null": 0.5, "margin": 0.2}, 0.52),
]
every_claim = pytest.mark.parametrize(("face", "design", "claim", "true"), CLAIMS)


def within(margin, **others):
    return {"alternative": "equivalent", "margin": margin, **others}


def effect(face, value):
    return {"rho" if face is pearson else "rho2": value}


@every_claim
def test_the_test_rejects_when_the_interval_is_within_the_bounds(face, design, claim, true):
    x, null = true + np.array([0, 0.02, 0.04]), claim.get("null", 0)
    p = face.pvalue(x, 60, **design, **within(**claim))
    low, high = face.confidence_interval(x, 60, **design, confidence_level=1 - 2 * p)
    assert_allclose(np.maximum(null - low, high - null), claim["margin"], rtol=1e-9)


def test_the_pvalue_is_the_larger_tail_and_an_impossible_bound_drops_out():
    assert_allclose(
        pearson.pvalue([0.1, -0.1], 50, **within(0.3)), pearson.cdf(0.1, 50, 0.3), 1e-13
    )
    found = r2.pvalue(0.01, 50, 3, **within(0.2, null=[0.1, 0.2]))
    assert_allclose(found, [r2.cdf(0.01, 50, 3, 0.3), stats.beta.sf(0.01, 1.5, 23)], 1e-12)
    assert pearson.pvalue([-1, 0.9, 1], 50, **within(1)).tolist() == [1, 0, 1]


@every_claim
def test_power_is_the_rate_of_rejection(face, design, claim, true):
    drawn = {name: value for name, value in design.items() if name != "n_covariates"}
    x = face.rvs(
        90 - design.get("n_covariates", 0), **drawn, **effect(face, true), size=40_000, rng=2
    )
    rejected = face.pvalue(x, 90, **design, **within(**claim)) < 0.1
    power = face.power(90, **design, **effect(face, true), alpha=0.1, **within(**claim))
    assert 0.5 < power < 0.99
    assert stats.binomtest(rejected.sum(), x.size, power).pvalue > 1e-3


def test_power_is_zero_in_a_small_sample_and_keeps_its_digits_outside_the_margin():
    assert pearson.power(20, 0, **within(0.2)) == 0
    critical = pearson.ppf(0.05, 400, 0.2)
    expected = pearson.cdf(critical, 400, 0.7) - pearson.cdf(-critical, 400, 0.7)
    assert 0 < expected < 1e-40
    assert_allclose(pearson.power(400, [0.7, -0.7], **within(0.2)), expected, rtol=1e-10)
    assert pearson.power(4000, 0.2, **within(0.2)) == pytest.approx(0.05, rel=1e-10)
    assert pearson.power(30, [1, 0.5, -1], **within(1)).tolist() == [0, 1, 0]


@every_claim
def test_the_sample_size_is_the_first_that_has_the_power(face, design, claim, true):
    options, sizes = {**design, **effect(face, true), **within(**claim)}, np.arange(6, 400)
    powers = face.power(sizes, **options)
    expected = [sizes[powers >= target][0] for target in (0.3, 0.9)]
    assert face.sample_size(power=[0.3, 0.9], **options).tolist() == expected


@pytest.mark.parametrize(
    "call",
    [
        lambda **k: pearson.pvalue(0.1, 50, **k),
        lambda **k: r2.power(50, 2, 0, **k),
        lambda **k: pearson.sample_size(0.01, **k),
        lambda **k: r2.analyze(DATA.a, DATA.b, robust=True, **k),
        lambda **k: pearson.pairwise(DATA, **k),
    ],
)
def test_the_options_come_together_and_in_range(call):
    for options, message in [
        ({"alternative": "equivalent"}, "needs margin"),
        ({"margin": 0.2}, "margin needs alternative='equivalent'"),
        (within(0), "0 < margin"),
        (within(20), "0 < margin"),
    ]:
        with pytest.raises(ValueError, match=message):
            call(**options)


@pytest.mark.parametrize(
    ("rho", "claim", "message"),
    [
        (0.25, within(0.2), "strictly within the margin"),
        (-0.2, within(0.2), "strictly within the margin"),
        (0.3, within(0.2, null=0.1), "strictly within the margin"),
        (0.2 - 1e-9, within(0.2), "would have to exceed"),
        (0, within(1.5), "nothing to test"),
    ],
)
def test_a_plan_that_cannot_be_met_says_why(rho, claim, message):
    with pytest.raises(ValueError, match=message):
        pearson.sample_size(rho, **claim)


@pytest.mark.parametrize("options", [{}, {"covariates": DATA.d}, {"robust": True}])
def test_analyses_and_tables_take_the_larger_of_their_own_tests(options):
    for analyze in (
        lambda **k: pearson.analyze(DATA[["a", "b"]], DATA.c, **options, **k),
        lambda **k: pearson.pairwise(DATA[["a", "b"]], DATA.c, **options, **k),
        lambda **k: r2.analyze(DATA[["a", "b"]], DATA.c + DATA.a / 2, **options, **k),
    ):
        result = analyze(**within(0.125, null=0.25))
        sides = analyze(null=0.125, alternative="greater"), analyze(null=0.375, alternative="less")
        expected = np.maximum(*(np.ravel(side.pvalue) for side in sides))
        assert_allclose(np.ravel(result.pvalue), expected, rtol=1e-13)
        assert_allclose(np.exp(np.ravel(result.log_pvalue)), expected, rtol=1e-12)
        frame = result.to_frame()
        assert_allclose(frame["pvalue"], expected, rtol=1e-13)
        assert set(frame["margin"]) == {result.margin} == {0.125}
        assert "within 0.125 of 0.25" in repr(result)
        assert "90% low" in repr(result)
        assert f"{np.ravel(result.confidence_interval(0.9).high)[0]:.4g}" in repr(result)


def test_fixed_predictors_in_an_analysis():
    result = r2.analyze(DATA[["a", "b"]], DATA.c, predictors="fixed", **within(0.1))
    f = result.statistic / (1 - result.statistic) * 197 / 2
    assert result.pvalue == pytest.approx(stats.ncf.cdf(f, 2, 197, 200 / 9), rel=1e-9)


def test_margins_broadcast_by_label_and_a_lazy_result_keeps_them():
    x = xr.DataArray(DATA[["a", "b"]], dims=["row", "name"])
    margin = xr.DataArray([0.3, 0.2], {"name": ["b", "a"]})
    result = pearson.analyze(
        x.chunk(), DATA.c.to_numpy(), dim="row", **within(margin.chunk())
    ).compute()
    expected = pearson.pvalue(DATA.corr().c[["a", "b"]], 200, **within([0.2, 0.3]))
    assert_allclose(result.to_frame().loc[["a", "b"], "pvalue"], expected, rtol=1e-10)
    assert "within the margin of 0" in repr(result)
