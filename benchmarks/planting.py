"""Bugs planted in a right network, and cases that pyAgrum draws from it."""

from collections.abc import Iterator
from itertools import combinations, permutations
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyagrum

from engine.cases.cases import Cases
from engine.editing.tree_edits import Place, put
from engine.inspection.fit import Fault, Site
from engine.network import Network
from engine.tables import to_table
from engine.trees import Context, Leaf, Path, Split, Tree, context_at, walk

REACHED = 100  # cases, at each leaf or branch that a bug changes
SIZE = 0.25  # the least change in a probability
SLICES = 10


class Bug(NamedTuple):
    kind: str
    site: Site
    path: Path
    tree: Tree  # which stands there instead
    test: str = ""

    def planted(self, network: Network) -> Network:
        return put(network, Place(self.site.variable, self.path, self.site.initial), self.tree)

    def is_named_by(self, fault: Fault) -> bool:
        same = (fault.kind, fault.site, fault.test) == (self.kind, self.site, self.test)
        return same and list(fault.repair) == [self.path]


def unrolled(network: Network) -> Any:
    """As a pyAgrum network, in which X at slice t is named "t X"."""
    model = pyagrum.BayesNet()
    for t in range(SLICES if network.dynamic else 1):
        part = network if t else network.first_slice
        for name in part.order:
            model.add(pyagrum.LabelizedVariable(f"{t} {name}", "", list(network.values(name))))
            for parent in reversed(part.parents(name)):  # pyAgrum's first axis varies fastest
                model.addArc(f"{t - part.is_previous(parent)} {part.base(parent)}", f"{t} {name}")
            model.cpt(f"{t} {name}").fillWith(to_table(part, name).ravel().tolist())
    return model


def drawn(model: Any, network: Network, rows: int, seed: int) -> pd.DataFrame:
    """From the unrolled network, laid out as a file of cases."""
    slices = SLICES if network.dynamic else 1
    pyagrum.initRandom(seed + 1)  # 0 would mean the clock
    generator = pyagrum.BNDatabaseGenerator(model)
    generator.drawSamples(rows // slices)
    wide = generator.to_pandas()
    columns = {
        name: wide[[f"{t} {name}" for t in range(slices)]].to_numpy().ravel()
        for name in network.variables
    }
    return pd.DataFrame({"case": np.arange(len(wide) * slices) // slices, **columns})


def bugs(network: Network, cases: Cases) -> dict[str, list[Bug]]:
    """Every bug that could be planted in the trees of the later slices, by kind."""
    found: dict[str, list[Bug]] = {}
    for name, tree in network.cpts.items():
        later = ~cases.starts if name in (network.initial or ()) else np.ones(len(cases), bool)

        def rows(context: Context, later: Any = later) -> Any:
            tests = (np.isin(cases.column(n), list(values)) for n, values in context.items())
            return np.flatnonzero(np.logical_and.reduce([later, *tests]))

        for path, node, context in walk(tree):
            if len(rows(context)) < REACHED:
                continue
            if isinstance(node, Split):
                below = [rows(context_at(tree, (*path, i))) for i in range(len(node.branches))]
                own = _at_test(node, below, cases)
            else:
                own = _at_leaf(node)
            for kind, instead, test in own:
                found.setdefault(kind, []).append(Bug(kind, Site(name), path, instead, test))
    return found


def _at_leaf(leaf: Leaf) -> Iterator[tuple[str, Tree, str]]:
    """Exactly SIZE moved from one value to another, or all of a value's chance, to leave a zero."""
    for source, target in permutations(range(len(leaf)), 2):
        for kind, moved in (("misfit", SIZE), ("impossible-case", leaf[source])):
            if leaf[source] > SIZE + 0.005:
                numbers = list(leaf)
                numbers[source] -= moved
                numbers[target] = min(1, numbers[target] + moved)
                yield kind, Leaf(numbers), ""


def _at_test(node: Split, rows: list[Any], cases: Cases) -> Iterator[tuple[str, Tree, str]]:
    """Two branches swapped, or the test replaced by the average of its leaves over the cases."""
    pairs = [
        (one, other)
        for one, other in combinations(range(len(rows)), 2)
        if min(len(rows[one]), len(rows[other])) >= REACHED
        if all(_apart(node, one, other, rows[side], cases) >= SIZE for side in (one, other))
    ]
    for one, other in pairs:
        branches = list(node.branches)
        branches[one], branches[other] = branches[other], branches[one]
        yield "swap", node._replace(branches=tuple(branches)), node.variable
    if pairs and not any(isinstance(branch, Split) for branch in node.branches):
        mean = np.average(np.array(node.branches), axis=0, weights=list(map(len, rows)))
        yield "missing-test", Leaf(mean.tolist()), node.variable


def _apart(node: Split, one: int, other: int, rows: Any, cases: Cases) -> float:
    """The largest difference between two branches in a probability, on average over the rows."""
    a, b = (_leaves_for(node.branches[branch], rows, cases) for branch in (one, other))
    return float(np.abs(a - b).max(axis=1).mean())


def _leaves_for(tree: Tree, rows: Any, cases: Cases) -> Any:
    if not isinstance(tree, Split):
        return np.tile(tree, (len(rows), 1))
    each = np.array([_leaves_for(branch, rows, cases) for branch in tree.branches])
    return each[np.take(tree.route, cases.column(tree.variable)[rows]), np.arange(len(rows))]
