"""A static or dynamic Bayesian network whose CPTs are trees.

>>> from engine.trees import Leaf, split
>>> network = Network(
...     variables={"Rain": ("yes", "no")},
...     initial={"Rain": Leaf((0.5, 0.5))},
...     cpts={"Rain": split("Rain'", [Leaf((0.7, 0.3)), Leaf((0.3, 0.7))])},
... )
>>> network.parents("Rain")
("Rain'",)

In a dynamic network a primed name is that variable in the previous slice. A decision is a variable
like any other, and its tree is the policy. A reward is no variable: nothing can test it.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from graphlib import TopologicalSorter
from heapq import heappop, heappush
from math import prod
from typing import TYPE_CHECKING, NamedTuple

from engine import words
from engine.arguments import name_list
from engine.declaration import Arcs, Declaration, in_order
from engine.display import Displayed
from engine.errors import Problem, TsarError, suggestion
from engine.graphs import reached
from engine.trees import Tree, leaf_count, tested
from engine.validation import validate
from engine.validation.arcs import first_arcs, later_arcs
from engine.validation.as_given import converted
from engine.validation.inherited_fields import CARRIED, as_checked, trimmed
from engine.validation.timing import with_choices_repeated

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, repr=False)
class Network(Declaration, Displayed):
    """A Bayesian network, static or dynamic, with a tree for each variable. It never changes.

    Building one checks it, and raises a `TsarError` that lists every fault. Use
    `dataclasses.replace` for a changed copy. Only the first two arguments are required.

    Args:
        variables: Each variable's values, in order. A number or a boolean becomes its text.
        cpts: Each variable's tree. In a dynamic network it may test `X'`, the previous slice's X.
        initial: The trees of slice 0, where they differ. With None, the network is static.
        sensors: The variables that are observed.
        interest: The variables whose probabilities are wanted.
        reversal_order: The order in which evidence integration reverses a sensor's parents.
        name: A title.
        description: A note on the whole network.
        decisions: The variables that someone chooses. Their trees are the policy.
        rewards: Named trees with one number at each leaf, earned in every slice.
        discount: How much each slice counts, against the one before.
        horizon: How many slices an evaluation adds up, unless it is told otherwise.
        observed_from: The first slice in which the sensors report, 0 or 1.
        once: The decisions that are made, and the rewards that are earned, in slice 0 only.
            Such a decision's policy moves to `initial`, and later slices repeat its choice.
        terminal: The rewards that are earned in the last slice only.
        initial_rewards: A reward's tree for slice 0, where it differs.
        criteria: What each reward measures, such as cost or years of life.
        rates: What one unit of each criterion is worth. Without them, criteria are not added up.
        declared_arcs: Parents that a tree need not test. Those of a decision are what is known
            when it is made. `declared_parents` gives them together with the tested ones.
        initial_arcs: The same for slice 0, where they differ.
        saved_evidence: Findings to keep with the network: by variable and slice, the name of a
            value or a likelihood for each value. No answer uses them unless it is given them.
        notes: A comment on each variable or reward.
        value_notes: A comment on each value, by variable.
        labels: The text to draw in place of a name.
        positions: Where to draw each node, as (x, y).
        expectations: What its author expects of it, as read from format 4. `check` tests them.
        original: The file that it was read from, which `load` sets and `save` builds on.

    Two networks are equal if they differ only in `declared_arcs` and the arguments after it.

    >>> from engine import Leaf
    >>> network = Network(
    ...     variables={"Forecast": ("wet", "dry"), "Coat": ("take", "leave")},
    ...     cpts={"Forecast": Leaf((0.3, 0.7)), "Coat": Leaf((1.0, 0.0))},
    ...     decisions=("Coat",),
    ...     declared_arcs={"Coat": ("Forecast",)},
    ... )
    >>> network.parents("Coat"), network.declared_parents("Coat")
    ((), ('Forecast',))
    """

    def __post_init__(self) -> None:
        self.__dict__.update(converted(self))
        drawn = {*self.variables, *self.rewards}
        # Own copies, so that the caller's later changes cannot reach a checked network.
        self.__dict__.update(
            variables=dict(self.variables),
            cpts=dict(self.cpts),
            initial=None if self.initial is None else dict(self.initial),
            decisions=tuple(dict.fromkeys(self.decisions)),
            rewards=dict(self.rewards),
            notes={name: text for name, text in self.notes.items() if name in drawn and text},
            labels={name: text for name, text in self.labels.items() if name in drawn},
            positions={name: tuple(at) for name, at in self.positions.items() if name in drawn},
        )
        self.__dict__.update(trimmed(self))
        self.__dict__.update(with_choices_repeated(self))
        validate(self)
        self.__dict__.update(as_checked(self), _is_sound=True)

    def __repr__(self) -> str:
        return f"<Network{f' {self.name[:60]!r}' if self.name else ''}: {network_summary(self)}>"

    def parents(self, variable: str) -> tuple[str, ...]:
        """The names that the variable's tree tests: primed ones first, each kind as declared."""
        return self._parents[variable]

    def in_slice_parents(self, variable: str) -> tuple[str, ...]:
        return tuple(name for name in self._parents[variable] if name in self.variables)

    def reward_parents(self, reward: str) -> tuple[str, ...]:
        """The names that the reward's tree tests, in the order of `parents`."""
        return in_order(self, tested(self.rewards[reward]))

    def declared_parents(self, name: str) -> tuple[str, ...]:
        """Every parent of a variable or reward, whether or not its tree tests it."""
        used = self.reward_parents(name) if name in self.rewards else self.parents(name)
        return in_order(self, dict.fromkeys((*used, *later_arcs(self).get(name, ()))))

    def leaves(self, variables: Iterable[str] | None = None) -> int:
        """The leaves of these variables' trees, or of all."""
        if variables is None:
            return sum(self._leaves.values())
        return sum(self._leaves[name] for name in variables)

    def ancestors(self, variables: Iterable[str]) -> set[str]:
        """These variables, and all that lead to them within one slice."""
        return {name for name in reached(self._parents, variables) if name in self.variables}

    def descendants(self, variables: Iterable[str], more: Arcs | None = None) -> set[str]:
        """These variables, and all that they lead to within one slice, by any declared arc.

        `more` gives further arcs to follow, as each child's parents.
        """
        children = dict(self._children)
        for child, parents in (more or {}).items():
            children.update({parent: [*children.get(parent, ()), child] for parent in parents})
        return reached(children, variables)

    def arcs(self) -> list[tuple[str, str]]:
        """Every (parent, child), those from the previous slice included."""
        return [(parent, child) for child in self.variables for parent in self._parents[child]]

    def rows(self, names: Iterable[str]) -> int:
        """The rows of a table over these parents."""
        return prod(len(self.values(name)) for name in names)

    def require(self, names: Iterable[str], role: str = "variable") -> tuple[str, ...]:
        """The names without repeats, or an error that suggests the nearest to each unknown one."""
        wanted = name_list(names, role)
        problems = [
            Problem(f"Unknown {role} {name}.", suggestion(name, self.variables))
            for name in wanted
            if name not in self.variables
        ]
        if problems:
            raise TsarError(*problems)
        return wanted

    @cached_property
    def graph(self) -> "nx.DiGraph[str]":
        """The arcs within one slice."""
        import networkx as nx  # slow to import, and most commands never need it

        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_nodes_from(self.variables)
        graph.add_edges_from(arc for arc in self.arcs() if arc[0] in self.variables)
        nx.freeze(graph)
        return graph

    @cached_property
    def order(self) -> tuple[str, ...]:
        """Parents before children, and otherwise as declared."""
        sorter = TopologicalSorter({name: self.in_slice_parents(name) for name in self.variables})
        sorter.prepare()
        ready: list[tuple[int, str]] = []
        order = []
        while sorter.is_active():
            for name in sorter.get_ready():
                heappush(ready, (self._rank[name], name))
            _, first = heappop(ready)
            order.append(first)
            sorter.done(first)
        return tuple(order)

    @cached_property
    def read_by_rewards(self) -> tuple[str, ...]:
        """The variables that some reward tests, in either slice."""
        trees = (*self.rewards.values(), *self.initial_rewards.values())
        read = {self.base(name) for tree in trees for name in tested(tree)}
        return tuple(name for name in self.variables if name in read)

    @cached_property
    def first_slice(self) -> "Network":
        """Slice 0, as a static network.

        A reward that tests the previous slice is in it only if it has a tree for slice 0.
        """
        if self.initial is None:
            return self
        rewards = {
            name: tree
            for name, tree in {**self.rewards, **self.initial_rewards}.items()
            if not any(map(self.is_previous, tested(tree)))
        }
        static = {"initial": None, "horizon": None, "observed_from": 0, "once": (), "terminal": ()}
        return with_trees(
            self,
            self.initial,
            None,
            **static,
            rewards=rewards,
            initial_rewards={},
            declared_arcs=first_arcs(self),
            initial_arcs={},
        )

    @cached_property
    def _children(self) -> dict[str, list[str]]:
        children: dict[str, list[str]] = {}
        for child in self.variables:
            for parent in self.declared_parents(child):
                children.setdefault(parent, []).append(child)
        return children

    @cached_property
    def _parents(self) -> dict[str, tuple[str, ...]]:
        return {name: in_order(self, tested(tree)) for name, tree in self.cpts.items()}

    @cached_property
    def _leaves(self) -> dict[str, int]:
        return {name: leaf_count(tree) for name, tree in self.cpts.items()}


def is_sound(network: Network) -> bool:
    """False only for what is left of one whose making raised an error."""
    return "_is_sound" in vars(network)


def network_summary(network: Network) -> str:
    parts = ["dynamic" if network.dynamic else "static"]
    parts += [words.count(len(network.variables), "variable"), words.leaves(network.leaves())]
    for noun, names in (("decision", network.decisions), ("reward", network.rewards)):
        parts += [words.count(len(names), noun)] if names else []
    return ", ".join(parts)


class Measures(NamedTuple):
    """What is known of a tree without walking it."""

    tested: Iterable[str]
    leaves: int


def with_trees(
    network: Network,
    trees: Mapping[str, Tree],
    measures: Mapping[str, Measures] | None = None,
    **changes: object,
) -> Network:
    """A copy with new `cpts` trees, unchecked: for algorithms that keep a network valid.

    A declared arc that would close a cycle with the new trees is dropped.
    """
    if measures is None:
        measures = {name: Measures(tested(tree), leaf_count(tree)) for name, tree in trees.items()}
    parents = {name: in_order(network, known.tested) for name, known in measures.items()}
    leaves = {name: known.leaves for name, known in measures.items()}
    copy = object.__new__(Network)
    copy.__dict__.update({name: network.__dict__[name] for name in _FIELDS})
    copy.__dict__.update(
        changes,
        cpts={**network.cpts, **trees},
        _is_sound=True,
        _rank=network._rank,
        _parents=network._parents | parents,
        _leaves=network._leaves | leaves,
    )
    if any(copy.__dict__[name] for name in CARRIED):
        copy.__dict__.update(as_checked(copy, copy._parents))
        copy.__dict__.update(trimmed(copy, copy._parents))
        copy.__dict__.update(as_checked(copy, copy._parents))
    return copy


_FIELDS = tuple(field.name for field in fields(Network))
