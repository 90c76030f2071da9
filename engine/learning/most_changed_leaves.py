"""The old leaves that pruning changes most."""

from itertools import islice

import numpy as np
import pandas as pd

from engine.inference.slice_potentials import leaf_array
from engine.learning.families import leaf_numbers
from engine.learning.pruning import Curve
from engine.network import Network
from engine.trees import Context, Path, Split, Tree, walk

_COLUMNS = ["variable", "path", "context", "probability", "before", "after", "change", "loss"]


def changed_leaves(curve: Curve, pruned: Network, most: int = 10) -> pd.DataFrame:
    """Those that add most to the loss, for a network from this curve.

    A row is the `context` that an old leaf shares with the new one at `path`. It has that context's
    `probability`, the two distributions, the largest `change` between them, and its `loss`.
    """
    found = []
    for name, smaller in curve.smaller.items():
        if (tree := pruned.cpts[name]) is smaller.original:
            continue
        new_leaves = leaf_numbers(tree, smaller.parents, smaller.rows)
        pairs, owners = np.unique([smaller.old_leaves, new_leaves], axis=1, return_inverse=True)
        shares = np.bincount(owners.ravel(), curve.weights.measuring[name][0].mean(axis=0))
        before, after = leaf_array(smaller.original)[pairs[0]], leaf_array(tree)[pairs[1]]
        ratios = np.maximum(before, 1e-300) / np.maximum(after, 1e-300)
        losses = shares * (before * np.log(ratios)).sum(axis=1)
        for at in np.argsort(-losses, kind="stable")[:most]:
            if losses[at] > 0:
                found.append((losses[at], name, pairs[:, at], shares[at], before[at], after[at]))
    rows = []
    for loss, name, (old, new), share, was, now in sorted(found, key=lambda f: -f[0])[:most]:
        (_, context), (path, within) = (
            _end(curve.network.cpts[name], old),
            _end(pruned.cpts[name], new),
        )
        shared = {**within, **{n: own & within.get(n, own) for n, own in context.items()}}
        numbers = tuple(was.tolist()), tuple(now.tolist()), np.abs(now - was).max()
        rows.append((name, path, pruned.describe(shared), share, *numbers, loss))
    return pd.DataFrame(rows, columns=_COLUMNS)


def _end(tree: Tree, number: int) -> tuple[Path, Context]:
    ends = ((path, context) for path, node, context in walk(tree) if not isinstance(node, Split))
    return next(islice(ends, number, None))
