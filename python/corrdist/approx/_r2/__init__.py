"""Approximations to the law of R²."""
