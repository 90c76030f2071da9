"""Reverse: `render` picks one of the tabs `one_arc`, `integrate`, `solve` and `practice`.

`tabs` has their frame, and `integration_gain` is the part of `integrate` that says what it buys.
"""

from explorer.views.reverse import integrate, one_arc, practice, solve, tabs
from explorer.workspace import Workspace


def render(work: Workspace) -> None:
    tab = tabs.current(work)
    if tab == tabs.PRACTISE:
        practice.render(work)
        return
    with tabs.framed_tab(work) as frame:
        {tabs.INTEGRATE: integrate, tabs.SOLVE: solve}.get(tab, one_arc).render(work, frame)
