"""Packs many states into arrays of machine words, with a few bits for each variable."""

from collections.abc import Iterable
from functools import partial
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.names import PRIME
from engine.network import Network
from engine.tables import route_rows
from engine.trees import Tree
from engine.trees.grafting import leaves_of

Codes: TypeAlias = NDArray[np.int64]
Numbers: TypeAlias = NDArray[np.intp]
_BITS = 62


class Packing:
    """The first half of the words holds this slice, and the second half the one before."""

    def __init__(self, network: Network) -> None:
        self._places: dict[str, tuple[int, int, int]] = {}  # word, shift and mask
        word = shift = 0
        for name, values in network.variables.items():
            bits = (len(values) - 1).bit_length()
            if shift + bits > _BITS:
                word, shift = word + 1, 0
            self._places[name] = word, shift, 2**bits - 1
            shift += bits
        self._half = word + 1
        for name, (word, shift, mask) in list(self._places.items()):
            self._places[name + PRIME] = word + self._half, shift, mask

    def blank(self) -> Codes:
        """The one state that there is before anything has been drawn."""
        return np.zeros((2 * self._half, 1), np.int64)

    def values(self, codes: Codes, name: str, rows: Numbers | slice = slice(None)) -> Numbers:
        word, shift, mask = self._places[name]
        return np.asarray(codes[word][rows] >> shift & mask, np.intp)

    def extended(self, codes: Codes, rows: Numbers, name: str, values: Numbers) -> Codes:
        """The states `rows`, each with one of the `values` for a variable that had none."""
        word, shift, _ = self._places[name]
        longer = codes.take(rows, axis=1)
        longer[word] |= values.astype(np.int64) << shift
        return longer

    def only(self, codes: Codes, names: Iterable[str]) -> Codes:
        kept = self.blank()
        for name in names:
            word, shift, mask = self._places[name]
            kept[word] |= mask << shift
        return codes & kept

    def as_previous(self, codes: Codes) -> Codes:
        return np.roll(codes, self._half, axis=0)

    def leaves_reached(self, codes: Codes, tree: Tree) -> tuple[NDArray[np.float64], Numbers]:
        """A row for each leaf of the tree, and the leaf of each state."""
        found = route_rows(tree, codes.shape[1], partial(self.values, codes))
        return np.array(leaves_of(tree), float), found


def distinct(codes: Codes) -> tuple[Codes, Numbers]:
    """The states without repeats, in the order of first sight, and where each has gone."""
    numbers, kinds = np.zeros(codes.shape[1], np.intp), min(1, codes.shape[1])
    for word in (word for word in codes if word.any()):
        if kinds > 1:
            span = int(word.max()) + 1
            if span * kinds >= 2**_BITS:
                word, span = pd.factorize(word)[0], len(word)
            word = numbers * span + word
        numbers, found = pd.factorize(word)
        kinds = len(found)
    examples = np.empty(kinds, np.intp)
    examples[numbers] = np.arange(len(numbers))
    return codes.take(examples, axis=1), numbers
