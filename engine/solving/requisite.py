"""Which of the things that a decision knows could change its best action."""

from engine.graphs import reached
from engine.solving.diagram import Diagram


def requisite_parents(diagram: Diagram) -> dict[str, tuple[str, ...]]:
    """The parents of every node, where a decision has only those that it needs.

    It needs what is not d-separated from its rewards by the rest of what it knows. Later decisions
    are settled first (Lauritzen and Nilsson, 2001).
    """
    parents = diagram.parents | dict.fromkeys(diagram.knows, ())
    children = {
        name: [child for child in below if child not in diagram.knows]
        for name, below in diagram.children.items()
    }
    for decision, known in reversed(list(diagram.knows.items())):
        rewards = reached(children, [decision]) & diagram.rewards.keys()
        met = _bayes_ball(parents, children, rewards, {decision, *known, *diagram.evidence})
        parents[decision] = tuple(name for name in known if name in met)
        for name in parents[decision]:
            children[name].append(decision)
    return parents


def _bayes_ball(
    parents: dict[str, tuple[str, ...]],
    children: dict[str, list[str]],
    targets: set[str],
    given: set[str],
) -> set[str]:
    """The nodes that the ball visits (Shachter, 1998). A visit is (node, from below)."""
    visits = {(name, True) for name in targets}
    pending = list(visits)
    while pending:
        name, from_below = pending.pop()
        onward = [] if name in given else [(child, False) for child in children[name]]
        if from_below != (name in given):
            onward += [(parent, True) for parent in parents[name]]
        pending += [visit for visit in onward if visit not in visits]
        visits.update(onward)
    return {name for name, _ in visits}
