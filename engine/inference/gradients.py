"""How the likelihood of the evidence depends on each number of each leaf."""

from collections.abc import Sequence
from math import inf

import numpy as np

from engine.evidence import Evidence
from engine.inference.forward_backward import in_turn_or_at_once, surroundings
from engine.inference.potentials import derivatives
from engine.inference.slice_potentials import Model, Slice, TreeName, tree_of
from engine.tables import Table
from engine.trees import leaf_count


def gradient(
    evidence: Evidence, max_work: float = inf, slices: Sequence[Slice] = ()
) -> tuple[dict[TreeName, Table], float]:
    """In logarithms: each tree's derivatives by leaf and value, and the likelihood itself.

    A leaf serves many rows and many slices, so its derivative is the sum of theirs. `slices`
    are those of the evidence, if they are made already.
    """
    network = evidence.network

    def run(parts: Sequence[Slice], work: float) -> tuple[dict[TreeName, Table], float]:
        sums: dict[TreeName, Table] = {}
        for part, rest in surroundings(parts, work):
            own = [cpt.potential for cpt in part.cpts]
            by_cell, log_total = derivatives(own, [*part.others, *rest.potentials], work)
            for cpt, logs in zip(part.cpts, by_cell, strict=True):
                if cpt.tree not in sums:
                    values = network.variables[cpt.tree.variable]
                    shape = leaf_count(tree_of(network, cpt.tree)), len(values)
                    sums[cpt.tree] = np.full(shape, -inf)
                cells = sums[cpt.tree] if cpt.value is None else sums[cpt.tree][:, cpt.value]
                np.logaddexp.at(cells, cpt.leaves, logs + rest.log_scale)
        return sums, rest.log_scale + log_total

    return in_turn_or_at_once(slices or Model(evidence).slices(), max_work, run)
