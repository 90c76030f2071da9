"""Seeded random networks, and oracles that share no logic with the engine."""

import itertools
import math
import random

import numpy as np

import engine
import sample_networks
from engine.network import Network
from engine.trees import Leaf, Split, grouped_split

AWKWARD_NAMES = ("<b>x</b>", 'a"b\\', "$x$", "*a*", "node", "a:b", "温度", "&amp; \\N `q`", "=1+1")


def sample(name):
    return engine.load(sample_networks.path(name))


def observations_of(name):
    return engine.load_observations(sample_networks.observations_path(name), sample(name))


def awkward_network():
    """A dynamic chain in which every name, of a variable or a value, invites misreading."""
    names = AWKWARD_NAMES
    leaves = [Leaf((0.8, 0.2)), Leaf((0.3, 0.7))]
    return Network(
        {name: (names[i - 1], names[i - 2]) for i, name in enumerate(names)},
        {n: engine.split(names[i - 1] if i else f"{n}'", leaves) for i, n in enumerate(names)},
        {names[0]: leaves[0]},
        sensors=names[-1:],
        interest=names[:2],
        name="</script><i>n</i>",
        description="**not bold** <u>u</u> :smile:",
    )


def random_observations(network, slices, seed):
    """Drawn from the model, so they are possible, and then about a third are removed."""
    table, _ = engine.generate(network, slices, seed=seed)
    return table.mask(np.random.default_rng(seed).random(table.shape) < 0.3)


def agrum_filter(network, observations, name, slices):
    """P(name at t | observations up to t) for each t, and the log-likelihood, from pyAgrum."""
    import pyagrum

    model, rows = unrolled_agrum(network, slices), []
    seen = observations.stack().dropna()
    for t in range(slices):
        inference = pyagrum.LazyPropagation(model)
        inference.setEvidence({f"{v}@{s}": value for (s, v), value in seen.items() if s <= t})
        rows.append(inference.posterior(f"{name}@{t}").tolist())
    return np.array(rows), math.log(inference.evidenceProbability()) if len(seen) else 0.0


def agrum_table(model, name, parents):
    """pyAgrum's CPT with the axes in our order: the given parents, then the variable."""
    cpt = model.cpt(name)
    axes = [cpt.variable(i).name() for i in reversed(range(cpt.nbrDim()))]
    return cpt.toarray().transpose([axes.index(each) for each in (*parents, name)])


def brute_table(network, name, parents):
    shape = [len(network.values(parent)) for parent in parents]
    states = (dict(zip(parents, index, strict=True)) for index in np.ndindex(*shape))
    return np.array([lookup(network.cpts[name], state) for state in states]).reshape(*shape, -1)


def random_leaf(rng, size, zeros):
    weights = [0.0 if rng.random() < zeros else rng.random() + 0.05 for _ in range(size)]
    if not any(weights):
        weights[rng.randrange(size)] = 1.0
    return Leaf(weight / sum(weights) for weight in weights)


def random_tree(rng, size, candidates, depth, zeros):
    """`candidates` maps names to sizes. Values share branches, and now and then a test repeats."""
    if not candidates or depth == 0 or rng.random() < 0.15:
        return random_leaf(rng, size, zeros)
    name = rng.choice(sorted(candidates))
    rest = {other: n for other, n in candidates.items() if other != name or rng.random() < 0.15}
    groups = [[value] for value in range(candidates[name])]
    if len(groups) > 2 and rng.random() < 0.4:
        rng.shuffle(groups)
        groups[0] += groups.pop()
    return grouped_split(
        name, [(g, random_tree(rng, size, rest, depth - 1, zeros)) for g in groups]
    )


def random_network(seed, count=5, *, dynamic=False, sensors=0, zeros=0.2, depth=3, most_values=3):
    """Many-valued, with shared parents, zeros and ones. Sensors may have children."""
    rng = random.Random(seed)
    sizes = {f"V{i}": rng.randint(2, most_values) for i in range(count)}
    names = list(sizes)
    cpts, initial = {}, {}
    for position, name in enumerate(names):
        earlier = {other: sizes[other] for other in names[:position]}
        previous = {f"{n}'": sizes[n] for n in rng.sample(names, min(2, count))} if dynamic else {}
        cpts[name] = random_tree(rng, sizes[name], earlier | previous, depth, zeros)
        initial[name] = random_tree(rng, sizes[name], earlier, depth - 1, zeros)
    chosen = rng.sample(names[1:], sensors)
    return Network(
        variables={name: tuple(f"v{i}" for i in range(size)) for name, size in sizes.items()},
        cpts=cpts,
        initial=initial if dynamic else None,
        sensors=tuple(chosen),
        interest=(rng.choice([name for name in names if name not in chosen]),),
    )


def lookup(tree, state):
    while isinstance(tree, Split):
        tree = tree.branches[tree.route[state[tree.variable]]]
    return tree


def brute_joint(network):
    """P(slice | previous slice) by enumeration: the primed axes, if any, then the variables."""
    sizes = {name: len(values) for name, values in network.variables.items()}
    axes = ({f"{name}'": n for name, n in sizes.items()} if network.dynamic else {}) | sizes
    joint = np.empty(list(axes.values()))
    for index in itertools.product(*map(range, axes.values())):
        state = dict(zip(axes, index, strict=True))
        joint[index] = math.prod(lookup(network.cpts[name], state)[state[name]] for name in sizes)
    return joint


def unrolled_agrum(network, slices=1):
    """A pyAgrum network, filled cell by cell, in which X at slice t is named "X@t"."""
    import pyagrum

    model = pyagrum.BayesNet()
    for t, (name, values) in itertools.product(range(slices), network.variables.items()):
        model.add(pyagrum.LabelizedVariable(f"{name}@{t}", "", list(values)))
    for t, name in itertools.product(range(slices), network.variables):
        source = network if t else network.first_slice
        node_of = {
            p: f"{network.base(p)}@{t - network.is_previous(p)}" for p in source.parents(name)
        }
        for node in node_of.values():
            model.addArc(node, f"{name}@{t}")
        for index in itertools.product(*(range(len(network.values(p))) for p in node_of)):
            leaf = lookup(source.cpts[name], dict(zip(node_of, index, strict=True)))
            model.cpt(f"{name}@{t}")[dict(zip(node_of.values(), index, strict=True))] = list(leaf)
    return model
