"""Where a link that carries a network arrives, until the browser has handed that network over."""

from typing import Any
from uuid import uuid4

import streamlit as st

from explorer.controls import session
from explorer.controls.widgets import say
from explorer.viewer import storage
from explorer.workspace import Workspace, links, share_links


def render(work: Workspace) -> None:
    def hear(event: Any) -> None:
        if work.page == links.CARRIED and isinstance(event, dict):
            work.turn_to(links.HOME)  # where a refusal is shown
            with session.following_link(work):
                share_links.open_link(work, str(event.get("fragment")))

    with st.container(key="waiting"):
        say("Opening the network in this link…", "quiet")
        asked = {"most": share_links.MAX_CHARACTERS, "run": uuid4().hex}  # each run asks afresh
        storage.mount("fragment", asked, session.guarded(hear), script="fragment")
