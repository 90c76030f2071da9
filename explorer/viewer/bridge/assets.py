"""A view's script and style sheet, found from its entry module and what that imports."""

import json
from dataclasses import dataclass
from functools import cache
from posixpath import dirname

from explorer.viewer.bridge.modules import FOLDER, joined, modules_of

_START = "shared/entry.js"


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
DESK = Bundle("desk/desk.js")
TREE_EDITOR = Bundle("tree-editor/tree-editor.js")
EVIDENCE_BAR = Bundle("evidence/evidence.js")
ARC_SHEET = Bundle("sheets/sheets.js")
