"""From raw data to p-values, against the usual tools: time on one BLAS thread, and memory."""

import tempfile
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import dask.array as da
import numpy as np
import pandas as pd
from corrdist import pearson, r2
from scipy import stats
from workloads import Floats, best_times

MEMORY_TARGET = 64
GAPS = 0.02
# One small analysis is too quick to time by itself.
REPEATS = 200


class Race(NamedTuple):
    work: str
    ours: Callable[[], Any]
    peer: str
    theirs: Callable[[], Any]
    target: float


def normal(*shape: int) -> Floats:
    return np.random.default_rng(shape).standard_normal(shape)


def with_gaps(values: Floats) -> Floats:
    """The same array, with NaN in a few places."""
    rng = np.random.default_rng(0)
    values.flat[rng.integers(values.size, size=int(GAPS * values.size))] = np.nan
    return values


def least_squares(x: Floats, y: Floats) -> Callable[[], Any]:
    return partial(np.linalg.lstsq, np.c_[np.ones(len(x)), x], y, rcond=None)


def races() -> Iterator[Race]:
    wide, y, x = normal(200, 200_000), normal(200), normal(200, 10)
    pearsonr = partial(stats.pearsonr, wide, y[:, None], axis=0)
    yield Race(
        "200 x 200,000 against one column",
        partial(pearson.analyze, wide, y),
        "pearsonr",
        pearsonr,
        0.5,
    )
    series = np.ascontiguousarray(wide[:, :20_000])
    yield Race(
        "200 x 20,000 against one, autocorrelated",
        partial(pearson.analyze, series, y, autocorrelated=True),
        "pearsonr",
        partial(stats.pearsonr, series, y[:, None], axis=0),
        2,
    )
    pair = tuple(normal(2, 50))
    ours, theirs = (
        lambda f=f: [f(*pair) for _ in range(REPEATS)] for f in (pearson.analyze, stats.pearsonr)
    )
    yield Race(f"one pair of 50, {REPEATS} times", ours, "pearsonr", theirs, 1)
    yield Race(
        "200,000 responses, 10 predictors",
        partial(r2.analyze, x, wide),
        "lstsq",
        least_squares(x, wide),
        0.25,
    )
    x, y = normal(2_000_000, 20), normal(2_000_000)
    yield Race("2,000,000 x 20", partial(r2.analyze, x, y), "lstsq", least_squares(x, y), 0.8)
    x, y = normal(20_000, 100, 5), normal(100, 20_000)
    stacked = partial(np.linalg.qr, normal(20_000, 100, 6), mode="r")
    yield Race("20,000 designs of 100 x 5", partial(r2.analyze, x, y), "stacked qr", stacked, 4)
    for work, values, target in (
        ("pairwise, 200 x 2,000", normal(200, 2000), 0.4),
        ("the same with 2 % NaN", with_gaps(normal(200, 2000)), 0.6),
    ):
        table = pd.DataFrame(values)
        yield Race(work, partial(pearson.pairwise, table), "DataFrame.corr", table.corr, target)
    table = pd.DataFrame(normal(200, 500))
    as_series = partial(pearson.pairwise, table, autocorrelated=True)
    yield Race("pairwise, 200 x 500, autocorrelated", as_series, "DataFrame.corr", table.corr, 3)
    yield from races_with_options()


