"""Policies: the trees of a network's decisions.

>>> network = Network({"Work": ("run", "mend")}, {"Work": Leaf((0.5, 0.5))}, decisions=("Work",))
>>> with_policy(network, "mend").cpts["Work"]
Leaf((0.0, 1.0))
"""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeAlias

from engine.arguments import wrong_type
from engine.errors import Problem, TsarError, suggestion
from engine.names import PRIME, Matcher, fold
from engine.network import Network
from engine.trees import Leaf, Split, Tree, tested

RANDOM = "random"
# Each decision's tree, with any tree for slice 0 under the decision's primed name.
Policy: TypeAlias = Mapping[str, Tree]


def certain(value: int, size: int) -> Leaf:
    return Leaf(float(index == value) for index in range(size))


def even(size: int) -> Leaf:
    return Leaf(1 / size for _ in range(size))


def with_policy(network: Network, policy: object) -> Network:
    """The network under `random`, one value of its only decision, or trees for its decisions."""
    require_decisions(network)
    if not isinstance(policy, str | Mapping):
        raise wrong_type(policy, "policy", "`random`, an action, or a tree for each decision")
    trees = named_policy(network, policy) if isinstance(policy, str) else policy
    if trees is None:
        raise unknown_policy(network, str(policy))
    for name, tree in trees.items():
        if not isinstance(tree, Leaf | Split):
            raise wrong_type(tree, f"policy of {name}", "a tree, made with Leaf and split")
        if name not in network.decisions:
            remedy = suggestion(str(name), network.decisions)
            raise TsarError(Problem(f"{name} is not a decision, so it has no policy.", remedy))
    initial = initial_without(network, trees)
    return replace(network, cpts={**network.cpts, **trees}, initial=initial)


def policy_of(network: Network) -> Policy:
    """A decision that is made once has one tree, which stands under its plain name."""
    initial = network.initial or {}
    policy = {
        name: (initial if name in network.once else network.cpts)[name]
        for name in network.decisions
    }
    repeated = (name for name in network.decisions if name not in network.once)
    return policy | {name + PRIME: initial[name] for name in repeated if name in initial}


def under(network: Network, policy: Policy) -> Network:
    """A decision that the policy does not know keeps the network's own tree."""
    later = {name: policy[name] for name in network.decisions if name in policy}
    if network.initial is None:
        return replace(network, cpts={**network.cpts, **later})
    initial = {name: tree for name, tree in network.initial.items() if name not in later}
    initial |= {name: policy[name + PRIME] for name in later if name + PRIME in policy}
    return replace(network, cpts={**network.cpts, **later}, initial=initial)


def initial_without(network: Network, trees: Mapping[str, Tree]) -> dict[str, Tree] | None:
    """A policy holds from slice 0. If it tests the previous slice, the old start stands in."""
    if network.initial is None:
        return None
    replaced = {
        name
        for name, tree in trees.items()
        if name in network.once or not any(map(network.is_previous, tested(tree)))
    }
    return {name: tree for name, tree in network.initial.items() if name not in replaced}


def named_policy(network: Network, name: str) -> dict[str, Tree] | None:
    """The trees that a word stands for, if it is a value of the only decision or `random`."""
    if len(network.decisions) == 1:
        [decision] = network.decisions
        values = network.variables[decision]
        if (value := Matcher(values).find(name)) is not None:
            return {decision: certain(value, len(values))}
    if fold(name) == RANDOM:
        return {decision: even(len(network.variables[decision])) for decision in network.decisions}
    return None


def policy_names(network: Network) -> tuple[str, ...]:
    """The words that `named_policy` knows."""
    values = network.variables[network.decisions[0]] if len(network.decisions) == 1 else ()
    return tuple(dict.fromkeys((RANDOM, *values)))


def unknown_policy(network: Network, name: str, others: Iterable[str] = ()) -> TsarError:
    if len(network.decisions) > 1:
        cause = f"Unknown policy {name}: one action cannot settle {', '.join(network.decisions)}."
        return TsarError(Problem(cause, "Use `random`, or a file with a tree for each decision."))
    cause = f"Unknown action {name}: it is not a value of the decision {network.decisions[0]}."
    return TsarError(Problem(cause, suggestion(name, (*policy_names(network), *others))))


