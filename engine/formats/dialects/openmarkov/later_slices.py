"""The slices after slice 0, as OpenMarkov expands them.

A slice that lacks a node takes a copy from the slice before, and the file's last slice repeats.
Our network has one tree for all later slices. So where those differ, a variable counts the slices,
and the tree tests it first. The same holds a timeless utility that reads a later slice.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace

from engine.errors import LimitError, Problem, TsarError
from engine.formats.dialects.openmarkov.counters import MAX_VALUES
from engine.formats.reading import Reading
from engine.formats.slices.open_as_dynamic import as_stated
from engine.formats.slices.pairing import Pairing, Place, as_seen_from
from engine.formats.slices.timeless import NOTHING
from engine.names import PRIME
from engine.network import Network
from engine.policies import certain
from engine.trees import Tree, joined_split, renamed, split, tested
from engine.words import some

_TWO_SLICES = "A dynamic network here has slice 0, and one form for all the slices after it."


def paid_in_one_slice(static: Network, places: Mapping[str, Place]) -> dict[str, int]:
    """The timeless utilities that read a slice after slice 0, each with the last that it reads."""
    lasts = {
        name: max((places[parent].slice for parent in tested(tree) if parent in places), default=0)
        for name, tree in static.rewards.items()
        if name not in places
    }
    return {name: last for name, last in lasts.items() if last}


def folded(reading: Reading, places: Mapping[str, Place], repeated: Collection[str]) -> Reading:
    """`repeated` has the nodes whose potential is SameAsPrevious."""
    static = reading.network
    one_off = paid_in_one_slice(static, places)
    places = {**places, **{name: Place(name, t) for name, t in one_off.items()}}
    pairing = Pairing("time slices", places, timeless_reads_start=True)
    _check_decisions(static, pairing)
    reading = as_stated(reading, pairing)
    last = max(1, pairing.slice_count - 1, *(t + 1 for t in one_off.values()))
    if last >= MAX_VALUES:
        cause = f"The file has a node in slice {last:,}, past the limit of {MAX_VALUES:,} slices."
        raise LimitError(Problem(cause, "Check the time slices of its variables."))
    later = {
        variable: _trees(static, pairing, copies, repeated, last, variable in one_off)
        for variable, copies in pairing.copies.items()
        if variable not in reading.network.decisions
    }
    # Folding says where it drops a later slice's tree, and here none is dropped.
    notes = [note for note in reading.notes if not (note.kind == "slices" and note.variable)]
    try:
        network = _with_trees(reading.network, later, last, notes)
    except LimitError:
        raise
    except TsarError as error:
        cause = f"The file's later slices cannot share one set of arcs. {error.problems[0].cause}"
        raise TsarError(Problem(cause, _TWO_SLICES)) from None
    return replace(reading, network=network, notes=tuple(notes))


def _check_decisions(static: Network, pairing: Pairing) -> None:
    places = pairing.places
    for name in (name for name in static.decisions if name not in places):
        for late in (p for p in static.declared_parents(name) if p in places and places[p].slice):
            cause = f"{name} has no slice, but is decided once {late} is known. "
            cause += "Here a decision is made in slice 0, or else in every slice."
            raise TsarError(Problem(cause, "In OpenMarkov, give it a slice, or remove that link."))
    for variable, copies in pairing.copies.items():
        free = {t: name for t, name in copies.items() if name in static.decisions}
        if free and len(free) < len(copies):
            cause = f"{variable} is a free decision in some slices, and not in others."
            remedy = "In OpenMarkov, impose its policy in every slice, or in none."
            raise TsarError(Problem(f"{cause} {_TWO_SLICES}", remedy))
        if not free or max(free) < 2:
            continue
        first = free.get(1) or free.get(0)
        known = {
            frozenset(as_seen_from(name, p, pairing) for p in static.declared_parents(name))
            for t, name in free.items()
            if t or name == first
        }
        if first is None or len(known) > 1:
            cause = f"The decision {variable} is not made in slice 1 as it is in slice {max(free)}."
            remedy = "In OpenMarkov, give it the same links in every slice from slice 1."
            raise TsarError(Problem(f"{cause} {_TWO_SLICES}", remedy))


def _trees(
    static: Network,
    pairing: Pairing,
    copies: Mapping[int, str],
    repeated: Collection[str],
    last: int,
    is_one_off: bool,
) -> list[Tree]:
    """One node's trees in slices 1 to `last`."""
    own = {}
    for t, name in sorted(copies.items()):
        if name not in repeated:
            tree = static.rewards.get(name) or static.cpts[name]
            own[t] = renamed(tree, {p: as_seen_from(name, p, pairing) for p in tested(tree)})
    if is_one_off:
        return [own.get(t, NOTHING) for t in range(1, last + 1)]
    # Before its first copy a utility is not earned, and nothing reads a variable.
    is_reward = copies[min(copies)] in static.rewards
    trees = [own.get(0, NOTHING if is_reward else own[min(own)])]
    for t in range(1, last + 1):
        trees.append(own.get(t, trees[-1]))
    return trees[1:]


def _with_trees(
    network: Network, later: Mapping[str, list[Tree]], last: int, notes: list[Problem]
) -> Network:
    clock = "Slice"
    while clock in network.variables or clock in network.rewards:
        clock += "_"
    trees = {name: joined_split(clock, [each[0], *each]) for name, each in later.items()}
    had, first = {**network.cpts, **network.rewards}, network.first_slice
    trees = {
        name: tree
        for name, tree in trees.items()
        if tree != (NOTHING if name in network.once else had[name])
    }
    if not trees:
        return network
    variables, initial = dict(network.variables), dict(network.initial or {})
    cpts = {name: trees.get(name, tree) for name, tree in network.cpts.items()}
    initial |= {name: first.cpts[name] for name in trees if name in cpts}
    if changing := [name for name, tree in trees.items() if clock in tested(tree)]:
        variables[clock] = (*map(str, range(last)), f"{last} or later")
        initial[clock] = certain(0, last + 1)
        steps = (certain(min(t + 1, last), last + 1) for t in range(last + 1))
        cpts[clock] = split(clock + PRIME, steps)
        cause = f"The slices after slice 0 differ in {some(changing, 6)}, "
        notes.append(Problem(f"{cause}so a new variable, {clock}, counts them.", kind="slices"))
    at_start = {name: first.rewards.get(name, NOTHING) for name in trees if name not in cpts}
    return replace(
        network,
        variables=variables,
        cpts=cpts,
        initial=initial,
        rewards={name: trees.get(name, tree) for name, tree in network.rewards.items()},
        initial_rewards={**network.initial_rewards, **at_start},
        once=tuple(name for name in network.once if name not in trees),
    )
