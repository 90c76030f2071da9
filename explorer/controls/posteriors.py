"""The posteriors under the one set of evidence, for a page to draw on its pictures."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from engine import words
from engine.errors import LimitError, TsarError
from engine.evidence import Evidence
from engine.inference.posteriors import Posteriors, posteriors
from engine.inspection.beliefs import MAX_ESTIMATED_LEAVES, MAX_WORK, Estimates, beliefs, estimates
from engine.network import Network
from engine.policies import policy_of
from engine.trees import Leaf, Path, Split, leaf_count, walk
from explorer.controls.evidence import evidence_of, observe
from explorer.controls.widgets import say
from explorer.drawing.with_evidence import estimate_badge, observed_at
from explorer.workspace import Workspace, shared

T = TypeVar("T")
_ROUNDING = 1e-9
_SPARE_WORK = MAX_WORK // 10  # for a series that nobody has asked for


class _Remember(Protocol):
    def __call__(self, key: Hashable, make: Callable[[], T]) -> T: ...


@dataclass(frozen=True, eq=False)
class _Outcome:
    evidence: Evidence  # which keeps its network alive, so that no other can take its id
    found: Posteriors | None = None
    smoothed: bool = False
    refusal: TsarError | None = None


class Answers:
    """At the slice that the timeline has picked. Without `network`, of the work's own."""

    def __init__(
        self, work: Workspace, network: Network | None = None, smoothing: bool = True
    ) -> None:
        """Without `smoothing` the answers are filtered, whatever the timeline was last set to."""
        self._work = work
        evidence = replace(evidence_of(work), network=network or work.network)
        self.may_smooth = smoothing and work.network.dynamic
        smooth = self.wants_smoothing = self.may_smooth and shared.SMOOTH.get(work, False)
        is_own = evidence.network is work.network
        self.key = None if is_own else id(evidence.network), work.observations_id, smooth
        self._remember: _Remember = work.share if is_own else work.remember
        outcome = self._remember(("answers", self.key), lambda: _work_out(evidence, smooth))
        self.evidence, self.t = outcome.evidence, _picked_slice(work, outcome.evidence)
        self.found, self.smoothed, self.refusal = outcome.found, outcome.smoothed, outcome.refusal

    @property
    def estimated(self) -> bool:
        return isinstance(self.found, Estimates)

    @property
    def beliefs(self) -> dict[str, list[float]]:
        """Empty if the evidence is impossible."""
        tables = self.found.values if self.found else {}
        return {name: table[self.t].tolist() for name, table in tables.items()}

    @property
    def observed(self) -> dict[str, str | None]:
        """Each variable's value, or None where the evidence is soft."""
        return observed_at(self.evidence, self.t)

    @property
    def evidence_used(self) -> Evidence:
        """A filtered answer knows nothing of later slices."""
        evidence = self.evidence
        last = max([self.t, *evidence.by_slice]) if self.smoothed else self.t
        by_slice = {t: seen for t, seen in evidence.by_slice.items() if t <= last}
        return replace(evidence, by_slice=by_slice, slices=last + 1)

    @property
    def badge(self) -> str:
        """What a reader of the bars must know: that they are estimates, or follow no policy."""
        network = self.evidence.network
        decided = () if network.dynamic else self.evidence.at(0).decided
        random = any(name not in decided for name in at_random(network))
        warnings = [estimate_badge(self.found, self.t), "random actions" if random else ""]
        return "; ".join(filter(None, warnings))

    @property
    def looks(self) -> dict[str, Any]:
        """The keywords that put bars on a network's picture, and let a click observe a value."""
        shown = {"beliefs": self.beliefs, "observed": self.observed, "badge": self.badge}
        return shown | {"on_value": self.toggle}

    def toggle(self, name: str, value: str) -> None:
        """Observes the value or, if it is observed already, clears it."""
        observe(self._work, self.t, name, None if self.observed.get(name) == value else value)
        shared.SLICE.set(self._work, self.t)

    def other_way(self, name: str) -> NDArray[np.float64] | None:
        """By slice and value: smoothed if the bars are filtered, and the reverse. Only if cheap."""
        if not self.found or self.estimated or not self.evidence.by_slice:
            return None

        def work_out() -> NDArray[np.float64] | None:
            with suppress(LimitError):
                smooth = not self.smoothed
                return posteriors(
                    self.evidence, [name], smooth=smooth, max_work=_SPARE_WORK
                ).values[name]
            return None

        return self._remember(("other way", self.key, name), work_out)

    def reach(self, name: str, at_start: bool = False) -> dict[Path, float]:
        """How likely each leaf of a variable's or a reward's tree is to be reached.

        `at_start` means slice 0's tree. Empty where the tree does not apply to the picked slice.
        """
        network = self.evidence.network
        if name in network.rewards:
            tree = network.rewards[name]
        else:
            tree = (network.first_slice if at_start else network).cpts[name]
            applying = (network if self.t else network.first_slice).cpts[name]
            seen = self.evidence.at(self.t)
            if tree is not applying or name in seen.decided:
                return {}
        if not self.found or (self.estimated and leaf_count(tree) > MAX_ESTIMATED_LEAVES):
            return {}

        def work_out() -> _Outcome:
            if self.estimated:
                return _Outcome(self.evidence, estimates(self.evidence, trees=[tree]))
            with suppress(LimitError):
                found = posteriors(
                    self.evidence, trees=[tree], smooth=self.smoothed, max_work=MAX_WORK
                )
                return _Outcome(self.evidence, found)
            return _Outcome(self.evidence)

        found = self._remember(("reach", self.key, name, at_start), work_out).found
        if not found or not found.reach[0][self.t].any():
            return {}
        paths = (path for path, node, _ in walk(tree) if not isinstance(node, Split))
        return dict(zip(paths, found.reach[0][self.t].tolist(), strict=True))


