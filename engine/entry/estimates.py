"""Schedules, sampling and exact answers as Python calls them: with paths, and warnings."""

import warnings
from collections.abc import Callable
from functools import wraps
from os import PathLike
from typing import Any, Concatenate, ParamSpec, TypeVar

from engine.cases.observations import load_observations
from engine.entry.paths import taking_path
from engine.formats import NetworkOrPath
from engine.inference.exact import exact as _exact
from engine.network import Network
from engine.relevance.schedule import schedule as _schedule
from engine.simulation import result_details
from engine.simulation.evaluation import Evaluation
from engine.simulation.evaluation import evaluate as _evaluate
from engine.simulation.generate import generate as _generate
from engine.simulation.savings.comparison import compare as _compare
from engine.simulation.simulate import Simulation
from engine.simulation.simulate import simulate as _simulate

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Sampled = TypeVar("Sampled", bound=Simulation | Evaluation)


def _taking_paths(
    function: Callable[Concatenate[Network, Arguments], Result],
) -> Callable[Concatenate[NetworkOrPath, Arguments], Result]:
    call: Callable[..., Result] = function

    @wraps(function)
    def loading(network: Network, observations: Any = None, *others: Any, **options: Any) -> Result:
        if isinstance(observations, str | PathLike):
            observations = load_observations(observations, network)
        return call(network, observations, *others, **options)

    return taking_path(loading)


def _warning_of_doubts(function: Callable[Arguments, Sampled]) -> Callable[Arguments, Sampled]:
    @wraps(function)
    def warning(*others: Arguments.args, **options: Arguments.kwargs) -> Sampled:
        result = function(*others, **options)
        if doubts := result_details.doubts(result):
            advice = "With auto=True, the run chooses its own method."
            if options.get("auto"):
                advice = "That is so even with the method that auto=True chose."
            warnings.warn(" ".join(["Do not trust this run.", *doubts, advice]), stacklevel=2)
        return result

    return warning


compare = _taking_paths(_compare)
evaluate = _warning_of_doubts(_taking_paths(_evaluate))
exact = _taking_paths(_exact)
generate = taking_path(_generate)
schedule = taking_path(_schedule)
simulate = _warning_of_doubts(_taking_paths(_simulate))
