"""Large batches go by matrix products and long data by blocks, with no loss of care."""

import gc
import signal
import tracemalloc
from pathlib import Path

import dask.array as da
import numpy as np
import pandas as pd
import polars as pl
import pytest
from corrdist import DomainWarning, pearson, r2
from corrdist._arrays.reading import sources
from corrdist._data.fit import dispatch, qr
from exact_fits import exact_r, exact_r2
from numpy.testing import assert_allclose, assert_array_equal

RNG = np.random.default_rng(21)
N = 24
BASE, Z = RNG.normal(size=N), RNG.normal(size=(N, 2))


def awkward_columns():
    """Each defeats one shortcut."""
    noise = RNG.normal(size=(12, N))
    far_half = np.where(np.arange(N) < 12, noise[0], 1e9)
    return np.column_stack(
        [
            noise[1],
            noise[2] + 1e14,
            noise[3] * 1e300,
            noise[4] * 1e-310,
            noise[5] * 1e-160,
            BASE + 1e-6 * noise[6],
            -BASE + 1e-3 * noise[7],
            Z[:, 0] + 1e-3 * noise[8],
            far_half,
            noise[9] + BASE,
        ]
    )


TABLE = awkward_columns()


@pytest.fixture(params=["whole", "in small blocks"])
def fast(request, monkeypatch):
    """Send even small batches by the fast route, and count the elements that leave it."""
    monkeypatch.setattr(dispatch, "_FEWEST_SHARED", 0)
    if request.param != "whole":
        for module, name, value in [
            (dispatch, "_SIDE", 3),
            (dispatch, "_PANEL", 8),
            (dispatch, "_TILE", 4),
            (dispatch, "_LONGEST_CALL", 200),
            (qr, "_BLOCK", 16),
            (sources, "_WINDOW", 30),
        ]:
            monkeypatch.setattr(module, name, value)
    redone, fit = [], qr.fit
    monkeypatch.setattr(
        qr, "fit", lambda batch, places, *a: redone.extend(places) or fit(batch, places, *a)
    )
    return redone


@pytest.mark.parametrize(
    "container", [np.asarray, pd.DataFrame, pl.DataFrame, lambda t: da.from_array(t, (7, 4))]
)
def test_one_against_many(fast, container):
    found = pearson.analyze(container(TABLE), BASE).statistic
    wanted = np.array([exact_r(column, BASE) for column in TABLE.T])
    assert_allclose(found, wanted, rtol=0, atol=4e-16)
    assert_allclose(1 - np.abs(found), 1 - np.abs(wanted), rtol=1e-9)
    assert 0 < len(fast) < 7


def test_many_responses(fast):
    design = np.c_[BASE + 1e9, Z[:, 0], 2 * Z[:, 0], np.ones(N)]
    result = r2.analyze(design, TABLE)
    wanted = np.array([exact_r2(design[:, :2], column) for column in TABLE.T])
    assert_allclose(result.statistic, wanted, rtol=0, atol=1e-15)
    assert (result.k.tolist(), result.dropped) == ([2] * 10, (2, 3))
    assert len(fast) == 3


def test_longley_with_many_responses(fast):
    table = pd.read_csv(Path(__file__).parents[1] / "data" / "longley.csv", comment="#")
    design, y = table.drop(columns="TOTEMP"), table["TOTEMP"].to_numpy()
    found = r2.analyze(design, np.c_[y, -y, y + 1e9, design.to_numpy() @ np.arange(6)]).statistic
    assert_allclose(found, [0.995479004577296] * 3 + [1], rtol=1e-15)
    assert not fast


def test_covariates(fast):
    z = np.where(np.arange(N)[:, None] == 3, np.nan, Z + 100)
    rows = np.arange(N) != 3
    found = pearson.analyze(TABLE, BASE, covariates=z, nan_policy="omit")
    wanted = np.array([exact_r(column[rows], BASE[rows], [z[rows]]) for column in TABLE.T])
    assert_allclose(found.statistic, wanted, rtol=1e-10)
    reduced = exact_r2(z[rows], BASE[rows])
    assert_allclose(found.r2_reduced, reduced, rtol=1e-12)
    partial = r2.analyze(BASE, TABLE, covariates=z, nan_policy="omit")
    assert_allclose(partial.statistic, wanted**2, rtol=1e-10)
    assert_allclose(partial.r2_reduced, [exact_r2(z[rows], c[rows]) for c in TABLE.T], rtol=1e-12)
    assert found.n.tolist() == partial.n.tolist() == [N - 1] * 10
    assert len(fast) < 10


