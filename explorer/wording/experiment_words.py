"""The paper's experiment in words, for the lesson's screen and for the view that runs it afresh."""

from engine.simulation.savings.paper_experiment import OBSERVATIONS, SETS, SLICES, TRIALS

DESIGN = (
    f"Cheuk and Boutilier run their example for {SLICES} slices, with A of interest. They "
    f"take {SETS} random sets of {OBSERVATIONS} observations, and {TRIALS:,} "
    "trials for each. They report that F is drawn in 35 slices."
)
CAVEAT = (
    "We do not have their probabilities, and chose ours to come near that figure. So this "
    "illustrates their experiment, and does not replicate it."
)
