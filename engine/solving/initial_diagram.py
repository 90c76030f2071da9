"""The diagram before the first move: a static network, its evidence, and what is asked."""

from contextlib import suppress
from dataclasses import replace

from engine.errors import LimitError, Problem, TsarError
from engine.evidence import Evidence, Seen
from engine.graphs import reached
from engine.inference.posteriors import posteriors
from engine.network import Network
from engine.policies import certain
from engine.rewards import rewards_in
from engine.solving.diagram import Diagram
from engine.solving.no_forgetting import memory_in
from engine.trees import Leaf, Tree, split
from engine.trees.algebra import rebuilt
from engine.words import some


def first_diagram(network: Network, seen: Seen, query: str | None = None) -> Diagram:
    """With a query, the rewards play no part, and a decision that is not set follows its tree."""
    network, hard = _with_soft_evidence_as_nodes(network, seen)
    knows, notes = memory_in(network) if query is None else ({}, ())
    open_decisions = {name: known for name, known in knows.items() if name not in seen.decided}
    cpts = {n: _summing_to_1(t) for n, t in network.cpts.items() if n not in open_decisions}
    cpts |= {name: certain(v, len(network.values(name))) for name, v in seen.decided.items()}
    diagram = Diagram(
        source=network,
        query=query,
        cpts=cpts,
        knows=open_decisions,
        rewards=rewards_in(network, 0, 0) if query is None else {},
        pending=seen.decided | hard,
        notes=notes,
    )
    for decision in diagram.knows if hard else ():
        if outcomes := [name for name in hard if name in reached(diagram.children, [decision])]:
            raise seen_too_soon(outcomes, decision)
    return diagram


def seen_too_soon(observed: list[str], decision: str) -> TsarError:
    cause = f"The observation of {some(observed)} depends on the decision {decision}, "
    cause += "which is still open, so it cannot have been seen yet."
    remedy = f"Set {decision} in the evidence too, or clear the observation."
    return TsarError(Problem(cause, remedy, variable=observed[0], kind="open decision"))


def check_possible(evidence: Evidence) -> None:
    """Names the observations that cannot all be true, if exact inference fits."""
    if observations := evidence.observations():
        with suppress(LimitError):
            posteriors(evidence.only(observations))


def _with_soft_evidence_as_nodes(network: Network, seen: Seen) -> tuple[Network, dict[str, int]]:
    """Pearl's virtual evidence: an observed child, whose chances are the likelihoods."""
    if not seen.soft:
        return network, seen.hard
    variables, cpts, hard = dict(network.variables), dict(network.cpts), dict(seen.hard)
    for name, likelihoods in seen.soft.items():
        sign = f"Sign of {name}"
        while sign in variables or sign in network.rewards:
            sign += "*"
        chances = [likelihood / max(likelihoods) for likelihood in likelihoods]
        variables[sign], hard[sign] = ("seen", "not seen"), 0
        cpts[sign] = split(name, (Leaf((p, 1 - p)) for p in chances))
    return replace(network, variables=variables, cpts=cpts), hard


def _summing_to_1(tree: Tree) -> Tree:
    """A file's leaves may be a little off, and summing a node out takes them to be exact."""

    def scaled(leaf: Leaf) -> Leaf:
        total = sum(leaf)
        is_sound = type(leaf) is Leaf and abs(total - 1) < 1e-15
        return leaf if is_sound else Leaf(p / total for p in leaf)

    return rebuilt(tree, at_leaf=scaled)
