"""Debugs a network. Start at `findings`, which lists what its author may not have meant.

`fit` checks it against cases, `sensitivity` traces an answer to its leaves, and `comparison` and
`changes` set it beside another network.
"""
