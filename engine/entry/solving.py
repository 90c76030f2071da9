"""Solving, on a network and observations that may be paths."""

from collections.abc import Mapping
from os import PathLike

from engine.arguments import Progress
from engine.cases.observations import load_observations
from engine.evidence import Observations
from engine.formats import NetworkOrPath, open_network
from engine.solving import solver
from engine.solving.answers import Solution


def solve(
    network: NetworkOrPath,
    observations: Observations = None,
    *,
    query: str | None = None,
    slices: int | None = None,
    rates: Mapping[str, float] | None = None,
    steps: bool = True,
    budget: int | None = None,
    progress: Progress | None = None,
) -> Solution:
    """Answers a query, or finds the best decisions, by reversing arcs (Shachter's algorithm).

    Args:
        network: Without a query, it needs decisions and rewards. Its own policy is ignored then.
        observations: As for `exact`. A decision among them is set.
        query: The variable to ask about. In a dynamic network, it is that of the last slice.
        slices: How many slices count: by default the network's horizon, or 100.
        rates: What one unit of each criterion is worth, where the rewards have several.
        steps: Whether to make and keep the moves. The answer is the same without, and quicker.
        budget: The most leaves that the moves may build, 50,000 by default. Past it the answer
            comes from exact inference, with a note and no moves.
        progress: Called now and then with a rough share done. It may raise, to stop the work.

    Returns:
        A `Solution`, with `moves` and `notes`. For a query it has the `posterior`. Otherwise it has
        the best `value`, the `policy` as a tree for each decision, the `network` under that policy,
        and its `policy_value`. `actions` has the value of each action of the first open decision,
        and `information` what it would be worth to know each variable before then. A hidden state
        that is too long to unroll gives only a `bound`.

    >>> import engine, sample_networks
    >>> orchard = engine.load(sample_networks.path("orchard"))
    >>> best = solve(orchard)
    >>> {action: round(value, 1) for action, value in best.actions["Test"].items()}
    {'yes': 87.4, 'no': 80.0}
    >>> bakery = engine.load(sample_networks.path("bakery"))
    >>> solve(bakery, {"Loaf": "flat"}, query="Yeast").posterior.round(2).to_dict()
    {'live': 0.67, 'dead': 0.33}
    """
    network = open_network(network, to_decide=query is None)
    if isinstance(observations, str | PathLike):
        observations = load_observations(observations, network)
    return solver.solve(
        network,
        observations,
        query=query,
        slices=slices,
        rates=rates,
        steps=steps,
        budget=budget,
        progress=progress,
    )
