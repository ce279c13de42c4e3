"""Random parameters for each part of the domain."""

from functools import partial

import numpy as np

REGIMES = (
    "usual", "tails", "underflow", "small_n", "large_n", "large_n_weak", "near_one", "near_zero",
    "fractional", "many_predictors", "corners",
)  # fmt: skip
NCF_REGIMES = (
    "usual", "tails", "underflow", "small_dfd", "large_dfd", "large_nc", "near_zero", "fractional",
    "large_dfn", "corners",
)  # fmt: skip


def _log_uniform(rng: np.random.Generator, lo: float, hi: float) -> float:
    return float(np.exp(rng.uniform(np.log(lo), np.log(hi))))


def draw(regime: str, rng: np.random.Generator) -> tuple[float, float, float, float]:
    """Return n, k, rho2 and the normal score at which to place x."""
    log_uniform = partial(_log_uniform, rng)
    k, rho2, z = int(log_uniform(1, 21)), round(rng.uniform(0.01, 0.95), 3), rng.normal() * 1.5
    n = k + 2 + int(log_uniform(4, 1000))
    if regime != "usual" and rng.random() < 0.3:
        z = rng.uniform(-12, 12)
    if regime == "tails":
        z = rng.choice([-1, 1]) * rng.uniform(5, 37)
    elif regime == "underflow":
        z, n = rng.choice([-1, 1]) * rng.uniform(39, 60), n + 500
    elif regime == "small_n":
        n = k + int(rng.integers(2, 8))
    elif regime == "large_n":
        n = int(log_uniform(1e3, 1e9))
    elif regime == "large_n_weak":
        n = int(log_uniform(1e4, 1e9))
        rho2 = min(0.5, log_uniform(0.1, 1e4) / n)
    elif regime == "near_one":
        rho2 = 1 - log_uniform(1e-11, 1e-2)
        n = k + 2 + int(log_uniform(1, 1000)) - 1
    elif regime == "near_zero":
        rho2 = 0.0 if rng.random() < 0.3 else log_uniform(1e-14, 1e-2)
    elif regime == "fractional":  # effective sample sizes
        n = k + 2 + int(8 * log_uniform(0.125, 300)) / 8
    elif regime == "many_predictors":
        k = int(log_uniform(20, 1e6))
        n = k + 1 + int(log_uniform(1, 10 * k))
    elif regime == "corners":  # several extremes at once, with fractional n and k
        k = rng.choice([1.0, log_uniform(1, 30), log_uniform(1, 1e6)])
        n = k + 2 + rng.choice([0.0, log_uniform(0.01, 30), log_uniform(1, 0.99e9)])
        weak = min(0.5, log_uniform(0.01, 1e3) / n)
        rho2 = rng.choice([rho2, weak, log_uniform(1e-30, 1), 1 - log_uniform(1e-15, 1)])
        z = rng.choice([z, rng.normal(), rng.uniform(-40, 40)])
    return n, k, float(rho2), float(z)


def draw_ncf(regime: str, rng: np.random.Generator) -> tuple[float, float, float, float]:
    """Return dfn, dfd, nc and the normal score at which to place x."""
    log_uniform = partial(_log_uniform, rng)
    n, dfn, rho2, z = draw(regime if regime in ("tails", "underflow", "usual") else "other", rng)
    dfd, nc = n - dfn - 1, n * rho2 / (1 - rho2)
    if regime == "small_dfd":
        dfd, nc = int(rng.integers(1, 7)), log_uniform(0.1, 1e8)
    elif regime == "large_dfd":
        dfd, nc = int(log_uniform(1e4, 1e12)), log_uniform(0.1, 1e4)
    elif regime == "large_nc":
        dfd, nc = int(log_uniform(10, 1e9)), log_uniform(1e4, 1e12)
    elif regime == "near_zero":
        nc = 0.0 if rng.random() < 0.3 else log_uniform(1e-14, 1)
    elif regime == "fractional":
        dfn, dfd = log_uniform(1, 20), log_uniform(1, 200)
    elif regime == "large_dfn":
        dfn, dfd, nc = int(log_uniform(100, 1e9)), int(log_uniform(1, 1e6)), log_uniform(1, 1e5)
    elif regime == "corners":
        dfn = rng.choice([1.0, log_uniform(1, 30), log_uniform(1, 1e9)])
        dfd = rng.choice([1.0, log_uniform(1, 30), log_uniform(1, 1e12)])
        nc = rng.choice(
            [0, log_uniform(1e-3, 100), log_uniform(1, 1e12), log_uniform(1e-30, 1e100)]
        )
        z = rng.choice([z, rng.normal(), rng.uniform(-40, 40)])
    return float(dfn), float(dfd), float(nc), float(z)
