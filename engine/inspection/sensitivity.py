"""From a wrong answer to the leaves behind it: which move it most, and how far each must go.

One number of a leaf is turned at a time, and the leaf's other values keep their proportions.
The answer is yes / (yes + no), where each is the likelihood of the evidence with that outcome.
"""

from dataclasses import dataclass, replace
from math import inf
from typing import NamedTuple

import numpy as np

from engine.arguments import Progress, held_at, silent
from engine.editing.tree_edits import Place, set_leaf
from engine.errors import Problem, TsarError
from engine.evidence import Evidence, Observations, read_evidence
from engine.inference.conflicts import impossible
from engine.inference.gradients import gradient
from engine.inference.slice_potentials import TreeName, leaf_array, tree_of
from engine.inspection.parameter_tuning import Knob, search, turned
from engine.network import Network
from engine.tables import Table
from engine.trees import Context, Split, Tree, context_at, subtree, walk

_ROUNDING = 1e-11  # of a difference, against the terms that it is the difference of
_MAX_LOG = 600  # an entry of 0 that the evidence strongly favours has a derivative past any float


class Query(NamedTuple):
    """P(variable = value in slice t | all the evidence)."""

    variable: str
    value: int
    t: int = 0


@dataclass(frozen=True)
class Influence:
    place: Place
    value: int
    entry: float  # the number that the leaf gives the value
    derivative: float  # of the answer, by that number
    needed: float | None = None  # the entry that would make the answer the target

    @property
    def change(self) -> float:
        return inf if self.needed is None else abs(self.needed - self.entry)


class Sensitivity(NamedTuple):
    probability: float
    leaves: list[Influence]  # strongest first. Numbers that do not move the answer are left out
    notes: tuple[str, ...] = ()


def sensitivity(
    evidence: Evidence,
    query: Query,
    target: float | None = None,
    max_work: float = inf,
    progress: Progress | None = None,
) -> Sensitivity:
    report = progress or silent
    if target is not None and not 0 <= target <= 1:
        raise TsarError(Problem(f"The target cannot be {target}.", "Give a number from 0 to 1."))
    if_yes, if_no = _outcomes(evidence, query)
    by_yes, log_yes = gradient(if_yes, max_work)
    report(0.25)
    by_no, log_no = gradient(if_no, max_work)
    report(0.5)
    log_total = float(np.logaddexp(log_yes, log_no))
    if log_total == -inf:
        raise impossible(evidence, max_work)
    yes, no = float(np.exp(log_yes - log_total)), float(np.exp(log_no - log_total))
    found: dict[Knob, Influence] = {}
    for name in by_yes:
        tree = tree_of(evidence.network, name)
        entries = leaf_array(tree)
        if entries.shape[1] == 1:
            continue  # the one value of a variable must have probability 1
        (up, up_size), (down, down_size) = (
            _slopes(logs[name] - log_total, entries) for logs in (by_yes, by_no)
        )
        slopes = no * up - yes * down
        moves = np.abs(slopes) > _ROUNDING * (no * up_size + yes * down_size)
        needed = np.full(entries.shape, np.nan)
        if target is not None:
            with np.errstate(all="ignore"):  # where yes and no are lines, this solves for the step
                step = (target - yes) / ((1 - target) * up - target * down)
                needed = np.where(1 + step * (up + down) > _ROUNDING, entries + step, np.nan)
        paths = [path for path, node, _ in walk(tree) if not isinstance(node, Split)]
        for leaf, value in np.argwhere(moves).tolist():
            found[Knob(name, leaf, value)] = Influence(
                Place(name.variable, paths[leaf], name.initial),
                value,
                float(entries[leaf, value]),
                float(slopes[leaf, value]),
                _entry(float(needed[leaf, value])),
            )
    # Rounded, so that the two values of a coin stand in their order.
    knobs = sorted(found, key=lambda knob: -float(f"{abs(found[knob].derivative):.9g}"))
    repeated = [knob for knob in knobs if _is_repeated(if_yes, knob.tree)]
    notes: tuple[str, ...] = ()
    if target is not None and repeated:
        searched, notes = search(if_yes, if_no, repeated, target, max_work, held_at(report, 0.75))
        found |= {knob: replace(found[knob], needed=searched.get(knob)) for knob in repeated}
    return Sensitivity(yes, [found[knob] for knob in knobs], notes)


