"""The viewer's script and style sheet. The parts are plain files, joined in order."""

from importlib.resources import files

_FOLDER = files("explorer.viewer")
_SCRIPTS = ("dom.js", "morph.js", "stage.js", "card.js", "quiz.js", "stepper.js", "main.js")

SCRIPT = "\n".join((_FOLDER / name).read_text("utf-8") for name in _SCRIPTS)
STYLE = "\n".join((_FOLDER / name).read_text("utf-8") for name in ("graph.css", "panels.css"))
