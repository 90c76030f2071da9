"""CPT trees, and one algebra on them.

`nodes` has the trees themselves, `grafting` the operation that all others are built from, and
`algebra` those others: restrict, combine, sum out and maximise.
"""

from engine.trees.nodes import (
    Context,
    Extent,
    Leaf,
    Path,
    Split,
    Tree,
    TreeOf,
    Unreachable,
    context_at,
    extent,
    grouped_split,
    joined_split,
    leaf_count,
    leaf_for,
    narrow,
    paired,
    path_for,
    paths_within,
    renamed,
    split,
    subtree,
    tested,
    walk,
    with_subtree,
)

__all__ = [
    "Context",
    "Extent",
    "Leaf",
    "Path",
    "Split",
    "Tree",
    "TreeOf",
    "Unreachable",
    "context_at",
    "extent",
    "grouped_split",
    "joined_split",
    "leaf_count",
    "leaf_for",
    "narrow",
    "paired",
    "path_for",
    "paths_within",
    "renamed",
    "split",
    "subtree",
    "tested",
    "walk",
    "with_subtree",
]
