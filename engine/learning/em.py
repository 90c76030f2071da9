"""The EM algorithm: count the cases expected at each leaf, give the leaves those shares, repeat.

It climbs to a maximum of the likelihood times a Dirichlet prior. Two steps show where it is
heading, so it leaps that way, unless that does worse (SQUAREM, by Varadhan and Roland, 2008).

It starts from the network's own numbers. But if those do not tell a hidden variable's values apart,
neither would any later step, so it then tries several random starts and goes on from the best.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from math import inf, log
from typing import NamedTuple

import numpy as np

from engine.arguments import Progress
from engine.cases.sequences import Index
from engine.learning.families import Chosen, Family, summed_by
from engine.learning.missing_cells.expected_counts import Expectation
from engine.network import Network
from engine.tables import Table

MAX_PASSES = 600
_SETTLED, _SETTLED_SHARE = 1e-3, 2e-7  # a gain in nats, and as a share of the log-likelihood
_TINY = 1e-100
_STARTS, _TRIAL_PASSES = 5, 16
_NOISE = 0.02  # its share in each leaf, so that no case is impossible and no two leaves are tied


@dataclass(frozen=True, eq=False)
class Leaves:
    """Those of one family's tree."""

    owners: Index  # the leaf of each row of the family
    numbers: Table  # by leaf and value
    prior: Table  # counts that are added to those of the cases
    free: Chosen  # the leaves that are fitted


class Estimate(NamedTuple):
    numbers: list[Table]  # by family, leaf and value
    objective: float  # the log-likelihood and the log-prior, one step before
    row_counts: list[Table]  # by family, row and value, one step before
    settled: bool


class _Point(NamedTuple):
    objective: float
    following: list[Table]
    row_counts: list[Table]


def maximise(
    expectation: Expectation, start: Sequence[Leaves], passes: int, report: Progress
) -> Estimate:
    def step(numbers: Sequence[Table]) -> _Point:
        found = expectation.at_rows([n[own.owners] for n, own in zip(numbers, start, strict=True)])
        objective, following = found.log_likelihood, []
        for own, old, by_row in zip(start, numbers, found.counts, strict=True):
            objective += float((own.prior * np.log(np.maximum(old, _TINY)))[own.free].sum())
            counts = summed_by(own.owners, by_row, len(old)) + own.prior
            totals = counts.sum(axis=1, keepdims=True)
            is_set = own.free[:, None] & (totals > 0)
            following.append(np.where(is_set, counts / np.maximum(totals, _TINY), old))
        return _Point(objective, following, found.counts)

    numbers = [own.numbers for own in start]
    here, reach, done, first_gain = step(numbers), 4.0, 0.0, inf
    settled = not expectation.has_gaps
    for used in range(1, passes, 3):
        if settled:
            break
        second = step(here.following)
        leap, is_cut_short = _leap(start, numbers, here.following, second.following, reach)
        there = step(leap)
        if there.objective >= second.objective:
            numbers, reach = there.following, reach * (2 if is_cut_short else 1)
        else:
            numbers, reach = second.following, max(2, reach / 4)
        before, here = here.objective, step(numbers)
        gain = (here.objective - before) / (_SETTLED - _SETTLED_SHARE * before)
        settled, first_gain = gain <= 1, gain if first_gain == inf else first_gain
        if not settled:  # the gains fall at about a steady rate, towards 1
            done = max(done, used / passes, 1 - log(gain) / log(first_gain))
            report(done)
    return Estimate(here.following, here.objective, here.row_counts, settled)


def _leap(
    leaves: Sequence[Leaves], zero: list[Table], one: list[Table], two: list[Table], reach: float
) -> tuple[list[Table], bool]:
    """In square roots, so that no probability turns negative and the smallest do not lead."""
    roots = [[np.sqrt(table) for table in point] for point in (zero, one, two)]
    steps = [b - a for a, b, _ in zip(*roots, strict=True)]
    turns = [c - 2 * b + a for a, b, c in zip(*roots, strict=True)]
    stepped, turned = (sum(float((p * p).sum()) for p in parts) for parts in (steps, turns))
    wanted = (stepped / max(turned, _TINY)) ** 0.5
    length, result = min(max(wanted, 1), reach), []
    for own, root, step, turn, last in zip(leaves, roots[0], steps, turns, two, strict=True):
        moved = np.maximum((root + 2 * length * step + length**2 * turn) ** 2, last / 100)
        result.append(np.where(own.free[:, None], moved / moved.sum(axis=1, keepdims=True), last))
    return result, wanted > reach


def best_start(
    network: Network,
    expectation: Expectation,
    own: Sequence[Leaves],
    hidden: Collection[str],
    seed: int,
    report: Progress,
) -> list[Leaves]:
    if not expectation.has_gaps:
        return list(own)
    rng, pairs = np.random.default_rng(seed), list(zip(expectation.families, own, strict=True))
    told_apart = {
        network.base(name)
        for family, leaves in pairs
        for name in family.parents
        if network.base(name) in hidden and network.base(name) != family.tree.variable
        if _depends_on(family, leaves, name)
    }
    read = {network.base(name) for family, leaves in pairs for name in family.parents}
    blank = read.intersection(hidden) - told_apart

    def drawn() -> list[Leaves]:
        start = []
        for family, leaves in pairs:
            share = 0.7 if blank.intersection(map(network.base, family.parents)) else _NOISE
            noise = rng.dirichlet(np.full(family.width, 2.0), len(leaves.numbers))
            mixed = leaves.numbers + share * leaves.free[:, None] * (noise - leaves.numbers)
            start.append(replace(leaves, numbers=mixed))
        return start

    if not blank:
        return drawn()
    trials = []
    for done in range(_STARTS):
        trials.append(maximise(expectation, drawn(), _TRIAL_PASSES, lambda share: None))
        report((done + 1) / _STARTS)
    best = max(trials, key=lambda trial: trial.objective)
    return [replace(leaves, numbers=n) for leaves, n in zip(own, best.numbers, strict=True)]


def _depends_on(family: Family, leaves: Leaves, parent: str) -> bool:
    others = np.delete(family.rows, family.parents.index(parent), axis=1)
    _, first, kinds = np.unique(others, axis=0, return_index=True, return_inverse=True)
    by_row = leaves.numbers[leaves.owners]
    return not np.allclose(by_row, by_row[first][kinds.ravel()])
