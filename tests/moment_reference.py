"""Moments of r and R² from their hypergeometric forms, in enough digits to outlast cancellation."""

import mpmath as mp

DIGITS = 160


def _hyp2f1(a, c, x):
    """₂F₁(a, a; c; x). mpmath's transformations are slow for a large c, where the sum is short."""
    if c < 300:
        return mp.hyp2f1(a, a, c, x)
    total = term = mp.mpf(1)
    j = 0
    while term > mp.eps:
        term *= (a + j) ** 2 * x / ((c + j) * (j + 1))
        total += term
        j += 1
    return total


def _residual_moment(m, n, k, rho2):
    """E (1 - R²)^m."""
    b, c = (n - k - 1) / 2, (n - 1) / 2
    return (1 - rho2) ** m * mp.rf(b, m) / mp.rf(c, m) * _hyp2f1(m, c + m, rho2)


def _even_moment(order, n, k, rho2):
    return sum(
        (-1) ** m * mp.binomial(order, m) * _residual_moment(m, n, k, rho2)
        for m in range(order + 1)
    )


def _summary(m1, m2, m3, m4):
    var = m2 - m1**2
    third = m3 - 3 * m1 * m2 + 2 * m1**3
    fourth = m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
    stats = [m1, var, third / var**1.5, fourth / var**2 - 3]
    return [float(m) for m in (m1, m2, m3, m4)], [float(s) for s in stats]


@mp.workdps(DIGITS)
def r2_moments(n, k, rho2):
    """The four raw moments, and the mean, variance, skewness and excess kurtosis."""
    return _summary(*(_even_moment(order, *map(mp.mpf, (n, k, rho2))) for order in range(1, 5)))


@mp.workdps(DIGITS)
def pearson_moments(n, rho):
    """The same for r."""
    n, rho, half = mp.mpf(n), mp.mpf(rho), mp.mpf(0.5)
    c, rho2 = (n - 1) / 2, rho**2
    scale = rho * mp.rf(c, half) ** 2 / c
    m1 = scale * _hyp2f1(half, c + 1, rho2)
    m3 = m1 - scale * (1 - rho2) * (c - half) / (c + 1) * _hyp2f1(3 * half, c + 2, rho2)
    return _summary(m1, _even_moment(1, n, 1, rho2), m3, _even_moment(2, n, 1, rho2))
