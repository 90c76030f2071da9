"""The lesson. Its script turns the screens; this page supplies chapters and keeps the progress.

`experiment` is the one view that is no screen: it runs the paper's experiment afresh.
"""

from base64 import b64encode
from importlib import import_module
from typing import Any

import streamlit as st

from explorer.controls import session
from explorer.controls.lesson_progress import Progress
from explorer.lessons.chapters import NEAREST
from explorer.lessons.chapters.beside import EXPERIMENT
from explorer.viewer.bridge import component
from explorer.viewer.lesson import CHAPTER_OF, LESSON, OUTLINE, chapter_data, lesson_page, link_of
from explorer.workspace import Workspace, links

_DOWNLOAD = "lesson-download"


def render(work: Workspace) -> None:
    if work.view == EXPERIMENT:  # imported here, so that the lesson does not wait for the charts
        import_module("explorer.views.lesson.experiment").render(work)
        return
    progress = Progress.of(work)
    wanted = (NEAREST.get(name, name) for name in (work.view, progress.at, *CHAPTER_OF))
    at = next(name for name in wanted if name in CHAPTER_OF)
    data = {
        "outline": OUTLINE,
        "nearest": NEAREST,
        "chapters": {CHAPTER_OF[at]: chapter_data(CHAPTER_OF[at])},
        "progress": progress._replace(at=at)._asdict(),
    }
    if asked := st.session_state.pop(_DOWNLOAD, None):
        page = b64encode(lesson_page().encode()).decode()
        data["file"] = {"at": asked, "name": "lesson.html", "mime": "text/html", "base64": page}
    component.mount(LESSON, "lesson", data, session.guarded(lambda event: _hear(work, event)))


def _hear(work: Workspace, event: dict[str, Any]) -> None:
    told = Progress.read(event)
    if told.at not in CHAPTER_OF:
        return
    told.keep(work)
    work.view = told.at
    st.session_state[_DOWNLOAD] = event.get("download")
    if "leave" in event:
        links.follow(work, link_of(told.at, event["leave"]) or {"page": "network"})
