"""What a pruning buys and what it costs, beside the network as it is."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import partial

import streamlit as st

from engine import words
from engine.arguments import Progress, part_of
from engine.errors import TsarError
from engine.evidence import Evidence
from engine.inspection import pruning_effects as effects
from engine.learning.pruning import Pruning
from engine.network import Network
from engine.relevance.variables import variables_of_interest
from engine.solving.solver import solve
from explorer.controls.evidence import evidence_of
from explorer.controls.interest import chosen_interest
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import say, table
from explorer.wording import pruning_words
from explorer.workspace import Workspace

_UNKNOWN = "not known"
_Moves = tuple[str, list[str]]  # for the headline, and at length


def render(work: Workspace, pruning: Pruning, key: Hashable) -> str:
    """Returns how far the answers move, in brief. `key` tells this pruning from the others."""
    evidence, networks = evidence_of(work), (pruning.before, pruning.network)
    interest = _interest(work, evidence)

    def measure(progress: Progress) -> tuple[list[list[str]], _Moves]:

        old, new, answers = (part_of(progress, index, 3) for index in range(3))

        def both(name: Hashable, of: Callable[[Network, Progress], str]) -> list[str]:
            before = work.remember((name, None), lambda: of(pruning.before, old))
            if pruning.trees.empty:
                return [before, before]
            return [before, work.remember((name, key), lambda: of(pruning.network, new))]

        reversals = both("reversal cost", _reversals)
        draws = both(
            ("draws", work.observations_id, interest),
            lambda network, _: _draws(network, evidence, interest),
        )
        rows = [
            ["The work of reversing arcs: the new leaves, summed over every arc", *reversals],
            [f"Values drawn in a trial, on average, to simulate {_named(interest)}", *draws],
        ]
        if pruning.trees.empty:
            return rows, ("", [])
        moves = partial(_moves, evidence, pruning, answers)
        return rows, work.remember(("moves", key, work.observations_id), moves)

    figures, whole = st.container(), ("effects", key, work.observations_id, interest)
    measured = stoppable(work, whole, measure, label="Work out the effects")
    rows, (brief, moves) = measured or ([], ("", []))
    arcs = ["Arcs that a tree splits on", *(f"{len(network.arcs()):,}" for network in networks)]
    with figures:
        lines = [[f"{before} → {after}", name] for name, before, after in (arcs, *rows)]
        table(["From → to", "What it buys"], lines, prose=True)
        if unused := pruning_words.unused(pruning):
            say(unused, "quiet")
        say("What it costs", "heading")
        say("\n".join([*moves, pruning_words.loss(pruning)]))
    return brief


def _interest(work: Workspace, evidence: Evidence) -> tuple[str, ...]:
    """With every variable of interest no draw could be skipped, so the picked one stands in."""
    if chosen := chosen_interest(work):
        return tuple(chosen)
    usual = tuple(variables_of_interest(work.network, None, evidence.observed))
    return (work.variable,) if work.variable in usual else usual


def _named(interest: tuple[str, ...]) -> str:
    return interest[0] if len(interest) == 1 else words.count(len(interest), "variable")


def _reversals(network: Network, progress: Progress) -> str:
    cost = effects.reversal_cost(network, progress)
    return f"{'over ' if cost.refused else ''}{cost.leaves:,}"


def _draws(network: Network, evidence: Evidence, interest: tuple[str, ...]) -> str:
    """Two digits, since it is the mean of a short run."""
    with suppress(TsarError):  # no trial fits the evidence
        return pruning_words.figure(effects.draws_per_trial(network, evidence, interest))
    return _UNKNOWN


def _moves(evidence: Evidence, pruning: Pruning, progress: Progress) -> _Moves:
    before, after, brief = pruning.before, pruning.network, ""

    def answers() -> str:
        nonlocal brief
        if evidence.observations():
            moved = effects.answers_moved(evidence, after)
            if len(moved):
                move, noise = moved["change"].iloc[0], 2 * moved["error"].iloc[0]
                brief = pruning_words.largest_move(before, move, "Given your evidence", noise)
            return pruning_words.moved(before, moved)
        if moves := effects.typical_moves(before, after, progress=progress):
            where = f"In {len(moves)} simulated cases"
            brief = pruning_words.largest_move(before, max(moves), where)
            return pruning_words.typical(before, moves)
        return "Set evidence on the Network page to see how far its answers move."

    def reward() -> str:
        old, new = (solve(own, steps=False, progress=progress).value for own in (before, after))
        change = f"from {words.figure(old or 0, 6)} to {words.figure(new or 0, 6)}"
        return f"Before any evidence, the best expected reward goes {change}."

    said = [_told(answers, "How far the answers move")]
    if before.decisions and before.rewards and not before.dynamic:
        said.insert(0, _told(reward, "The best expected reward"))
    return brief, said


def _told(tell: Callable[[], str], subject: str) -> str:
    try:
        return tell()
    except TsarError as error:
        return f"{subject} is {_UNKNOWN}. {error}"
