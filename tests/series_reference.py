"""The method of docs/series.md, step by step and with dense matrices."""

import numpy as np
from scipy import linalg, signal


def ar(rng, phi, *shape):
    """Stationary AR(1) series of variance 1, with time first."""
    noise = rng.standard_normal(shape)
    noise[1:] *= np.sqrt(1 - phi**2)
    return signal.lfilter([1], [1, -phi], noise, axis=0)


def _cosines(n):
    return np.sqrt(2 / n) * np.cos(np.pi * np.arange(1, n)[:, None] * (np.arange(n) + 0.5) / n)


def _smoother(size):
    matrix = (2 * np.eye(size) + np.eye(size, k=1) + np.eye(size, k=-1)) / 4
    matrix[0, 0] += 0.25
    matrix[-1, -1] += 0.25
    return matrix


def _unit(vector):
    return vector / np.linalg.norm(vector)


def _pair(x, y, weights):
    r, K = x @ y, _smoother(x.size)
    u, v = _unit(x + y) * weights, _unit(x - y) * weights
    A, B = u**2 @ K @ u**2, v**2 @ K @ v**2
    C = 2 * (u * v) @ K @ (u * v) - v**2 @ K @ u**2
    s = max(
        ((1 + d) ** 2 * A + (1 - d) ** 2 * B - 2 * (1 - d * d) * C) / (4 * (1 + d * d))
        for d in (0, r, -r)
    )
    G = np.sum((u**2 - v**2)[: min(12, (x.size + 1) // 8)])
    return max(s, (8 * s + G**2) / 9)


def _transformed(X, y, covariates):
    """Orthonormal covariates and predictors, y's unit residual, and the rows used in the span."""
    X = np.reshape(X, (len(y), -1))
    given = np.empty((len(y), 0)) if covariates is None else np.reshape(covariates, (len(y), -1))
    used = ~np.isnan(np.c_[X, y, given]).any(axis=1)
    span = slice(np.flatnonzero(used)[0], np.flatnonzero(used)[-1] + 1)
    X, y, given = (
        _cosines(used[span].size) @ np.where(used, (own - own[used].mean(axis=0)).T, 0).T[span]
        for own in (X, y, given)
    )
    Z = linalg.orth(given, 1e-9) if given.size else given
    return Z, linalg.orth(X - Z @ Z.T @ X, 1e-9), _unit(y - Z @ Z.T @ y), used[span]


def _weights(Z):
    return np.maximum(_smoother(len(Z)) @ (1 - np.diag(Z @ Z.T)), 0.05) ** (-3 / 8)


def _partnered(used):
    return max(np.sum(used[1:] & used[:-1]) / (used.sum() - 1), used.mean())


def attenuation(X, y, covariates=None):
    """The factor by which the limits are moved, from a generalised eigenproblem."""
    Z, Q, y, used = _transformed(X, y, covariates)
    m = min(6, used.size // 8)
    pair = np.c_[Q @ Q.T @ y, y]
    slow = (pair * _weights(Z)[:, None])[:m]
    chance = 3 * m / used.size
    excess = np.maximum(linalg.eigvalsh(slow.T @ slow, pair.T @ pair) - chance, 0)
    least, greatest = excess / (1 - chance) / _partnered(used) * (1 + np.sum(Z[:m] ** 2))
    return np.sqrt((1 + 3 * greatest**2) / (1 + 3 * least**2))


def sizes(X, y, covariates=None):
    """The effective n, covariates included, and the effective k."""
    Z, Q, y, used = _transformed(X, y, covariates)
    n, N, g, K, weights = used.sum(), used.size, Z.shape[1], _smoother(y.size), _weights(Z)
    k, fitted = Q.shape[1], Q @ Q.T @ y
    Q = Q * weights[:, None]
    W = Q.T @ np.diag(K @ (weights * y) ** 2) @ Q

    def size_for(s):
        return 1 / max(1 / n + (s - 1 / N) * N / n / _partnered(used), 1 / (n - g))

    L = size_for(np.trace(W) / (k + fitted @ y))
    of_pair = max(size_for(_pair(_unit(fitted), y, weights)), 3)
    size = min(L * np.trace(W) ** 2 / (k * np.trace(W @ W)), of_pair)
    count = max(1, k * size / L)
    return g + max(size, count + 2), count
