"""Small decision problems, and their values by an enumeration that shares no engine logic."""

import itertools
import math
import random
from dataclasses import replace

from engine.trees import Leaf, Split
from tests.support.networks import lookup, random_network, random_tree

MACHINE = """format: 2
variables:
  Machine: [ok, worn]
  Work: [run, mend]
decisions: [Work]
initial:
  Machine: [1, 0]
cpts:
  Machine:
    Work':
      mend: [1, 0]
      run: {Machine': {ok: [0.9, 0.1], worn: [0, 1]}}
  Work: {Machine: {ok: [1, 0], worn: [0, 1]}}
rewards:
  Output: {Machine: {ok: 10, worn: 4}}
  Bill: {Work: {run: 0, mend: -7}}
discount: 0.95
horizon: 40
"""
# With a sensor, which shows nothing of the machine.
HIDDEN_MACHINE = MACHINE.replace(
    "decisions:", "  Bell: [on, off]\nsensors: [Bell]\ndecisions:"
).replace("rewards:", "  Bell: [0.5, 0.5]\nrewards:")


def random_problem(seed, *, dynamic=True):
    """Four variables with a sensor, one or two decisions, and rewards that may read the past."""
    rng = random.Random(seed)
    network = random_network(seed, 4, dynamic=dynamic, sensors=1)
    hidden = [name for name in network.variables if name not in network.sensors]
    sizes = {name: len(values) for name, values in network.variables.items()}
    readable = sizes | ({f"{name}'": size for name, size in sizes.items()} if dynamic else {})

    def amounts(tree):
        if isinstance(tree, Split):
            return tree._replace(branches=tuple(map(amounts, tree.branches)))
        return Leaf((round(rng.uniform(-5, 10), 2),))

    return replace(
        network,
        interest=(),
        decisions=rng.sample(hidden, rng.randint(1, 2)),
        rewards={f"R{i}": amounts(random_tree(rng, 2, readable, 2, 0)) for i in range(3)},
        discount=rng.choice([1, 0.9, 0.5]),
    )


def random_history(network, slices, seed):
    """Rows of value numbers: decisions set at will, and sensor readings that they make possible."""
    rng, previous, rows = random.Random(seed), {}, []
    for t in range(slices):
        source, state, row = network if t else network.first_slice, dict(previous), {}
        for name in source.order:
            leaf = lookup(source.cpts[name], state)
            state[name] = rng.choices(range(len(leaf)), leaf)[0]
            if name in network.decisions and rng.random() < 0.7:
                state[name] = row[name] = rng.randrange(len(leaf))
            elif name in network.sensors:
                row[name] = state[name]
        rows.append(row)
        previous = {f"{name}'": state[name] for name in network.variables}
    return rows


def enumerated_rewards(network, history, slices):
    """Each slice's expected reward given the history, and the chance of each state there."""
    names = list(network.variables)
    states = list(itertools.product(*(range(len(network.variables[name])) for name in names)))
    belief, expected, beliefs = {(): 1.0}, [], []
    for t in range(slices):
        trees = network.cpts if t else {**network.cpts, **(network.initial or {})}
        row = history[t] if t < len(history) else {}
        drawn = [name for name in names if not (name in row and name in network.decisions)]
        rewards = _earned_in(network, t, slices - 1)
        after, earned = dict.fromkeys(states, 0.0), 0.0
        for (before, weight), now in itertools.product(belief.items(), states):
            state = dict(zip([f"{name}'" for name in names], before, strict=False))
            state |= zip(names, now, strict=True)
            if weight and all(state[name] == value for name, value in row.items()):
                p = weight * math.prod(lookup(trees[name], state)[state[name]] for name in drawn)
                after[now] += p
                earned += p * sum(lookup(reward, state)[0] for reward in rewards)
        total = sum(after.values())
        belief = {state: p / total for state, p in after.items()}
        expected.append(earned / total)
        beliefs.append(belief)
    return expected, beliefs


def _earned_in(network, t, last):
    trees = {**network.rewards, **({} if t else network.initial_rewards)}
    barred = {*(network.once if t else ()), *(network.terminal if t < last else ())}
    return [r for name, r in trees.items() if name not in barred and (t or not _reads_the_past(r))]


def _reads_the_past(tree):
    return isinstance(tree, Split) and (
        tree.variable.endswith("'") or any(map(_reads_the_past, tree.branches))
    )
