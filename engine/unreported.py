"""What a policy reads of a sensor that has not reported yet: a random value, and not the truth.

Where sensors first report in slice 1, a policy can still test one in slice 0, or test its previous
value in slice 1. One tree serves every later slice, so the second is common.
"""

from collections.abc import Collection
from dataclasses import replace

from engine.names import PRIME
from engine.network import Network
from engine.policies import certain, even
from engine.trees import renamed, split, tested


def read_too_soon(network: Network, reported: Collection[str] = ()) -> tuple[str, ...]:
    """The sensors whose value in slice 0 a policy tests, where that value would tell it something.

    `reported` has those that were observed in slice 0 after all.
    """
    if not network.observed_from:
        return ()
    first = network.first_slice

    def readers(name: str) -> set[str]:
        now = {child for child in first.variables if name in first.parents(child)}
        now |= {reward for reward, tree in first.rewards.items() if name in tested(tree)}
        later = {**network.cpts, **network.rewards}.items()
        return now | {child for child, tree in later if name + PRIME in tested(tree)}

    def is_noise(name: str) -> bool:
        is_even = first.cpts[name] == even(len(network.variables[name]))
        return is_even and readers(name).issubset(network.decisions)

    return tuple(
        name
        for name in network.sensors
        if name not in reported and readers(name) & {*network.decisions} and not is_noise(name)
    )


def peeking_notes(network: Network, reported: Collection[str] = ()) -> tuple[str, ...]:
    """For a run of the network as it stands, without `as_reported`."""
    if not (early := read_too_soon(network, reported)):
        return ()
    return (
        f"The policy tests {', '.join(early)} of slice 0, before sensors first report. It reads "
        "the truth here, which no real controller could.",
    )


def as_reported(network: Network, reported: Collection[str] = ()) -> Network:
    """The policy tests a copy of each such sensor, which is random in slice 0 and true later."""
    if not (early := read_too_soon(network, reported)):
        return network
    variables, cpts = dict(network.variables), dict(network.cpts)
    initial, copies = dict(network.first_slice.cpts), {}
    for name in early:
        copy, size = f"{name} as reported", len(variables[name])
        while copy in variables or copy in network.rewards:
            copy += "_"
        variables[copy], initial[copy] = variables[name], even(size)
        cpts[copy] = split(name, (certain(value, size) for value in range(size)))
        copies[name] = copy
    for name in network.decisions:
        initial[name] = renamed(initial[name], copies)
        cpts[name] = renamed(cpts[name], {s + PRIME: copy + PRIME for s, copy in copies.items()})
    return replace(network, variables=variables, cpts=cpts, initial=initial)
