"""Networks to and from pyAgrum and pgmpy objects. Neither library is imported until it is needed.

A dynamic network goes out in the X0/Xt form, and comes back with `dynamic=True`.
"""

import importlib
import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np

from engine.arguments import switch, wrong_type
from engine.errors import Problem, TsarError
from engine.formats.draft import Reading
from engine.formats.files import NetworkOrPath, open_network
from engine.formats.names import map_names
from engine.formats.omissions import holdable, note_expectations, note_policies
from engine.formats.slices.open_as_dynamic import as_dynamic, as_stated
from engine.formats.slices.pairing import Pairing, Place
from engine.formats.slices.timeless import timeless_variables
from engine.formats.slices.unfolding import as_x0_xt, unfold
from engine.formats.table_draft import TableDraft
from engine.formats.table_writer import Family, Target, tabulated
from engine.network import Network
from engine.words import some


def to_pyagrum(network: NetworkOrPath, *, temporal: bool = False, diagram: bool = False) -> Any:
    """Makes a pyAgrum model of a network, with every declared arc.

    Args:
        network: The network, or its file. A dynamic one becomes two slices, named X0 and Xt.
        temporal: Makes a dynamic network a KTBN of order 2 instead.
        diagram: Makes an InfluenceDiagram, which keeps decisions and rewards, but no policy.

    Returns:
        A BayesNet unless another kind is asked for. There a decision is a chance variable that
        follows the policy. Whatever is left out is reported as a warning.

    >>> from engine import Leaf, Network
    >>> coin = Network({"Coin": ("heads", "tails")}, {"Coin": Leaf((0.25, 0.75))})
    >>> model = to_pyagrum(coin)
    >>> model.cpt("Coin").tolist()
    [0.25, 0.75]
    """
    diagram = switch(diagram, "diagram option")
    network, pyagrum = open_network(network, to_decide=diagram), _library("pyagrum")
    as_ktbn = switch(temporal, "temporal option") and network.dynamic
    if as_ktbn and diagram:
        raise TsarError(Problem("A KTBN has no decisions.", "Leave out `temporal` or `diagram`."))
    model = pyagrum.InfluenceDiagram() if diagram else pyagrum.BayesNet(network.name)
    every = _families(network, as_ktbn, diagram).values()
    for family in every:
        add = getattr(model, f"add{family.kind.title()}Node") if diagram else model.add
        add(pyagrum.LabelizedVariable(family.name, family.note, list(family.values or ["0"])))
    for family in every:
        for parent in reversed(family.parents):  # in pyAgrum, the first parent changes fastest
            model.addArc(parent, family.name)
        if family.kind != "decision":
            table = model.utility if family.kind == "utility" else model.cpt
            table(family.name).fillWith(family.table.ravel().tolist())
    return _library("pyagrum.ktbn").KTBN.fromBN(model) if as_ktbn else model


def from_pyagrum(model: Any, *, dynamic: bool = False) -> Network:
    """Makes a network of a pyAgrum model, with each table as a tree and with every arc.

    Args:
        model: A BayesNet, an InfluenceDiagram, or a KTBN, which is always dynamic.
        dynamic: Takes the variables as the slices that their names suggest, such as X0 and Xt.

    Returns:
        The network. Whatever was assumed is reported as a warning.

    >>> import pyagrum
    >>> from_pyagrum(pyagrum.fastBN("Rain->Wet")).declared_parents("Wet")
    ('Rain',)
    """
    dynamic = switch(dynamic, "dynamic option")
    if hasattr(model, "temporalVarNames"):
        return _from_ktbn(model)
    if not hasattr(model, "cpt"):
        remedy = "Pass a BayesNet, an InfluenceDiagram or a KTBN."
        raise TsarError(Problem(f"A {type(model).__name__} is not supported.", remedy))
    reading = _reading(_agrum_families(model))
    return _warned(as_dynamic(reading) if dynamic else reading)


def to_pgmpy(network: NetworkOrPath) -> Any:
    """Makes a pgmpy model of a network, with every declared arc.

    Args:
        network: The network, or its file. A dynamic one becomes two slices, named X0 and Xt.

    Returns:
        A DiscreteBayesianNetwork. There a decision is a chance variable that follows the policy.
        Whatever is left out is reported as a warning.

    >>> from engine import Leaf, Network
    >>> coin = Network({"Coin": ("heads", "tails")}, {"Coin": Leaf((0.25, 0.75))})
    >>> to_pgmpy(coin).get_cpds("Coin").values.tolist()
    [0.25, 0.75]
    """
    network = open_network(network)
    model = _library("pgmpy.models").DiscreteBayesianNetwork()
    tabular = _library("pgmpy.factors.discrete").TabularCPD
    every = _families(network, False)
    model.add_nodes_from(every)
    model.add_edges_from([(p, name) for name, family in every.items() for p in family.parents])
    for name, values, parents, table, *_ in every.values():
        states = {other: list(every[other].values) for other in (name, *parents)}
        columns = table.reshape(-1, len(values)).T
        evidence = [list(parents), list(table.shape[:-1])] if parents else [None, None]
        model.add_cpds(tabular(name, len(values), columns, *evidence, state_names=states))
    return model


