"""What `auto` chooses: the integration and its budget, resampling and the skip mode.

The choice depends on the network, the observations and the seed, and never on the clock, so a run
can be repeated. Costs are reckoned from the trees' sizes, and gains are measured by a small pilot.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.evidence import Evidence
from engine.network import Network
from engine.notes import Note
from engine.relevance.later_uses import under_policy
from engine.relevance.reasons import surely_drawn
from engine.relevance.variables import relevant_variables
from engine.simulation.plan import integrated, prepare, sensors_in
from engine.simulation.samplers.costs import filter_seconds, scheduling_seconds
from engine.simulation.savings.pilot import pilot, stays_even
from engine.simulation.settings import Settings

_USUAL_TRIALS = 10_000  # costs are reckoned for these, so that more trials change no method
# Integration is taken at up to this cost with no gain in sight: it also lets a trial count by its
# leaf, and guards against a surprising observation, neither of which the pilot sees.
_BENEFIT_OF_DOUBT = 1.45
_COMPOUNDING = 1.5  # the squared error grows as this power of the weights' unevenness
_SMALL_BUDGET = 2000  # leaves added, which is tried where the default budget is costly
_WORTH_SKIPPING = 0.6  # of the relevant draws. Under this, deciding to skip costs what it saves
_WORTH_PLANNING = 0.3  # the most that planning a schedule may cost, as a share of the run
_SLICES_FOR_GAIN, _SLICES_FOR_SKIPPING = 40, 12


class Choice(NamedTuple):
    settings: Settings  # with nothing left to choose
    notes: tuple[str, ...] = ()  # one that names the choice, if there was any to make


def choose(evidence: Evidence, interest: Sequence[str], settings: Settings) -> Choice:
    """Without `auto`, the settings as they are. With it, those not at their defaults are kept."""
    return next(choices(evidence, interest, settings))


def choices(evidence: Evidence, interest: Sequence[str], settings: Settings) -> Iterator[Choice]:
    """The choice, and then the other methods, in case every trial dies."""
    if not settings.auto:
        yield Choice(settings)
        return
    chooser = _Chooser(evidence, interest, replace(settings, auto=False))
    for number, chosen in enumerate(chooser.methods()):
        yield Choice(chosen, (_note(chosen, evidence, fallen_back=number > 0),))


class _Chooser:
    def __init__(self, evidence: Evidence, interest: Sequence[str], asked: Settings) -> None:
        self._evidence, self._interest, self._asked = evidence, interest, asked
        self._sensors = sensors_in(evidence)
        self._given = (*self._sensors, *evidence.decided)
        rewarded = () if asked.rewards_from is None else evidence.network.read_by_rewards
        self._needed = (*interest, *self._given, *rewarded)

    def methods(self) -> Iterator[Settings]:
        asked = self._asked
        if not self._sensors:
            yield self._with_skip_mode(asked)
            return
        first = self._with_resampling(self._with_skip_mode(self._with_integration(asked)))
        others = [
            replace(
                asked, integrate=integrate and asked.integrate, resample=resample, skip=first.skip
            )
            for resample in (asked.resample or self._evidence.slices > 1, asked.resample)
            for integrate in (True, False)
        ]
        yield from dict.fromkeys([first, *others])

    def _with_skip_mode(self, settings: Settings) -> Settings:
        if settings.skip != "schedule" or not settings.auto_skip or self._schedule_pays(settings):
            return settings
        return replace(settings, skip="structure")

    def _with_integration(self, settings: Settings) -> Settings:
        if not settings.integrate or settings.budget is not None:
            return settings
        plain, network = replace(settings, integrate=False), self._evidence.network
        if self._seconds(settings) <= _BENEFIT_OF_DOUBT * self._seconds(plain):
            return settings
        plan = prepare(self._evidence, self._interest, replace(plain, skip="structure"))
        measured = pilot(plan, self._evidence, settings.seed, _SLICES_FOR_GAIN)

        def time_to_an_error(candidate: Settings) -> float:
            if not candidate.integrate:
                return self._seconds(candidate)
            sampled = self._sampled(candidate)
            done = [s for s in self._sensors if set(sampled.in_slice_parents(s)) <= {*self._given}]
            gain = float(measured.gain_from(done) ** _COMPOUNDING)
            return self._seconds(candidate) / gain / (_BENEFIT_OF_DOUBT if done else 1)

        candidates, small = [plain, settings], network.leaves() + _SMALL_BUDGET
        large = self._sampled(settings).leaves() > 2 * small
        if (
            large
            and len(self._sensors) > 1
            and any(map(self._is_cheap_to_integrate, self._sensors))
        ):
            candidates.append(replace(settings, budget=small))
        return min(candidates, key=time_to_an_error)

    def _with_resampling(self, settings: Settings) -> Settings:
        """It can double a run's time, but doing without it where it is needed can cost far more."""
        if settings.resample or self._evidence.slices == 1:
            return settings
        plan = prepare(self._evidence, self._interest, settings)
        return replace(settings, resample=not stays_even(plan, self._evidence, settings.seed))

    def _is_cheap_to_integrate(self, sensor: str) -> bool:
        """Judged by a table over all that its ancestors in the slice read from outside it."""
        network = self._evidence.network
        above = network.ancestors([sensor])
        outside = {parent for name in above for parent in network.parents(name)} - above
        return network.rows(outside | above.intersection(network.decisions)) <= _SMALL_BUDGET

    def _schedule_pays(self, settings: Settings) -> bool:
        """The cheap tests come first, since planning a schedule can take longer than the run."""
        evidence, sampled = self._evidence, self._sampled(settings)
        relevant = relevant_variables(sampled, self._needed)
        followed = under_policy(sampled, self._given)
        read = relevant_variables(followed, self._needed)
        kept = surely_drawn(followed, read, (*self._interest, *self._given))
        if _draws(evidence, kept) >= (1 - _WORTH_SKIPPING) * _draws(evidence, relevant):
            return False
        trials = max(settings.trials, _USUAL_TRIALS)
        whole_run = evidence.slices * filter_seconds(sampled, relevant, self._interest, trials)
        if scheduling_seconds(followed, read) > _WORTH_PLANNING * whole_run:
            return False
        plan = prepare(evidence, self._interest, settings)
        measured = pilot(plan, evidence, settings.seed, _SLICES_FOR_SKIPPING)
        without = _draws(evidence.first(measured.slices), relevant)
        return bool(measured.drawn.sum() < (1 - _WORTH_SKIPPING) * without)

    def _sampled(self, settings: Settings) -> Network:
        if settings.integrate and self._sensors:
            return integrated(self._evidence, settings.budget)[0]
        return self._evidence.network

    def _seconds(self, settings: Settings) -> float:
        network = self._sampled(settings)
        drawn = relevant_variables(network, self._needed)
        return filter_seconds(network, drawn, self._interest, _USUAL_TRIALS)


def _draws(evidence: Evidence, names: Iterable[str]) -> int:
    return sum(map(evidence.draws().__getitem__, names))


def method_in_words(settings: Settings, evidence: Evidence) -> str:
    """Such as "evidence integration with resampling"."""
    observed = bool(sensors_in(evidence))
    method = "likelihood weighting" if observed else "plain sampling, as nothing is observed"
    if observed and settings.integrate:
        within = "" if settings.budget is None else f" within {settings.budget:,} leaves"
        method = f"evidence integration{within}{' with resampling' if settings.resample else ''}"
    elif observed and settings.resample:
        method = "resampling with no evidence integration"
    return method


def described(settings: Settings, evidence: Evidence) -> str:
    """Such as "evidence integration with resampling, without the schedule"."""
    skipping = {
        "none": "with no skipping",
        "structure": "without the schedule",
        "schedule": "with the schedule",
        "lazy": "with lazy sampling",
    }
    return f"{method_in_words(settings, evidence)}, {skipping[settings.skip]}"


def _note(settings: Settings, evidence: Evidence, fallen_back: bool) -> Note:
    after = " Every trial of its first choice died." if fallen_back else ""
    return Note(f"Auto chose {described(settings, evidence)}.{after}", kind="chosen")
