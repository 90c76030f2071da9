"""When each reward is earned, and what it is worth beside rewards of another criterion.

A criterion is what a reward measures, such as cost or years of life. Unlike criteria are added up
only at rates, which say what one unit of each is worth.

>>> network = Network(
...     {"Pill": ("cheap", "dear")},
...     {"Pill": Leaf((1.0, 0.0))},
...     rewards={"Bill": Leaf((100.0,)), "Years": Leaf((8.0,))},
...     criteria={"Bill": "cost", "Years": "life"},
... )
>>> rewards_in(with_rates(network, {"cost": -1, "life": 500}), t=0, last=0)
{'Bill': Leaf((-100.0,)), 'Years': Leaf((4000.0,))}
"""

from collections.abc import Mapping
from dataclasses import replace

from engine.arguments import wrong_type
from engine.errors import Problem, TsarError, suggestion
from engine.names import Matcher
from engine.network import Network
from engine.notes import Note, Option
from engine.trees import Leaf, Split, Tree


def rewards_in(network: Network, t: int, last: int) -> dict[str, Tree]:
    """The rewards of slice `t`, each times its rate. `last` is the last slice that counts."""
    trees = network.rewards if t else network.first_slice.rewards
    earned = {
        name: tree
        for name, tree in trees.items()
        if (t == 0 or name not in network.once) and (t == last or name not in network.terminal)
    }
    return _at_rates(network, earned)


def criteria_of(network: Network) -> tuple[str, ...]:
    return tuple(dict.fromkeys(network.criteria.values()))


def lacks_rates(network: Network) -> bool:
    """Whether the rewards have several criteria and no scale between them, so no single value."""
    criteria = criteria_of(network)
    return len(criteria) > 1 and any(name not in network.rates for name in criteria)


def require_rates(network: Network) -> None:
    if lacks_rates(network):
        criteria = criteria_of(network)
        cause = f"The rewards measure {' and '.join(criteria)}, with no scale between them."
        example = ",".join(f"{name}=NUMBER" for name in criteria)
        how = f", as in {example}. A cost has a negative rate."
        remedy = Note("Say what one unit of each is worth", Option.RATES, how)
        raise TsarError(Problem(cause, remedy, kind="rates"))


def with_rates(network: Network, rates: Mapping[str, float]) -> Network:
    """The network with these rates in place of its own. With none, it is left with none."""
    if not isinstance(rates, Mapping):
        raise wrong_type(rates, "rates", "a number for each criterion")
    criteria = Matcher(criteria_of(network))
    if rates and not criteria.names:
        cause = "The network's rewards have no criteria, so there is nothing to give a rate."
        raise TsarError(Problem(cause, "Leave out the rates."))
    named = {}
    for text, rate in rates.items():
        if (found := criteria.find(str(text))) is None:
            remedy = suggestion(str(text), criteria.names)
            raise TsarError(Problem(f"Unknown criterion {text}.", remedy))
        named[criteria.names[found]] = rate
    if rates and (missing := [name for name in criteria.names if name not in named]):
        cause = f"There is no rate for {', '.join(missing)}."
        raise TsarError(Problem(cause, "Give every criterion one. A rate of 0 leaves it out."))
    return replace(network, rates=named)


def by_criterion(network: Network) -> dict[str, Network]:
    """For each criterion, the network with only its rewards, in their own units."""
    return {
        criterion: replace(
            network,
            rewards={n: t for n, t in network.rewards.items() if network.criteria[n] == criterion},
            rates={},
        )
        for criterion in criteria_of(network)
    }


def rated(network: Network) -> Network:
    """The network with its rates multiplied into its rewards, and no criteria, if it has rates."""
    if not network.criteria or lacks_rates(network):
        return network
    return replace(
        network,
        rewards=_at_rates(network, network.rewards),
        initial_rewards=_at_rates(network, network.initial_rewards),
        criteria={},
        rates={},
    )


def scaled(tree: Tree, factor: float) -> Tree:
    """A reward's tree, with every amount multiplied."""
    if factor == 1:
        return tree
    if isinstance(tree, Split):
        return tree._replace(branches=tuple(scaled(branch, factor) for branch in tree.branches))
    return Leaf((factor * tree[0] + 0.0,))  # adding 0 turns -0.0 into 0.0


def _at_rates(network: Network, trees: Mapping[str, Tree]) -> dict[str, Tree]:
    if not network.rates or lacks_rates(network):
        return dict(trees)
    return {name: scaled(t, network.rates[network.criteria[name]]) for name, t in trees.items()}
