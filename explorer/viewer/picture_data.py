"""A picture as the viewer's script takes it: plain data, in which only the SVG is markup."""

from collections.abc import Callable
from typing import Any

from explorer import cache
from explorer.drawing import layout
from explorer.drawing.picture import Picture


class Layouts:
    """The layouts that a cache keeps."""

    def __init__(self, kept: cache.Cache) -> None:
        self._kept = kept

    def of(self, source: str) -> str:
        return self._kept.get(("layout", source), lambda: layout.bare_svg(source))


SHARED = Layouts(cache.SHARED)  # only for what is the same for everyone, such as a sample


def scene(picture: Picture, layouts: Layouts | None = None) -> dict[str, Any]:
    """Without `layouts`, the picture is laid out afresh."""
    svg_of = layouts.of if layouts else layout.bare_svg
    return {
        "name": picture.name,
        **_layout(picture, None, svg_of),
        "others": [_layout(other, picture, svg_of) for other in picture.others],
        "onlyWhole": picture.only_whole,
        "marks": picture.marks,
        "amounts": {key: round(amount, 3) for key, amount in picture.amounts.items()},
        "badge": picture.badge,
        "overview": picture.overview,
        "tips": picture.tips,
        "clickable": list(picture.targets),
        "parents": picture.parents,
        "legend": picture.legend,
        "note": " ".join(picture.notes),
    }


def _layout(
    picture: Picture, first: Picture | None, svg_of: Callable[[str], str]
) -> dict[str, Any]:
    """Faces that the first layout has already are not sent again."""
    svg = svg_of(picture.graph.source)
    if first and picture.faces is first.faces:
        return {"svg": svg}
    faces = {
        key: [round(face.width, 1), face.height, face.words, face.bars, face.buttons]
        for key, face in picture.faces.items()
    }
    return {"svg": svg, "faces": faces}
