"""From signals to an answer."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Literal

from numpy.typing import ArrayLike

from .._arrays.annotations import Data, Values
from .._arrays.reading.observations import NanPolicy
from .._data.spectra import analysis, segments
from .._data.spectra.result import CoherenceAnalysis
from .._data.spectra.welch import Detrend as DetrendFunction
from .._data.spectra.welch import Welch

Window = str | tuple[object, ...] | ArrayLike
Detrend = Literal["constant", "linear", False] | DetrendFunction


def analyze(
    x: Data,
    y: Data,
    fs: float = 1.0,
    window: Window = "hann",
    nperseg: int | None = None,
    noverlap: int | None = None,
    axis: int = -1,
    *,
    nfft: int | None = None,
    detrend: Detrend = "constant",
    dim: Hashable | None = None,
    nan_policy: NanPolicy = "propagate",
    null: float = 0.0,
) -> CoherenceAnalysis:
    """Estimate the coherence of two signals as scipy.signal.coherence does, and test it.

    Parameters
    ----------
    x, y : array_like
        Real or complex signals along `axis`. The other axes broadcast as channels, and a vector
        meets every channel of the other argument.
    fs : float
        Sampling rate.
    window : str, tuple or array_like
        What scipy.signal.get_window takes, or the weights themselves.
    nperseg : int, optional
        Samples in a segment: by default 256, or the number of weights.
    noverlap : int, optional
        Samples that one segment shares with the next: by default half of them.
    axis : int
        The axis of time, in each argument that has more than one. It is 0 for a DataFrame with a
        column for each channel.
    nfft : int, optional
        Length of the transform, if a segment is to be padded with zeros.
    detrend : {"constant", "linear", False} or callable
        What to remove from each segment. A function acts along the last axis, and should
        subtract a least-squares fit.
    dim : str, optional
        The dimension of time in xarray input, in place of `axis`. Frequency then comes last.
    nan_policy : {"propagate", "omit", "raise"}
        Whether a NaN makes its channel NaN, has the segments that hold it left out, or is an
        error. Segments with a masked sample are always left out.
    null : float
        The true coherence γ² under the null hypothesis, which is tested against a greater one.

    Returns
    -------
    CoherenceAnalysis
        Has `frequency`, `statistic`, `pvalue` and `n_segments`, and the methods
        `adjusted_pvalue`, `confidence_interval`, `threshold`, `estimate` and `to_frame`. It prints
        as a summary.

    Raises
    ------
    ValueError
        For one segment, whose coherence is always 1, or fewer than 1.5 effective ones; unequal
        lengths or time labels; infinite values; or a constant signal. In a batch, a constant
        channel, or one with too many gaps or too much silence, gives NaN and a DomainWarning.

    See Also
    --------
    corrdist.coherence.effective_segments : The number of independent segments, without any data.
    corrdist.plot.coherence_spectrum : Draw the result.
    scipy.signal.coherence : The same estimate, without a test or an interval.

    Notes
    -----
    The distribution of Goodman (1963) is exact for Gaussian signals in independent segments.
    Overlapping ones count as the effective number that Welch derived, which is close from about 6
    on. Leakage, and a delay between the signals, change the coherence that is being estimated.
    Transforms that are real, as at the Nyquist frequency, get their own distribution. Where none
    applies, as at frequency 0 after detrending or where a signal holds only rounding error, all
    but the statistic is NaN. Stretches in which either signal is constant, such as padding, are
    left out as gaps are.

    References
    ----------
    Goodman, N. R. (1963). Statistical analysis based on a certain multivariate complex Gaussian
    distribution (an introduction). Annals of Mathematical Statistics 34, 152–177.

    Welch, P. D. (1967). The use of fast Fourier transform for the estimation of power spectra: a
    method based on time averaging over short, modified periodograms. IEEE Transactions on Audio
    and Electroacoustics 15, 70–73.

    Examples
    --------
    >>> import numpy as np
    >>> from corrdist import coherence
    >>> x, noise = np.random.default_rng(0).normal(size=(2, 2000))
    >>> result = coherence.analyze(x, x + noise, fs=100, nperseg=100)
    >>> low, high = result.confidence_interval()
    >>> print(f"{result.frequency[10]:g} Hz: {result.statistic[10]:.2f}")
    10 Hz: 0.56
    >>> print(f"{low[10]:.2f} to {high[10]:.2f}; chance reaches {result.threshold()[10]:.2f}")
    0.38 to 0.69; chance reaches 0.08
    """
    cut = segments.Segments.of(window, nperseg=nperseg, noverlap=noverlap)
    welch = Welch.of(cut, nfft=nfft, detrend=detrend)
    return analysis.analyze(
        x, y, welch=welch, fs=fs, axis=axis, dim=dim, nan_policy=nan_policy, null=null
    )


def effective_segments(
    length: ArrayLike,
    window: Window = "hann",
    nperseg: int | None = None,
    noverlap: int | None = None,
) -> Values:
    """The effective number of independent segments among the overlapping ones of a signal.

    Parameters
    ----------
    length : array_like
        Number of samples in the signal. A signal shorter than one segment gives NaN, with a
        DomainWarning.
    window : str, tuple or array_like
        What scipy.signal.get_window takes, or the weights themselves.
    nperseg : int, optional
        Samples in a segment: by default 256, or the number of weights.
    noverlap : int, optional
        Samples that one segment shares with the next: by default half of them.

    Returns
    -------
    float or array
        The `n_segments` for this module's functions, in the shape and container of `length`.

    See Also
    --------
    corrdist.coherence.analyze : Estimate a coherence spectrum, with this number of segments.

    Notes
    -----
    K segments are equivalent to K/(1 + 2·Σ (1 - j/K)·c(j)²) independent ones, for j from 1 to
    K - 1, where c(j) is the correlation of the window with itself shifted by j segment steps. That
    matches the variance of a spectrum that is flat across the window's bandwidth.

    References
    ----------
    Welch, P. D. (1967). The use of fast Fourier transform for the estimation of power spectra: a
    method based on time averaging over short, modified periodograms. IEEE Transactions on Audio and
    Electroacoustics 15, 70–73.

    Examples
    --------
    >>> from corrdist import coherence
    >>> print(f"{coherence.effective_segments(1984, 'hann', 128, 64):.1f}")
    28.5
    """
    cut = segments.Segments.of(window, nperseg=nperseg, noverlap=noverlap)
    return segments.effective_segments(length, cut)
