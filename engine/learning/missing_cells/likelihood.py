"""The exact log-likelihood of each row of cases, with its missing cells summed out."""

from collections.abc import Sequence

import numpy as np

from engine.cases.cases import MISSING, Cases
from engine.inference.potentials import logarithm
from engine.learning.families import Chosen, distinct, hashed
from engine.learning.missing_cells.expected_counts import Expectation
from engine.learning.missing_cells.work_limit import Allowance
from engine.network import Network
from engine.tables import Table

_WORTH_MERGING = 20_000  # rows, among which equal ones are worked out once


def log_likelihoods(
    network: Network, cases: Cases, among: Chosen | None = None, allowance: Allowance | None = None
) -> Table:
    """A term for each row, given the slices before it. It is -inf if the row is impossible.

    With `among`, only those rows are worked out, and any that missing cells tie to them. The others
    are NaN. A row's weight plays no part in its term.
    """
    if not network.dynamic and among is not None and among.any():
        terms = np.full(len(cases), np.nan)
        terms[among] = log_likelihoods(network, cases.taken(np.flatnonzero(among)), None, allowance)
        return terms
    if not network.dynamic and among is None and len(cases) > _WORTH_MERGING:
        examples, kinds = distinct(hashed(list(cases.values.values())))
        if 2 * len(examples) < len(cases):
            return log_likelihoods(network, cases.taken(examples), None, allowance)[kinds]
    among = None if among is None else _with_tied_rows(network, cases, among)
    expectation = Expectation(network, cases, among=among, allowance=allowance)
    tables = expectation.tables(network, expectation.leaves(network))
    in_gaps = np.zeros(expectation.gaps.places[-1])
    for batch, _, logs in expectation.batches(tables):
        expectation.gaps.store(in_gaps, batch.gaps, batch.filtered(logs, asked=False)[1])
    terms = row_terms(expectation, tables, in_gaps, len(cases))
    return terms if among is None else np.where(among, terms, np.nan)


def row_terms(
    expectation: Expectation, tables: Sequence[Table], in_gaps: Table, rows: int
) -> Table:
    """Each row's sum of the terms of its gaps, by place, and of the families that it shows."""
    terms = expectation.gaps.summed_by_row(in_gaps, rows)
    for number, table in enumerate(tables):
        whole, cells = expectation.shown_cells(number)
        terms[slice(None) if len(cells) == rows else whole] += logarithm(table).take(cells)
    return terms


def _with_tied_rows(network: Network, cases: Cases, rows: Chosen) -> Chosen:
    """A row is tied to the one before if it reads a cell that is missing there."""
    tied = np.zeros(len(cases), bool)
    for name in {parent for child in network.variables for parent in network.parents(child)}:
        if network.is_previous(name):
            tied |= cases.column(name) == MISSING
    firsts = np.flatnonzero(cases.starts | ~tied)
    return np.repeat(np.logical_or.reduceat(rows, firsts), np.diff(firsts, append=len(cases)))