@pytest.mark.parametrize("given", [None, Z])
def test_all_pairs_with_gaps(fast, given):
    table = np.c_[TABLE, BASE]
    table[np.random.default_rng(1).random(table.shape) < 0.05] = np.nan
    # This column meets another only where that is far from its own mean.
    table[12:, 0] = np.nan
    pairs = pearson.pairwise(table, covariates=given)
    for i, j in zip(*np.triu_indices(11, 1), strict=True):
        rows = ~np.isnan(table[:, i] + table[:, j])
        wanted = exact_r(table[rows, i], table[rows, j], [] if given is None else [Z[rows]])
        assert pairs.n[i, j] == pairs.n[j, i] == rows.sum()
        assert_allclose(
            pairs.statistic[[i, j], [j, i]], wanted, rtol=0, atol=6e-16 if given is None else 1e-11
        )
    # The diagonal, and the pairs of the three columns whose squares overflow or underflow.
    assert 11 + 27 <= len(fast) < 50


def gappy(seed, *shape):
    rng = np.random.default_rng(seed)
    return np.where(rng.random(shape) < 0.06, np.nan, rng.standard_t(4, shape))


@pytest.mark.parametrize("robust", [False, True])
@pytest.mark.parametrize("g", [0, 2])
def test_gaps_and_the_jackknife_stay_off_the_slow_method(fast, robust, g):
    table, y, design = 1e6 + gappy(1, 41, 8), gappy(2, 41), gappy(3, 41, g + 2)
    z, predictors = design[:, :g], design[:, g:]
    table += np.nan_to_num(y + 30 * z.sum(axis=1))[:, None]
    options = {"robust": robust, "nan_policy": "omit"}
    pairs = pearson.analyze(table, y, covariates=z if g else None, **options)
    fits = r2.analyze(predictors, table, covariates=z if g else None, **options)
    assert not fast
    for result, x, exact in (pairs, y[:, None], exact_r), (fits, predictors, exact_r2):
        for place, column in enumerate(table.T):
            rows = ~np.isnan(np.c_[x, column, z]).any(axis=1)
            own = x[rows], column[rows], [z[rows]]
            assert result.n[place] == rows.sum()
            assert_allclose(result.statistic[place], exact(*own), rtol=0, atol=2e-14)
            reduced = exact_r2(z[rows], own[0 if result is pairs else 1]) if g else 0
            assert_allclose(result.r2_reduced[place], reduced, rtol=1e-12, atol=1e-15)
            if robust:
                alone = r2.analyze(*own[:2], covariates=z[rows], robust=True)
                assert_allclose(result.effective_n[place], alone.effective_n, rtol=1e-9)
                assert_allclose(result._fit.df[place], alone._fit.df, rtol=1e-9)
                assert_allclose(result._fit.unseen[place], alone._fit.unseen, rtol=1e-8)


@pytest.mark.parametrize("noise", [0, 1e-9, 1e-4])
def test_gaps_that_take_a_covariates_variation_away(fast, noise):
    z = np.c_[Z[:, 0], (np.arange(N) < 3) + noise * Z[:, 1]]
    table = np.random.default_rng(4).normal(size=(N, 4))
    table[:3, 1] = table[5, 2] = np.nan
    result = pearson.analyze(table, BASE, covariates=z, nan_policy="omit")
    assert result.n_covariates.tolist() == [2, 1 + bool(noise), 2, 2]
    wanted = exact_r(table[3:, 1], BASE[3:], [z[3:, : 1 + bool(noise)]])
    assert_allclose(result.statistic[1], wanted, rtol=0, atol=1e-15)
    assert fast == [1]


