"""Finds reasons not to believe a sampled result.

Start at `diagnostics` for an estimate, or `value_checks` for a policy's value. Most of the other
files each measure one way in which the trials can mislead.
"""
