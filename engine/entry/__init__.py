"""The public functions that accept a path, and so must stand above the formats.

`estimates`, `solving`, `learning`, `debugging`, `prediction` and `online_filter` have the calls,
and the reports their results.
"""
