"""Bayes factors and posterior tails in multiple precision, straight from their definitions.

`python tests/bayes_reference.py SEED COUNT` prints the worst errors on fresh, hard cases.
"""

import sys

import mpmath as mp
import numpy as np
from corrdist import pearson, r2

DIGITS = 40
RULE = [own.tolist() for own in np.polynomial.legendre.leggauss(16)]


def _log_integral(log_f, centres, low, high):
    """Integrate in pieces that widen from each (centre, width), where they matter."""
    steps = [0, *(sign * 2**power for sign in (-1, 1) for power in range(13))]
    points = {centre + width * step for centre, width in centres for step in steps}
    points = sorted({min(max(point, low), high) for point in points})
    heights = [log_f(point) for point in points]
    peak, total = max(heights), 0
    for place in range(len(points) - 1):
        if max(heights[place : place + 2]) > peak - 40:
            total += _gauss(lambda z: mp.exp(log_f(z) - peak), *points[place : place + 2])
    return peak + mp.log(total)


def _gauss(f, start, end):
    """Pieces are no longer than 2, within which the integrands have no singularity near."""
    nodes, weights = RULE
    count = int(mp.ceil((end - start) / 2))
    half = (end - start) / count / 2
    middles = [start + half * (2 * piece + 1) for piece in range(count)]
    return half * sum(
        w * f(m + half * x) for m in middles for x, w in zip(nodes, weights, strict=True)
    )


def _hypergeometric(n, p):
    if n < 60:
        return mp.hyp2f1(0.5, 0.5, n - 0.5, p)
    total = term = 1
    for j in range(30):
        term *= (j + 0.5) ** 2 / (j + 1) / (n - 0.5 + j) * p
        total += term
    return total


@mp.workdps(DIGITS)
def log_mass(r, n, scale, low=-1, high=1):
    """The log of the prior mean of the likelihood ratio, over ρ from `low` to `high` alone."""
    r, n, a = mp.mpf(r), mp.mpf(n), 1 / mp.mpf(scale)
    constant = mp.log(mp.beta(a, 0.5) * _hypergeometric(n, mp.mpf(0.5)))

    def log_f(z):
        product = r * mp.tanh(z)
        likelihood = (1 - n) * mp.log(mp.cosh(z)) + (1.5 - n) * mp.log(1 - product)
        hypergeometric = mp.log(_hypergeometric(n, (1 + product) / 2))
        return likelihood + hypergeometric - 2 * a * mp.log(mp.cosh(z)) - constant

    # The positive root, for r > 0, of the likelihood equation without its last factor.
    c, d = n - 1 + 2 * a, n - 1.5
    mode = mp.atanh(2 * d * r / (c + mp.sqrt(c * c - 4 * (c - d) * d * r * r)))
    ends = [max(min(mp.atanh(end), 90), -90) for end in (mp.mpf(low), mp.mpf(high))]
    nearest = min(max(mode, ends[0]), ends[1])
    slope, curvature = (abs(mp.diff(log_f, nearest, order)) for order in (1, 2))
    return _log_integral(log_f, [(nearest, 1 / (1 + slope + mp.sqrt(curvature)))], *ends)


@mp.workdps(DIGITS)
def of_pearson(r, n, scale):
    """The log factors, by alternative."""
    greater, less = log_mass(r, n, scale, low=0), log_mass(r, n, scale, high=0)
    both = mp.log(mp.exp(greater) + mp.exp(less))
    found = {"two-sided": both, "greater": greater + mp.ln2, "less": less + mp.ln2}
    return {name: float(value) for name, value in found.items()}


@mp.workdps(DIGITS)
def of_r2(x, n, k, scale):
    x, n, k, beta = mp.mpf(x), mp.mpf(n), mp.mpf(k), mp.mpf(n) * mp.mpf(scale) ** 2 / 2

    def log_f(s):
        g = mp.exp(s)
        ratio = (n - k - 1) / 2 * mp.log(1 + g) - (n - 1) / 2 * mp.log(1 + g * (1 - x))
        return ratio + mp.log(beta / mp.pi / g) / 2 - beta / g

    def slope(s):
        g = mp.exp(s)
        return (n - k - 1) / 2 / (1 + 1 / g) - (n - 1) / 2 / (1 + 1 / g / (1 - x)) - 0.5 + beta / g

    grid = [mp.log(beta / k) - 3 + step / 4 for step in range(4 * int(90 + abs(mp.log(beta))))]
    rising = [slope(s) > 0 for s in grid]
    brackets = [grid[i : i + 2] for i in range(len(grid) - 1) if rising[i] > rising[i + 1]]
    modes = [mp.findroot(slope, own, solver="anderson", verify=False) for own in brackets]
    centres = [(s, 1 / (1 + mp.sqrt(abs(mp.diff(slope, s))))) for s in modes]
    return float(_log_integral(log_f, centres, grid[0] - 10, grid[-1] + 100))


def hard_cases(seed, count):
    """(x, n less its least value, k, scale), with x near 0, middling or near 1."""
    rng = np.random.default_rng(seed)
    for _ in range(count):
        k = rng.choice([1, 2, 5, np.floor(10 ** rng.uniform(0, 6))])
        spare = rng.choice([rng.integers(3), rng.uniform(0, 30), np.floor(10 ** rng.uniform(1, 9))])
        near_chance = min(rng.uniform(0, 5) / np.sqrt(spare + 3), 0.9)
        x = rng.choice([near_chance, rng.uniform(), 1 - 10 ** rng.uniform(-15.9, -1)])
        scale = rng.choice([1, 10 ** rng.uniform(-2, 2), 10 ** rng.uniform(-12, 12)])
        yield float(x), float(spare), float(k), float(scale)


def errors(seed, count):
    """Yield the kind of each result, its error over max(1, |log|), and its arguments."""
    for x, spare, k, scale in hard_cases(seed, count):
        for alternative, true in of_pearson(x, spare + 3, scale).items():
            found = pearson.bayes_factor(
                x, spare + 3, scale=scale, alternative=alternative, log=True
            )
            yield alternative, abs(found - true) / max(1, abs(true)), (x, spare + 3, scale)
        n = spare + k + 2
        square = x if x > 0.9 else min(x * x + (k - 1) / n * (1 - x * x), 0.999)
        found, true = (
            r2.bayes_factor(square, n, k, scale=scale, log=True),
            of_r2(square, n, k, scale),
        )
        yield "r2", abs(found - true) / max(1, abs(true)), (square, n, k, scale)


if __name__ == "__main__":
    worst = {}
    for kind, error, case in errors(*map(int, sys.argv[1:])):
        worst[kind] = max(worst.get(kind, (0,)), (np.nan_to_num(error, nan=np.inf), case))
    for kind, (error, case) in worst.items():
        print(f"{kind}: {error:.1e} at {case}")
