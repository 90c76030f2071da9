"""What each observation does: how far it moves an answer, and which arcs it makes vacuous."""

from dataclasses import replace
from itertools import pairwise
from math import inf
from typing import NamedTuple

from engine.arguments import Progress, silent
from engine.evidence import Evidence, Observation
from engine.inference.posteriors import posteriors
from engine.inspection.signs import leaf_pairs
from engine.names import PRIME
from engine.trees import Context, Tree
from engine.trees.grafting import leaves_of

MAX_LEFT_OUT = 40
_MAX_LEAVES = 2000  # of a tree whose arcs are tried


class Effect(NamedTuple):
    observation: Observation
    without: tuple[float, ...]  # the answer if only this observation is left out
    moved: tuple[float, ...]  # the answer with it, less that


def observation_effects(
    evidence: Evidence, variable: str, t: int, max_work: float = inf, progress: Progress = silent
) -> list[Effect]:
    """On P(variable at slice t | all the evidence), the largest first.

    Of very many observations, those nearest in time are tried. `max_work` is for all together.
    """
    every = evidence.observations()
    tried = sorted(every, key=lambda each: abs(each.t - t))[:MAX_LEFT_OUT]

    def answer(left_out: Observation | None) -> list[float]:
        rest = evidence.only(each for each in every if each != left_out)
        by_slice = dict(rest.by_slice)
        for at, seen in evidence.by_slice.items():  # decisions stay set, also past the last one
            by_slice.setdefault(at, replace(seen, hard={}, soft={}))
        given = replace(evidence, by_slice=by_slice, slices=max(t, *by_slice, 0) + 1)
        work = max_work / (len(tried) + 1)
        found = posteriors(given, [variable], smooth=given.slices > t + 1, max_work=work)
        return list(found.values[variable][t].tolist())

    now, effects = answer(None), []
    for index, observation in enumerate(tried):
        progress(index / len(tried))
        without = answer(observation)
        moved = tuple(new - old for new, old in zip(now, without, strict=True))
        effects.append(Effect(observation, tuple(without), moved))
    return sorted(effects, key=lambda effect: -round(max(effect.moved), 12))


def vacuous_arcs(evidence: Evidence, t: int = 0) -> dict[tuple[str, str], Context]:
    """The arcs of slice t whose parent has no effect in the context that is observed.

    Each (parent, child) comes with observed values of the child's other parents that are enough
    for that, and of which none can be spared.
    """
    network = evidence.network if t else evidence.network.first_slice
    now, before = (seen.hard | seen.decided for seen in (evidence.at(t), evidence.at(t - 1)))
    known = now | {name + PRIME: value for name, value in before.items()}
    found: dict[tuple[str, str], Context] = {}
    for parent, child in network.arcs():
        others = [name for name in network.parents(child) if name != parent and name in known]
        if not others or child in network.decisions or network.leaves([child]) > _MAX_LEAVES:
            continue
        tree, size = network.cpts[child], len(network.values(parent))
        context = {name: frozenset([known[name]]) for name in others}
        if _has_effect(tree, parent, size, context):
            continue
        for name in others:
            rest = {other: values for other, values in context.items() if other != name}
            if not _has_effect(tree, parent, size, rest):
                context = rest
        if context:
            found[parent, child] = context
    return found


def _has_effect(tree: Tree, parent: str, size: int, context: Context) -> bool:
    leaves = leaves_of(tree)
    pairs = leaf_pairs(tree, parent, pairwise(range(size)), context, unreachable_too=True)
    return any(leaves[pair.first] != leaves[pair.second] for pair in pairs)