def races_with_options() -> Iterator[Race]:
    """The peers have none of the options, and pearsonr gets complete data."""
    wide, y, z = normal(200, 20_000), normal(200), normal(200, 5)
    pearsonr = partial(stats.pearsonr, wide, y[:, None], axis=0)
    gappy, omit = with_gaps(wide.copy()), {"nan_policy": "omit"}
    for work, ours, target in (
        ("20,000 columns against one, robust", partial(pearson.analyze, wide, y, robust=True), 1),
        ("the same with 2 % NaN", partial(pearson.analyze, gappy, y, robust=True, **omit), 1),
        (
            "with 5 covariates and 2 % NaN, not robust",
            partial(pearson.analyze, gappy, y, covariates=z, **omit),
            1.5,
        ),
        ("20,000 responses, 5 predictors, robust", partial(r2.analyze, z, wide, robust=True), 1.5),
    ):
        yield Race(work, ours, "pearsonr", pearsonr, target)
    for work, values, options, target in (
        ("pairwise, 200 x 500, robust", normal(200, 500), {"robust": True}, 6),
        ("with 5 covariates and 2 % NaN, not robust", gappy[:, :500], {"covariates": z}, 10),
    ):
        table = pd.DataFrame(values)
        ours = partial(pearson.pairwise, table, **options)
        yield Race(work, ours, "DataFrame.corr", table.corr, target)


def data() -> None:
    print("| Work | Seconds | Peer | Its seconds | Ratio | Target |\n|---|---|---|---|---|---|")
    for race in races():
        ours, theirs = best_times([race.ours, race.theirs])
        missed = " (missed)" * (ours > race.target * theirs)
        print(
            f"| {race.work} | {ours:.3f} | {race.peer} | {theirs:.3f} "
            f"| {ours / theirs:.2f} | {race.target}{missed} |"
        )


def spare_megabytes(call: Callable[[], Any]) -> float:
    """The peak of what `call` allocates, less what its result keeps."""
    tracemalloc.start()
    try:
        result = call()  # noqa: F841
        kept, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    return (peak - kept) / 1e6


def data_memory(scale: int = 10) -> None:
    """The same work, `scale` times as large, in each kind of storage."""
    omit = {"nan_policy": "omit"}
    y, x = normal(200), normal(200, 10)
    works: dict[tuple[int, ...], dict[str, Callable[[Any], Any]]] = {
        (200, 200_000 * scale): {
            "against one column": lambda a: pearson.analyze(a, y, **omit),
            "as time series": lambda a: pearson.analyze(a, y, autocorrelated=True, **omit),
            "as responses": lambda a: r2.analyze(x, a, **omit),
        },
        (2_000_000 * scale, 21): {
            "one regression": lambda a: r2.analyze(a[:, 1:], a[:, 0], **omit),
            "of time series": lambda a: r2.analyze(a[:, 1:], a[:, 0], autocorrelated=True, **omit),
        },
        (20_000 * scale, 100, 6): {
            "designs": lambda a: r2.analyze(a[..., 1:], a[..., 0], axis=1, **omit)
        },
        (200, int(2000 * scale**0.5)): {"pairwise": pearson.pairwise},
        (200 * scale, 2000): {"pairwise": pearson.pairwise},
    }
    print(
        "| MB beyond inputs and results | Array | With NaN, on disk | With NaN, on Dask | Target |"
    )
    print("|---|---|---|---|---|")
    for shape, calls in works.items():
        values = normal(*shape)
        rows = {name: [spare_megabytes(partial(call, values))] for name, call in calls.items()}
        with tempfile.TemporaryDirectory() as folder:
            np.save(path := Path(folder) / "data.npy", with_gaps(values))
            del values
            on_disk = np.load(path, mmap_mode="r")
            lazy = da.from_array(
                on_disk,
                ("auto", *[-1] * (len(shape) - 1)) if shape[0] > shape[1] else (-1, "auto"),
                name=False,
            )
            for name, call in calls.items():
                rows[name] += [spare_megabytes(partial(call, source)) for source in (on_disk, lazy)]
        for name, found in rows.items():
            size = " x ".join(f"{length:,}" for length in shape)
            missed = " (missed)" * (max(found) > MEMORY_TARGET)
            cells = " | ".join(f"{megabytes:.0f}" for megabytes in found)
            print(
                f"| {size}, {name} | {cells} | {MEMORY_TARGET}{missed} |",
                flush=True,
            )
