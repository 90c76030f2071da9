"""Rough costs from counts alone, to pick a sampler or a method. A wrong guess only costs time."""

from collections.abc import Collection, Iterable
from itertools import groupby
from math import log2

from engine.network import Network
from engine.relevance.skip_conditions import KEEP
from engine.simulation.compiled_network import Lookup, Stage
from engine.simulation.samplers.tree_arrays import FlatKernel
from engine.trees import Split, Tree, leaf_count

# In seconds, as measured on the bundled samples and the competition models.
_CALL = 0.8e-6  # of one NumPy function
_ELEMENT = 0.2e-9  # for each trial in such a call
_TEST, _DRAW = 4.2e-9, 1e-9  # for one trial, in the walk
_IN_A_RUN = 1.4  # how much longer those take amid the filter's other work
# The filter's own: for a slice and for a trial in it, and then for what is tallied.
_SLICE, _TRIAL, _VARIABLE, _COLUMN = 60e-6, 18e-9, 35e-6, 4e-9
_SCHEDULED_LEAF = 65e-6  # in planning


def saved_by_walking(stage: Stage, trials: int) -> float:
    """Seconds per slice. It takes the branches of a test as equally likely."""
    calls = elements = walked = 0.0
    for rule, run in groupby(stage.tasks, lambda task: task.rule):
        tests, share = _rule_work(rule)
        walked += tests * _TEST / 2  # a rule is followed without branching
        if isinstance(rule, Split):
            calls += 8 + leaf_count(rule)
            elements += 2 * leaf_count(rule)
        for task in run:
            own_calls, own_elements = _array_work(task.tree)
            calls, elements = calls + own_calls, elements + share * own_elements
            walked += share * (_DRAW + task.tree.walked.mean_depth * _TEST)
    for tree in stage.rewards.values():
        own_calls, own_elements = _array_work(tree)
        calls, elements = calls + own_calls, elements + own_elements
        walked += tree.walked.mean_depth * _TEST
    return calls * _CALL + trials * (elements * _ELEMENT - walked)


def filter_seconds(
    network: Network, drawn: Iterable[str], interest: Collection[str], trials: int
) -> float:
    """For one slice of a particle filter. It needs no plan: a tree is taken to be balanced."""
    calls = elements = walked = 0.0
    for name in drawn:
        parents = {parent: len(network.values(parent)) for parent in network.parents(name)}
        flat, depth = (
            FlatKernel.fits(parents, len(network.values(name))),
            log2(network.leaves([name])),
        )
        own_calls, own_elements = _table_work(len(parents)) if flat else _tree_work(depth)
        calls, elements = calls + own_calls, elements + own_elements
        walked += _DRAW + depth * _TEST
    drawing = min(calls * _CALL + trials * elements * _ELEMENT, trials * walked)
    columns = sum(len(network.variables[name]) for name in interest)
    tallying = _SLICE + _VARIABLE * len(interest) + trials * (_TRIAL + _COLUMN * columns)
    return _IN_A_RUN * drawing + tallying


def scheduling_seconds(network: Network, drawn: Iterable[str]) -> float:
    return _SCHEDULED_LEAF * network.leaves(drawn)


def _array_work(tree: Lookup) -> tuple[float, float]:
    if isinstance(tree.indexed, FlatKernel):
        return _table_work(tree.indexed.parents)
    return _tree_work(tree.walked.mean_depth)


def _table_work(parents: int) -> tuple[float, float]:
    return 3 + 2 * parents, 8 + parents


def _tree_work(depth: float) -> tuple[float, float]:
    return 3 + 20 * depth, 8 + 40 * depth


def _rule_work(rule: Tree) -> tuple[float, float]:
    """The tests that a trial makes, and the share of trials that go on to draw."""
    if not isinstance(rule, Split):
        return 0, float(rule == KEEP)
    below = [_rule_work(branch) for branch in rule.branches]
    tests, share = (sum(below[b][part] for b in rule.route) / len(rule.route) for part in (0, 1))
    return 1 + tests, share
