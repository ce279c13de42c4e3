"""Comparisons with figures that are quoted to a few digits."""

from decimal import Decimal

import numpy as np


def assert_digits(values, quoted):
    """Each value is within a unit in the last place of its figure in the string `quoted`."""
    for value, text in zip(np.ravel(values), quoted.split(), strict=True):
        unit = 10.0 ** Decimal(text).as_tuple().exponent
        assert abs(value - float(text)) <= unit, f"{value} is not {text}"
