"""Solves, and measures each of several policies, as work that can be stopped."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import pandas as pd

from engine.arguments import Progress, part_of
from engine.errors import TsarError
from engine.network import Network
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import say
from explorer.views.policies.best import Best, find_best
from explorer.views.policies.policy_list import BEST, Shelf
from explorer.views.policies.policy_values import Question, Worth, worth
from explorer.wording.options import for_app
from explorer.workspace import Workspace

T = TypeVar("T")
_UNASKED_DRAWS = 100_000_000  # up to this much is run without waiting for the Run button


def solved(
    work: Workspace, question: Question, observations: pd.DataFrame | None, slices: int | None
) -> Best:
    network = work.network

    def job(progress: Progress) -> Best:
        # It outlasts an edit of a policy. The network is kept with it, so its id stays its own.
        def make() -> tuple[Network, Best]:
            return network, find_best(network, observations, slices, progress)

        return work.cache.get(("best policy", id(network), question.key), make, [network])[1]

    best = stoppable(work, ("best policy", question.key), job, label="Solve", shared=True)
    return best or Best(why_not="Solving was stopped.")


def worths(
    work: Workspace, shelf: Shelf, names: Sequence[str], question: Question
) -> dict[str, Worth]:
    found = for_each(work, shelf, names, question, worth)
    if BEST in found and shelf.best.solution:
        found = found | {BEST: found[BEST]._replace(solved=shelf.best.solution.policy_value)}
    return found


def for_each(
    work: Workspace,
    shelf: Shelf,
    names: Sequence[str],
    question: Question,
    measure: Callable[[Question, Network, Progress], T],
    label: str = "Run",
) -> dict[str, T]:
    """What `measure` finds for each policy. One that fails says why, and the others go on."""
    key = measure.__name__, question.key, question.settings

    def measure_one(name: str, progress: Progress) -> T:
        def make() -> T:
            return measure(question, shelf.network(name), progress)

        return work.share((key, name), make, waiting=lambda: progress(0))

    def measure_all(progress: Progress) -> tuple[dict[str, T], list[str]]:
        found, faults = {}, []
        for done, name in enumerate(names):
            try:
                found[name] = measure_one(name, part_of(progress, done, len(names)))
            except TsarError as error:
                faults.append(f"{shelf.title(name)}: {for_app(error)}")
        return found, faults

    cells = len(work.network.variables) * question.outlook.evidence.slices
    large = len(names) * cells * max(question.settings.trials, 1000) > _UNASKED_DRAWS
    outcome = stoppable(work, (key, tuple(names)), measure_all, label=label, large=large)
    found, faults = outcome or ({}, [])
    if faults:
        say("\n".join(faults), "error")
    return found
