"""Exact answers, by multiplying and summing tables.

Start at `exact`. It turns `slices` into `potentials`, runs `forward_backward` over time, and reads
off the `posteriors`. `ordering` and `plans` arrange each sum before any number is touched.
"""
