"""Where results go: summaries, frames, notebooks and xarray."""

import contextlib
import io

import dask
import dask.array as da
import mpmath
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from corrdist import DomainWarning, pearson, r2
from exact_fits import exact_r, exact_r2
from numpy.testing import assert_allclose

RNG = np.random.default_rng(41)
TABLE = pd.DataFrame(RNG.normal(size=(30, 4)), columns=list("abcd"))


def test_the_frame_has_everything():
    result = r2.analyze(TABLE[["a"]], TABLE[["b", "c"]], covariates=TABLE.d, null=0.1)
    frame = result.to_frame(0.9)
    assert frame.index.tolist() == ["b", "c"]
    x = [exact_r2(TABLE.a, TABLE[name], [TABLE.d]) for name in "bc"]
    p = r2.pvalue(x, 29, 1, null=0.1)
    wanted = {"statistic": x, "n": 30, "k": 1, "n_covariates": 1, "pvalue": p, "null": 0.1}
    wanted |= dict(
        zip(["low", "high"], r2.confidence_interval(x, 29, 1, confidence_level=0.9), strict=True)
    )
    wanted |= {"log_pvalue": np.log(p), "estimate": r2.estimate(x, 29, 1), "confidence_level": 0.9}
    wanted["r2_full"] = [exact_r2(TABLE[["a", "d"]], TABLE[name]) for name in "bc"]
    for name, values in wanted.items():
        assert_allclose(frame[name], values, rtol=1e-10, err_msg=name)
    assert frame.loc["b", ["alternative", "method"]].tolist() == ["greater", "exact"]


def test_frames_of_other_shapes():
    assert pearson.analyze(TABLE.a, TABLE.b, robust=True).to_frame().method.tolist() == ["robust"]
    assert np.isnan(r2.analyze([1, 2, 4], [1, 3, 2]).to_frame().estimate[0])
    values = TABLE.to_numpy()
    frame = pearson.analyze(values[:, :3, None], values[:, None, 2:]).to_frame()
    assert_allclose(frame.statistic.loc[1, 0], TABLE.b.corr(TABLE.c))
    assert pearson.analyze(TABLE.a, TABLE.b, null=[0, 0.5]).to_frame().null.tolist() == [0, 0.5]


def test_a_pvalue_that_underflows_keeps_its_size():
    x = RNG.normal(size=1000)
    result = pearson.analyze(x, x + 0.17 * RNG.normal(size=1000))
    p = mpmath.betainc(499, 0.5, 0, 1 - mpmath.mpf(result.statistic) ** 2, regularized=True)
    assert result.pvalue == 0
    assert_allclose(result.log_pvalue, float(mpmath.log(p)), rtol=1e-13)
    assert repr(result).splitlines()[2].split()[2] == mpmath.nstr(p, 2, strip_zeros=False)
    assert repr(pearson.analyze(x, x)).splitlines()[2].split()[2] == "0"


@pytest.mark.parametrize("module", [pearson, r2])
def test_a_nan_result_names_the_remedy(module):
    gappy = TABLE.b.where(TABLE.b < 1)
    assert 'nan_policy="omit"' in repr(module.analyze(TABLE.a, gappy))
    assert "nan_policy" not in repr(module.analyze(TABLE.a, gappy, nan_policy="omit"))
    with pytest.warns(DomainWarning):
        assert "nan_policy" not in repr(module.analyze(TABLE.a, TABLE.assign(b=0)))


def test_the_summary_of_r2_says_which_sides():
    title = repr(r2.analyze(TABLE.a, TABLE.b)).splitlines()[0]
    assert title.endswith("(greater): one-sided, with a two-sided interval for ρ²")


@pytest.mark.parametrize("module", [pearson, r2])
def test_the_summary_says_when_the_data_are_not_normal(module):
    x, y = np.random.default_rng(42).normal(size=(2, 400))
    assert "robust" not in repr(module.analyze(x, x + y))
    scale = np.random.default_rng(43).lognormal(sigma=0.7, size=400)
    x, y = scale * x, scale * (x + y)
    assert "contradict the normal theory" in repr(module.analyze(x, y))
    assert "robust=True" in repr(module.analyze(x, y))
    robust = module.analyze(x, y, robust=True)
    assert "exact" not in repr(robust).lower()
    assert f"{robust.effective_n:.1f}" in repr(robust)
    assert robust.effective_n < 200


HOSTILE = TABLE.rename(columns={"a": "<script>ρ$x$", "b": "名"})
RESULTS = {
    "batch": lambda: pearson.analyze(HOSTILE, TABLE.d**2),
    "dropped": lambda: r2.analyze(HOSTILE[["c"]].assign(**{"<script>ρ$x$": 1}), TABLE.d),
    "pairs": lambda: pearson.pairwise(HOSTILE),
}


@pytest.mark.parametrize("name", RESULTS)
def test_labels_stay_text_in_a_notebook(name):
    page = RESULTS[name]()._repr_html_()
    assert "<table>" in page
    assert "&lt;script&gt;ρ$x$" in page
    assert "<script>" not in page


