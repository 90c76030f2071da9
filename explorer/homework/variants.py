"""A student's own copy of a problem. Its trees keep their shapes, so it takes the same work."""

from collections.abc import Mapping
from dataclasses import replace
from random import Random

from engine.names import PRIME
from engine.network import Network
from engine.trees import Leaf, Tree, split
from engine.trees.grafting import leaves_of, relabel
from explorer.homework.exercise import Setup

# Without the letters that read as a value or a digit, or that the hints use as examples.
LETTERS = "ABCDEGHJKLMR"


def renumbered(setup: Setup, rng: Random) -> Setup:
    """With other tenths and rewards. Leaves keep their order, so a cause stays a cause."""
    network = setup.network

    def with_tenths(tree: Tree) -> Tree:
        old = sorted({leaf[0] for leaf in leaves_of(tree)})
        new = dict(zip(old, sorted(rng.sample(range(1, 10), len(old))), strict=True))
        return relabel(tree, lambda leaf: in_tenths(new[leaf[0]]))

    def moved(reward: Leaf) -> Leaf:
        return Leaf((min(-10.0, reward[0] + 10 * rng.randint(-2, 2)),)) if reward[0] else reward

    chance = {n: with_tenths(t) for n, t in network.cpts.items() if n not in network.decisions}
    rewards = {name: relabel(tree, moved) for name, tree in network.rewards.items()}
    return replace(
        setup, network=replace(network, cpts={**network.cpts, **chance}, rewards=rewards)
    )


def relettered(setup: Setup, rng: Random) -> Setup:
    """With other letters, and with yes and no swapped at the splits on some variables."""
    network = setup.network
    letters = dict(zip(network.variables, rng.sample(LETTERS, len(network.variables)), strict=True))
    swapped = {name for name in network.variables if rng.random() < 0.5}

    def copied(tree: Tree) -> Tree:
        if isinstance(tree, Leaf):
            return tree
        name, branches = network.base(tree.variable), [copied(each) for each in tree.branches]
        prime = PRIME if network.is_previous(tree.variable) else ""
        return split(letters[name] + prime, branches[::-1] if name in swapped else branches)

    cpts = {letters[name]: copied(tree) for name, tree in network.cpts.items()}
    copy = yes_or_no(dict(sorted(cpts.items())), dynamic=network.dynamic)
    return Setup(copy, tuple(letters[name] for name in setup.about))


def in_tenths(tenths: int) -> Leaf:
    return Leaf((tenths / 10, (10 - tenths) / 10))


def yes_or_no(cpts: Mapping[str, Tree], dynamic: bool = False) -> Network:
    """No problem asks about slice 0, so there every value is as likely as the other."""
    initial: dict[str, Tree] | None = dict.fromkeys(cpts, in_tenths(5)) if dynamic else None
    return Network(dict.fromkeys(cpts, ("yes", "no")), cpts, initial)
