"""tsar evaluate"""

import os
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

import engine
from engine import words
from engine.formats import read_network
from engine.network import Network
from engine.simulation import evaluation, result_details
from engine.simulation.draw_parts import total
from engine.simulation.evaluation import Evaluation, discounted
from explorer.cli import common
from explorer.cli.common import (
    Auto,
    Budget,
    Dynamic,
    Evidence,
    Integrate,
    Json,
    Net,
    Policy,
    Rates,
    Resample,
    Scheduler,
    Seed,
    Skip,
    Workers,
)
from explorer.cli.progress_bar import progress_bar
from explorer.cli.workers import executor_for
from explorer.drawing import reward_formatting


def evaluate(
    net: Net,
    policy: Policy = None,
    rates: Rates = None,
    evidence: Evidence = None,
    slices: Annotated[
        int | None, typer.Option(help="How many count: by default the file's horizon, or 100.")
    ] = None,
    exact: Annotated[bool, typer.Option("--exact", help="Compute it, and do not sample.")] = False,
    trials: int = 1000,
    seed: Seed = 0,
    auto: Auto = False,
    skip: Skip = "schedule",
    integrate: Integrate = True,
    resample: Resample = False,
    budget: Budget = None,
    workers: Workers = 1,
    scheduler: Scheduler = None,
    dynamic: Dynamic = False,
    json: Json = False,
) -> None:
    """Give a policy's value: the expected discounted reward of the slices ahead."""
    network = common.under_rates(_open(net, dynamic, policy, evidence), rates)
    observations = engine.load_observations(evidence, network) if evidence else None
    with executor_for(workers, scheduler) as executor, progress_bar() as progress:
        result = evaluation.evaluate(  # its doubts are printed as notes, not as Python's warning
            network,
            observations,
            slices=slices,
            exact=exact,
            trials=trials,
            seed=seed,
            skip=skip,
            integrate=integrate,
            budget=budget,
            resample=resample,
            auto=auto,
            executor=executor,
            progress=progress,
        )
    if json:
        common.print_json(_as_json(result))
    else:
        _print(network, result, None if exact else trials)
        if not exact:
            print(
                total(result_details.draw_parts(result).values()).sentence(
                    result_details.method_used(result)["skip"]
                )
            )
    common.print_notes(result.notes)


def _open(net: str, dynamic: bool, policy: str | None, evidence: Path | None) -> Network:
    if policy is not None:
        return common.open_network(net, None, dynamic, policy, evidence)
    reading = read_network(common.locate(net), dynamic=dynamic, all_actions=True)
    in_use = evidence and os.path.realpath(evidence) == os.path.realpath(net)
    common.print_notes(note for note in reading.notes if not (in_use and note.kind == "findings"))
    return reading.network


def _as_json(result: Evaluation) -> dict[str, object]:
    single = not result.by_criterion
    return {
        "value": result.value if single else None,
        "standard_error": result.standard_error if single else None,
        "by_slice": result.by_slice.tolist() if single else None,
        "by_reward": result.by_reward.to_dict("list"),
        "by_criterion": {name: _as_json(part) for name, part in result.by_criterion.items()},
        "first_slice": int(result.by_slice.index[0]),
        "draws": result.draws.to_dict(),
        "draw_parts": total(result_details.draw_parts(result).values()).as_json(),
        "settings": result_details.method_used(result),
        "doubts": [asdict(doubt) for doubt in result.doubts],
        "notes": result.notes,
    }


def _headline(title: str, result: Evaluation, trials: int | None) -> str:
    value = reward_formatting.with_error(result.value, result.standard_error)
    if trials is None:
        return f"{title}: {value}, exactly."
    spread = " (± one standard error)" if result.standard_error else ", which all agree"
    text = f"{title}: {value}, from {words.count(trials, 'trial')}{spread}."
    if not (doubts := result.doubts):
        return text
    if known := [doubt.exact for doubt in doubts if doubt.exact is not None]:
        return f"{text} Do not trust it: the exact value is {reward_formatting.amount(known[0])}."
    ends = result_details.plausible_range(result)
    low, high = (reward_formatting.amount(end, (ends[1] - ends[0]) / 4) for end in ends)
    return f"{text} Do not trust it: the true value may lie anywhere from {low} to {high}."


def _print(network: Network, result: Evaluation, trials: int | None) -> None:
    titled = {f"Value in {name}": part for name, part in result.by_criterion.items()}
    for title, part in (titled or {"Value": result}).items():
        print(_headline(title, part, trials))
    if network.dynamic:
        slices = reward_formatting.span(result.by_slice.index[0], result.by_slice.index[-1])
        print(f"That is the expected reward of {slices}, with a discount of {network.discount:g}.")
    if len(network.rewards) > max(1, len(titled)):
        rows = [
            [
                name,
                reward_formatting.amount(
                    discounted(each, network.discount).sum(), part.standard_error
                ),
            ]
            for part in titled.values() or [result]
            for name, each in part.by_reward.items()
        ]
        common.print_table(
            ["reward", "part of its criterion" if titled else "part of the value"], rows
        )
