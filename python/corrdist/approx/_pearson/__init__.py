"""Approximations to the law of r."""
