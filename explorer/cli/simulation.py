"""Commands about inference: schedule, simulate, exact and generate."""

import itertools
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path
from typing import Annotated, Any

import pandas as pd
import typer
from rich.console import Console
from rich.progress import Progress

import engine
from engine.errors import Problem, TsarError
from engine.formats.text import write_atomically
from engine.simulation.plan import integrate_what_fits
from explorer import narration
from explorer.cli import common
from explorer.cli.common import Action, Budget, Dynamic, Json, Net, Sensors
from explorer.csv_export import to_csv

Interest = Annotated[str | None, typer.Option(help="The variables of interest, comma-separated.")]
Evidence = Annotated[Path | None, typer.Option(metavar="CSV", help="A file of observations.")]
Slices = Annotated[int | None, typer.Option(help="By default as many as are observed, or 100.")]
Seed = Annotated[int, typer.Option(help="The same seed gives the same result.")]
Integrate = Annotated[bool, typer.Option(help="Integrate the evidence first.")]
_SLICES_SHOWN = 30


def schedule(
    net: Net,
    interest: Interest = None,
    sensors: Sensors = None,
    integrate: Integrate = True,
    budget: Budget = None,
    action: Action = None,
    dynamic: Dynamic = False,
    json: Json = False,
) -> None:
    """Find the order of sampling, and the conditions under which a variable is skipped."""
    network = common.open_network(net, action, dynamic)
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
    print(f"Of interest: {narration.listing(plan.interest)}.")
    if plan.irrelevant:
        print(f"Never drawn, as they cannot matter: {narration.listing(plan.irrelevant)}.")
    print(*narration.schedule(network, plan), sep="\n")


def simulate(
    net: Net,
    interest: Interest = None,
    evidence: Evidence = None,
    slices: Slices = None,
    trials: int = 1000,
    seed: Seed = 0,
    skip: Annotated[str, typer.Option(help="none, structure, schedule or lazy.")] = "schedule",
    integrate: Integrate = True,
    resample: Annotated[
        bool, typer.Option("--resample", help="Resample when the effective sample size falls.")
    ] = False,
    budget: Budget = None,
    workers: Annotated[int, typer.Option(min=1, max=61, help="Local processes to use.")] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    action: Action = None,
    dynamic: Dynamic = False,
    json: Json = False,
) -> None:
    """Estimate the variables of interest by likelihood weighting."""
    network = common.open_network(net, action, dynamic)
    observations = engine.load_observations(evidence, network) if evidence else None
    with _executor(workers, scheduler) as executor, _progress() as progress:
        result = engine.simulate(
            network,
            observations,
            interest=common.name_list(interest, network),
            slices=slices,
            trials=trials,
            seed=seed,
            skip=skip,
            integrate=integrate,
            budget=budget,
            resample=resample,
            executor=executor,
            progress=progress,
        )
    common.print_notes(result.notes)
    if json:
        common.print_json(
            {
                "estimates": _by_variable(result.estimates),
                "standard_errors": _by_variable(result.standard_errors),
                "draws": result.draws.to_dict(),
                "ess": result.ess.tolist(),
                "log_likelihood": result.log_likelihood,
                "seconds": result.seconds,
            }
        )
        return
    _print_estimates(result.estimates)
    draws = ", ".join(f"{name} {mean:.4g}" for name, mean in result.draws.items())
    print(f"Mean draws per trial: {draws}.")
    print(f"Lowest effective sample size: {result.ess.min():,.0f} of {trials:,} trials.")
    print(f"Log-likelihood {result.log_likelihood:.6g}; sampling took {result.seconds:.3g} s.")


def exact(
    net: Net,
    interest: Interest = None,
    evidence: Evidence = None,
    slices: Slices = None,
    action: Action = None,
    dynamic: Dynamic = False,
    json: Json = False,
) -> None:
    """Filter and forecast exactly, by variable elimination."""
    network = common.open_network(net, action, dynamic)
    observations = engine.load_observations(evidence, network) if evidence else None
    wanted = common.name_list(interest, network)
    with _progress() as progress:
        result = engine.exact(
            network, observations, interest=wanted, slices=slices, progress=progress
        )
    if json:
        estimates = _by_variable(result.estimates)
        common.print_json({"estimates": estimates, "log_likelihood": result.log_likelihood})
        return
    _print_estimates(result.estimates)
    print(f"Log-likelihood {result.log_likelihood:.6g}.")


def generate(
    net: Net,
    output: Annotated[Path, typer.Option("--output", "-o", help="The observations, as CSV.")],
    truth: Annotated[Path | None, typer.Option(help="Also write every variable's values.")] = None,
    sensors: Sensors = None,
    slices: Annotated[int | None, typer.Option(help="By default 100.")] = None,
    seed: Seed = 0,
    action: Action = None,
    dynamic: Dynamic = False,
) -> None:
    """Draw observations from the model itself."""
    common.check_destinations(output, truth)
    network = common.open_network(net, action, dynamic)
    tables = engine.generate(network, slices, sensors=common.name_list(sensors, network), seed=seed)
    for path, table in zip((output, truth), tables, strict=True):
        if path:
            write_atomically(path, to_csv(table.reset_index(allow_duplicates=True)))


@contextmanager
def _executor(workers: int, scheduler: str | None) -> Iterator[Executor | None]:
    if scheduler:
        with _dask_client(scheduler) as client:
            yield client.get_executor(pure=False)
    elif workers > 1:
        # Forking would copy the progress bar's thread mid-stride.
        with ProcessPoolExecutor(workers, get_context("spawn")) as pool:
            yield pool
    else:
        yield None


def _dask_client(address: str) -> Any:
    try:
        from distributed import Client

        return Client(address, timeout=5)
    except ImportError:
        remedy = "Install TSAR Explorer with its `dask` extra."
        raise TsarError(Problem("Dask is not installed.", remedy)) from None
    except (OSError, ValueError) as error:
        cause = f"The Dask scheduler {address} cannot be used: {error}."
        raise TsarError(Problem(cause, "Check the address.")) from None


@contextmanager
def _progress() -> Iterator[Callable[[float], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Working", total=1)
        yield lambda share: bar.update(task, completed=share)


def _by_variable(table: pd.DataFrame) -> dict[str, Any]:
    return {name: table[name].to_numpy().tolist() for name in table.columns.unique(0)}


def _print_estimates(estimates: pd.DataFrame) -> None:
    stride = -(-len(estimates) // _SLICES_SHOWN)
    shown = sorted({*range(0, len(estimates), stride), len(estimates) - 1})
    for name, rows in _by_variable(estimates).items():
        headings = ["t", *(f"{name} = {value}" for value in estimates[name].columns)]
        common.print_table(headings, ([t, *(f"{p:.4f}" for p in rows[t])] for t in shown))
        print()
    if stride > 1:
        print(f"One slice in {stride} is shown; --json has them all.")
