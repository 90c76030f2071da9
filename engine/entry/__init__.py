"""The public functions that accept a path, and so must stand above the formats.

`reversing`, `estimates`, `solving`, `learning`, `debugging`, `prediction` and `online_filter` have
the calls, and the reports their results. `paths` opens the file for a call of a lower layer.
`details` gives a notebook what it needs to show those results.
"""
