"""Arguments travel by name, so the order in which they are handed on changes no result."""

import itertools

import numpy as np
import pytest
from corrdist._arrays.elementwise import apply
from corrdist._inference import estimation, planning, rejection, significance, widths
from corrdist._laws import frozen, moments, sampling, tables
from corrdist._laws.evaluate import evaluate
from corrdist._laws.law import R2
from corrdist.legacy._routines import _evaluate
from numpy.testing import assert_array_equal

DESIGN = {"n": 40.0, "k": 3.0}
LAW = {**DESIGN, "rho2": 0.3}
PLAN = {"null": 0.1, "alpha": 0.05}
CALLS = [
    (evaluate, (R2, "sf", None, 1), {"x": 0.5, **LAW}),
    (evaluate, (R2, "ppf", None, 1), {"q": 0.5, **LAW}),
    (moments.stats, (R2, 1), LAW),
    (sampling.sample, (R2, None, 7), LAW),
    (significance.pvalue, (R2, "greater", 1), {"x": 0.4, **DESIGN, "null": 0.1, "n_covariates": 2}),
    (
        significance.confidence_interval,
        (R2, "less", 1),
        {"x": 0.4, **DESIGN, "confidence_level": 0.9},
    ),
    (estimation.estimate, (R2, "adjusted", 1), {"x": 0.4, **DESIGN}),
    (rejection.power, (R2, "greater", 1), {**LAW, **PLAN}),
    (rejection.detectable_effect, (R2, "greater", None, 1), {**DESIGN, **PLAN, "power": 0.8}),
    (planning.sample_size, (R2, "greater", 1), {"k": 3, "rho2": 0.3, **PLAN, "power": 0.8}),
    (
        widths.sample_size_for_width,
        (R2, 1),
        {"k": 3, "rho2": 0.3, "width": 0.6, "confidence_level": 0.9, "assurance": 0.7},
    ),
    (_evaluate, ("betain", False), {"x": 0.3, "p": 2, "q": 5, "beta": -3.4}),
]


def orders(arguments):
    """Each pair of arguments comes in both orders."""
    items = list(arguments.items())
    return [dict(items[::-1]), dict(items[1:] + items[:1])]


@pytest.mark.parametrize("batch", [False, True])
@pytest.mark.parametrize(("function", "first", "arguments"), CALLS)
def test_the_order_of_arguments_means_nothing(function, first, arguments, batch):
    arguments = {name: np.full(2, v) if batch else v for name, v in arguments.items()}
    expected = function(*first, **arguments)
    assert np.isfinite(expected).all()
    for reordered in orders(arguments):
        assert_array_equal(function(*first, **reordered), expected)


@pytest.mark.parametrize("make", [frozen.freeze, tables.tabulate])
def test_nor_to_an_object(make):
    for reordered in orders(LAW):
        assert make(R2, **reordered).ppf(0.9) == make(R2, **LAW).ppf(0.9)


@pytest.mark.parametrize("options", [{}, {"domain": ()}, {"fills": True}])
def test_apply_passes_names(options):
    def difference(a, b, c, out=None):
        return np.subtract(a / b, c, out=out and out[0])

    for items in itertools.permutations({"a": [8, np.nan], "b": 2, "c": 1}.items()):
        assert_array_equal(apply(difference, dict(items), **options), [3, np.nan])
