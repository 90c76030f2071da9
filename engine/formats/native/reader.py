"""Reads our own YAML format, which keeps trees as trees. Formats 2 to 4 each add sections."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from engine.errors import Problem, TsarError
from engine.formats.draft import Draft, Reading
from engine.formats.native import format_3, format_4
from engine.formats.native.policy import assume_random
from engine.formats.native.trees import TreeReader, split_sections
from engine.formats.native.yaml_nodes import Node, compose
from engine.names import number
from engine.network import Network
from engine.notes import Note, Option

NAME_LISTS = ("sensors", "interest", "reversal_order", "decisions")
SETTINGS = {"discount": 1, "horizon": None, "observed_from": 0}  # with their defaults
# Format 1 has no sections for labels and positions, and they alone are no reason to leave it.
LAYOUT_HEADING = "# For drawing only. As comments, these lines keep the file in format 1."
LAYOUT_MARK = "#> "
_ONLY_IN_FORMAT_2 = ("decisions", "rewards", *SETTINGS, "labels", "positions")
_SECTIONS = (
    *("format", "name", "description", "variables", "sensors", "interest", "reversal_order"),
    *("initial", "cpts", *_ONLY_IN_FORMAT_2, *format_3.SECTIONS, format_4.SECTION),
)


def read(text: str) -> Reading:
    draft = Draft()
    reader = TreeReader(draft)
    sections = sections_of(reader, compose(text), required=("format", "variables", "cpts"))
    for key in ("name", "description"):
        if key in sections:
            draft.details[key] = reader.text(sections[key], f"the {key}")
    for name, line, values in reader.entries(sections["variables"], "`variables`"):
        draft.declare(line, name, reader.texts(values, f"the values of {name}"))
    for key in NAME_LISTS:
        if key in sections:
            line, names = sections[key].line, reader.texts(sections[key], f"`{key}`")
            found = (draft.variable(line, name, f"under {key}") for name in names)
            draft.details[key] = tuple(dict.fromkeys(filter(None, found)))
    if "initial" in sections:
        draft.initial = reader.trees(sections["initial"], "initial")
    draft.cpts = reader.trees(sections["cpts"], "cpts")
    if "rewards" in sections:
        draft.details["rewards"] = reader.rewards(sections["rewards"])
    draft.details |= _settings(reader, sections) | _layout(reader, sections)
    format_3.read(reader, sections)
    if format_4.SECTION in sections:
        draft.details["expectations"] = format_4.read(reader, sections[format_4.SECTION])
    assume_random(draft)
    reading = draft.finish()
    return replace(reading, network=_with_commented_layout(reading.network, text))


def sections_of(reader: TreeReader, root: Node, required: tuple[str, ...]) -> dict[str, Node]:
    sections, unknown = split_sections(reader, root, _SECTIONS)
    version = sections.get("format")
    if version and number(version.text or "") not in (1, 2, 3, 4):
        cause = f"The file is in format {version.text}, and this version reads formats 1 to 4."
        raise TsarError(Problem(cause, "Upgrade TSAR Explorer.", line=version.line))
    if "cpts" in required and sections.keys() - {"format"} == {format_4.SECTION}:
        remedy = Note("Open the network, and add these expectations to it", Option.EXPECT, ".")
        raise TsarError(Problem("This file holds only expectations, and no network.", remedy))
    since = {format_4.SECTION: 4} | dict.fromkeys(format_3.SECTIONS, 3)
    since |= dict.fromkeys(_ONLY_IN_FORMAT_2, 2)
    newest, needed = next((e for e in since.items() if e[0] in sections), ("", 1))
    starts = {"format": f"format: {needed}", **{key: f"{key}:" for key in required[1:]}}
    missing = [
        Problem(f"The file has no `{key}` section.", f"Add `{start}`.", line=root.line)
        for key, start in starts.items()
        if key not in sections
    ]
    if missing:
        raise TsarError(*unknown[:10], *missing)
    for problem in unknown:
        reader.draft.error(problem.line, problem.cause, problem.remedy)
    if version and (stated := number(version.text or "") or 1) < needed:
        cause = f"Format {stated:g} has no section {newest}."
        reader.draft.error(version.line, cause, f"Write `format: {needed}`.")
    return sections


def _settings(reader: TreeReader, sections: dict[str, Node]) -> dict[str, float]:
    settings = {}
    for key in filter(sections.__contains__, SETTINGS):
        node = sections[key]
        reader.draft.lines[key, ""] = node.line
        value = number(node.text or "")
        if node.text in ("", "~", "null"):
            continue
        if value is None:
            cause = f"`{key}` is '{(node.text or '…')[:40]}', which is not a number."
            reader.draft.error(node.line, cause, "Correct it, or leave it out.")
        else:
            settings[key] = int(value) if value.is_integer() else value
    return settings


def _layout(reader: TreeReader, sections: dict[str, Node]) -> dict[str, Any]:
    draft = reader.draft
    rewards = draft.details.get("rewards", {})
    layout: dict[str, Any] = {}
    for key, read_entry in (("labels", reader.text), ("positions", reader.numbers)):
        entries = reader.entries(sections[key], f"`{key}`") if key in sections else []
        for text, line, node in entries:
            name = text if text in rewards else draft.variable(line, text, f"under {key}")
            if name is not None:
                draft.lines[key, name] = line
                layout.setdefault(key, {})[name] = read_entry(node, f"{name} under {key}")
    return layout


def _with_commented_layout(network: Network, text: str) -> Network:
    """A comment never stops a file from opening: what no longer fits is passed over."""
    lines = text.partition(LAYOUT_HEADING)[2].split("\n")
    marked = [line.removeprefix(LAYOUT_MARK) for line in lines if line.startswith(LAYOUT_MARK)]
    if not marked:
        return network
    reader = TreeReader(Draft())
    reader.draft.variables = dict(network.variables)
    with suppress(TsarError):
        sections, _ = split_sections(reader, compose("\n".join(marked)), _SECTIONS)
        return replace(network, **_layout(reader, sections))
    return network
