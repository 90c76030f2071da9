"""What reading a file gives: the network, and what the file said beside it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.errors import Problem
from engine.network import Network
from engine.notes import Kind, Note, Option
from engine.words import some

SAVED_FINDINGS: Kind = "findings"  # the kind of the note that names them
LEFT_OUT: Kind = "left-out"  # the kind of a note on what was not kept


@dataclass(frozen=True)
class Reading:
    """A network, with what its file said that the network itself does not hold."""

    network: Network
    format: str = "yaml"
    notes: tuple[Problem, ...] = ()  # what was rescaled, assumed or left out
    declared_parents: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    actions: tuple[str, ...] = ()
    action: str | None = None
    two_slice: str | None = None  # the naming, such as "X0/Xt", if it could open as dynamic
    slice_count: int = 0  # with that naming
    pairs: Mapping[str, str] = field(default_factory=dict)  # its names, from slice 0 to slice 1
    differences: tuple[Problem, ...] = ()  # where its slices differ, and what folding them assumes
    # Once the slices are folded: the variable and the slice that each static name became.
    origins: Mapping[str, tuple[str, int]] = field(default_factory=dict)


def findings_in_words(network: Network) -> str:
    """The findings saved with the network, such as "Ice = yes, soft evidence on Frost"."""
    return some(
        (
            (f"{name} = {seen}" if isinstance(seen, str) else f"soft evidence on {name}")
            + (f" in slice {t}" if network.dynamic else "")
            for name, by_slice in network.saved_evidence.items()
            for t, seen in by_slice.items()
        ),
        12,
    )


def findings_note(network: Network) -> list[Problem]:
    if not network.saved_evidence:
        return []
    cause = f"The file has saved findings: {findings_in_words(network)}."
    remedy = Note("They count only if you give the file as evidence too", Option.EVIDENCE, ".")
    return [Problem(cause, remedy, kind=SAVED_FINDINGS)]
