"""Simulation, exact inference and evaluation as Python calls them: with paths, and warnings."""

import warnings
from collections.abc import Callable
from functools import wraps
from os import PathLike
from typing import Any, ParamSpec, TypeVar

from engine.arguments import instance
from engine.cases.observations import load_observations
from engine.formats.draft import Reading
from engine.formats.native.policy import under_policy
from engine.inference.exact import exact as _exact
from engine.network import Network
from engine.simulation import details
from engine.simulation.evaluation import Evaluation
from engine.simulation.evaluation import evaluate as _evaluate
from engine.simulation.savings.comparison import compare as _compare
from engine.simulation.simulate import Simulation
from engine.simulation.simulate import simulate as _simulate

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Sampled = TypeVar("Sampled", bound=Simulation | Evaluation)


def _taking_paths(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    call: Callable[..., Result] = function

    @wraps(function)
    def loading(network: Network, observations: Any = None, *others: Any, **options: Any) -> Result:
        if isinstance(observations, str | PathLike):
            observations = load_observations(observations, instance(network, Network, "network"))
        return call(network, observations, *others, **options)

    loading.__module__ = __name__  # where pickle looks for it
    return loading  # type: ignore[return-value]


def _taking_policy_file(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    call: Callable[..., Result] = function

    @wraps(function)
    def loading(network: Network, *others: Any, **options: Any) -> Result:
        if isinstance(options.get("policy"), str | PathLike):
            reading = Reading(instance(network, Network, "network"))
            network = under_policy(reading, options.pop("policy")).network
        return call(network, *others, **options)

    return loading  # type: ignore[return-value]


def _warning_of_doubts(function: Callable[Arguments, Sampled]) -> Callable[Arguments, Sampled]:
    @wraps(function)
    def warning(*others: Arguments.args, **options: Arguments.kwargs) -> Sampled:
        result = function(*others, **options)
        if doubts := details.doubts(result):
            advice = "With auto=True, the run chooses its own method."
            if options.get("auto"):
                advice = "That is so even with the method that auto=True chose."
            warnings.warn(" ".join(["Do not trust this run.", *doubts, advice]), stacklevel=2)
        return result

    return warning


compare = _taking_paths(_taking_policy_file(_compare))
evaluate = _warning_of_doubts(_taking_paths(_taking_policy_file(_evaluate)))
exact = _taking_paths(_exact)
simulate = _warning_of_doubts(_taking_paths(_simulate))
