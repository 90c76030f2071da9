"""Traits: variables, such as a patient's sex, that never change within any sequence of cases."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from engine import words
from engine.cases.cases import MISSING, Cases
from engine.names import PRIME
from engine.network import Network
from engine.notes import Note, Option
from engine.trees import Leaf, joined_split, walk

_FEWEST_REPEATS = 5  # of a value within its sequence, for a new network to take it as fixed


def repeats(cases: Cases, name: str) -> int:
    """How often a sequence shows the variable's value again, or 0 if any sequence changes it."""
    column = cases.column(name)
    shown = column != MISSING
    is_same_sequence = np.diff(np.cumsum(cases.starts)[shown]) == 0
    changes = np.diff(column[shown])[is_same_sequence]
    return 0 if changes.any() else len(changes)


def chance_of_change(network: Network, name: str) -> float:
    """The most that any leaf gives to another value than that of the slice before."""
    every = range(len(network.variables[name]))
    return max(
        1 - node[value]
        for _, node, context in walk(network.cpts[name])
        if isinstance(node, Leaf)
        for value in context.get(name + PRIME, every)
    )


def already_fixed(network: Network, cases: Cases, names: Iterable[str]) -> list[str]:
    """Those that both the network and the cases keep fixed, which smoothing must not set adrift."""
    if not network.dynamic:
        return []
    return [name for name in names if repeats(cases, name) and not chance_of_change(network, name)]


def with_fixed_traits(network: Network, cases: Cases) -> Network:
    """For a new network: each trait gets the tree that copies its value from the slice before."""
    if network.initial is None:
        return network
    copies = {
        name: joined_split(name + PRIME, map(Leaf, np.eye(len(values)).tolist()))
        for name, values in network.variables.items()
        if repeats(cases, name) >= _FEWEST_REPEATS
        if len(set(pd.unique(cases.column(name))) - {MISSING}) > 1
    }
    return replace(network, cpts={**network.cpts, **copies})


def notes_on_traits(fitted: Network, cases: Cases, names: Iterable[str]) -> Iterator[str]:
    if not fitted.dynamic:
        return
    traits = [name for name in names if fitted.variables[name][1:] and repeats(cases, name)]
    chances = {name: chance_of_change(fitted, name) for name in traits}
    if fixed := [name for name in traits if not chances[name]]:
        yield f"What never changes within any sequence stays fixed: {words.some(fixed, 8)}."
    if drifting := [f"{name} (up to {words.probability(p)})" for name, p in chances.items() if p]:
        yield Note(
            "What never changes within any sequence can now change from one slice to the next: "
            f"{words.some(drifting, 8)}. To keep it fixed, give it a tree that copies its "
            "previous value, or fit such a split with no smoothing",
            Option.SMOOTHING,
            ".",
        )
