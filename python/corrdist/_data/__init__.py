"""From observations to a statistic, and the results that carry it."""
