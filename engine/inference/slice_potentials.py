"""Turns each slice into potentials, leaving out what no evidence, query or later slice needs."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from engine import limits
from engine.declaration import in_order
from engine.evidence import Evidence, Seen
from engine.inference.elimination_order import too_large
from engine.inference.potentials import Potential, logarithm
from engine.names import PRIME
from engine.network import Network
from engine.tables import Table, fill_table
from engine.trees import Leaf, Split, Tree, leaf_count, tested, walk
from engine.trees.grafting import graft, keep, leaves_of, relabel

Numbers: TypeAlias = NDArray[np.intp]
VARIANT = "\0"  # an axis along which the leaves differ, to try many networks in one pass


class Layout(NamedTuple):
    names: tuple[str, ...]
    leaves: Numbers  # the number of the leaf, in each cell of a table over the names
    links: tuple[Potential, ...] = ()  # that define any name which is not a variable

    @property
    def reads(self) -> set[str]:
        """The variables that the tree still tests."""
        return {link.names[1] for link in self.links} or set(self.names)


class NumberedTree:
    """Leaves are numbered as `walk` meets them."""

    def __init__(self, network: Network, tree: Tree, label: str, width: int = 1) -> None:
        numbers = count()
        self._tree: Tree = relabel(tree, lambda _: Leaf((next(numbers),)))
        self._network, self._label, self._width = network, label, width
        self._layouts: dict[tuple[int | None, ...], Layout] = {}
        self.tests = tested(tree)
        self.leaves = next(numbers)

    def layout(self, known: Mapping[str, int]) -> Layout:
        """A known value picks its branch, so the tests on other branches link nothing."""
        key = tuple(map(known.get, self.tests))
        if key not in self._layouts:
            masks = {name: 1 << known[name] for name in self.tests if name in known}
            self._layouts[key] = self._lay_out(graft(self._tree, masks, keep))
        return self._layouts[key]

    def _lay_out(self, tree: Tree) -> Layout:
        network = self._network
        sizes = {name: len(network.values(name)) for name in in_order(network, tested(tree))}
        if network.rows(sizes) * self._width > limits.MAX_TABLE_CELLS:
            return self._by_leaf(tree, sizes)
        return Layout(tuple(sizes), fill_table(tree, sizes, 1)[..., 0].astype(np.intp))

    def _by_leaf(self, tree: Tree, sizes: Mapping[str, int]) -> Layout:
        """The leaf itself becomes a variable, with one small table to each parent."""
        if leaf_count(tree) * (sum(sizes.values()) + self._width) > limits.MAX_TABLE_CELLS:
            raise too_large()
        ends = [(leaf, context) for _, leaf, context in walk(tree) if not isinstance(leaf, Split)]
        selector = f"\0{self._label}"  # which no variable can be called
        links = []
        for name, size in sizes.items():
            values = range(size)
            leads_there = [[v in context.get(name, values) for v in values] for _, context in ends]
            logs = logarithm(np.array(leads_there, float))
            links.append(Potential((selector, name), logs, selector))
        return Layout((selector,), np.array([leaf[0] for leaf, _ in ends], np.intp), tuple(links))


class TreeName(NamedTuple):
    variable: str
    initial: bool  # the tree is slice 0's own


class Question(NamedTuple):
    """How likely each of some outcomes is: a variable's values, or a tree's leaves."""

    names: tuple[str, ...]
    outcomes: Numbers  # in each cell of a table over the names
    size: int  # an outcome past these stands for none of them

    def answer(self, joint: Table) -> Table:
        shares = np.bincount(self.outcomes.ravel(), joint.ravel(), self.size)[: self.size]
        return np.minimum(shares, 1.0)


class Cpt(NamedTuple):
    tree: TreeName
    leaves: Numbers  # the leaf behind each row of the potential
    value: int | None  # that was observed, in which case the potential has no axis for it
    potential: Potential


@dataclass(frozen=True)
class Slice:
    cpts: tuple[Cpt, ...]
    others: tuple[Potential, ...]  # soft evidence, and the links of very large trees
    questions: tuple[Question, ...]
    receives: frozenset[str]  # the primed names that it reads
    carries: frozenset[str]  # the names that the next slice reads

    @property
    def potentials(self) -> list[Potential]:
        return [*(cpt.potential for cpt in self.cpts), *self.others]


class Model:
    """`variants` gives some trees other leaves: an array by leaf, value and variant.

    `layouts` stand in for some of the network's trees.
    """

    def __init__(
        self,
        evidence: Evidence,
        variables: Sequence[str] = (),
        trees: Sequence[Tree] = (),
        variants: Mapping[TreeName, Table] | None = None,
        layouts: Mapping[TreeName, Tree] | None = None,
    ) -> None:
        self._evidence, self._variables, self._layouts = evidence, variables, layouts or {}
        network = self._network = evidence.network
        self._asked = [NumberedTree(network, tree, f"?{i}") for i, tree in enumerate(trees)]
        self._logs = {name: logarithm(leaves) for name, leaves in (variants or {}).items()}
        self._numbered: dict[TreeName, NumberedTree] = {}
        self._cpts: dict[Hashable, Cpt] = {}
        self._constant = {name: 0 for name, values in network.variables.items() if len(values) == 1}

    def under(self, evidence: Evidence) -> "Model":
        """The same network under other evidence. The two share the tables that they lay out."""
        model = copy(self)
        model._evidence = evidence
        return model

    def slices(self) -> list[Slice]:
        """Built from the last backwards, since a slice needs only what the next one reads."""
        made: dict[Hashable, Slice] = {}
        slices, carries = [], frozenset[str]()
        for t in reversed(range(self._evidence.slices)):
            seen = self._evidence.at(t)
            known = self._known(self._evidence.at(t - 1), seen)
            key = t == 0, tuple(known.items()), tuple(seen.soft.items()), carries
            if key not in made:
                made[key] = self._slice(t == 0, seen, known, carries)
            slices.append(made[key])
            carries = frozenset(map(self._network.base, made[key].receives))
        return slices[::-1]

    def slice_after(self, before: Seen | None, seen: Seen, carried: frozenset[str]) -> Slice:
        """One slice of a stream, which hands on those of `carried` that it does not know."""
        known = self._known(before or Seen(), seen)
        return self._slice(before is None, seen, known, carried.difference(known))

    def _known(self, previous: Seen, seen: Seen) -> dict[str, int]:
        now, before = (self._constant | each.hard | each.decided for each in (seen, previous))
        return now | {name + PRIME: value for name, value in before.items()}

    def _slice(
        self, first: bool, seen: Seen, known: dict[str, int], carries: frozenset[str]
    ) -> Slice:
        network = self._network
        layouts = [self._asked_layout(tree, first, known) for tree in self._asked]
        needed = {*seen.hard, *seen.soft, *carries, *self._variables} - seen.decided.keys()
        needed.update(*(layout.reads for layout in layouts))
        own: dict[str, Layout] = {}
        pending = list(needed)
        while pending:
            if not network.is_previous(name := pending.pop()):
                own[name] = self._tree(self._tree_name(name, first)).layout(known)
                pending += own[name].reads - needed
                needed |= own[name].reads
        used = [name for name in network.variables if name in own]
        layouts_used = [*(own[name] for name in used), *layouts]
        others = [link for layout in layouts_used for link in layout.links]
        others += [self._soft(name, likelihoods, known) for name, likelihoods in seen.soft.items()]
        questions = [self._values_of(name, known) for name in self._variables]
        for layout, tree in zip(layouts, self._asked, strict=True):
            questions.append(Question(layout.names, layout.leaves, tree.leaves))
        return Slice(
            tuple(self._cpt(self._tree_name(n, first), own[n], known.get(n)) for n in used),
            tuple(others),
            tuple(questions),
            frozenset(filter(network.is_previous, needed)),
            carries,
        )

    def _asked_layout(self, tree: NumberedTree, first: bool, known: dict[str, int]) -> Layout:
        if first and any(map(self._network.is_previous, tree.tests)):
            return Layout((), np.array(tree.leaves))  # slice 0 has no past, so no leaf is reached
        return tree.layout(known)

    def _values_of(self, name: str, known: dict[str, int]) -> Question:
        count = len(self._network.variables[name])
        if name in known:
            return Question((), np.array(known[name]), count)
        return Question((name,), np.arange(count), count)

    def _soft(self, name: str, likelihoods: Sequence[float], known: dict[str, int]) -> Potential:
        logs = logarithm(likelihoods)
        return Potential((), logs[known[name], ...]) if name in known else Potential((name,), logs)

    def _tree_name(self, variable: str, first: bool) -> TreeName:
        return TreeName(variable, first and variable in (self._network.initial or ()))

    def _tree(self, name: TreeName) -> NumberedTree:
        if name not in self._numbered:
            tree = self._layouts[name] if name in self._layouts else tree_of(self._network, name)
            width = len(self._network.values(name.variable))
            self._numbered[name] = NumberedTree(self._network, tree, f"={name.variable}", width)
            if name not in self._logs:
                self._logs[name] = logarithm(leaf_array(tree))
        return self._numbered[name]

    def _cpt(self, tree: TreeName, layout: Layout, value: int | None) -> Cpt:
        key = tree, id(layout), value
        if key not in self._cpts:
            logs = self._logs[tree]
            variant = (VARIANT,) if logs.ndim == 3 else ()
            if value is None:
                names = (*layout.names, tree.variable, *variant)
                potential = Potential(names, logs[layout.leaves], tree.variable)
            else:
                potential = Potential((*layout.names, *variant), logs[layout.leaves, value, ...])
            self._cpts[key] = Cpt(tree, layout.leaves, value, potential)
        return self._cpts[key]


def tree_of(network: Network, name: TreeName) -> Tree:
    return (network.first_slice if name.initial else network).cpts[name.variable]


def leaf_array(tree: Tree) -> Table:
    """A row per leaf. Each sums to 1 exactly, so that leaving out an unread CPT changes nothing."""
    leaves = np.array(leaves_of(tree), float)
    return np.asarray(leaves / leaves.sum(axis=1, keepdims=True))


def unrolled(slices: Sequence[Slice]) -> Slice:
    """Several slices as one, in which each name is marked with its slice."""
    cpts: list[Cpt] = []
    others: list[Potential] = []
    questions: list[Question] = []
    for t, part in enumerate(slices):

        def mark(name: str, t: int = t, part: Slice = part) -> str:
            if name in part.receives:
                return f"{t - 1} {name.removesuffix(PRIME)}"
            return name if name == VARIANT else f"{t} {name}"

        cpts += [cpt._replace(potential=renamed(cpt.potential, mark)) for cpt in part.cpts]
        others += [renamed(potential, mark) for potential in part.others]
        questions += [q._replace(names=tuple(map(mark, q.names))) for q in part.questions]
    return Slice(tuple(cpts), tuple(others), tuple(questions), frozenset(), frozenset())


def renamed(potential: Potential, rename: Callable[[str], str]) -> Potential:
    head = None if potential.head is None else rename(potential.head)
    return Potential(tuple(map(rename, potential.names)), potential.logs, head)
