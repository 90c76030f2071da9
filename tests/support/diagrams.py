"""Seeded random decision problems, their moves, and oracles that share no logic with the solver."""

import itertools
import math
import random

from engine.network import Network
from engine.solving.move_preconditions import Choice, Kind, move_on, refusal
from engine.trees import Leaf, Split
from tests.support.networks import lookup, random_tree


def random_reward(rng, sizes):
    def amounts(tree):
        if isinstance(tree, Split):
            return tree._replace(branches=tuple(map(amounts, tree.branches)))
        return Leaf((float(rng.randint(-5, 9)),))

    return amounts(random_tree(rng, 1, sizes, 3, 0))


def random_diagram(seed, chance=4):
    """With one to three decisions, in the order of their names, and zeros."""
    rng = random.Random(seed)
    kinds = ["X"] * chance + ["D"] * rng.randint(1, 3)
    rng.shuffle(kinds)
    sizes = {f"{kind}{i}": rng.choice([2, 2, 3]) for i, kind in enumerate(kinds)}
    names = list(sizes)
    cpts, arcs = {}, {}
    for i, name in enumerate(names):
        if name[0] == "D":
            arcs[name] = tuple(other for other in names[:i] if rng.random() < 0.4)
        earlier = {} if name in arcs else {other: sizes[other] for other in names[:i]}
        cpts[name] = random_tree(rng, sizes[name], earlier, 3, 0.25)
    return Network(
        {name: tuple(f"v{i}" for i in range(size)) for name, size in sizes.items()},
        cpts,
        decisions=tuple(arcs),
        rewards={f"R{i}": random_reward(rng, sizes) for i in range(rng.randint(1, 3))},
        declared_arcs=arcs,
    )


def random_evidence(network, seed):
    """Possible, and independent of the decisions that it leaves open. Values are numbers."""
    rng, state, evidence, tainted = random.Random(seed), {}, {}, set()
    for name in network.order:
        chances = lookup(network.cpts[name], state)
        [state[name]] = rng.choices(range(len(chances)), chances)
        if name in network.decisions:
            if rng.random() < 0.2:
                evidence[name] = state[name]
            else:
                tainted.add(name)
        elif tainted.intersection(network.parents(name)):
            tainted.add(name)
        elif rng.random() < 0.3:
            evidence[name] = state[name]
    return evidence


def named(evidence):
    return {name: f"v{value}" for name, value in evidence.items()}


def enumerated(network, evidence=None, also_known=()):
    """The best value, by rolling back the whole decision tree."""
    evidence, order = evidence or {}, list(also_known)
    for decision in network.decisions:
        order += [*network.declared_arcs[decision], decision]
    order = list(dict.fromkeys([*order, *network.variables]))
    chance = [name for name in order if name not in network.decisions]

    def roll(state):
        """The probability of the evidence, and that times the reward."""
        if len(state) == len(order):
            weight = math.prod(lookup(network.cpts[name], state)[state[name]] for name in chance)
            return weight, weight * sum(lookup(t, state)[0] for t in network.rewards.values())
        name = order[len(state)]
        values = [evidence[name]] if name in evidence else range(len(network.values(name)))
        below = [roll({**state, name: value}) for value in values]
        if name in network.decisions:
            return max(below, key=lambda pair: pair[1])
        return tuple(map(sum, zip(*below, strict=True)))

    weight, total = roll({})
    return total / weight


