"""Lets a call that takes a network take its file, and the name or file of its policy."""

from collections.abc import Callable
from functools import wraps
from inspect import signature
from os import PathLike
from typing import Any, Concatenate, ParamSpec, TypeVar

from engine.formats import NetworkOrPath, open_network
from engine.network import Network

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def taking_path(
    function: Callable[Concatenate[Network, Arguments], Result],
) -> Callable[Concatenate[NetworkOrPath, Arguments], Result]:
    call: Callable[..., Result] = function
    has_policy = "policy" in signature(function).parameters

    @wraps(function)
    def opening(network: NetworkOrPath, *others: Any, **options: Any) -> Result:
        policy = options.get("policy") if has_policy else None
        if isinstance(policy, str | PathLike):
            network = open_network(network, policy=options.pop("policy"))
        return call(open_network(network, to_decide=policy is not None), *others, **options)

    opening.__module__ = "engine"  # where pickle looks for it
    return opening  # type: ignore[return-value]