def require_decisions(network: Network) -> None:
    if not network.decisions:
        cause = "The network has no decision, so there is nothing for a policy to choose."
        raise TsarError(Problem(cause, "Leave out the policy, or name a variable under decisions."))


def known_at(network: Network, decision: str) -> tuple[str, ...]:
    """What is known when the decision is made: the arcs into it, whatever its policy tests.

    Where none are declared, that is the sensors that do not depend on it. A dynamic network with
    no sensors is an MDP, so there it is every chance variable that does not depend on it.
    """
    in_view = network.variables if network.dynamic and not network.sensors else network.sensors
    if decision in network.once:
        network = network.first_slice
    if decision in network.declared_arcs:
        return network.declared_arcs[decision]
    # Of two decisions that could each see the other's effects, the one declared later does.
    known: dict[str, tuple[str, ...]] = {}
    for name in reversed(network.decisions):
        if name not in network.declared_arcs and name not in network.once:
            after = network.descendants([name], known)
            known[name] = tuple(n for n in in_view if n not in after and n not in network.decisions)
        if name == decision:
            break
    return known[decision]


def may_test(network: Network, decision: str) -> set[str]:
    """What its policy may test: what is known then, and what is remembered from before."""
    if decision in network.once:
        return may_test(network.first_slice, decision)
    after = network.descendants([decision]) - {decision}
    earlier = [name for name in network.decisions if name not in after]
    now = {seen for name in earlier for seen in (name, *known_at(network, name))} - {decision}
    if not network.dynamic:
        return now
    before = {seen for name in network.decisions for seen in (name, *known_at(network, name))}
    remembered = before.intersection(network.variables).union(network.sensors)
    return now | {name + PRIME for name in remembered}


def is_hidden(network: Network, name: str, decision: str | None = None) -> bool:
    """Whether that decision, or else every decision, is made without knowing the tested name."""
    deciding = [decision] if decision else network.decisions
    if deciding and all(_is_informed(network, each) for each in deciding):
        return not any(name in may_test(network, each) for each in deciding)
    if network.dynamic and not network.sensors:
        return False
    return network.base(name) not in (*network.sensors, *network.decisions)


def _is_informed(network: Network, decision: str) -> bool:
    """Whether arcs say what it knows."""
    once_informed = decision in network.once and decision in network.initial_arcs
    return decision in network.declared_arcs or once_informed


def unseen_reads(network: Network) -> dict[str, tuple[str, ...]]:
    """For each decision, the variables that its policy tests though they are not known then."""
    unseen = {}
    for decision in network.decisions:
        hidden: list[str] = []
        for part in (
            [network.first_slice] if decision in network.once else [network, network.first_slice]
        ):
            if decision in part.declared_arcs:
                known = may_test(part, decision)
                hidden += [name for name in part.parents(decision) if name not in known]
            elif network.sensors or not network.dynamic:  # an MDP hides nothing
                known = {*network.sensors, *network.decisions}
                known.update(map(network.base, may_test(network, decision)))
                hidden += [name for name in part.parents(decision) if part.base(name) not in known]
        if hidden:
            unseen[decision] = tuple(dict.fromkeys(map(network.base, hidden)))
    return unseen


def unseen_notes(network: Network) -> list[str]:
    notes = []
    for decision, names in unseen_reads(network).items():
        informed = _is_informed(network, decision)
        reason = "no arc into that decision shows" if informed else "no sensor shows"
        notes.append(
            f"The policy of {decision} tests {', '.join(names)}, which {reason}. "
            "The value holds only for a controller that knows the truth there."
        )
    return notes


def blind_spots(network: Network) -> tuple[str, ...]:
    """Sentences on what the policy tests that its controller could not really know."""
    notes = unseen_notes(network)
    early = [
        name
        for name in network.sensors
        if any(name in network.first_slice.parents(decision) for decision in network.decisions)
    ]
    if early and network.observed_from:
        notes.append(
            f"In slice 0 the policy tests {', '.join(early)}, but sensors first report in slice 1. "
            "Give the policy a tree under `initial` to settle its first action."
        )
    return tuple(notes)
