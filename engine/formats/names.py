"""Names: as other formats can hold them, for values that have none, and as a list in a note."""

from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from engine.errors import Problem
from engine.words import some


def map_names(
    names: Sequence[str], fit: Callable[[str], str], what: str, notes: list[Problem]
) -> dict[str, str]:
    """Distinct names that the target can hold, with a note for each that changed."""
    taken = {name for name in names if fit(name) == name}
    mapped = {}
    for name in names:
        mapped[name] = stem = fit(name)
        if stem == name:
            continue
        copy = 1
        while mapped[name] in taken:
            copy += 1
            mapped[name] = f"{stem}_{copy}"
        taken.add(mapped[name])
        cause = f"This format cannot hold the {what} {name}, so it is written as {mapped[name]}."
        notes.append(Problem(cause, kind="renamed"))
    return mapped


def interval_names(bounds: Sequence[str]) -> list[str]:
    return [f"{low} to {high}".lower() for low, high in pairwise(bounds)]


def with_owners(parts: Mapping[str, Sequence[str]]) -> list[str]:
    """Such as "colours (Frost, Ice)"."""
    return [
        f"{what} ({some(dict.fromkeys(owners))})" if owners else what
        for what, owners in parts.items()
    ]
