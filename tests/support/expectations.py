"""Random expectations, and their verdicts by enumeration."""

import itertools
import math

import numpy as np

from engine.expectations import Expectation, Given
from tests.support.networks import lookup

SLICES = 3


class Enumerated:
    """The joint distribution of all slices, with an axis for each (slice, variable)."""

    def __init__(self, network):
        self.network = network
        slices = range(SLICES if network.dynamic else 1)
        self.axes = [(t, name) for t in slices for name in network.variables]
        self.joint = np.ones([len(network.variables[name]) for _, name in self.axes])
        for t, name in self.axes:
            part = network if t else network.first_slice
            family = (*part.parents(name), name)
            for index in np.ndindex(*(len(network.values(each)) for each in family)):
                state = dict(zip(family, index, strict=True))
                at = {self.axis(t, each): value for each, value in state.items()}
                cells = tuple(at.get(axis, slice(None)) for axis in range(len(self.axes)))
                self.joint[cells] *= lookup(part.cpts[name], state)[state[name]]

    def axis(self, t, name):
        return self.axes.index((t - name.endswith("'"), name.removesuffix("'")))

    def weight(self, t, facts):
        joint = self.joint
        for name, values, at in facts:
            mask = np.array([value in values for value in self.network.values(name)])
            shape = [1] * joint.ndim
            shape[self.axis(t if at is None else at, name)] = -1
            joint = joint * mask.reshape(shape)
        return joint.sum()

    def probability(self, expectation, given):
        t = expectation.slice_in(self.network.dynamic)
        event = Given(expectation.variable, expectation.values)
        total = self.weight(t, given)
        return self.weight(t, [*given, event]) / total if total else None

    def holds(self, expected):
        if expected.along:
            series = self._series(expected)
            steps = [step for each in series or () for step in itertools.pairwise(each)]
            rising = (step if expected.rises_with else step[::-1] for step in steps)
            return series and all(later >= earlier * (1 - 1e-9) for earlier, later in rising)
        p = self.probability(expected, expected.given)
        other = 0 if expected.other is None else self.probability(expected, expected.other)
        if p is None or other is None:
            return None
        if expected.other is not None:
            return not math.isclose(p, other) and (p > other) == (expected.above is not None)
        most = 1 if expected.at_most is None else expected.at_most
        return bool((expected.at_least or 0) * (1 - 1e-9) <= p <= most * (1 + 1e-9))

    def _series(self, expected):
        network, along = self.network, expected.along
        part = network if expected.slice_in(network.dynamic) else network.first_slice
        parents, values = part.parents(expected.variable), network.values(along)
        if along not in parents:
            givens = ([*expected.given, Given(along, (value,))] for value in values)
            known = [p for g in givens if (p := self.probability(expected, g)) is not None]
            return [known] if known[1:] else None
        allowed = {name: network.values(name) for name in parents}
        allowed |= {name: own for name, own, _ in expected.given if name in parents}
        others = [name for name in parents if name != along]
        event = [network.values(expected.variable).index(value) for value in expected.values]
        series = []
        for row in itertools.product(*(allowed[name] for name in others)):
            state = {n: network.values(n).index(v) for n, v in zip(others, row, strict=True)}
            states = (state | {along: v} for v in range(len(values)))
            leaves = (lookup(part.cpts[expected.variable], each) for each in states)
            series.append([sum(leaf[v] for v in event) for leaf in leaves])
        return series


def random_expectation(rng, network, probability=None):
    """With `probability`, a function like `Enumerated`'s, a range lies close around the truth."""
    t = rng.randrange(SLICES) if network.dynamic else None
    names = [*network.variables, *(f"{name}'" for name in network.variables if t)]
    variable = rng.choice(list(network.variables))
    names.remove(variable)

    def some_values(name):
        values = network.values(name)
        return tuple(rng.sample(values, rng.choice([1, 1, len(values) - 1])))

    def evidence(least=0):
        chosen = rng.sample(names, min(len(names), rng.randint(least, 2)))
        return tuple(Given(name, some_values(name)) for name in chosen)

    event, kind = some_values(variable), rng.choice(["range", "range", "comparison", "trend"])
    if kind == "trend":
        along = names.pop(rng.randrange(len(names)))
        claim = {rng.choice(["rises_with", "falls_with"]): along}
        return Expectation(variable, event, evidence(), slice=t, **claim)
    given = evidence()
    if kind == "comparison" and set(other := evidence(1)) != set(given):
        return Expectation(
            variable, event, given, slice=t, **{rng.choice(["above", "below"]): other}
        )
    anything = Expectation(variable, event, given, slice=t, at_least=0)
    middle = float(probability(anything, given) or 0) if probability else rng.random()
    width = rng.choice([0.01, 0.05, 0.2]) * bool(middle)
    bounds = {"at_least": min(1, max(0, middle - width)), "at_most": min(1, middle + width)}
    return Expectation(variable, event, given, slice=t, **bounds)
