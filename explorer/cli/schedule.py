"""tsar schedule"""

import itertools

import engine
from engine import words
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
    if json:
        skip = {
            name: [
                dict(zip(term, values, strict=True))
                for term in terms
                for values in itertools.product(*common.named(network, term).values())
            ]
            for name, terms in plan.skip.items()
        }
        common.print_json({"order": plan.order, "irrelevant": plan.irrelevant, "skip": skip})
        return
    if plan.interest:
        print(f"Of interest: {words.listing(plan.interest)}.")
    if plan.rewards:
        print(f"Rewards: {words.listing(plan.rewards)}.")
    if plan.irrelevant:
        print(f"Never drawn, as they cannot matter: {words.listing(plan.irrelevant)}.")
    print(*schedule_words.instructions(network, plan), sep="\n")
