"""Dynamic networks that are stored as static ones, with a copy of each variable per slice.

`pairing` finds the copies, `folding` makes the dynamic network of them, and `unfolding` goes back.
"""
