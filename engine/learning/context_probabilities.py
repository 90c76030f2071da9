"""How likely each row of each CPT is, which says what it costs to change that row."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from engine.arguments import Progress
from engine.errors import LimitError
from engine.evidence import Evidence
from engine.inference.posteriors import posteriors
from engine.learning.families import leaf_numbers
from engine.names import PRIME
from engine.network import Network
from engine.policies import RANDOM, with_policy
from engine.simulation.generate import generate_cases
from engine.tables import Table
from engine.trees import Tree, leaf_count, tested

MAX_WORK = 2e9  # cells handled by exact inference: some 20 seconds
PARTS = 10  # of the sample that measures the loss, whose spread gives its standard error
_CELLS_DRAWN, _MOST_CASES = 20_000_000, 200_000
_EXACT_FLOOR = 1e-9


@dataclass(frozen=True, eq=False)
class Weights:
    """By variable. In a dynamic network, each is the mean over the slices."""

    guiding: dict[str, Table]  # by row. They choose the trees, and none of them is 0
    measuring: dict[str, Table]  # by policy, part of the sample and row. They give the loss
    cases: int  # that were drawn to measure it, or 0 if it is exact


def row_weights(
    network: Network, layouts: Mapping[str, Tree], slices: int, seed: int, report: Progress
) -> Weights:
    """The rows of each variable are the leaves of its layout.

    What the network's own policy never does still matters to the next policy, so a network with
    decisions is also weighed under the random one.
    """
    networks = [network]
    if network.decisions and (at_random := with_policy(network, RANDOM)) != network:
        networks.append(at_random)
    try:
        found = [_exact(each, layouts, slices, report) for each in networks]
        guides, cases, floor = found, 0, _EXACT_FLOOR
    except LimitError:
        cases = min(_MOST_CASES, _CELLS_DRAWN // (slices * len(network.variables))) // 2
        cases = max(1, cases // PARTS) * PARTS
        # A loss that was measured on the sample that chose the trees would be too low.
        guides = [_sampled(each, layouts, slices, cases, 2 * seed) for each in networks]
        report(0.5)
        found = [_sampled(each, layouts, slices, cases, 2 * seed + 1) for each in networks]
        floor = 10 / cases
    measuring = {name: np.array([each[name] for each in found]) for name in layouts}
    guiding = {name: np.mean([each[name] for each in guides], axis=(0, 1)) for name in layouts}
    return Weights({name: w + floor / len(w) for name, w in guiding.items()}, measuring, cases)


def _first_slice_served(network: Network, name: str) -> int:
    return int(name in (network.initial or ()))


def _exact(
    network: Network, layouts: Mapping[str, Tree], slices: int, report: Progress
) -> dict[str, Table]:
    if not layouts:
        return {}
    evidence, trees = Evidence(network, {}, slices), list(layouts.values())
    reach = posteriors(evidence, trees=trees, max_work=MAX_WORK, progress=report).reach
    return {
        name: by_slice[_first_slice_served(network, name) :].sum(axis=0, keepdims=True) / slices
        for name, by_slice in zip(layouts, reach, strict=True)
    }


def _sampled(
    network: Network, layouts: Mapping[str, Tree], slices: int, cases: int, seed: int
) -> dict[str, Table]:
    drawn = generate_cases(network, cases, slices, seed=seed)[1]
    columns = {name: drawn[name].cat.codes.to_numpy() for name in network.variables}
    if network.dynamic:
        columns |= {name + PRIME: np.roll(column, 1) for name, column in columns.items()}
    numbers, weights = np.arange(len(drawn)), {}
    for name, layout in layouts.items():
        served = numbers[numbers % slices >= _first_slice_served(network, name)]
        parents, size = tested(layout), leaf_count(layout)
        rows = leaf_numbers(layout, parents, np.transpose([columns[p][served] for p in parents]))
        counts = np.bincount(served * PARTS // len(drawn) * size + rows, minlength=PARTS * size)
        weights[name] = np.asarray(counts.reshape(PARTS, size) * PARTS / len(drawn), float)
    return weights
