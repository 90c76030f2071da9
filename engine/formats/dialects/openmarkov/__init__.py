"""OpenMarkov's ProbModelXML (.pgmx), in versions 0.2 and 1.0.

Start at `read`. `potentials.py` makes the trees, with `counters.py` for numeric variables.
`links.py` and `restrictions.py` read what a decision analysis network says on its links.
`later_slices.py` makes the slices dynamic, and `options.py` has the criteria, horizon and discount.
`remarks.py` keeps comments and findings, and names the rest. `elements.py` serves them all.
"""

from dataclasses import replace

from engine.errors import Problem, TsarError
from engine.formats import xml_tree
from engine.formats.dialects.openmarkov import options, remarks
from engine.formats.dialects.openmarkov.counters import Counters
from engine.formats.dialects.openmarkov.elements import name_of, names_in, type_of
from engine.formats.dialects.openmarkov.later_slices import folded, paid_in_one_slice
from engine.formats.dialects.openmarkov.links import read_links
from engine.formats.dialects.openmarkov.potentials import Potentials
from engine.formats.dialects.openmarkov.restrictions import penalise
from engine.formats.draft import Reading
from engine.formats.knowledge import note_forgetting
from engine.formats.slices.pairing import Pairing, Place
from engine.formats.table_draft import TableDraft
from engine.formats.xml_tree import Element
from engine.words import some


def read(text: str) -> Reading:
    draft = TableDraft()
    root = xml_tree.parse(text, "probmodelxml", draft.notes)
    net = _only_net(root)
    variables = net.within("variables", "variable")
    places = {name_of(each): place for each in variables if (place := _place(draft, each))}
    counters = Counters(root, net, places)
    for variable in variables:
        _declare(draft, variable, counters)
    _note_counters(draft, counters, places)
    potentials = Potentials(draft, places, counters)
    tables, policies = net.within("potentials", "potential"), root.within("policies", "potential")
    potentials.read(tables, policies)
    _impose_policies(draft, _placeholders(net, policies))
    remarks.read_comments(draft, net, [*tables, *policies])
    remarks.read_findings(draft, root, variables, counters)
    forbidden = read_links(draft, net, potentials.possible, has_slices=bool(places))
    criteria = options.read_criteria(draft, root, net, potentials.combinations)
    penalise(draft, forbidden)
    remarks.name_the_rest(draft, root)
    if not places and root.within("inferenceoptions", "temporaloptions"):
        draft.pass_over("the temporal options, as no variable has a slice")
    reading = draft.finish()
    static = reading.network
    places = {n: place for n, place in places.items() if n in static.cpts or n in static.rewards}
    if not places:
        return note_forgetting(reading, "a LIMID") if net.get("type") == "LIMID" else reading
    timed = {criterion for name, criterion in criteria.items() if name in places}
    reading = options.with_time(folded(reading, places, potentials.repeated), root, net, timed)
    reading = options.undiscounted(reading, paid_in_one_slice(static, places))
    if "POMDP" not in net.get("type").upper():
        return reading
    # What a POMDP observes follows an action, and so has no copy in slice 0.
    copies, network = Pairing("", places).copies, reading.network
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


def _placeholders(net: Element, policies: list[Element]) -> set[str]:
    """The decisions of an MDP or a POMDP whose policy is Uniform.

    Such a file is written for a planner to solve, so that policy only holds the decision's place.
    """
    if "MDP" not in net.get("type").upper():
        return set()
    return {name for each in policies if type_of(each) == "Uniform" for name in names_in(each)[:1]}


def _impose_policies(draft: TableDraft, free: set[str]) -> None:
    if imposed := [name for name in draft.decisions if name in draft.cpts and name not in free]:
        draft.decisions = {name: None for name in draft.decisions if name not in imposed}
        cause = f"The file imposes a policy on {some(imposed, 6)}. As in OpenMarkov, "
        cause += "such a decision is a chance variable that follows its policy."
        draft.note(None, cause, "To have it chosen, remove that policy in OpenMarkov.")


def _note_counters(draft: TableDraft, counters: Counters, places: dict[str, Place]) -> None:
    found = {places[n].variable if n in places else n: c for n, c in counters.by_name.items()}
    spans = [
        f"{name} ({' to '.join(dict.fromkeys((c.values[0], c.values[-1])))})"
        for name, c in found.items()
    ]
    if spans:
        cause = "A numeric variable that only counts has a value for each number that it reaches: "
        draft.note(None, f"{cause}{some(spans, 6)}.")


def _declare(draft: TableDraft, variable: Element, counters: Counters) -> None:
    line, name, role = variable.line, name_of(variable), variable.get("role")
    states = [state.get("name") for state in variable.within("states", "state")]
    if name in counters.by_name:
        draft.declare(line, name, counters.by_name[name].values)
    elif variable.get("type") == "numeric" and role != "utility":
        remedy = "In OpenMarkov, make it a finite-states variable."
        if role != "decision":
            remedy = "In OpenMarkov, make it a discretized or finite-states variable, "
            remedy += "or one that counts from a constant by Delta, CycleLengthShift and Sum alone."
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
