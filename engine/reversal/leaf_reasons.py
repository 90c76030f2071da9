"""Why a leaf of a new tree need not split further: section 3.2's observations and theorems."""

from enum import IntEnum
from math import prod
from typing import Literal, NamedTuple

from engine.network import Network
from engine.reversal.arcs import table_parents
from engine.reversal.inherited_arcs import parent_classes
from engine.trees import Context, context_at, paths_within


class Observation(IntEnum):
    """For an arc A -> O, in the paper's order: three about O's new tree, and two about A's."""

    CHILD_IGNORES_PARENT = 1  # so O's old leaf stands
    PARENT_IGNORES_X = 2  # what A's old tree ignores here, O need not inherit here
    CHILD_IGNORES_Z = 3  # what O's old tree ignores for every value of A, it still ignores
    TERMS_ARE_SETTLED = 4  # the context fixes all three terms of Equation 2
    TERMS_CANCEL = 5  # O ignores A, so A's old leaf stands


class LeafReason(NamedTuple):
    """Given `context`, `owner` is independent of the variables in `ignored`."""

    owner: str
    theorem: Literal[1, 2]
    context: Context
    ignored: tuple[str, ...]  # the columns of the new table that the context leaves free
    observations: dict[Observation, tuple[str, ...]]  # each with those of `ignored` that it frees
    rows: int  # of the new table, which all have this leaf's numbers
    kept: bool  # the numbers are an old leaf's


def leaf_reason(
    network: Network, parent: str, child: str, owner: str, context: Context
) -> LeafReason:
    """For the leaf with that context in the new tree of `owner`, as TSAR builds it.

    `network` is the one before the reversal. A shared parent needs observations 2 and 3 together.
    """
    columns = (*table_parents(network, parent, child), *([child] if owner == parent else []))
    ignored = tuple(name for name in columns if name not in context)
    rows = prod(len(context.get(name) or network.values(name)) for name in columns)
    if owner == parent:
        kept = child not in context
        why = Observation.TERMS_CANCEL if kept else Observation.TERMS_ARE_SETTLED
        return LeafReason(owner, 2, context, ignored, {why: ignored}, rows, kept)
    old = network.cpts[child]
    if parent not in context_at(old, next(paths_within(old, context))):
        observed = {Observation.CHILD_IGNORES_PARENT: ignored}
        return LeafReason(owner, 1, context, ignored, observed, rows, True)
    x, _, z = parent_classes(network, parent, child)
    freed = {
        Observation.PARENT_IGNORES_X: tuple(name for name in ignored if name not in z),
        Observation.CHILD_IGNORES_Z: tuple(name for name in ignored if name not in x),
    }
    observed = {why: names for why, names in freed.items() if names}
    return LeafReason(owner, 1, context, ignored, observed, rows, False)
