"""What the network's editor is sent. viewer/network-editor/types.js describes it."""

import time
from collections.abc import Collection, Sequence
from functools import partial
from hashlib import blake2b
from itertools import islice
from json import dumps
from typing import Any

from engine import words
from engine.declared_arcs import unused_arcs
from engine.editing.network_edits import ROLES
from engine.editing.section_edits import TIMINGS, timing_of
from engine.editing.tree_edits import Place, tree_of
from engine.errors import LimitError
from engine.inspection.findings import CHECKED, findings
from engine.inspection.independences import independences
from engine.inspection.signs import sign_of
from engine.names import PRIME
from engine.network import Network
from engine.policies import known_at
from explorer.controls.tree_editor import Trees, known_by
from explorer.controls.tree_editor_data import drawn_tree, kind_of, part_for
from explorer.drawing.networks import Reward
from explorer.drawing.picture import Picture
from explorer.viewer.bridge.component import Clickable
from explorer.workspace import Workspace, case_file

BLANK: dict[str, Any] = dict.fromkeys(("pick", "graph", "declared", "checks")) | {
    "index": [],
    "trees": [],
    "complete": True,
}
_SECONDS_FOR_TREES = 0.3  # in one answer. The browser asks for the rest
_LEAVES_AHEAD = 5000  # a larger tree is drawn only once it is picked
_STATEMENTS = 200
_LISTED = 200
_LEAVES_FOR_HINT = 500  # in all the trees that are searched for mixed signs, the smallest first


def graph(network: Network, drawn: Clickable) -> dict[str, Any]:
    """The scene, and the name of each node by its key."""
    nodes = {}
    for key, target in drawn.picture.targets.items():
        if isinstance(target, Reward):
            nodes[key] = target.name
        elif isinstance(target, str):
            nodes[key] = target + PRIME if network.dynamic and key.startswith("p") else target
    return {"scene": drawn.scene(), "nodes": nodes}


def in_view(picture: Picture) -> list[str]:
    targets = (picture.targets.get(key) for key in picture.faces)
    names = (each.name if isinstance(each, Reward) else each for each in targets)
    return list(dict.fromkeys(name for name in names if isinstance(name, str)))


def declared(network: Network) -> dict[str, Any]:
    """All that the panel shows, for every variable and reward."""
    unused = set(unused_arcs(network))
    return {
        "items": [_item(network, name, unused) for name in (*network.variables, *network.rewards)],
        "dynamic": network.dynamic,
        "discount": f"{network.discount:.12g}",
        "horizon": str(network.horizon or ""),
        "rates": [[name, f"{rate:.12g}"] for name, rate in network.rates.items()],
        "note": network.description,
        "timings": list(TIMINGS.items()),
    }


def trees(
    editor: Trees, wanted: Sequence[tuple[str, bool]], held: Collection[str], probed: bool
) -> dict[str, Any]:
    """The first of the `wanted` trees, and as many more as are quick to draw.

    `index` gives each one's id, and `trees` holds those that the browser does not.
    """
    network, cache = editor.network(), editor.work.cache
    # The names of all the variables bear on how any tree is drawn.
    names = _digest([network.variables, network.labels, network.dynamic, network.once])
    focus, deadline = editor.focused.get(editor.work), time.monotonic() + _SECONDS_FOR_TREES
    index: list[list[object]] = []
    fresh, complete, drew = [], True, 0
    for name, initial in wanted:
        if index and name in network.variables and network.leaves([name]) > _LEAVES_AHEAD:
            continue
        here = focus.path if focus and focus == Place(name, focus.path, initial) else None
        root, folds = tree_of(network, name, initial), tuple(editor.folds(name, initial).items())
        key = ("edited", names, name, kind_of(network, name), initial, root, here, folds, probed)
        if key not in cache and drew > 1 and time.monotonic() > deadline:
            complete = False
            continue
        drew += key not in cache
        tree = cache.get(key, partial(_tree, editor, name, initial, probed))
        index.append([name, initial, tree["id"]])
        if tree["id"] not in held:
            fresh.append(tree)
    return {"index": index, "trees": fresh, "complete": complete}


