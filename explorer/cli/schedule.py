"""tsar schedule"""

import itertools

import engine
from engine import words
from engine.relevance.reasons import reasons
from engine.relevance.variables import relevant_variables
from engine.simulation.plan import integrate_what_fits
from explorer.cli import common
from explorer.cli.common import (
    Action,
    Budget,
    Dynamic,
    Integrate,
    Interest,
    Json,
    Net,
    Policy,
    Sensors,
)
from explorer.wording import schedule_words

_NEVER_DRAWN = {
    "irrelevant": "Irrelevant, so never drawn",
    "policy": "Never read under this policy",
}


def schedule(
    net: Net,
    interest: Interest = None,
    sensors: Sensors = None,
    integrate: Integrate = True,
    budget: Budget = None,
    action: Action = None,
    dynamic: Dynamic = False,
    policy: Policy = None,
    json: Json = False,
) -> None:
    """Find the order of sampling, and the conditions under which a variable is skipped."""
    network = common.open_network(net, action, dynamic, policy)
    observed = network.sensors if sensors is None else common.name_list(sensors, network) or ()
    if integrate and observed:
        network, notes = integrate_what_fits(network, observed, budget)
        common.print_notes(notes)
    plan = engine.schedule(network, common.name_list(interest, network), observed)
    rewarded = network.read_by_rewards if plan.rewards else ()
    relevant = relevant_variables(network, (*plan.interest, *observed, *rewarded))
    why = reasons(network, plan, relevant, set(observed) - set(plan.interest))
    if json:
        skip = {
            name: [
                dict(zip(term, values, strict=True))
                for term in terms
                for values in itertools.product(*common.named(network, term).values())
            ]
            for name, terms in plan.skip.items()
        }
        kinds = {name: {"kind": each.kind, "readers": each.readers} for name, each in why.items()}
        common.print_json(
            {"order": plan.order, "irrelevant": plan.irrelevant, "skip": skip, "reasons": kinds}
        )
        return
    if plan.interest:
        print(f"Of interest: {words.listing(plan.interest)}.")
    if plan.rewards:
        print(f"Rewards: {words.listing(plan.rewards)}.")
    for kind, heading in _NEVER_DRAWN.items():
        if names := [name for name, reason in why.items() if reason.kind == kind]:
            print(f"{heading}: {words.listing(names)}.")
    print(*schedule_words.instructions(network, plan), sep="\n")
    kept = [
        name
        for name in plan.order
        if why[name].kind not in ("condition", "observed", "of interest")
    ]
    if kept:
        print(f"Never skipped: {'; '.join(f'{name} ({why[name]})' for name in kept)}.")
