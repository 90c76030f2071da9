"""Offering a static reading as a dynamic one, and opening it so."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from engine.errors import LimitError, Problem, TsarError
from engine.formats.draft import Reading
from engine.formats.slices.folding import Folded, fold
from engine.formats.slices.pairing import Pairing, as_seen_from, pairing_by_hand, pairings
from engine.notes import Note, Option

_BY_HAND = "Open it as static, or pair its variables yourself."


def with_offer(reading: Reading) -> Reading:
    """The static reading, with an offer if its names look like slices."""
    with suppress(TsarError):
        pairing, folded = _best(reading)
        if _convincing(reading, pairing, folded):
            count = "two" if pairing.slice_count == 2 else pairing.slice_count
            cause = f"The names ({pairing.naming}) look like {count} slices, "
            cause += "but the network was opened as static."
            remedy = Note("You can open it as dynamic", Option.DYNAMIC, ".")
            offer = Problem(cause, remedy, kind="two-slice")
            return replace(_paired(reading, pairing, folded), notes=(*reading.notes, offer))
    return reading


def as_dynamic(reading: Reading, pairs: Mapping[str, str] | None = None) -> Reading:
    """Folds the slices that the names suggest, or that `pairs` names, and says what it assumed."""
    if pairs is None:
        pairing, folded = _best(reading)
    else:
        pairing = pairing_by_hand(reading.network, pairs)
        folded = fold(reading.network, pairing)
    reading = _paired(reading, pairing, folded)
    if pairing.slice_count > 2 and folded.network.rewards and folded.network.horizon is None:
        folded = folded._replace(network=replace(folded.network, horizon=pairing.slice_count))
    origins = {name: pairing.places.get(name, (name, 0)) for name in reading.network.variables}
    return replace(_opened(reading, pairing, folded, reading.differences), origins=origins)


def as_stated(reading: Reading, pairing: Pairing) -> Reading:
    """For a file that says which slice each node lies in, so that nothing is assumed."""
    folded = fold(reading.network, pairing, lean=True)
    return _opened(reading, pairing, folded, folded.differences)


def _best(reading: Reading) -> tuple[Pairing, Folded]:
    """The first pairing that is worth offering, or else the first that is possible."""
    possible = reason = None
    for pairing in pairings(reading.network):
        try:
            folded = fold(reading.network, pairing)
        except LimitError:
            raise
        except TsarError as error:
            reason = reason or error.problems[0].cause
            continue
        if _convincing(reading, pairing, folded):
            return pairing, folded
        possible = possible or (pairing, folded)
    if possible:
        return possible
    reason = reason or "Its variables are not named in pairs such as X0/Xt, X_0/X_1 or XPrev/X."
    raise TsarError(Problem(f"This is not a two-slice network. {reason}", _BY_HAND))


def _convincing(reading: Reading, pairing: Pairing, folded: Folded) -> bool:
    """Names such as X1 and X2 are common in networks that have no time in them."""
    repeated = [names for names in pairing.copies.values() if len(names) > 1]
    static, declared = reading.network, reading.declared_parents
    linked = any(
        folded.network.is_previous(as_seen_from(name, parent, pairing))
        for name in folded.later.keys() & static.variables.keys()
        for parent in declared.get(name, static.parents(name))
    )
    if pairing.naming in ("X0/Xt", "X_0/X_t", "X_0/X_1", "X[0]/X[1]"):
        return linked or pairing.places.keys() >= static.variables.keys()
    if not pairing.is_numbered:
        return linked
    mostly = 2 * sum(map(len, repeated)) > len(static.variables)
    steady = pairing.slice_count > 2 and not folded.differences
    return linked and mostly and (len(repeated) > 1 or steady)


def _paired(reading: Reading, pairing: Pairing, folded: Folded) -> Reading:
    return replace(
        reading,
        two_slice=pairing.naming,
        slice_count=pairing.slice_count,
        pairs=pairing.pairs,
        differences=(*folded.differences, *folded.assumptions),
    )


def _opened(
    reading: Reading, pairing: Pairing, folded: Folded, remarks: tuple[Problem, ...]
) -> Reading:
    def moved(note: Problem) -> Problem:
        if note.variable in folded.first:
            return replace(note, variable=folded.first[note.variable], initial=True)
        return replace(note, variable=folded.later.get(note.variable or ""))

    declared = {
        folded.later[child]: tuple(as_seen_from(child, parent, pairing) for parent in parents)
        for child, parents in reading.declared_parents.items()
        if child in folded.later
    }
    used = {None, *folded.first, *folded.later}  # a note on a tree that is not kept says nothing
    notes = (*(moved(note) for note in reading.notes if note.variable in used), *remarks)
    return replace(reading, network=folded.network, notes=notes, declared_parents=declared)