@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
@pytest.mark.parametrize("name", RESULTS)
def test_any_stream_can_print_a_result(name, encoding):
    stream = io.TextIOWrapper(io.BytesIO(), encoding)
    with contextlib.redirect_stdout(stream):
        print(RESULTS[name](), flush=True)
    assert b"Exact test of rho" in stream.buffer.getvalue()


FIELD = xr.DataArray(
    RNG.normal(size=(3, 20, 2)),
    {
        "lat": ("lat", [10, 20, 30], {"units": "degrees"}),
        "time": range(20),
        "lon": [5, 6],
        "level": 850,
    },
    ("lat", "time", "lon"),
    attrs={"units": "K"},
)
INDICES = xr.DataArray(RNG.normal(size=(2, 20)), {"index": ["nao", "enso"], "time": range(20)})
TREND = xr.DataArray(np.arange(20.0), {"time": range(20)})


def refuse_to_compute(*_, **__):
    pytest.fail("a Dask array was computed")


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize("trend", [TREND, TREND.values, TREND.expand_dims(index=["other"])])
def test_dim_reduces_by_name(lazy, trend):
    field = FIELD.chunk(lat=2, time=7) if lazy else FIELD
    with dask.config.set(scheduler=refuse_to_compute):
        each = pearson.analyze(field, INDICES.rename(index="mode"), dim="time", covariates=trend)
        joint = r2.analyze(INDICES, field, dim="time", covariates=trend, robust=True)
        own = r2.analyze(field**2, field[::-1].T, dim="time")
        limits = joint.confidence_interval()
        assert ("Not yet computed" in repr(each)) == lazy
    assert (each.pvalue.dims, limits.low.dims) == (("lat", "lon", "mode"), ("lat", "lon"))
    assert (each.n.lat.attrs, each.n.attrs, each.n.level) == ({"units": "degrees"}, {}, 850)
    assert (
        isinstance(limits.high.data, da.Array) == isinstance(each.log_pvalue.data, da.Array) == lazy
    )
    at, y = {"lat": 30, "lon": 5}, FIELD.values[2, :, 0]
    frame = each.to_frame()
    assert_allclose(frame.statistic[30, 5, "enso"], exact_r(y, INDICES[1], [TREND]), rtol=1e-13)
    assert_allclose(joint.statistic.sel(at), exact_r2(INDICES.T, y, [TREND]), rtol=1e-13)
    assert_allclose(own.compute().statistic.sel(at), exact_r2(y**2, y), rtol=1e-13)
    alone = r2.analyze(INDICES.values.T, y, covariates=TREND.values, robust=True)
    assert_allclose(limits.high.sel(at), alone.confidence_interval().high, rtol=1e-10)


def test_a_lazy_analysis_keeps_masks_and_good_elements():
    values = np.ma.array(FIELD.values, copy=True)
    values[0, 3, 0], values[1, :, 1] = np.ma.masked, 4
    result = pearson.analyze(
        FIELD.copy(data=da.from_array(values, 7, meta=np.empty(0))), TREND, dim="time"
    )
    with pytest.warns(DomainWarning, match="x is constant"):
        done = result.compute()
    assert done.n.values.ravel().tolist() == [19] + [20] * 5
    assert done.statistic.isnull().values.ravel().tolist() == [0, 0, 0, 1, 0, 0]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: pearson.analyze(TABLE.a, TABLE.b, dim="time"), TypeError, "dim needs xarray"),
        (lambda: pearson.analyze(FIELD, TREND, dim="day"), ValueError, "x has no dimension 'day'"),
        (
            lambda: pearson.analyze(FIELD.chunk(), TREND[1:], dim="time"),
            ValueError,
            "labels of x and y differ",
        ),
        (
            lambda: r2.analyze(FIELD.transpose("time", ...), TREND, dim="time"),
            ValueError,
            "any of .'lat', 'lon'.",
        ),
    ],
)
def test_bad_uses_of_dim_are_named(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize("robust", [False, True])
def test_compute_leaves_nothing_lazy(robust):
    values = np.random.default_rng(7).standard_t(3, size=(30, 6))
    field, y, z = xr.DataArray(values[:, 2:], dims=("time", "site")), values[:, 0], values[:, 1]
    options = {"covariates": z, "dim": "time", "robust": robust}
    lazy = r2.analyze(y, field.chunk(site=2), **options)
    result, eager = lazy.compute(), r2.analyze(y, field, **options)
    for name in "statistic", "pvalue", "log_pvalue", "effective_n", "n_covariates", "r2_reduced":
        assert getattr(lazy, name).chunks is not None
        assert getattr(result, name).chunks is None
        assert_allclose(getattr(result, name), getattr(eager, name), rtol=1e-12)
    reduced = np.corrcoef(values.T)[1, 2:] ** 2
    assert_allclose(result.r2_reduced, reduced, rtol=1e-10)
