"""Solving ends: the same moves, and two more, find the best decisions."""

from functools import cache

import engine
from engine.solving.answers import Solution
from explorer.lessons import networks
from explorer.lessons.exhibits import Dial, View, explorable, still
from explorer.lessons.panels import diagram_panel, solved_in_steps, summary, tree_panel
from explorer.lessons.screens import Answer, Chapter, Content, Link

CHAPTER = Chapter()
_ABOUT = {
    "Harvest": "Spraying earns 80 for sure. Not spraying earns 100, or 20 if there is blight.",
    "Fee": "The test costs 2, which is a negative reward.",
    "Result": "The test finds most blight, with some false alarms. Untested, the result is “none”.",
    "Blight": "Blight is likelier after a wet spring.",
}


@cache
def _solution() -> Solution:
    return engine.solve(networks.load("orchard"))


@CHAPTER.screen("influence-diagram", "A network with choices")
def _influence_diagram() -> Content:
    orchard, start = networks.load("orchard"), _solution().moves[0].before

    def view(position: int) -> View:
        name = list(_ABOUT)[position]
        return View(_ABOUT[name], [diagram_panel(start), tree_panel(orchard, name)])

    return Content(
        [
            "An orchard may have blight. The grower can pay for a test, and then chooses whether "
            "to spray.",
            "Each box is a **decision**: a variable that we choose. Its values are **actions**, "
            "and the arcs into it show what is known when we choose.",
            "Each diamond is a **reward**: a tree of amounts that we earn. A network with "
            "decisions and rewards is an **influence diagram**.",
        ],
        explorable([Dial("Tree of", list(_ABOUT))], view),
        "Look at each tree. Would you pay for the test?",
    )


@CHAPTER.screen("best-decision", "Work back from the last decision")
def _best_decision() -> Content:
    solution = _solution()
    return Content(
        [
            "Two more moves solve it. To **take the expectation** over a variable, average the "
            "reward over its values, weighted by their probabilities. That is allowed once its "
            "arcs lead only to rewards.",
            "To **maximise** over a decision, pick the action that earns most in each context. "
            "The picks form a tree, which is the decision's **policy**.",
        ],
        solved_in_steps(
            solution.moves,
            "Harvest",
            "Spray is decided last, so we work towards it first.",
            f"The best expected total is {solution.value:.1f}.",
        ),
        "Step to the end. When should the grower spray?",
    )


@CHAPTER.screen("decision-question", "Your turn", asks=True)
def _question() -> Content:
    return Content(
        ["The first move was to reverse Blight → Result. Why was that needed?"],
        still(diagram_panel(_solution().moves[0].before)),
        answers=[
            Answer(
                "To make the trees smaller",
                "Reversal often makes them larger. Think of what the grower knows.",
            ),
            Answer(
                "The grower sees Result but not Blight, so needs Blight given Result",
                "The arc gave Result given Blight. Reversing it is Bayes' rule, and then Blight "
                "can be averaged out of the reward.",
                right=True,
            ),
            Answer(
                "The result of the test causes the blight",
                "A reversed arc says nothing about causes. Both networks describe the same world.",
            ),
        ],
    )


@CHAPTER.screen("solving-end", "Reversal answers questions")
def _ending() -> Content:
    moves = {
        "Observe": "Keep only the observed branch in every tree.",
        "Reverse an arc": "Use Bayes' rule, on the trees.",
        "Remove a barren node": "It cannot change the answer.",
        "Take the expectation": "Average the rewards over a variable.",
        "Maximise": "Pick a decision's best action in each context.",
    }
    bakery = {"sample": "bakery", "variable": "Yeast", "view": "solve-ask-hand"}
    orchard = {"sample": "orchard", "view": "solve-best-hand"}
    return Content(
        [
            "That ends this part. The first three moves in the table answer any query, and all "
            "five solve any influence diagram.",
            "On a large network the trees can grow too big for that. The next part is for those.",
        ],
        summary("Shachter's moves", ("Move", "What it does"), moves),
        links=[
            Link("Answer the bakery's query yourself", {"page": "reverse"} | bakery),
            Link("Solve the orchard yourself", {"page": "reverse"} | orchard),
        ],
    )
