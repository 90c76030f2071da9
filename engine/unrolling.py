"""Unrolling: a dynamic network's variables and trees, copied slice by slice under new names."""

from collections.abc import Iterable, Mapping

from engine.network import Network
from engine.trees import Tree, renamed


def unroll(
    network: Network, slices: Iterable[Mapping[str, str]]
) -> tuple[dict[str, tuple[str, ...]], dict[str, Tree]]:
    """The values and the tree of each copy. `slices` gives the new names, primed ones included.

    A variable that keeps its name from an earlier slice is timeless, and is copied once.
    """
    variables, cpts = {}, dict[str, Tree]()
    for t, names in enumerate(slices):
        trees = (network if t else network.first_slice).cpts
        for name, new in names.items():
            if name in trees and new not in cpts:
                variables[new], cpts[new] = network.values(name), renamed(trees[name], names)
    return variables, cpts
