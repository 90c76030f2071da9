"""Practice problems: from a seed, a small network whose reversal needs every kind of move."""

import random
from collections import Counter

from engine import words
from engine.errors import LimitError, Problem
from engine.network import Network
from engine.reversal.arcs import Reversal, cost, reverse
from engine.reversal.steps import Line, Operation
from engine.trees import Leaf, Tree, split, tested
from engine.trees.grafting import relabel

_VALUES = ("yes", "no")
# A, O, and the three variables that they may split on.
_CASTS = (
    ("Flu", "Fever", "Winter", "Jab", "Infant"),
    ("Leak", "Damp", "Frost", "Attic", "Rain"),
    ("Fault", "Alarm", "Heat", "Worn", "Dust"),
    ("Jam", "Late", "Snow", "Rush", "Bike"),
    ("Fire", "Smoke", "Dry", "Wind", "Grill"),
)
_SIZES = ((2, 4), (2, 5), (3, 4), (3, 5))  # the leaves of A's old tree, and of O's
MOST_MOVES = 5  # of one kind in one numbered step
_NEW_LEAVES_OF_A = range(6, 14)
MOST_LEAVES_BY_HAND = 200  # in the two new trees, for an arc of someone's own network


def problem(seed: int) -> Reversal:
    """Networks are drawn until one is small enough to do by hand, and skips no kind of move."""
    rng = random.Random(seed)
    a, o, *others = _CASTS[seed % len(_CASTS)]
    leaves_of_a, leaves_of_o = rng.choice(_SIZES) if seed > 1 else _SIZES[0]
    while True:
        of_a, of_o = _shape(rng, others, leaves_of_a), _shape(rng, [a, *others], leaves_of_o)
        if a not in tested(of_o):
            continue
        used = [name for name in others if name in (*tested(of_a), *tested(of_o))]
        cpts: dict[str, Tree] = dict.fromkeys(used, Leaf((0.5, 0.5)))
        cpts |= {a: _filled(rng, of_a), o: _filled(rng, of_o)}
        network = Network(dict.fromkeys(cpts, _VALUES), cpts, name=f"Problem {seed}")
        reversal = reverse(network, a, o, record=True)
        if _is_instructive(reversal):
            return reversal


def own_problem(network: Network, parent: str, child: str) -> Reversal:
    """Raises `TsarError` if the arc cannot be reversed, or is too much to do by hand."""
    size = cost(network, parent, child).leaves
    if size > MOST_LEAVES_BY_HAND:
        cause = (
            f"Reversing {parent} → {child} builds {words.leaves(size)}, which is too many to do "
            f"by hand (the limit is {MOST_LEAVES_BY_HAND})."
        )
        raise LimitError(Problem(cause, "Pick another arc, or step through this one on One arc."))
    return reverse(network, parent, child, record=True)


def random_tree(rng: random.Random, names: list[str], leaves: int) -> Tree:
    """It has fewer leaves if a path runs out of names to split on."""
    return _filled(rng, _shape(rng, names, leaves))


def _shape(rng: random.Random, names: list[str], leaves: int) -> Tree:
    if leaves == 1 or not names:
        return Leaf()
    name, first = rng.choice(names), rng.randint(1, leaves - 1)
    rest = [other for other in names if other != name]
    return split(name, [_shape(rng, rest, first), _shape(rng, rest, leaves - first)])


def _filled(rng: random.Random, shape: Tree) -> Tree:
    """With tenths, which keep the sums easy, and no two leaves alike."""
    leaves = [Leaf((tenths / 10, (10 - tenths) / 10)) for tenths in range(1, 10)]
    rng.shuffle(leaves)
    return relabel(shape, lambda _: leaves.pop())


def _is_instructive(reversal: Reversal) -> bool:
    moves = [step for step in reversal.steps if step.operation != Operation.EVALUATE]
    counts = Counter((step.line, step.operation) for step in moves)
    return (
        counts[Line.CUT, Operation.CUT] == 1
        and counts[Line.GRAFT_CHILD, Operation.REDUCE] > 0
        and counts[Line.COLLAPSE, Operation.COLLAPSE] > 0
        and not counts[Line.MERGE, Operation.REDUCE]  # the merged tree is given
        and max(counts.values()) <= MOST_MOVES
        and reversal.parent_cpt.leaves in _NEW_LEAVES_OF_A
    )
