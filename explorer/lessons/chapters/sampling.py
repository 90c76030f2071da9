"""Trials, estimates and likelihood weighting."""

from dataclasses import replace

import engine
from engine.evidence import Evidence, read_evidence
from engine.simulation.settings import Settings
from explorer.lessons import networks
from explorer.lessons.exhibits import Bar, Bars, Crowd, Dial, Group, View, explorable
from explorer.lessons.particles import TRIALS, Swarm, swarm
from explorer.lessons.screens import Chapter, Content
from explorer.lessons.trial import WITHOUT, Trial, play

CHAPTER = Chapter()
COATS = ("wet", "wet", "dry", "dry", "dry", "wet", "dry", "wet", "wet", "dry", "dry", "wet")
SEED = 4


def coats(slices: int) -> Evidence:
    return read_evidence(networks.load("office"), {"Coat": COATS[:slices]}, slices)


def office_swarm(methods: int) -> Swarm:
    """It opens a few days in, so that there is something to see."""
    return replace(swarm(coats(len(COATS)), ["Weather"], SEED, methods), start=3)


def _plain_trial(evidence: Evidence, interest: list[str]) -> Trial:
    return replace(play(evidence, interest, Settings(seed=SEED, integrate=False)), runs=[WITHOUT])


@CHAPTER.screen("trial", "Making up one story")
def _trial() -> Content:
    trial = _plain_trial(read_evidence(networks.load("office"), None, 4), ["Weather", "Coat"])
    rows = [replace(row, role="") for row in trial.rows]  # "of interest" is yet to be taught
    return Content(
        [
            "In a large network, exact answers take too long. Instead we make up many possible "
            "stories, and count. One story, with a value for every variable in every slice, is a "
            "**trial**.",
            "To **draw** a variable, walk down its tree with the values that the trial already "
            "has. Lay the leaf's probabilities along a strip from 0 to 1, and let a random "
            "number pick the value. Parents are drawn before their children.",
            "The random numbers follow from one starting number, the **seed**. The same seed "
            "gives the same trials again.",
        ],
        replace(trial, rows=rows),
        "Step through the trial. An outlined cell is an earlier value that the walk reads.",
    )


@CHAPTER.screen("estimate", "Counting many stories")
def _estimate() -> Content:
    office, sizes, day = networks.load("office"), (10, 30, 100, 300, 1000), 3
    exact = engine.exact(office, slices=day + 1).estimates["Weather"]["rain"][day]

    def view(position: int) -> View:
        trials = sizes[position]
        run = engine.simulate(office, slices=day + 1, trials=trials, seed=SEED, skip="none")
        share = run.estimates["Weather"]["rain"][day]
        low, high = (edge["Weather"]["rain"][day] for edge in (run.low, run.high))
        rainy = round(share * trials)
        groups = [Group("say rain", rainy, "cool"), Group("say sun", trials - rainy, "warm")]
        bars = [
            Bar("estimate", share, f"{share:.3f}"),
            Bar("exact", exact, f"{exact:.3f}", "muted"),
        ]
        return View(
            f"{rainy} of {trials:,} trials have rain in slice {day}. The estimate is off by "
            f"{abs(share - exact):.3f}, and its 95% band runs from {low:.2f} to {high:.2f}.",
            [
                Crowd("A dot for each trial", groups, trials),
                Bars("Probability of rain", bars, share=0.5),
            ],
        )

    return Content(
        [
            f"Will it rain in slice {day}? Run many trials, and take the share in which it does. "
            "That share is an **estimate**, and this way of answering is **sampling**.",
            "A few trials give a rough answer. Its **95% band** says how rough: such a range holds "
            "the exact answer about 95 times in 100.",
            "What we ask about, here Weather, is a **variable of interest**.",
        ],
        explorable([Dial("Trials", [f"{n:,}" for n in sizes], "slider")], view),
        "Add trials, and watch the estimate settle and its band narrow.",
    )


@CHAPTER.screen("weight", "Some stories fit better")
def _weight() -> Content:
    return Content(
        [
            "Now we have seen the coat each day. An observed value is not drawn: every trial "
            "takes it as given.",
            "But a trial that says “sun” explains a wet coat badly, and should count for less. "
            "So each trial has a **weight**. It starts at 1. At each observation it is "
            "multiplied by the probability of that observation in this trial.",
            "The estimate of rain is then the rainy trials' share of the total weight. This "
            "method is **likelihood weighting**.",
        ],
        _plain_trial(coats(4), ["Weather"]),
        "Step through, and find where this trial loses most of its weight.",
    )


@CHAPTER.screen("collapse", "Soon only a few trials count")
def _collapse() -> Content:
    return Content(
        [
            f"Each of these {TRIALS} rows is a trial, and each column is a day. The larger a dot, "
            "the larger that trial's share of the weight.",
            "A trial draws the weather without looking at the coat. Sooner or later the two "
            "disagree, and the trial loses most of its weight.",
            "Soon a few lucky trials hold nearly all the weight. The **effective sample size** "
            f"says how many trials still count. It is {TRIALS} if all weights are equal, and 1 if "
            "one trial has it all.",
        ],
        office_swarm(methods=1),
        "Play to the last slice. How far does the effective sample size fall?",
    )
