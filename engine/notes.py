"""Notes: sentences that also say, as typed values, what they are about and which options help.

Code tells notes and problems apart by their `kind`, and never by their words. A sentence names no
flag, argument or control: it marks the place with an `Option`, which each front end names itself.
"""

from collections.abc import Mapping
from enum import Enum, auto
from typing import Literal, Self, TypeAlias

# An error in a network has the kind of the section that holds it.
Section: TypeAlias = Literal[
    "declaration", "cpts", "initial", "sensors", "interest", "reversal_order", "decisions",
    "rewards", "initial_rewards", "once", "terminal", "discount", "horizon", "observed_from",
    "arcs", "initial_arcs", "criteria", "rates", "evidence", "positions",
]  # fmt: skip
Finding: TypeAlias = Literal["repeated", "equal", "idle", "unreachable", "rescaled"]
OnFile: TypeAlias = Literal[
    "left-out", "roles", "renamed", "slices", "two-slice", "policy", "findings"
]
OnCases: TypeAlias = Literal["columns-left-out", "impossible-case", "misfit", "missing-test"]
OnTables: TypeAlias = Literal[
    "missing-cells", "spellings", "summary-rows", "units-row", "weights", "series"
]
OnSampling: TypeAlias = Literal["chosen", "drawn observations", "no sensors", "collapsed weights"]
OnSolving: TypeAlias = Literal["query", "move", "open decision", "remembered arcs"]
Kind: TypeAlias = Literal[
    Section, Finding, OnFile, OnCases, OnTables, OnSampling, OnSolving, "", "cycle", "impossible"
]


class Option(Enum):
    """Something that the user can set. Its flag and its Python argument have the same name."""

    ACTION = auto()
    BUDGET = auto()
    DYNAMIC = auto()
    EVIDENCE = auto()
    EXACT = auto()
    EXPECT = auto()
    INTEGRATE = auto()
    MERGE = auto()
    MISSING = auto()
    NO_MERGE = auto()
    NO_SERIES = auto()
    POLICY = auto()
    QUERY = auto()
    RATES = auto()
    RESAMPLE = auto()
    SECONDS = auto()
    SENSORS = auto()
    SERIES = auto()
    SLICES = auto()
    SMOOTHING = auto()
    TIME = auto()
    TRIALS = auto()
    WEIGHT = auto()


OptionNames: TypeAlias = Mapping[Option, str]
ARGUMENTS: OptionNames = {option: f"`{option.name.lower()}`" for option in Option} | {
    Option.EVIDENCE: "`observations`",
    Option.NO_MERGE: "`merge=False`",
    Option.NO_SERIES: "`series=False`",
}


class Note(str):
    """A string, joined from its parts, that reads well whether or not its options are named.

    >>> note = Note("Use more trials", Option.TRIALS, ".")
    >>> print(note, "|", note.naming(ARGUMENTS))
    Use more trials. | Use more trials (`trials`).
    """

    kind: Kind
    parts: tuple[str | Option, ...]

    def __new__(cls, *parts: str | Option, kind: Kind = "") -> Self:
        note = super().__new__(cls, "".join(part for part in parts if isinstance(part, str)))
        note.kind = kind
        note.parts = tuple(
            each for part in parts for each in (part.parts if isinstance(part, Note) else [part])
        )
        return note

    def naming(self, names: OptionNames) -> str:
        """The sentence, with each option that `names` has in brackets at its place."""
        brackets = {option: f" ({name})" for option, name in names.items()}
        return "".join(p if isinstance(p, str) else brackets.get(p, "") for p in self.parts)


def kind_of(note: str) -> Kind:
    """A plain string has no kind."""
    return note.kind if isinstance(note, Note) else ""
