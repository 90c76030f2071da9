"""The Streamlit app: the pages, and what is common to them."""

from collections.abc import Callable
from importlib import import_module

import streamlit as st

from engine.errors import TsarError
from explorer import session
from explorer.views import tour, widgets

PAGES = {
    "network": "Network",
    "reverse": "Reverse an arc",
    "integrate": "Integrate evidence",
    "sample_graphs": "Sample graphs",
    "simulate": "Simulate",
    "debug": "Debug",
    "tour": "Tour",
}


def _view(name: str) -> Callable[[], None]:
    """A page's module is imported on its first visit, so that the app opens sooner."""

    def render() -> None:
        work = session.workspace()
        try:
            tour.banner(work)
            import_module(f"explorer.views.{name}").render(work)
        except TsarError as error:
            widgets.show_error(error)
        session.update_address()

    return render


st.set_page_config("TSAR Explorer", layout="wide", initial_sidebar_state="collapsed")
widgets.add_style()
pages = {
    name: st.Page(
        _view(name), title=title, url_path=name.replace("_", "-"), default=name == "network"
    )
    for name, title in PAGES.items()
}
current = st.navigation(list(pages.values()), position="top")
destination = pages.get(st.session_state.pop("destination", ""), current)
if destination.title != current.title:
    st.switch_page(destination)
current.run()
