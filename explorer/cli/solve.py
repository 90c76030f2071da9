"""tsar solve"""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated

import typer

from engine import words
from engine.entry import solving
from engine.errors import Problem, TsarError
from engine.formats import read_network
from engine.formats.native.policy import NO_POLICY
from engine.formats.native.writer import write_policy
from engine.formats.text import write_atomically
from engine.network import Network
from engine.solving.answers import Solution
from engine.trees import leaf_count
from explorer.cli import common
from explorer.cli.common import Action, Dynamic, Evidence, Json, Net, Policy, Rates
from explorer.cli.progress_bar import progress_bar
from explorer.drawing.reward_formatting import amount, period

_LEAVES_SHOWN, _CLUES_SHOWN = 24, 10


def solve(
    net: Net,
    query: Annotated[
        str | None,
        typer.Option(metavar="VARIABLE", help="Ask about this, and not for the best decisions."),
    ] = None,
    evidence: Evidence = None,
    slices: Annotated[
        int | None, typer.Option(help="How many count: by default the file's horizon, or 100.")
    ] = None,
    steps: Annotated[bool, typer.Option("--steps", help="List each move and its reason.")] = False,
    html: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the moves as one page that works offline."),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="POLICY", help="Write the best policy, as YAML."),
    ] = None,
    budget: Annotated[
        int | None,
        typer.Option(help="The most leaves that the moves may build: 50,000 by default."),
    ] = None,
    rates: Rates = None,
    action: Action = None,
    policy: Policy = None,
    dynamic: Dynamic = False,
    json: Json = False,
) -> None:
    """Answer a query, or find the best decisions, by reversing arcs."""
    if query is None:
        network = _open_to_decide(net, dynamic, evidence, action or policy)
    else:
        network = common.open_network(net, action, dynamic, policy, evidence)
    _check_output(net, output, query)
    _check_page(html, common.locate(net), evidence, output)
    with progress_bar() as progress:
        solution = solving.solve(
            common.under_rates(network, rates),
            evidence,
            query=query,
            slices=slices,
            steps=steps or json or bool(html),
            budget=budget,
            progress=progress,
        )
    common.print_notes(solution.notes)
    if html:
        _write_page(solution, html)
    if output:
        _write(solution, output)
    if json:
        common.print_json(_as_json(solution))
        return
    for number, move in enumerate(solution.moves if steps else (), 1):
        cost = f" ({words.leaves(move.leaves)}, for {words.count(move.rows, 'table row')})"
        print(f"{number}. {move.title}{cost * bool(move.new)}.\n   {move.reason}")
    if solution.posterior is None:
        _print_decisions(solution)
    else:
        last = f" at slice {solution.outlook.evidence.slices - 1:,}" if network.dynamic else ""
        rows = ([value, f"{p:.6g}"] for value, p in solution.posterior.items())
        common.print_table([f"{query}{last}", "probability"], rows)


def _open_to_decide(net: str, dynamic: bool, evidence: Path | None, fixed: str | None) -> Network:
    """With all its actions. It needs no policy, so that is not remarked on."""
    if fixed is not None:
        cause = "--action and --policy fix the decisions, so they go only with --query."
        raise TsarError(Problem(cause, "To set one decision, give it in --evidence."))
    reading = read_network(common.locate(net), dynamic=dynamic, all_actions=True)
    quiet = {NO_POLICY, "findings"} if evidence and _is_same(evidence, net) else {NO_POLICY}
    common.print_notes(note for note in reading.notes if note.kind not in quiet)
    return reading.network


def _is_same(path: Path, net: str) -> bool:
    return os.path.realpath(path) == os.path.realpath(common.locate(net))


def _check_output(net: str, output: Path | None, query: str | None) -> None:
    common.check_destinations(output)
    if output and query is not None:
        raise TsarError(Problem("A query has no policy to write.", "Leave out -o, or --query."))
    if output and _is_same(output, net):
        cause = "The policy would be written over the network."
        raise TsarError(Problem(cause, "Give -o another name.", file=str(output)))


def _check_page(html: Path | None, *others: str | Path | None) -> None:
    common.check_destinations(html)
    if html and os.path.realpath(html) in map(os.path.realpath, filter(None, others)):
        cause = "The page would be written over another file of this command."
        raise TsarError(Problem(cause, "Give --html another name.", file=str(html)))


def _write_page(solution: Solution, html: Path) -> None:
    from explorer.stepper.solving import Solving  # Graphviz is slow to import
    from explorer.viewer.solving_export import solving_page

    write_atomically(html, solving_page(Solving(solution)).encode())


def _write(solution: Solution, output: Path) -> None:
    if solution.policy:
        write_atomically(output, write_policy(solution.network, "best").encode())
    else:
        common.print_notes([f"A bound comes with no policy, so {output} was not written."])


def _as_json(solution: Solution) -> dict[str, object]:
    moves = [
        {"move": move.kind, "variables": move.variables, "leaves": move.leaves, "rows": move.rows}
        for move in solution.moves
    ]
    found: dict[str, object]
    if solution.posterior is not None:
        found = {"posterior": solution.posterior.tolist()}
    elif solution.bound is not None:
        found = {"bound": solution.bound}
    else:
        found = {
            "value": solution.value,
            "policy_value": solution.policy_value,
            "actions": solution.actions,
            "information": solution.information,
        }
    if solution.states is not None:
        found["states"] = solution.states
    return {**found, "moves": moves, "method": solution.method}


def _print_decisions(solution: Solution) -> None:
    span = period(solution.outlook)
    if solution.bound is not None:
        print(f"No policy earns more than {amount(solution.bound)}{span}. That is a bound.")
        return
    assert solution.value is not None and solution.policy_value is not None
    print(f"The best expected reward{span} is {amount(solution.value)}.")
    if solution.policy_value < solution.value:
        earned = amount(solution.policy_value)
        print(f"That takes a different tree in each slice. One tree for them all earns {earned}.")
    leaves = sum(map(leaf_count, solution.policy.values()))
    if leaves <= _LEAVES_SHOWN:
        print(f"\n{write_policy(solution.network)}", end="")
    else:
        print(f"The policy has {words.leaves(leaves)}, and -o writes it.")
    for decision, values in solution.actions.items():
        _print_ranked([decision, "expected reward, if the rest is decided well"], values)
        clues = {name: worth for name, worth in solution.information.items() if worth}
        _print_ranked([f"knowing, before {decision}", "would be worth"], clues, _CLUES_SHOWN)


def _print_ranked(
    headings: list[str], values: Mapping[str, float], most: int | None = None
) -> None:
    if ranked := sorted(values, key=lambda name: -values[name])[:most]:
        print()
        common.print_table(headings, ([name, amount(values[name])] for name in ranked))