def evidence_up_to(
    network: Network, observations: Observations, t: int | None
) -> tuple[Evidence, int]:
    """Evidence that reaches the slice asked about: by default the last one observed, or 1."""
    given = read_evidence(network, observations)
    t = max(given.by_slice, default=int(network.dynamic)) if t is None else t
    if network.dynamic and t >= given.slices:
        given = read_evidence(network, observations, t + 1)
    return given, t


def with_entry(network: Network, place: Place, value: int, entry: float) -> Network:
    [leaf] = leaf_array(subtree(_tree_at(network, place), place.path))
    return set_leaf(network, place, [float(f"{p:.15g}") for p in turned(leaf, value, entry)])


def one_per_leaf(influences: list[Influence]) -> list[Influence]:
    """The least change first, where there is a target, and otherwise still the strongest."""
    best: dict[Place, Influence] = {}
    for influence in sorted(influences, key=lambda each: round(each.change, 9)):
        best.setdefault(influence.place, influence)
    return list(best.values())


def context_of(network: Network, place: Place) -> Context:
    return context_at(_tree_at(network, place), place.path)


def in_words(network: Network, influence: Influence) -> str:
    """Such as "P(Wet = yes | Rain = no)"."""
    variable, _, initial = influence.place
    event = f"{variable} = {network.variables[variable][influence.value]}"
    given = network.describe(context_of(network, influence.place))
    return f"P({event}{' | ' if given else ''}{given}){' in slice 0' if initial else ''}"


def _tree_at(network: Network, place: Place) -> Tree:
    return tree_of(network, TreeName(place.variable, place.initial))


def _outcomes(evidence: Evidence, query: Query) -> tuple[Evidence, Evidence]:
    """The evidence, with the query true and with it false."""
    variable, value, t = query
    if not 0 <= t < evidence.slices:
        cause = f"There is no slice {t}: the last is {evidence.slices - 1}."
        raise TsarError(Problem(cause, "Pick another."))
    seen, size = evidence.at(t), len(evidence.network.variables[variable])
    if variable in seen.hard | seen.decided:
        cause = f"{evidence.describe(t, variable)} is part of the evidence, so no leaf can move it."
        raise TsarError(Problem(cause, "Ask about another variable, or clear that observation."))
    likelihoods = np.array(seen.soft.get(variable, [1.0] * size))

    def given(mask: Table) -> Evidence:
        soft = seen.soft | {variable: tuple((likelihoods * mask).tolist())}
        by_slice = dict(sorted({**evidence.by_slice, t: replace(seen, soft=soft)}.items()))
        return replace(evidence, by_slice=by_slice, slices=max(by_slice) + 1)

    [chosen] = np.eye(1, size, value)
    return given(chosen), given(1 - chosen)


def _slopes(logs: Table, entries: Table) -> tuple[Table, Table]:
    """For each entry: its own derivative less the others' that give way, and the two together."""
    own = np.exp(np.minimum(logs, _MAX_LOG))
    rest, weighted = _sum_of_others(entries), _sum_of_others(entries * own)
    evenly = _sum_of_others(own) / max(1, entries.shape[1] - 1)
    others = np.divide(weighted, rest, out=evenly, where=rest > 0)
    return own - others, own + others


def _sum_of_others(table: Table) -> Table:
    """Not the total less each cell, which would lose a small rest beside a large cell."""
    padded = np.pad(table, ((0, 0), (1, 1)))
    before, after = padded.cumsum(axis=1), padded[:, ::-1].cumsum(axis=1)[:, ::-1]
    return np.asarray(before[:, :-2] + after[:, 2:])


def _entry(number: float) -> float | None:
    return min(1.0, max(0.0, number)) if -_ROUNDING <= number <= 1 + _ROUNDING else None


def _is_repeated(evidence: Evidence, tree: TreeName) -> bool:
    """Whether it serves several slices, so that yes and no are curves and not lines."""
    skips_first = tree.variable in (evidence.network.initial or ())
    return not tree.initial and evidence.slices > (2 if skips_first else 1)
