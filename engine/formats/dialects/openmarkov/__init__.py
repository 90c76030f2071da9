"""OpenMarkov's ProbModelXML (.pgmx), in versions 0.2 and 1.0: its variables, links and slices."""

from dataclasses import replace

from engine.errors import Problem, TsarError
from engine.formats import xml_tree
from engine.formats.dialects.openmarkov import options, remarks
from engine.formats.dialects.openmarkov.links import read_links
from engine.formats.dialects.openmarkov.potentials import Potentials, name_of
from engine.formats.dialects.openmarkov.restrictions import penalise
from engine.formats.draft import Reading
from engine.formats.slices.opening import as_stated
from engine.formats.slices.pairing import Pairing, Place
from engine.formats.table_draft import TableDraft
from engine.formats.xml_tree import Element


def read(text: str) -> Reading:
    draft = TableDraft()
    root = xml_tree.parse(text, "probmodelxml", draft.notes)
    net = _only_net(root)
    variables = net.within("variables", "variable")
    places = {}
    for variable in variables:
        _declare(draft, variable)
        if place := _place(draft, variable):
            places[name_of(variable)] = place
    potentials = Potentials(draft, places)
    tables = [*net.within("potentials", "potential"), *root.within("policies", "potential")]
    potentials.read(tables)
    remarks.read_comments(draft, net, tables)
    remarks.read_findings(draft, root, variables)
    forbidden = read_links(draft, net, has_slices=bool(places))
    criteria = options.read_criteria(draft, root, net, potentials.combinations)
    penalise(draft, forbidden)
    remarks.name_the_rest(draft, root)
    if not places and root.within("inferenceoptions", "temporaloptions"):
        draft.pass_over("the temporal options, as no variable has a slice")
    reading = draft.finish()
    if not places:
        return reading
    pairing = Pairing("time slices", places)
    timed = {criterion for name, criterion in criteria.items() if name in places}
    reading = options.with_time(as_stated(reading, pairing), root, net, timed)
    if "POMDP" not in net.get("type").upper():
        return reading
    # What a POMDP observes follows an action, and so has no copy in slice 0.
    copies, network = pairing.copies, reading.network
    chance = (name for name in network.variables if name not in network.decisions)
    sensors = tuple(name for name in chance if name in copies and 0 not in copies[name])
    if sensors:
        sensors = tuple(dict.fromkeys((*sensors, *network.sensors)))
        return replace(reading, network=replace(network, sensors=sensors, observed_from=1))
    return reading


def _only_net(root: Element) -> Element:
    nets = root.all("probnet")
    if len(nets) != 1:
        cause = f"The file holds {len(nets)} <ProbNet> elements."
        raise TsarError(Problem(cause, "Keep one per file.", line=root.line))
    links = nets[0].within("links", "link")
    if nets[0].get("type") == "MarkovNetwork" or any(k.get("directed") == "false" for k in links):
        cause = "This file is a Markov network, whose links have no direction to reverse."
        raise TsarError(Problem(cause, "In OpenMarkov, build it as a Bayesian network."))
    return nets[0]


def _declare(draft: TableDraft, variable: Element) -> None:
    line, name, role = variable.line, name_of(variable), variable.get("role")
    states = [state.get("name") for state in variable.within("states", "state")]
    if variable.get("type") == "numeric" and role != "utility":
        kinds = "finite-states" if role == "decision" else "discretized or finite-states"
        remedy = f"In OpenMarkov, make it a {kinds} variable."
        draft.refuse(line, name, "continuous (numeric)", remedy)
    else:
        draft.declare_node(line, name, role, states)
    for at in variable.all("coordinates"):
        draft.show(name, corners=(at.get("x"), at.get("y")))


def _place(draft: TableDraft, variable: Element) -> Place | None:
    name, time = name_of(variable), variable.get("timeslice")
    if time.isascii() and time.isdigit() and len(time) < 6:
        return Place(name.removesuffix(f" [{time}]"), int(time))
    if time:
        draft.error(variable.line, f"The time slice of {name} is no number.", "Count from 0.")
    return None
