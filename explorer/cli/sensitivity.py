"""tsar sensitivity"""

from typing import Annotated, Any

import typer

import engine
from engine import words
from engine.errors import Problem, TsarError, suggestion
from engine.evidence.columns import column_for, halves
from engine.inspection.sensitivity import (
    Influence,
    Query,
    context_of,
    evidence_up_to,
    in_words,
    one_per_leaf,
)
from engine.inspection.sensitivity import sensitivity as analyse
from engine.network import Network
from explorer.cli import common
from explorer.cli.common import Action, Dynamic, Evidence, Json, Net, Policy

_LEAVES_SHOWN = 15

Asked = Annotated[str, typer.Argument(metavar="VARIABLE=VALUE", help="The answer to look into.")]
Target = Annotated[float | None, typer.Option(metavar="P", help="What the answer should be.")]
Slice = Annotated[
    int | None, typer.Option("--slice", min=0, help="By default the last one observed, or 1.")
]


def sensitivity(
    net: Net,
    asked: Asked,
    evidence: Evidence = None,
    target: Target = None,
    at: Slice = None,
    action: Action = None,
    dynamic: Dynamic = False,
    policy: Policy = None,
    json: Json = False,
) -> None:
    """Rank the leaves that move an answer most, and say what each needs to reach a target."""
    network = common.open_network(net, action, dynamic, policy, evidence=evidence)
    variable, value = _variable_and_value(network, asked)
    observations = engine.load_observations(evidence, network) if evidence else None
    given, t = evidence_up_to(network, observations, at)
    result = analyse(given, Query(variable, value, t), target)
    common.print_notes([*given.notes, *result.notes])
    if json:
        leaves = [_as_json(network, each) for each in result.leaves]
        common.print_json({"probability": result.probability, "slice": t, "leaves": leaves})
        return
    where = f" at slice {t}" if network.dynamic else ""
    name = f"P({variable} = {network.variables[variable][value]}){where}"
    print(f"{name} is {result.probability:.6g}{', given the evidence' if evidence else ''}.\n")
    _print_leaves(network, one_per_leaf(result.leaves), target)


def _variable_and_value(network: Network, asked: str) -> tuple[str, int]:
    column = column_for(network, asked)
    if column and column.value is not None:
        return column.variable, column.value
    readings = list(halves(asked))
    if column or not readings:
        cause = f"{asked[:60]} does not say which value is meant."
        raise TsarError(Problem(cause, "Write VARIABLE=VALUE."))
    name, value = next((pair for pair in readings if pair[0] in network.variables), readings[0])
    network.require([name])
    cause = f"{name} has no value {value[:60]}."
    raise TsarError(Problem(cause, suggestion(value, network.variables[name])))


def _as_json(network: Network, influence: Influence) -> dict[str, Any]:
    place = influence.place
    return {
        **place._asdict(),
        "context": common.named(network, context_of(network, place)),
        "value": network.variables[place.variable][influence.value],
        "entry": influence.entry,
        "derivative": influence.derivative,
        "needed": influence.needed,
    }


def _print_leaves(network: Network, leaves: list[Influence], target: float | None) -> None:
    if not leaves:
        print("No small change to one leaf moves it.")
        return
    rows = [
        [in_words(network, each), f"{each.entry:.4g}", f"{each.derivative:+.4g}"]
        + ([] if target is None else ["-" if each.needed is None else f"{each.needed:.6g}"])
        for each in leaves[:_LEAVES_SHOWN]
    ]
    common.print_table(["leaf", "now", "derivative", "needed"][: len(rows[0])], rows)
    if len(leaves) > _LEAVES_SHOWN:
        print(f"The first {_LEAVES_SHOWN} of {words.leaves(len(leaves))}; --json has them all.")
    if target is not None and leaves[0].needed is None:
        print(f"No single leaf brings it to {target:g}.")
    elif target is not None:
        print(f"The first row brings it to {target:g} with the least change.")
