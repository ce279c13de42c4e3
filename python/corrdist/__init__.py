"""Exact sampling distributions of R² and of Pearson's r."""
