"""The engine reads NumPy's arrays where they lie, however they are laid out."""

import numpy as np
import pytest
from corrdist._laws.engine import kernels

SIZE = 2 * 2048 + 37  # several of the engine's groups
LAYOUTS = {
    "reversed": lambda a: a[::-1].copy()[::-1],
    "spaced": lambda a: np.repeat(a, 3)[::3],
    "spaced and reversed": lambda a: np.repeat(a[::-1], 2)[::-2],
    "unaligned": lambda a: np.rec.fromarrays([a.astype("f4"), a])["f1"],
}


@pytest.fixture(params=["r2_ppf", "pearson_cdf", "r2_effect_from_sf", "pearson_effect_from_cdf"])
def call(request):
    rng, ufunc = np.random.default_rng(13), getattr(kernels, request.param)
    first, last = rng.uniform(size=(2, SIZE))
    first[::50], first[1::50] = np.nan, 1
    design = [rng.uniform(10, 500, SIZE), rng.uniform(1, 5, SIZE)][: ufunc.nin - 2]
    return ufunc, [first, last, *design] if "effect" in request.param else [first, *design, last]


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_each_operand_may_have_its_own_stride(call, layout):
    ufunc, arguments = call
    expected = ufunc(*arguments)
    for place in range(ufunc.nin + 1):
        operands = [*arguments, np.zeros(SIZE)]
        operands[place] = layout(operands[place])
        np.testing.assert_array_equal(ufunc(*operands), expected)


def test_a_scalar_is_repeated(call):
    ufunc, (first, *rest) = call
    repeated = [np.full(SIZE, array[0]) for array in rest]
    np.testing.assert_array_equal(ufunc(first, *(a[0] for a in rest)), ufunc(first, *repeated))


def test_the_result_may_replace_any_argument(call):
    ufunc, arguments = call
    expected = ufunc(*arguments)
    for place in range(ufunc.nin):
        copies = [array.copy() for array in arguments]
        np.testing.assert_array_equal(ufunc(*copies, out=copies[place]), expected)
