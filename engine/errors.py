"""The one error type, and the problems that errors and warnings are made of."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import islice
from typing import Self, TypeAlias

from engine.notes import ARGUMENTS, Kind, Note, OptionNames
from engine.words import capped

MAX_PROBLEMS = 100  # in one error
_MAX_CANDIDATES = 1500  # comparing with more would make a bad file slow to refuse


@dataclass(frozen=True)
class Problem:
    """Something wrong or worth saying, with its place in a file and in a tree."""

    cause: str
    remedy: str = ""  # a `Note`, if it points to an option
    file: str | None = None
    line: int | None = None
    variable: str | None = None
    path: tuple[int, ...] | None = None  # branch numbers from the root of the variable's tree
    initial: bool = False  # the tree is the variable's `initial` one
    kind: Kind = ""  # a short tag for programs, such as "rescaled"
    parent: str | None = None  # where it is about the arc from this parent to the variable

    def __str__(self) -> str:
        return self.as_note().naming(ARGUMENTS)

    def as_note(self) -> Note:
        line = f"line {self.line}" if self.line else None
        place = ", ".join(part for part in (self.file, line) if part)
        gap = " " if self.cause and self.remedy else ""
        return Note(f"{place}: " if place else "", self.cause, gap, self.remedy, kind=self.kind)


class TsarError(ValueError):
    """Bad input, or a request past a stated limit. It is the only error that the engine raises.

    It takes one or more problems, each a `Problem` or a sentence, and prints one on each line.

    Attributes:
        problems: All that was found. Each has a `cause` and a `remedy`, and, where they are known,
            the `file`, the `line`, the `variable` and the `path` of branch numbers in its tree.

    >>> from engine import Leaf, Network
    >>> try:
    ...     Network({"Rain": ("yes", "no")}, {"Rain": Leaf((0.5, 0.6))})
    ... except TsarError as error:
    ...     print(error.problems[0].variable, "|", error)
    Rain | In the tree of Rain: the leaf sums to 1.1, not 1. Correct its probabilities.
    """

    def __init__(self, *problems: Problem | str) -> None:
        super().__init__(*problems)
        self.problems = tuple(p if isinstance(p, Problem) else Problem(p) for p in problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    def in_file(self, file: str) -> Self:
        """The same error, naming `file` wherever no file is named yet."""
        return type(self)(*(replace(p, file=p.file or file) for p in self.problems))


class LimitError(TsarError):
    """The input is well formed, but larger than a limit in `engine.limits`."""


Message: TypeAlias = TsarError | Problem | str


def worded(message: Message, names: OptionNames) -> str:
    """An error, problem or note as text, with a front end's own `names` for its options."""
    if isinstance(message, TsarError):
        return "\n".join(worded(problem, names) for problem in message.problems)
    return (message.as_note() if isinstance(message, Problem) else Note(message)).naming(names)


def nearest(name: str, known: Iterable[str]) -> str | None:
    """The known name that an unknown one may be a slip for."""
    by_folded = {candidate.casefold(): candidate for candidate in islice(known, _MAX_CANDIDATES)}
    found = get_close_matches(name.casefold()[:200], by_folded, n=1)
    return by_folded[found[0]] if found else None


def suggestion(name: str, known: Iterable[str]) -> str:
    """A remedy for an unknown name: the nearest known one, or else a few to choose from."""
    names = list(known)
    if (meant := nearest(name, names)) is not None:
        return f"Did you mean {meant}?"
    return f"Choose from {', '.join(capped(names, 12, 'or {:,} more'))}." if names else ""
