"""From a statistic to a test, an interval, an estimate or a plan."""
