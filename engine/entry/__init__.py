"""The public functions that accept a path, and so must stand above the formats.

`estimates`, `solving`, `learning` and `debugging` have the calls, and the reports their results.
"""
