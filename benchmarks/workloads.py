"""The standard workloads, the yardstick, and timing against it."""

import time
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

Floats = NDArray[np.float64]

WORKLOADS = ("mixed", "large", "tails", "small")


def workload(law: str, name: str, size: int, seed: int = 0) -> tuple[Floats, ...]:
    """Probabilities, and then the parameters of the law "r2", "pearson" or "ncf"."""
    rng = np.random.default_rng(seed)

    def log_uniform(low: float, high: float) -> Floats:
        return np.exp(rng.uniform(np.log(low), np.log(high), size))

    k = rng.integers(1, 2 if law == "pearson" else 21, size).astype(float)
    n = k + 2 + np.floor(log_uniform(4, 1000))
    rho2 = rng.uniform(0.01, 0.95, size)
    q = rng.uniform(0.001, 0.999, size)
    if name == "large":
        n = np.floor(log_uniform(1e4, 1e9))
    elif name == "tails":
        q = log_uniform(1e-100, 1e-5)
    elif name == "small":
        n, rho2 = k + rng.integers(2, 8, size), 1 - log_uniform(1e-6, 1)
    if law == "ncf":
        return q, k, n - k - 1, n * rho2 / (1 - rho2)
    if law == "r2":
        return q, n, k, rho2
    return q, n, rng.choice([-1, 1], size) * np.sqrt(rho2)


def yardstick(law: str, size: int) -> Callable[[], Any]:
    """SciPy's quantile of the null case, on the mixed workload."""
    q, n, *rest = workload(law, "mixed", size)
    k = rest[0] if law == "r2" else 1
    return partial(special.betaincinv, k / 2, (n - k - 1) / 2, q)


def best_times(calls: Iterable[Callable[[], Any]], rounds: int = 5) -> list[float]:
    """The least time of each call. They take turns, so that a busy moment affects all alike."""
    calls = list(calls)
    best = [np.inf] * len(calls)
    for _ in range(rounds):
        for i, call in enumerate(calls):
            start = time.perf_counter()
            call()
            best[i] = min(best[i], time.perf_counter() - start)
    return best
