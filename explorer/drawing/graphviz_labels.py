"""A face as further nodes for Graphviz to draw, so that files show what the screen shows."""

from collections.abc import Iterator

from explorer.drawing.lettering import text_width
from explorer.drawing.node_labels import Face

_FILLS = {"bar": "#0072B255", "bar beside": "#E69F0066", "bar observed": "#31333F44"}
_TRACK = "#31333F0D"
_TO_CENTRE = {"start": 0.5, "middle": 0, "end": -0.5}  # of the text's width
_PLAIN = str.maketrans({"&": "&amp;", "<": "&lt;", "\\": "\\\\"})


def as_nodes(face: Face, centre_x: float, centre_y: float) -> Iterator[dict[str, str]]:
    """The attributes of each bar and each piece of text. Graphviz's y grows upwards."""

    def at(x: float, y: float) -> str:
        return f"{centre_x - face.width / 2 + x:.1f},{centre_y + face.height / 2 - y:.1f}"

    for bar in (bar for bar in face.bars if bar.width):
        yield {
            "pos": at(bar.x + bar.width / 2, bar.y + bar.height / 2),
            "width": f"{bar.width / 72:.3f}",
            "height": f"{bar.height / 72:.3f}",
            "fillcolor": _FILLS.get(bar.look, _TRACK),
            **{"label": "", "style": "filled", "penwidth": "0", "fixedsize": "true"},
        }
    for words in face.words:
        bold = words.look == "title"
        x = words.x + _TO_CENTRE[words.anchor] * text_width(words.text, words.size, bold)
        yield {
            "pos": at(x, words.y - 0.35 * words.size),
            "label": words.text.translate(_PLAIN),
            "fontname": "Helvetica-Bold" if bold else "Helvetica",
            "fontsize": str(words.size),
            "fontcolor": "#5F6570" if "quiet" in words.look else "black",
            **{"shape": "plain", "style": ""},
        }
