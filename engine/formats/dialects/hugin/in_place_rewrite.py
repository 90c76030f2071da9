"""Changes a Hugin file from one plan to another, and leaves the rest of its text as it is."""

import re
from collections.abc import Mapping

from engine.errors import Problem
from engine.formats.dialects.hugin import statements
from engine.formats.dialects.hugin.from_network import Plan, clone_names, fit
from engine.formats.dialects.hugin.source_spans import Block, Outline
from engine.formats.dialects.hugin.syntax import Node, Potential
from engine.formats.omissions import note_misfits
from engine.formats.rewriting import (
    in_file_order,
    laid_out,
    matched,
    matched_values,
    respelt,
    same_shape,
    same_table,
    under_names,
)
from engine.formats.table_writer import Family
from engine.names import PRIME, number

_FORMULA = ("model_nodes", "model_data", "samples_per_interval")
_NAMING_NODES = ("model_nodes", "model_data", "inputs", "outputs")


class Editor:
    """A clone goes by its master's name and a prime here, and by its own only in the text."""

    def __init__(
        self, text: str, nodes: list[Node], potentials: list[Potential], before: Plan, after: Plan
    ) -> None:
        self.outline, self.before, self.after = Outline(text), before, after
        self.keys = {node.name: node.master + PRIME if node.master else node.name for node in nodes}
        self.nodes = dict(zip(self.keys.values(), self.outline.nodes, strict=True))
        self.potentials = list(zip(potentials, self.outline.potentials, strict=True))
        self.old, self.new = {**before.nodes, **before.clones}, {**after.nodes, **after.clones}
        self.names = matched(before.nodes, after.nodes)
        primed = {old + PRIME: new + PRIME for old, new in self.names.items()}
        self.names |= {old: new for old, new in primed.items() if new in after.clones}
        today = {name: self.names[key] for name, key in self.keys.items() if key in self.names}
        known = {key: name for name, key in today.items() if key in after.clones}
        self.clones = clone_names(after, known)
        self.spelt = {name: self.clones.get(key, key) for name, key in today.items()}
        positions = (node.attributes.get("position", []) for node in nodes)
        self.top = max((number(at[1]) or 0 for at in positions if len(at) == 2), default=0)
        self.lost: dict[str, list[str]] = {}

    def apply(self, notes: list[Problem]) -> str:
        outline = self.outline
        self._own_attributes()
        for key, block in self.nodes.items():
            if key in self.names:
                self._node(block, key, self.names[key])
            else:
                outline.cut(block.head[0], block.closing)
        tabled = set()
        for potential, block in self.potentials:
            key, *order = (self.keys.get(name, name) for name in potential.names)
            if key in self.names:
                self._potential(block, key, order)
                tabled.add(self.names[key])
            else:
                outline.cut(block.head[0], block.closing)
        self._add_the_rest(tabled)
        note_misfits(self.lost, notes)
        return outline.text()

    def _own_attributes(self) -> None:
        outline, own = self.outline, self.outline.own
        old, new = (
            statements.own_attributes(p, outline.is_class) for p in (self.before, self.after)
        )
        if own is None:
            outline.insert(0, statements.block("net", new) + "\n" if new else "")
            return
        self._update(own, old, new)
        self._follow(own)
        if outline.is_class and self.before.title != self.after.title:
            outline.change(own.head[1], own.head[-1], fit(self.after.title or "unknown"))

    def _update(self, block: Block, old: Mapping[str, str], new: Mapping[str, str]) -> None:
        for key in {**old, **new}:
            if old.get(key) != new.get(key):
                self.outline.set(block, key, new.get(key))

    def _node(self, block: Block, key: str, name: str) -> None:
        outline, new = self.outline, self.new[name]
        if name in self.after.clones:
            if key != name:
                outline.change(block.head[0], block.head[-1], self._head(name))
            self._follow(block)
            return
        old = self.old[key]
        if (old.name, old.kind) != (new.name, new.kind):
            outline.change(block.head[0], block.head[-1], self._head(name))
        self._update(
            block,
            statements.node_attributes(old, self.top, self.before.timing.get(key)),
            statements.node_attributes(new, self.top, self.after.timing.get(name)),
        )
        if list(matched_values(old, new).values()) != list(new.values) or len(old.values) != len(
            new.values
        ):
            self._drop(block, ("subtype", "state_values"), "the numbers of states", name)
        self._follow(block)

    def _potential(self, block: Block, key: str, order: list[str]) -> None:
        outline, name = self.outline, self.names[key]
        old, new = under_names(self.old[key], self.names), self.new[name]
        parents = in_file_order((self.names.get(parent, "") for parent in order), new.parents)
        head = statements.potential_head(name, parents, self.clones)
        spelt = (token.word for token in block.head[1:] if token.word not in "(|,)")
        if "".join(spelt) != re.sub(r"\Apotential|[ (|,)]", "", head):
            outline.change(block.head[0], block.head[-1], head)
        is_relabelled = any(
            each in self.names
            and self._labels(self.old[each]) != self._labels(self.new[self.names[each]])
            for each in order
            if each in self.old
        )
        is_same = same_table(old, new)
        if not is_same or self._has_new_values(key, *order):
            self._drop(block, _FORMULA, "the expressions behind tables", name)
        if not same_shape(old, new):
            self._drop(block, ("experience", "fading"), "experience counts", name)
        if not is_same or (is_relabelled and "data" in block.attributes):
            self._data(block, old, new, parents, is_relabelled)
        self._follow(block)

    def _labels(self, family: Family) -> tuple[str, ...]:
        """What Hugin's comment on a row says of a parent."""
        return family.name, *family.values

    def _has_new_values(self, *keys: str) -> bool:
        kept = (key for key in keys if key in self.names and key in self.old)
        return any(self.old[key].values != self.new[self.names[key]].values for key in kept)

    def _data(
        self, block: Block, old: Family, new: Family, parents: list[str], is_relabelled: bool
    ) -> None:
        outline, table = self.outline, laid_out(new, parents)
        data = block.attributes.get("data", [])
        tokens = [token for token in data[2:-1] if token.word not in "(,)"]
        before = laid_out(old, parents) if same_shape(old, new) else None
        words = respelt([token.word for token in tokens], before, table) if table.size else []
        is_stale = is_relabelled and data and "%" in outline.between(data[0], data[-1])
        if before is None or len(words) != len(tokens) or is_stale:
            text = statements.nested(words, table.shape, new.kind) if words else None
            outline.set(block, "data", text)
            return
        for token, word in zip(tokens, words, strict=True):
            if token.word != word:
                outline.change(token, token, word)

    def _drop(self, block: Block, keys: tuple[str, ...], what: str, name: str) -> None:
        for key in (key for key in keys if key in block.attributes):
            self.outline.set(block, key, None)
            self.lost.setdefault(what, []).append(self.clones.get(name, name))

    def _follow(self, block: Block) -> None:
        """Renames the nodes that its attributes name, and takes out those that are gone."""

        def link(found: re.Match[str]) -> str:
            return f"[{self.spelt[found[1]]}:{found[2]}" if found[1] in self.spelt else ""

        for key, tokens in block.attributes.items():
            for token in tokens[2:-1] if key in (*_NAMING_NODES, "hr_linkmode") else ():
                if key == "hr_linkmode":
                    word = re.sub(r"\[(\w++):([^\]]*+\])", link, token.word)
                else:
                    word = self.spelt.get(token.word, "" if token.word in self.keys else token.word)
                if word != token.word:
                    self.outline.change(token, token, word)

    def _head(self, name: str) -> str:
        if name in self.after.clones:
            return f"temporal {self.clones[name]} : {name.removesuffix(PRIME)}"
        return statements.node_head(self.new[name])

    def _add_the_rest(self, tabled: set[str]) -> None:
        outline, olds = self.outline, {new: old for old, new in self.names.items()}
        start = outline.potentials[0].head[0].start if outline.potentials else outline.end
        for name, family in self.new.items():
            is_declared = olds.get(name) in self.nodes
            if not is_declared:
                attributes = statements.node_attributes(
                    family, self.top, self.after.timing.get(name)
                )
                own = {} if name in self.after.clones else attributes
                outline.insert(start, statements.block(self._head(name), own) + "\n\n")
        for name, family in self.new.items():
            old = self.old.get(olds[name]) if olds.get(name) in self.nodes else None
            if name not in tabled and not (
                old and same_table(under_names(old, self.names), family)
            ):
                outline.insert(outline.end, f"\n{statements.potential(family, self.clones)}\n")
