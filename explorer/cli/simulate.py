"""tsar simulate"""

import engine
from engine.simulation import result_details
from engine.simulation import simulate as sampling
from engine.simulation.draw_parts import total
from engine.simulation.simulate import Simulation
from explorer.cli import common
from explorer.cli.common import (
    Action,
    Auto,
    Budget,
    Dynamic,
    Evidence,
    Integrate,
    Interest,
    Json,
    Net,
    Policy,
    Resample,
    Scheduler,
    Seed,
    Skip,
    Slices,
    Workers,
)
from explorer.cli.estimates import by_variable, print_estimates
from explorer.cli.progress_bar import progress_bar
from explorer.cli.workers import executor_for


def simulate(
    net: Net,
    interest: Interest = None,
    evidence: Evidence = None,
    slices: Slices = None,
    trials: int = 1000,
    seed: Seed = 0,
    auto: Auto = False,
    skip: Skip = "schedule",
    integrate: Integrate = True,
    resample: Resample = False,
    budget: Budget = None,
    workers: Workers = 1,
    scheduler: Scheduler = None,
    action: Action = None,
    dynamic: Dynamic = False,
    policy: Policy = None,
    json: Json = False,
) -> None:
    """Estimate the variables of interest by likelihood weighting."""
    network = common.open_network(net, action, dynamic, policy, evidence=evidence)
    observations = engine.load_observations(evidence, network) if evidence else None
    with executor_for(workers, scheduler) as executor, progress_bar() as progress:
        result = sampling.simulate(  # its doubts are printed as notes, not as Python's warning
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
            auto=auto,
            executor=executor,
            progress=progress,
        )
    if json:
        common.print_json(
            {
                "estimates": by_variable(result.estimates),
                "standard_errors": by_variable(result.standard_errors),
                "draws": result.draws.to_dict(),
                "draw_parts": total(result_details.draw_parts(result).values()).as_json(),
                "settings": result_details.method_used(result),
                "ess": result.ess.tolist(),
                "log_likelihood": result.log_likelihood,
                "seconds": result.seconds,
                "low": by_variable(result.low),
                "high": by_variable(result.high),
                "notes": result.notes,
            }
        )
    else:
        _print_run(result)
    common.print_notes(result.notes)  # last, where a long table cannot hide them


def _print_run(result: Simulation) -> None:
    print_estimates(result.estimates, (result.low, result.high))
    trials = len(result.draws_by_trial)
    draws = ", ".join(f"{name} {mean:.4g}" for name, mean in result.draws.items())
    print(f"Mean draws per trial: {draws}.")
    print(
        total(result_details.draw_parts(result).values()).sentence(
            result_details.settings_used(result).skip
        )
    )
    print(f"Lowest effective sample size: {result.ess.min():,.0f} of {trials:,} trials.")
    print(f"Log-likelihood {result.log_likelihood:.6g}; sampling took {result.seconds:.3g} s.")
