"""A question, its answer and the rules of solving, for a reader who has not met the algorithm."""

from collections.abc import Mapping

from engine import words
from engine.names import PRIME
from engine.solving.answers import Method, Solution
from engine.solving.diagram import Diagram
from engine.solving.move_preconditions import Kind
from engine.solving.moves import Move
from engine.solving.no_forgetting import memory_in
from engine.trees import Leaf, tested
from engine.trees.algebra import restrict, tidied
from explorer.drawing.reward_formatting import amount, period

_NAMED = 4  # observations, decisions or values in one sentence
_NETWORK = (
    "Each node has a tree that gives its probabilities, given the nodes that point to it. Each "
    "move leaves a simpler network with the same answer. At the end one node is left, and its "
    "tree is the posterior: its probabilities given the evidence."
)
_INFLUENCE_DIAGRAM = (
    "An influence diagram is a network of chance nodes (rounded), decisions (square) and rewards "
    "(diamonds). Each move leaves a simpler one with the same answer. At the end only the best "
    "expected reward is left, and each decision has a policy: what to do in each case."
)
_OWN_POLICY = (
    " A decision that the evidence does not set follows the network's own policy: the tree that "
    "the network has for it, which need not be the best."
)
_RULES = {
    Kind.REMOVE: (
        "Remove a barren node.",
        "A node is barren if no arc leaves it, and it is neither observed nor asked about.",
    ),
    Kind.OBSERVE: (
        "Observe a node that was seen.",
        "The other trees keep only the branch for the value seen. Once an observed node has no "
        "parents, remove it.",
    ),
    Kind.REVERSE: (
        "Reverse an arc.",
        "Bayes' rule turns it round. This frees a node that cannot go while another depends on it. "
        "You cannot reverse X → Y while a longer path also leads from X to Y, since that would "
        "make a cycle: a loop of arcs. Reverse an arc of that path first.",
    ),
    Kind.EXPECT: (
        "Take the expectation over a chance node.",
        "Once its arcs lead only to rewards, it is averaged out of them.",
    ),
    Kind.MAXIMISE: (
        "Maximise over a decision.",
        "Once it knows all else that its rewards depend on, take the best action in each case.",
    ),
}
_METHODS = {
    Method.INFERENCE: "The answer was found by exact inference instead.",
    Method.INDUCTION: (
        "The answer was found by backward induction instead: from the last slice to the first, "
        "it takes the best action in each state that can be reached."
    ),
    Method.UNROLLING: "The answer was found exactly, with a copy of each variable for each slice.",
}


def task(solution: Solution) -> str:
    """The question, without its answer."""
    if solution.posterior is not None:
        given = _given(solution) or "with no evidence"
        return f"Find the probabilities of {_asked(solution)}, {given}."
    given = f", {_given(solution)}" if _given(solution) else ""
    return f"Find the decisions with the best expected reward{period(solution.outlook)}{given}."


def headline(solution: Solution) -> str:
    """The answer, with any caveat that bears on it."""
    given = _given(solution)
    if solution.posterior is not None:
        chances = solution.posterior.sort_values(ascending=False, kind="stable")
        shown = chances if len(chances) <= _NAMED else chances.iloc[: _NAMED - 1]
        parts = [
            f"{value} with {'' if rank else 'probability '}{words.probability(p, 3)}"
            for rank, (value, p) in enumerate(shown.items())
        ]
        if len(shown) < len(chances):
            rest = words.probability(chances.iloc[len(shown) :].sum(), 3)
            parts.append(f"another value with {rest}")
        opening = _capital(given or "with no evidence")
        return f"{opening}, {_asked(solution)} is {words.listing(parts, 'or')}."
    opening, span = f"{given}, " if given else "", period(solution.outlook)
    if solution.bound is not None:
        return _capital(
            f"{opening}no policy can expect more than {amount(solution.bound)}{span}. "
            "That is an upper bound, and not the best value, so it comes with no policy."
        )
    assert solution.value is not None and solution.policy_value is not None
    best = _capital(f"{opening}the best expected reward{span} is ")
    best += amount(solution.value)
    if not solution.network.dynamic:
        return f"{best}{_plan(solution)}."
    if solution.policy_value < solution.value:
        return (
            f"{best}, if the policy may change from slice to slice. "
            f"Keeping to one policy tree in every slice earns {amount(solution.policy_value)}."
        )
    return f"{best}. One policy tree for every slice earns all of that."


def open_decisions(solution: Solution) -> list[str]:
    """Those that the policy has to settle. A primed name is the decision in slice 0."""
    evidence = solution.outlook.evidence
    network = evidence.network
    if not network.dynamic:
        in_order = memory_in(network, 0).knows if solution.policy else ()
        return [name for name in in_order if name not in evidence.at(0).decided]
    own_start = solution.outlook.counted.start == 0
    return [name for name in solution.policy if own_start or not name.endswith(PRIME)]


