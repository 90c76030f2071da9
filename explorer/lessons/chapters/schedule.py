"""Skipping ends: the schedule at work, and readers in the next slice."""

from dataclasses import replace

import engine
from engine import words
from engine.evidence import read_evidence
from engine.relevance.skip_conditions import holds
from engine.simulation.draw_parts import DrawParts, total
from engine.simulation.result_details import draw_parts
from engine.simulation.settings import Settings
from engine.trees import Leaf
from explorer.lessons import networks
from explorer.lessons.exhibits import Dial, Table, View, explorable, still
from explorer.lessons.panels import (
    chance_of,
    draws_panel,
    percent,
    summary,
    tree_panel,
    value_dials,
    walk_panel,
)
from explorer.lessons.screens import Answer, Chapter, Content, Link
from explorer.lessons.tree_walks import walk_down
from explorer.lessons.trial import WITH, WITHOUT, play
from explorer.lessons.variable_uses import readers_of
from explorer.wording import schedule_words as wording

CHAPTER = Chapter()
_NIGHTS = 5
SEED = 72  # its trial has one power cut, so it shows both sides of each condition


@CHAPTER.screen("schedule", "A trial that is mostly gaps")
def _schedule() -> Content:
    house = networks.load("generator")
    trial = play(read_evidence(house, None, _NIGHTS), house.interest, Settings(seed=SEED))
    return Content(
        [
            "The **schedule** is the order of drawing, with each variable's skip condition. It "
            "draws Mains first, so that we know in time what to skip. It is worked out once, and "
            "serves every slice of every trial.",
            "Here is one trial of five nights, run twice on the same random numbers. A variable "
            "that is observed, or of interest, is never skipped.",
        ],
        replace(trial, runs=[WITHOUT, WITH], start=len(trial.steps)),
        "Find the night of the power cut. Then click a cell, to rewind to it and see why.",
    )


@CHAPTER.screen("unchanged", "The estimate cannot tell")
def _unchanged() -> Content:
    house, sizes = networks.load("generator"), (10, 100, 1000, 10_000)

    def view(position: int) -> View:
        trials = sizes[position]
        every, fewer = (
            engine.simulate(house, slices=_NIGHTS, trials=trials, skip=skip)
            for skip in ("none", "schedule")
        )
        rows = [
            [f"night {t}", *(f"{run.estimates['Lights']['lit'][t]:.4f}" for run in (every, fewer))]
            for t in every.estimates.index
        ]
        parts = draw_parts(fewer)
        gap = (every.estimates - fewer.estimates).abs().to_numpy().max()
        return View(
            f"{total(parts.values()).sentence()} The largest difference between the two "
            f"estimates is {words.figure(gap)}.",
            [
                Table("Estimate that the lights are lit", ["slice", "without", "with"], rows),
                draws_panel("Draws made in a trial", parts),
            ],
        )

    return Content(
        [
            "Skipping is no approximation. A value is skipped only when no walk can meet it.",
            "So every walk reaches the leaf that it would have reached anyway. The trial gets the "
            "same values of interest and the same weight, and the estimate depends only on those.",
            "We count draws in three parts: irrelevant, skipped by context, and made. Only the "
            "second part is the schedule's doing.",
        ],
        explorable([Dial("Trials", [f"{n:,}" for n in sizes], "slider", start=2)], view),
        "Change the number of trials, and compare the two columns.",
    )


@CHAPTER.screen("two-readers", "Two readers, in the next slice")
def _two_readers() -> Content:
    cabin, names, readers = networks.load("cabin"), ("Window'", "Turbine'"), ("Room", "Charge")
    rule = wording.when(cabin, engine.schedule(cabin).skip["Wind"])

    def view(*values: int) -> View:
        known = {"Room'": 0, "Charge'": 0, "Wind'": 0, **dict(zip(names, values, strict=True))}
        needing = [name for name in readers if "Wind'" in walk_down(cabin.cpts[name], known).met]
        caption = "Neither tree needs the wind, so today can skip it."
        if needing:
            caption = f"The wind is needed by {words.listing(needing)}, so today must draw it."
        return View(caption, [walk_panel(cabin, name, known) for name in readers])

    return Content(
        [
            "In a cabin, today's wind has two readers: tomorrow's Room and tomorrow's Charge. We "
            "can skip the wind only if neither needs it.",
            "Wind' means Wind one slice earlier. These trees belong to the next slice, so their "
            "Wind' is the value that we may skip now.",
            "Likewise, their Window' and Turbine' are values that we draw now. So the condition "
            f"has no primes: skip Wind {rule}.",
        ],
        explorable(value_dials(cabin, names), view),
        "Check that condition, by trying all four settings.",
    )


