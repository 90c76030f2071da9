"""A static or dynamic Bayesian network whose CPTs are trees.

>>> from engine.trees import Leaf, split
>>> network = Network(
...     variables={"Rain": ("yes", "no")},
...     initial={"Rain": Leaf((0.5, 0.5))},
...     cpts={"Rain": split("Rain'", [Leaf((0.7, 0.3)), Leaf((0.3, 0.7))])},
... )
>>> network.parents("Rain")
("Rain'",)

In a dynamic network a primed name is that variable in the previous slice.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from math import prod
from typing import Any

import networkx as nx

from engine.errors import Problem, TsarError, suggestion
from engine.trees import Context, Tree, leaf_count, tested
from engine.validation import PRIME, describe_context, validate


@dataclass(frozen=True)
class Network:
    """An immutable value. Building one checks it, and raises a `TsarError` with every fault."""

    variables: Mapping[str, tuple[str, ...]]
    cpts: Mapping[str, Tree]
    initial: Mapping[str, Tree] | None = None  # slice 0, where it differs; None if static
    sensors: tuple[str, ...] = ()
    interest: tuple[str, ...] = ()
    reversal_order: tuple[str, ...] = ()
    name: str = ""
    description: str = ""

    def __post_init__(self) -> None:
        # Own copies, so that the caller's later changes cannot reach a checked network.
        self.__dict__.update(
            variables={name: tuple(values) for name, values in self.variables.items()},
            cpts=dict(self.cpts),
            initial=None if self.initial is None else dict(self.initial),
            sensors=tuple(self.sensors),
            interest=tuple(self.interest),
            reversal_order=tuple(self.reversal_order),
        )
        validate(self)

    @property
    def dynamic(self) -> bool:
        return self.initial is not None

    def is_previous(self, name: str) -> bool:
        """Whether a tested name lies in the previous slice."""
        return name not in self.variables

    def base(self, name: str) -> str:
        """The variable behind a tested name."""
        return name if name in self.variables else name.removesuffix(PRIME)

    def values(self, name: str) -> tuple[str, ...]:
        return self.variables[self.base(name)]

    def parents(self, variable: str) -> tuple[str, ...]:
        """The names that the variable's tree tests: primed ones first, each kind as declared."""
        return self._parents[variable]

    def in_slice_parents(self, variable: str) -> tuple[str, ...]:
        return tuple(name for name in self._parents[variable] if name in self.variables)

    def leaves(self, variables: Iterable[str] | None = None) -> int:
        """The leaves of these variables' trees, or of all."""
        if variables is None:
            return sum(self._leaves.values())
        return sum(self._leaves[name] for name in variables)

    def ancestors(self, variables: Iterable[str]) -> set[str]:
        """These variables, and all that lead to them within one slice."""
        found = set(variables)
        pending = list(found)
        while pending:
            fresh = set(self.in_slice_parents(pending.pop())) - found
            found |= fresh
            pending += fresh
        return found

    def arcs(self) -> list[tuple[str, str]]:
        """Every (parent, child), those from the previous slice included."""
        return [(parent, child) for child in self.variables for parent in self._parents[child]]

    def rows(self, names: Iterable[str]) -> int:
        """The rows of a table over these parents."""
        return prod(len(self.values(name)) for name in names)

    def describe(self, context: Context) -> str:
        """A context in words: "D = false, Rain' ∈ {light, heavy}"."""
        return describe_context(self, context)

    def require(self, names: Iterable[str], role: str = "variable") -> tuple[str, ...]:
        """The names without repeats, or an error that suggests the nearest to each unknown one."""
        wanted = tuple(dict.fromkeys(names))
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
        graph: nx.DiGraph[str] = nx.DiGraph()
        graph.add_nodes_from(self.variables)
        graph.add_edges_from(arc for arc in self.arcs() if arc[0] in self.variables)
        nx.freeze(graph)
        return graph

    @cached_property
    def order(self) -> tuple[str, ...]:
        """Parents before children, and otherwise as declared."""
        return tuple(nx.lexicographical_topological_sort(self.graph, key=self._rank.__getitem__))

    @cached_property
    def first_slice(self) -> "Network":
        """Slice 0, as a static network."""
        if self.initial is None:
            return self
        return self._derived(self.initial, initial=None)

    @cached_property
    def _rank(self) -> dict[str, int]:
        primed = {name + PRIME: i - len(self.variables) for i, name in enumerate(self.variables)}
        return primed | {name: index for index, name in enumerate(self.variables)}

    def _ordered(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(sorted(names, key=lambda name: self._rank.get(name, 0)))

    @cached_property
    def _parents(self) -> dict[str, tuple[str, ...]]:
        return {name: self._ordered(tested(tree)) for name, tree in self.cpts.items()}

    @cached_property
    def _leaves(self) -> dict[str, int]:
        return {name: leaf_count(tree) for name, tree in self.cpts.items()}

    def _derived(
        self,
        trees: Mapping[str, Tree],
        known: Mapping[str, tuple[Iterable[str], int]] | None = None,
        **changes: Any,
    ) -> "Network":
        """A copy with new `cpts` trees, unchecked: for algorithms that keep a network valid.

        `known` gives each tree's tested names and leaves, where that saves walking it.
        """
        if known is None:
            known = {name: (tested(tree), leaf_count(tree)) for name, tree in trees.items()}
        copy = object.__new__(Network)
        copy.__dict__.update({name: self.__dict__[name] for name in _FIELDS})
        copy.__dict__.update(
            changes,
            cpts={**self.cpts, **trees},
            _rank=self._rank,
            _parents=self._parents | {v: self._ordered(names) for v, (names, _) in known.items()},
            _leaves=self._leaves | {v: leaves for v, (_, leaves) in known.items()},
        )
        return copy


_FIELDS = tuple(field.name for field in fields(Network))
