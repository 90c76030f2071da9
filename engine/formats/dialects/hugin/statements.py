"""The text of Hugin's statements, in parts, so that a file can be changed one part at a time."""

from collections.abc import Mapping, Sequence

import numpy as np

from engine.formats.dialects.hugin.from_network import Plan
from engine.formats.properties import escaped, value_text
from engine.formats.scanner import quote
from engine.formats.table_writer import Family, spell


def own_attributes(plan: Plan, is_class: bool) -> dict[str, str]:
    texts = {"name": "" if is_class else plan.title, "HR_Desc": plan.description, **plan.settings}
    return {key: escaped(text) for key, text in texts.items() if text}


def node_head(family: Family) -> str:
    return f"{'node' if family.kind == 'chance' else family.kind} {family.name}"


def node_attributes(family: Family, top: float, timing: str | None) -> dict[str, str]:
    """`top` is the y of the highest node, since here y grows upwards."""
    found = {"states": f"({' '.join(map(quote, family.values))})"} if family.values else {}
    if family.label:
        found["label"] = escaped(family.label)
    if family.position:
        found["position"] = f"({round(family.position[0])} {round(top - family.position[1])})"
    texts = {f"HR_State_{i}": value_text(family, value) for i, value in enumerate(family.values)}
    texts = {"HR_Desc": family.note, **texts, **({timing: "true"} if timing else {})}
    return found | {key: escaped(text) for key, text in texts.items() if text}


def potential_head(name: str, parents: Sequence[str], clones: Mapping[str, str]) -> str:
    child, *given = (clones.get(each, each) for each in (name, *parents))
    return f"potential ({child} | {' '.join(given)})" if given else f"potential ({child})"


def potential(family: Family, clones: Mapping[str, str]) -> str:
    words = spell(family.table.flat).split()
    data = {"data": nested(words, family.table.shape, family.kind)} if words else {}
    return block(potential_head(family.name, family.parents, clones), data)


def nested(words: Sequence[str], shape: Sequence[int], kind: str) -> str:
    """A table, in brackets for each parent. A utility has no axis of its own."""
    shape = shape[:-1] if kind == "utility" and len(shape) > 1 else shape
    parts, separator = list(words), " "
    for size in reversed(shape):
        parts = [f"({separator.join(row)})" for row in np.array(parts, object).reshape(-1, size)]
        separator = "\n    "
    return parts[0]


def block(head: str, attributes: Mapping[str, str]) -> str:
    return "\n".join([head, "{", *(f"  {key} = {text};" for key, text in attributes.items()), "}"])
