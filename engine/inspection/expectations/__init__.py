"""Checks what a network's author expects, and finds the leaves that could mend what is broken.

Start at `verdicts`, which turns each expectation into inequalities between the probabilities of
`questions`. `repairs` writes those as functions of one leaf at a time, and `leaf_programs` finds
the least change to that leaf.
"""
