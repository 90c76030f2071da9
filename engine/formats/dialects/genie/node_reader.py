"""Reads one node of a GeNIe file: its kind, its states and its table."""

import numpy as np

from engine.formats.dialects.noisy_or import noisy_table
from engine.formats.table_draft import Head, TableDraft
from engine.formats.xml_tree import Element

KINDS = dict.fromkeys(("cpt", "deterministic", "noisymax"), "chance")
KINDS |= {"decision": "decision", "utility": "utility", "mau": "utility", "maux": "utility"}
_AS_TABLE = "In GeNIe, change its type to a general chance node."
_REFUSED = {
    "equation": ("continuous (equation)", "In GeNIe, discretise the network and save that."),
    "noisyadder": ("noisy-adder", _AS_TABLE),
    "demorgan": ("DeMorgan", _AS_TABLE),
}


def parents_of(node: Element) -> list[str]:
    return node.text_of("parents").split()


def declare(draft: TableDraft, node: Element, name: str) -> bool:
    """False means that the node was refused."""
    states = node.all("state")
    if node.tag not in KINDS:
        remedy = _AS_TABLE if states else "In GeNIe, replace it by a node that has a table."
        draft.refuse(node.line, name, *_REFUSED.get(node.tag, (node.tag, remedy)))
        return False
    if node.get("dynamic") == "terminal" and KINDS[node.tag] != "utility":
        remedy = "Only the last slice has it. In GeNIe, move it onto the plate, "
        remedy += "and read its result in the last slice."
        draft.refuse(node.line, name, "terminal", remedy)
        return False
    # The states of a numeric node need no id.
    values = [state.get("id") or f"state {index}" for index, state in enumerate(states)]
    draft.declare_node(node.line, name, KINDS[node.tag], values)
    for value, state in zip(values, states, strict=True):
        if "label" in state.attributes and name == node.get("id"):
            draft.comment(name, state.get("label"), value)
    return True


def define(draft: TableDraft, node: Element, name: str, parents: list[str]) -> None:
    if node.tag == "decision":
        draft.inform(node.line, name, parents)
    elif node.tag not in ("deterministic", "noisymax"):
        numbers = node.numbers_of("utilities" if node.tag == "utility" else "probabilities")
        draft.flat_table(node.line, name, parents, numbers)
    elif not (head := draft.family(node.line, name, parents)):
        return
    elif node.tag == "noisymax":
        _noisy_max(draft, node, head)
    else:
        states, place = node.text_of("resultingstates").split(), "among its resulting states"
        chosen = [draft.value(node.line, head[0], state, place) or 0 for state in states]
        draft.outcomes(node.line, head, chosen)


def _noisy_max(draft: TableDraft, node: Element, head: Head) -> None:
    """`strengths` lists each parent's values, strongest first. The rows of `parameters` follow
    that order, and the last is the leak. The child's first value is its strongest."""
    name, parents = head
    *sizes, width = draft.shape(*head)
    numbers, strengths = node.numbers_of("parameters"), node.numbers_of("strengths")
    if not draft.fits(node.line, name, len(numbers), (sum(sizes) + 1) * width):
        return
    rows, causes, start = np.reshape(numbers, (-1, width)), [], 0
    for parent, size in zip(parents, sizes, strict=True):
        order = strengths[start : start + size] if strengths else list(range(size))
        if sorted(order) != list(range(size)):
            cause = f"The strengths of {name} do not list each value of {parent} once."
            draft.error(node.line, cause, f"Use the numbers from 0 to {size - 1}.")
            return
        causes.append(rows[start : start + size][np.argsort(order)])
        start += size
    table = noisy_table(draft, node.line, name, rows[-1], causes, highest=False)
    if table is not None:
        draft.table(node.line, *head, table)
