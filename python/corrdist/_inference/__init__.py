"""Tests, intervals, estimates and study planning, written once for both laws."""
