"""Commands that reverse arcs: reverse and integrate."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

import engine
from engine import words
from engine.formats.files import writable_format, write_network
from engine.formats.text import write_atomically
from engine.reversal.arcs import Reversal, Size
from engine.reversal.equations import leaf_equations
from engine.reversal.steps import Step
from explorer.cli import common
from explorer.cli.common import Action, Budget, Dynamic, Json, Net, Output, Policy, Sensors
from explorer.wording import narration

Simplify = Annotated[
    bool, typer.Option("--simplify", help="Shrink the new trees beyond the paper's algorithm.")
]


def reverse(
    net: Net,
    parent: str,
    child: str,
    output: Output = None,
    steps: Annotated[bool, typer.Option("--steps", help="List every operation.")] = False,
    simplify: Simplify = False,
    html: Annotated[
        Path | None, typer.Option(help="Write the steps as one page that works offline.")
    ] = None,
    action: Action = None,
    dynamic: Dynamic = False,
    policy: Policy = None,
    json: Json = False,
) -> None:
    """Reverse the arc PARENT -> CHILD."""
    common.check_destinations(output, html)
    if output:
        writable_format(output)
    network = common.open_network(net, action, dynamic, policy)
    reversal = engine.reverse(network, parent, child, simplify=simplify, record=steps)
    common.print_notes(reversal.notes)
    page = None
    if html:
        from explorer.viewer.stepper_data import standalone_page  # Graphviz is slow to import

        page = standalone_page(reversal).encode()
    if output:
        common.print_notes(write_network(reversal.network, output))
    if html and page:
        write_atomically(html, page)
    if json:
        listed = {"steps": [_step(reversal, step) for step in reversal.steps]} if steps else {}
        common.print_json(_sizes([reversal]) | listed)
        return
    for step in reversal.steps:
        print(f"{step.line:10} {narration.operation(reversal, step)}")
        if step.evaluation:
            print(f"{'':12} {next(leaf_equations(network, parent, child, step.context))}")
    _print_sizes([reversal])


def integrate(
    net: Net,
    sensors: Sensors = None,
    order: Annotated[
        str | None, typer.Option(help="The parents to reverse first, or `auto` to search.")
    ] = None,
    output: Output = None,
    simplify: Simplify = False,
    budget: Budget = None,
    action: Action = None,
    dynamic: Dynamic = False,
    policy: Policy = None,
    json: Json = False,
) -> None:
    """Reverse arcs until no sensor has an unobserved parent in its own slice."""
    network = common.open_network(net, action, dynamic, policy)
    result = engine.integrate(
        network,
        common.name_list(sensors, network),
        order="auto" if order == "auto" else common.name_list(order, network),
        simplify=simplify,
        budget=budget,
    )
    common.print_notes(result.notes)
    if output:
        common.print_notes(write_network(result.network, output))
    if json:
        more = {
            "final_leaves": result.final_leaves,
            "weighted": [{"parent": parent, "child": child} for parent, child in result.weighted],
            "tried": [attempt._asdict() for attempt in result.tried],
            "exhaustive": result.exhaustive,
        }
        common.print_json(_sizes(result.reversals) | more)
        return
    _print_sizes(result.reversals)
    print(f"The sensors and their ancestors end with {words.leaves(result.final_leaves)}.")
    if result.tried:
        orders = words.count(len(result.tried), "order")
        print(f"That is the best of {f'all {orders}' if result.exhaustive else orders} tried.")
    if result.weighted:
        print(narration.weighted(result.weighted))


def _sizes(reversals: Sequence[Reversal]) -> dict[str, Any]:
    return {
        "reversals": [
            {
                "parent": reversal.parent,
                "child": reversal.child,
                "parent_cpt": reversal.parent_cpt._asdict(),
                "child_cpt": reversal.child_cpt._asdict(),
            }
            for reversal in reversals
        ],
        "total": Size.total([reversal.total for reversal in reversals])._asdict(),
    }


def _step(reversal: Reversal, step: Step) -> dict[str, Any]:
    return {
        "line": step.line,
        "operation": step.operation,
        "context": common.named(reversal.before, step.context),
        "text": narration.operation(reversal, step, for_json=True),
    } | (step.evaluation._asdict() if step.evaluation else {})


def _print_sizes(reversals: Sequence[Reversal]) -> None:
    common.print_table(narration.SIZE_HEADINGS, narration.sizes(reversals))
