"""Simulate: what sampling saves, in draws and on the clock.

`draws` shows where a trial's draws go, with `picked_variable` and `estimate` beside its chart, and
`skip_modes` in a menu. `methods` times the methods, and leads to their `weights` and to a `race`.
`one_trial` plays a single trial. `runs` makes a run, or hands a huge one to the command line.
"""

from engine.simulation.samplers import jit
from explorer.controls.frame import framed
from explorer.controls.interest import interest_setting
from explorer.controls.sampling import variable_was_asked_for
from explorer.views.simulate import draws, methods, one_trial
from explorer.workspace import Workspace

_DRAWS, _METHODS, _ONE_TRIAL = _TABS = "Draws", "Methods", "One trial"
_FORMER_VIEWS = {"savings": "draws", "many-trials": methods.WEIGHTS, "on-track": methods.WEIGHTS}


def render(work: Workspace) -> None:
    asked, linked = variable_was_asked_for(work), _FORMER_VIEWS.get(work.view, work.view)
    with framed(work) as frame:
        work.view = linked
        tab = frame.tabs(_TABS, within="methods" if methods.has_view(linked) else "")
        with frame.controls:
            interest = tuple(interest_setting(work))
        frame.observations()
        if tab == _DRAWS:
            draws.render(work, frame, interest, keep_variable=asked)
        elif tab == _METHODS:
            methods.render(work, frame, interest)
        else:
            one_trial.render(work, frame, interest)
    jit.load_in_background()  # last, so that nothing on the page waits for it
