"""Writes Hugin's .net language: afresh, or by changing the file that the network was read from."""

import re

from engine.errors import Problem, TsarError
from engine.formats.dialects.hugin import statements
from engine.formats.dialects.hugin.from_network import (
    TARGET,
    Plan,
    class_plan,
    clone_names,
    fit,
    fit_value,
    static_plan,
)
from engine.formats.dialects.hugin.in_place_rewrite import Editor
from engine.formats.dialects.hugin.reader import read
from engine.formats.dialects.hugin.source_spans import has_remarks
from engine.formats.dialects.hugin.syntax import parse
from engine.formats.knowledge import Drawn, keeps_order
from engine.formats.names import with_owners
from engine.formats.omissions import is_diagram
from engine.formats.rewriting import holds, keeping, matched
from engine.formats.table_draft import TableDraft
from engine.names import PRIME
from engine.network import Network

_READ = {
    "net": re.compile(r"name|hr_desc|tsar_(discount|slices)"),
    "node": re.compile(r"states|label|position|hr_desc|hr_state_\d+|tsar_(once|terminal)"),
    "clone": re.compile(r"hr_desc|hr_state_\d+"),
    "potential": re.compile(r"data"),
}
_WORDS = {
    r"hr_.*|hruntime_.*|node_size": "Hugin's colours and settings",
    r"model_.*|samples_per_interval": "the expressions behind tables",
    r"experience|fading": "experience counts",
    r"subtype|state_values": "the numbers of states",
}


def write(network: Network, notes: list[Problem]) -> str:
    plan = static_plan(network, notes)
    head = statements.block("net", statements.own_attributes(plan, is_class=False))
    return "\n".join([head, *_body(plan), ""])


def write_temporal(network: Network, notes: list[Problem]) -> str:
    plan = class_plan(network, notes, TARGET._replace(influence=is_diagram(network, temporal=True)))
    own = {"inputs": "()", "outputs": "()", **statements.own_attributes(plan, is_class=True)}
    head = [
        f"class {fit(network.name or 'unknown')}",
        "{",
        *(f"{k} = {v};" for k, v in own.items()),
    ]
    return "\n".join([*head, *_body(plan), "}", ""])


def _body(plan: Plan) -> list[str]:
    nodes, clones = plan.nodes.values(), clone_names(plan)
    top = max((family.position[1] for family in nodes if family.position), default=0)
    return [
        *(
            statements.block(
                statements.node_head(family),
                statements.node_attributes(family, top, plan.timing.get(family.name)),
            )
            for family in nodes
        ),
        *(statements.block(f"temporal {new} : {key[:-1]}", {}) for key, new in clones.items()),
        *(statements.potential(family, clones) for family in (*nodes, *plan.clones.values())),
    ]


def rewrite(network: Network, original: str, notes: list[Problem]) -> str | None:
    """The original with the network's changes, or None if it cannot take them."""
    was = read(original).network
    if was.dynamic != network.dynamic:
        return None
    _, nodes, potentials = parse(original, TableDraft())
    values = (value for values in was.variables.values() for value in values)
    clones, cloned = {n.name for n in nodes if n.master}, {n.master for n in nodes if n.master}
    held = keeping([*was.variables, *was.rewards], lambda n: fit(n) + "_" * (fit(n) in clones))
    target = TARGET._replace(
        fit_variable=held, fit_value=keeping(values, fit_value), drawn=Drawn.NO_MORE
    )

    def planned(each: Network, notes: list[Problem], cloned: set[str]) -> Plan:
        if each.dynamic:
            return class_plan(each, notes, target, cloned)
        return static_plan(each, notes, target)

    before = planned(was, [], cloned)
    if cloned:  # a renamed node keeps its clone too
        names = matched(before.nodes, planned(network, [], cloned).nodes)
        cloned = {names[name] for name in cloned if name in names}
    after = planned(network, notes, cloned)
    text = Editor(original, nodes, potentials, before, after).apply(notes)
    try:
        again = read(text).network
    except TsarError:
        return None
    if not keeps_order(network, again, held):
        return None
    written = planned(again, [], {name.removesuffix(PRIME) for name in after.clones})
    return (
        text if holds(written.nodes, after.nodes) and holds(written.clones, after.clones) else None
    )


def extras(text: str) -> list[str]:
    """What only the file holds, in words. Whatever is not known to be read is named."""
    settings, nodes, potentials = parse(text, TableDraft())
    blocks = [("net", settings), *(("potential", each.attributes) for each in potentials)]
    blocks += [("clone" if node.master else "node", node.attributes) for node in nodes]
    found: dict[str, list[str]] = {}
    for kind, key in dict.fromkeys(
        (kind, key)
        for kind, attributes in blocks
        for key, words in attributes.items()
        if any(words)
    ):
        if _READ[kind].fullmatch(key):
            continue
        if kind == "clone" and key in ("label", "position"):
            found.setdefault("the labels and positions of temporal clones", [])
        elif what := next((w for keys, w in _WORDS.items() if re.fullmatch(keys, key)), ""):
            found.setdefault(what, [])
        elif (kind, key) != ("net", "label") or "name" in settings:
            found.setdefault("attributes", []).append(key)
    if has_remarks(text):
        found["comments in the text"] = []
    return with_owners(found)
