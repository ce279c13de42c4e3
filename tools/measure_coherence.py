"""Print the coverage and false alarms of coherence.analyze, for docs/coherence.md.

usage: python tools/measure_coherence.py
"""

import numpy as np
from corrdist import coherence
from scipy import signal

SEGMENT = 64
OVERLAPS = (0, 32, 48, 56)
FILTER = (1.0, 0.68)
NOISE = 0.7
# Enough channels for a standard error near 0.001, as the frequencies of one are not independent.
CHANNELS = 4000


def length_for(effective: float, noverlap: int) -> int:
    """The shortest signal that is worth that many segments."""
    lengths = np.arange(SEGMENT, SEGMENT * (effective + 1), dtype=int)
    worth = coherence.effective_segments(lengths, "hann", SEGMENT, noverlap)
    return int(lengths[np.argmax(worth >= effective)])


def trial(noverlap: int, length: int, channels: int = CHANNELS) -> tuple[float, float, float]:
    """The coverage, and the false alarms with the effective and with the plain count."""
    x, noise = np.random.default_rng(noverlap).normal(size=(2, channels, length + 1))
    y = signal.lfilter(FILTER, 1, x) + NOISE * noise
    options = {"nperseg": SEGMENT, "noverlap": noverlap}

    related = coherence.analyze(x[:, 1:], y[:, 1:], **options)
    gain = np.abs(signal.freqz(FILTER, worN=related.frequency, fs=1)[1]) ** 2
    truth = gain / (gain + NOISE**2)
    low, high = related.confidence_interval()
    covered = ((low <= truth) & (truth <= high))[:, 1:]

    unrelated = coherence.analyze(x[:, 1:], noise[:, 1:], **options)
    count = (length - noverlap) // (SEGMENT - noverlap)
    naive = coherence.pvalue(unrelated.statistic[:, 1:], count)
    return covered.mean(), (unrelated.pvalue[:, 1:] < 0.05).mean(), (naive < 0.05).mean()


if __name__ == "__main__":
    print("| Overlap | L | Coverage at 95 % | False alarms at 5 % | The same, with K for L |")
    print("|---|---|---|---|---|")
    for noverlap in OVERLAPS:
        for effective in (6, 30):
            length = length_for(effective, noverlap)
            worth = coherence.effective_segments(length, "hann", SEGMENT, noverlap)
            shares = " | ".join(f"{100 * share:.1f} %" for share in trial(noverlap, length))
            print(f"| {100 * noverlap / SEGMENT:g} % | {worth:.1f} | {shares} |")
