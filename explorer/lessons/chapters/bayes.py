"""The core begins: reversing an arc is Bayes' rule."""

from dataclasses import replace

from engine.network import Network
from engine.trees import Leaf
from explorer.lessons import networks
from explorer.lessons.exhibits import Crowd, Dial, Group, View, explorable, steps, still
from explorer.lessons.panels import (
    chance_of,
    network_panel,
    percent,
    storyboard,
    tree_panel,
    value_dials,
    walk_panel,
)
from explorer.lessons.screens import Answer, Chapter, Content
from explorer.lessons.worked_leaves import equation_view

CHAPTER = Chapter()
_PEOPLE = 1000
_RATES = (0.01, 0.02, 0.04, 0.1, 0.2, 0.4)


def _flu(rate: float) -> Network:
    flu = networks.load("flu")
    return replace(flu, cpts={**flu.cpts, "Flu": Leaf((rate, 1 - rate))})


@CHAPTER.screen("network", "A cause and its effect")
def _network() -> Content:
    flu = networks.load("flu")

    def view(value: int) -> View:
        answer = flu.values("Flu")[value]
        positive = percent(chance_of(flu, "Swab", "positive", Flu=answer))
        return View(
            f"Where Flu = {answer}, the swab is positive {positive} of the time.",
            [network_panel(flu, share=0.5), walk_panel(flu, "Swab", {"Flu": value})],
        )

    return Content(
        [
            "Someone may have flu, and a swab may show it. A **Bayesian network** draws each "
            "unknown as a **variable**, with an **arc** from each **parent** to the **child** "
            "that depends on it.",
            "Each variable keeps its probabilities in a **tree**. A **split** asks for a "
            "parent's value, and sends you down one branch. That **walk** ends at a **leaf**, "
            "which holds the probabilities.",
        ],
        explorable(value_dials(flu, ["Flu"]), view),
        "Switch Flu, and follow the walk.",
    )


@CHAPTER.screen("backwards", "We need it the other way round")
def _backwards() -> Content:
    def view(position: int) -> View:
        flu = _flu(_RATES[position])
        ill = round(_PEOPLE * chance_of(flu, "Flu", "yes"))
        caught = round(ill * chance_of(flu, "Swab", "positive", Flu="yes"))
        alarmed = round((_PEOPLE - ill) * chance_of(flu, "Swab", "positive", Flu="no"))
        positive = [Group("have flu", caught, "cool"), Group("are well", alarmed, "warm")]
        negative = [
            Group("have flu", ill - caught, "cool"),
            Group("are well", _PEOPLE - ill - alarmed, "warm"),
        ]
        answer = percent(chance_of(flu, "Flu", "yes", Swab="positive"))
        return View(
            f"Of {_PEOPLE:,} people, about {caught + alarmed} have a positive swab, and {caught} "
            f"of those have flu. The posterior is {answer}.",
            [
                Crowd("Swab = positive, enlarged", positive, caught + alarmed),
                Crowd("Swab = negative", negative, _PEOPLE),
            ],
        )

    usual = _RATES.index(round(chance_of(networks.load("flu"), "Flu", "yes"), 2))
    dial = Dial("People with flu", [percent(rate) for rate in _RATES], "slider", usual)
    return Content(
        [
            "A doctor sees the swab, and wants the probability of flu. What she has seen is the "
            "**evidence**, and a probability given the evidence is a **posterior**.",
            "To find it, take everyone whose swab is positive, and see what share is ill. That "
            "is **Bayes' rule**.",
            "We write this posterior as P(Flu = yes | Swab = positive). Read the bar as “given”.",
        ],
        explorable([dial], view),
        "Make flu more common, and watch the posterior rise.",
    )


@CHAPTER.screen("reversal", "Turning the arc round")
def _reversal() -> Content:
    board = storyboard(networks.load("flu"), "Flu", "Swab")

    def whole(network: Network, caption: str) -> View:
        trees = [tree_panel(network, n, share=network.leaves([n])) for n in ("Flu", "Swab")]
        return View(caption, [network_panel(network), *trees])

    views = [
        whole(board.reversal.before, "Before: Swab's tree splits on Flu."),
        equation_view(board, "Swab", "Ill people and well people can both have a positive swab."),
        equation_view(board, "Flu", "The doctor's answer is now a leaf of Flu's tree."),
        whole(board.reversal.network, "After: Flu's tree splits on Swab."),
    ]
    return Content(
        [
            "Put those posteriors in Flu's tree, and the arc points from Swab to Flu. This is "
            "**arc reversal**. Both networks give the same answer to every question.",
            "**Equation 1** finds the swab's probabilities when Flu is not known. It adds over "
            "both values of Flu, which is called **averaging out** Flu.",
            "**Equation 2** is Bayes' rule. It divides by the result of Equation 1.",
        ],
        steps(views),
        "Step on, and point at each coloured term to find its leaf.",
    )


@CHAPTER.screen("bayes-question", "Your turn", asks=True)
def _question() -> Content:
    flu = _flu(0.1)
    ill, positive = chance_of(flu, "Flu", "yes"), chance_of(flu, "Swab", "positive")
    caught = chance_of(flu, "Swab", "positive", Flu="yes")
    answer = chance_of(flu, "Flu", "yes", Swab="positive")
    counted = f"Of 1,000 people, {1000 * positive:.0f} have a positive swab"
    return Content(
        [
            f"In winter, {percent(ill)} of people have flu. Your swab is positive. How likely is "
            "it that you have flu?",
        ],
        still(tree_panel(flu, "Flu", share=0.6), tree_panel(flu, "Swab")),
        answers=[
            Answer(percent(ill), "That was before the swab."),
            Answer(
                percent(answer),
                f"{counted}, and {1000 * ill * caught:.0f} of those are ill.",
                right=True,
            ),
            Answer(
                percent(caught),
                "That is the other direction: a positive swab, given flu.",
            ),
        ],
    )
