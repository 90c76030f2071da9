"""The variables whose trees may be pruned or fitted."""

from collections.abc import Iterable

from engine.arguments import name_list
from engine.errors import Problem, TsarError
from engine.network import Network


def chance_variables(network: Network, only: Iterable[str] | None) -> list[str]:
    """Those named, or all. A policy is chosen, and a reward is no distribution."""
    if only is None:
        return [name for name in network.variables if name not in network.decisions]
    names = name_list(only, "variables")
    for name in names:
        if name in network.decisions or name in network.rewards:
            kind = "reward" if name in network.rewards else "decision"
            cause = f"{name} is a {kind}, so its tree is neither pruned nor fitted."
            raise TsarError(Problem(cause, "Name chance variables."))
    if not names:
        raise TsarError(Problem("No variable is named.", "Name at least one, or leave it to all."))
    return list(network.require(names))
