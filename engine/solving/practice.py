"""Practice problems: from a seed, a small query or decision that cannot be solved without Bayes."""

import random
from typing import NamedTuple

from engine.network import Network
from engine.policies import even
from engine.solving.diagram import Diagram
from engine.solving.move_preconditions import Kind
from engine.solving.shachter import solving
from engine.solving.solver import start
from engine.trees import Leaf, Tree, leaf_count, split, tested

_VALUES = ("yes", "no")
# Something behind the cause, the cause, two signs of it, and what can be done about it.
_CASTS = (
    ("Winter", "Flu", "Fever", "Cough", "Treat"),
    ("Frost", "Leak", "Damp", "Drip", "Repair"),
    ("Heat", "Fault", "Alarm", "Noise", "Replace"),
    ("Snow", "Jam", "Radio", "Horns", "Detour"),
    ("Drought", "Blight", "Spots", "Wilt", "Spray"),
)
_MOST_REVERSALS, _MOST_LEAVES = 4, 8


class Practice(NamedTuple):
    network: Network
    observations: dict[str, str]
    query: str | None  # None asks for the best decisions
    task: str
    diagram: Diagram


def practice(seed: int, decision: bool | None = None) -> Practice:
    """Odd seeds give decisions and even ones queries, unless `decision` says which.

    Problems are drawn until one is small enough to do by hand, and needs a reversal.
    """
    rng = random.Random(seed)
    deciding = bool(seed % 2) if decision is None else decision
    while True:
        problem = (_decision if deciding else _query)(rng, _CASTS[seed // 2 % len(_CASTS)], seed)
        moves = list(solving(problem.diagram))
        reversals = sum(move.kind == Kind.REVERSE for move in moves)
        largest = max(leaf_count(tree) for move in moves for tree in move.new.values())
        uses_the_signs = not deciding or any(map(tested, moves[-1].after.policy.values()))
        if 1 <= reversals <= _MOST_REVERSALS and largest <= _MOST_LEAVES and uses_the_signs:
            return problem


def _query(rng: random.Random, cast: tuple[str, ...], seed: int) -> Practice:
    behind, cause, *signs, _ = cast
    cpts = _chances(rng, behind, cause, signs)
    network = Network(dict.fromkeys(cpts, _VALUES), cpts, name=f"Problem {seed}")
    query = rng.choice([behind, cause])
    seen = {name: rng.choice(_VALUES) for name in sorted(rng.sample(signs, rng.randint(1, 2)))}
    task = f"Find the probability of {query}, given "
    task += " and ".join(f"{name} = {value}" for name, value in seen.items()) + "."
    return Practice(network, seen, query, task, start(network, seen, query=query))


def _decision(rng: random.Random, cast: tuple[str, ...], seed: int) -> Practice:
    behind, cause, *signs, act = cast
    cpts = _chances(rng, behind, cause, signs) | {act: even(2)}
    known = [rng.choice(signs), *([behind] if rng.random() < 0.3 else [])]
    cost, loss = Leaf((-10.0 * rng.randint(1, 5),)), Leaf((-10.0 * rng.randint(6, 15),))
    nothing = Leaf((0.0,))
    network = Network(
        dict.fromkeys(cpts, _VALUES),
        cpts,
        name=f"Problem {seed}",
        decisions=(act,),
        rewards={
            "Cost": split(act, [cost, nothing]),
            "Loss": split(act, [nothing, split(cause, [loss, nothing])]),
        },
        declared_arcs={act: tuple(known)},
    )
    task = f"Find the best policy for {act}, which is decided knowing {' and '.join(known)}."
    return Practice(network, {}, None, task, start(network))


def _chances(rng: random.Random, behind: str, cause: str, signs: list[str]) -> dict[str, Tree]:
    """In tenths, which keep the sums easy. A cause makes each of its effects likelier."""

    def leaf(least: int, most: int) -> Leaf:
        tenths = rng.randint(least, most)
        return Leaf((tenths / 10, (10 - tenths) / 10))

    def effect_of(parent: str, also: str | None = None) -> Tree:
        otherwise = split(also, [leaf(3, 5), leaf(1, 2)]) if also else leaf(1, 4)
        return split(parent, [leaf(6, 9), otherwise])

    first, second = signs
    return {
        behind: leaf(2, 5),
        cause: effect_of(behind),
        first: effect_of(cause, rng.choice([None, behind])),
        second: effect_of(rng.choice([cause, first]), rng.choice([None, None, behind])),
    }