def guide(solution: Solution) -> tuple[str, list[tuple[str, str]]]:
    """What is going on, and the moves that can arise: each one's name and its rule."""
    start = solution.moves[0].before
    deciding = start.query is None
    arises = {Kind.OBSERVE: bool(start.pending), Kind.EXPECT: deciding, Kind.MAXIMISE: deciding}
    rules = [rule for kind, rule in _RULES.items() if arises.get(kind, True)]
    about = _INFLUENCE_DIAGRAM if deciding else _NETWORK
    if solution.outlook.evidence.network.dynamic:
        about += " Each variable has a copy for each slice of time, whose number is in brackets."
    return about + _own_policy(solution), rules


def _own_policy(solution: Solution) -> str:
    evidence = solution.outlook.evidence
    follows = any(name not in evidence.decided for name in evidence.network.decisions)
    return _OWN_POLICY if follows and solution.posterior is not None else ""


def reason(move: Move) -> str:
    """Why the move is right and, after a reversal, why the arcs are not just turned round."""
    if move.kind != Kind.REVERSE:
        return move.reason
    (parent, child), old, new = move.variables, move.before.parents, move.after.parents
    sentences = [move.reason]
    if child not in new[parent]:
        why = f"the new tree of {parent} has no need of {child}"
        if child in move.before.observed:
            why = (
                f"the new tree of {parent} would split on {child}, but we know "
                f"{move.before.finding(child)} and keep only that branch"
            )
        sentences.append(f"The arc vanishes instead of turning round: {why}.")
    for name, other in ((child, parent), (parent, child)):
        if gained := [each for each in new[name] if each not in (*old[name], other)]:
            arcs = "an arc" if len(gained) == 1 else "arcs"
            sentences.append(
                f"{name} gains {arcs} from {words.some(gained, _NAMED)}, on which {other} depended."
            )
    return " ".join(sentences)


def cost(move: Move) -> str:
    if not move.new:
        return "No tree changes, so nothing is computed."
    return (
        f"The new {'trees have' if len(move.new) > 1 else 'tree has'} {words.leaves(move.leaves)}, "
        f"where tables would need {words.count(move.rows, 'row')}. Click a leaf for its arithmetic."
    )


def ending(solution: Solution, solved: Diagram | None) -> str:
    """How to read the answer's trees. `solved` is None where there are no moves to show."""
    if solved is None:
        if solution.method == Method.INFERENCE and not solution.notes:
            return "There is nothing to remove, so this takes no move."
        states = f" There are up to {solution.states:,} of them." if solution.states else ""
        return _METHODS.get(solution.method, "") + states + _own_policy(solution)
    if solved.query is not None:
        return (
            f"Only {solved.query} is left, so its tree is the posterior: its probabilities given "
            "the evidence."
        )
    return (
        f"Only rewards are left, and they come to {amount(solved.value)}. A decision's policy is "
        "a tree that says what to do, given what is known by then."
    )


def alternatives(solution: Solution) -> list[str]:
    """What each action of the first decision would earn."""
    return [
        f"If every choice after {'the first ' * solution.network.dynamic}{decision} is the best "
        f"one, the expected reward is {_earnings(decision, values)}."
        for decision, values in solution.actions.items()
    ]


def _earnings(decision: str, values: Mapping[str, float]) -> str:
    ranked = sorted(values, key=lambda action: -values[action])
    parts = [f"{amount(values[action])} with {decision} = {action}" for action in ranked[:_NAMED]]
    return words.listing([*parts, *["no more with any other"] * (len(ranked) > _NAMED)])


def _plan(solution: Solution) -> str:
    parts: list[str] = []
    taken: dict[str, frozenset[int]] = {}
    for name in open_decisions(solution):
        tree = tidied(restrict(solution.policy[name], taken))
        if isinstance(tree, Leaf):
            taken[name] = frozenset({tree.index(1)})
            parts.append(f"{name} = {solution.network.values(name)[tree.index(1)]}")
        else:
            parts.append(f"{name} according to {words.some(tested(tree), 2)}")
    return f": choose {', then '.join(parts)}" if 0 < len(parts) <= _NAMED else ""


def _asked(solution: Solution) -> str:
    assert solution.posterior is not None
    evidence = solution.outlook.evidence
    when = f" at slice {evidence.slices - 1:,}" if evidence.network.dynamic else ""
    return f"{solution.posterior.name}{when}"


def _given(solution: Solution) -> str:
    evidence = solution.outlook.evidence
    network, seen, total = evidence.network, evidence.at(0), len(evidence.observations())
    if network.dynamic or total > _NAMED:
        so_far = " so far" if network.dynamic else ""
        return f"given {words.count(total, 'observation')}{so_far}" if total else ""
    found = [f"{n} = {network.values(n)[v]}" for n, v in {**seen.decided, **seen.hard}.items()]
    found += [f"soft evidence on {name}" for name in seen.soft]
    return f"given {words.listing(found)}" if found else ""


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]
