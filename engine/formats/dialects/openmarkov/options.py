"""OpenMarkov's inference options: the criteria and their scales, the slices and the discount."""

from collections.abc import Mapping
from dataclasses import replace

from engine.errors import Problem
from engine.formats.dialects.openmarkov.elements import name_of
from engine.formats.dialects.utility_nodes import Combination, combine
from engine.formats.draft import Reading
from engine.formats.table_draft import TableDraft
from engine.formats.xml_tree import Element
from engine.graphs import reached
from engine.names import number
from engine.rewards import scaled
from engine.trees import Leaf
from engine.words import some

_DEFAULT_CRITERION = "---"
_DEFAULT_TRANSITION = "BEGINNING"
# The times of transition, within a cycle, under which slice 0 earns nothing.
_UNPAID_AT_START = ("BEGINNING", "HALF")
_IN_A_YEAR = {
    "YEAR": 1,
    "MONTH": 12,
    "WEEK": 52,
    "DAY": 365,
    "HOUR": 365 * 24,
    "MINUTE": 365 * 24 * 60,
    "SECOND": 365 * 24 * 3600,
    "MILISECOND": 365 * 24 * 3600 * 1000,
}


def read_criteria(
    draft: TableDraft, root: Element, net: Element, combinations: Mapping[str, Combination]
) -> dict[str, str]:
    """Adds up the utilities that the file has a scale for. Returns each reward's criterion."""
    declared = [criterion.get("name") for criterion in net.within("decisioncriteria", "criterion")]
    criteria = dict.fromkeys(draft.rewards, declared[0] if declared else _DEFAULT_CRITERION)
    for variable in net.within("variables", "variable"):
        if name_of(variable) in criteria:
            criteria |= {name_of(variable): each.get("name") for each in variable.all("criterion")}
    parts = {name: combination.weights for name, combination in combinations.items()}
    combined = {part for names in parts.values() for part in names}
    last = {name: criterion for name, criterion in criteria.items() if name not in combined}
    for name in last.keys() & parts.keys():
        criteria |= dict.fromkeys(reached(parts, [name]), last[name])
    names = list(dict.fromkeys(last.values()))
    scales = _scales(root, names)
    combine(draft, combinations, {name: scales.get(c, 1.0) for name, c in last.items()})
    for name in (name for name in criteria if name not in draft.rewards):
        draft.pass_over("utility nodes that are merged with others", name)
    if len(names) > 1 and scales:
        cause = f"The utilities of the criteria {some(names)} are summed, by the file's scales."
        draft.note(None, cause)
    elif len(names) > 1:
        draft.details["criteria"] = {name: criteria[name] for name in draft.rewards}
    return {name: criteria[name] for name in draft.rewards}


def _scales(root: Element, criteria: list[str]) -> dict[str, float]:
    """What a unit of each criterion is worth, or nothing if the file does not say it for all."""
    options = root.within("inferenceoptions", "multicriteriaoptions")
    stated = {
        scale.get("criterion"): value
        for each in options
        for scale in each.within("unicriterion", "scales", "scale")
        if (value := number(scale.get("value"))) is not None
    }
    if not stated.keys() >= set(criteria):
        return {}
    scales = {name: stated[name] for name in criteria}
    # A cost-effectiveness model is saved with scales of 1 that its author never set.
    kept_apart = any(each.text_of("selectedanalysistype").startswith("COST") for each in options)
    is_unset = set(scales.values()) == {1} or _gains_by_a_cost(root, scales)
    return {} if kept_apart and is_unset else scales


def _gains_by_a_cost(root: Element, scales: Mapping[str, float]) -> bool:
    """Whether the scales would add what the cost-effectiveness options count as a cost."""
    path = ("inferenceoptions", "multicriteriaoptions", "costeffectiveness")
    own = {
        s.get("criterion"): number(s.get("value")) for s in root.within(*path, "scales", "scale")
    }
    roles = root.within(*path, "ce_criteria", "ce_criterion")
    costs = (role.get("criterion") for role in roles if role.get("value") == "Cost")
    return len(scales) > 1 and any(scales.get(c, 0) * (own.get(c) or 1) > 0 for c in costs)


