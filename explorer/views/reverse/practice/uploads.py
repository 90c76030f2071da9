"""Uploaded files that outlast their box, which Streamlit empties when it leaves the page."""

import streamlit as st

from engine import words
from explorer.controls import session
from explorer.controls.widgets import row, say

Upload = tuple[str, bytes]  # a file's name and contents


def kept_uploads(label: str, largest: int, many: bool = False) -> list[Upload]:
    """Draws the box. With `many`, late files join the others; otherwise one replaces another."""
    files: list[Upload] = st.session_state.setdefault(f"{label} files", [])
    edition = f"{label} edition"
    key = f"{label} {st.session_state.setdefault(edition, 0)}"

    def take() -> None:
        if given := st.session_state.get(key):
            new = [(file.name, file.getvalue()) for file in (given if many else [given])]
            files[:] = [*files, *new] if many else new
            st.session_state[edition] += 1

    st.file_uploader(
        label,
        key=key,
        on_change=session.guarded(take),
        accept_multiple_files=many,
        max_upload_size=largest // 2**20,
    )
    if files:
        with row(wrap=False):
            say(words.some([name for name, _ in files], 2), "quiet")
            st.button("Remove", key=f"{label} remove", on_click=files.clear, type="tertiary")
    return files
