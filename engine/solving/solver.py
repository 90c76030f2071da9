"""Solving from start to finish, by whichever way fits."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import count

import pandas as pd

from engine import limits
from engine.arguments import Progress, instance, progress_function, silent, switch, whole_number
from engine.errors import LimitError, Problem, TsarError
from engine.evidence import Observations, read_evidence
from engine.inference.posteriors import posteriors
from engine.network import Network
from engine.notes import Note, Option
from engine.policies import certain
from engine.rewards import require_rates, with_rates
from engine.simulation.evaluation import Outlook
from engine.solving.answers import Method, Solution, action_values, actions_in, best_of
from engine.solving.diagram import Diagram
from engine.solving.elimination import Eliminator
from engine.solving.initial_diagram import check_possible
from engine.solving.moves import Move
from engine.solving.no_forgetting import memory_in
from engine.solving.shachter import BUDGET, solving
from engine.solving.unrolling import diagram_of, outlook_of
from engine.words import some

_MAX_UNROLLED_TO_SHOW = 120  # nodes
_TICKS_TO_HALFWAY = 300


def start(
    network: Network,
    observations: Observations = None,
    *,
    query: str | None = None,
    slices: int | None = None,
) -> Diagram:
    """The diagram before any move, to be solved by hand. The arguments are as for `solve`."""
    outlook = _outlook(network, observations, query, slices)
    diagram = diagram_of(outlook, query)
    check_possible(outlook.evidence)
    return diagram


def solve(
    network: Network,
    observations: Observations = None,
    *,
    query: str | None = None,
    slices: int | None = None,
    rates: Mapping[str, float] | None = None,
    steps: bool = True,
    budget: int | None = None,
    progress: Progress | None = None,
) -> Solution:
    """As `engine.solve`, on observations that have been read."""
    instance(network, Network, "network")
    network = network if rates is None else with_rates(network, rates)
    steps, budget = switch(steps, "steps option"), _checked(budget)
    report = progress_function(progress) or silent
    ticks = count(1)

    def endless(share: float) -> None:  # the end is not known, so each call counts a little
        report(1 - _TICKS_TO_HALFWAY / (_TICKS_TO_HALFWAY + next(ticks)))

    outlook = _outlook(network, observations, query, slices)
    diagram = None if network.dynamic else diagram_of(outlook, query)
    if steps or query is None:
        check_possible(outlook.evidence)
    notes = [*outlook.evidence.notes, *_assumptions(outlook, query)]
    moves: tuple[Move, ...] = ()
    if steps:
        try:
            diagram, moves = _moves(outlook, diagram, query, budget, endless)
        except LimitError as error:
            notes.append(f"The steps are too large to show. {error.problems[0].cause}")
    if query is not None:
        solution = _answer(outlook, query, moves[-1].after if moves else None, endless)
    elif network.dynamic:
        from engine.solving.dynamic import solve_over_time  # SciPy is slow to import

        solution = solve_over_time(outlook, endless)
    else:
        assert diagram
        solution = _decide(outlook, diagram, moves, endless)
    report(1)
    return replace(solution, moves=moves, notes=(*notes, *solution.notes))


def _moves(
    outlook: Outlook,
    diagram: Diagram | None,
    query: str | None,
    budget: int,
    progress: Progress,
) -> tuple[Diagram, tuple[Move, ...]]:
    nodes = outlook.evidence.slices * len(outlook.evidence.network.variables)
    if diagram is None and nodes > _MAX_UNROLLED_TO_SHOW:
        raise LimitError(f"With a copy of each variable for each slice, there are {nodes:,} nodes.")
    diagram, moves = diagram or diagram_of(outlook, query), []
    for move in solving(diagram, budget):
        progress(0)
        moves.append(move)
    return diagram, tuple(moves)


def _answer(outlook: Outlook, query: str, solved: Diagram | None, progress: Progress) -> Solution:
    evidence = outlook.evidence
    if solved:
        chances = list(solved.posterior)
    else:
        chances = list(posteriors(evidence, [query], progress=progress).values[query][-1])
    posterior = pd.Series(chances, pd.Index(evidence.network.values(query)), float, query)
    return Solution(outlook, Method.MOVES if solved else Method.INFERENCE, posterior)


def _decide(
    outlook: Outlook, diagram: Diagram, moves: tuple[Move, ...], progress: Progress
) -> Solution:
    tables, solved = Eliminator(progress), moves[-1].after if moves else None
    value, policy = (solved.value, solved.policy) if solved else best_of(diagram, tables)
    decided = outlook.evidence.at(0).decided
    policy = {name: certain(v, diagram.size(name)) for name, v in decided.items()} | dict(policy)
    actions = {}
    for first in list(diagram.knows)[:1]:
        with suppress(LimitError):
            actions[first] = actions_in(moves, first) or action_values(diagram, first, tables)
    return Solution(
        outlook,
        Method.MOVES if solved else Method.INFERENCE,
        value=value,
        policy_value=value,
        policy={name: policy[name] for name in diagram.source.decisions},
        actions=actions,
    )


def _outlook(
    network: Network, observations: Observations, query: str | None, slices: int | None
) -> Outlook:
    instance(network, Network, "network")
    if query is not None:
        network.require([instance(query, str, "query")])
        return Outlook(read_evidence(network, observations, slices), range(0))
    if not network.decisions or not network.rewards:
        lacking = "rewards" if network.decisions else "decision"
        cause = f"The network has no {lacking}, so there is no best decision to find."
        remedy = Note("Name a variable to ask about", Option.QUERY, ".")
        raise TsarError(Problem(cause, remedy, kind="query"))
    require_rates(network)
    return outlook_of(network, observations, slices)


def _assumptions(outlook: Outlook, query: str | None) -> list[str]:
    evidence = outlook.evidence
    network = evidence.network
    if query is None:
        return list(memory_in(network, int(network.dynamic)).notes)
    above = network.variables if network.dynamic else network.ancestors([query, *evidence.observed])
    if following := [d for d in network.decisions if d in above and d not in evidence.decided]:
        return [f"The answer holds under the network's own policy for {some(following)}."]
    return []


def _checked(budget: int | None) -> int:
    budget = BUDGET if budget is None else whole_number(budget, "budget")
    if not 0 < budget <= limits.MAX_LEAVES:
        cause = f"The budget is {budget:,} leaves."
        raise TsarError(Problem(cause, f"Give one from 1 to {limits.MAX_LEAVES:,}."))
    return budget
