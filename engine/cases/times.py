"""A column of times as slices. It may hold slice numbers, years, or evenly spaced dates."""

import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine import words
from engine.cases.numbers import numbers_in
from engine.errors import Problem, TsarError
from engine.notes import Note, Option

Index: TypeAlias = NDArray[np.intp]
_FIRST_YEAR = 1000  # whole numbers that start below it may be the slices' own numbers
_DAY = 86_400
_SECONDS = {"week": 7 * _DAY, "day": _DAY, "hour": 3600, "minute": 60, "second": 1}
_IN_FIGURES = ("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y")
_DAYS = (*_IN_FIGURES, "%d %b %Y", "%b %d %Y", "%d %B %Y", "%B %d %Y", "%d %b %y")
_MONTHS = ("%Y %m", "%m %Y", "%b %Y", "%B %Y", "%Y %b", "%b %y", "%b", "%B")
_HOURS = ("%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M:%S %p")
_FORMS = (*_DAYS, *_MONTHS, *_HOURS, *(f"{day} {hour}" for day in _DAYS for hour in _HOURS))
_FEWEST_NEIGHBOURS = 1 / 3  # of the gaps between rows, which must be of one step


class NotTimesError(TsarError):
    """The column holds something else than numbers or dates."""


class Slices(NamedTuple):
    t: Index  # of each row
    how: str = ""  # the column was read, unless it holds the slices as they stand
    remedy: str = ""


class _Clock(NamedTuple):
    ticks: NDArray[np.float64]  # of each different cell
    unit: str = ""


def read_slices(
    cells: "pd.Series[str]", name: str, sequence: Index, first: int = 0, own_step: bool = False
) -> Slices:
    """`first` is the first slice that can show anything. Without `own_step`, 0, 2, 4 skips two."""
    codes, different = pd.factorize(cells.to_numpy())
    texts = pd.Index([text.strip() for text in different], dtype=object)
    numbers = numbers_in(texts)
    is_counted = (numbers % 1 == 0).all() and 0 <= numbers.min() < _FIRST_YEAR
    if is_counted and (
        not own_step or (numbers.min() <= 1 and _step(numbers[codes], sequence) == 1)
    ):
        return _as_numbered(numbers.clip(max=1e12).astype(np.intp)[codes], name, sequence, first)
    clocks = [clock for dates in _as_dates(texts) for clock in _clocks(dates)]
    if not clocks and not np.isnan(numbers).any():
        clocks = [_Clock(numbers)]
    if not clocks:
        row = int(np.argmax(codes == _odd_one(texts, numbers)))
        cause = f"The slice is '{texts[codes[row]][:40]}', not a number or date like the rest."
        remedy = f"Correct it, or rename the column {name}."
        raise NotTimesError(Problem(cause, remedy, line=int(cells.index[row])))
    readings = [(_steps(clock.ticks[codes], sequence), clock) for clock in clocks]
    even = [(t, clock) for t, clock in readings if _is_even(t, sequence)]
    if not even:
        raise _uneven(cells, name, sequence, readings[0][0])
    t, clock = min(even, key=lambda reading: reading[0].max())
    if any(other.max() == t.max() and not np.allclose(other, t) for other, _ in even):
        cause = f"The dates in {name} may have the day or the month first, and the order differs."
        raise TsarError(Problem(cause, "Write them as 2024-01-31.", line=int(cells.index[0])))
    step = _in_words(_step(clock.ticks[codes], sequence), clock.unit)
    start = "each sequence's earliest row" if sequence.any() else texts[codes[t.argmin()]]
    how = f"One slice is {step} in {name}, and {start} is slice {first}."
    return Slices(t.round().clip(max=1e12).astype(np.intp) + first, how)


def _as_numbered(t: Index, name: str, sequence: Index, first: int) -> Slices:
    if t.min() == 1 and not first:
        remedy = "If slice 0 went unrecorded, add an empty row for it."
        return Slices(t - 1, f"{name} starts at 1, which is read as slice 0.", remedy)
    remedy = Note(f"To make each step of {name} a slice, name it as the time", Option.TIME, ".")
    if t.min() > first:
        how = f"The earliest slice is {t.min():,}, so those before it are taken as not shown."
        return Slices(t, how, remedy)
    if _step(t.astype(float), sequence) > 1:
        return Slices(t, f"{name} numbers the slices, and no two rows are neighbours.", remedy)
    return Slices(t)


def _gaps(ticks: NDArray[np.float64], sequence: Index) -> tuple[NDArray[np.float64], Index]:
    """From each row's forerunner in its sequence, and those rows. A repeated time makes no gap."""
    order = np.lexsort((ticks, sequence))
    gaps = np.diff(ticks[order])
    inside = (np.diff(sequence[order]) == 0) & (gaps > 0)
    return gaps[inside], order[1:][inside]


def _step(ticks: NDArray[np.float64], sequence: Index) -> float:
    gaps = _gaps(ticks, sequence)[0]
    return float(gaps.min()) if len(gaps) else 1.0


