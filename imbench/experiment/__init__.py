"""Experiments: a config becomes a plan of jobs, and each finished job a stored record."""
