"""Works out the advice on decisions without slowing a click, and says what the bars follow."""

import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import NamedTuple, TypeVar

import streamlit as st

from engine.arguments import Progress
from engine.network import Network
from engine.solving.answers import Information, information_values
from explorer.controls.evidence_bar import evidence_strip
from explorer.controls.frame import Frame
from explorer.controls.posteriors import Answers, at_random
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import setting
from explorer.views.network.decision_advice import Advice, advise, policy_in_words
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

T = TypeVar("T")
_MOST_SECONDS = 1.0  # of processor time, for work that nobody has asked for
_QUICK_SECONDS = 0.15  # what a click can bear
_MOST_SLOW_RUNS = 2  # in a row, after which work waits to be asked. One may be a first run's cost
_FOLLOW_BEST = Slot[bool]()
_NOT_YET = Advice("Finding the best action may take a while, so it waits to be asked.")
_BEST_HELP = (
    "A policy says which action each decision takes, given what is known by then. "
    "When this is on, the bars follow the best policy, and else the one saved with the network."
)


class Decisions(NamedTuple):
    advice: Advice
    information: Information | None  # what it is worth to know each variable first
    best: Network | None  # the network under the best policy, if the bars are to follow it


@dataclass
class _Pace:
    """Of one kind of work on one network, whatever the evidence."""

    slow_runs: int = 0


class _TooSlowError(Exception):
    pass


def best_policy_setting(work: Workspace) -> bool:
    """At first it is on only where the network has no policy of its own."""
    default = bool(at_random(work.network))
    return setting(work, _FOLLOW_BEST, st.toggle, "Best policy", default, help=_BEST_HELP)


def bar_and_advice(work: Workspace, frame: Frame, follow_best: bool) -> tuple[Answers, Decisions]:
    """The best action and the policy that the bars follow, and under them the evidence."""
    network = work.network
    with frame.answer_row:
        decisions = _decisions(work, follow_best)
    # A timeline needs the page's whole width.
    with frame.stage if network.dynamic else frame.controls:
        answers = evidence_strip(work, under=decisions.best)
    advice = decisions.advice
    set_now = frozenset(() if network.dynamic else answers.evidence.at(0).decided)
    policy = policy_in_words(network, set_now, advice.solution if decisions.best else None)
    frame.answer(f"{advice.sentence} {policy}".strip(), "note")
    return answers, decisions


def _decisions(work: Workspace, follow_best: bool) -> Decisions:
    """Work that is not quick waits for a button, which is drawn here."""
    network, seen = work.network, work.observations_id
    # Over time, a hidden state is nearly always slow, and here the bars do not wait for it.
    waits = bool(network.dynamic and network.sensors and network.rewards and not follow_best)
    if network.dynamic and network.rewards and not waits:
        import_module("engine.solving.dynamic")  # so that the clock does not count loading SciPy
    job = partial(advise, network, work.observations)
    advice = _quick_or_asked(work, ("advice", seen), job, "Find the best action", waits) or _NOT_YET
    solution, information = advice.solution, None
    if solution and advice.first:
        worth = partial(information_values, solution)
        information = _quick_or_asked(work, ("worth", seen), worth, "Find what is worth knowing")
    return Decisions(advice, information, solution.network if solution and follow_best else None)


def _quick_or_asked(
    work: Workspace, key: Hashable, job: Callable[[Progress], T], label: str, waits: bool = False
) -> T | None:
    pace = work.remember(("pace", label), _Pace)
    if waits or work.remembers(key) or pace.slow_runs >= _MOST_SLOW_RUNS:
        return stoppable(work, key, job, label=label, large=True)
    began = time.thread_time()

    def watch_the_clock(_: float) -> None:
        if time.thread_time() - began > _MOST_SECONDS:
            raise _TooSlowError

    try:
        result = work.remember(key, lambda: job(watch_the_clock))
    except _TooSlowError:
        pace.slow_runs = _MOST_SLOW_RUNS
        return stoppable(work, key, job, label=label, large=True)
    pace.slow_runs = pace.slow_runs + 1 if time.thread_time() - began > _QUICK_SECONDS else 0
    return result
