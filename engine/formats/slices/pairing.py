"""Which variables of a static network are copies of one variable, and in which slice each lies."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from engine.errors import Problem, TsarError
from engine.names import PRIME
from engine.network import Network

# How the earlier and the later copy of X are named. Where two fit as well, the first is taken.
_PAIRED_NAMES = (
    ("X_0", "X_t"),
    ("X0", "Xt"),
    ("X_t-1", "X_t"),
    ("X_tm1", "X_t"),
    ("X[t-1]", "X[t]"),
    ("X(t-1)", "X(t)"),
    ("X_t", "X_t+1"),
    ("X_t", "X_t1"),
    ("X[t]", "X[t+1]"),
    ("X(t)", "X(t+1)"),
    ("X_past", "X_present"),
    *((name, "X") for name in ("XPrev", "X_prev", "XPrevious", "X_previous", "X_old", "X_t-1")),
    *((name, "X") for name in ("PrevX", "prev_X", "PreviousX", "previous_X")),
    *((name, "X") for name in ("X_TClone", "X_Interface", "T_X")),
    *(("X", name) for name in ("XNext", "X_next", "NextX", "next_X", "X'")),
)
# Where N is a number that grows with time, or shrinks with it.
_NUMBERED_NAMES = ("X_t_N", "X_tN", "X [N]", "X[N]", "X(N)", "X_N", "X N", "X.N", "tN_X", "XN")


class Place(NamedTuple):
    variable: str
    slice: int


class Pairing(NamedTuple):
    naming: str  # such as "X0/Xt"
    places: Mapping[str, Place]  # by name in the static network. Any other name is timeless.
    is_numbered: bool = False
    once: tuple[str, ...] = ()  # the decisions that have a slice, and yet are made only in slice 0
    terminal: tuple[str, ...] = ()  # the rewards that only the last slice earns
    timeless_reads_start: bool = False  # a timeless chance variable may have parents in slice 0

    @property
    def copies(self) -> dict[str, dict[int, str]]:
        """Each variable's names, by slice."""
        found: dict[str, dict[int, str]] = {}
        for name, place in self.places.items():
            found.setdefault(place.variable, {})[place.slice] = name
        return found

    @property
    def pairs(self) -> dict[str, str]:
        """From slice 0 to slice 1."""
        return {by[0]: by[1] for by in self.copies.values() if 0 in by and 1 in by}

    @property
    def slice_count(self) -> int:
        return 1 + max((place.slice for place in self.places.values()), default=0)


def as_seen_from(name: str, parent: str, pairing: Pairing) -> str:
    """What the tree of `name` calls `parent` in the dynamic network."""
    if parent not in pairing.places:
        return parent
    variable, slice_ = pairing.places[parent]
    earlier = name in pairing.places and slice_ < pairing.places[name].slice
    return variable + PRIME if earlier else variable


def pairings(network: Network) -> Iterator[Pairing]:
    """The pairings that the names suggest. Those that pair the most variables come first."""
    names = [*network.variables, *network.rewards]
    found = [each for each in (*_by_words(names), *_by_numbers(names)) if _paired(each[0].places)]
    for marked, usual in sorted(found, key=lambda each: -len(_paired(each[0].places))):
        yield _timed(network, marked._replace(places=_with_the_rest(network, marked.places, usual)))


def pairing_by_hand(network: Network, pairs: Mapping[str, str]) -> Pairing:
    """`pairs` leads from each earlier variable to its later copy."""
    names = [*pairs, *pairs.values()]
    network.require(name for name in names if name not in network.rewards)
    if not pairs:
        raise TsarError(Problem("No variables are paired.", "Name an earlier and a later one."))
    for name, count in Counter(names).items():
        if count > 1:
            raise TsarError(Problem(f"{name} is paired twice.", "Give it one partner."))
    for pairing in pairings(network):
        if pairing.pairs == pairs:
            return pairing
    marked = {earlier: Place(later, 0) for earlier, later in pairs.items()}
    marked |= {later: Place(later, 1) for later in pairs.values()}
    return Pairing("paired by hand", _with_the_rest(network, marked, usual=1))


# The names that carry the mark of a slice, and the slice whose names need none, if there is one.
_Suggestion = tuple[Pairing, int | None]