def test_what_gaps_make_undefined_is_found(fast):
    table = np.random.default_rng(5).normal(size=(N, 6))
    table[:, 1], table[:, 2] = 0.1 + 1e-18 * np.arange(N), Z.sum(axis=1)
    table[0, 1:3] = table[4:, 3] = np.nan
    with pytest.warns(DomainWarning, match=r"at \[1\]: x is constant"):
        found = pearson.analyze(table, BASE, covariates=Z, nan_policy="omit").statistic
    assert np.flatnonzero(np.isnan(found)).tolist() == [1, 2, 3]
    with pytest.warns(DomainWarning, match=r"at \[1\]: y is constant"):
        found = r2.analyze(BASE, table, covariates=Z, nan_policy="omit").statistic
    assert np.flatnonzero(np.isnan(found)).tolist() == [1, 2, 3]


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_what_is_undefined_is_found_on_the_fast_route(fast, dtype):
    tenth = np.nextafter(dtype(0.1), dtype(RNG.integers(0, 2, N)))
    table = np.c_[
        BASE, np.where(tenth > 0.1, tenth, dtype(0.1)), Z.sum(axis=1), np.nan * BASE, BASE**2
    ].astype(dtype)
    for module in pearson, r2:
        with pytest.warns(DomainWarning, match=r"at \[1\]: y is constant"):
            found = module.analyze(BASE**3, table, covariates=Z).statistic
        assert np.isnan(found).tolist() == [False, True, True, True, False]
    # Constant only on the rows of one pair.
    table = np.c_[
        np.where(BASE > 0, 0.0, Z[:, 0] - Z[BASE <= 0, 0].mean()),
        np.where(BASE > 0, BASE, np.nan),
        BASE,
    ]
    with pytest.warns(DomainWarning, match=r"\(0, 1\): x is constant"):
        assert np.isnan(pearson.pairwise(table.astype(dtype)).statistic).sum() == 2


def test_batches_that_share_some_axes(fast):
    x, y = RNG.normal(size=(N, 2, 4, 1)), RNG.normal(size=(N, 2, 1, 3))
    found = pearson.analyze(x, y).statistic
    designs = np.moveaxis(x, (0, 2), (-2, -1))
    fitted = r2.analyze(designs, y[:, :, 0]).statistic
    for a, b, c in np.ndindex(2, 4, 3):
        assert_allclose(found[a, b, c], exact_r(x[:, a, b, 0], y[:, a, 0, c]), atol=3e-16)
        assert_allclose(fitted[a, c], exact_r2(designs[a, 0], y[:, a, 0, c]), rtol=1e-14)
    assert not fast


def test_a_stack_of_designs_each_with_its_own_rank(fast):
    designs, y = RNG.normal(size=(6, N, 3)), RNG.normal(size=(N, 6))
    designs[1, :, 0], designs[2, :, 2], designs[3, 5] = 7, designs[2, :, :2].sum(axis=1), np.nan
    result = r2.analyze(da.from_array(designs, 5), y, nan_policy="omit")
    assert (result.k.tolist(), result.dropped) == ([3, 2, 2, 3, 3, 3], (0, 2))
    kept = [designs[0], designs[1, :, 1:], designs[2, :, :2], np.delete(designs[3], 5, 0)]
    responses = [*y.T[:3], np.delete(y[:, 3], 5)]
    assert_allclose(result.statistic[:4], list(map(exact_r2, kept, responses)), rtol=1e-14)


def test_the_jackknife_and_long_integers_across_blocks(fast):
    stamps = pd.Series([None] * 8 + [2**62 + step**2 for step in range(16)], dtype="Int64")
    result = pearson.analyze(stamps, BASE, nan_policy="omit", robust=True)
    plain = pearson.analyze(np.arange(16) ** 2, BASE[8:], robust=True)
    assert_allclose(result.statistic, exact_r(np.arange(16) ** 2, BASE[8:]), rtol=1e-14)
    assert_allclose(result.pvalue, plain.pvalue, rtol=1e-10)


def test_a_first_block_that_says_nothing_of_the_mean(fast):
    x = np.where(np.arange(N) < 8, np.nan, 1e13 + Z[:, 0])
    found = r2.analyze(x, BASE, nan_policy="omit").statistic
    assert_allclose(found, exact_r2(x[8:], BASE[8:]), rtol=1e-14)


@pytest.mark.parametrize("place", range(TABLE.shape[1]))
def test_one_pair_at_a_time(place):
    wanted = exact_r(TABLE[:, place], BASE)
    found = pearson.analyze(TABLE[:, place], BASE).statistic
    assert_allclose(found, wanted, rtol=0, atol=4e-16)
    assert_allclose(1 - abs(found), 1 - abs(wanted), rtol=1e-9)


