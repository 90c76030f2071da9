"""Rough costs of a slice under each sampler, to pick the quicker. A wrong guess only costs time."""

from itertools import groupby

from engine.relevance.conditions import KEEP
from engine.simulation.program import Lookup, Stage
from engine.simulation.samplers.tree_arrays import FlatKernel
from engine.trees import Split, Tree, leaf_count

# In seconds, as measured on the bundled samples and the competition models.
_CALL = 0.8e-6  # of one NumPy function
_ELEMENT = 0.2e-9  # for each trial in such a call
_TEST, _DRAW = 4.2e-9, 1e-9  # for one trial, in the walk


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


def _array_work(tree: Lookup) -> tuple[float, float]:
    if isinstance(tree.indexed, FlatKernel):
        return 3 + 2 * tree.indexed.parents, 8 + tree.indexed.parents
    return 3 + 20 * tree.walked.mean_depth, 8 + 40 * tree.walked.mean_depth


def _rule_work(rule: Tree) -> tuple[float, float]:
    """The tests that a trial makes, and the share of trials that go on to draw."""
    if not isinstance(rule, Split):
        return 0, float(rule == KEEP)
    below = [_rule_work(branch) for branch in rule.branches]
    tests, share = (sum(below[b][part] for b in rule.route) / len(rule.route) for part in (0, 1))
    return 1 + tests, share
