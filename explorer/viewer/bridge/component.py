"""The viewer as a Streamlit component."""

import base64
import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import streamlit as st

from explorer.cache import Cache
from explorer.drawing import layout
from explorer.drawing.picture import Picture
from explorer.viewer.bridge.assets import GRAPH, Bundle
from explorer.viewer.bridge.serving import SCRIPTS
from explorer.viewer.picture_data import SHARED, Layouts, scene


class Addon(NamedTuple):
    """A view that extends `GraphView`, to do more on a picture than click it."""

    bundle: Bundle
    data: Callable[[Picture], dict[str, Any]]  # sent beside the scene
    on_event: Callable[[dict[str, Any], Mapping[str, Any]], None]  # and the picture's targets


class Clickable(NamedTuple):
    """A picture, and what to do with the target of a part that is clicked."""

    picture: Picture
    on_click: Callable[[Any], None] | None = None
    takes: Callable[[Any], bool] = lambda target: True
    shared: bool = False  # it shows nothing that is the visitor's own

    def scene(self) -> dict[str, Any]:
        targets = self.picture.targets if self.on_click else {}
        clickable = [key for key, target in targets.items() if self.takes(target)]
        return scene(self.picture, SHARED if self.shared else own_layouts()) | {
            "clickable": clickable
        }

    def click(self, key: Any) -> None:
        if self.on_click and key in self.picture.targets:
            self.on_click(self.picture.targets[key])


def show(
    picture: Picture | Clickable,
    key: str,
    height: int | str = "fill",
    on_click: Callable[[Any], None] | None = None,
    addon: Addon | None = None,
) -> None:
    """`on_click` is given what the clicked part stands for, before the page runs again."""
    shown = picture if isinstance(picture, Clickable) else Clickable(picture, on_click)

    def handle(event: dict[str, Any]) -> None:
        shown.click(event.get("click"))
        if addon:
            addon.on_event(event, shown.picture.targets)

    data = {"scene": shown.scene(), "height": height} | (addon.data(shown.picture) if addon else {})
    mount(addon.bundle if addon else GRAPH, key, data, handle, lambda _: shown.picture)


def mount(
    bundle: Bundle,
    key: str,
    data: dict[str, Any],
    handle: Callable[[dict[str, Any]], None],
    picture_of: Callable[[Any], Picture] | None = None,
) -> None:
    """`handle` is given each event that the view sends, before the page runs again.

    An event with `save: {kind, at, source, layout}` downloads `picture_of(source)`.
    """

    def on_event() -> None:
        # The component may have left the page while its event was on the way.
        for event in _unheard(key, st.session_state.get(key, {}).get("event")):
            handle(event)
            st.session_state[f"{key}-save"] = event.get("save")

    wish = st.session_state.pop(f"{key}-save", None)
    if picture_of and wish and wish["kind"] in layout.FORMATS:
        picture, kind = picture_of(wish.get("source")), wish["kind"]
        laid_out = dict(enumerate(picture.others, 1)).get(wish.get("layout"), picture)
        data["file"] = {
            "at": wish["at"],
            "name": file_name(picture.name, kind),
            "mime": layout.FORMATS[kind],
            "base64": base64.b64encode(laid_out.render(kind)).decode(),
        }
    _component(bundle.entry)(key=key, data=data, on_event_change=on_event)


def _unheard(key: str, outbox: Mapping[str, Any] | None) -> list[dict[str, Any]]:
    """Returns the view's new events, in order. shared/entry.js sends some of them twice."""
    if not outbox:
        return []
    sender, count = st.session_state.get(f"{key}-heard", (None, 0))
    st.session_state[f"{key}-heard"] = outbox["sender"], outbox["count"]
    fresh = outbox["count"] - (count if sender == outbox["sender"] else 0)
    return outbox["events"][-fresh:] if fresh > 0 else []


def own_layouts() -> Layouts:
    """They go when the visitor does."""
    return Layouts(st.session_state.setdefault("cache", Cache()))


def file_name(title: str, extension: str) -> str:
    stem = re.sub(r"[^\w.-]+", "-", title).strip("-.").lower()[:80]
    return f"{stem or 'network'}.{extension}"


@st.cache_resource(show_spinner=False)
def _component(entry: str) -> Any:
    bundle = Bundle(entry)
    return st.components.v2.component(bundle.name, js=SCRIPTS.loader(bundle.name, bundle.module))
