"""Giving up a stated amount of accuracy for smaller trees.

The loss is the Kullback-Leibler divergence from the old joint distribution to the new. It is a sum
over the trees, of each row's own divergence times that row's probability in the old network. So
each tree is made smaller by itself, and the cheapest step in the whole network is taken next.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from heapq import merge
from itertools import pairwise
from math import inf, sqrt
from numbers import Real
from typing import NamedTuple

import numpy as np
import pandas as pd

from engine import words
from engine.arguments import Progress, held_at, silent, wrong_type
from engine.declared_arcs import keeping_arcs
from engine.display import Displayed
from engine.evidence import read_evidence
from engine.learning.chosen_variables import chance_variables
from engine.learning.context_probabilities import row_weights
from engine.learning.smaller_trees import SmallerTrees, Version, layout_of
from engine.network import Network, with_trees
from engine.tables import Table
from engine.trees import Tree

_ROUNDING = 1e-14  # nats


@dataclass(frozen=True, eq=False)
class Pruning(Displayed):
    network: Network = field(repr=False)
    before: Network = field(repr=False)
    loss: float  # in nats, and per slice in a dynamic network
    standard_error: float | None  # None if the loss is exact
    slices: int  # over which it is the mean
    trees: pd.DataFrame = field(repr=False)  # those that changed: leaves_before, leaves and loss
    notes: tuple[str, ...] = ()

    @property
    def leaves_before(self) -> int:
        return self.before.leaves()

    @property
    def leaves(self) -> int:
        return self.network.leaves()

    @property
    def unused_arcs(self) -> list[tuple[str, str]]:
        """The (parent, child) arcs on which no tree splits any more. They stay declared."""
        kept = set(self.network.arcs())
        return [arc for arc in self.before.arcs() if arc not in kept]

    def __repr__(self) -> str:
        sizes = f"{self.leaves_before:,} to {words.leaves(self.leaves)}"
        return f"<Pruning from {sizes}, for a loss of {words.figure(self.loss)} nats>"


def check_loss(loss: object) -> None:
    if not isinstance(loss, Real) or isinstance(loss, bool) or not 0 <= float(loss) <= inf:
        raise wrong_type(loss, "loss", "a number of nats that is 0 or more, such as 0.01")


class _Step(NamedTuple):
    price: float
    variable: str
    version: Version
    saved: int
    added: Table  # to the losses


class Curve:
    """Leaves against loss, from the network as it is to a single leaf in each chosen tree.

    The trees of decisions and rewards, and slice 0's own, are left as they are.
    """

    def __init__(
        self,
        network: Network,
        only: Iterable[str] | None = None,
        *,
        slices: int | None = None,
        seed: int = 0,
        progress: Progress | None = None,
    ) -> None:
        report = progress or silent
        names = [name for name in chance_variables(network, only) if network.leaves([name]) > 1]
        self.network, self.slices = network, read_evidence(network, None, slices).slices
        layouts = {name: layout_of(network, name) for name in names}
        self.weights = row_weights(network, layouts, self.slices, seed, lambda s: report(s / 4))
        self.smaller: dict[str, SmallerTrees] = {}
        self._shape, share = (1, 1), 0.25  # policies, and parts of the sample
        for name in names:
            measuring = self.weights.measuring[name]
            every = np.vstack([self.weights.guiding[name], *measuring])
            self.smaller[name] = SmallerTrees(network, name, every, held_at(report, share))
            self._shape = measuring.shape[:2]
            share += 0.75 * network.leaves([name]) / network.leaves(names)
        self._steps = list(merge(*map(self._steps_of, names), key=lambda step: step.price))
        self._none = np.zeros(1 + self._shape[0] * self._shape[1])
        self._losses = np.cumsum([self._none, *(step.added for step in self._steps)], axis=0)
        self._trees: dict[Version, Tree] = {}
        report(1)

    @cached_property
    def points(self) -> pd.DataFrame:
        """A row per point: the network's `leaves`, the `loss`, and the `variable` just cut."""
        saved = np.cumsum([0, *(step.saved for step in self._steps)])
        columns = {
            "leaves": self.network.leaves() - saved,
            "loss": np.maximum(self._by_policy(self._losses)[:, 0].mean(axis=-1), 0),
            "variable": [None, *(step.variable for step in self._steps)],
        }
        return pd.DataFrame(columns).rename_axis("point")

    def at(self, point: int) -> Pruning:
        return self._pruning({step.variable: step.version for step in self._steps[:point]})

    def point_within(self, loss: float) -> int:
        """The last point before the loss is passed."""
        check_loss(loss)
        bounds = np.maximum.accumulate(self._bound(self._losses))
        return int(np.searchsorted(bounds, loss + _ROUNDING, side="right")) - 1

    def within(self, loss: float) -> Pruning:
        """From that point, the steps of other trees are still taken as long as they fit."""
        point = self.point_within(loss)
        chosen = {step.variable: step.version for step in self._steps[:point]}
        spent, stopped = self._losses[point], set()
        for step in self._steps[point:]:
            if step.variable in stopped or self._bound(spent + step.added) > loss + _ROUNDING:
                stopped.add(step.variable)
            else:
                chosen[step.variable], spent = step.version, spent + step.added
        return self._pruning(chosen)

    def _steps_of(self, name: str) -> Iterable[_Step]:
        for larger, smaller in pairwise(self.smaller[name].versions):
            saved, added = larger.leaves - smaller.leaves, smaller.losses - larger.losses
            yield _Step(float(added[0]) / saved, name, smaller, saved, added)

    def _by_policy(self, losses: Table) -> Table:
        return losses[..., 1:].reshape(*losses.shape[:-1], *self._shape)

    def _error(self, parts: Table) -> Table:
        count = parts.shape[-1]
        return np.asarray(parts.std(axis=-1) / sqrt(max(1, count - 1)))

    def _bound(self, losses: Table) -> Table:
        """What must stay within the budget: the loss under either policy, with a safe margin."""
        parts = self._by_policy(losses)
        return np.asarray((parts.mean(axis=-1) + 2 * self._error(parts)).max(axis=-1))

    def _pruning(self, chosen: Mapping[str, Version]) -> Pruning:
        for name, version in chosen.items():
            if version not in self._trees:
                self._trees[version] = self.smaller[name].tree(version)
        before = self.network
        after = with_trees(before, {name: self._trees[own] for name, own in chosen.items()})
        parts = np.maximum(self._by_policy(sum((v.losses for v in chosen.values()), self._none)), 0)
        trees = pd.DataFrame(
            [
                (before.leaves([name]), own.leaves, max(0, self._by_policy(own.losses)[0].mean()))
                for name, own in chosen.items()
            ],
            pd.Index(list(chosen), name="variable"),
            ["leaves_before", "leaves", "loss"],
        )
        return Pruning(
            network=keeping_arcs(before, after),
            before=before,
            loss=float(parts[0].mean()),
            standard_error=float(self._error(parts[0])) if self.weights.cases else None,
            slices=self.slices,
            trees=trees.sort_values("loss", ascending=False, kind="stable"),
            notes=tuple(self._notes(parts)),
        )

    def _notes(self, parts: Table) -> Iterable[str]:
        if self.weights.cases:
            yield (
                "Exact inference does not fit this network, so the loss is estimated from "
                f"{self.weights.cases:,} drawn cases that had no part in choosing the trees."
            )
        if len(parts) > 1:
            yield (
                "The loss is that under the network's own policy. Under the random policy it is "
                f"{parts[1].mean():.3g} nats, which is held to the same limit."
            )
