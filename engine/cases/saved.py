"""The findings that are saved in a network's file, as a table of observations."""

from contextlib import suppress
from typing import Any

import pandas as pd

from engine.errors import Problem, TsarError, suggestion
from engine.evidence.columns import SLICE, soft_headings
from engine.formats.catalogue import detect
from engine.formats.files import parse_network
from engine.names import Matcher
from engine.network import Network
from engine.policy_matching import same_values


def saved_observations(source: Network, network: Network | None = None) -> pd.DataFrame:
    """The saved evidence of `source`, as observations of `network`, or else of `source` itself."""
    network = network or source
    names = Matcher(network.variables)
    cells: dict[str, dict[int, Any]] = {}
    for text, findings in source.saved_evidence.items():
        if (found := names.find(text)) is None:
            cause = f"A saved finding is on {text}, which the network lacks."
            raise TsarError(Problem(cause, suggestion(text, names.names)))
        name, own = names.names[found], source.variables[text]
        places = same_values(own, network.variables[name])
        for t, seen in findings.items():
            if isinstance(seen, str) and own.index(seen) in places:
                value = network.variables[name][places.index(own.index(seen))]
                cells.setdefault(name, {})[t] = value
            elif not isinstance(seen, str) and None not in places:
                for heading, place in zip(soft_headings(network, name), places, strict=True):
                    cells.setdefault(heading, {})[t] = seen[place or 0]
            else:
                cause = f"The saved finding on {name} is for other values than the network's."
                raise TsarError(Problem(cause, "Give the observations as CSV."))
    slices = sorted({t for column in cells.values() for t in column})
    columns = {heading: [column.get(t) for t in slices] for heading, column in cells.items()}
    return pd.DataFrame(columns, pd.Index(slices, dtype=int, name=SLICE), dtype=object)


def is_network_file(text: str, name: str) -> bool:
    with suppress(TsarError):
        detect(text, name)
        return not name.lower().removesuffix(".gz").endswith((".csv", ".tsv", ".txt"))
    return False


def saved_in_file(data: bytes | str, name: str, network: Network) -> pd.DataFrame:
    source = parse_network(data, name).network
    if not source.saved_evidence:
        cause = "This is a network with no saved findings, and not a table of observations."
        raise TsarError(Problem(cause, "Give a CSV file, with a column for each variable."))
    if network.dynamic and not source.dynamic and set(source.saved_evidence) - {*network.variables}:
        with suppress(TsarError):  # the network may be this file, opened by its slices
            source = parse_network(data, name, dynamic=True).network
    return saved_observations(source, network)
