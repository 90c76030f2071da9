"""The paper's experiment. It takes a while to run, so it is a chapter of its own."""

from engine.arguments import silent
from engine.simulation.draw_parts import total
from engine.simulation.savings.paper_experiment import averaged, paper_experiment
from explorer.lessons import networks
from explorer.lessons.chapters.beside import EXPERIMENT
from explorer.lessons.exhibits import Dial, View, explorable
from explorer.lessons.panels import draws_panel
from explorer.lessons.screens import Chapter, Content, Link
from explorer.wording import experiment_words

CHAPTER = Chapter()


@CHAPTER.screen("experiment", "The paper's experiment")
def _experiment() -> Content:
    sets = paper_experiment(networks.load("paper"), 0, silent)

    def view(position: int) -> View:
        parts = sets[position - 1] if position else averaged(sets)
        return View(
            f"F is drawn {parts['F'].drawn:.1f} times. {total(parts.values()).sentence()}",
            [draws_panel("Draws made in a trial", parts)],
        )

    dial = Dial("Set of observations", ["all", *(str(n + 1) for n in range(len(sets)))], "slider")
    again = Link(
        "Run it with another seed, or save its charts", {"page": "tour", "view": EXPERIMENT}
    )
    return Content(
        [
            experiment_words.DESIGN,
            experiment_words.CAVEAT,
            "O is drawn only where it is not observed.",
        ],
        explorable([dial], view),
        "Go through the sets. Does the evidence change the count much?",
        links=[again],
    )
