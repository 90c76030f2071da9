"""What the writers of table formats share: a static network, legal names and one table each."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from engine import limits
from engine.errors import LimitError, Problem
from engine.formats.names import map_names
from engine.formats.two_slice import as_static
from engine.network import Network
from engine.tables import Table, to_table


class Family(NamedTuple):
    name: str
    values: tuple[str, ...]
    parents: tuple[str, ...]
    table: Table


def families(
    network: Network,
    notes: list[Problem],
    fit_variable: Callable[[str], str] = str,
    fit_value: Callable[[str], str] = str,
) -> dict[str, Family]:
    """Every variable in declared order, by the name that the target will know it by."""
    if network.sensors or network.interest or network.reversal_order:
        cause = "This format has no place for sensors, variables of interest or a reversal order."
        notes.append(Problem(cause, "Save as YAML to keep them."))
    if network.dynamic:
        notes.append(Problem("The dynamic network is written as two slices, named X0 and Xt."))
        network = as_static(network)
    cells = sum(network.rows((*network.parents(name), name)) for name in network.variables)
    if cells > limits.MAX_TABLE_CELLS:
        cause = f"As tables, the network has {cells:,} cells, "
        cause += f"past the limit of {limits.MAX_TABLE_CELLS:,}."
        raise LimitError(Problem(cause, "Save it as YAML, which keeps the trees."))
    names = map_names(list(network.variables), fit_variable, "variable", notes)
    return {
        names[name]: Family(
            names[name],
            tuple(map_names(values, fit_value, f"value of {name} named", notes).values()),
            tuple(names[parent] for parent in network.parents(name)),
            to_table(network, name),
        )
        for name, values in network.variables.items()
    }


def spell(numbers: Iterable[float], separator: str = " ") -> str:
    """Every digit is kept. An exponent follows a decimal point, which some readers require."""
    words = (repr(float(p)) for p in numbers)
    return separator.join(w.replace("e", ".0e") if "." not in w else w for w in words)
