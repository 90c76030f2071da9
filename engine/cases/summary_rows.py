"""The rows of a spreadsheet that sum up the others, such as Total and Mean, and are no cases."""

import re
from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine import words
from engine.cases.cells import all_blank, numbers_of
from engine.cases.numbers import numbers_in
from engine.cases.spellings import may_mark_missing
from engine.errors import Problem
from engine.names import Matcher, fold

_TOTAL_WORD = r"(?:sub-? ?)?totals?|sums?|summe|gesamt|totaal|totale"
_TOTAL = rf"(?:.* )?(?:{_TOTAL_WORD})(?:[ :(].*)?"
_LABEL = re.compile(
    rf"{_TOTAL}|(?:mean|average|avg|median|min|minimum|max|maximum|count|std|sd|stdev|std dev"
    r"|standard deviation|variance|overall|all|mittelwert|moyenne)\.?:?(?: ?\(.*\))?"
)
_MOST_AT_THE_END, _FEWEST_SUMMED = 10, 3  # rows
_MOST_WORDS = 2000  # different ones in a column, which are searched for the labels of subtotals


def without_summary_rows(
    cells: pd.DataFrame, values: Mapping[int, Collection[str]], notes: list[Problem]
) -> pd.DataFrame:
    """`values` are those that a network gives the columns. Such a word is never a label."""
    filled = np.flatnonzero(~all_blank(cells, range(cells.shape[1])))
    if cells.shape[1] < 2 or len(filled) < 2:
        return cells
    body = cells if len(filled) == len(cells) else cells.iloc[filled]
    own = {place: Matcher(names) for place, names in values.items()}
    labels = _at_the_end(body, own)
    labels |= _subtotals(body.drop(index=list(labels)), own)
    if not labels:
        return cells
    listed = words.some([f"line {line} ({labels[line]})" for line in sorted(labels)], 6)
    rows = "One row sums" if len(labels) == 1 else f"{len(labels):,} rows sum"
    cause = f"{rows} up the others, and {'are' if len(labels) > 1 else 'is'} left out: {listed}."
    remedy = "If such a row is a case, rename its label and move it up."
    notes.append(Problem(cause, remedy, kind="summary-rows"))
    return cells.drop(index=list(labels))


def _at_the_end(body: pd.DataFrame, values: Mapping[int, Matcher]) -> dict[int, str]:
    """By line, the labels of the last rows that hold only a label of their own and numbers."""
    labels: dict[int, str] = {}
    for row in range(len(body) - 1, max(0, len(body) - 1 - _MOST_AT_THE_END), -1):
        texts = {place: body[place].iloc[row] for place in range(body.shape[1])}
        texts = {place: text for place, text in texts.items() if not may_mark_missing(text)}
        numbers = dict(zip(texts, numbers_in([*texts.values()]), strict=True))
        worded = {place: text for place, text in texts.items() if np.isnan(numbers[place])}
        if any(_is_value(text, place, values) for place, text in worded.items()):
            break
        has_gaps = len(texts) < body.shape[1]
        above = min(row, max(1, len(body) - _MOST_AT_THE_END)) if has_gaps else row
        if any((body[place].iloc[:above] == text).any() for place, text in worded.items()):
            break
        is_labelled = bool(worded) and all(_LABEL.fullmatch(fold(t)) for t in worded.values())
        # One sum in a full row may be chance, as in a table of counts.
        summed = texts.keys() - worded.keys()
        is_telling = len(worded) < 2 and (len(summed) > 1 or has_gaps)
        if not is_labelled and not (is_telling and _are_sums(body, row, summed)):
            break
        labels[int(body.index[row])] = next(iter(worded.values()), "no label").strip()[:30]
    return labels


def _is_value(text: str, place: int, values: Mapping[int, Matcher]) -> bool:
    return place in values and bool(values[place].candidates(text))


def _are_sums(body: pd.DataFrame, row: int, places: Collection[int]) -> bool:
    columns = (numbers_of(body[place]) for place in places)
    return bool(places) and all(_is_sum(own[row], own[:row], _FEWEST_SUMMED) for own in columns)


def _is_sum(total: float, parts: NDArray[np.float64], fewest: int) -> bool:
    parts = parts[~np.isnan(parts) & (parts != 0)]
    return len(parts) >= fewest and total != 0 and bool(np.isclose(total, parts.sum(), rtol=1e-4))


def _subtotals(body: pd.DataFrame, values: Mapping[int, Matcher]) -> dict[int, str]:
    """Among the cases, "total" may be a value, so every row that says so must hold a true sum."""
    labels: dict[int, str] = {}
    for place in range(min(3, body.shape[1])):
        texts = body[place].cat.categories
        if len(texts) > _MOST_WORDS:
            texts = pd.Index([body[place].iloc[0]])
        if not re.search(_TOTAL_WORD, fold(" ".join(texts.tolist()))):  # quicker than one by one
            continue
        own = [text for text in texts if re.fullmatch(_TOTAL, fold(text))]
        own = [text for text in own if not _is_value(text, place, values)]
        if own and len(rows := np.flatnonzero(body[place].isin(own))):
            for numbers in (numbers_of(body[other]) for other in body if other != place):
                rest = np.delete(numbers, rows)
                if all(
                    _is_sum(numbers[row], numbers[above + 1 : row], 1 if len(rows) > 1 else 2)
                    or _is_sum(numbers[row], rest, 2)
                    for above, row in zip([-1, *rows], rows, strict=False)
                ):
                    labels |= {
                        int(body.index[r]): body[place].iloc[r].strip()[:30] for r in rows.tolist()
                    }
    return labels
