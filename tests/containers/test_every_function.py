"""Every public function through every container: no label, mask or missing value is lost."""

import inspect
import warnings

import corrdist
import dask.array as da
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from corrdist import approx, coherence, compare, legacy, ncf, pearson, r2
from numpy.testing import assert_allclose
from scipy import sparse

LABELS = list("abc")
# Three values of each argument, so that a mix-up of any two changes the result.
VALUES = {
    "x": [0.2, 0.4, 0.6],
    "q": [0.3, 0.5, 0.9],
    "cdf": [0.3, 0.5, 0.9],
    "n": [20, 31, 45],
    "n_segments": [10, 15, 22],
    "k": [2, 3, 4],
    "ip": [3, 4, 5],
    "rho": [0.3, 0.45, 0.6],
    "rho2": [0.3, 0.45, 0.6],
    "gamma2": [0.3, 0.45, 0.6],
    **{name: [0.2, 0.4, 0.6] for name in ("r1", "r12")},
    **{name: [0.3, 0.1, 0.2] for name in ("r2", "r13", "r14", "r23", "r24", "r34")},
    "rho1": [-0.5, -0.4, -0.3],
    "n1": [20, 31, 45],
    "n2": [50, 12, 33],
    "width": [0.5, 0.6, 0.7],
    "p": [2, 3, 4],
    "beta": [-2.0, -3.0, -4.0],
    "length": [2000, 3000, 5000],
    "dfn": [3, 4, 6],
    "dfd": [10, 20, 30],
    "nc": [0.5, 3, 8],
}
# These take raw data, single numbers or names, and are tested beside their subjects.
NOT_ELEMENTWISE = ("analyze", "pairwise", "tabulate", "trace_", "explain")


def required(function):
    parameters = inspect.signature(function).parameters.values()
    return [p.name for p in parameters if p.default is p.empty and p.kind != p.VAR_KEYWORD]


def elementwise_calls():
    """For each name, a function of keywords alone and the keywords that it needs."""
    for module in r2, pearson, coherence, ncf, compare, legacy:
        for name in module.__all__:
            function, label = getattr(module, name), f"{module.__name__[9:]}.{name}"
            if not inspect.isfunction(function) or name.startswith(NOT_ELEMENTWISE):
                continue
            names = required(function)
            if name == "distribution":
                yield f"{label}.var", lambda f=function, **k: f(**k).var(), names
                yield f"{label}.interval", lambda f=function, **k: f(**k).interval(0.9), names
                yield f"{label}.cdf", lambda x, f=function, **k: f(**k).cdf(x), ["x", *names]
            elif name.endswith(("independent", "overlapping")):
                yield label, lambda f=function, **k: f(**k).pvalue, names
                yield (
                    f"{label}.interval",
                    lambda f=function, **k: f(**k).confidence_interval(),
                    names,
                )
            elif name == "check":
                yield label, lambda **k: legacy.check("sqmcor", **k), ["x", "ip", "n", "rho2"]
            elif name == "rvs":
                yield label, lambda f=function, **k: f(**k, rng=1), names
            elif "order" in names:
                yield label, lambda f=function, **k: f(2, **k), names[1:]
            else:
                yield label, function, names
    for module, design in (r2, (20, 3)), (pearson, (20,)):
        name = module.__name__[9:]
        yield f"{name}.tabulate", lambda q, m=module, d=design: m.tabulate(*d, 0.3).ppf(q), ["q"]
        yield f"{name}.limits", lambda x, m=module, d=design: m.tabulate_interval(*d)(x), ["x"]
    for method in approx.methods().values():
        for verb in method.verbs:
            function, names = getattr(method, verb), required(getattr(method, verb))
            if method is approx.ashby:
                function = lambda f=function, v=verb, **k: f(0.95 if v == "ppf" else 0.05, **k)  # noqa: E731
                names = names[1:]
            yield f"approx.{method.name}.{verb}", function, names
    yield "approx.ruben.g", approx.ruben.g, ["x", "n", "rho"]
    yield "approx.ruben.rough_interval", approx.ruben.rough_interval, ["x", "n"]
    yield "approx.dasgupta.coefficients", approx.dasgupta.coefficients, ["n", "rho"]


CALLS = {name: (function, names) for name, function, names in elementwise_calls()}


def turned(container, place):
    """Every argument but the first lists its labels in another order."""
    return container[::-1] if place % 2 else container


def series(values, place):
    return turned(pd.Series(values, LABELS), place)


def data_array(values, place):
    return turned(xr.DataArray(values, {"study": LABELS}), place)


def two_levels(values, place):
    index = pd.MultiIndex.from_arrays([[1, 1, 2], [1, 2, 1]], names=["a", "b"])
    return pd.Series(values, index).reorder_levels([place % 2, 1 - place % 2])


