"""Bundles a view: its entry module and all that it imports become one script and one style sheet.

An offline page must be one file, and in the app one request is quicker than a chain of them.
Each module keeps its own scope. Only the plain forms of `import` and `export` are understood.
"""

import json
import posixpath
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from posixpath import dirname

FOLDER = Path(__file__).parents[1]
_IMPORT = re.compile(
    r'^import (?:(?P<default>\w+),? )?(?:\{(?P<names>[\w\s,]*)\} )?(?:from )?"(?P<path>\.[^"]+)";',
    re.MULTILINE,
)
_EXPORT = re.compile(
    r"^export (?P<default>default )?(?=(?:const|class|(?:async )?function\*?) (?P<name>\w+))",
    re.MULTILINE,
)
_OTHER_FORM = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)
_START = "shared/entry.js"


class ModuleError(Exception):
    """A script that cannot be joined to the others."""


@dataclass(frozen=True)
class Module:
    path: str  # from the viewer's folder, such as "desk/desk.js"
    imports: list[tuple[str, dict[str, str]]]  # a module's path, and each export's name here
    exports: dict[str, str]  # each export's name in this module
    body: str  # without its `import` and `export` words


def modules_of(*entries: str, folder: Path = FOLDER) -> list[Module]:
    """Returns the entry modules and all that they import, each after its own imports.

    >>> [module.path for module in modules_of("ranking/ranking.js")]
    ['shared/dom.js', 'ranking/ranking.js']
    """
    found: dict[str, Module] = {}

    def visit(path: str, importers: tuple[str, ...]) -> Module:
        if path in importers:
            raise ModuleError(f"These import each other: {' → '.join([*importers, path])}.")
        if path not in found:
            module = _read(folder, path)
            for other, names in module.imports:
                if missing := names.keys() - visit(other, (*importers, path)).exports.keys():
                    raise ModuleError(f"{path} imports {min(missing)}, which {other} lacks.")
            found[path] = module
        return found[path]

    for entry in entries:
        visit(entry, ())
    return list(found.values())


def joined(modules: Iterable[Module]) -> str:
    """Returns a script that runs the modules in order, and keeps their exports in `modules[path]`.

    >>> 'modules["shared/dom.js"] = ' in joined(modules_of("shared/dom.js"))
    True
    """
    lines = ["const modules = {};"]
    for module in modules:
        lines.append(f"modules[{json.dumps(module.path)}] = (() => {{")
        for path, names in module.imports:
            lines.append(f"const {_object(names)} = modules[{json.dumps(path)}];")
        lines += [module.body, f"return {_object(module.exports)};", "})();"]
    return "\n".join(lines)


def _read(folder: Path, path: str) -> Module:
    text = (folder / path).read_text("utf-8")
    body = _EXPORT.sub("", _IMPORT.sub("", text))
    if other := _OTHER_FORM.search(body):
        raise ModuleError(
            f"{path} has `{other[0]}`. Import by name from a relative path, and put `export` "
            "before a const, class or function."
        )
    imports = [
        (posixpath.normpath(posixpath.join(posixpath.dirname(path), each["path"])), _names(each))
        for each in _IMPORT.finditer(text)
    ]
    exports = {
        "default" if each["default"] else each["name"]: each["name"]
        for each in _EXPORT.finditer(text)
    }
    return Module(path, imports, exports, body)


def _names(statement: re.Match[str]) -> dict[str, str]:
    clauses = [clause.split() for clause in (statement["names"] or "").split(",")]
    names = {words[0]: words[-1] for words in clauses if words}  # "a", or "a as b"
    return names | ({"default": statement["default"]} if statement["default"] else {})


def _object(names: dict[str, str]) -> str:
    return "{ " + ", ".join(f"{outer}: {inner}" for outer, inner in names.items()) + " }"


@dataclass(frozen=True)
class Bundle:
    """A view, named by the path of its entry module in this folder.

    That module's default export is a class with `constructor(send)`, `element` and `update(data)`.
    `send(event)` reaches the server, and is undefined in an offline page.

    >>> view = Bundle("ranking/ranking.js")
    >>> view.name, "class Ranking" in view.script, ".ranking" in view.style
    ('ranking', True, True)
    """

    entry: str

    @property
    def name(self) -> str:
        return dirname(self.entry)

    @property
    def script(self) -> str:
        """It defines `mount({ parentElement, data, setTriggerValue })`."""
        return _script(self.entry)

    @property
    def style(self) -> str:
        """The `.css` files of every folder that it imports from, with its own folder's last."""
        return _style(self.entry)

    @property
    def module(self) -> str:
        """Script and style together, as the module that a Streamlit component runs."""
        return f"{self.script}export default (parts) => mount(parts, {json.dumps(self.style)});\n"


@cache
def _script(entry: str) -> str:
    view = f"modules[{json.dumps(entry)}].default"
    mount = f'const mount = (parts, css) => modules["{_START}"].start({view}, parts, css);'
    return f"{joined(modules_of(_START, entry))}\n{mount}\n"


@cache
def _style(entry: str) -> str:
    used = dict.fromkeys(dirname(module.path) for module in modules_of(_START, entry))
    folders = sorted(used, key=lambda folder: folder == dirname(entry))
    sheets = [sheet for folder in folders for sheet in sorted((FOLDER / folder).glob("*.css"))]
    return "\n".join(sheet.read_text("utf-8") for sheet in sheets)


GRAPH = Bundle("graph/graph.js")
TEXT_EDITOR = Bundle("text-editor/text-editor.js")
NETWORK_EDITOR = Bundle("network-editor/network-editor.js")
RANKING = Bundle("ranking/ranking.js")
EXPECTATIONS = Bundle("expectations/expectations.js")
DESK = Bundle("desk/desk.js")
TREE_EDITOR = Bundle("tree-editor/tree-editor.js")
EVIDENCE_BAR = Bundle("evidence/evidence.js")
ARC_SHEET = Bundle("sheets/sheets.js")
