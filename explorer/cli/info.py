"""tsar info"""

from collections.abc import Iterator
from textwrap import shorten
from typing import Any

from engine import words
from engine.declared_arcs import unused_arcs
from engine.editing.section_edits import TIMINGS, timing_of
from engine.network import Network
from engine.policies import known_at
from engine.rewards import criteria_of
from engine.trees import leaf_count
from explorer.cli import common
from explorer.cli.common import Action, Dynamic, Json, Net, Policy

_NOTE_WIDTH = 160  # --json has the whole of each note


def info(
    net: Net,
    action: Action = None,
    dynamic: Dynamic = False,
    json: Json = False,
    policy: Policy = None,
) -> None:
    """List the variables, with each tree's leaves beside its table's rows."""
    reading = common.read(net, action, dynamic, policy)
    network = reading.network
    common.print_notes(reading.notes)
    variables = {
        name: {
            "values": values,
            "parents": network.parents(name),
            "leaves": network.leaves([name]),
            "rows": network.rows(network.parents(name)),
        }
        for name, values in network.variables.items()
    }
    if json:
        facts = {"name": network.name, "dynamic": network.dynamic, "variables": variables}
        roles = {"sensors": network.sensors, "interest": network.interest}
        common.print_json(
            facts | roles | {"actions": reading.actions} | _planning(network) | _declared(network)
        )
        return
    kind = "dynamic" if network.dynamic else "static"
    size = words.count(len(variables), "variable")
    print(f"{network.name or net}: a {kind} network of {size}.")
    _print_rows(["variable", "values", "parents", "leaves", "rows"], variables)
    if network.rewards:
        _print_rows(["reward", "parents", "leaves", "rows"], _planning(network)["rewards"])
    lists = {"Sensors": network.sensors, "Decisions": network.decisions, "Actions": reading.actions}
    for title, names in lists.items():
        if names:
            print(f"{title}: {', '.join(names)}")
    if network.rewards and network.dynamic:
        print(f"Discount: {network.discount:g}")
    if network.horizon:
        print(f"Horizon: {words.count(network.horizon, 'slice')}")
    if network.observed_from:
        print(f"The sensors first report in slice {network.observed_from}, after the first action.")
    for line in _in_words(network):
        print(line)


def _declared(network: Network) -> dict[str, Any]:
    """What format 3 adds, of which only that which the network has."""
    facts = {
        "known": {name: known_at(network, name) for name in network.decisions},
        "unused_arcs": unused_arcs(network),
        "timing": {
            name: timing
            for name in (*network.decisions, *network.rewards)
            if (timing := timing_of(network, name)) != "every"
        },
        "criteria": network.criteria,
        "rates": network.rates,
        "saved_evidence": network.saved_evidence,
        "comments": network.notes,
        "value_comments": network.value_notes,
    }
    return {key: held for key, held in facts.items() if held}


def _in_words(network: Network) -> Iterator[str]:
    facts = _declared(network)
    for name, known in facts.get("known", {}).items():
        yield f"Known when {name} is decided: {', '.join(known) or 'nothing'}"
    if arcs := facts.get("unused_arcs"):
        yield f"Arcs that no tree uses: {', '.join(' → '.join(arc) for arc in arcs)}"
    for name, timing in facts.get("timing", {}).items():
        yield f"{name} is {'earned' if name in network.rewards else 'decided'} {TIMINGS[timing]}."
    for criterion in criteria_of(network):
        rewards = ", ".join(name for name, own in network.criteria.items() if own == criterion)
        rate = f", at a rate of {network.rates[criterion]:g}" if criterion in network.rates else ""
        yield f"Criterion {criterion}{rate}: {rewards}"
    for name, text in network.notes.items():
        yield f"Note on {name}: {shorten(text, _NOTE_WIDTH, placeholder=' …')}"


def _planning(network: Network) -> dict[str, Any]:
    """Nothing for a network with neither decisions nor rewards."""
    if not network.decisions and not network.rewards:
        return {}
    rewards = {
        name: {
            "parents": network.reward_parents(name),
            "leaves": leaf_count(tree),
            "rows": network.rows(network.reward_parents(name)),
        }
        for name, tree in network.rewards.items()
    }
    settings = {"discount": network.discount, "horizon": network.horizon}
    return {"decisions": network.decisions, "rewards": rewards} | settings


def _print_rows(headings: list[str], rows: dict[str, dict[str, Any]]) -> None:
    common.print_table(
        headings,
        (
            [name, *(", ".join(cell) if isinstance(cell, tuple) else cell for cell in row.values())]
            for name, row in rows.items()
        ),
    )
