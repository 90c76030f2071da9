"""Edits to a network. Each takes a network and returns a new, checked one.

`network_edits` changes variables and arcs, `tree_edits` one tree, and `section_edits` the rest.
"""