def columns(values, place):
    return dict(turned([(label, [v]) for label, v in zip(LABELS, values, strict=True)], place))


def masked(values):
    return np.ma.array([values[0], -999, values[2]], mask=[0, 1, 0])


# For each container, how to make an argument in a given place, and the type of the result.
COMPLETE = {
    "list": (lambda values, _: values, np.ndarray),
    "series": (series, pd.Series),
    "multi-index": (two_levels, pd.Series),
    "frame": (lambda *given: pd.DataFrame(columns(*given)), pd.DataFrame),
    "xarray": (data_array, xr.DataArray),
    "xarray and series": (lambda v, at: (series if at else data_array)(v, at), xr.DataArray),
    "xarray on dask": (lambda *given: data_array(*given).chunk(2), xr.DataArray),
    "polars frame": (lambda *given: pl.DataFrame(columns(*given)), pl.DataFrame),
    "arrow table": (lambda *given: pa.table(columns(*given)), pa.Table),
}
# The second element of the first argument is hidden.
GAPS = {
    "masked": masked,
    "masked in a list": lambda values: list(masked(values)),
    "masked in dask": lambda values: da.from_array(masked(values), 2),
    "nullable series": lambda values: pd.Series(masked(values).tolist(), dtype="Float64"),
    "polars series": lambda values: pl.Series(masked(values).tolist(), dtype=float),
    "arrow array": lambda values: pa.array(masked(values).tolist()),
}


@pytest.fixture(autouse=True)
def _rough_approximations():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", approx.AccuracyWarning)
        yield


def fields(result):
    return list(result) if isinstance(result, tuple) else [result]


def numbers(result):
    """Flat floats, with NaN for whatever is masked or null."""
    if isinstance(result, pa.Table):
        result = result.to_pandas()
    result = result.compute() if hasattr(result, "dask") else result
    return (
        np.ma.filled(result.astype(float), np.nan)
        if np.ma.isMA(result)
        else np.asarray(result, float).ravel()
    )


def expected(name, chosen=slice(None)):
    function, names = CALLS[name]
    return fields(function(**{key: np.array(VALUES[key])[chosen] for key in names}))


def test_no_public_function_is_left_out():
    assert len(CALLS) > 140
    assert {"r2.cdf", "coherence.power", "legacy.betain", "approx.lee.isf"} <= set(CALLS)


@pytest.mark.parametrize("name", CALLS)
def test_labelled_arguments_meet_by_label(name):
    function, names = CALLS[name]
    plain = expected(name)
    for container, (make, kind) in COMPLETE.items():
        if name.endswith("rvs") and "dask" in container:
            continue
        found = function(**{key: make(VALUES[key], place) for place, key in enumerate(names)})
        for result, wanted in zip(fields(found), plain, strict=True):
            assert isinstance(result, kind), container
            assert_allclose(numbers(result), wanted, rtol=1e-12, err_msg=container)


@pytest.mark.parametrize("name", CALLS)
def test_a_gap_stays_a_gap_and_spares_the_rest(name):
    function, (first, *others) = CALLS[name]
    plain = expected(name, [0, 2])
    for container, make in GAPS.items():
        if name.endswith("rvs") and "dask" in container:
            continue
        arguments = {first: make(VALUES[first]), **{key: VALUES[key] for key in others}}
        found = fields(function(**arguments))
        if name.startswith("legacy") and container == "nullable series":
            # To the published routines NaN is outside the domain.
            assert found[1][1] != 0
        else:
            assert np.isnan(numbers(found[0])[1]), container
        for result, wanted in zip(found, plain, strict=True):
            assert_allclose(numbers(result)[::2], wanted, rtol=1e-12, err_msg=container)


class Quantity(np.ndarray):
    """As Astropy's and unyt's do, this passes for an array."""

    unit = "percent"


@pytest.mark.parametrize("name", CALLS)
def test_what_cannot_be_used_says_what_to_do(name):
    function, (first, *others) = CALLS[name]
    values = np.array(VALUES[first], float)
    for bad, advice in [
        (sparse.csr_array(values[None]), "toarray"),
        (values.view(Quantity), "bare numbers"),
        (pl.Series(values.astype(str)), "convert text to numbers"),
        (pl.DataFrame({"a": values}).lazy(), "collect"),
    ]:
        with pytest.raises(TypeError, match=advice):
            function(**{first: bad, **{key: VALUES[key] for key in others}})


