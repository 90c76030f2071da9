"""The slots that several pages share. A page declares its private slots itself."""

from typing import NamedTuple

from engine.editing.tree_edits import Place
from engine.policies import Policy, policy_of
from explorer.workspace.document import Move
from explorer.workspace.slots import DocumentSlot, Slot
from explorer.workspace.work import Workspace

_SHOWN = Slot[tuple[str, Policy]]()
_SUGGESTED = Slot[dict[str, str]]()  # the variable that a page picked, and the one that it replaced


class PickedReward(NamedTuple):
    name: str
    beside: str  # the variable that was picked then. Picking another one lets go of the reward


class TriedSensors(NamedTuple):
    names: list[str]
    instead_of: tuple[str, ...]  # what was observed then


SLICE = Slot[int]()  # picked on the timeline
SMOOTH = Slot[bool]()  # the bars take later observations into account too
AT_START = Slot[bool]()  # slice 0's tree is shown in place of the later slices'
REWARD = Slot[PickedReward]()
EDITED_PLACE = Slot[Place | None]()  # where the editor of the network's own trees has its focus
SENSORS = Slot[TriedSensors]()
SEED = Slot[int]()
# The arc and the reversals before it, where the stepper was opened from Integrate evidence.
STEP_OF_INTEGRATION = Slot[tuple[tuple[str, str], tuple[Move, ...]]]()
INTEREST = DocumentSlot("interest", list[str])
INTEREST_INSTEAD_OF = DocumentSlot("interest instead of", list[str])  # the network's own, then


def show_policy(work: Workspace, name: str, policy: Policy) -> None:
    """The Policies page says whose trees it has drawn."""
    _SHOWN.set(work, (name, policy))


def show_no_policy(work: Workspace) -> None:
    _SHOWN.clear(work)


def policy_left_out(work: Workspace) -> str | None:
    """A note for a download of the network, if the policy on screen is not the network's own."""
    shown = _SHOWN.get(work)
    if work.page != "policies" or shown is None or shown[1] == policy_of(work.network):
        return None
    return (
        f"The policy on screen, “{shown[0]}”, is not in this file. To put it in, press “Use on "
        "every page” under Edit. “Download the policy” saves it as a file of its own."
    )


def suggest(work: Workspace, name: str) -> None:
    """Picks a variable that shows a page at its best. `drop_suggestion` takes that back."""
    drop_suggestion(work)
    _SUGGESTED.set(work, {name: work.variable})
    work.variable = name


def drop_suggestion(work: Workspace) -> None:
    """A variable that the person has picked since then stays."""
    if replaced := _SUGGESTED.get(work):
        work.variable = replaced.get(work.variable, work.variable)
        _SUGGESTED.clear(work)
