"""From a static network with a copy of each variable per slice to the dynamic network."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from engine import limits
from engine.errors import LimitError, Problem, TsarError
from engine.expectations import Expectation, Given
from engine.formats.arcs import Arcs, declared_arcs
from engine.formats.slices.pairing import Pairing, Place, as_seen_from
from engine.formats.slices.timeless import NOTHING
from engine.names import PRIME
from engine.network import Network
from engine.policies import even
from engine.trees import Context, Tree, paired, renamed, tested
from engine.validation.timing import repeating
from engine.words import some

CARRY_ON = "Add a variable that carries the older value one slice on."
_SAME = 1e-6  # files round their numbers


class Folded(NamedTuple):
    network: Network
    later: dict[str, str]  # the static names whose trees are under `cpts`, and what they became
    first: dict[str, str]  # the same, for `initial`
    differences: tuple[Problem, ...]  # what the dynamic network does not keep
    assumptions: tuple[Problem, ...]  # what it has that the static one does not spell out


def fold(static: Network, pairing: Pairing, lean: bool = False) -> Folded:
    """Slice 0 gives the initial trees, and slice 1 those of every later slice.

    `lean` keeps an initial tree only where it differs from the later one, and orders the variables
    by their first copies.
    """
    if fault := next(_faults(static, pairing), None):
        raise TsarError(Problem(*fault))
    return _Folder(static, pairing).fold(lean)


def _faults(static: Network, pairing: Pairing) -> Iterator[tuple[str, str]]:
    """Each with its cause and its remedy."""
    places, copies = pairing.places, pairing.copies
    at_start = {*static.decisions, *static.rewards}  # these happen once, and may read slice 0
    for name, tree in {**static.cpts, **static.rewards}.items():
        if name not in places and name in copies:
            yield f"{name} has no slice, but others of that name have one.", "Rename it."
        if name in places:
            variable, slice_ = places[name]
            twin = next(iter(copies[variable].values()))
            if (rival := copies[variable][slice_]) != name:
                yield f"{name} and {rival} are one variable in one slice.", "Rename one."
            if static.variables.get(name) != static.variables.get(twin):
                yield f"{name} and {twin} do not have the same values.", "Make them agree."
        may_read_start = name in at_start or pairing.timeless_reads_start
        for parent in (parent for parent in tested(tree) if parent in places):
            arc = f"The arc {parent} -> {name}"
            if name not in places and not places[parent].slice and may_read_start:
                continue
            if name not in places:
                yield f"{name} has no slice, but its parent {parent} has one.", "Give it a slice."
            elif places[parent].slice > places[name].slice:
                yield f"{arc} runs back in time.", "Check which slice each lies in."
            elif (order := places[name].slice - places[parent].slice) > 1:
                yield f"{arc} is of order {order}, and a slice reads only the one before.", CARRY_ON


class _Folder:
    def __init__(self, static: Network, pairing: Pairing) -> None:
        self.static, self.pairing, self.copies = static, pairing, pairing.copies
        self.trees = {name: static.cpts[name] for name in static.variables} | dict(static.rewards)
        self.timeless = [name for name in static.variables if name not in pairing.places]
        self.first = {by[0]: name for name, by in self.copies.items() if 0 in by and len(by) > 1}
        chosen = {by[min(by.keys() - {0}, default=0)]: name for name, by in self.copies.items()}
        chosen |= {name: name for name in self.timeless}
        self.once = [n for n in (*static.decisions, *static.rewards) if n not in pairing.places]
        chosen |= {name: name for name in self.once}
        self.later = {name: chosen[name] for name in self.trees if name in chosen}

    def fold(self, lean: bool) -> Folded:
        static = self.static
        if sum(len(static.variables[n]) ** 2 for n in self.timeless) > limits.MAX_TABLE_CELLS:
            cause = f"The timeless variables pass the limit of {limits.MAX_TABLE_CELLS:,} cells."
            raise LimitError(Problem(cause, "Give them fewer values."))
        sources = {new: old for old, new in self.later.items() if old in static.variables}
        if lean:
            sources = {new: sources[new] for new in self.named(static.variables)}
        variables = {new: static.variables[old] for new, old in sources.items()}
        cpts = {new: self.tree(old) for new, old in sources.items()}
        initial = {new: self.tree(old) for old, new in self.first.items() if new in variables}
        if lean:
            initial = {name: tree for name, tree in initial.items() if tree != cpts[name]}
        for name in self.timeless:
            initial[name], cpts[name] = cpts[name], repeating(name, len(variables[name]))
        blind = [
            name
            for name, tree in cpts.items()
            if name not in initial and not variables.keys() >= set(tested(tree))
        ]
        initial |= {name: even(len(variables[name])) for name in blind}

        rewards = {new: self.tree(old) for old, new in self.later.items() if new not in variables}
        initial_rewards = dict(self.initial_rewards(rewards))
        trees = cpts | rewards, initial | initial_rewards
        once = list(
            dict.fromkeys((*self.named((*self.once, *self.pairing.once)), *self.repeated(cpts)))
        )
        for name in [name for name in initial_rewards if rewards[name] == NOTHING]:
            rewards[name] = initial_rewards.pop(name)
            once.append(name)
        first = {old: new for old, new in self.first.items() if new in initial}
        first |= {name: name for name in self.timeless}
        notes: list[Problem] = []
        arcs, initial_arcs = folded_arcs(static, self.pairing, self.later, *trees, notes)
        for name in once:  # whose arcs are those of slice 0
            kept = () if name in rewards and name in self.copies else arcs.get(name, ())
            arcs[name] = initial_arcs.pop(name, kept)
        network = replace(
            static,
            variables=variables,
            cpts=cpts,
            initial=initial,
            sensors=self.named(static.sensors),
            interest=self.named(static.interest),
            reversal_order=self.named(static.reversal_order),
            decisions=self.named(static.decisions),
            rewards=rewards,
            initial_rewards=initial_rewards,
            once=tuple(once),
            terminal=self.named(self.pairing.terminal),
            declared_arcs=arcs,
            initial_arcs=initial_arcs,
            **carried(static, self.pairing, self.later),
        )
        later = {old: new for old, new in self.later.items() if old in self.pairing.places}
        differences = (*self.differences(network), *self.gaps(blind), *notes)
        return Folded(network, later, first, differences, tuple(self.assumptions(network)))

    def repeated(self, cpts: dict[str, Tree]) -> Iterator[str]:
        """The decisions of slice 0 whose later copy is no decision, and only repeats the choice."""
        static = self.static
        for old in (old for old in static.decisions if old in self.first):
            name = self.first[old]
            is_alone = sum(copy in static.decisions for copy in self.copies[name].values()) == 1
            if is_alone and cpts[name] == repeating(name, len(static.variables[old])):
                yield name

    def initial_rewards(self, rewards: dict[str, Tree]) -> Iterator[tuple[str, Tree]]:
        """A reward that the file does not have in slice 0 is not earned there."""
        terminal = self.named(self.pairing.terminal)
        for name in (name for name in rewards if name in self.copies and name not in terminal):
            reads_back = any(parent.endswith(PRIME) for parent in tested(rewards[name]))
            start = self.tree(self.copies[name][0]) if 0 in self.copies[name] else NOTHING
            if any(_unlike(start, NOTHING if reads_back else rewards[name], tolerance=0)):
                yield name, start

    def named(self, names: Iterable[str]) -> tuple[str, ...]:
        places = self.pairing.places
        return tuple(dict.fromkeys(places[n].variable if n in places else n for n in names))

    def tree(self, name: str) -> Tree:
        tree = self.trees[name]
        names = {parent: as_seen_from(name, parent, self.pairing) for parent in tested(tree)}
        return renamed(tree, names)

    def differences(self, network: Network) -> Iterator[Problem]:
        for source, variable in self.later.items():
            kept = self.tree(source)
            found = {
                name: where
                for slice_, name in sorted(self.copies.get(variable, {}).items())
                if name != source and slice_
                if (where := _difference(network, variable, kept, self.tree(name)))
            }
            if found:
                name, where = next(iter(found.items()))
                cause = f"The slices differ: {some(found)} against {source}, whose tree is used. "
                yield Problem(f"{cause}In {name}{where}.", variable=variable, kind="slices")

    def gaps(self, blind: list[str]) -> Iterator[Problem]:
        if blind:
            cause = f"The file has no tree in slice 0 for {some(blind)}, so there it is uniform."
            yield Problem(cause, kind="slices")

    def assumptions(self, network: Network) -> Iterator[Problem]:
        unpaid = [name for name, tree in network.initial_rewards.items() if tree == NOTHING]
        for cause, names in (
            (
                "Timeless, with one value in all slices",
                [n for n in self.timeless if n not in self.once],
            ),
            ("Decided or earned once, in slice 0", network.once),
            ("Earned from slice 1 on", unpaid),
            ("Earned in the last slice only", network.terminal),
        ):
            if names:
                yield Problem(f"{cause}: {some(names)}.", kind="slices")
        count, timed = self.pairing.slice_count, {*unpaid, *network.terminal}
        if patchy := [n for n, by in self.copies.items() if len(by) < count and n not in timed]:
            cause = f"Only some of the file's slices have {some(patchy)}. "
            cause += "A dynamic network has every variable in every slice."
            yield Problem(cause, kind="slices")


def _unlike(
    kept: Tree, other: Tree, tolerance: float = _SAME
) -> Iterator[tuple[Context, int, float, float]]:
    """Where two trees disagree: the context, the place in the leaf, and both numbers."""
    for context, leaves in paired(kept, other) if kept != other else ():
        for index, (ours, theirs) in enumerate(zip(*leaves, strict=True)):
            # An amount may be in any unit, so a small one is no rounding error.
            scale = max(abs(ours), abs(theirs)) if len(leaves[0]) == 1 else 1
            if abs(ours - theirs) > tolerance * scale:
                yield context, index, ours, theirs


def _difference(network: Network, variable: str, kept: Tree, other: Tree) -> str:
    """The first place where the other tree disagrees, in words, or "" if there is none."""
    for context, index, ours, theirs in _unlike(kept, other):
        where = f", where {network.describe(context)}" if context else ""
        if variable in network.rewards:
            return f"{where}, the reward is {theirs:g}, not {ours:g}"
        value = network.values(variable)[index]
        return f"{where}, {value} has the probability {theirs:g}, not {ours:g}"
    return ""


def folded_arcs(
    static: Network,
    pairing: Pairing,
    later: Mapping[str, str],
    trees: Mapping[str, Tree],
    initial: Mapping[str, Tree],
    notes: list[Problem],
) -> tuple[Arcs, Arcs]:
    """The declared arcs of the later slices, and those of slice 0 where they may differ.

    `later` leads from each static name that stands for the later slices to its dynamic name.
    """
    places, copies, lost = pairing.places, pairing.copies, list[str]()

    def parents(name: str) -> Iterator[str]:
        own = places[name].slice if name in places else 0
        for parent in static.declared_parents(name):
            if parent not in places or own - places[parent].slice in (0, 1):
                yield as_seen_from(name, parent, pairing)
            else:
                lost.append(f"{parent} -> {name}")

    onward, start = {}, {}
    for old, new in later.items():
        if old in places or old in static.rewards:
            onward[new] = tuple(parents(old))
        else:
            start[new] = tuple(parents(old))
        if (first := copies.get(new, {}).get(0, old)) != old:
            own = tuple(parents(first))
            if new in initial or (first in static.decisions and set(own) != set(onward[new])):
                start[new] = own
            else:
                onward[new] += own
    if lost:
        cause = "These arcs are left out, since a slice reads only itself and the one before: "
        notes.append(Problem(f"{cause}{some(lost)}.", kind="slices"))
    decisions = {places[name].variable if name in places else name for name in static.decisions}
    arcs = declared_arcs(onward, trees, [name for name in onward if name in decisions], notes)
    at_start = {
        name: tuple(dict.fromkeys((*names, *tested(initial.get(name, trees[name])))))
        for name, names in start.items()
        if name in decisions or set(names) - set(tested(initial[name]))
    }
    return arcs, at_start


def carried(static: Network, pairing: Pairing, later: Mapping[str, str]) -> dict[str, Any]:
    """The fields that are keyed by name, under the dynamic network's names."""

    def place(name: str) -> Place:
        return pairing.places.get(name, Place(name, 0))

    evidence: dict[str, dict[int, Any]] = {}
    for name, by_slice in static.saved_evidence.items():
        for t, seen in by_slice.items():
            evidence.setdefault(place(name).variable, {})[place(name).slice + t] = seen
    texts: dict[str, dict[str, None]] = {}
    for name, text in static.notes.items():
        texts.setdefault(place(name).variable, {})[text] = None
    value_notes: dict[str, dict[str, str]] = {}
    for name, by_value in static.value_notes.items():
        value_notes.setdefault(place(name).variable, {}).update(by_value)
    return {
        "labels": dict(_labels(static, pairing, later)),
        "positions": {later[name]: at for name, at in static.positions.items() if name in later},
        "criteria": {later[name]: c for name, c in static.criteria.items() if name in later},
        "notes": {name: "\n".join(each) for name, each in texts.items()},
        "value_notes": value_notes,
        "saved_evidence": evidence,
        "expectations": tuple(_in_slices(each, place) for each in static.expectations),
    }


def _in_slices(expectation: Expectation, place: Callable[[str], Place]) -> Expectation:
    """One about Xt becomes one about X at slice 1. A trend can look one slice back at most."""
    t = place(expectation.variable).slice

    def moved(given: Given) -> Given:
        name, at = place(given.variable)
        if given.values:
            return Given(name, given.values, at)
        return given._replace(variable={t: name, t - 1: name + PRIME}.get(at, given.variable))

    return expectation.rewritten(moved)


def _labels(
    static: Network, pairing: Pairing, later: Mapping[str, str]
) -> Iterator[tuple[str, str]]:
    """A label that changes with the slice names the copy, and not the variable."""
    labels, copies = static.labels, pairing.copies
    for old, new in later.items():
        spellings = {labels.get(name) for name in copies.get(new, {}).values()}
        if old in labels and (old == new or len(spellings) == 1):
            yield new, labels[old]
