"""Observations as exact inference and the samplers take them.

Start at `value`, which has `Evidence`. `reading` makes it from a table, whose `columns` it matches.
An observed number falls into one of the `ranges` that a variable's values name.
"""

from engine.evidence.columns import Column, column_for, result_columns, soft_headings
from engine.evidence.reading import Observations, read_evidence
from engine.evidence.value import Evidence, Observation, Seen

__all__ = [
    "Column",
    "Evidence",
    "Observation",
    "Observations",
    "Seen",
    "column_for",
    "read_evidence",
    "result_columns",
    "soft_headings",
]
