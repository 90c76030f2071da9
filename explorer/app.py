"""The Streamlit app: the header, the page, and what is common to all pages.

The page is a query parameter and not a path, because Streamlit's own navigation makes failing
requests whenever a link opens a path.
"""

import sys
from importlib import import_module
from pathlib import Path

import streamlit as st

if (_root := str(Path(__file__).parents[1])) not in sys.path:  # as under `streamlit run` in a clone
    sys.path.insert(0, _root)

from explorer import server
from explorer.controls import (
    clicks,
    files,
    header,
    session,
    session_cleanup,
    storage,
    streamlit_internals,
    widgets,
)
from explorer.workspace import Workspace, links


def draw_page(work: Workspace) -> None:
    if work.waiting:
        with st.container(key="waiting"):
            widgets.say("Opening your work from this browser's storage…", "quiet")
    elif work.blank and work.page not in (*links.WITHOUT_DOCUMENT, links.BUILD):
        files.blank_page(work)
    else:
        # A page's module is imported on its first visit, so that the app opens sooner.
        module = "lesson" if work.page == links.LESSON else work.page.replace("-", "_")
        import_module(f"explorer.views.{module}").render(work)


def main() -> None:
    """A function, since Streamlit keeps the globals of the last run, whoever's it was."""
    streamlit_internals.leave_containers()
    st.set_page_config("TSAR Explorer", layout="wide")
    widgets.add_style()
    session.follow_address()
    work = session.workspace()
    session_cleanup.watch(work)
    with clicks.errors_shown():
        header.render(work)
    storage.before_page(work)
    clicks.before_page()
    with st.container(key=f"page-{work.page}"), clicks.errors_shown():
        clicks.show_fault()
        draw_page(work)
    storage.after_page(work)
    session.update_address()


if __name__ == "__main__":  # as Streamlit runs this file for each of a visitor's actions
    main()
else:  # `streamlit run` sees this assignment, and imports the file once to serve it
    app = st.App(__file__, lifespan=server.warming_up, middleware=server.middleware())
