"""What solving gives, and the further questions about a decision: each action, and each clue."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING

from engine.arguments import Progress, silent
from engine.errors import LimitError
from engine.graphs import reached
from engine.network import Network
from engine.policies import Policy, under
from engine.simulation.evaluation import Outlook
from engine.solving.diagram import Diagram
from engine.solving.elimination import Best, Eliminator
from engine.solving.move_preconditions import Choice, Kind
from engine.solving.moves import Move
from engine.solving.no_forgetting import memory_in
from engine.solving.policy_trees import TIE
from engine.solving.shachter import solving
from engine.solving.unrolling import at, diagram_of, open_in
from engine.trees import leaf_for

if TYPE_CHECKING:
    import pandas as pd


class Method(StrEnum):
    MOVES = "moves"
    INFERENCE = "exact inference"
    INDUCTION = "backward induction"
    UNROLLING = "unrolling"
    BOUND = "bound"


@dataclass(frozen=True, eq=False)
class Solution:
    """The answer to a query, or the best decisions. What does not apply is None or empty."""

    outlook: Outlook = field(repr=False)  # the evidence, and the slices whose rewards count
    method: Method
    posterior: "pd.Series[float] | None" = None  # by value
    value: float | None = None  # the best expected reward, given the evidence
    policy_value: float | None = None  # below `value` only where one tree serves every slice
    bound: float | None = None  # in place of both: the value if everything were seen
    policy: Policy = field(default_factory=dict, repr=False)
    actions: Mapping[str, Mapping[str, float]] = field(
        default_factory=dict
    )  # of the first decision
    moves: tuple[Move, ...] = field(default=(), repr=False)
    states: int | None = None  # that backward induction found could be reached
    notes: tuple[str, ...] = ()

    @cached_property
    def network(self) -> Network:
        """The network under the policy."""
        return under(self.outlook.evidence.network, self.policy)

    @cached_property
    def information(self) -> dict[str, float]:
        """What it would be worth to know each variable first. It is found when first asked for."""
        return information_values(self)


def best_of(diagram: Diagram, tables: Eliminator, with_policy: bool = True) -> Best:
    """On tables or, where those are too large, by moves on trees."""
    try:
        return tables.best(diagram, with_policy)
    except LimitError:
        with suppress(LimitError):
            for move in solving(diagram):
                tables.progress(0)
                diagram = move.after
            return Best(diagram.value, diagram.policy)
        raise


def action_values(
    diagram: Diagram, decision: str, tables: Eliminator | None = None
) -> dict[str, float]:
    """The best value if an open decision takes each action, whatever it knows."""
    tables = tables or Eliminator()
    return {
        action: best_of(diagram.deciding(decision, number), tables, with_policy=False).value
        for number, action in enumerate(diagram.source.variables[decision])
    }


def actions_in(moves: Sequence[Move], decision: str) -> dict[str, float] | None:
    """As `action_values`, read from a solution's moves if the best action depends on nothing."""
    for move in moves:
        if move.choice == Choice(Kind.MAXIMISE, (decision,)):
            if any(move.before.parents[reward] != (decision,) for reward in move.old):
                return None
            names = move.before.source.variables[decision]
            earned = [
                sum(leaf_for(tree, {decision: action})[0] for tree in move.old.values())
                for action in range(len(names))
            ]
            best, most = moves[-1].after.value, max(earned)
            return {name: best - (most - own) for name, own in zip(names, earned, strict=True)}
    return None


def information_values(solution: Solution, progress: Progress | None = None) -> dict[str, float]:
    """What it would add to the value to know each variable before the first open decision.

    One that is known by then is worth 0. One that depends on an open decision is left out, and so
    is one that would make the problem too large.
    """
    if solution.value is None or not solution.actions:
        return {}
    evidence, counted = solution.outlook
    network, [decision] = evidence.network, solution.actions
    t = next(t for t in counted if decision in open_in(evidence, t))
    known = {*memory_in(network, t).knows[decision], *evidence.at(t).hard}
    chance = [name for name in network.variables if name not in network.decisions]
    values = {name: 0.0 for name in chance if name in known}
    done = 0.0
    tables = Eliminator(lambda _: (progress or silent)(done))
    with suppress(LimitError):
        diagram = diagram_of(solution.outlook) if len(values) < len(chance) else None
        for index, name in enumerate(chance):
            node, done = at(name, t) if network.dynamic else name, index / len(chance)
            if diagram and name not in known and (informed := _knowing(diagram, node)):
                with suppress(LimitError):
                    value = best_of(informed, tables, with_policy=False).value
                    gain = value - solution.value
                    values[name] = gain if gain > 100 * TIE * abs(value) else 0.0
    return {name: values[name] for name in chance if name in values}


def _knowing(diagram: Diagram, name: str) -> Diagram | None:
    """Every open decision knows it, unless that would close a cycle."""
    parents = {node: diagram.source.declared_parents(node) for node in diagram.cpts}
    if reached(parents | dict.fromkeys(diagram.evidence, ()), [name]) & diagram.knows.keys():
        return None
    knows = {d: tuple(dict.fromkeys((*known, name))) for d, known in diagram.knows.items()}
    return diagram.changed({}, knows=knows)
