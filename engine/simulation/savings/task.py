"""What methods are compared on: sets of observations, and the true answer for each."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine import words
from engine.arguments import Progress
from engine.errors import LimitError, Problem, TsarError
from engine.evidence import Evidence, Observations, Seen, read_evidence
from engine.inference.posteriors import CELLS_PER_TREE, posteriors
from engine.network import Network
from engine.notes import Note, Option
from engine.relevance.variables import variables_of_interest
from engine.simulation.generate import trajectories
from engine.simulation.plan import sensors_in
from engine.simulation.samplers.costs import filter_seconds
from engine.simulation.samplers.tree_arrays import Floats
from engine.simulation.savings.methods import Method, busy_time

DRAWN_SLICES, DRAWN_SETS = 40, 7
REFERENCE_TRIALS = 16  # times those of a run that is compared
_TRIALS, _FEWEST_TRIALS = 2000, 500
_RUN_SECONDS = 0.15


@dataclass(frozen=True, eq=False)
class Task:
    sets: tuple[Evidence, ...]  # of observations, all of the same variables
    interest: tuple[str, ...]
    drawn: bool  # from the network, since none were given

    def trials(self) -> int:
        """For one run: fewer where the usual number would leave time for too few runs."""
        network, slices = self.sets[0].network, self.sets[0].slices
        seconds = slices * filter_seconds(network, network.variables, self.interest, _TRIALS)
        return max(_FEWEST_TRIALS, int(round(_TRIALS * min(1, _RUN_SECONDS / seconds), -2)))


class Truth(NamedTuple):
    answer: Floats  # a row per slice, and a column per value of each variable of interest
    seconds: float
    exact: bool = True
    variance: float = 0.0  # of a sampled answer, as a mean over those


def task_for(
    network: Network,
    observations: Observations,
    *,
    interest: Iterable[str] | None = None,
    sensors: Iterable[str] | None = None,
    slices: int | None = None,
    seed: int = 0,
    sets: int = DRAWN_SETS,
) -> Task:
    """With the observations that are given, or else with some sets drawn from the network."""
    given = read_evidence(network, observations, slices)
    if seen := sensors_in(given):
        if sensors is not None:
            cause = "Sensors are named, but the observations already say what is seen."
            raise TsarError(Problem(cause, "Give one or the other."))
        wanted = variables_of_interest(network, interest, given.observed or network.sensors)
        return Task((given,), wanted, drawn=False)
    seen = network.require(network.sensors if sensors is None else sensors, "sensor")
    if not set(seen) - set(network.decisions):
        cause = "The methods differ in how they use observations, and the network has no sensors."
        remedy = Note(
            "Name the variables that are seen",
            Option.SENSORS,
            ", or give observations",
            Option.EVIDENCE,
            ".",
        )
        raise TsarError(Problem(cause, remedy, kind="no sensors"))
    if given.decided:
        cause = "The observations give only decisions, which weight no trial."
        raise TsarError(
            Problem(cause, "Observe a sensor too, or give none, so that they are drawn.")
        )
    if slices is None and network.dynamic:
        slices = slices_to_draw(network)
    drawn = drawn_sets(network, seen, slices or 1, sets, seed)
    if not sensors_in(drawn[0]):
        cause = "This model observes only after an action, so one slice has no observations."
        raise TsarError(Problem(cause, "Ask for more slices."))
    drawn = tuple(replace(each, notes=given.notes) for each in drawn)
    return Task(drawn, variables_of_interest(network, interest, seen), drawn=True)


def slices_to_draw(network: Network) -> int:
    return max(min(network.horizon or DRAWN_SLICES, DRAWN_SLICES), 2)


def drawn_sets(
    network: Network, sensors: Iterable[str], slices: int, count: int, seed: int
) -> tuple[Evidence, ...]:
    """Sequences from the network itself. Whoever acts knows the actions, so they are given too."""
    table, seen = trajectories(network, count, slices, seed), set(sensors)
    codes = {name: table[name].cat.codes.to_numpy().reshape(count, -1) for name in table}
    hard = [name for name in network.variables if name in seen and name not in network.decisions]

    def at(number: int, t: int) -> Seen:
        def values(names: Iterable[str]) -> dict[str, int]:
            return {name: int(codes[name][number, t]) for name in names}

        return Seen(
            values(hard if t >= network.observed_from else ()), {}, values(network.decisions)
        )

    return tuple(
        Evidence(network, {t: one for t in range(slices) if (one := at(n, t)) != Seen()}, slices)
        for n in range(count)
    )


def drawn_note(sets: int, evidence: Evidence) -> str:
    over = f", of {evidence.slices:,} slices{' each' if sets > 1 else ''}"
    shown = words.some([*evidence.observed, *evidence.decided], 4)
    return Note(
        f"No observations were given, so {words.count(sets, 'set')} of them "
        f"{'was' if sets == 1 else 'were'} drawn from the network"
        f"{over if evidence.network.dynamic else ''}: the values of {shown}.",
        kind="drawn observations",
    )


def exact_truth(
    evidence: Evidence, interest: tuple[str, ...], max_work: float, progress: Progress
) -> Truth | None:
    """None if it would take more work than that, in cells handled."""
    if evidence.slices * len(evidence.network.variables) * CELLS_PER_TREE > 4 * max_work:
        return None
    began = busy_time()
    try:
        found = posteriors(evidence, interest, max_work=max_work, progress=progress)
    except LimitError:
        return None
    return Truth(np.hstack([found.values[name] for name in interest]), busy_time() - began)


def sampled_truth(
    evidence: Evidence, methods: Iterable[Method], progress: Progress
) -> Truth | None:
    """From a much larger run of the first method in which some trial lives."""
    for method in methods:
        run = method.run(evidence, -1, REFERENCE_TRIALS * method.settings.trials, progress)
        if not run.tally.died:
            pool = method.pool(evidence.slices)
            pool.add(run.tally)
            summary = pool.summary()
            return Truth(summary.estimates, run.seconds, False, float(np.mean(summary.errors**2)))
    return None
