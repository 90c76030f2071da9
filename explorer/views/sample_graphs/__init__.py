"""Sample graphs: what must be known to draw each variable, and so when one can be skipped.

`render` picks the tab, `graphs` or `skipping`. Both work from the `current_schedule`.
"""

import streamlit as st

from engine import words
from explorer.controls.evidence import sensors_setting
from explorer.controls.files import top_row
from explorer.controls.interest import chosen_interest, interest_setting
from explorer.controls.widgets import row, say, setting, subview, variable_picker
from explorer.views.sample_graphs import graphs, skipping
from explorer.views.sample_graphs.current_schedule import study_of
from explorer.workspace import Workspace, shared
from explorer.workspace.slots import Slot

_LAST_VIEW = Slot[str]()
_TABS = {"Graphs": graphs.render, "Skipping": skipping.render}
# The tab that each other link opens.
_TAB_OF = dict.fromkeys(("relevant-variables", "sample-graphs"), "graphs")
_TAB_OF |= dict.fromkeys(("conditions", "schedule", "what-if"), "skipping")
_INTEGRATE_HELP = "Reverses the arcs into each sensor first, as the sampler does."


def render(work: Workspace) -> None:
    with top_row(work):
        interest = interest_setting(work)
        sensors = sensors_setting(
            work,
            label_visibility="collapsed",
            placeholder="Sensors",
            format_func="Sensor: {}".format,
        )
        integrate = setting(
            work, shared.INTEGRATE, st.toggle, "Integrate evidence", True, help=_INTEGRATE_HELP
        )
    if work.network.rewards:  # they are readers, which says more than naming what they read
        interest = chosen_interest(work)
    study = study_of(work, tuple(interest), sensors, integrate)
    linked, work.view = work.view, _TAB_OF.get(work.view, work.view)
    with row():
        tab = _TABS[subview(work, list(_TABS))]
        last = _LAST_VIEW.get(work, work.view if "variable" in st.query_params else "")
        _LAST_VIEW.set(work, work.view)
        always_needed = work.variable in (*study.plan.interest, *study.plan.sensors)
        if tab is skipping.render and last != work.view and always_needed:
            work.variable = next(iter(study.plan.skip), work.variable)  # one with a condition
        variable_picker(work)
        if study.integrated:
            say(
                f"These trees differ from the Network page's: “Integrate evidence” has reversed "
                f"the arcs into {words.some(study.integrated, 3)}.",
                "quiet",
            )
    if linked == "what-if":
        skipping.suppose_what_decides(work, study)
    if not work.network.rewards and not chosen_interest(work):
        say(
            "Every variable that is not observed is of interest, so none can be skipped. Choose "
            "the ones that you care about in the box above.",
            "note",
        )
    tab(work, study)
