"""Pictures and exhibits as plain data for the viewer's scripts. Only the SVG in it is markup."""

from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from typing import Any
from uuid import uuid4

from explorer import cache
from explorer.drawing import layout
from explorer.drawing.picture import Picture
from explorer.viewer.bridge.assets import Bundle

EXHIBIT = Bundle("exhibits/exhibit-view.js")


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


def packed(name: str, value: object, layouts: Layouts) -> dict[str, Any]:
    """Plain data under `name`. Each picture is sent once, and stands as its number."""
    scenes: list[dict[str, Any]] = []
    numbers: dict[Picture, int] = {}

    def plain(part: Any) -> Any:
        if isinstance(part, Picture):
            if part not in numbers:
                drawn: dict[str, Any] = scene(part, layouts) | {"clickable": []}
                if drawn not in scenes:
                    scenes.append(drawn)
                numbers[part] = scenes.index(drawn)
            return numbers[part]
        if is_dataclass(part):
            own = {field.name: plain(getattr(part, field.name)) for field in fields(part)}
            return {"kind": type(part).__name__} | own
        if isinstance(part, Mapping):
            return {key: plain(each) for key, each in part.items()}
        return [plain(each) for each in part] if isinstance(part, list | tuple) else part

    return {name: plain(value), "scenes": scenes}


def exhibit_data(exhibit: object, layouts: Layouts) -> dict[str, Any]:
    """The script starts afresh only when `id` changes, so keep the result while it holds."""
    return packed("exhibit", exhibit, layouts) | {"id": uuid4().hex}
