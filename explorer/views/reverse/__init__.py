"""Reverse: `render` picks one of the tabs `one_arc`, `integrate`, `solve` and `practice`.

`tabs` has their frame, and `integration_gain` is the part of `integrate` that says what it buys.
"""

from explorer.views.reverse import integrate, one_arc, practice, solve, tabs
from explorer.workspace import Workspace


def render(work: Workspace) -> None:
    others = {tabs.INTEGRATE: integrate, tabs.SOLVE: solve, tabs.PRACTISE: practice}
    with tabs.framed_tab(work) as frame:
        others.get(tabs.current(work), one_arc).render(work, frame)
