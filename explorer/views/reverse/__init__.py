"""Reverse: `render` picks one of the tabs `one_arc`, `integrate`, `solve` and `practice`."""

from explorer.views.reverse import integrate, one_arc, practice, solve, tabs
from explorer.workspace import Workspace


def render(work: Workspace) -> None:
    match tabs.current(work):
        case tabs.INTEGRATE:
            integrate.render(work)
        case tabs.SOLVE:
            with tabs.top_row(work):
                pass
            solve.render(work)
        case tabs.PRACTISE:
            practice.render(work)
        case _:
            one_arc.render(work)
