"""The accuracy contract of docs/accuracy.md, as errors in units of what it allows."""

from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Rows = NDArray[Any]

EPS = 2.0**-52
LEAST_TAIL = 1e-300
CLAUSES = ("small tail", "large tail", "log small", "log large", "pdf", "logpdf", "quantile")
PARAMETERS = {"r2": ("n", "k", "rho2"), "pearson": ("n", "rho"), "ncf": ("dfn", "dfd", "nc")}
EFFECTS = {"r2": (0, 1), "pearson": (-1, 1), "ncf": (0, 1e100)}


def read_rows(path: Path) -> Rows:
    """Read a table that tools/make_reference.py wrote."""
    return np.genfromtxt(path, delimiter=",", names=True, dtype=None, encoding="utf-8")


def distance_to_edge(law: str, x: Floats) -> Floats:
    """The contract's d."""
    return x if law == "ncf" else np.minimum(abs(x), 1 - abs(x))


def tolerance(distance: Floats, log_tail: Floats, logpdf: Floats) -> Floats:
    """The relative error allowed in the smaller tail."""
    return 1e-14 * (5 + abs(log_tail)) + 8 * EPS * np.exp(np.log(distance) + logpdf - log_tail)


def shares_used(kernels: ModuleType, law: str, rows: Rows) -> dict[str, Floats]:
    """For each clause, each row's error over its allowance; 0 where the clause does not apply."""
    x = rows["x"]
    parameters = [rows[name].astype(float) for name in PARAMETERS[law]]
    lower = rows["logcdf"] < rows["logsf"]

    def computed(verb: str, first: Floats = x) -> Floats:
        values: Floats = getattr(kernels, f"{law}_{verb}")(first, *parameters)
        return values

    def by_size(get: Callable[[str], Floats], below: str, above: str) -> tuple[Floats, Floats]:
        return np.where(lower, get(below), get(above)), np.where(lower, get(above), get(below))

    small, large = by_size(rows.__getitem__, "cdf", "sf")
    log_small, log_large = by_size(rows.__getitem__, "logcdf", "logsf")
    our_small, our_large = by_size(computed, "cdf", "sf")
    our_log_small, our_log_large = by_size(computed, "logcdf", "logsf")
    quantile, _ = by_size(lambda verb: computed(verb, small), "ppf", "isf")
    pdf, logpdf = rows["pdf"], rows["logpdf"]
    tol = tolerance(distance_to_edge(law, x), log_small, logpdf)
    density_tol = tol + 1e-14 * abs(logpdf)
    normal = small > LEAST_TAIL

    with np.errstate(all="ignore"):
        x_tol = tol * np.exp(log_small - logpdf) + 2 * np.spacing(abs(x))
        shares = (
            np.where(normal, abs(our_small / small - 1) / tol, 0),
            abs(our_large - large) / (tol * small + 2 * EPS),
            abs(our_log_small - log_small) / tol,
            np.where(normal, abs(our_log_large / log_large - 1) / (2 * tol), 0),
            np.where(abs(logpdf) < 700, abs(computed("pdf") / pdf - 1) / density_tol, 0),
            abs(computed("logpdf") - logpdf) / density_tol,
            np.where(normal, abs(quantile - x) / x_tol, 0),
        )
    return dict(zip(CLAUSES, shares, strict=True))
