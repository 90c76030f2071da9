"""The observations of a single slice of a stream, read without the cost of making a table."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from math import inf
from typing import Any

import pandas as pd

from engine.arguments import wrong_type
from engine.errors import Problem, TsarError
from engine.evidence import Seen
from engine.evidence.columns import SLICE, column_for, not_a_likelihood, soft_fault, unknown_heading
from engine.evidence.ranges import ValueMatcher
from engine.names import number
from engine.network import Network


class SliceReader:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._matchers = {name: ValueMatcher(own) for name, own in network.variables.items()}

    def read(self, observations: object, t: int) -> tuple[Seen, float | None]:
        """What is seen, and the number under `t`, if there is one. A fault names slice `t`."""
        cells = _cells(observations)
        try:
            return self._read(cells)
        except TsarError as error:
            problems = (replace(p, cause=f"At slice {t}: {p.cause}") for p in error.problems)
            raise TsarError(*problems) from None

    def _read(self, cells: Iterable[tuple[Any, Any]]) -> tuple[Seen, float | None]:
        network, seen, stated, met = self._network, Seen(), None, set()
        soft: dict[str, list[float | None]] = {}
        for key, cell in cells:
            heading = str(key)
            column = column_for(network, heading)
            if column is None and heading != SLICE:
                raise TsarError(unknown_heading(network, heading, "observed variable"))
            if column in met:
                raise TsarError(Problem(f"The column {heading} stands twice.", "Keep one."))
            met.add(column)
            if not isinstance(cell, str) and not pd.api.types.is_scalar(cell):
                raise wrong_type(cell, f"observation of {heading}", "one value")
            if pd.isna(cell) or not (text := str(cell)):
                continue
            if column is None:
                if (stated := number(text.strip())) is None:
                    raise wrong_type(cell, "slice t", "a whole number")
            elif column.value is None:
                known = seen.decided if column.variable in network.decisions else seen.hard
                known[column.variable] = self._value(column.variable, text)
            else:
                likelihood = number(text.strip())
                if likelihood is None or not 0 <= likelihood < inf:
                    raise TsarError(not_a_likelihood(heading, text))
                blank: list[float | None] = [None] * len(network.variables[column.variable])
                soft.setdefault(column.variable, blank)[column.value] = likelihood
        for name, likelihoods in soft.items():
            if fault := soft_fault(network, name, likelihoods, name in seen.hard):
                raise TsarError(fault)
            seen.soft[name] = tuple(likelihood or 0.0 for likelihood in likelihoods)
        return seen, stated

    def _value(self, name: str, text: str) -> int:
        value = self._matchers[name].observed(name, text)
        if isinstance(value, Problem):
            raise TsarError(value)
        return value


def _cells(observations: object) -> Iterable[tuple[Any, Any]]:
    if observations is None:
        return ()
    if isinstance(observations, pd.DataFrame) and len(observations) == 1:
        return ((heading, column.iloc[0]) for heading, column in observations.items())
    if isinstance(observations, Mapping | pd.Series):
        return observations.items()
    wanted = 'one slice of them: a mapping such as {"O": "true"}, or one row of a table'
    raise wrong_type(observations, "observations", wanted)
