"""Notes, labels and settings, as the free `key = value` properties that table formats allow."""

import re
from collections.abc import Iterable, Iterator, Mapping

from engine import limits
from engine.errors import Problem
from engine.formats.table_draft import TableDraft
from engine.formats.table_writer import Family
from engine.names import number
from engine.network import Network

DISCOUNT, SLICES = "tsar_discount", "tsar_slices"
_PROPERTY = re.compile(r"([^\s=:]*+)\s*+[=:]?\s*+(.*)", re.DOTALL)
_POSITION = re.compile(r"\(\s*+([^\s,]++)\s*+,\s*+([^\s)]++)")
_VALUE_NOTE = re.compile(r"description_([0-9]{1,9})")
_ESCAPE = re.compile(r"\\(n|042|073|075|134|142|173|175)")


def escaped(text: str, special: str = "") -> str:
    """In quotes, on one line. pyAgrum stops at a quote even after a backslash, so it is octal."""
    # pgmpy takes these words for declarations, unless a no-break space follows.
    text = re.sub(r"(node|potential) ", "\\1\u00a0", in_octal(text, f'"{special}'))
    return '"' + text.replace("\n", "\\n") + '"'


def in_octal(text: str, special: str) -> str:
    """With codes for the backslash, and for the characters that other programs stumble on."""
    return "".join(f"\\{ord(c):03o}" if c in special or c == "\\" else c for c in plain(text))


def unescaped(text: str) -> str:
    text = _ESCAPE.sub(lambda found: "\n" if found[1] == "n" else chr(int(found[1], 8)), text)
    return text.replace("\u00a0", " ")


def backslashes_in_octal(quoted: str) -> str:
    """So that a doubled backslash outlasts both `unquote` and `unescaped`, as one."""
    return quoted.replace("\\\\", "\\134")


def plain(text: str) -> str:
    """Without the control characters that no format can hold."""
    return "".join(c if c.isprintable() or c == "\n" else " " * c.isspace() for c in text)


def settings(
    network: Network, every: Mapping[str, Family], notes: list[Problem], slices: bool = True
) -> dict[str, str]:
    """The discount, and the horizon unless the form has `slices` of its own to say it."""
    found, words = {}, []
    if any(family.kind == "utility" for family in every.values()):
        if network.discount != 1:
            found[DISCOUNT] = repr(float(network.discount))
            words.append(f"the discount of {network.discount:g}")
        if network.horizon is not None and slices:
            found[SLICES] = str(network.horizon)
            words.append(f"the horizon of {network.horizon}")
    if found:
        note_private(notes, " and ".join(words))
    return found


def note_private(notes: list[Problem], what: str) -> None:
    notes.append(
        Problem(f"Other programs will not see {what}, which the file holds as a property.")
    )


def read_setting(draft: TableDraft, line: int, key: str, text: str) -> None:
    value = number(text)
    if key == DISCOUNT and value is not None and 0 <= value <= 1:
        draft.details["discount"] = value
    elif key != DISCOUNT and value and 1 <= value <= limits.MAX_SLICES and value.is_integer():
        draft.details["horizon"] = int(value)
    else:
        what = "discount" if key == DISCOUNT else "number of slices"
        draft.note(line, f"The {what} is '{text[:40]}', which cannot be used, so it is left out.")


def node_properties(family: Family) -> Iterator[tuple[str, str]]:
    """Those that are text. The position is not, and so is left to the caller."""
    texts = {"description": family.note, "label": family.label, "observed": family.seen.get(0)}
    for index, value in enumerate(family.values):
        texts[f"description_{index}"] = value_text(family, value)
    return ((key, text) for key, text in texts.items() if text)


def value_text(family: Family, value: str) -> str:
    """For a format with one text to a value: its note, or else the name that it could not keep."""
    return family.value_notes.get(value) or family.value_labels.get(value, "")


def read_properties(
    draft: TableDraft, line: int, name: str | None, properties: Iterable[tuple[str, str]]
) -> None:
    """Takes those of a node, or with None those of the network. The rest are the file's own."""
    values = draft.variables.get(name or "", ())
    for spelt, text in properties:
        key = spelt.lower()
        if text == "None" and key in ("position", "weight"):  # as pgmpy writes them
            continue
        if key in ("description", "comment", "note"):
            draft.comment(name, "" if text == name else text)
        elif name is None and key in (DISCOUNT, SLICES):
            read_setting(draft, line, key, text)
        elif name is None and key == "label":
            draft.details["name"] = text
        elif name and key == "label":
            draft.show(name, text)
        elif name and key == "position" and (at := _POSITION.match(text)):
            draft.show(name, corners=at.groups())
        elif name and key == "observed":
            draft.finding(line, name, text)
        elif (found := _VALUE_NOTE.fullmatch(key)) and int(found[1]) < len(values):
            draft.comment(name, text, values[int(found[1])])
        elif spelt or text:
            draft.leave_in_file("properties", spelt[:40])


def split_property(text: str) -> tuple[str, str]:
    found = _PROPERTY.fullmatch(text.strip())
    return (found[1], found[2]) if found else ("", text)
