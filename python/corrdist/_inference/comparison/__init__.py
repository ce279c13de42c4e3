"""Whether two correlations differ: tests, an interval, and plans for two groups."""
