"""Changes a GeNIe document from one plan to another. A new file starts as an empty document."""

from collections.abc import Collection, Mapping
from xml.etree.ElementTree import Element

from engine.errors import Problem
from engine.formats.dialects.genie.annotations_writer import draw
from engine.formats.dialects.genie.combined_utilities import COMBINING
from engine.formats.dialects.genie.definition_writer import (
    TAGS,
    Definition,
    keeps_places,
    write_states,
)
from engine.formats.dialects.genie.expressions import TOKEN
from engine.formats.dialects.genie.from_network import Plan
from engine.formats.omissions import lose, note_misfits
from engine.formats.rewriting import matched, matched_values, same_table, under_names
from engine.formats.xml_editing import Document
from engine.graphs import reached
from engine.names import PRIME
from engine.words import some

_TYPES = {"deterministic": "deterministic", "noisymax": "noisy"}
_NAMING_NODES = ("node", "parent", "child")  # attributes


class Editor:
    def __init__(
        self, document: Document, before: Plan, after: Plan, weights: Mapping[str, float]
    ) -> None:
        """`weights` has what reading multiplied each of the file's utilities by."""
        self.document, self.root, self.before, self.after = document, document.root, before, after
        self.names = names = matched(before.nodes, after.nodes)
        self.old = {new: under_names(before.nodes[old], names) for old, new in names.items()}
        self.old_later = {
            names[old]: under_names(family, names)
            for old, family in before.later.items()
            if old in names
        }
        self.weights = {names[old]: weight for old, weight in weights.items() if old in names}
        self.retyped: dict[str, list[str]] = {}

    def apply(self, notes: list[Problem]) -> None:
        document, before, after = self.document, self.before, self.after
        removed = before.nodes.keys() - self.names.keys()
        removed |= self._untangle_utilities(removed, notes)
        values = {
            old: matched_values(before.nodes[old], after.nodes[new])
            for old, new in self.names.items()
        }
        follow(document, self.names, values, removed)
        holder = document.child(self.root, "nodes")
        nodes = {node.get("id"): node for node in holder}
        later = {table.get("id"): table for table in self.root.findall("dynamic/*")}
        self._slices()
        for name, family in after.nodes.items():
            if name not in nodes:
                nodes[name] = document.add(holder, TAGS[family.kind])
                nodes[name].set("id", name)
            self._node(name, nodes[name], later.get(name))
        _parents_first(document, holder)
        self._drop_misfits(removed, notes)
        drop_strays(document)
        self._settings()
        self._findings()
        draw(document, before, after, self.old)
        for kind, names in self.retyped.items():
            cause = (
                f"A {kind} node cannot have the new table of {some(names)}, so its type changes."
            )
            lose(notes, cause, "")

    def _node(self, name: str, node: Element, second: Element | None) -> None:
        document, after = self.document, self.after
        new, role = after.nodes[name], after.roles.get(name)
        if role:
            node.set("dynamic", role)
        elif after.roles:
            node.attrib.pop("dynamic", None)
        write_states(document, node, self.old.get(name), new)
        order = _listed(node)
        tables = [Definition(node, self.old.get(name), new, order)]
        if name in after.later:
            if second is None:
                second = document.add(document.child(self.root, "dynamic"), node.tag)
                second.attrib = {"id": name, "order": "1"}
            second.attrib.setdefault("order", "1")
            order = [*tables[0].parents, *(parent + PRIME for parent in _listed(second))]
            tables.append(Definition(second, self.old_later.get(name), after.later[name], order))
            # Its new ordinary parents, if it has any, stand before its temporal ones.
            tables[1].parents.sort(key=lambda parent: parent.endswith(PRIME))
        elif second is not None and name in self.old_later:
            document.remove(document.child(self.root, "dynamic"), second)
        suits = all(table.suits(table.element.tag) for table in tables)
        if not suits and node.tag in _TYPES:
            self.retyped.setdefault(_TYPES[node.tag], []).append(name)
        for table in tables:
            tag = table.element.tag if suits else TAGS[new.kind]
            table.write(document, tag, self.weights.get(name) or 1)

    def _drop_misfits(self, removed: set[str], notes: list[Problem]) -> None:
        """Takes out what goes by the position of a value or of a cell, where those have moved."""
        nodes, lost = self.after.nodes, dict[str, list[str]]()
        moved = {name for name, old in self.old.items() if not keeps_places(old, nodes[name])}
        reshaped = moved | {
            name
            for name, old in self.old.items()
            if set(old.parents) != set(nodes[name].parents) or moved.intersection(old.parents)
        }

        def drop(what: str, name: str, holder: Element, misfits: list[Element]) -> None:
            for misfit in misfits:
                self.document.remove(holder, misfit)
                lost.setdefault(what, []).append(name)

        for node in self.root.findall("nodes/*"):
            if (name := node.get("id", "")) in moved:
                bounds = [*node.findall("intervals"), *node.findall("points")]
                drop("the bounds of numeric states", name, node, bounds)
        for costs in self.root.findall("observationcost"):
            for cost in list(costs):
                if (moved | removed).intersection(_listed(cost)):
                    drop("the costs of observations", cost.get("id", ""), costs, [cost])
            if not len(costs):
                self.document.remove(self.root, costs)
        for node in self.root.findall("extensions//node"):
            if (name := node.get("id", "")) in reshaped:
                drop("comments on the cells of tables", name, node, node.findall("defcomment"))
            if name in lost.get("the costs of observations", ()):
                drop("comments on costs", name, node, node.findall("costcomment"))
        note_misfits(lost, notes)

    def _untangle_utilities(self, removed: set[str], notes: list[Problem]) -> set[str]:
        """Where the nodes that combine utilities no longer give the rewards, they have to go.

        Returns them, with the parts that are no rewards of their own.
        """
        nodes = {node.get("id", ""): node for node in self.root.findall("nodes/*")}
        sums = {name: node for name, node in nodes.items() if node.tag in COMBINING}
        for node in sums.values():
            _without_parts(self.document, node, removed & nodes.keys())
        parts = {name: _listed(node) for name, node in sums.items()}
        computed = reached(parts, sums.keys() & self.before.nodes.keys())
        rewards = [
            n
            for n in reached(parts, sums)
            if n in nodes and nodes[n].tag in (*COMBINING, "utility")
        ]
        if not any(self._upsets(name, name in computed) for name in rewards):
            return set()
        hidden = set(rewards) - self.before.nodes.keys()
        for name in (self.names[old] for old in rewards if old in self.names):
            self.weights.pop(name, None)
            for old in (self.old, self.old_later):
                if name in old:  # so that its table is written afresh
                    old[name] = old[name]._replace(kind="")
        cause = "The rewards are written as plain tables, without these nodes that combined them"
        lose(notes, f"{cause} or went into them: {some(sorted({*hidden, *sums}))}.", "")
        return hidden

    def _upsets(self, old: str, is_computed: bool) -> bool:
        if old not in self.before.nodes:
            return False
        name = self.names.get(old)
        if name is None or self.before.roles.get(old) != self.after.roles.get(name):
            return True
        is_same = same_table(self.old[name], self.after.nodes[name])
        is_same &= same_table(self.old_later.get(name), self.after.later.get(name))
        return not is_same and (is_computed or not self.weights.get(name))

    def _slices(self) -> None:
        after = self.after
        is_new = not self.before.nodes or after.horizon != self.before.horizon
        if after.roles and is_new:
            part = self.document.child(
                self.root, "dynamic", ("observationcost", "cases", "extensions")
            )
            part.set("numslices", str(after.horizon or after.usual_slices))

    def _settings(self) -> None:
        if self.before.settings == self.after.settings:
            return
        holder = self.document.child(self.root, "properties", before=("nodes",))
        self.document.arrange(
            holder, [p for p in holder if p.get("id") not in self.before.settings]
        )
        for key, text in self.after.settings.items():
            self.document.add(holder, "property", text).set("id", key)
        if not len(holder):
            self.document.remove(self.root, holder)

    def _findings(self) -> None:
        """GeNIe keeps findings as a case."""
        document, nodes = self.document, self.after.nodes
        had = {name: family.seen for name, family in self.old.items() if family.seen}
        if had == {name: family.seen for name, family in nodes.items() if family.seen}:
            return
        cases = document.child(self.root, "cases", before=("extensions",))
        case = cases[0] if len(cases) == 1 else document.add(cases, "case")
        case.attrib.setdefault("name", "Saved findings")
        document.arrange(case, [child for child in case if child.tag != "evidence"])
        for name, family in nodes.items():
            for t, value in family.seen.items():
                when = {"slice": str(t)} if self.after.roles.get(name) == "plate" else {}
                document.add(case, "evidence").attrib = {"node": name, "state": value, **when}


