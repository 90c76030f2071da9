"""Finds the probability that gives an answer its target, where every slice reuses the leaf.

There is no formula for it, so it is searched for. Each pass tries one entry of every leaf at once.
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from engine.arguments import Progress
from engine.errors import LimitError
from engine.evidence import Evidence
from engine.inference.forward_backward import log_likelihood
from engine.inference.slice_potentials import VARIANT, Model, TreeName, leaf_array, tree_of
from engine.tables import Table

MAX_SEARCHED = 256  # entries
_MAX_WORK = 5e8  # in one pass, of which a search makes some 50
_PASSES_PER_BUDGET = 10
_STOPS = (0.03, 0.15, 0.4, 0.7, 0.95, 1 - 1e-9, 1)  # shares of the way from an entry to 0, or to 1


class Knob(NamedTuple):
    tree: TreeName
    leaf: int
    value: int


def turned(leaf: Table, value: int, entry: float) -> Table:
    """The other values keep their proportions or, if they had nothing, share evenly."""
    is_other = np.arange(len(leaf)) != value
    others = leaf * is_other if leaf[is_other].any() else is_other * 1.0
    return np.where(is_other, others / others.sum() * (1 - entry), entry)


def search(
    if_yes: Evidence,
    if_no: Evidence,
    knobs: Sequence[Knob],
    target: float,
    max_work: float,
    progress: Progress,
) -> tuple[dict[Knob, float], tuple[str, ...]]:
    """The nearest entry for each knob that has one, and a note if only the first were tried."""
    values = if_yes.network.variables
    coins = {knob for knob in knobs if len(values[knob.tree.variable]) == 2}
    mirrored = {knob for knob in coins if knob.value and knob._replace(value=0) in coins}
    distinct = [knob for knob in knobs if knob not in mirrored]
    tried, work = distinct[:MAX_SEARCHED], min(max_work / _PASSES_PER_BUDGET, _MAX_WORK)
    while True:
        try:
            allowed = work if tried[1:] else inf
            found = _Search(if_yes, if_no, tried, target, allowed, progress).roots()
            break
        except LimitError:
            if not tried[1:]:
                raise
            tried = tried[: len(tried) // 2]
    found |= {k: 1 - found[twin] for k in mirrored if (twin := k._replace(value=0)) in found}
    if len(tried) == len(distinct):
        return found, ()
    note = (
        "A leaf that serves every slice takes a search, so what is needed was worked out only "
        f"for the strongest {len(tried):,} of {len(distinct):,} such numbers."
    )
    return found, (note,)


class _Search:
    def __init__(
        self,
        if_yes: Evidence,
        if_no: Evidence,
        knobs: Sequence[Knob],
        target: float,
        work: float,
        progress: Progress,
    ) -> None:
        self._progress = progress
        self._outcomes, self._knobs, self._target, self._work = (if_yes, if_no), knobs, target, work
        self._leaves = {k.tree: leaf_array(tree_of(if_yes.network, k.tree)) for k in knobs}

    def roots(self) -> dict[Knob, float]:
        from scipy.optimize.elementwise import find_root

        every = np.arange(len(self._knobs))
        now = np.array([self._leaves[tree][leaf, value] for tree, leaf, value in self._knobs])
        miss_now = self._miss(now, every)
        best = np.where(np.abs(miss_now) < 1e-13, now, inf)
        for end in (0, 1):
            near, far = self._brackets(now, miss_now, end)
            crossing = np.flatnonzero(~np.isnan(far))
            if len(crossing):
                bracket = np.minimum(near, far)[crossing], np.maximum(near, far)[crossing]
                tolerances = {"fatol": 1e-13}
                root = find_root(self._miss, bracket, args=(crossing,), tolerances=tolerances).x
                nearer = np.abs(root - now[crossing]) < np.abs(best - now)[crossing]
                best[crossing[nearer]] = root[nearer]
        return {knob: x for knob, x in zip(self._knobs, best.tolist(), strict=True) if x < inf}

    def _brackets(self, now: Table, miss_now: Table, end: int) -> tuple[Table, Table]:
        """On the way to `end`, the stops on each side of where the target is first passed."""
        near, far = now.copy(), np.full(len(now), np.nan)
        for share in _STOPS:
            open_ = np.flatnonzero(np.isnan(far))
            if len(open_):
                entries = (now * (1 - share) + end * share)[open_]
                passed = self._miss(entries, open_) * np.sign(miss_now[open_]) <= 0
                far[open_[passed]], near[open_[~passed]] = entries[passed], entries[~passed]
        return near, far

    def _miss(self, entries: Table, knobs: "np.ndarray") -> Table:
        """The answer less its target, in one variant of the network for each of these knobs."""
        self._progress(0)
        variants: dict[TreeName, Table] = {}
        for variant, (number, entry) in enumerate(zip(knobs, entries, strict=True)):
            tree, leaf, value = self._knobs[int(number)]
            if tree not in variants:
                variants[tree] = np.repeat(self._leaves[tree][..., None], len(knobs), axis=2)
            variants[tree][leaf, :, variant] = turned(self._leaves[tree][leaf], value, entry)
        yes, no = (
            log_likelihood(Model(outcome, variants=variants).slices(), self._work, (VARIANT,))
            for outcome in self._outcomes
        )
        with np.errstate(invalid="ignore"):  # no number, where the evidence becomes impossible
            return np.asarray(np.exp(yes - np.logaddexp(yes, no)) - self._target)
