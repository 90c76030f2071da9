"""Makes a run with progress and a Stop button, or gives the command for one that is too large."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from engine.arguments import Progress
from engine.simulation.savings.experiments import Setup
from explorer.controls.frame import Frame
from explorer.controls.interest import chosen_interest
from explorer.controls.number_inputs import MOST_TRIALS, show_command, too_large
from explorer.controls.sampling import run_key
from explorer.controls.settings_menu import SettingsMenu
from explorer.controls.stopping import stoppable
from explorer.workspace import Workspace, linked

T = TypeVar("T")
_UNASKED_DRAWS = 10_000_000  # up to this much is run without waiting for the Run button


def trials_setting(work: Workspace, menu: SettingsMenu) -> int:
    usual = 1000 if work.network.dynamic else 10_000
    return menu.number(linked.TRIALS, "Trials", usual, least=1, most=MOST_TRIALS, step=1000)


def result_of(
    work: Workspace, frame: Frame, setup: Setup, experiment: Callable[[Setup, Progress], T]
) -> T | None:
    """None while there is no result, and the page then says how to get one."""
    slices, trials = setup.evidence.slices, setup.settings.trials
    if too_large(trials, slices):
        frame.answer("This run is one for the command line.")
        show_command(work, work.network, trials, slices, _arguments(work, setup))
        return None
    large = len(work.network.variables) * slices * max(trials, 1000) > _UNASKED_DRAWS
    key = experiment.__name__, run_key(work, setup.evidence, setup.interest, setup.settings)
    result = stoppable(work, key, partial(experiment, setup), large=large, shared=True)
    if result is None:
        frame.answer(f"Press Run to sample {trials:,} trials. It may take a while.")
    return result


def _arguments(work: Workspace, setup: Setup) -> list[str]:
    """Of the command that makes the same run."""
    settings = setup.settings
    found = ["simulate", "--seed", str(settings.seed)]
    found += ["--slices", str(setup.evidence.slices)] if work.network.dynamic else []
    found += ["--interest", ",".join(setup.interest)] if chosen_interest(work) else []
    found += ["--auto"] if settings.auto else []
    found += [] if settings.integrate else ["--no-integrate"]
    return found + (["--resample"] if settings.resample else [])
