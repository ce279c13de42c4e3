"""The noncentral F: a noncentral χ² over an independent central one, each over its freedom."""

import math

import numpy as np

from ..._arrays.checks import Columns, Floats, Rule, first_flagged
from ..._arrays.errors import DomainWarning, warn
from .base import Generator, Law, Words, chi_square

# The engine refuses larger values.
MAX_DFN = 1e9
MAX_DFD = 1e12
MAX_NC = 1e100

# A moment of order r exists for dfd > 2r.
_ORDERS = {"mean": 1, "var": 2, "skewness": 3, "kurtosis": 4}


class NoncentralF(Law):
    name = module = engine_name = "ncf"
    design = ("dfn", "dfd")
    design_rules = (Rule("dfn", 1, MAX_DFN), Rule("dfd", 1, MAX_DFD))
    effect = "nc"
    support = effect_range = (0.0, math.inf)
    words = Words(
        "F",
        "λ",
        "F",
        "the noncentral F distribution, with SciPy's parameters",
        example={"dfn": 3, "dfd": 20, "nc": 5},
    )

    def in_effect_range(self, name: str) -> Rule:
        return Rule(name, 0, MAX_NC)

    def draw(self, rng: Generator, design: Columns, effect: Floats) -> Floats:
        dfn, dfd = self.engine_design(design)
        shifted = rng.standard_normal(effect.size) + np.sqrt(effect)
        return np.asarray(
            (shifted**2 + chi_square(rng, dfn - 1)) / dfn * dfd / chi_square(rng, dfd)
        )

    def rough_median(self, design: Columns, effect: Floats) -> Floats:
        return 1 + effect / design["dfn"]

    def to_line(self, x: Floats) -> Floats:
        return np.log(x)

    def from_line(self, z: Floats) -> Floats:
        return np.exp(z)

    def moments(self, design: Columns, effect: Floats, order: int, out: Columns) -> None:
        dfn, dfd = self.engine_design(design)
        mean = (1 + effect / dfn) * dfd / (dfd - 2)
        m2, m3, m4 = _relative_moments(dfn, dfd, effect)
        about_zero = (1, 1, 1 + m2, 1 + 3 * m2 + m3, 1 + 6 * m2 + 4 * m3 + m4)
        found = {
            "mean": mean,
            "var": mean**2 * m2,
            "skewness": m3 / m2**1.5,
            "kurtosis": m4 / m2**2 - 3,
            "raw": mean**order * about_zero[order],
        }
        for name, result in out.items():
            least = 2 * _ORDERS.get(name, order)
            is_ratio = name in ("skewness", "kurtosis")
            result[:] = np.where(dfd > least, found[name], np.nan if is_ratio else np.inf)
            if is_ratio and (dfd <= least).any():
                where = first_flagged(design, dfd <= least, ["dfd"])
                warn(f"the {name} needs dfd > {least}, got {where}; it is NaN there", DomainWarning)


def _relative_moments(dfn: Floats, dfd: Floats, nc: Floats) -> tuple[Floats, Floats, Floats]:
    """The second to fourth central moments of F over its mean, as sums of positive terms.

    That ratio is (1 + u)(1 + v), where u comes from the numerator and v from the denominator.
    """
    total, share, shape = dfn + nc, nc / (dfn + nc), dfd / 2
    u2, u3 = 2 * (1 + share) / total, 8 * (1 + 2 * share) / total**2
    u4 = 48 * (1 + 3 * share) / total**3 + 3 * u2**2
    v2 = 1 / (shape - 2)
    v3 = 4 * v2 / (shape - 3)
    v4 = 0.75 * v3 * (shape + 5) / (shape - 4)
    return (
        v2 + u2 * (1 + v2),
        v3 + 3 * u2 * (2 * v2 + v3) + u3 * (1 + 3 * v2 + v3),
        v4
        + 6 * u2 * (v2 + 2 * v3 + v4)
        + 4 * u3 * (3 * v2 + 3 * v3 + v4)
        + u4 * (1 + 6 * v2 + 4 * v3 + v4),
    )


NCF = NoncentralF()
