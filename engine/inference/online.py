"""The exact filter, fed one slice at a time. It takes the same step as `exact` does."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from math import inf
from typing import Any, Self

import numpy as np

from engine.errors import LimitError, Problem
from engine.evidence import Evidence, Seen
from engine.inference.conflicts import ImpossibleEvidenceError
from engine.inference.forward_backward import advance, forward_work
from engine.inference.posteriors import ZeroProbabilityError, filtered_answers
from engine.inference.potentials import Message
from engine.inference.slice_potentials import Model, Slice
from engine.network import Network
from engine.notes import Note, Option
from engine.relevance.variables import relevant_variables
from engine.tables import Table
from engine.words import some

_SLICES_KEPT = 512  # of different readings, so that the memory is bounded
_SLICES_REHEARSED = 12  # in which the belief has time to join up


class _Slices:
    """Builds each slice with no knowledge of the later ones, so it carries all that may be read."""

    def __init__(self, network: Network, interest: Sequence[str], followed: Sequence[str]) -> None:
        self.network, self.interest, self.followed = network, interest, followed
        parents = {parent for name in followed for parent in network.parents(name)}
        self._carried = frozenset(map(network.base, filter(network.is_previous, parents)))
        self._made: dict[Hashable, Slice] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return _Slices, (self.network, self.interest, self.followed)

    def after(self, before: Seen | None, seen: Seen) -> Slice:
        past = None if before is None else (before.hard | before.decided).items()
        key = (
            None if past is None else tuple(item for item in past if item[0] in self._carried),
            *(tuple(part.items()) for part in (seen.hard, seen.soft, seen.decided)),
        )
        if key not in self._made:
            if len(self._made) % _SLICES_KEPT == 0:
                self._made, self._model = {}, Model(Evidence(self.network, {}, 1), self.interest)
            self._made[key] = self._model.slice_after(before, seen, self._carried)
        return self._made[key]


@dataclass(frozen=True, eq=False)
class ExactBelief:
    """Where the filter stands. A step makes a new one, so a refused step changes nothing."""

    _slices: _Slices
    slices: int = 0  # that it has taken
    log_likelihood: float = 0.0
    estimates: Table = field(default_factory=lambda: np.zeros(0))
    _past: Message = field(default_factory=Message)
    _seen: Seen | None = None

    @classmethod
    def start(cls, network: Network, interest: Sequence[str]) -> Self | None:
        """It follows every variable or, if those do not fit, the relevant ones. None if neither."""
        relevant = relevant_variables(network, [*interest, *network.sensors, *network.decisions])
        sensed = Seen(dict.fromkeys(network.sensors, 0))
        for followed in dict.fromkeys([tuple(network.variables), relevant]):
            slices = _Slices(network, interest, followed)
            try:
                first, later = slices.after(None, sensed), slices.after(sensed, sensed)
                forward_work([first, *[later] * _SLICES_REHEARSED], inf)
            except LimitError:
                continue
            return cls(slices)
        return None

    @property
    def band(self) -> tuple[Table, Table]:
        return self.estimates, self.estimates

    def step(self, seen: Seen) -> Self:
        observed = [*seen.hard, *seen.soft]
        for name in set(observed).difference(self._slices.followed):
            cause = f"The filter does not follow {name}, since all the variables would not fit."
            raise LimitError(Problem(cause, "Start it with that variable among those of interest."))
        try:
            part = self._slices.after(self._seen, seen)
            present = advance(self._past, part, inf)
            answers, log_likelihood = filtered_answers(self._past, part, present, inf)
        except ZeroProbabilityError:
            raise self._impossible(seen) from None
        except LimitError as error:
            cause = f"At slice {self.slices}: {error.problems[0].cause}"
            remedy = Note(
                "Start a filter that samples, with a number of trials", Option.TRIALS, "."
            )
            raise LimitError(Problem(cause, remedy)) from None
        return replace(
            self,
            slices=self.slices + 1,
            log_likelihood=log_likelihood if observed else self.log_likelihood,
            estimates=np.concatenate(answers),
            _past=present,
            _seen=seen,
        )

    def _impossible(self, seen: Seen) -> ImpossibleEvidenceError:
        evidence = Evidence(self._slices.network, {self.slices: seen}, self.slices + 1)
        readings = some([evidence.describe(*each) for each in evidence.observations()], 6)
        cause = f"The network gives no chance to {readings}"
        cause += ", after the earlier observations." if self.slices else "."
        remedy = "Correct the reading, or update with no observations to pass this slice."
        return ImpossibleEvidenceError(Problem(cause, remedy, kind="impossible"))
