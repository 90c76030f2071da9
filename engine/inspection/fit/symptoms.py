"""The count that anyone can check, for a fault that the cases show only through other variables."""

import numpy as np
from scipy.special import xlogy

from engine.cases.cases import MISSING, Cases
from engine.errors import LimitError
from engine.evidence import read_evidence
from engine.inference.posteriors import posteriors
from engine.inspection.fit.faults import Symptom
from engine.inspection.fit.significance import AS_GOOD, NEARLY_ZERO
from engine.network import Network

_MAX_WORK = 1e8
_MAX_SLICES = 1000


def symptom(network: Network, mended: Network, cases: Cases) -> Symptom | None:
    """The recorded value whose count the repair explains best, if any one count stands out."""
    rows = np.arange(len(cases))
    slices = rows - np.maximum.accumulate(np.where(cases.starts, rows, 0))
    if network.decisions or slices.max() >= _MAX_SLICES:
        return None  # what is expected depends on the decisions that were taken
    names, horizon = list(cases.values), int(slices.max()) + 1 if network.dynamic else None
    try:
        before, after = (
            posteriors(read_evidence(each, None, horizon), names, max_work=_MAX_WORK).values
            for each in (network, mended)
        )
    except LimitError:
        return None
    best, most = None, float(AS_GOOD)
    for name, column in cases.values.items():
        shown = column != MISSING
        weights = cases.row_weights[shown]
        seen = np.rint(np.bincount(column[shown], weights, len(network.variables[name])))
        total = int(seen.sum())
        if not total:
            continue
        old, new = (
            np.clip(
                weights @ table[name][slices[shown]] / weights.sum(), NEARLY_ZERO, 1 - NEARLY_ZERO
            )
            for table in (before, after)
        )
        gains = (xlogy(seen, new / old) + xlogy(total - seen, (1 - new) / (1 - old))).round(6)
        if gains[value := int(gains.argmax())] > most:
            most = gains[value]
            best = Symptom(name, value, int(seen[value]), total, float(old[value] * total))
    return best
