"""What stays in view beside the graph: the next decision, and the answers that are asked about."""

from typing import Any

from engine.errors import LimitError
from engine.inspection.observation_effects import observation_effects
from engine.network import Network
from engine.notes import kind_of
from engine.rewards import lacks_rates
from engine.solving.answers import Information, NoValue
from engine.words import ROUNDING, some
from explorer.controls.interest import choose_interest, chosen_interest
from explorer.controls.posteriors import Answers
from explorer.drawing.neighbourhoods import WHOLE_UP_TO
from explorer.drawing.reward_formatting import amount
from explorer.drawing.text_fitting import chance
from explorer.views.network.decisions import Decisions
from explorer.workspace import Workspace, expecting, shared

_SEEN_AT_A_GLANCE = 12  # variables. In so small a network, its own choice needs no second place
_MOST_LISTS, _MOST_ROWS, _FEWEST_ROWS = 12, 100, 5
_DECIMALS = 3
_EFFECTS_WORK = 1e8  # cells: about a second
_NO_VALUE = {
    NoValue.USELESS: "Worth 0",
    NoValue.KNOWN: "Known already",
    NoValue.UNKNOWABLE: "Not knowable yet, as a decision comes first",
    NoValue.TOO_LARGE: "Too much work to value",
}


def kept_in_view(work: Workspace) -> list[str]:
    network, chosen = work.network, chosen_interest(work)
    if shared.INTEREST.get(work) is not None:
        return chosen
    return (chosen or common_cause(network)) if len(network.variables) > _SEEN_AT_A_GLANCE else []


def common_cause(network: Network) -> list[str]:
    """In a large network, a parent of most other variables is the diagnosis that is sought."""
    size = len(network.variables)
    if size <= WHOLE_UP_TO:
        return []
    return [name for name, children in network.graph.out_degree if children > size / 2][:1]


def ranked_values(names: list[str], answers: Answers) -> list[dict[str, Any]]:
    """For desk/in-view.js: a list for each variable, with its likeliest value first."""
    network, beliefs, lists = answers.evidence.network, answers.beliefs, []
    most = max(_FEWEST_ROWS, _MOST_ROWS // max(len(names), 1) ** 2)
    for name in names[:_MOST_LISTS]:
        pairs = zip(network.values(name), beliefs.get(name, ()), strict=False)
        ranked = sorted(pairs, key=lambda pair: -pair[1])
        rows = [_row(value, chance(p, _DECIMALS), p) for value, p in ranked[:most]]
        rest = f"+{len(ranked) - most:,} less likely" if len(ranked) > most else ""
        remark = "observed" if name in answers.observed else ""
        lists.append(_listing(name, remark, rows, rest, variable=name))
    if len(names) > _MOST_LISTS:
        lists.append(_listing("", "", [], f"{len(names) - _MOST_LISTS:,} more are of interest."))
    return lists


def observation_list(work: Workspace, answers: Answers, name: str) -> dict[str, Any]:
    """How far each observation moved one bar of the variable: the bar that they moved most."""
    evidence, t, title = answers.evidence_used, answers.t, f"What moved {name}"
    try:
        effects = work.remember(
            ("observation effects", answers.key, t, name),
            lambda: observation_effects(evidence, name, t, _EFFECTS_WORK),
        )
    except LimitError:
        return _listing(title, "Leaving out each observation is too much work here.", [], "")
    values = evidence.network.values(name)
    value = values.index(expecting.top_value(evidence.network, name))
    if len(values) > 2 and effects:
        value = max(range(len(values)), key=lambda v: max(abs(e.moved[v]) for e in effects))
    rows = [
        _row(evidence.describe(*seen), _signed(moved[value]), abs(moved[value]))
        for seen, _, moved in sorted(effects, key=lambda effect: -abs(effect.moved[value]))
    ]
    now = chance(answers.beliefs[name][value], _DECIMALS)
    remark = (
        f"P({name} = {values[value]}) is {now}. Each observation moved it by this much, "
        "compared with leaving out just that one."
    )
    untried = len(evidence.observations()) - len(effects)
    return _listing(title, remark, rows, f"{untried:,} further away are not tried." * bool(untried))


def _signed(change: float) -> str:
    return "0" if abs(change) < ROUNDING else "−+"[change > 0] + chance(abs(change), _DECIMALS)


def toggle(work: Workspace, name: str) -> None:
    """Adds a variable to those of interest or, if it is in view already, takes it out."""
    kept = kept_in_view(work)
    others = [each for each in kept or chosen_interest(work) if each != name]
    choose_interest(work, others if name in kept else [name, *others])


def decision_lists(decisions: Decisions, network: Network) -> list[dict[str, Any]]:
    """The first open decision's actions, best first, and what it would pay to know before it."""
    advice = decisions.advice
    if not advice.solution or not (name := advice.first):
        # The panel stays, or the graph would jump from under the pointer.
        stays = network.rewards and not network.dynamic and not lacks_rates(network)
        why = "Every decision is set." if advice.solution else "No action can be valued yet."
        return [_listing("Next decision", why, [], "")] if stays else []
    stakes = advice.stakes[name]
    ranked = sorted(stakes.values.items(), key=lambda pair: -pair[1])
    rows = [
        _row(f"★ {action}" if action in stakes.best_actions else action, amount(value))
        | {"sets": [advice.slice, name, action]}
        for action, value in ranked[:_MOST_ROWS]
    ]
    if not stakes.best_actions:
        rows.insert(0, _row("★ it depends", amount(stakes.best or 0)))
    title = f"{name} in slice {advice.slice:,}" if network.dynamic else name
    remark = "The expected reward of each action, if the later decisions are made well."
    notes = " ".join(advice.solution.notes)
    if "remembered arcs" in map(kind_of, advice.solution.notes):
        notes += " The picture leaves such arcs out."
    lists = [_listing(title, remark, rows, notes)]
    if decisions.information is not None:
        lists.append(_worth_knowing(name, decisions.information))
    return lists


def _worth_knowing(decision: str, information: Information) -> dict[str, Any]:
    ranked = sorted(((w, name) for name, w in information.values.items() if w), reverse=True)
    rows = [_row(name, f"+{amount(w)}", w / ranked[0][0]) for w, name in ranked[:_MOST_ROWS]]
    reasons = {words: information.lacking(reason) for reason, words in _NO_VALUE.items()}
    rest = " ".join(f"{why}: {some(names, 5)}." for why, names in reasons.items() if names)
    remark = f"What knowing one variable alone, before deciding {decision}, adds to the reward."
    return _listing("Value of information", remark, rows, rest)


def _listing(
    title: str, remark: str, rows: list[dict[str, Any]], rest: str, variable: str | None = None
) -> dict[str, Any]:
    return {"title": title, "remark": remark, "rows": rows, "rest": rest, "variable": variable}


def _row(label: str, number: str, share: float = 0) -> dict[str, Any]:
    return {"label": label, "number": number, "share": round(share, 3), "sets": None}