def _steps(ticks: NDArray[np.float64], sequence: Index) -> NDArray[np.float64]:
    """Since the start of each row's sequence."""
    starts = pd.Series(ticks).groupby(sequence).transform("min").to_numpy()
    return np.asarray((ticks - starts) / _step(ticks, sequence))


def _is_even(t: NDArray[np.float64], sequence: Index) -> bool:
    gaps = _gaps(t, sequence)[0]
    is_whole = np.allclose(t, t.round(), rtol=0, atol=0.01)
    return is_whole and (gaps.round() == 1).sum() >= _FEWEST_NEIGHBOURS * len(gaps)


def _uneven(
    cells: "pd.Series[str]", name: str, sequence: Index, t: NDArray[np.float64]
) -> TsarError:
    gaps, rows = _gaps(t, sequence)
    usual = pd.Series(gaps.round(6)).mode().iloc[0]
    row = rows[np.argmax(~np.isclose(gaps, usual))]
    odd = cells.iloc[row].strip()[:40]
    cause = f"The times in {name} are not evenly spaced: {odd} is out of step."
    remedy = "Slices are equally long, so number them 0, 1, 2 and so on in a column named t."
    return TsarError(Problem(cause, remedy, line=int(cells.index[row])))


def _as_dates(texts: "pd.Index[str]") -> Iterator[pd.DatetimeIndex]:
    """Every way to read all the cells as dates: 01/02/2024 has two."""
    if all(re.fullmatch(r"\d{4}-\d\d-\d\d[T ]\d.*", text) for text in texts):
        # Across a change to summer time, hours are even in UTC, and days on the local clock.
        local = texts.str.replace(r"(?<=:\d\d)(?:Z|[-+]\d\d:?\d\d)$", "", regex=True)
        options = [(texts, "ISO8601"), (local, "ISO8601")]
    else:
        plain = pd.Index([_plain(text) for text in texts], dtype=object)
        is_number = plain.str.fullmatch(r"\d+").any() or not np.isnan(numbers_in(texts)).any()
        if is_number and not texts.str.fullmatch(r"(?:19|20)\d\d(?:\d\d){1,2}").all():
            return
        in_digits = "%Y%m" if len(plain[0]) == 6 else "%Y%m%d"
        forms = [in_digits] if is_number else [*_FORMS, "%G W%V %u"]
        options = [(plain, form) for form in forms]
    for cells, form in options:
        for some in (cells[:1], cells):  # the first cell rules out most forms
            dates = pd.to_datetime(some, format=form, errors="coerce", utc=True)
            if dates.hasnans:
                break
        else:
            yield dates.tz_localize(None)


def _plain(text: str) -> str:
    """With spaces between its parts, a quarter as its first month, and a week as its Monday."""
    text = re.sub(r"^[Qq]([1-4])\W*(\d{4})$", r"\2Q\1", text)
    if quarter := re.fullmatch(r"(\d{4})\W*[Qq]([1-4])", text):
        return f"{quarter[1]} {3 * int(quarter[2]) - 2}"
    text = re.sub(r"^(\d{4})\W*[Ww](\d\d?)$", r"\1 W\2 1", text)
    return " ".join(re.sub(r"[-/.,]|(?<=^\d{4})M", " ", text).split())


def _clocks(dates: pd.DatetimeIndex) -> Iterator[_Clock]:
    """Months differ in length and weekends may be days off, so each has a clock of its own."""
    seconds = ((dates - dates.min()) / pd.Timedelta(seconds=1)).to_numpy(float)
    months = (dates.year * 12 + dates.month).to_numpy(float)
    day = np.minimum(dates.day.max(), dates.days_in_month)
    if (seconds % _DAY == 0).all() and (dates.day == day).all():
        yield _Clock(months, "month")
    yield _Clock(seconds, "second")
    if (seconds % _DAY == 0).all() and set(dates.day_of_week) == set(range(5)):
        days = dates.to_numpy().astype("datetime64[D]")
        yield _Clock(np.busday_count(days.min(), days).astype(float), "working day")
    if len(set(months)) == len(months) and np.ptp(dates.day) <= 6:
        yield _Clock(months, "month")  # such as each month's last working day


def _odd_one(texts: "pd.Index[str]", numbers: NDArray[np.float64]) -> int:
    """The first cell that cannot be read as those before it are."""
    if not np.isnan(numbers[0]):
        return int(np.isnan(numbers).argmax())
    good, bad = 0, len(texts)  # so many cells from the start
    while bad - good > 1:
        middle = (good + bad) // 2
        is_read = next(_as_dates(texts[:middle]), None) is not None
        good, bad = (middle, bad) if is_read else (good, middle)
    return good


def _in_words(step: float, unit: str) -> str:
    sizes = {"second": _SECONDS, "month": {"year": 12, "month": 1}}.get(unit, {unit: 1})
    for name, size in sizes.items():
        if name and step % size == 0:
            return words.count(int(step // size), name)
    return f"a step of {step:.6g} {unit and unit + 's'}".strip()
