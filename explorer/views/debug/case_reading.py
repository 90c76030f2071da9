"""The controls for how a table of cases is read: missing words, spellings, weights and time."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import streamlit as st

from engine.cases.choices import Choices, choices_from
from explorer.controls.widgets import bound, row, say

Choose: TypeAlias = Callable[[Callable[[Choices], Choices]], None]  # is given the change to make
_SPELLINGS = {None: "Decide from the table", True: "One value", False: "Different values"}
_ROWS = {None: "Decide from the table", False: "Separate cases", True: "A time series"}
_WIDTH = 205
_MISSING = (
    "Words with commas between them, as in NA, ?, -999. Age=-1 is for one column, and Region= "
    "keeps every word in Region. An empty cell is always missing."
)


def controls(
    name: str,
    headings: Sequence[str],
    choices: Choices,
    dynamic: bool | None,
    choose: Choose,
) -> None:
    """`dynamic` is None while there is no network."""
    key = "new cases" if dynamic is None else "cases"

    def pick(label: str, field: str, names: dict[Any, str], **also: Any) -> None:
        value = getattr(choices, field)
        options = list(dict.fromkeys([*names, value]))
        bound(
            st.selectbox,
            label,
            options.index(value),
            lambda at: choose(lambda now: now._replace(**{field: options[at]}, **also)),
            key=f"{key} {field}",
            options=range(len(options)),
            format_func=lambda at: names.get(options[at], options[at]),
            width=_WIDTH,
        )

    def set_missing(text: str) -> None:
        words = choices_from(text if text.strip() else None).missing
        choose(lambda now: now._replace(missing=words))

    say(f"How {name} is read", "heading")
    columns = {heading: heading for heading in headings}
    with row(vertical_alignment="bottom"):
        bound(
            st.text_input,
            "Missing words",
            ", ".join(choices.missing or ()),
            set_missing,
            key=f"{key} missing",
            placeholder="Decide from the table",
            help=_MISSING,
            width=_WIDTH,
        )
        pick("Spellings such as Yes and yes", "merge", _SPELLINGS)
        pick("Column of counts (weights)", "weight", {None: "None: a row is 1 case", **columns})
        if dynamic is None:
            pick("The rows are", "series", _ROWS, time=None)
        if dynamic or (dynamic is None and choices.series is not False):
            pick("Time column", "time", {None: "Decide from the table", **columns})
