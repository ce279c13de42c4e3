"""Shared docstrings, and tables for a terminal or a notebook."""
