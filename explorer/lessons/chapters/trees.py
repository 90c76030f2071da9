"""Reversing an arc on the trees themselves."""

from itertools import product

from engine import words
from engine.reversal.steps import Line, Operation
from explorer.drawing.picture import Picture
from explorer.drawing.trees import blank_picture
from explorer.lessons import networks
from explorer.lessons.exhibits import Dial, Graph, Statement, Table, View, explorable, steps, still
from explorer.lessons.panels import (
    captioned,
    chance_of,
    network_panel,
    new_arcs,
    retold,
    storyboard,
    tree_panel,
    value_dials,
    walk_panel,
)
from explorer.lessons.screens import Answer, Chapter, Content
from explorer.lessons.tree_walks import walk_down
from explorer.stepper import cut_subtrees
from explorer.stepper.frames import Frame, Storyboard, piece_picture

CHAPTER = Chapter()
_INDEPENDENCE = Statement(
    "In symbols",
    "U is independent of V in the context c, given any further variables W, if "
    "P(U | V, W, c) = P(U | W, c) for all values of V and W that are possible together with c.",
)
_YES_NO = ("yes", "no")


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
            "the probabilities of the other. In another context it may.",
        ],
        explorable(value_dials(kitchen, parents), view),
        "Switch Power off, and then switch Smoke.",
    )


@CHAPTER.screen("inheriting", "Reversal has a price")
def _inheriting() -> Content:
    reversal = storyboard(networks.load("kitchen"), "Smoke", "Alarm").reversal

    def view(after: int) -> View:
        network = reversal.network if after else reversal.before
        rows = sum(network.rows(network.parents(name)) for name in ("Smoke", "Alarm"))
        lit = new_arcs(reversal.before, network) or {("Smoke", "Alarm")}
        return View(
            f"Smoke and Alarm need {reversal.total.rows if after else rows} rows as tables, and "
            f"{words.leaves(network.leaves(['Smoke', 'Alarm']))} as trees.",
            [network_panel(network, lit)],
        )

    return Content(
        [
            "Now reverse Smoke → Alarm. The equations use both variables' trees, so each may "
            "**inherit** the other's parents. A table takes every new parent, and each one "
            "doubles its rows. A tree takes only those it needs.",
            "So Cheuk and Boutilier work on the trees: **tree-structured arc reversal**, or TSAR.",
        ],
        explorable([Dial("Arc", ["Smoke → Alarm", "Alarm → Smoke"])], view),
        "Reverse the arc, and see the new arcs.",
    )


@CHAPTER.screen("new-child", "Alarm's new tree")
def _new_child() -> Content:
    kitchen = networks.load("kitchen")
    board = storyboard(kitchen, "Smoke", "Alarm")
    smoke = chance_of(kitchen, "Smoke", "yes", Cooking="yes")
    heard, false = (chance_of(kitchen, "Alarm", "beeps", Power="on", Smoke=v) for v in _YES_NO)
    beeps = chance_of(board.reversal.network, "Alarm", "beeps", Power="on", Cooking="yes")
    captions = {
        Line.CUT: "Cut off the split on Smoke, and set its leaves aside.",
        Line.GRAFT_PARENT: "Graft Smoke's tree onto the cut, and mark it with a star.",
        Line.GRAFT_MERGED: "At each marked leaf, put back the two leaves that were set aside.",
        Line.EQUATION_1: "Equation 1 finishes each marked leaf. With cooking, "
        f"P(beeps) = {smoke:g} × {heard:g} + {1 - smoke:g} × {false:g} = {beeps:.2f}.",
    }
    beside = tree_panel(kitchen, "Smoke", "Old tree of Smoke", share=0.45)
    return Content(
        [
            "Smoke is no longer a parent of Alarm, so Alarm's new tree cannot split on it. "
            "**Cut** off that split, and set its two leaves aside.",
            "To average those two leaves, we need the probability of smoke, which is in Smoke's "
            "tree. So put a copy of that tree where the cut was. The copy is a **graft**.",
            "A star on the graft says that the leaves below it are **marked**. Only they need "
            "Equation 1. The other leaves keep their old numbers.",
        ],
        retold(board, captions, beside, opening="Start from Alarm's old tree."),
        "Step to the end. Which branch is never touched?",
    )


@CHAPTER.screen("merging", "Merging what was cut off")
def _merging() -> Content:
    pictures = merge_pictures(storyboard(networks.load("shower"), "Smoke", "Alarm"))
    captions = [
        "Two subtrees were cut off: one for smoke, and one for no smoke.",
        "Start with the first.",
        "Graft the second onto each leaf of the first. Every leaf now holds both sets of numbers.",
    ]
    return Content(
        [
            "What is cut off may have splits of its own. This other alarm depends on its battery "
            "if there is smoke, and on steam from the shower if there is not.",
            "Equation 1 needs the numbers for smoke and for no smoke in the same leaf. So "
            "**merge** the two subtrees into one, and put that back.",
        ],
        steps(View(said, [Graph(each)]) for said, each in zip(captions, pictures, strict=True)),
        "Step, and watch the two become one.",
    )


