"""Reads Netica's .dne: `syntax` parses its blocks, and `tables` gives each node's numbers."""

import re

from engine.formats.dialects.netica import tables
from engine.formats.dialects.netica.syntax import Block, is_node, nodes_of, parse
from engine.formats.dialects.netica.tables import UNDEFINED, is_continuous
from engine.formats.draft import Reading
from engine.formats.names import interval_names
from engine.formats.table_draft import TableDraft
from engine.names import number

_CONSTANT = ("constant", "assume")  # the second is the older word
_CAPTION = re.compile(r"(TITLE|NOTE)\d*")
_TO_TABLE = "In Netica, choose Table, Equation to Table, and save it again."
_RECONNECT = "In Netica, link a parent there or delete the link, and save the whole network."
_READ = {
    *(
        "kind",
        "discrete",
        "chance",
        "states",
        "numstates",
        "statetitles",
        "statecomments",
        "levels",
    ),
    *("parents", "delays", "probs", "functable", "title", "comment"),
    *("evidence", "value", "likelihood"),
}
_IN_WORDS = {
    "belief": "computed beliefs",
    "equation": "equations",
    "inputs": "the names of links",
    "numcases": "counts of experience",
    "user": "user fields",
    "visual": "how it is drawn, but for positions",
    "whenchanged": "dates of change",
}


def read(text: str) -> Reading:
    net, draft = parse(text), TableDraft()
    draft.details["name"] = " ".join(net.word("title").split()) or net.words[0]
    draft.comment(None, net.word("comment"))
    _name_the_rest(draft, net, {"title", "comment"})
    nodes = nodes_of(net)
    parents = {parent for _, node in nodes for parent in node.field("parents")}
    for name, node in [each for each in nodes if _declare(draft, *each, each[0] in parents)]:
        _define(draft, name, node)
        _remarks(draft, name, node)
    return draft.finish()


def _declare(draft: TableDraft, name: str, node: Block, is_parent: bool) -> bool:
    kind, values = node.word("kind").lower() or "nature", _values(node)
    is_caption = kind == "nature" and not values and _CAPTION.fullmatch(name)
    if (kind in _CONSTANT or is_caption) and not is_parent:
        _constant(draft, name, node)
    elif refusal := _refusal(node, kind, values, is_parent):
        draft.refuse(node.line, name, *refusal)
    else:
        draft.declare_node(node.line, name, kind, values)
        centres = (view.field("center") for view in node.blocks if "center" in view.groups)
        draft.show(name, node.word("title"), next(centres, []))
        return True
    return False


def _constant(draft: TableDraft, name: str, node: Block) -> None:
    """A title or a note on the drawing, or a number for equations."""
    if node.field("value") or node.field("evidence"):
        draft.pass_over("constants", name)
    else:
        draft.comment(None, f"{node.word('title')}\n{node.word('comment')}")


def _refusal(node: Block, kind: str, values: list[str], is_parent: bool) -> tuple[str, str] | None:
    """What kind of node it is that cannot be read, and what to do about that one."""
    if any(number(delay) != 0 for delay in node.field("delays")):
        return "time-delay", "In Netica, choose Network, Expand Time, and save that network."
    if kind == "disconnected":
        return kind, f"So this file is a fragment of a network. {_RECONNECT}"
    if kind not in ("nature", "decision", "utility", *_CONSTANT):
        return kind, "In Netica, make it a nature node, or delete it."
    if kind == "utility":
        remedy = (
            "It has children, and nothing can depend on a reward. In Netica, make it a nature node."
        )
        return (kind, remedy) if is_parent else None
    if not values and kind in _CONSTANT:
        return "constant", "It is a parent, but has no states. In Netica, delete its links."
    if not values and is_continuous(node):
        what = (
            "a list of states to choose from" if kind == "decision" else "levels to discretise it"
        )
        return "continuous", f"In Netica, give it {what}."
    return None


def _values(node: Block) -> list[str]:
    levels = node.field("levels")
    by_levels = interval_names(levels) if is_continuous(node) else levels
    titles = [re.sub(r"\r?\n|\t", " ", title) for title in node.field("statetitles")]
    choices = (list(filter(None, node.field("states"))), titles, by_levels)
    for names in choices:
        if names and all(names) and (names is choices[0] or len(set(names)) == len(names)):
            return names
    count = node.word("numstates")
    size = int(count) if re.fullmatch(r"[0-9]{1,4}", count) else max(map(len, choices))
    return [f"state {index}" for index in range(size)]


def _define(draft: TableDraft, name: str, node: Block) -> None:
    line, parents = node.line, node.field("parents")
    probs, function = node.field("probs"), node.field("functable")
    if name in draft.rewards:
        tables.note_undefined(draft, node, name)
    if not all(parent and parent not in UNDEFINED for parent in parents):
        draft.family(line, name, [])
        cause = f"{name} has a disconnected parent, so this file is a fragment of a network."
        draft.error(line, cause, _RECONNECT)
    elif name in draft.decisions and not probs and UNDEFINED.issuperset(function):
        draft.inform(line, name, parents)
    elif not (head := draft.family(line, name, parents)):
        return
    elif name in draft.rewards and function:
        tables.read_utilities(draft, node, head)
    elif probs and (name not in draft.rewards or node.field("levels")):
        tables.read_probabilities(draft, node, head)
    elif function:
        tables.read_function(draft, node, head)
    elif "equation" in node.groups:
        draft.error(line, f"{name} has an equation and no table.", _TO_TABLE)
    else:
        taken = "0" if name in draft.rewards else "uniform"
        draft.note(line, f"{name} has no table, so it is taken as {taken}.")


def _remarks(draft: TableDraft, name: str, node: Block) -> None:
    draft.comment(name, node.word("comment"))
    _name_the_rest(draft, node, _READ, name)
    values = draft.variables.get(name)
    if values is None:
        for key in {"statetitles", "statecomments", "evidence", "likelihood"} & node.groups.keys():
            draft.pass_over(f"the field {key}", name)
        return
    levels = node.field("levels")
    amounts = interval_names(levels) if is_continuous(node) else levels
    titles, comments = node.field("statetitles"), node.field("statecomments")
    for heading, texts in (("", titles), ("Level: ", amounts), ("", comments)):
        for value, text in zip(values, texts, strict=False):
            if text and text.split() != value.split():
                draft.comment(name, heading + text, value)
    if seen := node.word("evidence") or node.word("value"):
        found = tables.value_finder(draft, node, name)(seen)
        draft.finding(node.line, name, seen if found is None else values[found])
    elif words := node.field("likelihood"):
        draft.finding(node.line, name, [n for n in map(number, words) if n is not None])


def _name_the_rest(draft: TableDraft, block: Block, read: set[str], owner: str = "") -> None:
    others = [key for key in block.groups if key not in read]
    for inner in block.blocks:
        only_placed = inner.words[:1] == ["visual"] and set(inner.groups) <= {"center"}
        if not is_node(inner) and (inner.blocks or not only_placed):
            others += inner.words[:1]
    for key in others:
        draft.pass_over(_IN_WORDS.get(key, f"the field {key[:40]}"), owner)
