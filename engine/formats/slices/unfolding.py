"""From a dynamic network to a static one with two slices."""

import re
from collections.abc import Callable, Mapping

from engine import limits
from engine.errors import Problem
from engine.formats.names import map_names
from engine.formats.slices.timeless import NOTHING
from engine.names import PRIME, identifier
from engine.network import Network
from engine.trees import Tree, renamed
from engine.unrolling import unroll

_GAP = 200


def unfold(
    network: Network,
    first: Mapping[str, str],
    later: Mapping[str, str],
    labels: Mapping[str, str] | None = None,
) -> Network:
    """Names each node in slice 0 and in slice 1. One that `later` leaves out is timeless.

    In slice 1, a decision that is made once is a chance variable that repeats the choice.
    """
    onward = {**first, **later} | {name + PRIME: earlier for name, earlier in first.items()}
    copies = [
        (name, new, t) for t, names in enumerate((first, later)) for name, new in names.items()
    ]
    variables, cpts = unroll(network, [first, onward])
    arcs, decisions = {}, []
    rewards: dict[str, Tree] = {}
    for name, new, t in copies:
        part, names = (network, onward) if t else (network.first_slice, first)
        repeats = t and name in network.once
        if name not in network.variables:
            rewards[new] = NOTHING if repeats else renamed(part.rewards[name], names)
        if not repeats:
            arcs[new] = tuple(names[parent] for parent in part.declared_arcs.get(name, ()))
            decisions += [new] * (name in network.decisions)
    labels, findings = network.labels if labels is None else labels, network.saved_evidence
    xs = [x for x, _ in network.positions.values()] or [0]
    shift = max(xs) - min(xs) + _GAP  # slice 0 is drawn to the left
    return Network(
        variables,
        cpts,
        name=network.name,
        description=network.description,
        decisions=tuple(decisions),
        rewards=rewards,
        declared_arcs=arcs,
        saved_evidence={
            new: {0: findings[name][t]} for name, new, t in copies if t in findings.get(name, ())
        },
        notes={new: network.notes[name] for name, new, _ in copies if name in network.notes},
        value_notes={new: network.value_notes.get(name, {}) for name, new, _ in copies},
        labels={new: labels[name] for name, new, _ in copies if name in labels},
        positions={
            new: (at[0] + (t - 1) * shift, at[1])
            for name, new, t in copies
            if (at := network.positions.get(name))
        },
    )


def paid_at_start(network: Network) -> list[str]:
    """The rewards that slice 0 earns, whatever the last slice is."""
    earned = network.first_slice.rewards.items()
    return [name for name, tree in earned if tree != NOTHING and name not in network.terminal]


def labels_under(network: Network, names: Mapping[str, str]) -> dict[str, str]:
    """A name that a format cannot hold stays as the label, unless there is one already."""
    return {name: name for name, new in names.items() if new != name} | dict(network.labels)


def as_x0_xt(network: Network, notes: list[Problem], fit: Callable[[str], str]) -> Network:
    """The form that pyAgrum unrolls. Names are fitted first, so that each keeps its ending."""

    def fits(name: str) -> bool:
        both = [_stem(name) + ending for ending in "0t"]
        return all(fit(new) == new and len(new) <= limits.MAX_NAME_LENGTH for new in both)

    def fitted(name: str) -> str:
        return next(filter(fits, (name, identifier(name), f"{identifier(name)}_")))

    names = map_names([*network.variables, *network.rewards], fitted, "variable", notes)
    stems = {name: _stem(new) for name, new in names.items()}
    notes.append(Problem("The dynamic network is written as two slices, named X0 and Xt."))
    if example := next((stems[name] for name in names if stems[name] != names[name]), None):
        cause = f"An underscore keeps a name's last digit apart from its slice, as in {example}0."
        notes.append(Problem(cause))
    first, later = ({name: stem + ending for name, stem in stems.items()} for ending in "0t")
    first = {name: first[name] for name in (*network.variables, *paid_at_start(network))}
    return unfold(network, first, later, labels_under(network, names))


def _stem(name: str) -> str:
    """pyAgrum takes all the digits at the end of a name for its slice."""
    return f"{name}_" if re.search(r"\d_*\Z", name) else name
