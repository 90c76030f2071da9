"""What a person may decide about how a table of cases is read."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from engine.arguments import wrong_type
from engine.errors import Problem, TsarError, suggestion
from engine.names import Matcher


class Choices(NamedTuple):
    """None leaves a choice to the reader, which then says in a note what it assumed."""

    missing: tuple[str, ...] | None = None  # the words for a missing cell. "Age=-1" is for Age only
    merge: bool | None = None  # whether spellings such as Yes and yes are one value
    weight: str | None = None  # the column that says how many cases each row stands for
    series: bool | None = None  # whether the table is a time series
    time: str | None = None  # the column of times, each step of which is one slice

    def missing_words(self, columns: Sequence[str]) -> dict[str, list[str]]:
        """Those that were given, for each column that they speak of."""
        by_column: dict[str, list[str]] = {}
        for entry in self.missing or ():
            column, is_for_one, word = entry.rpartition("=")
            names = [columns[column_named(column, columns)]] if is_for_one else columns
            for name in names:
                by_column.setdefault(name, []).append(word.strip())
        return by_column


GUESSED = Choices()


def choices_from(
    missing: str | Iterable[str] | None = None,
    merge: bool | None = None,
    weight: str | None = None,
    series: bool | None = None,
    time: str | None = None,
) -> Choices:
    """From a caller's arguments. The missing words may be one text, with commas between them."""
    for value, what in ((merge, "merge option"), (series, "series option")):
        if not isinstance(value, bool | None):
            raise wrong_type(value, what, "True, False or None")
    for name, what in ((weight, "weight"), (time, "time")):
        if not isinstance(name, str | None):
            raise wrong_type(name, what, "the name of a column")
    if not isinstance(missing, Iterable | None) or isinstance(missing, dict):
        raise wrong_type(missing, "missing words", 'a list, such as ["NA", "Age=-1"]')
    if time is not None and series is False:
        cause = f"{time} is named as the time column of a table that is to be no time series."
        raise TsarError(Problem(cause, "Leave out one of the two."))
    listed = missing.split(",") if isinstance(missing, str) else missing
    words = None if listed is None else tuple(str(word).strip() for word in listed) or ("",)
    return Choices(words, merge, weight, series, time)


def require_none(choices: Choices) -> None:
    """For a call that was given no cases."""
    if choices != GUESSED:
        cause = "There are options for how to read the cases, and no cases."
        raise TsarError(Problem(cause, "Give the cases, or leave those options out."))


def column_named(name: str, headings: Sequence[str]) -> int:
    if (place := Matcher(headings).find(name)) is None:
        raise TsarError(Problem(f"No column is named {name[:60]}.", suggestion(name, headings)))
    return place
