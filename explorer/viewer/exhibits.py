"""The lesson's values as the viewer's script takes them."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any
from uuid import uuid4

from explorer.drawing.picture import Picture
from explorer.viewer.bridge.assets import Bundle
from explorer.viewer.picture_data import Layouts, scene

EXHIBIT = Bundle("exhibits/exhibit-view.js")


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
