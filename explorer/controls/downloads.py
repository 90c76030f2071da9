"""Downloading a network, in any format that can be written."""

from typing import Any

import streamlit as st

from engine.errors import TsarError
from engine.formats.catalogue import WRITABLE
from engine.formats.written_file import came_temporal
from engine.network import Network
from explorer.controls.widgets import say, say_briefly, setting, show_error
from explorer.viewer.bridge.component import file_name
from explorer.workspace import Workspace, downloads
from explorer.workspace.slots import Slot

_FORMAT, _TEMPORAL = Slot[str](), Slot[bool]()  # for each menu
_NOTES_SHOWN = 50


def download_menu(key: str) -> Any:
    """A popover whose `open` says whether its contents are needed."""
    return st.popover("Download", icon=":material/download:", key=key, on_change="rerun")


def download_network(work: Workspace, network: Network, key: str = "Format") -> None:
    """For use inside an open popover, since the file is written at once."""
    own = downloads.own_format(work)
    kind = setting(
        work,
        _FORMAT.of(key),
        st.radio,
        "Format",
        own,
        key=key,
        options=sorted(WRITABLE, key=lambda kind: kind != own),
        format_func=lambda kind: WRITABLE[kind].title,
        horizontal=True,
    )
    form, temporal = WRITABLE[kind], False
    came_so = came_temporal(downloads.original_of(work, network), kind)
    if form.temporal and network.dynamic and not came_so:
        label = f"As {form.title}'s {form.temporal}"
        temporal = setting(work, _TEMPORAL.of(key), st.toggle, label, False, key=f"{key} temporal")
    try:
        file = downloads.saved(work, network, kind, temporal)
    except TsarError as error:
        show_error(error)
        return
    if left_out := [*file.lost, *downloads.only_on_screen(work)]:
        say("What this download leaves out", "quiet")
        say("\n".join(f"• {each}" for each in left_out), "note")
    else:
        say("This download leaves nothing out.", "quiet")
    name = file_name(file.stem, file.extension)
    st.download_button(
        "Download the network", file.contents, name, key=f"{key} file", on_click="ignore"
    )
    say_briefly(file.notes[:_NOTES_SHOWN])
