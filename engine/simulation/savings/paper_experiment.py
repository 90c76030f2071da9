"""The experiment of the paper's section 4: how often each variable of its example is drawn."""

from collections.abc import Mapping, Sequence
from statistics import fmean

from engine.arguments import Progress
from engine.network import Network
from engine.simulation.draw_parts import DrawParts
from engine.simulation.generate import generate
from engine.simulation.result_details import draw_parts
from engine.simulation.simulate import simulate

SETS, OBSERVATIONS, SLICES, TRIALS = 20, 20, 100, 1000


def paper_experiment(network: Network, seed: int, progress: Progress) -> list[dict[str, DrawParts]]:
    """Returns each variable's draws per trial, for each random set of observations."""
    sets = []
    for index in range(SETS):
        own_seed = seed * SETS + index
        observations, _ = generate(network, OBSERVATIONS, seed=own_seed)
        run = simulate(network, observations, slices=SLICES, trials=TRIALS, seed=own_seed)
        sets.append(draw_parts(run))
        progress((index + 1) / SETS)
    return sets


def averaged(sets: Sequence[Mapping[str, DrawParts]]) -> dict[str, DrawParts]:
    return {
        name: DrawParts(*map(fmean, zip(*(each[name] for each in sets), strict=True)))
        for name in sets[0]
    }