X = [3.0, 1, 4, 1, 5, 9, 2, 6]
Y = [2.0, 0, 5, 3, 4, 8, 1, 9]
GAP = [X[0], None, *X[2:]]
HIDDEN = np.ma.masked_equal([X[0], -999, *X[2:]], -999)
OF_DATA = {
    "pearson.analyze": lambda x, **k: pearson.analyze(x, Y, **k).statistic,
    "as y": lambda x, **k: pearson.analyze(Y, x, **k).statistic,
    "r2.analyze": lambda x, **k: r2.analyze(x, Y, **k).statistic ** 0.5,
    "as response": lambda x, **k: r2.analyze(Y, x, **k).statistic ** 0.5,
    "as covariate": lambda x, **k: r2.analyze(np.arange(8), Y, covariates=x, **k).r2_reduced ** 0.5,
    "pearson.pairwise": lambda x, **k: pearson.pairwise(x, Y, **k).statistic,
}
MASKS = {
    "masked": HIDDEN,
    "list": list(HIDDEN),
    "list of masked rows": list(HIDDEN[:, None]),
    "objects": np.array(list(HIDDEN), object),
    "dask": da.from_array(HIDDEN, 3),
    "dask, masked in one block": da.concatenate(
        [da.from_array(HIDDEN[:3]), da.from_array(np.array(X[3:]))]
    ),
    "dask that does not know": da.from_array(HIDDEN.data, 3).map_blocks(
        lambda block: np.ma.masked_equal(block, -999), meta=np.empty(0)
    ),
    "dask of unknown length": da.from_array(HIDDEN, 3)[da.ones(8, dtype=bool, chunks=3)],
}
# xarray turns a mask that it can see into NaN.
MASKS["xarray on dask"] = xr.DataArray(MASKS["dask that does not know"])
MISSING = {
    "None": GAP,
    "rows with None": [[value] for value in GAP],
    "NA in a list": [pd.NA if value is None else value for value in GAP],
    "objects": pd.Series(GAP, dtype=object),
    "NaT": pd.Series([pd.NaT if value is None else value for value in GAP], dtype=object),
    "nullable": pd.Series(GAP, dtype="Int8"),
    "pandas array": pd.array(GAP, dtype="Int64"),
    "arrow in pandas": pd.Series(GAP, dtype="double[pyarrow]"),
    "frame": pd.DataFrame({"x": GAP}).astype("Float32"),
    "xarray": xr.DataArray(HIDDEN),
    "xarray on dask": xr.DataArray(HIDDEN).chunk(3),
    "polars": pl.Series(GAP, dtype=float),
    "polars frame": pl.DataFrame({"x": GAP}, {"x": float}).cast(pl.UInt8),
    "arrow": pa.array(GAP),
    "chunked arrow": pa.chunked_array([GAP[:3], GAP[3:]]),
    "arrow table": pa.table({"x": GAP}),
    "record batch": pa.record_batch({"x": GAP}),
}
WITHOUT_THE_SECOND = np.corrcoef(np.delete(X, 1), np.delete(Y, 1))[0, 1]


@pytest.mark.parametrize("container", MASKS)
@pytest.mark.parametrize("name", OF_DATA)
def test_masked_data_are_left_out(name, container):
    found = OF_DATA[name](MASKS[container], nan_policy="raise")
    assert_allclose(numbers(found), WITHOUT_THE_SECOND, rtol=1e-14)


@pytest.mark.parametrize("container", MISSING)
@pytest.mark.parametrize("name", OF_DATA)
def test_missing_data_follow_the_policy(name, container):
    call, data = OF_DATA[name], MISSING[container]
    assert_allclose(numbers(call(data, nan_policy="omit")), WITHOUT_THE_SECOND, rtol=1e-14)
    assert np.isnan(numbers(call(data, nan_policy="propagate"))).all()
    with pytest.raises(ValueError, match="has missing values"):
        call(data, nan_policy="raise")


@pytest.mark.parametrize("name", OF_DATA)
def test_data_that_cannot_be_used_say_what_to_do(name):
    text = {"size": X, "site": list("abcdefgh")}
    for bad, advice in [
        (sparse.csc_matrix(np.c_[X]), "toarray"),
        (np.array(X).view(Quantity), "bare numbers"),
        (xr.Dataset({"x": ("case", X)}), "to_dataarray"),
        (np.arange(8).astype("datetime64[D]"), "convert times"),
        *(
            (make(text), "column 'site' of .*indicator")
            for make in (pd.DataFrame, pl.DataFrame, pa.table)
        ),
        (pd.Series(text["site"]), "make it categorical"),
    ]:
        with pytest.raises(TypeError, match=advice):
            OF_DATA[name](bad)


def test_the_public_classes_are_exported():
    assert isinstance(pearson.analyze(X, Y), corrdist.Analysis)
    assert isinstance(pearson.pairwise(X, Y), corrdist.CorrelationTable)
    assert isinstance(pearson.confidence_interval(0.5, 9), corrdist.ConfidenceInterval)
    assert isinstance(pearson.distribution(9, 0.5), corrdist.Distribution)
