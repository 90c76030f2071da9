"""The paper's experiment with any seed, and with charts to download. It needs no open network."""

import streamlit as st

from engine.simulation.savings.paper_experiment import SLICES, averaged, paper_experiment
from explorer.controls.frame import framed
from explorer.controls.plots import loading_plotly, show_charts
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import say
from explorer.drawing import experiment_charts
from explorer.lessons import networks
from explorer.wording import experiment_words
from explorer.workspace import Workspace, shared


def render(work: Workspace) -> None:
    back = work, "view", "beside-the-paper"  # in the place of the header, which the lesson lacks
    st.button("Beside the paper", icon=":material/arrow_back:", on_click=setattr, args=back)
    with framed(work) as frame:
        with frame.controls:
            say("The paper's experiment", "heading")
        with frame.settings() as settings:
            seed = settings.number(shared.SEED, "Seed", 0, least=0, most=2**31)
        say(experiment_words.DESIGN, "quiet")
        with loading_plotly():
            sets = stoppable(
                work,
                ("paper", seed),
                lambda progress: paper_experiment(networks.load("paper"), seed, progress),
                shared=True,
                label="Run the paper's experiment",
            )
        if sets is None:
            return
        mean = averaged(sets)
        frame.answer(
            f"F is drawn {mean['F'].drawn:.1f} times in {SLICES} slices. {experiment_words.CAVEAT}"
        )
        show_charts(
            [experiment_charts.by_variable(mean), experiment_charts.by_set(sets, "F")], "fill"
        )
