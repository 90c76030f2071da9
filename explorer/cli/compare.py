"""tsar compare"""

from dataclasses import asdict
from typing import Annotated

import typer

import engine
from engine import words
from engine.simulation.savings.comparison import SECONDS, Comparison
from engine.simulation.savings.speedups import MethodResult
from engine.simulation.savings.verdict import times
from explorer.cli import common
from explorer.cli.common import Action, Dynamic, Evidence, Interest, Json, Net, Policy, Seed
from explorer.cli.progress_bar import progress_bar

_TROUBLES = "collapsed", "failed"  # counts of runs, each shown if there are any


def compare(
    net: Net,
    evidence: Evidence = None,
    interest: Interest = None,
    sensors: Annotated[
        str | None, typer.Option(help="What drawn observations show, comma-separated.")
    ] = None,
    slices: Annotated[
        int | None, typer.Option(help="By default as many as are observed, or at most 40.")
    ] = None,
    seconds: Annotated[float, typer.Option(help="About the longest that it may take.")] = SECONDS,
    seed: Seed = 0,
    action: Action = None,
    dynamic: Dynamic = False,
    policy: Policy = None,
    json: Json = False,
) -> None:
    """Measure how soon each method of sampling reaches a given error, and say which to use."""
    network = common.open_network(net, action, dynamic, policy, evidence=evidence)
    with progress_bar() as progress:
        found = engine.compare(
            network,
            evidence,
            interest=common.name_list(interest, network),
            sensors=common.name_list(sensors, network),
            slices=slices,
            seconds=seconds,
            seed=seed,
            progress=progress,
        )
    if json:
        common.print_json(_as_json(found))
    else:
        _print(found)
    common.print_notes(found.notes)


def _as_json(found: Comparison) -> dict[str, object]:
    plain = "best", "verdict", "baseline", "reference", "interest", "slices", "sets", "notes"
    return {
        "draws": found.draws.as_json(),
        "methods": {name: asdict(method) for name, method in found.methods.items()},
        **{name: getattr(found, name) for name in plain},
    }


def _print(found: Comparison) -> None:
    best = found.methods[found.best]
    print(found.verdict, end="\n\n")
    troubles = [t for t in _TROUBLES if any(getattr(m, t) for m in found.methods.values())]
    common.print_table(
        ["method", "error", "ms", "speed-up", *troubles],
        (
            [name, *_figures(method), *(getattr(method, trouble) for trouble in troubles)]
            for name, method in found.methods.items()
        ),
    )
    print(
        f"\nEach method made {best.runs:,} runs of {best.trials:,} trials over "
        f"{words.count(found.slices, 'slice')}, for {words.some(found.interest, 4)}. "
        "The error is a root mean square, and ms are a run's processor time."
    )
    repaid = (
        f", which a run of {words.count(best.repaid_after, 'trial')} repays"
        if best.repaid_after
        else ""
    )
    print(f"Planning {best.title} took {times(1000 * best.planning)} ms, once{repaid}.")
    print(found.draws.sentence())


def _figures(method: MethodResult) -> list[str]:
    def figure(number: float | None) -> str:
        return "–" if number is None else times(number) if number > 1e-9 else "0"

    span = f" ({figure(method.low)}–{figure(method.high)})" if method.low != method.high else ""
    return [figure(method.error), figure(1000 * method.seconds), figure(method.speedup) + span]
