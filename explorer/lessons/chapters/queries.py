"""Solving begins: Shachter's algorithm answers a query by reversals."""

from dataclasses import replace
from functools import cache

import engine
from engine.solving.answers import Solution
from explorer.lessons import networks
from explorer.lessons.exhibits import Bar, Bars, Dial, View, explorable
from explorer.lessons.panels import chance_of, diagram_panel, percent, solved_in_steps
from explorer.lessons.screens import Chapter, Content

CHAPTER = Chapter()
_SEEN = {"Kitchen": "cold", "Loaf": "flat"}


@cache
def _solution() -> Solution:
    return engine.solve(networks.load("bakery"), _SEEN, query="Yeast")


@CHAPTER.screen("barren", "A node that cannot matter")
def _barren() -> Content:
    bakery, removal = networks.load("bakery"), _solution().moves[0]
    without = replace(
        bakery,
        variables={name: values for name, values in bakery.variables.items() if name != "Crust"},
        cpts={name: tree for name, tree in bakery.cpts.items() if name != "Crust"},
    )

    def view(removed: int) -> View:
        network = without if removed else bakery
        chances = {v: chance_of(network, "Yeast", v, **_SEEN) for v in bakery.values("Yeast")}
        bars = [Bar(value, chance, f"{chance:.3f}") for value, chance in chances.items()]
        return View(
            f"{'Without' if removed else 'With'} Crust, the posterior of dead yeast is "
            f"{percent(chances['dead'])}.",
            [
                diagram_panel(removal.before, removal if removed else None),
                Bars("Posterior of Yeast", bars, share=0.5),
            ],
        )

    return Content(
        [
            "The kitchen was cold, and the loaf came out flat. Was the yeast dead? A question "
            "like this, for one variable's posterior, is a **query**.",
            "Each variable is a node of the network. Nobody looked at the crust, nobody asks about "
            "it, and no arc leaves it. That makes it a **barren node**, which can be removed.",
        ],
        explorable([Dial("Crust is", ["kept", "removed"])], view),
        "Remove Crust, and check that the answer stays the same.",
    )


@CHAPTER.screen("query", "Shrink the network to its answer")
def _query() -> Content:
    solution = _solution()
    dead = percent(chance_of(networks.load("bakery"), "Yeast", "dead", **_SEEN))
    return Content(
        [
            "Oven and Dough are not barren, because arcs leave them. Reverse those arcs, and "
            "both become barren.",
            "That is **Shachter's algorithm**. Put in each observation, by keeping only its "
            "branch in every tree. Then reverse arcs and remove barren nodes, until only the "
            "query's variable is left. No move changes the answer.",
            "An arc cannot be reversed while another path joins its ends. That would make a "
            "**cycle**, in which a variable depends on itself.",
        ],
        solved_in_steps(
            solution.moves,
            "Yeast",
            "Yeast's tree starts with what we believed before we saw the loaf.",
            f"Only Yeast is left, and its leaf is the answer: dead, with probability {dead}.",
        ),
        "Step to the end. Which move changes Yeast's tree?",
    )
