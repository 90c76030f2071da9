"""The core ends: why the new trees are right, and the paper's own reversal."""

from engine import words
from engine.reversal.arcs import Size
from engine.reversal.steps import Line
from explorer.lessons import networks
from explorer.lessons.exhibits import Dial, Explorable, still
from explorer.lessons.panels import (
    retold,
    storyboard,
    summary,
    tree_panel,
)
from explorer.lessons.screens import Answer, Chapter, Content, Link
from explorer.lessons.worked_leaves import new_leaves, reason_view

CHAPTER = Chapter()


@CHAPTER.screen("theorems", "Why no split is missing")
def _theorems() -> Content:
    board = storyboard(networks.load("kitchen"), "Smoke", "Alarm")
    views = {
        f"{owner} {number}": reason_view(board, owner, leaf, context)
        for owner in ("Alarm", "Smoke")
        for number, (leaf, context) in enumerate(new_leaves(board, owner), 1)
    }
    return Content(
        [
            "The new trees leave out many splits. That is safe, because each term of an equation "
            "comes from one leaf. Once a context has picked those leaves, no other parent can "
            "change the result.",
            "**Theorem 1** is about the former child, Alarm. In each new leaf's context, Alarm is "
            "independent of every parent that the context does not name.",
            "**Theorem 2** says the same of the former parent, Smoke.",
            "The paper gives five reasons why a leaf needs no further split, and calls them "
            "Observations 1 to 5. Each leaf shows only its own.",
        ],
        Explorable([Dial("Leaf", list(views))], list(views.values())),
        "Pick leaves of both trees, and check that the table's rows agree.",
    )


@CHAPTER.screen("trees-question", "Your turn", asks=True)
def _question() -> Content:
    commute = networks.load("commute")
    likelihood, prior = "late | jam, rings, dry", "jam | quiet"
    return Content(
        [
            "We reverse Road → Arrival. The hour is quiet, the clock rings, the sky is dry, and "
            "you are late. That is one leaf of Road's new tree. Complete its Equation 2, in which "
            "“jam” is short for Road = jam.",
            "P(jam | late, quiet, rings, dry) =",
        ],
        still(*(tree_panel(commute, n, f"Old tree of {n}") for n in ("Road", "Arrival"))),
        answers=[
            Answer(
                _bayes("late | jam", "jam", "late"),
                "That is Bayes' rule with no context. No leaf here holds P(jam) alone.",
            ),
            Answer(
                _bayes(likelihood, prior, "late"),
                "The first two terms are right. The third is a leaf of Arrival's new tree, so it "
                "has a context too.",
            ),
            Answer(
                _bayes(likelihood, prior, "late | quiet, rings, dry"),
                "That is 0.6 × 0.4 / 0.3 = 0.8. The third term comes from Equation 1: "
                "0.6 × 0.4 + 0.1 × 0.6 = 0.3. In a quiet hour, Road's tree ignores Sky.",
                right=True,
            ),
            Answer(
                _bayes(likelihood, prior, "late | clear, rings, dry"),
                "The third term comes from Equation 1, which averages Road out. So it cannot "
                "name a value of Road.",
            ),
        ],
    )


def _bayes(*terms: str) -> str:
    """A line may break between two terms, but not inside one."""
    # Browsers break after a bar even when a no-break space follows it.
    glue = str.maketrans({" ": "\N{NO-BREAK SPACE}", "|": "|\N{WORD JOINER}"})
    return "P({}) × P({}) / P({})".format(*(term.translate(glue) for term in terms))


@CHAPTER.screen("paper-reversal", "Reversing A → O")
def _paper_reversal() -> Content:
    board = storyboard(networks.load("paper"), "A", "O")
    total = board.reversal.total
    heads = [head for _, head in board.reversal.network.arcs()]

    def counted(size: Size) -> str:
        return f"Of its {size.leaves} leaves, {size.computed} were computed."

    captions = {
        Line.CUT: "Cut at the split on A.",
        Line.GRAFT_PARENT: "Graft A's tree, and mark it.",
        Line.MERGE: "Merge what was cut off.",
        Line.GRAFT_MERGED: "Put it back at each marked leaf.",
        Line.EQUATION_1: f"Equation 1 finishes O's new tree. {counted(board.reversal.child_cpt)}",
        Line.COPY_PARENT: "Now take A's old tree.",
        Line.GRAFT_CHILD: "Graft O's new tree at each leaf, and reduce.",
        Line.COLLAPSE: "Collapse what is not marked.",
        Line.LABEL: "Those leaves keep A's old probabilities.",
        Line.ADD_CHILD: "Split each marked leaf on O.",
        Line.EQUATION_2: f"Equation 2 finishes A's new tree. {counted(board.reversal.parent_cpt)}",
    }
    return Content(
        [
            "The paper's example runs in time steps, each called a **slice**. A **prime** means "
            "one slice earlier: A' is the previous A.",
            "Reversing its arc A → O takes only the moves that you have met.",
            f"The two new trees have {words.leaves(total.leaves)}, of which "
            f"{total.computed} need an equation. O now has {heads.count('O')} two-valued parents "
            f"and A has {heads.count('A')}, so tables would need "
            f"{board.reversal.child_cpt.rows} + {board.reversal.parent_cpt.rows} = "
            f"{total.rows} rows.",
        ],
        retold(board, captions, opening="Start from O's old tree."),
        "Name each move before you step.",
    )


@CHAPTER.screen("reversal-end", "You can reverse an arc")
def _ending() -> Content:
    moves = {
        "1. The arcs": "Turn the arc round. The two variables inherit each other's "
        "parents, where their trees need them.",
        "2. The child's tree": "Cut off each split on the parent, and graft the parent's tree "
        "there. Merge what was cut off, and put it back at each marked leaf. Equation 1 fills "
        "those leaves.",
        "3. The parent's tree": "Graft the child's new tree at each leaf. Collapse every subtree "
        "with no mark. Split each marked leaf on the child. Equation 2 fills the new leaves.",
    }
    paper = {"page": "reverse", "sample": "paper", "parent": "A", "child": "O"}
    return Content(
        [
            "You have finished the core of the lesson, and can stop here.",
            "The next two parts show what reversal is for. Solving uses it to get exact answers, "
            "and Sampling to get better estimates. You can take either one first.",
        ],
        summary("To reverse an arc, reducing after every graft", ("Step", "How"), moves),
        links=[
            Link("Practise on new networks", {"page": "reverse", "view": "practice"}),
            Link("See all the arithmetic of the paper's reversal", paper),
        ],
    )
