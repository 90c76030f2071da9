"""The best policy as its trees, and beside it what other policies are worth."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from engine.rewards import criteria_of
from engine.simulation.evaluation import discounted
from engine.solving.answers import NoValue, information_values
from explorer.controls.plots import show_charts
from explorer.controls.rates import rates_form
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import row, say, say_briefly, setting, table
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
_ROOM, _ROW, _LEAST_CHART = 345, 27, 190  # pixels at 1366x768, for the table's rows and the chart
_DRAWS = (
    "A sampled value need be drawn only if it can reach a reward, and the policy has a say in "
    "that. This adds the share of the draws that each policy needs."
)


def render(work: Workspace, shelf: Shelf, question: Question) -> list[Worth]:
    """Returns what it has measured."""
    names, network = shelf.with_best(shelf.compared), work.network
    found = worths(work, shelf, names, question)
    if not found and not network.decisions:
        return []
    say(*verdict.headline(found, shelf.best, question))
    if not names:
        say("Pick one policy or more in the box above.", "note")
    if not found:
        return []
    in_doubt = any(each.doubts for each in found.values())
    order = list(found) if in_doubt else sorted(ranked(found), key=lambda name: name != BEST)
    left, right = st.columns([45, 55])
    with left:
        if network.decisions:
            showcase(work, shelf, order[0], question)
        else:
            show_rewards(work)
    with right:
        found = {name: found[name] for name in order}
        _values(work, shelf, found, question, in_doubt)
        say(verdict.small_print(found, question), "quiet")
        with row():
            setting(work, COUNT_DRAWS, st.toggle, "Count the draws", False, help=_DRAWS)
            _rewards_link(work)
        say_briefly(verdict.notes(found, shelf.best))
        if not _show_information(work, shelf.best, question) and not in_doubt:
            _chart(shelf, found, question)
    return list(found.values())


def by_criteria(work: Workspace, shelf: Shelf, question: Question) -> list[Worth]:
    """Where the rewards have no common scale, no policy is ranked."""
    rates_form(work)
    found = for_each(work, shelf, shelf.compared, question, worth_by_criterion)
    if not found:
        return []
    say(f"What each policy can expect{question.period}, by each measure on its own", "heading")
    table(
        ["policy", *criteria_of(work.network)],
        ([name, *(part.text for part in parts.values())] for name, parts in found.items()),
    )
    every = [part for parts in found.values() for part in parts.values()]
    if doubts := [doubt for part in every for doubt in part.doubts]:
        say("\n".join(dict.fromkeys(doubts)), "error")
    say_briefly([*dict.fromkeys(n for part in every for n in part.result.notes if n not in doubts)])
    _rewards_link(work)
    return every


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
    show_charts([chart], max(_LEAST_CHART, _ROOM - _ROW * len(found)))


def _rewards_link(work: Workspace) -> None:
    def edit() -> None:
        building.pick(work, next(iter(work.network.rewards)))
        work.turn_to(links.BUILD, "edit")

    what = "rewards and rates" if work.network.criteria else "rewards"
    st.button(f"Edit the {what}", type="tertiary", icon=":material/edit:", on_click=edit)


def _show_information(work: Workspace, best: Best, question: Question) -> bool:
    """Returns whether it has filled the room that a chart would take."""
    solution = best.solution
    if solution is None or solution.value is None or not solution.actions:
        return False
    network, [decision] = work.network, solution.actions
    job = partial(information_values, solution)
    key = "information", question.key
    found = stoppable(work, key, job, label="Find what knowing is worth", shared=True)
    if found is None:
        return False
    values = found.values
    useful = sorted((name for name in values if values[name]), key=lambda name: -values[name])
    useless = found.lacking(NoValue.USELESS, NoValue.KNOWN)
    lines = [f"Knowing {some(useless)} first would add nothing."] if useless else []
    if network.dynamic and not useful:
        if lines:
            say(lines[0], "quiet")
        return False
    if later := found.lacking(NoValue.UNKNOWABLE):
        lines.append(f"{some(later)} cannot be known before the decisions.")
    if too_large := found.lacking(NoValue.TOO_LARGE):
        lines.append(f"With {some(too_large)} known, the problem is too large to solve.")
    say(f"What it would be worth to know more before deciding {decision}", "heading")
    if useful:
        table(
            ["knowing", "is worth paying up to", "as the best value would be"],
            ([n, amount(values[n]), amount(solution.value + values[n])] for n in useful),
            "135px",
        )
        lines.insert(0, "This is the value of perfect information.")
    say("\n".join([" ".join(lines), *alternatives(solution)]).strip(), "quiet")
    return True
