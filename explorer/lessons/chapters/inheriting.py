"""Variables with several parents: their trees, and the arcs that a reversal adds between them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

import engine
from engine import words
from engine.reversal.equations import general
from engine.reversal.inherited_arcs import inherited_arcs, omission, parent_classes
from explorer.drawing.picture import Picture
from explorer.lessons import networks
from explorer.lessons.exhibits import (
    Bar,
    Bars,
    Dial,
    Formula,
    Graph,
    Panel,
    Statement,
    Table,
    View,
    explorable,
    still,
)
from explorer.lessons.panels import network_panel, value_dials, walk_panel
from explorer.lessons.screens import Answer, Chapter, Content
from explorer.lessons.tree_walks import walk_down
from explorer.stepper.equation_data import equation_data
from explorer.wording import reason_words

CHAPTER = Chapter()
_INDEPENDENCE = Statement(
    "In symbols",
    "Take two variables U and V, such as Alarm and Smoke, and a context c, such as Power = off. "
    "Let W be any other known variables, such as Battery. U is independent of V in c, given W, "
    "if P(U | V, W, c) = P(U | W, c) for all possible values.",
)
# In inches, as the paper's Figure 1 has them.
_PLACES = {"X": "0,1.3!", "Y": "1.1,1.3!", "Z": "2.2,1.3!", "A": "0.4,0!", "O": "1.8,0!"}


@CHAPTER.screen("tree-or-table", "A tree says it once")
def _tree_or_table() -> Content:
    kitchen = networks.load("kitchen")
    parents = ("Power", "Smoke", "Battery")
    settings = [dict(zip(parents, row, strict=True)) for row in product(range(2), repeat=3)]
    walks = [walk_down(kitchen.cpts["Alarm"], setting) for setting in settings]
    rows = [
        [*(kitchen.values(name)[setting[name]] for name in parents), f"{walk.leaf[0]:g}"]
        for setting, walk in zip(settings, walks, strict=True)
    ]

    def view(*values: int) -> View:
        setting = dict(zip(parents, values, strict=True))
        walk = walks[settings.index(setting)]
        same = [row for row, other in enumerate(walks) if other.path == walk.path]
        [unread] = [name for name in parents if name not in walk.met]
        context = ", ".join(walk.told(kitchen))
        return View(
            f"In this context, Alarm is independent of {unread}, so one leaf stands for "
            f"{words.count(len(same), 'row')}:\n"
            f"P(Alarm | {context}, {unread}) = P(Alarm | {context}).",
            [
                walk_panel(kitchen, "Alarm", setting),
                Table("The same as a table", [*parents, "P(beeps)"], rows, same, share=0.6),
            ],
            below=[_INDEPENDENCE],
        )

    return Content(
        [
            "This alarm senses smoke only while the power is on. In a power cut it beeps if its "
            "battery is full.",
            "Its **conditional probability table** (CPT) has a row for each combination of its "
            f"parents' values: {len(rows)} rows. Its tree needs "
            f"{words.leaves(kitchen.leaves(['Alarm']))}.",
            "A **context** gives values to some variables, as a walk does. Two variables have "
            "**context-specific independence** if, in some context, learning one does not change "
            "the probabilities of the other. In another context, it may change them.",
        ],
        explorable(value_dials(kitchen, parents), view),
        "Switch Power off, and then switch Smoke.",
    )


@CHAPTER.screen("inheriting", "Each inherits the parents it needs")
def _inheriting() -> Content:
    reversal = engine.reverse(networks.load("kitchen"), "Smoke", "Alarm")
    arcs = inherited_arcs(reversal)
    before = _titled(network_panel(reversal.before), "Before")
    after = _titled(network_panel(reversal.network, arcs), "After")

    def view(position: int) -> View:
        if not position:
            caption = f"The reversal adds {_arcs(arcs)}. The joint distribution is unchanged."
            return View(caption, [before, after])
        omitted = omission(reversal, arcs[position - 1])
        verdict, case = reason_words.without_arc(reversal, omitted)
        keys = {own: key for key, own in after.picture.targets.items()}
        kept = [keys[arc] for arc in arcs if arc != omitted.arc]
        without = replace(after, marks={**after.marks, "lit": kept, "absent": [keys[omitted.arc]]})
        bars = [
            Bar("with the arc", omitted.right, words.figure(omitted.right, 3)),
            Bar("without it", omitted.wrong, words.figure(omitted.wrong, 3), "warm"),
        ]
        panels: list[Panel] = [before, without, Bars("The worst case", bars, share=0.6)]
        return View(verdict, panels, below=[Statement("The worst case", case)])

    dial = Dial("Leave out", ["nothing", *(_arcs([arc]) for arc in arcs)])
    return Content(
        [
            "Now reverse Smoke → Alarm. To average Smoke out of Alarm's tree, we need the "
            "probability of smoke. That depends on Cooking, so Alarm now depends on Cooking too: "
            "it **inherits** that parent.",
            "Smoke inherits as well. What a beep says about smoke depends on whether the power is "
            "on, so Power becomes a parent of Smoke. Battery is not inherited: it matters only in "
            "a power cut, when Alarm ignores Smoke.",
            "These arcs keep the **joint distribution** right: the probability of each "
            "combination of all the variables' values.",
        ],
        explorable([dial], view),
        "Leave out an inherited arc, and see what goes wrong.",
    )


@CHAPTER.screen("equations", "The same for any arc")
def _equations() -> Content:
    classes = parent_classes(networks.load("kitchen"), "Smoke", "Alarm")
    members = {x: f"{x}\n{', '.join(own)}" for x, own in zip("XYZ", classes, strict=True) if own}

    def view(named: int) -> View:
        a, o = ("Smoke", "Alarm") if named else ("A", "O")
        labels = (members if named else dict(zip("XYZ", "XYZ", strict=True))) | {"A": a, "O": o}
        caption = "Σ adds over every value a of A."
        if named:
            caption = "Smoke and Alarm share no parent, so Y is empty. Σ adds over Smoke's values."
        return View(
            caption,
            [_groups_panel(labels, after) for after in (False, True)],
            below=[Formula(f"Equation {n}", [equation_data(general(n, a, o))]) for n in (1, 2)],
        )

    return Content(
        [
            "Call the arc A → O, like Smoke → Alarm. Group **X** holds the parents that only A "
            "has, like Cooking. **Y** holds the shared parents. **Z** holds those that only O "
            "has, like Power. Small letters are their values.",
            "Each equation takes a term from both old trees, so it can depend on all three "
            "groups. With tables, O inherits all of X, while A inherits all of Z.",
            "Each inherited parent at least doubles a table. Trees inherit only what they "
            "need, so Smoke gets Power but not Battery. This lesson follows Cheuk and "
            "Boutilier's paper on **tree-structured arc reversal**, or TSAR.",
        ],
        explorable([Dial("Names", ["in general", "for the alarm"])], view),
        "Find x, y and z in each term. Which group does each old tree lack?",
    )


def _groups_panel(labels: Mapping[str, str], after: bool) -> Graph:
    """The paper's Figure 1. A group with no label is empty, and is left out."""
    picture = Picture("After, with tables" if after else "Before", layout="neato")
    for key, label in labels.items():
        look = {"A": "parent", "O": "child"}.get(key, "")
        picture.node(key, label, look, pos=_PLACES[key], width="0.5", height="0.4")
    arcs = {"XA": "", "YA": "", "YO": "", "ZO": ""}
    arcs |= {"OA": "picked", "XO": "lit", "ZA": "lit"} if after else {"AO": "picked"}
    for ends, look in arcs.items():
        tail, head = ends[0], ends[1]
        if tail in labels:
            picture.edge(ends, tail, head, "", look)
    picture.legend = [("edge picked", "the arc that is reversed")]
    picture.legend += [("edge lit", "inherited")] if after else []
    return Graph(picture)


