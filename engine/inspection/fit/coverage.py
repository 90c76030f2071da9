"""What a set of cases could not check, so that no findings is not taken for a right network."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from engine.inspection.fit.leaf_counts import Site, Tally
from engine.inspection.fit.significance import is_even
from engine.inspection.impossible_contexts import Support
from engine.network import Network
from engine.trees import Context, context_at

ENOUGH = 100  # cases at a leaf. With fewer, a number that is wrong by 0.25 may well pass


@dataclass(frozen=True, eq=False)
class Coverage:
    """Every leaf that could be wrong is in one of `checked`, `indirect`, `too_few` and `unseen`.

    A leaf that cannot be reached, or whose variable has one value, is in none.
    """

    checked: tuple[Tally, ...]  # by enough cases that show it
    indirect: tuple[Tally, ...]  # only through other variables, where errors can hide each other
    too_few: tuple[Tally, ...]  # the cases show its variables, but too few reach it
    unseen: tuple[Tally, ...]  # it needs an unrecorded variable, and the rest say too little
    unrecorded: tuple[str, ...]  # variables

    @property
    def unchecked(self) -> tuple[Tally, ...]:
        return (*self.too_few, *self.unseen)

    @property
    def even(self) -> tuple[Tally, ...]:
        """The unchecked leaves that give every value the same probability, as new leaves do."""
        return tuple(tally for tally in self.unchecked if is_even(tally.leaf))

    @property
    def leaves(self) -> int:
        return len(self.checked) + len(self.indirect) + len(self.unchecked)

    @property
    def complete(self) -> bool:
        return len(self.checked) == self.leaves

    def reasons(self) -> list[tuple[Tally, str]]:
        """Each leaf that is not `checked`, with a tag for programs."""
        tags = dict.fromkeys(self.too_few, "too-few") | dict.fromkeys(self.unseen, "unrecorded")
        tags |= dict.fromkeys(self.even, "never-fitted") | dict.fromkeys(self.indirect, "indirect")
        return list(tags.items())


def coverage(
    network: Network,
    tallies: Mapping[Site, list[Tally]],
    unrecorded: tuple[str, ...],
    worth: Mapping[Tally, float],
) -> Coverage:
    """`worth` is what other variables tell of a leaf, as a number of cases that show it."""
    checked, indirect, too_few, unseen = (list[Tally]() for _ in range(4))
    support = cache(lambda initial: Support(network.first_slice if initial else network))
    test_for = cache(lambda initial, variable: support(initial).test_for(variable))

    def can_be_reached(site: Site, context: Context) -> bool:
        # Slice 0 uses a tree too, unless it has its own, and may reach other leaves of it.
        is_shared = network.dynamic and site.variable not in (network.initial or ())
        slices = (False, True) if is_shared else (site.initial,)
        return all(context.values()) and any(test_for(i, site.variable)(context) for i in slices)

    for site, own in tallies.items():
        for tally in (tally for tally in own if len(tally.leaf) > 1):
            context = context_at(site.tree(network), tally.path)
            if tally.cases >= ENOUGH:
                checked.append(tally)
            elif worth.get(tally, 0) >= ENOUGH:
                indirect.append(tally)
            elif tally.cases or can_be_reached(site, context):
                names = map(network.base, (site.variable, *context))
                (too_few if set(unrecorded).isdisjoint(names) else unseen).append(tally)
    return Coverage(tuple(checked), tuple(indirect), tuple(too_few), tuple(unseen), unrecorded)
