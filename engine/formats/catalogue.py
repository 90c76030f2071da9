"""The formats: what each is called, how it is recognised, and which module reads and writes it."""

import re
from importlib import import_module
from pathlib import PurePath
from types import ModuleType
from typing import NamedTuple

from engine.errors import Problem, TsarError


class Format(NamedTuple):
    title: str
    extensions: tuple[str, ...]  # the first is the usual one
    opening: str  # a pattern for what follows a file's leading comments
    reader: str  # modules under engine.formats, so that only the one in use is imported
    writer: str | None = None
    temporal: str | None = None  # the tool's own form for dynamic networks, if we write it
    temporal_mark: str = ""  # a pattern that only a file in that form has


FORMATS = {
    "yaml": Format(
        "YAML",
        (".yaml", ".yml"),
        r"""---|[{\s"']*+(format|name|description|variables|cpts)["']?\s*:""",
        "native.reader",
        "native.writer",
    ),
    "bif": Format(
        "BIF", (".bif",), r"(network|variable|probability)\b", "dialects.bif", "dialects.bif"
    ),
    "xmlbif": Format(
        "XMLBIF",
        (".bifxml", ".xmlbif", ".xml"),
        r"(?=<)(?!(?s:.*?)<(smile|ProbModelXML)\b)",
        "dialects.xmlbif",
        "dialects.xmlbif",
    ),
    "hugin": Format(
        "Hugin",
        (".net", ".oobn"),
        r"(net|class|node|discrete|continuous|decision|utility)\b",
        "dialects.hugin.reader",
        "dialects.hugin.writer",
        "temporal clones",
        r"(?im)(?:^|[};])[ \t]*+temporal\s++\w++\s*+:",
    ),
    "xdsl": Format(
        "GeNIe",
        (".xdsl",),
        r"(?=<)(?s:.*?)<smile\b",
        "dialects.genie.reader",
        "dialects.genie.writer",
        "temporal plate",
        r"""\sdynamic\s*+=\s*+["']plate""",
    ),
    "pgmx": Format(
        "OpenMarkov", (".pgmx",), r"(?=<)(?s:.*?)<ProbModelXML\b", "dialects.openmarkov"
    ),
    "netica": Format("Netica", (".dne", ".dnet"), r"bnet\b", "dialects.netica"),
    "dsc": Format("DSC", (".dsc",), r"belief\s+network\b", "dialects.dsc"),
    "uai": Format("UAI", (".uai",), r"(BAYES|MARKOV)\s", "dialects.uai"),
    "spudd": Format(
        "SPUDD or Symbolic Perseus",
        (".dat", ".spudd", ".sperseus", ".txt"),
        r"\(\s*variables\b",
        "dialects.spudd.reader",
    ),
}
READABLE = ", ".join(f"{each.title} ({each.extensions[0]})" for each in FORMATS.values())
WRITABLE = {kind: each for kind, each in FORMATS.items() if each.writer}
_EXTENSIONS = {extension: kind for kind, each in FORMATS.items() for extension in each.extensions}
_DSC_TYPE = re.compile(r"\btype\s*+[:=]\s*+discrete\s*+\[")
_COMMENTS = re.compile(r"(?:\s++|(?://|%|#)[^\n]*+|/\*(?s:.*?)\*/)*+")


def module(name: str) -> ModuleType:
    return import_module(f"engine.formats.{name}")


def format_by_extension(name: str) -> str:
    return _EXTENSIONS.get(_extension(name), "")


def detect(text: str, name: str) -> str:
    """The content decides, and the extension only where the content does not."""
    comments = _COMMENTS.match(text)
    start = comments.end() if comments else 0
    for kind, each in FORMATS.items():
        if re.compile(each.opening, re.IGNORECASE).match(text, start):
            # Older .dsc files begin as BIF or Hugin files do.
            return (
                "dsc"
                if kind in ("bif", "hugin") and _DSC_TYPE.search(text, start, start + 5000)
                else kind
            )
    if _extension(name) != ".txt" and (kind := format_by_extension(name)):
        return kind
    if re.search(r"^variables:", text, re.MULTILINE):
        return "yaml"
    remedy = f"The formats are {READABLE}."
    raise TsarError(Problem("This is not a network in a known format.", remedy))


def _extension(name: str) -> str:
    return PurePath(name.lower().removesuffix(".gz")).suffix
