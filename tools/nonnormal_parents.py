"""Populations that are not normal, each with exact moments and a sampler, for tests and tools."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from corrdist.approx import Parent

KEYS = [(i, j) for i in range(9) for j in range(9 - i)]
# Pairs drawn at once, which keeps a simulation within about 100 MB.
_BATCH = 2_000_000


@dataclass(frozen=True)
class Population:
    parent: Parent
    draw: Callable[[np.random.Generator, tuple[int, ...]], tuple[np.ndarray, np.ndarray]]

    def correlations(self, n: int, samples: int, rng: np.random.Generator) -> np.ndarray:
        """Sorted values of r from independent samples of size n."""
        found = []
        for start in range(0, samples, _BATCH // n):
            x, y = self.draw(rng, (min(_BATCH // n, samples - start), n))
            x, y = x - x.mean(axis=1, keepdims=True), y - y.mean(axis=1, keepdims=True)
            xy, xx, yy = (np.einsum("ij,ij->i", *pair) for pair in ((x, y), (x, x), (y, y)))
            found.append(xy / np.sqrt(xx * yy))
        return np.sort(np.concatenate(found))


def mixture(scale: float) -> Population:
    """A normal pair with correlation 0.5, multiplied by `scale` one time in ten."""
    normal = Parent.from_cumulants({(1, 1): 0.5}).moments
    moments = {(i, j): normal[i, j] * (0.9 + 0.1 * scale ** (i + j)) for i, j in KEYS}

    def draw(rng, shape):
        u, v = rng.standard_normal((2, *shape)) * np.where(rng.random(shape) < 0.1, scale, 1)
        return u, 0.5 * u + math.sqrt(0.75) * v

    return Population(Parent.from_moments(moments), draw)


def gamma() -> Population:
    """x = G₀ + G₁ and y = G₀ + G₂, for independent gamma variables of shapes 2, 1 and 3."""
    cumulants = {
        (i, j): (3 if j == 0 else 5 if i == 0 else 2) * math.factorial(i + j - 1)
        for i, j in KEYS[1:]
    }

    def draw(rng, shape):
        common, own_x, own_y = (rng.standard_gamma(k, shape) for k in (2, 1, 3))
        return common + own_x, common + own_y

    return Population(Parent.from_cumulants(cumulants), draw)


POPULATIONS = {"Mixture(2)": mixture(2), "Mixture(3)": mixture(3), "Gamma": gamma()}


def percentiles(correlations: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """199 evenly spaced probabilities, and the simulated quantiles at them."""
    levels = np.arange(1, 200) / 200
    return levels, np.quantile(correlations, levels)
