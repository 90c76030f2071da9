"""An influence diagram, or a network with a query, at any stage of being solved."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import prod
from typing import Any

from engine.graphs import reached
from engine.network import Network
from engine.policies import certain, even
from engine.trees import Leaf, Tree, leaf_count, tested


@dataclass(frozen=True, eq=False, repr=False)
class Diagram:
    """It never changes: a move gives a new one, which has the same answer."""

    source: Network  # as it was before the first move, and static
    query: str | None  # None asks for the best decisions
    cpts: Mapping[str, Tree]  # of the chance nodes that are left
    knows: Mapping[str, tuple[str, ...]]  # the open decisions in order, with what each knows
    rewards: Mapping[str, Tree]
    pending: Mapping[str, int]  # observations and set decisions that are not yet put in
    observed: Mapping[str, int] = field(default_factory=dict)  # those that are
    policy: Mapping[str, Tree] = field(default_factory=dict)  # of the decisions that are gone
    in_hand: str | None = None  # the node whose arc was reversed last
    notes: tuple[str, ...] = ()

    @cached_property
    def variables(self) -> tuple[str, ...]:
        """The chance nodes and decisions that are left, as they were declared."""
        return tuple(n for n in self.source.variables if n in self.cpts or n in self.knows)

    @cached_property
    def trees(self) -> dict[str, Tree]:
        return {**self.cpts, **self.rewards}

    @cached_property
    def parents(self) -> dict[str, tuple[str, ...]]:
        """Of every node: what its tree tests or, for a decision, what it knows."""
        return {name: tested(tree) for name, tree in self.trees.items()} | dict(self.knows)

    @cached_property
    def children(self) -> dict[str, list[str]]:
        """Of every node. Rewards come last."""
        children: dict[str, list[str]] = {name: [] for name in self.parents}
        for child in (*self.variables, *self.rewards):
            for parent in self.parents[child]:
                children[parent].append(child)
        return children

    @cached_property
    def evidence(self) -> dict[str, int]:
        """Of the nodes that are left, whether or not it has been put in."""
        return {n: v for n, v in {**self.observed, **self.pending}.items() if n in self.cpts}

    @cached_property
    def connected(self) -> set[str]:
        """The nodes that some chain of arcs, in either direction, joins to what is asked."""
        links = {name: (*self.parents[name], *self.children[name]) for name in self.parents}
        return reached(links, [*self.rewards, *self.knows] if self.query is None else [self.query])

    @property
    def solved(self) -> bool:
        """Whether nothing is left but the query, or but rewards that are plain numbers."""
        return not self.pending and len(self.variables) == (self.query is not None)

    @property
    def posterior(self) -> Leaf:
        """The answer to the query, once the diagram is solved."""
        assert self.query is not None and self.solved
        leaf = self.cpts[self.query]
        assert isinstance(leaf, Leaf)
        return certain(self.observed[self.query], len(leaf)) if self.evidence else leaf

    @property
    def value(self) -> float:
        """The best expected reward, once the diagram is solved."""
        assert self.query is None and self.solved
        return float(sum(tree[0] for tree in self.rewards.values() if isinstance(tree, Leaf)))

    @property
    def leaves(self) -> int:
        return sum(map(leaf_count, self.trees.values()))

    @cached_property
    def network(self) -> Network | None:
        """What is left, to be drawn. It is None once the last variable has gone."""
        if not self.variables:
            return None
        source = self.source
        return Network(
            {name: source.variables[name] for name in self.variables},
            {**self.cpts, **{name: even(self.size(name)) for name in self.knows}},
            sensors=tuple(name for name in self.evidence if not self.is_set(name)),
            interest=() if self.query is None else (self.query,),
            name=source.name,
            decisions=(*filter(self.is_set, self.evidence), *self.knows),
            rewards=self.rewards,
            declared_arcs={**dict.fromkeys(filter(self.is_set, self.evidence), ()), **self.knows},
            labels=source.labels,
            positions=source.positions,
        )

    @cached_property
    def blank(self) -> Network:
        """The variables, with stand-ins for trees. A reversal puts in the two that it needs."""
        variables = self.source.variables
        return Network(variables, {name: even(len(values)) for name, values in variables.items()})

    def size(self, name: str) -> int:
        return len(self.source.variables[name])

    def rows(self, names: Iterable[str]) -> int:
        return prod(map(len, map(self.source.variables.__getitem__, names)))

    def is_set(self, name: str) -> bool:
        """Whether it is a decision that the evidence has made."""
        return name in self.source.decisions and name in self.evidence

    def finding(self, name: str) -> str:
        return f"{name} = {self.source.variables[name][self.evidence[name]]}"

    def changed(
        self, trees: Mapping[str, Tree], without: Iterable[str] = (), **more: Any
    ) -> "Diagram":
        """With new trees, and without some nodes. A tree with a new name is a reward's."""
        gone = set(without)
        rewards = {name: tree for name, tree in self.rewards.items() if name not in gone}
        after = replace(
            self,
            **{
                "cpts": {n: trees.get(n, tree) for n, tree in self.cpts.items() if n not in gone},
                "rewards": rewards | {n: tree for n, tree in trees.items() if n not in self.cpts},
                "knows": {name: known for name, known in self.knows.items() if name not in gone},
                **more,
            },
        )
        # Only the new trees are read again, so that a move costs little in a large network.
        after.__dict__["parents"] = {
            name: tested(tree) if name in trees or name in self.knows else self.parents[name]
            for name, tree in after.trees.items()
        } | dict(after.knows)
        if "blank" in self.__dict__:
            after.__dict__["blank"] = self.blank
        return after

    def deciding(self, decision: str, action: int) -> "Diagram":
        """With an open decision set to one action."""
        leaf = certain(action, self.size(decision))
        return self.changed(
            {},
            [decision],
            cpts={**self.cpts, decision: leaf},
            pending={**self.pending, decision: action},
        )
