"""Where a document comes from: a file's bytes, and the way that they are read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any

import pandas as pd

import sample_networks
from engine.cases.observations import load_observations
from engine.errors import TsarError
from engine.formats import Reading, parse_network


@dataclass(eq=False)
class Source:
    name: str
    data: bytes = b""  # none for a network that is built from blank
    options: Mapping[str, Any] = field(default_factory=dict)  # of `parse_network`
    sample: str | None = None

    def __post_init__(self) -> None:
        self.options = {key: v for key, v in self.options.items() if v not in (None, False)}

    @cached_property
    def opened(self) -> Reading:
        return parse_network(self.data, self.name, **self.options)

    @cached_property
    def with_all_actions(self) -> "Source | None":
        """The same file as one decision, if it has actions and nobody has chosen among them."""
        if not self.data or self.options or not self.opened.actions:
            return None
        try:
            return read_source(self.name, self.data, all_actions=True)
        except TsarError:
            return None

    @property
    def title(self) -> str:
        return self.opened.network.name if self.sample else self.name

    @property
    def way(self) -> str:
        """How the file is read, in words."""
        if "action" in self.options:
            return f"the action {self.options['action']}"
        if "all_actions" in self.options:
            return "all actions"
        return "the dynamic network" if self.options else "the static network"


def read_source(
    name: str, data: bytes, action: str | None = None, dynamic: bool = False, **options: Any
) -> Source:
    """Reads at once, so that a bad file is refused here."""
    source = Source(name, data, {"action": action, "dynamic": dynamic, **options})
    _ = source.opened
    return source


@cache
def sample_source(name: str) -> Source:
    return Source(name, sample_networks.path(name).read_bytes(), sample=name)


@cache
def sample_observations(name: str) -> pd.DataFrame:
    path = sample_networks.observations_path(name)
    return load_observations(path, sample_source(name).opened.network) if path else pd.DataFrame()
