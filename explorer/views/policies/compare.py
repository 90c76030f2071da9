"""The best policy as its trees, and beside it what other policies are worth."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from engine.rewards import criteria_of
from engine.simulation.evaluation import discounted
from engine.solving.answers import NoValue, information_values
from explorer.controls.frame import Frame
from explorer.controls.plots import show_charts
from explorer.controls.rates import rates_form
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import row, say, table
from explorer.drawing import policy_charts
from explorer.drawing.reward_formatting import amount, with_error
from explorer.stepper.solving_words import alternatives
from explorer.views.policies import verdict
from explorer.views.policies.best import Best
from explorer.views.policies.evaluation import for_each, worths
from explorer.views.policies.policy_list import BEST, Shelf
from explorer.views.policies.policy_trees import show_rewards, showcase
from explorer.views.policies.policy_values import (
    Question,
    Worth,
    gap,
    lead,
    ranked,
    share_of_draws,
    worth_by_criterion,
)
from explorer.views.policies.verdict import some
from explorer.workspace import Workspace, building, links
from explorer.workspace.slots import Slot

COUNT_DRAWS = Slot[bool]()
_WIDEST = 104  # characters. Each reward gets a column if the table then fits
_PANEL = 700  # pixels
_WITHOUT_VALUE = {
    NoValue.USELESS: "Knowing {} first would add nothing.",
    NoValue.KNOWN: "The decision already knows {}.",
    NoValue.UNKNOWABLE: "{} cannot be known before the decisions.",
    NoValue.TOO_LARGE: "With {} known, the problem is too large to solve.",
}


def render(work: Workspace, frame: Frame, shelf: Shelf, question: Question) -> None:
    names, network = shelf.with_best(shelf.compared), work.network
    found = worths(work, shelf, names, question)
    if not found and not network.decisions:
        return
    frame.answer(*verdict.headline(found, shelf.best, question))
    if not names:
        say("Pick one policy or more in the box above.", "note")
    if not found:
        return
    in_doubt = any(each.doubts for each in found.values())
    order = list(found) if in_doubt else sorted(ranked(found), key=lambda name: name != BEST)
    found = {name: found[name] for name in order}
    frame.notes(verdict.notes(found, shelf.best))
    if network.decisions:
        showcase(work, shelf, order[0], question)
    else:
        show_rewards(work)
    with frame.side(_PANEL):
        _values(work, shelf, found, question, in_doubt)
        with row(wrap=False):
            say(verdict.small_print(found, question), "quiet")
            _rewards_link(work)
        if not _show_information(work, shelf.best, question) and not in_doubt:
            _chart(shelf, found, question)


def by_criteria(work: Workspace, frame: Frame, shelf: Shelf, question: Question) -> None:
    """Where the rewards have no common scale, no policy is ranked."""
    criteria = criteria_of(work.network)
    frame.answer(f"No policy is best until {some(list(criteria))} are on one scale.", "note")
    rates_form(work)
    found = for_each(work, shelf, shelf.compared, question, worth_by_criterion)
    if not found:
        return
    say(f"What each policy can expect{question.period}, by each measure on its own", "heading")
    table(
        ["policy", *criteria],
        ([name, *(part.text for part in parts.values())] for name, parts in found.items()),
    )
    every = [part for parts in found.values() for part in parts.values()]
    if doubts := [doubt for part in every for doubt in part.doubts]:
        say("\n".join(dict.fromkeys(doubts)), "error")
    frame.notes([note for part in every for note in part.result.notes if note not in doubts])
    _rewards_link(work)


def _values(
    work: Workspace, shelf: Shelf, found: Mapping[str, Worth], question: Question, in_doubt: bool
) -> None:
    network, best, leader = work.network, shelf.best, next(iter(found))
    titles = [
        shelf.title(name) + (f" (tests {verdict.some(each.hidden)}: hidden)" if each.hidden else "")
        for name, each in found.items()
    ]
    columns = {"value": [each.text for each in found.values()]}
    if best.ceiling is not None:
        columns["below the bound" if best.is_bound else "below the best"] = [
            "" if each.doubts else with_error(gap(best.ceiling, each.value), each.error)
            for each in found.values()
        ]
    elif len(found) > 1 and not in_doubt:
        behind = (with_error(*lead(found[leader], each)) for each in list(found.values())[1:])
        columns["behind the first"] = ["", *behind]
    parts = {f"from {reward}": reward for reward in network.rewards}
    width = max(map(len, titles)) + sum(len(heading) + 2 for heading in (*columns, *parts))
    if len(parts) > 1 and width <= _WIDEST:
        for heading, reward in parts.items():
            columns[heading] = [_part(each, reward) for each in found.values()]
    if COUNT_DRAWS.get(work):
        shares = for_each(work, shelf, list(found), question, share_of_draws, label="Count")
        columns["draws needed"] = [f"{shares[n]:.0%}" if n in shares else "" for n in found]
    table(
        ["policy", *columns],
        zip(titles, *columns.values(), strict=True),
        lit=[index for index, each in enumerate(found.values()) if each.hidden],
    )


def _part(own: Worth, reward: str) -> str:
    total = float(discounted(own.result.by_reward[reward], own.network.discount).sum())
    return "" if own.doubts else amount(round(total, 9), own.result.standard_error)


def _chart(shelf: Shelf, found: Mapping[str, Worth], question: Question) -> None:
    results = {shelf.title(name): each.result for name, each in found.items()}
    if len(question.outlook.counted) == 1:
        chart = policy_charts.parts(results)
    elif len(results) == 1:
        chart = policy_charts.rewards(results)
    else:
        chart = policy_charts.leads(results, question.outlook.evidence.network.discount)
    show_charts([chart], "fill")


def _rewards_link(work: Workspace) -> None:
    def edit() -> None:
        building.pick(work, next(iter(work.network.rewards)))
        work.turn_to(links.BUILD, "edit")

    what = "rewards and rates" if work.network.criteria else "rewards"
    st.button(f"Edit the {what}", type="tertiary", icon=":material/edit:", on_click=edit)


def _show_information(work: Workspace, best: Best, question: Question) -> bool:
    """Returns whether it has filled the room that a chart would take."""
    solution = best.solution
    if solution is None or solution.value is None:
        if work.network.decisions:
            say("No value of information is given, since that needs the best policy.", "quiet")
        return False
    if not solution.actions:
        say("No value of information is given, since every decision is set.", "quiet")
        return False
    network, [decision] = work.network, solution.actions
    job = partial(information_values, solution)
    key = "information", question.key
    found = stoppable(work, key, job, label="Find what knowing is worth", shared=True)
    if found is None:
        return False
    values = found.values
    useful = sorted((name for name in values if values[name]), key=lambda name: -values[name])
    lines = [
        sentence.format(some(names))
        for reason, sentence in _WITHOUT_VALUE.items()
        if (names := found.lacking(reason))
    ]
    if network.dynamic and not useful:
        say(" ".join(lines), "quiet")
        return False
    say(f"What it would be worth to know more before deciding {decision}", "heading")
    if useful:
        table(
            ["knowing", "is worth paying up to", "as the best value would be"],
            ([n, amount(values[n]), amount(solution.value + values[n])] for n in useful),
        )
        lines.insert(0, "This is the value of perfect information.")
    say("\n".join([" ".join(lines), *alternatives(solution)]).strip(), "quiet")
    return True