def from_pgmpy(model: Any, *, dynamic: bool = False) -> Network:
    """Makes a network of a pgmpy model, with each table as a tree and with every arc.

    Args:
        model: A DiscreteBayesianNetwork, or a DynamicBayesianNetwork.
        dynamic: Folds the slices into a dynamic network. Without it, the nodes (X, 0) and (X, 1)
            become the variables X_0 and X_1 of a static one.

    Returns:
        The network. Whatever was assumed is reported as a warning.

    >>> from engine import Leaf, Network
    >>> coin = Network({"Coin": ("heads", "tails")}, {"Coin": Leaf((0.25, 0.75))})
    >>> from_pgmpy(to_pgmpy(coin)) == coin
    True
    """
    dynamic = switch(dynamic, "dynamic option")
    if not hasattr(model, "get_cpds"):
        raise wrong_type(model, "model", "a DiscreteBayesianNetwork or a DynamicBayesianNetwork")
    notes: list[Problem] = []
    every, places = pgmpy_families(model, notes)
    reading = _reading(every, notes)
    if dynamic:
        reading = as_stated(reading, Pairing("X_0/X_1", places)) if places else as_dynamic(reading)
    return _warned(reading)


def _families(network: Network, as_ktbn: bool, diagram: bool = False) -> dict[str, Family]:
    notes: list[Problem] = []
    plain = holdable(network, notes, diagram)
    note_expectations(network, notes)
    note_policies(plain, notes)
    if as_ktbn:
        plain = _in_brackets(plain, notes)
    elif plain.dynamic:
        plain = as_x0_xt(plain, notes, str)
    for note in notes:
        if note.kind in ("left-out", "renamed"):
            warnings.warn(str(note), stacklevel=3)
    return tabulated(plain, notes, Target())


def _in_brackets(network: Network, notes: list[Problem]) -> Network:
    """As a KTBN names its nodes: X[0] and X[1], and a timeless variable without brackets."""
    timeless = timeless_variables(network)
    if len(timeless) == len(network.variables):
        timeless = set()  # with no brackets at all, pyAgrum would take digits for slices
    names = map_names(list(network.variables), _without_brackets, "variable", notes)
    first = {name: new if name in timeless else f"{new}[0]" for name, new in names.items()}
    later = {name: f"{new}[1]" for name, new in names.items() if name not in timeless}
    return unfold(network, first, later)


def _without_brackets(name: str) -> str:
    return name.replace("[", "(").replace("]", ")")


def _agrum_families(model: Any) -> list[Family]:
    every, is_diagram = [], hasattr(model, "isDecisionNode")
    for node in sorted(model.nodes()):
        name, values = model.variable(node).name(), tuple(model.variable(node).labels())
        note = model.variable(node).description()
        if is_diagram and model.isDecisionNode(node):
            known = tuple(model.variable(parent).name() for parent in sorted(model.parents(node)))
            every.append(Family(name, values, known, np.empty(0), "decision", note=note))
            continue
        kind = "utility" if is_diagram and model.isUtilityNode(node) else "chance"
        cpt = model.utility(node) if kind == "utility" else model.cpt(node)
        parents = tuple(cpt.variable(axis).name() for axis in range(cpt.nbrDim() - 1, 0, -1))
        every.append(Family(name, values, parents, np.asarray(cpt.toarray()), kind, note=note))
    return every


def _from_ktbn(model: Any) -> Network:
    places = {
        f"{name}[{slice_}]": Place(name, slice_)
        for name in model.temporalVarNames()
        for slice_ in range(model.k())
    }
    reading = as_stated(_reading(_agrum_families(model.toBN())), Pairing("X[0]/X[1]", places))
    if differences := [note.cause for note in reading.notes if note.kind == "slices"]:
        cause = f"This KTBN of order {model.k()} cannot be held in two slices. {differences[0]}"
        raise TsarError(Problem(cause, "Give every slice after the first the same tables."))
    return _warned(reading, stacklevel=4)


def _reading(every: list[Family], notes: Iterable[Problem] = ()) -> Reading:
    draft = TableDraft()
    draft.notes += notes
    for family in every:
        draft.declare_node(0, family.name, family.kind, family.values)
    for family in every:
        draft.comment(family.name, "" if family.note == family.name else family.note)
        if family.kind == "decision":
            draft.inform(0, family.name, family.parents)
        else:
            draft.flat_table(0, family.name, family.parents, family.table.ravel().tolist())
    return draft.finish()


