"""The papers' tables, and how to recompute them."""