def _listed(node: Element) -> list[str]:
    return (node.findtext("parents") or "").split()


def _without_parts(document: Document, node: Element, removed: set[str]) -> None:
    """A weighted sum that has other parts can do without some."""
    parts, weights = _listed(node), (node.findtext("weights") or "").split()
    kept = [(p, w) for p, w in zip(parts, weights, strict=False) if p not in removed]
    if len(parts) == len(weights) > len(kept) > 0:
        document.put(node, "parents", " ".join(part for part, _ in kept))
        document.put(node, "weights", " ".join(weight for _, weight in kept))


def _parents_first(document: Document, holder: Element) -> None:
    """GeNIe needs a node's parents to stand before it. Otherwise the order stays."""
    import networkx as nx  # slow to import, and reading does without it

    nodes = list(holder)
    places = {node.get("id"): index for index, node in enumerate(nodes)}
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from(range(len(nodes)))
    graph.add_edges_from(
        (places[parent], index)
        for index, node in enumerate(nodes)
        for parent in _listed(node)
        if parent in places
    )
    if nx.is_directed_acyclic_graph(graph):
        document.arrange(holder, [nodes[at] for at in nx.lexicographical_topological_sort(graph)])


def follow(
    document: Document,
    names: Mapping[str, str],
    values: Mapping[str, Mapping[str, str]],
    removed: Collection[str],
) -> None:
    """`names` and `values` lead from the file's to today's. `values` is by the file's names."""

    def visit(parent: Element, owner: str) -> None:
        kept = []
        for element in parent:
            is_node = element.tag == "node" or parent.tag in ("nodes", "dynamic")
            keys = [key for key in (*_NAMING_NODES, *["id"] * is_node) if key in element.attrib]
            named = [element.attrib[key] for key in keys]
            if any(name in removed for name in named):
                continue
            if element.tag == "state" and parent.tag == "node":
                is_there = _follow_value(element, "id", values.get(owner))
            else:
                is_there = _follow_value(element, "state", values.get(element.get("node", "")))
            if is_there:
                kept.append(element)
                element.attrib.update(
                    {k: names.get(n, n) for k, n in zip(keys, named, strict=True)}
                )
                _follow_text(element, names)
                visit(element, named[-1] if is_node and named else owner)
        document.arrange(parent, kept)

    visit(document.root, "")


def _follow_value(element: Element, key: str, today: Mapping[str, str] | None) -> bool:
    value = element.get(key)
    if today is not None and value is not None:
        if value not in today:
            return False
        element.set(key, today[value])
    return True


def _follow_text(element: Element, names: Mapping[str, str]) -> None:
    text = element.text or ""
    if element.tag == "parents" and any(names.get(name, name) != name for name in text.split()):
        element.text = " ".join(names.get(name, name) for name in text.split())
    elif element.tag == "expression":
        element.text = TOKEN.sub(lambda found: names.get(found[0], found[0]), text)


def drop_strays(document: Document) -> None:
    """Takes out the comments on arcs that are gone."""
    arcs = {
        (parent, node.get("id"))
        for part in ("nodes", "dynamic", "observationcost")
        for node in document.root.findall(f"{part}/*")
        for parent in _listed(node)
    }
    for holder in (*document.root.iter("genie"), *document.root.iter("submodel")):
        for comment in holder.findall("arccomment"):
            if (comment.get("parent"), comment.get("child")) not in arcs:
                document.remove(holder, comment)
