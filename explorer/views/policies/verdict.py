"""A comparison in words. Only a policy that is known to be the best is called the best."""

from collections.abc import Mapping
from typing import NamedTuple

from engine import words
from engine.evidence.reading import DEFAULT_SLICES
from engine.policies import unseen_notes
from engine.rewards import lacks_rates
from engine.solving.answers import Method
from engine.solving.backup_order import Sight, plans_for
from explorer.drawing.reward_formatting import amount, with_error
from explorer.views.policies.best import Best
from explorer.views.policies.policy_list import BEST
from explorer.views.policies.policy_values import Question, Worth, contenders, gap, lead

_SURE = 2.5  # standard errors
_NAMES_SHOWN = 5


class Verdict(NamedTuple):
    text: str
    kind: str  # as `say` takes it


def headline(found: Mapping[str, Worth], best: Best, question: Question) -> Verdict:
    """It leads with the policy to follow. A caveat that bears on the conclusion is part of it."""
    rivals = {name: each for name, each in found.items() if name != BEST}
    doubted = [name for name in rivals if rivals[name].doubts]
    if not question.outlook.evidence.network.decisions:
        return _value_alone(next(iter(found.values())), question)
    if best.is_bound and (name := _reaching(rivals, best.ceiling or 0)):
        text = f"No policy does better than {name}: it earns {rivals[name].text}{question.period},"
        return Verdict(f"{text} which is as much as if everything could be seen.", "good")
    text, kind = _answer(best, question)
    lines = [text]
    if doubted:
        unranked = "so it is not ranked" if best.policy else "so no policy is ranked"
        names, reason = some(doubted), rivals[doubted[0]].doubts[0]
        warning = f"The estimate for {names} cannot be trusted, {unranked}. {reason}"
        lines.insert(1 if best.policy else 0, warning)
        kind = "error"
    elif rivals and best.policy is None:
        lines.insert(0, _race(rivals, question))
    if caveats := _beyond_knowledge(rivals, best):
        lines, kind = [*lines, *caveats], "note" if kind == "good" else kind
    return Verdict(" ".join(lines), kind)


def standing(name: str, found: Mapping[str, Worth], best: Best, question: Question) -> Verdict:
    """One policy's value, beside the best or, failing that, beside the others."""
    own = found[name]
    if own.doubts:
        return Verdict(f"This policy's value is {own.text}. {' '.join(own.doubts)}", "error")
    parts = [f"This policy's value{question.period} is {own.text}."]
    others = {other: each for other, each in found.items() if other not in (name, BEST)}
    if best.ceiling is not None:
        top = f"the {'upper bound' if best.is_bound else 'best value'}, {amount(best.ceiling)}"
        parts.append(f"That is {_relation(gap(own.value, best.ceiling), own.error, top)}.")
    if best.policy is None and others and not any(each.doubts for each in others.values()):
        rival = contenders(others)[0]
        parts.append(f"It earns {_relation(*lead(own, found[rival]), rival)}.")
    if own.hidden:
        parts.append(f"But nobody could follow it: it {_peeking(own)}.")
    return Verdict(" ".join(parts), "note" if own.hidden else "")


def meaning_of_value(question: Question) -> str:
    network = question.outlook.evidence.network
    text = f"The expected sum of the rewards{question.period}"
    if network.dynamic and network.discount < 1:
        text += f", each slice counting {network.discount:g} times the one before"
    if network.rates and not lacks_rates(network):
        text += f", at these rates: {', '.join(f'{c} {r:,.10g}' for c, r in network.rates.items())}"
    return f"{text}."


def small_print(found: Mapping[str, Worth], question: Question) -> str:
    network, lines = question.outlook.evidence.network, []
    if network.dynamic and not network.horizon and len(question.outlook.counted) == DEFAULT_SLICES:
        lines.append(f"The file gives no number of slices, so {DEFAULT_SLICES} is only a default.")
    if all(each.is_exact for each in found.values()):
        return " ".join([*lines, "These values are exact."])
    lines.append("Exact inference would take too long, so values with ± are sampled.")
    return " ".join([*lines, "± is one standard error."])