def with_time(reading: Reading, root: Element, net: Element, criteria: set[str]) -> Reading:
    """The folded network, over the file's slices and with its discount."""
    network, notes = reading.network, list(reading.notes)
    # OpenMarkov does not evaluate an MDP or a POMDP, so its default is not theirs.
    transition = "" if "MDP" in net.get("type").upper() else _DEFAULT_TRANSITION
    whose = "OpenMarkov's default"
    for options in root.within("inferenceoptions", "temporaloptions")[:1]:
        if stated := options.text_of("transition").upper():
            transition, whose = stated, "The file's"
        last = number(options.text_of("slices"))
        if last is not None and last.is_integer() and last >= 0:
            earning = network.rewards and transition == "END" and last > 0
            network = replace(network, horizon=int(last) + (0 if earning else 1))
        else:
            notes.append(Problem("The file's number of slices is left out, as it is no count."))
        network = replace(network, discount=_discount(options, net, criteria, notes))
    timeless = {name_of(v) for v in net.within("variables", "variable") if not v.get("timeslice")}
    timed = [name for name in network.rewards if name not in timeless]
    if timed and transition in _UNPAID_AT_START:
        unpaid = {name: Leaf((0.0,)) for name in timed if name not in network.once}
        # A reward that is 0 after slice 0 was folded as one that is earned once.
        never = {name: Leaf((0.0,)) for name in timed if name in network.once}
        network = replace(
            network,
            rewards={**network.rewards, **never},
            initial_rewards={**network.initial_rewards, **unpaid},
        )
        cause = f"{whose} Transition is {transition}, "
        cause += f"so, as in OpenMarkov, slice 0 earns no {some(timed)}."
        remedy = "To pay it there, convert the file to YAML and remove its `initial_rewards`."
        notes.append(Problem(cause, remedy, kind="slices"))
    if timed and transition == "HALF":
        notes.append(Problem("The half-cycle correction of effectiveness is left out."))
    return replace(reading, network=network, notes=tuple(notes))


def undiscounted(reading: Reading, slices: Mapping[str, int]) -> Reading:
    """OpenMarkov discounts no timeless utility, though here each is earned in one of `slices`."""
    network, notes = reading.network, list(reading.notes)
    rewards = dict(network.rewards)
    for name, t in slices.items():
        cause = f"{name} has no slice, and reads slice {t}, so it is earned once, in that slice."
        if network.horizon is not None and network.horizon <= t:
            cause += f" That is past the horizon, so it counts only with {t + 1} slices or more."
        if 0 < (weight := network.discount**t) < 1:
            rewards[name] = scaled(rewards[name], 1 / weight)
            cause += f" It is divided by {weight:.6g}, so that the discount leaves it whole."
        notes.append(Problem(cause, kind="slices"))
    network = replace(network, rewards=rewards) if slices else network
    return replace(reading, network=network, notes=tuple(notes))


def _discount(options: Element, net: Element, criteria: set[str], notes: list[Problem]) -> float:
    """How much a slice counts against the one before. A rate is by the year or by the cycle."""
    years = 1.0
    for unit in net.all("timeunit"):
        years = (number(unit.get("value")) or 1) / _IN_A_YEAR.get(unit.get("unit").upper(), 1)
    factors = dict.fromkeys(sorted(criteria), 1.0)
    for entry in options.within("discountrates", "discountrate"):
        name, rate = entry.get("criterion"), number(entry.get("value"))
        if name in factors and (rate is None or rate < 0 or years < 0):
            notes.append(
                Problem(f"The discount rate of {name} is left out, as it is not 0 or more.")
            )
        elif name in factors and rate:
            factors[name] = (1 + rate) ** -(1 if entry.get("unit").upper() == "CYCLE" else years)
    if len(set(factors.values())) > 1:
        each = ", ".join(f"{factor:.6g} for {name}" for name, factor in factors.items())
        cause = f"The file's discounts differ ({each}). A network has one, so the first is used "
        remedy = "For another criterion's value, set the discount to its own."
        notes.append(Problem(f"{cause}for all.", remedy))
    return next(iter(factors.values()), 1)