def test_a_short_pair_is_judged_normal_as_its_regression_is():
    samples = np.random.default_rng(22).standard_t(4, size=(60, 2, 40))
    warned = [
        ["robust=True" in repr(m.analyze(x, x + y)) for x, y in samples] for m in (pearson, r2)
    ]
    assert warned[0] == warned[1]
    assert 0 < sum(warned[0]) < 60


def test_more_columns_than_rows():
    wide = np.repeat(Z, 40, axis=1)
    result = r2.analyze(wide, BASE)
    assert result.k == 2
    assert_allclose(result.statistic, exact_r2(Z, BASE), rtol=1e-14)
    with pytest.raises(ValueError, match="5000 predictors need at least 5002, got 24"):
        r2.analyze(RNG.normal(size=(N, 5000)), BASE)


def test_empty_batches():
    assert pearson.analyze(np.empty((N, 0)), BASE).pvalue.shape == (0,)
    assert r2.analyze(np.empty((0, N, 2)), BASE, robust=True).to_frame().shape[0] == 0
    assert pearson.pairwise(np.empty((N, 0))).adjusted_pvalue().shape == (0, 0)


def peak_megabytes(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


@pytest.mark.slow
def test_data_are_never_copied_whole(tmp_path):
    # A float64 copy would be 64 MB.
    data = np.memmap(tmp_path / "data", np.float32, "w+", shape=(400_000, 20))
    data[:] = np.resize(RNG.normal(size=100_003).astype(np.float32), data.shape)
    data[::1000, 3] = np.nan
    wide = data.reshape(200, -1)
    for call in (
        lambda: r2.analyze(data[:, 1:], data[:, 0], nan_policy="omit"),
        lambda: pearson.analyze(wide[:, 4:], wide[:, 0], nan_policy="propagate"),
        lambda: pearson.pairwise(data),
        lambda: pearson.pairwise(pd.DataFrame(data, copy=False)),
        lambda: pearson.analyze(da.from_array(data, (10_000, 20), name=False), data[:, 0]),
    ):
        assert peak_megabytes(call) < 48


def test_a_batch_on_dask_is_read_without_copying_its_chunks():
    # One chunk of 64 MB, which is a view; merging its axes would copy it.
    values = np.resize(RNG.normal(size=100_003), (20_000, 100, 4))
    lazy = da.from_array(values, -1, name=False)
    assert peak_megabytes(lambda: r2.analyze(lazy[..., 1:], values[..., 0], axis=1)) < 48


@pytest.mark.parametrize("axis", range(4))
def test_windows_of_dask_data_that_cut_across_axes(fast, axis):
    values = RNG.normal(size=(5, 4, 6, 5))
    hidden = np.ma.MaskedArray(values, np.arange(600).reshape(values.shape) == 77)
    y = BASE[: values.shape[axis]]
    found = pearson.analyze(da.from_array(hidden, 3), y, axis=axis).statistic
    for place in np.ndindex(found.shape):
        x = np.moveaxis(hidden, axis, -1)[place]
        assert_allclose(found[place], exact_r(x.compressed(), y[~x.mask]), atol=4e-16)


@pytest.mark.parametrize(
    "call",
    [
        lambda table: pearson.pairwise(table),
        lambda table: pearson.pairwise(table, covariates=Z, robust=True),
        lambda table: r2.analyze(Z, table),
    ],
)
def test_blocks_are_freed_without_the_garbage_collector(fast, call):
    # Blocks in a reference cycle would pile up until its next full run.
    gc.collect()
    gc.set_debug(gc.DEBUG_SAVEALL)
    try:
        call(TABLE)
        gc.collect()
        held = [part for part in gc.get_referents(*gc.garbage) if isinstance(part, np.ndarray)]
    finally:
        gc.set_debug(0)
        gc.garbage.clear()
    assert len(held) == 0


def test_ctrl_c_is_noticed_between_blocks(monkeypatch):
    reads, read = [], sources._Converter.__call__

    def interrupt(*arguments):
        reads.append(None)
        if len(reads) == 3:
            signal.raise_signal(signal.SIGINT)
        return read(*arguments)

    monkeypatch.setattr(sources._Converter, "__call__", interrupt)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            pearson.analyze(np.broadcast_to(BASE[:, None], (N, 10**6)), Z[:, 0])
    finally:
        signal.signal(signal.SIGINT, handler)
    assert_array_equal(len(reads), 3)


def test_each_element_has_its_own_covariates(fast):
    rng = np.random.default_rng(6)
    z = rng.normal(size=(4, N, 2))
    z[0, :, 0] = z[2, :, 1] = 1
    table = rng.normal(size=(N, 3, 4))
    result = pearson.analyze(table, BASE, covariates=z)
    kept = [z[0, :, 1], z[1], z[2, :, 0], z[3]]
    wanted = [[exact_r(table[:, i, j], BASE, [kept[j]]) for j in range(4)] for i in range(3)]
    assert_allclose(result.statistic, wanted, rtol=0, atol=1e-15)
    assert result.dropped_covariates == (0, 1)


def test_the_warning_names_the_first_element_whichever_is_fitted_first(fast):
    table = np.random.default_rng(7).normal(size=(N, 2, 5))
    y = np.tile(BASE[:, None, None], (1, 1, 5))
    table[:, 1, 0] = table[:, 0, 3] = 1
    with pytest.warns(DomainWarning, match=r"at \[0, 3, 0\]"):
        pearson.analyze(table[..., None] * [1, 2, 3], y[..., None])


def test_gaps_can_leave_coarse_covariates_collinear(fast):
    """In half precision, the second differs from the first by little more than rounding."""
    rng = np.random.default_rng(8)
    table, first = rng.normal(size=(200, 3)), rng.uniform(1, 2, 200)
    step = np.where(np.arange(200) < 40, 24, 5) * rng.choice([-1, 1], 200) * 2.0**-10
    z = np.c_[first, first + step].astype(np.float16)
    table[:40, 1] = np.nan
    y = rng.normal(size=200)
    alone = pearson.analyze(table[40:, 1], y[40:], covariates=z[40:])
    together = pearson.analyze(table, y, covariates=z, nan_policy="omit")
    assert (alone.n_covariates, together.n_covariates.tolist()) == (1, [2, 1, 2])


def test_a_pair_that_gaps_make_short():
    x, y = np.full(30_000, np.nan), np.resize(BASE**3 * Z[:, 0], 30_000)
    x[:N] = BASE**3
    found = pearson.analyze(x, y, nan_policy="omit", robust=True).effective_n
    assert found < N
    assert_allclose(found, pearson.analyze(x[:N], y[:N], robust=True).effective_n, rtol=1e-13)


def test_too_few_rows_for_the_covariates_in_a_shared_design(fast):
    table = np.random.default_rng(9).normal(size=(6, 4))
    table[:2, 1] = np.nan
    z = np.array([[0, 0], [0, 0], [1, 1], [1, -1], [-1, 1], [-1, -1]])
    with pytest.warns(DomainWarning, match=r"at \[1\]: too few observations"):
        result = r2.analyze(z[:, 0] * z[:, 1], table, covariates=z, nan_policy="omit")
    assert np.isnan(result.statistic).tolist() == [False, True, False, False]


def test_outliers_in_a_stack_of_designs_of_several_ranks(fast):
    rng = np.random.default_rng(10)
    designs, y = rng.normal(size=(5, N, 5)), rng.normal(size=(N, 5))
    y += 3 * designs[..., :4].sum(axis=2).T
    designs[[0, 3], :, 4] = 1
    designs[1:, np.arange(4), np.arange(4)] = 1e10
    together = r2.analyze(designs, y, robust=True).effective_n
    for place in range(5):
        k = 4 if place in (0, 3) else 5
        X, own = designs[place, :, :k], y[:, place]
        deleted = [exact_r2(np.delete(X, i, 0), np.delete(own, i)) for i in range(N)]
        m, z = N - k - 1, np.arctanh(np.sqrt(deleted))
        inflation = max((m - 1) * m * np.var(z) - N**-0.5, 1)
        assert_allclose(together[place], k + 2 + (m - 1) / inflation, rtol=1e-7)


def test_fill_values_among_many_responses(fast):
    x, table = BASE.copy(), np.random.default_rng(11).normal(size=(N, 4))
    x[:2] = table[:2, 1:] = 1e12
    assert r2.analyze(x, table, robust=True).pvalue[1:].tolist() == [1, 1, 1]