def notes(found: Mapping[str, Worth], best: Best) -> list[str]:
    """What the headline has not said, each once, after the policies that it is about."""
    about: dict[str, list[str]] = {}
    for name, each in found.items():
        told = {*unseen_notes(each.network), *each.doubts[:1]}
        for note in each.result.notes if each.solved is None else ():
            if note not in told:
                about.setdefault(note, []).append(name)
    assumed = best.solution.notes if best.solution and not best.is_bound else ()
    evaluated = sum(each.solved is None for each in found.values())
    lines = [
        note if len(names) == evaluated else f"{words.listing(names)}: {note}"
        for note, names in about.items()
    ]
    return list(dict.fromkeys([*assumed, *lines]))


def some(names: list[str]) -> str:
    return words.some(names, _NAMES_SHOWN)


def _value_alone(own: Worth, question: Question) -> Verdict:
    if own.doubts:
        text = f"The expected reward{question.period} is {own.text}. {own.doubts[0]}"
        return Verdict(text, "error")
    text = f"The expected reward{question.period} is {own.text}."
    return Verdict(f"{text} The network has no decision, so there is no policy to choose.", "note")


def _answer(best: Best, question: Question) -> Verdict:
    solution, when = best.solution, question.period
    if solution is None:
        return Verdict(f"The best policy is not known. {best.why_not}", "note")
    if solution.method is Method.BOUND:
        hidden = some(list(plans_for(solution.outlook.evidence, Sight.KNOWN).hidden))
        slices = words.count(len(question.outlook.counted), "slice")
        return Verdict(
            f"The best policy is not known: with {hidden} hidden, it is too much work to solve "
            f"{slices}. Seeing everything would earn {amount(best.ceiling or 0)}, an upper bound.",
            "note",
        )
    assert solution.value is not None and solution.policy_value is not None
    value = amount(solution.value)
    if not best.is_reached:
        free = "change" if solution.method is Method.INDUCTION else "remember all, and change"
        return Verdict(
            f"Follow “{best.name}”, which serves every slice and earns "
            f"{amount(solution.policy_value)}{when}. The best value is {value}, if the policy may "
            f"{free} from slice to slice.",
            "note",
        )
    given = ", given the observations" * bool(solution.outlook.evidence.observations())
    idle = f" {some(list(best.idle))} can then be chosen freely." if best.idle else ""
    return Verdict(
        f"The best policy is “{best.name}”. Its expected reward{when} is {value}{given}.{idle}",
        "good",
    )


def _reaching(found: Mapping[str, Worth], bound: float) -> str | None:
    sure = (name for name, each in found.items() if each.is_exact and not each.hidden)
    return next((name for name in sure if not gap(found[name].value, bound)), None)


def _race(found: Mapping[str, Worth], question: Question) -> str:
    first, *rest = contenders(found)
    own = found[first]
    if own.hidden:
        return "Nobody could follow any policy that is compared here."
    earns = own.text + question.period
    if not rest:
        return f"{first} earns {earns}."
    ahead, error = lead(own, found[rest[0]])
    among = f"Of the {len(rest) + 1} {'compared' if len(rest) + 1 == len(found) else 'allowed'}"
    if ahead > _SURE * error:
        return f"{among}, follow “{first}”: it leads with {earns}."
    if own.is_exact and found[rest[0]].is_exact:
        tied = [first, *(name for name in rest if lead(own, found[name]) == (0, 0))]
        return f"{among}, {words.listing(tied)} tie with {earns}."
    return (
        f"{among}, {first} and {rest[0]} are too close to call: they differ by "
        f"{with_error(ahead, error)}. More trials may tell them apart."
    )


def _beyond_knowledge(found: Mapping[str, Worth], best: Best) -> list[str]:
    """Policies that seem to do better only by using what is not known."""
    honest = [each.value for each in found.values() if not each.hidden]
    top = max(honest, default=float("-inf")) if best.policy is None else best.ceiling or 0
    lines = []
    for name, each in found.items():
        if each.doubts or ((honest or best.policy) and gap(each.value, top) <= _SURE * each.error):
            continue
        if each.hidden:
            lines.append(f"{name} earns {each.text}, but {_peeking(each)}.")
        elif each.is_exact:
            lines.append(f"{name} earns {each.text}, but only with the decisions in another order.")
    return lines[:2]


def _peeking(own: Worth) -> str:
    return f"tests {some(own.hidden)}, which is not known when deciding"


def _relation(ahead: float, error: float, other: str) -> str:
    if not ahead:
        return f"the same as {other}"
    return f"{with_error(abs(ahead), error)} {'more' if ahead > 0 else 'less'} than {other}"
