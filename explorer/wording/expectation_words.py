"""Verdicts on expectations, their repairs and the signs of arcs, in words."""

from collections.abc import Iterable, Sequence

from engine import words
from engine.inspection.expectations.repairs import Repair
from engine.inspection.expectations.verdicts import Status
from engine.inspection.signs import Sign
from engine.inspection.value_order import ascending
from engine.network import Network

_ORDERS_IN_LEGEND = 20  # characters
TITLES: dict[Status, str] = {
    "holds": "Holds",
    "broken": "Broken",
    "too-large": "Undecided",
    "impossible-evidence": "Undecided",
    "meaningless": "Meaningless",
}


def how_many(network: Network, able: Sequence[Repair], searched: bool = True) -> str:
    """Of the repairs that mend one expectation. None of several is called the culprit."""
    if not searched:
        return "The network is too large to look for the leaves that could mend it."
    found = "was found that mends" if network.dynamic else "can mend"  # there it takes a search
    if not able:
        return f"No single leaf {found} it without breaking another expectation."
    if len(able) == 1:
        return f"One leaf {found} it: that of {able[0].leaf_in_words(network)}."
    return f"Any one of {len(able):,} leaves can mend it, so you must judge which is wrong."


def change(network: Network, repair: Repair) -> str:
    """Such as "yes 0.04 → 0.26"."""
    numbers = zip(network.variables[repair.place.variable], repair.before, repair.leaf, strict=True)
    moved = [(value, old, new) for value, old, new in numbers if abs(new - old) > 1e-11]
    if len(repair.leaf) == 2:
        moved = moved[:1]
    return ", ".join(
        f"{value} {words.figure(old)} → {words.figure(new)}" for value, old, new in moved
    )


def sign(network: Network, parent: str, child: str, which: Sign) -> str:
    """It names the order of the values, on which a sign depends."""
    steps, levels = (
        [network.values(name)[value] for value in ascending(network.values(name)) or ()]
        for name in (parent, child)
    )
    start = f"As {parent} goes from {steps[0]} to {steps[-1]}"
    if len(levels) == 2:
        ends = {"raises": "more likely", "lowers": "less likely"}
        end = ends.get(which, "more likely in some places and less likely in others")
        return f"{start}, {child} = {levels[-1]} gets {end}."
    ends = {"raises": levels[-1], "lowers": levels[0]}
    end = ends.get(which, f"{levels[-1]} in some places and towards {levels[0]} in others")
    return f"{start}, {child} moves towards {end}."


def value_order(network: Network, name: str) -> str:
    """From the value that a sign counts as lowest to the highest, such as "no < yes"."""
    values = network.values(name)
    order = [values[value] for value in ascending(values) or ()]
    return " < ".join(order if len(order) < 4 else [order[0], "…", order[-1]])


def sign_legend(network: Network, names: Iterable[str]) -> str:
    """With as many orders as are short, first those that the values' names do not give away."""

    def is_telling(name: str) -> bool:
        return ascending(network.values(name)) != ascending(network.values(name)[::-1])

    orders: list[str] = []
    for order in dict.fromkeys(value_order(network, n) for n in sorted(names, key=is_telling)):
        if len("".join([*orders, order])) <= _ORDERS_IN_LEGEND:
            orders.append(order)
    return f"+ raises, − lowers, ± both ({', '.join(orders) or 'point at an arc'})"
