"""Section 4 of the paper: which values a trial can do without.

Read it in the order of the paper's phases: `variables` (what is relevant at all), `sample_graphs`
(what each tree reads), `skip_conditions` (when a value is unread) and `schedule` (the order that
makes those conditions usable). `later_uses` finds the reads from the next slice and rewards, and
`reasons` says why a finished schedule skips or keeps each variable.
"""
