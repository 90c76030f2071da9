"""Writes one node's states and tables into its elements, changing only what has changed."""

from collections.abc import Sequence
from itertools import accumulate
from xml.etree.ElementTree import Element

import numpy as np

from engine.formats.dialects.noisy_or import noisy_parameters
from engine.formats.rewriting import (
    in_file_order,
    laid_out,
    matched_values,
    respelt,
    same_shape,
    same_table,
)
from engine.formats.table_writer import Family, spell
from engine.formats.xml_editing import Document
from engine.names import PRIME
from engine.tables import Table

TAGS = {"chance": "cpt", "decision": "decision", "utility": "utility"}
_NUMBERS: tuple[str, ...] = (
    "probabilities",
    "utilities",
    "resultingstates",
    "strengths",
    "parameters",
)
_NUMBERS += ("weights", "expression")
_LAST = ("intervals", "points", "property")


def keeps_places(old: Family, new: Family) -> bool:
    """Whether no value has come, gone or moved, so that what goes by position still fits."""
    today = matched_values(old, new)
    return [today.get(value) for value in old.values] == list(new.values)


def write_states(document: Document, node: Element, old: Family | None, new: Family) -> None:
    if old and old.values == new.values:
        return
    today = matched_values(old, new) if old else {}
    kept = {
        today[value]: state
        for value, state in zip(old.values if old else (), node.findall("state"), strict=False)
        if value in today
    }
    states = [kept[value] if value in kept else Element("state") for value in new.values]
    for value, state in zip(new.values, states, strict=True):
        state.set("id", value)
        if value in new.value_labels:
            state.set("label", new.value_labels[value])
    document.arrange(node, [*states, *(child for child in node if child.tag != "state")])


class Definition:
    """One table of a node: that of slice 0, or that of the later slices."""

    def __init__(
        self, element: Element, old: Family | None, new: Family, order: Sequence[str]
    ) -> None:
        """`order` is that of the parents in the file, under their names of today."""
        self.element, self.old, self.new = element, old, new
        self.parents = in_file_order(order, new.parents)
        self.is_unchanged = same_table(old, new)
        self.neutral = self._neutral_values(order) if element.tag == "noisymax" else {}

    @property
    def table(self) -> Table:
        return laid_out(self.new, self.parents)

    def suits(self, tag: str) -> bool:
        """Whether a node of this type can have the table."""
        if self.is_unchanged:
            return True
        if tag == "deterministic" and self.new.kind == "chance":
            return bool(np.isin(self.table, (0, 1)).all())
        if tag == "noisymax" and self.new.kind == "chance":
            return self._noisy() is not None
        return tag == TAGS[self.new.kind]

    def write(self, document: Document, tag: str, weight: float) -> None:
        """`weight` is what reading will multiply a utility by."""
        element, same_values = self.element, self.old and self.old.values == self.new.values
        if self.is_unchanged and element.tag == tag and (same_values or tag != "deterministic"):
            return
        texts = self._texts(tag, weight)
        element.tag = tag
        listed = [name for name in self.parents if name.endswith(PRIME) or not element.get("order")]
        names = " ".join(name.removesuffix(PRIME) for name in listed)
        document.put(element, "parents", names, before=(*_NUMBERS, *_LAST))
        for part in _NUMBERS:
            document.put(element, part, texts.get(part, ""), before=_LAST)

    def _texts(self, tag: str, weight: float) -> dict[str, str]:
        if tag == "decision":
            return {}
        if tag == "deterministic":
            chosen = self.table.argmax(axis=-1).flat
            return {"resultingstates": " ".join(self.new.values[index] for index in chosen)}
        if tag == "noisymax" and (texts := self._noisy()):
            return texts
        part = "utilities" if tag == "utility" else "probabilities"
        old = self.old if self.old and same_shape(self.old, self.new) else None
        before = laid_out(old, self.parents) / weight if old else None
        words = (self.element.findtext(part) or "").replace(",", " ").split()
        return {part: " ".join(respelt(words, before, self.table / weight))}

    def _noisy(self) -> dict[str, str] | None:
        sizes = self.table.shape[:-1]
        idle = [
            min(self.neutral.get(parent, size), size - 1)
            for parent, size in zip(self.parents, sizes, strict=True)
        ]
        if (found := noisy_parameters(self.table, idle)) is None:
            return None
        leak, causes = found
        orders = [
            [*(value for value in range(size) if value != last), last]
            for size, last in zip(sizes, idle, strict=True)
        ]
        rows = [*(rows[order] for rows, order in zip(causes, orders, strict=True)), leak]
        return {
            "strengths": " ".join(str(value) for order in orders for value in order),
            "parameters": " ".join(spell(part.flat) for part in rows),
        }

    def _neutral_values(self, order: Sequence[str]) -> dict[str, int]:
        """For a noisy node, each parent's value of no effect: the last of its strengths."""
        strengths = (self.element.findtext("strengths") or "").replace(",", " ").split()
        sizes = dict(zip(self.old.parents, self.old.table.shape, strict=False)) if self.old else {}
        ends = zip(order, accumulate(sizes.get(parent, 0) for parent in order), strict=True)
        return {
            name: int(float(strengths[end - 1])) for name, end in ends if 0 < end <= len(strengths)
        }
