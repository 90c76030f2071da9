"""Passes over time: what the past, and the future, say of each slice."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from engine.errors import LimitError
from engine.inference.contraction_plans import MAX_CELLS
from engine.inference.elimination_order import too_large
from engine.inference.potentials import Message, eliminate, joint, rehearse
from engine.inference.slice_potentials import VARIANT, Slice, renamed, unrolled
from engine.names import PRIME
from engine.tables import Table

T = TypeVar("T")
_MAX_UNROLLED = 24  # slices
MAX_DETOUR = 5e9  # cells handled, when the plain way does not fit: about a minute


def advance(past: Message, part: Slice, max_work: float) -> Message:
    """One step of the filter: from what this slice receives to what the next one does."""
    present = eliminate([*past.potentials, *part.potentials], {*part.carries, VARIANT}, max_work)
    return _handed_on(present, past, _primed)


def pasts(slices: Sequence[Slice], max_work: float) -> Iterator[Message]:
    """For each slice, P(its primed names, the evidence before it)."""
    past = Message()
    yield past
    for part in slices[:-1]:
        past = advance(past, part, max_work)
        yield past


def forward_work(slices: Sequence[Slice], max_work: float) -> int:
    """The cells that `advance` would handle in all these slices. It refuses what that would."""
    past, total = Message(), 0
    for part in slices:
        present, work = rehearse([*past.potentials, *part.potentials], part.carries, max_work)
        past, total = _handed_on(present, past, _primed), total + work
    return total


def futures(slices: Sequence[Slice], max_work: float) -> list[Message]:
    """For each slice, P(the evidence after it | the names that it carries)."""
    messages, cells = [Message()], 0
    for part in slices[:0:-1]:
        future = messages[-1]
        present = eliminate([*part.potentials, *future.potentials], part.receives, max_work)
        messages.append(_handed_on(present, future, lambda name: name.removesuffix(PRIME)))
        cells += sum(potential.logs.size for potential in present.potentials)
        if cells > MAX_CELLS // 2:
            raise too_large()
    return messages[::-1]


def surroundings(slices: Sequence[Slice], max_work: float) -> Iterator[tuple[Slice, Message]]:
    """Each slice, with all that the other slices say of it."""
    after = futures(slices, max_work)
    for part, past, future in zip(slices, pasts(slices, max_work), after, strict=True):
        potentials = (*past.potentials, *future.potentials)
        yield part, Message(potentials, past.log_scale + future.log_scale)


def in_turn_or_at_once(
    slices: Sequence[Slice],
    max_work: float,
    run: Callable[[Sequence[Slice], float], T],
    run_unrolled: Callable[[Sequence[Slice], float], T] | None = None,
) -> T:
    """A state that is too large to carry may never be needed whole, if the slices are few."""
    try:
        return run(slices, max_work / len(slices))
    except LimitError:
        if not 1 < len(slices) <= _MAX_UNROLLED:
            raise
    max_work = min(max_work, MAX_DETOUR)
    return run_unrolled(slices, max_work) if run_unrolled else run([unrolled(slices)], max_work)


def _primed(name: str) -> str:
    return name if name == VARIANT else name + PRIME


def _handed_on(present: Message, earlier: Message, rename: Callable[[str], str]) -> Message:
    potentials = tuple(renamed(potential, rename) for potential in present.potentials)
    return Message(potentials, earlier.log_scale + present.log_scale)


def log_likelihood(slices: Sequence[Slice], max_work: float, by: tuple[str, ...] = ()) -> Table:
    """One number or, by `VARIANT`, one for each variant."""

    def run(parts: Sequence[Slice], work: float) -> Table:
        [past] = deque(pasts(parts, work), maxlen=1)
        return past.log_scale + joint([*past.potentials, *parts[-1].potentials], by, work)

    return in_turn_or_at_once(slices, max_work, run)
