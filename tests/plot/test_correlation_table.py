"""The picture of a table of correlations, against NumPy's r and SciPy's p-values."""

import itertools

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from corrdist import DomainWarning, pearson, plot
from numpy.testing import assert_allclose
from scipy import stats


@pytest.fixture(autouse=True)
def _figures():
    matplotlib.use("agg")
    yield
    plt.close("all")


def sample(names):
    rng = np.random.default_rng(5)
    shared = rng.normal(size=(40, 1)) * np.linspace(-1.2, 1.2, len(names))
    return pd.DataFrame(rng.normal(size=(40, len(names))) + shared, columns=list(names))


def names_on(axis):
    return [label.get_text() for label in axis.get_ticklabels()]


@pytest.mark.parametrize("container", [pd.DataFrame, pl.from_pandas, pa.table, xr.DataArray])
def test_cells_and_names_are_those_of_the_data(container):
    data = sample("abc")
    ax = plot.correlation_table(pearson.pairwise(container(data)))
    assert_allclose(ax.images[0].get_array(), np.corrcoef(data.T))
    assert names_on(ax.xaxis) == names_on(ax.yaxis) == list("abc")
    assert ax.images[0].get_clim() == (-1, 1)


@pytest.mark.parametrize(
    ("options", "level"),
    [({"adjust": None}, 0.05), ({"adjust": "bonferroni"}, 0.05 / 28), ({"alpha": None}, 0)],
)
def test_stars_mark_the_significant_pairs(options, level):
    data = sample("abcdefgh")
    ax = plot.correlation_table(pearson.pairwise(data), **options)
    count = 0
    for text in ax.texts:
        column, row = text.get_position()
        r, p = stats.pearsonr(data.iloc[:, row], data.iloc[:, column])
        starred = bool(p <= level)
        assert text.get_text() == f"{r:z.2f}".replace("-", "\N{MINUS SIGN}") + "*" * starred
        count += starred
    assert len(ax.texts) == 56
    assert_allclose(ax.images[0].get_alpha(), 1 - np.eye(8))
    assert (f"in {count // 2} of 28 pairs" in ax.get_title()) == (level > 0) == (count > 0)


def test_clustering_moves_names_cells_and_dots_together():
    data = sample([f"v{i}" for i in range(43)]).sample(frac=1, axis=1, random_state=0)
    pairs = pearson.pairwise(data.iloc[:, :3], data.iloc[:, 3:])
    ax = plot.correlation_table(pairs, adjust=None, cluster=True)
    r = data.corr().loc[names_on(ax.yaxis), names_on(ax.xaxis)].to_numpy()
    assert_allclose(ax.images[0].get_array(), r)
    assert np.abs(np.diff(r)).sum() < 0.7 * np.abs(np.diff(pairs.statistic)).sum()
    dots = {(y, x) for line in ax.lines for x, y in line.get_xydata()}
    critical = np.sqrt(stats.beta.isf(0.05, 0.5, 19))
    assert dots == set(map(tuple, np.argwhere(np.abs(r) >= critical)))


def test_an_undefined_pair_is_grey_and_not_counted():
    data = sample("abcd").assign(c=1.0)
    data.loc[:4, "a"] = np.nan
    with pytest.warns(DomainWarning):
        ax = plot.correlation_table(pearson.pairwise(data), cluster=True)
    assert "n = 35 to 40; grey: undefined" in ax.get_title()
    assert "of 3 pairs" in ax.get_title()
    assert not any("nan" in text.get_text() for text in ax.texts)
    assert_allclose(ax.images[0].cmap(np.nan), [0.55, 0.55, 0.55, 1])


def test_the_title_names_an_unusual_test():
    data = sample("abcd")
    pairs = pearson.pairwise(data[["a", "b", "c"]], covariates=data.d, null=0.2, robust=True)
    title = plot.correlation_table(pairs).get_title()
    assert title.startswith("Partial correlations")
    assert title.endswith("null ρ = 0.2, two-sided, robust")


@pytest.mark.parametrize("count", [3, 25, 300])
def test_long_names_stay_text_and_apart(count):
    names = [f"How often in the last month did $_$ {i} happen, in your view" for i in range(count)]
    ax = plot.correlation_table(pearson.pairwise(sample(names)), alpha=None)
    ax.figure.draw_without_rendering()
    for axis in ax.xaxis, ax.yaxis:
        labels = axis.get_ticklabels()
        assert len(labels) >= min(count, 25)
        for place, label in zip(axis.get_ticklocs(), labels, strict=True):
            assert f" {place} happen" in label.get_text()
        boxes = [label.get_window_extent() for label in labels]
        assert not any(a.overlaps(b) for a, b in itertools.pairwise(boxes))
        assert all(ax.figure.bbox.contains(box.x0, box.y0) for box in boxes)


@pytest.mark.parametrize(
    ("options", "message"), [({"alpha": 5}, "alpha = 5"), ({"adjust": "sidak"}, "adjust must be")]
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        plot.correlation_table(pearson.pairwise(sample("abc")), **options)
    assert not plt.get_fignums()


def test_data_in_place_of_a_result_are_refused():
    with pytest.raises(TypeError, match="result of pearson.pairwise, got DataFrame"):
        plot.correlation_table(sample("abc"))