def at_random(network: Network) -> list[str]:
    """The decisions that have no policy, so that each of their actions is equally likely."""
    policy = policy_of(network)
    return [
        name
        for name in network.decisions
        if isinstance(tree := policy[name], Leaf) and len(tree) > 1 and max(tree) == min(tree)
    ]


def _work_out(evidence: Evidence, smooth: bool) -> _Outcome:
    names = list(evidence.network.variables)
    # Where the slices to forecast make smoothing too large, the observed ones alone may fit.
    observed = replace(evidence, slices=max([1, *evidence.by_slice]) + 1)
    try:
        for attempt in (evidence, observed) if smooth and evidence.by_slice else ():
            with suppress(LimitError):
                found = posteriors(attempt, names, smooth=True, max_work=MAX_WORK)
                return _Outcome(attempt, found, smoothed=True)
        # With nothing observed, there is no hindsight to add.
        return _Outcome(evidence, beliefs(evidence, names), smooth and not evidence.by_slice)
    except TsarError as error:
        return _Outcome(evidence, refusal=error.with_traceback(None))


def compare_answers(work: Workspace, before: Network, after: Network) -> tuple[Answers, Answers]:
    """Works the bars out afresh on both sides of a reversal, and says how far any has moved."""
    one, other = Answers(work, before), Answers(work, after)
    if not one.found or not other.found:
        say(str(one.refusal or other.refusal), "error")
        return one, other
    pairs = zip(one.beliefs.values(), other.beliefs.values(), strict=True)
    moved = max(float(np.abs(np.subtract(*pair)).max()) for pair in pairs)
    observations = len(one.evidence.observations())
    given = (
        f"Given {words.count(observations, 'observation')}" if observations else "With no evidence"
    )
    if after.dynamic:
        given = f"{given}, at slice {one.t}"
    differ = f"{given}, the bars differ by at most {words.figure(moved, 1)}."
    if moved >= _ROUNDING and (one.estimated or other.estimated):
        say(
            f"{differ} They are estimated from random "
            "trials, so they wobble a little; a reversal does not change what they estimate.",
            "note",
        )
    elif moved < _ROUNDING:
        say(
            f"{given}, no bar has moved. Both sides were worked out separately: the arcs and the "
            "trees differ, and every answer is the same. Click a value to try other evidence.",
            "good",
        )
    else:
        say(differ, "note")
    return one, other


def _picked_slice(work: Workspace, evidence: Evidence) -> int:
    """At first the last one observed, and never slice 0, which lacks half of the picture."""
    default = max([1, *evidence.by_slice])
    return min(shared.SLICE.get(work, default), evidence.slices - 1)