@CHAPTER.screen("skipping-question", "Your turn", asks=True)
def _question() -> Content:
    ferry = networks.load("ferry")
    rule = wording.condition(ferry, engine.schedule(ferry).skip["Tide"])
    return Content(
        [
            "A ferry's Trip and Ramp are of interest, and no other tree splits on the tide. "
            "When can a slice skip Tide?"
        ],
        still(tree_panel(ferry, "Trip"), tree_panel(ferry, "Ramp")),
        answers=[
            Answer("Route = sea", "Then Trip does not need the tide. Might Ramp still need it?"),
            Answer(
                "Route = sea or Berth = floating",
                "If only one holds, the other tree still needs the tide. One reader is enough.",
            ),
            Answer(
                "Route' = sea and Berth' = floating",
                "Nearly. These trees are walked in the next slice, so their Route' is the Route "
                "of the slice in which Tide is drawn.",
            ),
            Answer(
                rule,
                "Then neither tree needs the tide, whatever the load.",
                right=True,
            ),
        ],
    )


@CHAPTER.screen("drawn-first", "Each wants the other drawn first")
def _drawn_first() -> Content:
    door, shares = networks.load("door"), (0.1, 0.3, 0.5, 0.7, 0.9)
    tree = tree_panel(door, "Door")

    def view(position: int) -> View:
        by_day = shares[position]
        network = replace(door, cpts={**door.cpts, "Time": Leaf((by_day, 1 - by_day))})
        skipped = {
            "Code": by_day * chance_of(network, "Badge", "yes"),
            "Badge": (1 - by_day) * chance_of(network, "Code", "wrong"),
        }
        orders = {
            f"{first} first": DrawParts(0, skipped[second], len(door.variables) - skipped[second])
            for first, second in (("Badge", "Code"), ("Code", "Badge"))
        }
        [(name, condition)] = engine.schedule(network).skip.items()
        [first] = set(skipped) - {name}
        return View(
            f"The schedule draws {first} first, and skips {name} "
            f"{wording.when(network, condition)}. That is in {percent(skipped[name])} of trials. "
            f"The other order would skip {first} in {percent(skipped[first])}.",
            [tree, draws_panel("Draws made in a trial", orders, share=0.45)],
        )

    return Content(
        [
            "By day, a badge opens this door, and the code matters only without one. By night, "
            "the code is checked first, and the badge matters only if the code is right.",
            "To skip Code by day, we must draw Badge first. To skip Badge by night, we must draw "
            "Code first.",
            "A schedule has one fixed order, so it must give up one of the two savings. Ours "
            "keeps the one that it expects to happen more often.",
        ],
        explorable([Dial("Visits by day", list(map(percent, shares)), "slider", 3)], view),
        "Move the visits to the night, and watch the order change.",
    )


@CHAPTER.screen("paper-condition", "When the paper skips F")
def _paper_condition() -> Content:
    paper, names = engine.integrate(networks.load("paper")).network, ("E", "D", "C")
    plan = engine.schedule(paper)
    readers = readers_of(paper, plan, "F")

    def view(*values: int) -> View:
        known = dict(zip(names, values, strict=True))
        context = {name: frozenset({value}) for name, value in known.items()}
        needs = [reader.possible(context) for reader in readers]
        skipped = any(holds(term, known) for term in plan.skip["F"])
        needing = [reader.name for reader, need in zip(readers, needs, strict=True) if need]
        caption = f"In the next slice, F is needed by {words.listing(needing)}. So it is drawn."
        return View(
            "No reader needs F, so it is skipped." if skipped else caption,
            [replace(reader.panel(context), remark="") for reader in readers],
        )

    return Content(
        [
            "Return to the paper's example, after evidence integration. F has four readers, all "
            "in the next slice, where our F is called F'. These are their sample graphs.",
            "O is observed, but it is still a reader: we walk its tree to find the weight.",
            "A green walk avoids F'. We can skip F if all four walks are green. That happens "
            f"{wording.when(paper, plan.skip['F'])}.",
        ],
        explorable(value_dials(paper, names), view, columns=2),
        "Make E false, and then D false. Which reader needs F again?",
    )


@CHAPTER.screen("skipping-end", "Trees show what to skip")
def _ending() -> Content:
    recipe = {
        "1. Find its readers": "They are the trees that split on it, here or in the next slice.",
        "2. Ask when each does not need it": "Its walk avoids the variable. A reader in this "
        "slice also needs nothing when it is skipped itself.",
        "3. Combine the readers": "Join their conditions with “and”.",
        "4. Drop the primes": "The next slice's primed names are this slice's own.",
    }
    plant = {"page": "sample-graphs", "sample": "plant", "view": "skipping"}
    race = {"page": "simulate", "sample": "plant", "view": "race-schedule-both"}
    return Content(
        [
            "Skipping changes no estimate. It saves most where a few variables, like Mains, switch "
            "much of the network off.",
            "Many networks have no such switch. There the schedule skips little, and checking its "
            "conditions can take as long as the draws that it saves.",
        ],
        summary("To work out a variable's skip condition", ("Step", "How"), recipe),
        links=[
            Link("Race the schedule on a network with switches", race),
            Link("See the conditions of a large network", plant),
        ],
    )
