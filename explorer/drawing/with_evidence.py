"""A network with belief bars, or a tree with each leaf's chance, for callers outside the app."""

from os import PathLike

from engine.arguments import whole_number
from engine.cases.observations import load_observations
from engine.errors import LimitError, Problem, TsarError
from engine.evidence import Evidence, Observations
from engine.inference.posteriors import Posteriors, posteriors
from engine.inspection.beliefs import MAX_WORK, Estimates, beliefs
from engine.inspection.sensitivity import evidence_up_to
from engine.names import PRIME
from engine.network import Network
from engine.trees import Split, walk
from explorer.drawing.networks import network_picture
from explorer.drawing.picture import Picture
from explorer.drawing.trees import tree_picture


def picture_with_evidence(
    network: Network,
    name: str | None,
    observations: "Observations | str | PathLike[str]",
    t: int | None,
    whole_up_to: int,
) -> Picture:
    """Of the tree with this name, or else of the network, given the evidence up to slice `t`."""
    if isinstance(observations, str | PathLike):
        observations = load_observations(observations, network)
    evidence, t = evidence_up_to(
        network, observations, t if t is None else whole_number(t, "slice")
    )
    if not 0 <= t < evidence.slices:
        remedy = "Count from 0." if network.dynamic else "A static network has only slice 0."
        raise TsarError(Problem(f"There is no slice {t}.", remedy))
    if name is None:
        found = beliefs(evidence, list(network.variables))
        bars = {variable: table[t].tolist() for variable, table in found.values.items()}
        observed, badge = observed_at(evidence, t), estimate_badge(found, t)
        return network_picture(network, beliefs=bars, observed=observed, badge=badge)
    part = network.first_slice if t == 0 and name in network.variables else network
    tree = part.rewards[name] if name in part.rewards else part.cpts[name]
    paths = [path for path, node, _ in walk(tree) if not isinstance(node, Split)]
    try:
        [chances] = posteriors(evidence, trees=[tree], max_work=MAX_WORK).reach
    except LimitError:
        cause = "Each leaf's chance is too much work to find for this network."
        raise LimitError(Problem(cause, "Draw the tree without evidence.")) from None
    reach = dict(zip(paths, chances[t].tolist(), strict=True)) if chances[t].any() else {}
    return tree_picture(part, name, whole_up_to=whole_up_to, reach=reach)


def observed_at(evidence: Evidence, t: int) -> dict[str, str | None]:
    """Each variable's value, in this slice and the one before. None where the evidence is soft."""
    observed: dict[str, str | None] = {}
    for at, mark in ((t - 1, PRIME), (t, "")):
        seen = evidence.at(at)
        observed |= {name + mark: None for name in seen.soft}
        for name, value in (seen.hard | seen.decided).items():
            observed[name + mark] = evidence.network.variables[name][value]
    return observed


def estimate_badge(found: Posteriors | None, t: int) -> str:
    """Empty for exact answers."""
    if not isinstance(found, Estimates):
        return ""
    return f"estimated from {found.trials:,} trials, ± {max(2 * found.errors[t], 0.001):.1g}"