def _warned(reading: Reading, stacklevel: int = 3) -> Network:
    for note in reading.notes:
        warnings.warn(str(note), stacklevel=stacklevel)
    return reading.network


def _library(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        package = name.partition(".")[0]
        cause, remedy = f"{name} is not installed.", f"Run: pip install --upgrade {package}"
        raise TsarError(Problem(cause, remedy)) from None


def pgmpy_families(model: Any, notes: list[Problem]) -> tuple[list[Family], dict[str, Place]]:
    """One family per node, and the slice of each node that has one."""
    cpds = {_name(cpd.variable): cpd for cpd in model.cpds if hasattr(cpd, "state_names")}
    nodes = {_name(node): node for node in model.nodes()}
    places = {
        name: Place(str(node[0]), node[1]) for name, node in nodes.items() if _has_slice(node)
    }
    twins = {name: f"{variable}_{1 - slice_}" for name, (variable, slice_) in places.items()}
    own = {name: tuple(map(str, cpd.state_names[cpd.variable])) for name, cpd in cpds.items()}
    values = {name: _both(own.get(name), own.get(twins.get(name, ""))) for name in nodes}
    every = {name: _family(cpds[name], own, values, notes) for name in nodes if name in cpds}
    problems = []
    for name, node in nodes.items():
        if name in every:
            continue
        # What initialize_initial_state() would do: a slice with no CPD takes the other slice's.
        twin, parents = every.get(twins.get(name, "")), set(map(_name, model.predecessors(node)))
        moved = tuple(twins.get(parent, "") for parent in twin.parents) if twin else ()
        is_local = all(p in places and places[p].slice == places[name].slice for p in moved)
        if twin and is_local and set(moved) == parents:
            every[name] = twin._replace(name=name, parents=moved)
        else:
            remedy = "Give it one: only discrete chance nodes are supported."
            problems.append(Problem(f"{name} has no tabular CPD.", remedy))
    if problems:
        raise TsarError(*problems)
    return [every[name] for name in nodes], places


def _has_slice(node: Any) -> bool:
    is_pair = isinstance(node, tuple) and len(node) == 2 and isinstance(node[1], int)
    return is_pair or hasattr(node, "time_slice")


def _name(node: Any) -> str:
    if hasattr(node, "time_slice") or isinstance(node, tuple):
        return "_".join(str(node[index]) for index in range(2))
    return str(node)


def _is_unnamed(values: tuple[str, ...]) -> bool:
    return values == tuple(map(str, range(len(values))))


def _both(one: tuple[str, ...] | None, other: tuple[str, ...] | None) -> tuple[str, ...]:
    """The values of a variable in both slices. pgmpy drops their names when it copies a CPD."""
    if not one or not other:
        return one or other or ()
    named = [values for values in (one, other) if not _is_unnamed(values)]
    if len(named) == 1 and len(one) == len(other) and set(one).isdisjoint(other):
        return named[0]
    longer, shorter = sorted((one, other), key=lambda values: (-len(values), values))
    return tuple(dict.fromkeys((*longer, *shorter)))


def _family(
    cpd: Any,
    own: dict[str, tuple[str, ...]],
    values: dict[str, tuple[str, ...]],
    notes: list[Problem],
) -> Family:
    names = tuple(map(_name, cpd.variables))
    table = np.asarray(cpd.values, float)
    unseen = []
    for axis, (name, variable) in enumerate(zip(names, cpd.variables, strict=True)):
        here, wanted = tuple(map(str, cpd.state_names.get(variable, ()))), values.get(name, ())
        declared = own.get(name, wanted)
        size = table.shape[axis] if table.ndim == len(names) else 0
        is_part = len(here) == size and not _is_unnamed(here) and set(here) <= set(wanted)
        if size != len(declared) and size != len(wanted) and not (is_part and wanted != declared):
            cause = f"The CPD of {names[0]} has {size} values of {name}, which has {len(declared)}."
            raise TsarError(Problem(cause, "Make the CPD's shape agree with its variables."))
        if len(set(here)) != size or not set(here) <= set(wanted):  # no names, or not these
            here = wanted if size == len(wanted) else declared
        missing = [value for value in wanted if value not in here]
        unseen += [f"{name} = {value}" for value in missing]
        # Its own unseen value has probability 0. Given a parent's, nothing is known.
        padding = [(0, 1 if other == axis else 0) for other in range(table.ndim)]
        table = np.pad(table, padding, constant_values=1 / len(table) if axis else 0)
        table = table.take([here.index(v) if v in here else size for v in wanted], axis)
    if unseen:
        cause = f"The CPD of {names[0]} never saw {some(unseen)}. Its own such value has "
        notes.append(Problem(f"{cause}probability 0, and given a parent's it is uniform."))
    return Family(names[0], values[names[0]], names[1:], np.moveaxis(table, 0, -1))
