"""The order of the reversals in evidence integration: a preferred one, or the best found."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from engine import limits
from engine.arguments import Progress
from engine.errors import LimitError, Problem
from engine.network import Network
from engine.notes import Note, Option
from engine.reversal.arcs import Reversal, can_reverse, reverse_within

Arc: TypeAlias = tuple[str, str]
# What a search may spend, in leaves built. Counting work rather than time keeps it repeatable.
SEARCH_WORK = 300_000
_WORK_PER_REVERSAL = 100
_SIMPLIFYING_FACTOR = 5


class Attempt(NamedTuple):
    arcs: tuple[Arc, ...]
    leaves: int  # final, over the sensors and their ancestors


class _State(NamedTuple):
    network: Network
    done: tuple[Reversal, ...] = ()
    refused: frozenset[Arc] = frozenset()  # past the budget
    built: int = 0


class Search:
    def __init__(
        self,
        network: Network,
        sensors: Sequence[str],
        simplify: bool,
        budget: int | None,
        progress: Progress,
    ) -> None:
        self.tried: dict[tuple[Arc, ...], Attempt] = {}
        self.exhaustive = False
        self._start = _State(network)
        self._sensors = [name for name in network.order if name in sensors]
        self._involved = network.ancestors(sensors)
        self._simplify, self._budget = simplify, budget
        self._work, self._progress = 0, progress

    def final_leaves(self, network: Network) -> int:
        return network.leaves(self._involved)

    def arcs_left(self, network: Network) -> tuple[Arc, ...]:
        return tuple(
            (parent, sensor)
            for sensor in self._sensors
            for parent in network.in_slice_parents(sensor)
            if parent not in self._sensors and sensor not in network.decisions
        )

    def follow(self, preferred: Sequence[str]) -> tuple[Reversal, ...]:
        """Sensor by sensor: the preferred parents first, then those nearest the sensor."""
        ranking = dict.fromkeys([*preferred, *reversed(self._start.network.order)])
        rank = {name: index for index, name in enumerate(ranking)}
        state = self._start
        while moves := self._moves(state, first_sensor_only=True):
            state = self._after(state, min(moves, key=lambda arc: rank[arc[0]]))
        return state.done

    def best(self, preferred: Sequence[str]) -> tuple[Reversal, ...]:
        """Tries the preferred order, a greedy one, and then every order while that stays cheap."""
        best: tuple[tuple[int, int], tuple[Reversal, ...]] | None = None
        for done in self._candidates(preferred):
            network = done[-1].network if done else self._start.network
            arcs = tuple((reversal.parent, reversal.child) for reversal in done)
            self.tried[arcs] = Attempt(arcs, self.final_leaves(network))
            score = len(self.arcs_left(network)), self.tried[arcs].leaves
            if best is None or score < best[0]:
                best = score, done
        assert best
        return best[1]

    def _candidates(self, preferred: Sequence[str]) -> Iterator[tuple[Reversal, ...]]:
        refusal = None
        try:
            yield self.follow(preferred)
        except LimitError as error:
            refusal = error
        with suppress(LimitError):
            yield from self._greedy(must_finish=refusal is None)
        pending = [(self._start, move) for move in self._moves(self._start)]
        while pending and self._work < SEARCH_WORK:
            for state in self._attempts(*pending.pop()):
                moves = self._moves(state)
                pending += [(state, move) for move in moves]
                if not moves:
                    yield state.done
        self.exhaustive = not pending
        if refusal and not self.tried:
            raise refusal

    def _greedy(self, must_finish: bool) -> Iterator[tuple[Reversal, ...]]:
        """Takes the reversal that leaves the fewest leaves, or once work runs out, the first."""
        state = self._start
        while moves := self._moves(state, first_sensor_only=self._work > SEARCH_WORK / 2):
            options = self._attempts(state, *moves)
            best = min(options, key=lambda s: (len(s.refused), s.network.leaves()), default=None)
            if not best and not must_finish:
                return
            state = best or self._after(state, moves[0])
        yield state.done

    def _moves(self, state: _State, first_sensor_only: bool = False) -> list[Arc]:
        """The legal arcs into the sensor in hand or, between sensors, into any that is ready."""
        network = state.network

        def legal(sensor: str) -> list[Arc]:
            return [
                (parent, sensor)
                for parent in network.in_slice_parents(sensor)
                if parent not in self._sensors
                and (parent, sensor) not in state.refused
                and can_reverse(network, parent, sensor)
            ]

        if state.done and (moves := legal(state.done[-1].child)):
            return moves
        # A sensor waits for the sensors above it, whose parents could block its own arcs.
        waiting = {sensor: arcs for sensor in self._sensors if (arcs := legal(sensor))}
        moves = []
        for sensor, arcs in waiting.items():
            if len(network.ancestors([sensor]) & waiting.keys()) == 1:
                moves += arcs
                if first_sensor_only:
                    break
        return moves

    def _after(self, state: _State, arc: Arc) -> _State:
        self._progress(self._work / (self._work + SEARCH_WORK / 4))  # the end is not known
        factor = _SIMPLIFYING_FACTOR if self._simplify else 1
        network, budget = state.network, self._budget
        if budget is None:
            room = (limits.MAX_INTEGRATION_LEAVES - state.built) // factor
            budget = min(limits.MAX_LEAVES, network.leaves() - network.leaves(arc) + room)
        self._work += _WORK_PER_REVERSAL
        try:
            reversal = reverse_within(network, *arc, budget, simplify=self._simplify)
        except LimitError:
            self._work += max(0, budget - network.leaves()) // 3
            if self._budget is None:
                raise _too_much(arc, factor) from None
            return state._replace(refused=state.refused | {arc})
        built = factor * max(reversal.total.leaves, reversal.total.computed)
        self._work += built
        return _State(reversal.network, (*state.done, reversal), state.refused, state.built + built)

    def _attempts(self, state: _State, *arcs: Arc) -> Iterator[_State]:
        for arc in arcs:
            if self._work < SEARCH_WORK:
                with suppress(LimitError):
                    yield self._after(state, arc)


def _too_much(arc: Arc, factor: int) -> LimitError:
    cause = f"At {arc[0]} -> {arc[1]}, the integration passes the limit of "
    cause += f"{limits.MAX_INTEGRATION_LEAVES // factor:,} leaves built."
    remedy = Note(
        "Integrate fewer sensors, or set a leaf budget", Option.BUDGET, " and weight the rest."
    )
    return LimitError(Problem(cause, remedy))