def agrum_diagram(network):
    """Filled cell by cell. Each decision has arcs from all that it remembers."""
    import pyagrum

    model, remembered = pyagrum.InfluenceDiagram(), []
    for name, values in network.variables.items():
        add = model.addDecisionNode if name in network.decisions else model.addChanceNode
        add(pyagrum.LabelizedVariable(name, "", list(values)))
    for name in network.decisions:
        remembered = list(dict.fromkeys([*remembered, *network.declared_arcs[name]]))
        for parent in remembered:
            model.addArc(parent, name)
        remembered.append(name)
    for name in network.rewards:
        model.addUtilityNode(pyagrum.LabelizedVariable(name, "", 1))
    for name, tree in {**network.cpts, **network.rewards}.items():
        if name not in network.decisions:
            parents = network.declared_parents(name)
            if name in network.rewards:  # pyAgrum goes wrong where a reward is cut off
                parents = tuple(dict.fromkeys((*parents, network.decisions[-1])))
            for parent in parents:
                model.addArc(parent, name)
            table = model.utility(name) if name in network.rewards else model.cpt(name)
            for index in itertools.product(*(range(len(network.values(p))) for p in parents)):
                state = dict(zip(parents, index, strict=True))
                table[state] = list(lookup(tree, state))
    return model


def random_process(seed, hidden):
    """A dynamic model. The decision of a hidden one sees only the sensor S."""
    rng = random.Random(seed)
    sizes = {"A": 2, "B": rng.choice([2, 3]), **({"S": 2} if hidden else {}), "D": 2}
    before = {"A'": 2, "B'": sizes["B"], "D'": 2}
    cpts = {
        "A": random_tree(rng, 2, before, 3, 0.25),
        "B": random_tree(rng, sizes["B"], {**before, "A": 2}, 3, 0.25),
        "D": Leaf((0.5, 0.5)),
    }
    if hidden:
        cpts["S"] = random_tree(rng, 2, {"A": 2, "B": sizes["B"]}, 2, 0.1)
    now = {name: size for name, size in sizes.items() if name != "S"}
    rewards = {"R": random_reward(rng, now), "Q": random_reward(rng, {**now, **before})}
    return Network(
        {name: tuple(f"v{i}" for i in range(size)) for name, size in sizes.items()},
        cpts,
        {name: random_tree(rng, sizes[name], {}, 0, 0.2) for name in "AB"},
        sensors=("S",) if hidden else (),
        decisions=("D",),
        rewards=rewards | {"End": random_reward(rng, now)},
        terminal=("End",),
        discount=rng.choice([1, 0.9]),
    )


def searched(network, slices, seen):
    """The best value of a `random_process`, by trying each action after each history."""
    chance = [name for name in network.variables if name != "D"]
    states = [
        dict(zip(chance, index, strict=True))
        for index in itertools.product(*(range(len(network.values(name))) for name in chance))
    ]

    def best(t, belief):
        """`belief` pairs each previous state with its weight, which sums to the history's."""
        if t == slices:
            return 0.0
        part, by_sight = network if t else network.first_slice, {}
        for (previous, weight), state in itertools.product(belief, states):
            both = previous | state
            if p := weight * math.prod(lookup(part.cpts[n], both)[state[n]] for n in chance):
                by_sight.setdefault(tuple(state[name] for name in seen), []).append((both, p))
        paid = [tree for name, tree in part.rewards.items() if name != "End" or t == slices - 1]

        def worth(cases, action):
            now = sum(p * lookup(r, both | {"D": action})[0] for both, p in cases for r in paid)
            after = {}
            for both, p in cases:
                key = both["A"], both["B"]
                after[key] = after.get(key, 0) + p
            belief = [({"A'": a, "B'": b, "D'": action}, p) for (a, b), p in after.items()]
            return now + network.discount * best(t + 1, belief)

        return sum(max(worth(cases, 0), worth(cases, 1)) for cases in by_sight.values())

    return best(0, [({}, 1.0)])


def legal_moves(diagram):
    """Every move that is allowed: at most one on each node, and then the reversals."""
    at_nodes = [move_on(diagram, name) for name in diagram.variables]
    arcs = [(parent, child) for child in diagram.cpts for parent in diagram.parents[child]]
    choices = (*at_nodes, *(Choice(Kind.REVERSE, arc) for arc in arcs))
    return [choice for choice in choices if not refusal(diagram, choice)]
