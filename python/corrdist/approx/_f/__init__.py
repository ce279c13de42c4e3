"""Approximations to the law of the variance ratio F."""