@CHAPTER.screen("arcs-question", "Your turn", asks=True)
def _question() -> Content:
    commute = networks.load("commute")
    added = _arcs(inherited_arcs(engine.reverse(commute, "Road", "Arrival")))
    return Content(
        [
            "You may arrive late if the road is jammed, or if your alarm clock fails. We reverse "
            "Road → Arrival. With tables, which arcs are inherited?",
        ],
        still(network_panel(commute, picked=("Road", "Arrival"))),
        answers=[
            Answer(
                "Only Hour → Arrival",
                "That is one of them. What a late arrival says about the road depends on "
                "whether the clock rang.",
            ),
            Answer(
                added,
                "Hour is X: averaging Road out needs P(Road | Hour, Sky). Clock is Z: Bayes' rule "
                "needs P(Arrival | Road, Sky, Clock). Sky is Y, and is a parent of both already.",
                right=True,
            ),
            Answer("Hour → Clock", "Only the two ends of the reversed arc gain parents."),
            Answer(
                "None",
                "To average Road out, we need its probabilities. What do they depend on?",
            ),
        ],
    )


def _arcs(arcs: Sequence[tuple[str, str]]) -> str:
    return words.listing(f"{tail} → {head}" for tail, head in arcs)


def _titled(panel: Graph, title: str) -> Graph:
    panel.picture.name = title
    return panel
