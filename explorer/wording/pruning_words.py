"""What a pruning gains and gives up, in sentences."""

from collections.abc import Sequence
from math import expm1
from statistics import median

import numpy as np
import pandas as pd

from engine import words
from engine.learning.pruning import Pruning
from engine.network import Network

_ROUNDING = 1e-12
_LITTLE = 0.9  # of the leaves. To keep more is hardly worth a loss


def figure(number: float) -> str:
    """Two digits, with no exponent."""
    if abs(number) < 1e-6:
        return "0" if abs(number) < _ROUNDING else "under 0.000001"
    return np.format_float_positional(number, 2, unique=False, fractional=False, trim="-")


def nats(loss: float) -> str:
    return f"{figure(loss)} nats"


def headline(pruning: Pruning, only: str | None, first_loss: float, move: str = "") -> str:
    """`only` is the one tree that is pruned, and `first_loss` the cost of the cheapest cut.

    `move` says how far the answers move, once that is known.
    """
    whose, names = (f"The tree of {only}", [only]) if only else ("The network", None)
    before, after = (network.leaves(names) for network in (pruning.before, pruning.network))
    if pruning.trees.empty and pruning.before.decisions:
        return f"{whose} keeps all its {words.leaves(before)}. Move the slider to try a cut."
    if pruning.trees.empty:
        return (
            f"{whose} keeps all its {words.leaves(before)}. The cheapest cut has a loss of "
            f"{nats(first_loss)}: move the slider to try it."
        )
    little = ", which is a small saving" if after > _LITTLE * before else ""
    cost = move if move and pruning.loss >= _ROUNDING else _plain_loss(pruning)
    return f"{whose} goes from {before:,} to {words.leaves(after)}{little}. {cost}"


def largest_move(network: Network, move: float, where: str, noise: float = 0) -> str:
    """For the headline. An estimated move is allowed its `noise`."""
    under = ", under this policy" if network.decisions else ""
    if move + noise < _ROUNDING:
        return f"{where}, no probability moves{under}."
    most = f"{'about ' if noise else ''}{figure(max(move, noise, 1e-6))}"
    return f"{where}, a probability moves by {most} at most{under}."


def _plain_loss(pruning: Pruning) -> str:
    """With decisions, the loss is that under the network's policy, and another may lose more."""
    under = " under this policy" if pruning.network.decisions else ""
    if pruning.loss < _ROUNDING and under:
        return f"Nothing is lost{under}, but other policies may be misjudged."
    if pruning.loss < _ROUNDING:
        return "Nothing is lost, since only equal or unreachable leaves merge."
    share = -100 * expm1(-pruning.loss)
    less = "under 0.01" if share < 0.01 else "over 99" if share > 99 else figure(share)
    case = "each slice of a typical case" if pruning.network.dynamic else "a typical case"
    return f"In return, {case} becomes {less}% less likely{under}."


def loss(pruning: Pruning) -> str:
    error = f" ± {figure(pruning.standard_error)}" if pruning.standard_error else ""
    per = " per slice" if pruning.network.dynamic else ""
    return (
        f"The loss is {figure(pruning.loss)}{error} nats{per}: the Kullback-Leibler divergence "
        "from the old network. It is a mean, so rare evidence can move an answer more."
    )


def moved(network: Network, moves: pd.DataFrame) -> str:
    """Of the table from `answers_moved`, under some evidence."""
    if moves.empty or moves["change"].iloc[0] < _ROUNDING:
        return "Under the current evidence, no answer moves."
    most = moves.iloc[0]
    if most["change"] < 2 * most["error"]:
        return (
            "Under the current evidence the answers can only be estimated, and none moves by more "
            f"than their noise of about {figure(2 * most['error'])}."
        )
    when = f" in slice {most['t']}" if network.dynamic else ""
    before, after = (
        words.probability(most[side], 2 if most["error"] else 4) for side in ("before", "after")
    )
    noise = f" Both are estimates, so about {figure(2 * most['error'])} may be chance."
    return (
        f"Under the current evidence, P({most['variable']} = {most['value']}){when} moves most: "
        f"from {before} to {after}.{noise if most['error'] else ''}"
    )


def typical(network: Network, moves: Sequence[float]) -> str:
    shown = "the sensors" if network.sensors else "the childless variables"
    if max(moves) < _ROUNDING:
        return f"No evidence is set, so {len(moves)} simulated cases were tried. No answer moves."
    return (
        f"No evidence is set, so {len(moves)} simulated cases were tried, with {shown} observed. "
        f"A case's largest change in a probability is typically {figure(median(moves))}, and at "
        f"worst {figure(max(moves))}."
    )


def unused(pruning: Pruning) -> str:
    arcs = [f"{parent} → {child}" for parent, child in pruning.unused_arcs]
    return f"Arcs that fall out of use: {words.some(arcs, 2)}." if arcs else ""


def applied(pruning: Pruning) -> str:
    trees = words.some(list(pruning.trees.index), 3)
    kept = (
        " Arcs that no tree needs any more stay until you remove them."
        if pruning.unused_arcs
        else ""
    )
    return (
        f"Pruning {trees} took the network from {pruning.leaves_before:,} to "
        f"{words.leaves(pruning.leaves)}, at a loss of {nats(pruning.loss)}.{kept}"
    )
