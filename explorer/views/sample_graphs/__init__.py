"""Sample graphs: what must be known to draw each variable, and so when one can be skipped.

`render` picks the tab, `graphs` or `skipping`. Both work from the `current_schedule`.
"""

from explorer.controls.frame import framed
from explorer.controls.interest import interest_setting
from explorer.controls.sampling import variable_was_asked_for
from explorer.controls.widgets import variable_picker
from explorer.views.sample_graphs import graphs, skipping
from explorer.views.sample_graphs.current_schedule import current_study
from explorer.workspace import Workspace, shared

_TABS = {"Graphs": graphs, "Skipping": skipping}
# The tab that each other link opens.
_TAB_OF = dict.fromkeys(("relevant-variables", "sample-graphs"), "graphs")
_TAB_OF |= dict.fromkeys(("conditions", "schedule", "what-if"), "skipping")


def render(work: Workspace) -> None:
    asked, linked = variable_was_asked_for(work), work.view
    with framed(work) as frame:
        work.view = _TAB_OF.get(linked, linked)
        tab = _TABS[frame.tabs(list(_TABS), within="graphs" if linked == graphs.ALL else "")]
        with frame.controls:
            interest = tuple(interest_setting(work))
        frame.observations()
        study = current_study(work, frame, interest)
        if not asked:
            shared.suggest(work, tab.telling_variable(study, work.variable))
        with frame.controls:
            variable_picker(work)
        if linked == "what-if":
            skipping.suppose_what_decides(work, study)
        elif linked == "relevant-variables":
            graphs.open_on_the_network(work)
        tab.render(work, frame, study)