def _tree(editor: Trees, name: str, initial: bool, probed: bool) -> dict[str, Any]:
    network = editor.network()
    tree = drawn_tree(network, name, initial, editor.picture(name, initial))
    part = part_for(network, name, initial)
    stated = independences(part, name) if probed and name in network.variables else ()
    tree["statements"] = [
        {"path": each.path, "text": each.in_words(part, name)}
        for each in islice(stated, _STATEMENTS)
    ]
    return tree | {"id": _digest(tree)}


def _item(network: Network, name: str, unused: Collection[tuple[str, str]]) -> dict[str, Any]:
    decides = name in network.decisions
    part = part_for(network, name, False)
    parents = known_at(network, name) if decides else network.declared_parents(name)
    return {
        "name": name,
        "kind": kind_of(network, name),
        "label": network.labels.get(name, ""),
        "values": network.variables.get(name),
        "roles": [role for role in ROLES if name in getattr(network, role)],
        "parents": parents,
        "unused": [parent for parent in parents if (parent, name) in unused],
        "assumed": [p for p in parents if decides and p not in part.declared_parents(name)],
        "known": known_by(part, name),
        "note": network.notes.get(name, ""),
        "valueNotes": list(network.value_notes.get(name, {}).items()),
        "timing": timing_of(network, name),
        "criterion": network.criteria.get(name, ""),
    }


def _digest(value: object) -> str:
    return blake2b(dumps(value, default=dict).encode(), digest_size=10).hexdigest()


def checks(work: Workspace) -> dict[str, Any]:
    reading = work.version.reading
    found = work.remember("findings", lambda: findings(reading))
    headline = f"{words.count(len(found), 'finding')} (what looks unintended) in the trees"
    about = "Click one to see its place."
    if not found:
        headline, about = "No findings: nothing looks unintended in the trees alone", CHECKED
    elif len(found) > _LISTED:
        about += f" The first {_LISTED} are listed."
    if cases := case_file.current(work):
        about += f" {cases.name} is loaded. What its cases contradict is listed under Cases."
    listed = [
        {
            "cause": finding.cause,
            "remedy": finding.remedy,
            "name": finding.variable,
            "initial": bool(finding.initial),
            "path": finding.path or (),
            "parent": finding.parent,
        }
        for finding in found[:_LISTED]
    ]
    return {"headline": headline, "about": about, "hint": _hint(work), "findings": listed}


def _hint(work: Workspace) -> str:
    """The arcs of mixed sign. Each tree's are kept, so an edit works out only its own again."""
    network, leaves, part = work.network, 0, ""
    arcs: list[str] = []
    chance = (name for name in network.variables if name not in network.decisions)
    for child in sorted(chance, key=lambda name: network.leaves([name])):
        if (leaves := leaves + network.leaves([child])) > _LEAVES_FOR_HINT:
            part = " The largest trees were not searched."
            break
        values = tuple(network.values(name) for name in (child, *network.parents(child)))
        key = "mixed arcs", child, network.cpts[child], values
        arcs += work.cache.get(key, partial(_mixed_arcs, network, child))
    if not arcs:
        return ""
    return (
        f"A hint, and not a finding: along {words.some(arcs, 4)}, the parent raises its child in "
        "some contexts and lowers it in others. That may be meant. On the Network page, pick an "
        f"arc marked ± to see the leaves that go against the rest.{part}"
    )


def _mixed_arcs(network: Network, child: str) -> list[str]:
    try:
        mixed = [own for own in network.parents(child) if sign_of(network, own, child) == "mixed"]
    except LimitError:
        return []
    return [f"{parent} → {child}" for parent in mixed]
