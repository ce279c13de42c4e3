"""Least squares in rational arithmetic, as the reference for the analyses of raw data."""

from fractions import Fraction

import mpmath
import numpy as np


def swept(given, *columns):
    """The cross-products of the columns' residuals on an intercept and the `given` columns."""
    rows = np.column_stack([*given, *columns]).tolist()
    table = np.array([[Fraction(1), *map(Fraction, row)] for row in rows], dtype=object)
    table = table.T @ table
    while len(table) > len(columns):
        table = table[1:, 1:] - np.outer(table[1:, 0], table[0, 1:]) / table[0, 0]
    return table


def exact_r2(columns, y, given=()):
    return float(1 - swept([*given, columns], y)[0, 0] / swept(given, y)[0, 0])


def exact_r(x, y, given=()):
    (xx, xy), (_, yy) = swept(given, x, y)
    square = xy**2 / (xx * yy)
    with mpmath.workdps(40):
        size = float(mpmath.sqrt(mpmath.mpf(square.numerator) / square.denominator))
    return size if xy > 0 else -size
