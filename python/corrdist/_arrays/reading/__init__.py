"""Observations and signals, read a block at a time."""
