"""What solving gives, and the further questions about a decision: each action, and each clue."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum, StrEnum, auto
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from engine import words
from engine.arguments import Progress, silent
from engine.display import Displayed
from engine.errors import LimitError
from engine.evidence import Evidence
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
class Solution(Displayed):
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
        return information_values(self).values

    def __repr__(self) -> str:
        if self.posterior is not None:
            numbers = (f"{value} {words.probability(p, 3)}" for value, p in self.posterior.items())
            answer = f"{self.posterior.name} is {', '.join(words.capped(numbers, 5))}"
        elif self.value is not None:
            answer = f"the best value is {words.figure(self.value, 6)}"
        else:
            answer = f"the best value is at most {words.figure(self.bound or 0, 6)}"
        moves = f", in {words.count(len(self.moves), 'move')}" if self.moves else ""
        return f"<Solution: {answer}{moves}>"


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


class NoValue(Enum):
    """Why a variable has no value of information."""

    USELESS = auto()  # knowing it would add nothing
    KNOWN = auto()  # the decision knows it already
    UNKNOWABLE = auto()  # it depends on an open decision
    TOO_LARGE = auto()  # with it known, the problem is too large to solve


class Information(NamedTuple):
    values: dict[str, float]  # 0 for a useless or known variable, and none for the other reasons
    why_none: dict[str, NoValue]

    def lacking(self, *reasons: NoValue) -> list[str]:
        return [name for name, reason in self.why_none.items() if reason in reasons]


def information_values(solution: Solution, progress: Progress = silent) -> Information:
    """What it would add to the value to know each variable before the first open decision."""
    if solution.value is None or not solution.actions:
        return Information({}, {})
    evidence, counted = solution.outlook
    network, [decision] = evidence.network, solution.actions
    t = next(t for t in counted if decision in open_in(evidence, t))
    known = {*memory_in(network, t).knows[decision], *evidence.at(t).hard}
    chance = [name for name in network.variables if name not in network.decisions]
    why = dict.fromkeys(_after_deciding(evidence, t), NoValue.UNKNOWABLE)
    why |= dict.fromkeys(known, NoValue.KNOWN)
    values, done = dict.fromkeys(known, 0.0), 0.0
    tables = Eliminator(lambda _: progress(done))
    asked = [name for name in chance if name not in why]
    if asked:
        with suppress(LimitError):
            diagram = diagram_of(solution.outlook)
            for index, name in enumerate(asked):
                informed = _knowing(diagram, at(name, t) if network.dynamic else name)
                done = index / len(asked)
                with suppress(LimitError):
                    value = best_of(informed, tables, with_policy=False).value
                    gain = value - solution.value
                    values[name] = gain if gain > 100 * TIE * abs(value) else 0.0
    why |= {name: NoValue.USELESS if name in values else NoValue.TOO_LARGE for name in asked}
    return Information(
        {name: values[name] for name in chance if name in values},
        {name: why[name] for name in chance if not values.get(name)},
    )


def _after_deciding(evidence: Evidence, t: int) -> list[str]:
    """The variables of slice `t` that depend on one of its open decisions."""
    network, here, still_open = evidence.network, evidence.at(t), open_in(evidence, t)
    part = network if t else network.first_slice
    parents_of = part.parents if network.dynamic else part.declared_parents  # as in the diagram
    parents = {n: parents_of(n) for n in part.variables if n not in here.hard | here.decided}
    return [name for name in parents if reached(parents, [name]).intersection(still_open)]


def _knowing(diagram: Diagram, name: str) -> Diagram:
    """The diagram in which every open decision knows this variable."""
    knows = {d: tuple(dict.fromkeys((*known, name))) for d, known in diagram.knows.items()}
    return diagram.changed({}, knows=knows)
