"""Who reads a value from outside its own slice's trees: the next slice, and the rewards."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from typing import TypeAlias

from engine.names import PRIME
from engine.network import Network, with_trees
from engine.relevance.sample_graphs import sample_graph
from engine.relevance.skip_conditions import Read, reads_in
from engine.trees import Context, Leaf, Split, Tree, tested
from engine.trees.grafting import leaves_of

Reads: TypeAlias = Mapping[str, list[Read]]  # by the variable that is read


def reads_by_next_slice(network: Network, readers: Iterable[str]) -> Reads:
    """The reader's own slice is not drawn yet, so only its primed tests can rule a read out."""
    reads: dict[str, list[Read]] = defaultdict(list)
    if not network.dynamic:
        return reads
    for reader in readers:
        found: dict[object, tuple[str, Context]] = {}
        for name, context in reads_in(sample_graph(network, reader)):
            if network.is_previous(name):
                known = {network.base(n): v for n, v in context.items() if network.is_previous(n)}
                found[name, frozenset(known.items())] = network.base(name), known
        for name, context in found.values():
            reads[name].append(Read(reader, "next slice", context))
    return reads


def reads_by_rewards(network: Network, rewards: Iterable[str]) -> Reads:
    """Within their own slice. Slice 0 lacks the rewards that look back."""
    reads: dict[str, list[Read]] = defaultdict(list)
    for reward in (name for name in rewards if name in network.rewards):
        for name, context in reads_in(sample_graph(network, reward)):
            if not network.is_previous(name):
                reads[name].append(Read(reward, "same slice", context))
    return reads


def under_policy(network: Network, set_decisions: Collection[str] = ()) -> Network:
    """The network without the subtrees of actions that its policy never takes.

    The test of the decision stays, since the sampler's trees still make it.
    """
    taken: dict[str, set[int]] = {}
    for name in network.decisions:
        leaves = [*leaves_of(network.cpts[name]), *leaves_of(network.first_slice.cpts[name])]
        actions = {action for leaf in leaves for action, chance in enumerate(leaf) if chance > 0}
        if name not in set_decisions and len(actions) < len(network.values(name)):
            taken[name] = taken[name + PRIME] = actions
    if not taken:
        return network

    def prune(tree: Tree) -> Tree:
        if not isinstance(tree, Split):
            return tree
        values = taken.get(tree.variable, range(len(tree.route)))
        # An action that is never taken goes with the first that is, so it earns no term of its own.
        stand_in = tree.route[min(values)]
        route = [branch if v in values else stand_in for v, branch in enumerate(tree.route)]
        live = list(dict.fromkeys(route))
        branches = tuple(prune(tree.branches[branch]) for branch in live)
        if len(live) == 1:  # a test with one branch would be dropped
            return tree._replace(branches=branches * len(tree.branches))
        return Split(tree.variable, branches, tuple(map(live.index, route)))

    def pruned(trees: Mapping[str, Tree]) -> dict[str, Tree]:
        return {name: prune(tree) for name, tree in trees.items()}

    initial = None if network.initial is None else pruned(network.initial)
    rewards = pruned(network.rewards)
    # A reward that looked back is not earned in slice 0, even if that test has been pruned.
    unearned = {
        name: Leaf((0.0,))
        for name, tree in rewards.items()
        if name not in network.first_slice.rewards
        and not any(map(network.is_previous, tested(tree)))
    }
    return with_trees(
        network,
        pruned(network.cpts),
        initial=initial,
        rewards=rewards,
        initial_rewards={**network.initial_rewards, **unearned},
    )
