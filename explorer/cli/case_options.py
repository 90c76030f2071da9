"""The options that say how to read a table of cases, for `fit` and `check`."""

from typing import Annotated

import typer

_PANEL = "Reading the cases"
_MISSING = (
    'The words for a missing cell, as in NA,?,Age=-1. With "", only an empty cell is missing.'
)
_MERGE = "Whether spellings such as Yes and yes are one value."
_SERIES = "Without NET: whether the table is a time series."
_WEIGHT = "The column that says how many cases each row stands for."
_TIME = "The column of times, each step of which is one slice."

Missing = Annotated[
    str | None, typer.Option(metavar="WORDS", help=_MISSING, rich_help_panel=_PANEL)
]
Merge = Annotated[bool | None, typer.Option(help=_MERGE, rich_help_panel=_PANEL)]
Series = Annotated[bool | None, typer.Option(help=_SERIES, rich_help_panel=_PANEL)]
Weight = Annotated[str | None, typer.Option(metavar="COLUMN", help=_WEIGHT, rich_help_panel=_PANEL)]
Time = Annotated[str | None, typer.Option(metavar="COLUMN", help=_TIME, rich_help_panel=_PANEL)]
