"""Impossible evidence: which of the observations cannot all be true."""

from math import inf

from engine.errors import LimitError, Problem, TsarError
from engine.evidence import Evidence, Observation
from engine.inference.forward_backward import log_likelihood
from engine.inference.slice_potentials import Model
from engine.words import capped, listing

_MAX_TESTS = 100  # past these, the conflict that is named may hold more than it needs
_NAMED = 8


class ImpossibleEvidenceError(TsarError):
    conflict: tuple[Observation, ...] = ()  # without any one of them, the others are possible


def impossible(evidence: Evidence, max_work: float = inf) -> ImpossibleEvidenceError:
    conflict = _Search(evidence, max_work).needed([], evidence.observations())
    *others, last = (evidence.describe(*observation) for observation in conflict)
    others = capped(others, _NAMED - 1, "{:,} more observations")
    if evidence.decided:
        others.append("the decisions that are set")
    if others:
        cause, remedy = f"is impossible, given {listing(others)}.", "Change or remove one of them."
    else:
        cause, remedy = "is impossible: the network gives it no chance.", "Change or remove it."
    opening = last if conflict[-1].variable in evidence.at(conflict[-1].t).hard else "T" + last[1:]
    error = ImpossibleEvidenceError(Problem(f"{opening} {cause}", remedy, kind="impossible"))
    error.conflict = tuple(conflict)
    return error


class _Search:
    """Junker's QuickXplain: halve the suspects, and keep a half only if it is needed."""

    def __init__(self, evidence: Evidence, max_work: float) -> None:
        self._evidence, self._max_work, self._tests = evidence, max_work, 0

    def needed(self, given: list[Observation], suspects: list[Observation]) -> list[Observation]:
        """Of the suspects, which are impossible beside `given`, no more than it takes."""
        if len(suspects) == 1 or self._tests >= _MAX_TESTS:
            return suspects
        early, late = suspects[: len(suspects) // 2], suspects[len(suspects) // 2 :]
        late = [] if self._impossible(given + early) else self.needed(given + early, late)
        if late and self._impossible(given + late):
            return late
        return self.needed(given + late, early) + late

    def _impossible(self, observations: list[Observation]) -> bool:
        self._tests += 1
        slices = Model(self._evidence.only(observations)).slices()
        try:
            return float(log_likelihood(slices, self._max_work)) == -inf
        except LimitError:
            return False  # with less observed it may not fit, so these stay suspects
