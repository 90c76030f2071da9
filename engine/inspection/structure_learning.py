"""Learns a network from cases alone: the findings give its arcs, and then its trees are grown."""

from dataclasses import replace

from engine.arguments import Progress, silent
from engine.cases.cases import Cases
from engine.inspection.fit import repair_all
from engine.learning.fit_result import Fitting
from engine.learning.fitting import check_smoothing, fit_leaves
from engine.learning.fixed_traits import with_fixed_traits
from engine.network import Network
from engine.words import some

_FINDING_ARCS = 0.8  # its share of the work


def network_from_cases(
    network: Network,
    cases: Cases,
    *,
    smoothing: float = 1,
    seed: int = 0,
    progress: Progress | None = None,
) -> Fitting:
    """`network` gives the variables, and any arcs that are already known."""
    check_smoothing(smoothing)
    report = progress or silent
    network = with_fixed_traits(network, cases)
    repaired = repair_all(network, cases, lambda share: report(_FINDING_ARCS * share))
    fitting = fit_leaves(
        repaired.network,
        cases,
        grow=True,
        smoothing=smoothing,
        seed=seed,
        progress=lambda share: report(_FINDING_ARCS + (1 - _FINDING_ARCS) * share),
    )
    notes = []
    if not repaired.arcs and not network.arcs() and len(network.variables) > 1:
        notes.append("The cases show no dependence between the variables, so no arc was added.")
    if arcs := [f"{parent} → {child}" for parent, child in repaired.either_way]:
        notes.append(
            f"The cases fit about as well with {some(arcs)} the other way round. "
            "They show what goes together, and not what causes what."
        )
    return replace(fitting, notes=(*fitting.notes, *notes))