def _by_words(names: list[str]) -> Iterator[_Suggestion]:
    everything = "\n".join(names).lower()
    for templates in _PAIRED_NAMES:
        if not all(template.replace("X", "").lower() in everything for template in templates):
            continue
        marked: dict[str, Place] = {}
        for slice_, template in enumerate(templates):
            if template != "X":
                matches = _matches(template, names)
                marked |= {name: Place(found["stem"], slice_) for name, found in matches.items()}
        usual = templates.index("X") if "X" in templates else None
        if usual is not None:
            stems = {place.variable for place in marked.values()}
            marked |= {name: Place(name, usual) for name in names if name in stems}
        if templates == ("X0", "Xt"):  # we write Pump1 as Pump1_0, since Pump10 is slice 10 of Pump
            marked = {
                name: place._replace(variable=re.sub(r"(\d_*)_\Z", r"\1", place.variable))
                for name, place in marked.items()
            }
        yield Pairing("/".join(templates), marked), usual


def _by_numbers(names: list[str]) -> Iterator[_Suggestion]:
    for template in _NUMBERED_NAMES:
        matches = _matches(template, names)
        timed = {name: Place(found["stem"], int(found["time"])) for name, found in matches.items()}
        stems = {place.variable for place in timed.values()}
        # GeNIe and Netica unroll X as X, X_1, X_2 and as X, X1, X2.
        timed |= {name: Place(name, -1) for name in names if name in stems and name not in timed}
        spelt = {
            timed[name].slice: template.replace("N", matches[name]["time"])
            if name in matches
            else "X"
            for name in _paired(timed)
        }
        for times in (sorted(spelt), sorted(spelt, reverse=True)) if len(spelt) > 1 else ():
            slice_of = {time: index for index, time in enumerate(times)}
            marked = {
                name: Place(variable, slice_of[time])
                for name, (variable, time) in timed.items()
                if time in slice_of
            }
            naming = "/".join(spelt[time] for time in times[:2])
            yield Pairing(f"{naming}/…" if len(times) > 2 else naming, marked, True), None


def _matches(template: str, names: list[str]) -> dict[str, re.Match[str]]:
    before, _, after = map(re.escape, template.partition("X"))
    if template in _NUMBERED_NAMES:
        before, after = (part.replace("N", "(?P<time>[0-9]{1,9})") for part in (before, after))
    pattern = re.compile(f"{before}(?P<stem>.+?){after}", re.IGNORECASE)
    return {name: found for name in names if (found := pattern.fullmatch(name))}


def _paired(marked: Mapping[str, Place]) -> list[str]:
    counts = Counter(place.variable for place in marked.values())
    return [name for name, place in marked.items() if counts[place.variable] > 1]


def _with_the_rest(
    network: Network, marked: Mapping[str, Place], usual: int | None
) -> dict[str, Place]:
    """Places the names that have no partner, by their marks and their parents."""
    places = {name: marked[name] for name in _paired(marked)}
    first = [name for name, place in places.items() if place.slice == 0]
    at_start = network.ancestors(name for name in first if name in network.variables)
    for name in (*network.order, *network.rewards):
        if name in places:
            continue
        parents = network.reward_parents(name) if name in network.rewards else network.parents(name)
        slices = [places[parent].slice for parent in parents if parent in places]
        if name in network.decisions:  # one that knows only the start may be made just once
            known = (places.get(parent) for parent in network.declared_parents(name))
            slices += [place.slice for place in known if place and place.slice]
        if name in marked and (name not in at_start or marked[name].slice == 0):
            places[name] = marked[name]
            continue
        if usual is not None and name not in at_start:
            slices.append(usual)
        if slices:
            places[name] = Place(name, max(slices))
    return places


def _timed(network: Network, pairing: Pairing) -> Pairing:
    """Two slices are a pattern to repeat. Three or more show what happens only at either end."""
    last = pairing.slice_count - 1
    if last < 2:
        return pairing
    lone = {
        name: slice_
        for by in pairing.copies.values()
        for slice_, name in by.items()
        if len(by) == 1 and (name in network.rewards or name in network.decisions)
    }
    return pairing._replace(
        places={name: place for name, place in pairing.places.items() if lone.get(name) != 0},
        terminal=tuple(name for name in network.rewards if lone.get(name) == last),
    )
