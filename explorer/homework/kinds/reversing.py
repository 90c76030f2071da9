"""Problems on one reversal: the arcs that it adds, and its new trees."""

from collections.abc import Sequence
from random import Random

from engine import words
from engine.reversal.arcs import Reversal, reverse
from engine.reversal.equations import Equation, leaf_equations
from engine.reversal.steps import Line, Operation, Step
from engine.trees import Leaf, Tree, Unreachable, split
from explorer.homework.answers import Question
from explorer.homework.exercise import Exercise, Setup, ShownTree
from explorer.homework.variants import in_tenths, relettered, yes_or_no
from explorer.stepper.problems import problem


def draw_arcs(number: int) -> Setup:
    """Around A → O stand each one's own parents, a shared one, a grandparent and a child."""
    rng = Random(number)
    second_own = rng.choice("AO")
    parents = {"A": ["X", "Y"], "O": ["A", "Y", "Z"], "X": [], "Y": [], "Z": [], "W": [], "G": []}
    parents[second_own].append("W")
    parents[rng.choice("XZ")].append("G")
    parents["C"] = rng.choice([["A"], ["O"], ["A", "X"], ["O", "Z"]])

    def table(names: Sequence[str]) -> Tree:
        if not names:
            return in_tenths(rng.randint(1, 9))
        return split(names[0], [table(names[1:]), table(names[1:])])

    network = yes_or_no({name: table(own) for name, own in parents.items()})
    return relettered(Setup(network, ("A", "O")), rng)


def added_arcs(setup: Setup) -> Exercise:
    before, (a, o) = setup.network, setup.about
    done = reverse(before, a, o)
    others = [name for name in before.variables if name not in (a, o)]
    possible = [(p, end) for p in others for end in sorted((a, o)) if p not in before.parents(end)]
    added = [(p, end) for p, end in possible if p in done.network.parents(end)]
    gained = {end: words.listing(p for p, to in added if to == end) for end in (a, o)}
    parents = sorted(done.network.parents(a))
    questions = (
        Question(
            "arcs-added",
            f"Which arcs does the reversal add, besides {o} → {a}?",
            "ticks",
            [f"{parent} → {end}" for parent, end in added],
            f"Each end of the arc inherits the other's parents. So {o} gains {gained[o]}, and "
            f"{a} gains {gained[a]}. No other variable's parents change.",
            names=tuple(f"{parent} → {end}" for parent, end in possible),
        ),
        Question(
            "arcs-rows",
            f"How many rows does the new table of {a} have?",
            "number",
            done.parent_cpt.rows,
            f"{a} now has the {len(parents)} parents {words.listing(parents)}, and its table has "
            f"a row for each choice of their values: {' × '.join('2' * len(parents))} = "
            f"{done.parent_cpt.rows}.",
        ),
    )
    statement = (
        "Every variable has two values, and a table with a row for each choice of its parents' "
        f"values. The arc {a} → {o} is reversed."
    )
    title = "The arcs that a reversal adds"
    return Exercise(title, statement, before, tuple(before.arcs()), (), questions)


def draw_reversal(number: int) -> Setup:
    drawn = problem(number)
    return Setup(drawn.before, (drawn.parent, drawn.child))


def reversal(setup: Setup) -> Exercise:
    """The network may be someone's own, of which only the arc's family is shown."""
    network, (a, o) = setup.network, setup.about
    done = reverse(network, a, o, record=True)
    new = {o: _sums(done, Line.EQUATION_1), a: _sums(done, Line.EQUATION_2)}
    size = done.child_cpt
    questions = [
        Question(
            "reversal-leaves",
            f"How many leaves does the new tree of {o} have? Do not join leaves that happen to "
            "be equal.",
            "number",
            size.leaves,
            f"Each split on {a} gives way to the tree of {a}, with what was cut off merged below "
            f"it. Once the splits that a path has settled are reduced, the new tree has "
            f"{words.leaves(size.computed)} where the old one split on {a}, and keeps "
            f"{words.leaves(size.leaves - size.computed)} from the paths that never test {a}.",
        )
    ]
    for owner, steps in new.items():
        if steps:  # every leaf may be unreachable
            questions.append(_leaf_question(done, owner, steps[-1]))
    trees = [
        ShownTree(
            owner,
            done.network.cpts[owner],
            f"New tree of {owner}",
            {step.path: _arithmetic(_equation(done, step)) for step in steps},
        )
        for owner, steps in new.items()
    ]
    counts = (
        f"{done.total.computed} of the {done.total.leaves} new leaves needed an equation. The "
        f"tables would have {done.total.rows:,} rows."
    )
    return Exercise(
        "A reversal on trees",
        f"Reverse the arc {a} → {o} on the trees. On paper, draw the new tree of {o}, and then "
        f"that of {a}.",
        network,
        tuple((parent, name) for name in (a, o) for parent in network.parents(name)),
        tuple(ShownTree(name, network.cpts[name], f"Tree of {name}") for name in (a, o)),
        tuple(questions),
        (trees, counts),
    )


def _sums(done: Reversal, line: Line) -> list[Step]:
    evaluated = (s for s in done.steps if s.line == line and s.operation == Operation.EVALUATE)
    return [step for step in evaluated if not isinstance(step.tree, Unreachable)]


def _leaf_question(done: Reversal, owner: str, step: Step) -> Question:
    assert isinstance(step.tree, Leaf)
    equation = _equation(done, step)
    return Question(
        f"reversal-equation-{equation.number}",
        f"In the new tree of {owner}, what is {equation.left}?",
        "number",
        step.tree[0],
        f"By Equation {equation.number}, {equation}.",
        tolerance=0.005,
    )


def _equation(done: Reversal, step: Step) -> Equation:
    """For the first number of the leaf that this step computes."""
    return next(leaf_equations(done.before, done.parent, done.child, step.context))


def _arithmetic(equation: Equation) -> str:
    """Without the left side, since the tree shows the context."""
    _, *numbers = equation.number_tokens()
    return f"{equation.left.event.values[0]}: {' '.join(token.text for token in numbers)}"
