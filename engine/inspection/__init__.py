"""Debugs a network. Start at `findings`, which lists what its author may not have meant.

`fit` checks it against cases, and `expectations` against what its author expects. `signs` says
which way each arc works. `sensitivity` traces an answer to its leaves, and `observation_effects` to
the evidence. `comparison` and `changes` set it beside another network.
"""
