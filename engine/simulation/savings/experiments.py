"""One run in each skip mode, or of each method of weighting, for the app to chart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from engine.arguments import part_of
from engine.errors import LimitError, TsarError, worded
from engine.evidence import Evidence, result_columns
from engine.inference.posteriors import CELLS_PER_TREE, posteriors
from engine.simulation.savings.methods import SETTINGS, method_names, title
from engine.simulation.settings import SKIP_MODES, Settings
from engine.simulation.simulate import Progress, Simulation, run

Variants = Mapping[str, Mapping[str, Any]]  # by name, the settings that differ
# Kanazawa, Koller and Russell's four methods.
METHODS: Variants = {
    "likelihood weighting": {"integrate": False, "resample": False},
    "evidence integration": {"integrate": True, "resample": False},
    "resampling": {"integrate": False, "resample": True},
    "integration and resampling": {"integrate": True, "resample": True},
}
_SHORT_SLICES, _SHORT_DRAWS, _FEWEST_TRIALS = 100, 5_000_000, 100
# In cells handled, of which exact inference does some 100 million a second.
_AFFORDABLE_WORK = 5e8


@dataclass(frozen=True, eq=False)
class Setup:
    evidence: Evidence
    interest: tuple[str, ...]
    settings: Settings

    def run(self, progress: Progress | None = None, **changes: Any) -> Simulation:
        settings = replace(self.settings, **changes)
        return run(self.evidence, self.interest, settings, progress=progress)

    def shortened(self) -> "Setup":
        """With few enough slices and trials for a run to take a fraction of a second."""
        evidence = replace(self.evidence, slices=min(self.evidence.slices, _SHORT_SLICES))
        fitting = _SHORT_DRAWS // (evidence.slices * len(evidence.network.variables))
        trials = min(self.settings.trials, max(fitting, _FEWEST_TRIALS))
        return Setup(evidence, self.interest, replace(self.settings, trials=trials))

    def exact(self, max_work: float, progress: Progress) -> pd.DataFrame | None:
        """Laid out as the estimates are, or None if it would take more work than that."""
        network, slices = self.evidence.network, self.evidence.slices
        if slices * len(network.variables) * CELLS_PER_TREE > max_work:
            return None
        try:
            found = posteriors(self.evidence, self.interest, max_work=max_work, progress=progress)
        except LimitError:
            return None
        return pd.DataFrame(
            np.hstack([found.values[name] for name in self.interest]),
            pd.RangeIndex(slices, name="t"),
            result_columns(network, self.interest),
        )


class Comparison(NamedTuple):
    runs: dict[str, Simulation]
    notes: list[str]  # why a run is missing, and what the runs noted beside their doubts
    truth: pd.DataFrame | None = None  # the exact answer, where it was worked out


def compare(setup: Setup, variants: Variants, progress: Progress) -> Comparison:
    """One run per variant. One that fails is noted, unless they all do."""
    runs, failure = {}, None
    notes: dict[str, None] = {}
    for index, (name, changes) in enumerate(variants.items()):
        try:
            runs[name] = result = setup.run(part_of(progress, index, len(variants)), **changes)
            notes |= dict.fromkeys(note for note in result.notes if note not in result._doubts)
        except TsarError as error:
            failure = failure or error
            which = name if name in SKIP_MODES else title(name, setup.evidence)
            notes[f"No result for {which}. {worded(error, {})}"] = None
    if failure and not runs:
        raise failure
    return Comparison(runs, list(notes))


def compare_skipping(setup: Setup, progress: Progress) -> Comparison:
    return compare(setup, {mode: {"skip": mode} for mode in SKIP_MODES}, progress)


def largest_disagreement(runs: Sequence[Simulation]) -> float:
    first = runs[0].estimates
    return max(float(np.abs((result.estimates - first).to_numpy()).max()) for result in runs)


class Tracking(NamedTuple):
    comparison: Comparison
    error_by_slice: pd.DataFrame  # empty without the exact answer


def compare_weights(setup: Setup, progress: Progress) -> Tracking:
    """A run of each method of weighting. An error is the mean distance from the exact answer."""
    names = method_names(setup.evidence)
    variants = {name: SETTINGS[name] for name in names if name != "schedule"}  # it has no weights
    comparison = compare(setup, variants, part_of(progress, 0, 2))
    truth = setup.exact(_AFFORDABLE_WORK, part_of(progress, 1, 2))
    if truth is None:
        return Tracking(comparison, pd.DataFrame())
    errors = {
        name: (result.estimates - truth).abs().mean(axis=1)
        for name, result in comparison.runs.items()
    }
    return Tracking(comparison._replace(truth=truth), pd.DataFrame(errors))
