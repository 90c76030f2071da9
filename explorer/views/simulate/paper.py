"""The paper's experiment, on the paper's example whatever network is open."""

from engine.simulation.savings import experiments
from engine.simulation.savings.experiments import (
    PAPER_OBSERVATIONS,
    PAPER_SETS,
    PAPER_SLICES,
    PAPER_TRIALS,
)
from explorer.controls.plots import show_charts
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import say
from explorer.drawing import draw_charts
from explorer.workspace import Workspace, sample_source


def render(work: Workspace, seed: int) -> None:
    say(
        "This is Cheuk and Boutilier's experiment. It runs on their example with A of interest, "
        f"whichever network is open: {PAPER_SETS} random sets of {PAPER_OBSERVATIONS} "
        f"observations, {PAPER_SLICES} slices, and {PAPER_TRIALS:,} trials each. They report that "
        "F is drawn in 35 slices of 100."
    )
    network = sample_source("paper").opened.network
    table = stoppable(
        work,
        ("paper", seed),
        lambda progress: experiments.paper_experiment(network, seed, progress),
        shared=True,
        label="Run the paper's experiment",
    )
    if table is None:
        return
    say(
        f"F is drawn {table.loc['schedule'].mean()['F']:.1f} times in {PAPER_SLICES} slices. The "
        "paper's probabilities are lost, and ours were chosen to come near its figure, so this "
        "illustrates it and does not replicate it.",
        "note",
    )
    show_charts([draw_charts.paper_variables(table), draw_charts.paper_sets(table)], 400)
