"""Rows that are a time series: how many independent rows would be as precise."""
