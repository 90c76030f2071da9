"""CPT trees, and one algebra on them.

`nodes` has the trees themselves, `grafting` the operation that all others are built from, and
`algebra` those others: restrict, combine, sum out and maximise. `by_name` has the public `split`.
"""

from engine.trees.by_name import split as split
from engine.trees.nodes import Context as Context
from engine.trees.nodes import Extent as Extent
from engine.trees.nodes import Leaf as Leaf
from engine.trees.nodes import Path as Path
from engine.trees.nodes import Split as Split
from engine.trees.nodes import Tree as Tree
from engine.trees.nodes import TreeOf as TreeOf
from engine.trees.nodes import Unreachable as Unreachable
from engine.trees.nodes import context_at as context_at
from engine.trees.nodes import extent as extent
from engine.trees.nodes import grouped_split as grouped_split
from engine.trees.nodes import joined_split as joined_split
from engine.trees.nodes import leaf_count as leaf_count
from engine.trees.nodes import leaf_for as leaf_for
from engine.trees.nodes import narrow as narrow
from engine.trees.nodes import paired as paired
from engine.trees.nodes import path_for as path_for
from engine.trees.nodes import paths_within as paths_within
from engine.trees.nodes import renamed as renamed
from engine.trees.nodes import subtree as subtree
from engine.trees.nodes import tested as tested
from engine.trees.nodes import walk as walk
from engine.trees.nodes import with_subtree as with_subtree
