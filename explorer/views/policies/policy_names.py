"""A policy named for what it does, such as "Test, then drill unless diffuse"."""

from collections.abc import Mapping, Sequence

from engine import words
from engine.names import fold
from engine.network import Network
from engine.policies import Policy
from engine.trees import Leaf, Split, Tree, tested

_YES, _NO = ("yes", "true"), ("no", "false")
_LONGEST, _MOST_NAMED = 90, 3  # characters; and variables, values or actions


def policy_name(
    network: Network, trees: Policy, possible: Mapping[str, Sequence[int]] | None = None
) -> str:
    """`trees` are in the order of deciding, with one action at each leaf.

    `possible` has the values that can arise, of any variable. The others go unmentioned.
    """
    parts = [_part(network, name, tree, possible or {}) for name, tree in trees.items()]
    text = ", then ".join(parts) or "any choice will do"
    if len(text) > _LONGEST:
        text = f"follow the tree{'s' * (len(trees) > 1)} of {words.some(trees, _MOST_NAMED - 1)}"
    keeps_case = any(text.startswith(f"{name} = ") for name in trees)
    return text if keeps_case else text[0].upper() + text[1:]


def _part(
    network: Network, decision: str, tree: Tree, possible: Mapping[str, Sequence[int]]
) -> str:
    cases = _cases(network, tree, possible)
    if not 0 < len(cases) <= _MOST_NAMED:
        return f"choose {decision} by {words.some(tested(tree), _MOST_NAMED - 1)}"
    if len(cases) == 1:
        [action] = cases
        if network.dynamic and decision not in network.once:
            return f"always {_doing(network, decision, action)}"
        return _doing(network, decision, action, bare=False)
    assert isinstance(tree, Split)
    *rare, usual = sorted(cases, key=lambda a: (len(cases[a]), not _is_yes(network, decision, a)))
    conditions = [_condition(network, tree.variable, cases[action]) for action in rare]
    if _is_question(network, decision):
        verb = _verb(decision)
        return f"{verb} {'unless' if _is_yes(network, decision, usual) else 'if'} {conditions[0]}"
    actions = [_doing(network, decision, action) for action in (*rare, usual)]
    chosen = (f"{action} if {when}" for action, when in zip(actions, conditions, strict=False))
    return f"{', '.join(chosen)}, else {actions[-1]}"


def _cases(
    network: Network, tree: Tree, possible: Mapping[str, Sequence[int]]
) -> dict[int, list[int]]:
    """For each action, the values of the one split that lead to it. A deeper tree has none."""
    if not isinstance(tree, Split):
        return {tree.index(1): []}
    cases: dict[int, list[int]] = {}
    for value in possible.get(tree.variable, range(len(network.values(tree.variable)))):
        if not isinstance(leaf := tree.branches[tree.route[value]], Leaf):
            return {}
        cases.setdefault(leaf.index(1), []).append(value)
    return cases


def _doing(network: Network, decision: str, action: int, bare: bool = True) -> str:
    if _is_question(network, decision):
        return "skip " * (not _is_yes(network, decision, action)) + _verb(decision)
    name = network.values(decision)[action]
    alone = bare and len(network.decisions) == 1 and _speaks_for_itself(network, decision)
    return name if alone else f"{decision} = {name}"


def _condition(network: Network, variable: str, values: list[int]) -> str:
    names = words.some([network.values(variable)[value] for value in values], _MOST_NAMED, "or")
    if network.is_previous(variable):
        return f"{network.base(variable)} was {names}"
    return names if _speaks_for_itself(network, variable) else f"{variable} is {names}"


def _speaks_for_itself(network: Network, variable: str) -> bool:
    """Whether its values are words that no other variable has."""
    own = set(network.values(variable))
    others = {v for name, values in network.variables.items() if name != variable for v in values}
    are_words = all(value[:2].isalpha() and fold(value) not in _YES + _NO for value in own)
    return are_words and len(own - others) >= len(own) - (len(own) > 2)


def _is_question(network: Network, decision: str) -> bool:
    answers = sorted(map(fold, network.values(decision)))
    return len(answers) == 2 and answers[0] in _NO and answers[1] in _YES


def _is_yes(network: Network, decision: str, action: int) -> bool:
    return fold(network.values(decision)[action]) in _YES


def _verb(decision: str) -> str:
    """
    >>> _verb("Drill"), _verb("Do test?"), _verb("MRI")
    ('drill', 'test', 'MRI')
    """
    text = decision.rstrip("? ") or decision
    text = text.lower() if text[1:].islower() else text
    return text.removeprefix("do ")
