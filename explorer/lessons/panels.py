"""Panels and phrases that several chapters use."""

from collections.abc import Collection, Mapping
from dataclasses import replace

import engine
from engine.network import Network
from engine.reversal.ordering import Arc
from explorer.drawing.networks import network_picture
from explorer.drawing.trees import tree_picture
from explorer.lessons.exhibits import Dial, Explorable, Graph, Table, still
from explorer.lessons.tree_walks import WalkPictures, walk_down


def percent(chance: float) -> str:
    return f"{chance:.0%}" if chance >= 0.1 or chance == 0 else f"{100 * chance:.2g}%"


def chance_of(network: Network, variable: str, value: str, **given: str) -> float:
    """The exact answer, in a static network."""
    answer = engine.exact(network, given, interest=[variable])
    return float(answer.estimates[variable][value].iloc[0])


def network_panel(
    network: Network,
    lit: Collection[Arc | str] = (),
    *,
    taught: Collection[str] = (),
    dim: Collection[str] = (),
    share: float = 1,
) -> Graph:
    """`lit` holds arcs and variables. Of sensor, interest and blocked, only the `taught` show."""
    sensors = network.sensors if "sensor" in taught else ()
    interest = network.interest if "interest" in taught else ()
    picture = network_picture(replace(network, sensors=sensors, interest=interest), dim=dim)
    marks = {"lit": [key for key, target in picture.targets.items() if target in list(lit)]}
    unsaid = {"edge reversible"}
    if "blocked" not in taught:
        unsaid.add("edge blocked")
        marks["plain"] = list(picture.tips)
    picture.legend = [entry for entry in picture.legend if entry[0] not in unsaid]
    return Graph(picture, marks, share=share)


def tree_panel(network: Network, variable: str, title: str = "", share: float = 1) -> Graph:
    picture = tree_picture(network, variable)
    picture.name = title or picture.name
    return Graph(picture, share=share)


def walk_panel(network: Network, variable: str, values: Mapping[str, int]) -> Graph:
    return WalkPictures(network).panel(variable, walk_down(network.cpts[variable], values).path)


def value_dials(network: Network, names: Collection[str]) -> list[Dial]:
    return [Dial(name, network.values(name)) for name in names]


def new_arcs(before: Network, after: Network) -> set[Arc]:
    return set(after.arcs()) - set(before.arcs())


def summary(title: str, headings: tuple[str, str], rows: Mapping[str, str]) -> Explorable:
    """The picture of a part's ending."""
    return still(Table(title, headings, list(rows.items())))
