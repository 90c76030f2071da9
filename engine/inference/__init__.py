"""Exact answers, by multiplying and summing tables.

Start at `exact`. It makes the `slice_potentials`, runs `forward_backward` over time, and reads
off the `posteriors`. `elimination_order` and `contraction_plans` arrange each sum in advance.
`online` takes the forward step for one slice of a stream at a time.
"""
