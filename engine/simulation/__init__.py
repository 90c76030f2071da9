"""Likelihood weighting with a schedule, and the exact filter to check it against."""