@CHAPTER.screen("reduction", "Never ask twice")
def _reduction() -> Content:
    candles = networks.load("candles")
    board = storyboard(candles, "Smoke", "Alarm")
    fine = board.frames["operations"]
    first: dict[tuple[str, Operation, bool], Frame] = {}
    for frame in fine:
        if frame.steps:
            first.setdefault(
                (frame.line, board.steps_of(frame)[0].operation, frame.striking), frame
            )
    graft = Line.GRAFT_PARENT
    told = [
        (first[graft, Operation.GRAFT, False], "After the graft, one walk meets Power twice."),
        (
            first[graft, Operation.REDUCE, True],
            "Power is on here, so the second split is needless.",
        ),
        (first[graft, Operation.REDUCE, False], "Keep its branch “on”. Candles has gone."),
    ]
    beside = tree_panel(candles, "Smoke", "Old tree of Smoke", share=0.5)
    return Content(
        [
            "With an electric cooker, Smoke depends on Power, just as Alarm does. So the graft "
            "asks about Power where it is already known.",
            "Replace such a split by its one branch that agrees with the context. This is "
            "**reduction**, and it follows every graft.",
        ],
        captioned(board, told, beside),
        "Step, and see which variable disappears.",
    )


@CHAPTER.screen("new-parent", "Smoke's new tree")
def _new_parent() -> Content:
    kitchen = networks.load("kitchen")
    board = storyboard(kitchen, "Smoke", "Alarm")
    smoke = chance_of(kitchen, "Smoke", "yes", Cooking="yes")
    heard = chance_of(kitchen, "Alarm", "beeps", Power="on", Smoke="yes")
    beeps = chance_of(kitchen, "Alarm", "beeps", Power="on", Cooking="yes")
    captions = {
        Line.COPY_PARENT: "Start from Smoke's old tree.",
        Line.GRAFT_CHILD: "Graft Alarm's new tree at each leaf. "
        "Reduction removes its split on Cooking.",
        Line.COLLAPSE: "Nothing under Power = off is marked, so it collapses.",
        Line.LABEL: "Those leaves keep Smoke's old probabilities.",
        Line.ADD_CHILD: "Add a split on Alarm at each marked leaf.",
        Line.EQUATION_2: "Equation 2 fills them. With cooking and a beep, "
        f"P(smoke) = {smoke:g} × {heard:g} / {beeps:g} = {smoke * heard / beeps:.2f}.",
    }
    beside = Graph(piece_picture(kitchen, board.new_child, "New tree of Alarm"), share=0.62)
    return Content(
        [
            "Back to the first alarm. Equation 2 divides by a leaf of Alarm's new tree, so graft "
            "that tree onto each leaf of Smoke's.",
            "Where nothing is marked, Alarm ignores Smoke, so a beep is no news about smoke. Such "
            "a subtree can **collapse** into one leaf, with Smoke's old numbers.",
            "Each marked leaf gets a split on Alarm, and Equation 2. In its three terms, what is "
            "given comes from the new leaf's context.",
        ],
        retold(board, captions, beside),
        "Step, and watch Battery come and go.",
    )


@CHAPTER.screen("trees-question", "Your turn", asks=True)
def _question() -> Content:
    kitchen = networks.load("kitchen")
    given = {"Cooking": "yes", "Power": "off", "Alarm": "beeps"}
    smoke = chance_of(kitchen, "Smoke", "yes", **given)
    powered = chance_of(kitchen, "Smoke", "yes", **given | {"Power": "on"})
    return Content(
        [
            "Someone is cooking by gas in a power cut, and the alarm beeps. How likely is smoke?",
        ],
        still(tree_panel(kitchen, "Smoke", share=0.6), tree_panel(kitchen, "Alarm")),
        answers=[
            Answer(
                f"{powered:.2f}",
                "That holds with the power on.",
            ),
            Answer(
                "It depends on the battery",
                "The battery changes the beeping, but says nothing about smoke.",
            ),
            Answer(
                f"{smoke:.2f}",
                "Here Alarm ignores Smoke, so Smoke keeps its old probability.",
                right=True,
            ),
        ],
    )


def merge_pictures(board: Storyboard) -> list[Picture]:
    """The first cut's subtrees apart, and then merged, one value of the parent after another."""
    network, steps = board.reversal.before, board.reversal.steps
    merging = [n for n, step in enumerate(steps) if step.line == Line.MERGE and step.site == 0]
    grafts = [n for n in reversed(merging) if steps[n].operation == Operation.MERGE]
    first_grafts = {steps[n].value: n for n in grafts}
    pictures = []
    for number in [*sorted(n - 1 for n in first_grafts.values()), merging[-1]]:
        state, picture = board.states[number], blank_picture("The subtrees that were cut off")
        groups = [list(cut_subtrees.subtrees(network, state, 0))]
        if 0 in state.merged:
            merged = board.headed(state.merged[0], board.reversal.child)
            groups.append([cut_subtrees.Box("merged tree", merged, state.cuts[0].context)])
        cut_subtrees.add_boxes(picture, network, groups, {})
        pictures.append(picture)
    return pictures
