"""Components that show nothing, for what only the browser holds: its storage and its address."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from explorer.viewer.bridge.assets import FOLDER
from explorer.viewer.bridge.serving import SCRIPTS


def mount(
    key: str, message: dict[str, Any], hear: Callable[[Any], None], script: str = "storage"
) -> None:
    """`hear` is given the browser's reply, if it has one, before the page runs again."""

    def on_event() -> None:
        # The component may have left the page while its reply was on the way.
        hear(st.session_state.get(key, {}).get("event"))

    _component(script)(key=key, data=message, on_event_change=on_event)


@st.cache_resource(show_spinner=False)
def _component(name: str) -> Any:
    script = SCRIPTS.loader(name, (FOLDER / f"{name}/{name}.js").read_text("utf-8"))
    return st.components.v2.component(name, js=script, isolate_styles=False)
