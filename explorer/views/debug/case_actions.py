"""The changes that cases can make to a network. Each is one step of Undo, and can be stopped."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import streamlit as st

from engine.arguments import Progress
from engine.cases.survey import Survey
from engine.errors import TsarError
from engine.formats import Reading
from engine.inference.slice_potentials import TreeName
from engine.inspection.fit import Fault, Fit, Tally, fit, repair_all
from engine.inspection.fit.faults import together
from engine.inspection.structure_learning import network_from_cases
from engine.learning import fitting
from engine.network import Network
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import say, show_error
from explorer.wording import fault_words, fitting_words
from explorer.workspace import Workspace
from explorer.workspace.document import new_id
from explorer.workspace.slots import Slot


class Outcome(NamedTuple):
    network: Network
    change: str  # for the Undo button
    said: str
    made: str = ""  # of a new network, for the headline


Action = Callable[[Progress], Outcome]
_ASKED = Slot[tuple[str, str, Action]]()  # the version, an id for this request, and what to do
_SAID = Slot[tuple[str, str]]()  # the version, and what the action that led to it did
_MADE = Slot[tuple[str, str]]()  # the same, if it made the network


def button(work: Workspace, label: str, action: Action, tip: str = "", main: bool = False) -> None:
    """The page does the work on its next run, since a callback cannot be stopped."""
    st.button(
        label,
        type="primary" if main else "secondary",
        help=tip or None,
        on_click=_ASKED.set,
        args=(work, (work.version.id, new_id(), action)),
    )


def carry_out(work: Workspace) -> None:
    """Does what was asked for, or says what was last done."""
    asked, place = _ASKED.get(work), st.empty()
    if asked and asked[0] == work.version.id:
        try:
            with place.container():
                outcome = stoppable(work, ("action", asked[1]), asked[2], label="Start again")
        except TsarError as error:
            _ASKED.clear(work)
            with place:
                show_error(error)
            return
        _ASKED.clear(work)
        apply(work, outcome)
        st.rerun()  # Undo is drawn already
    version, said = _SAID.get(work, ("", ""))
    if version == work.version.id:
        with place:
            say(said)


def apply(work: Workspace, outcome: Outcome | None) -> None:
    """None stands for work that was stopped."""
    if outcome and (work.blank or outcome.network != work.network):
        work.edit(Reading(outcome.network), outcome.change)
        said = outcome.said
        _MADE.set(work, (work.version.id, outcome.made))
    else:
        said = f"Nothing has changed. {outcome.said}" if outcome else "Stopped, with no change."
    _SAID.set(work, (work.version.id, said))


def just_made(work: Workspace) -> str:
    """What was made, while the network is as these cases made it."""
    version, made = _MADE.get(work, ("", ""))
    return made if version == work.version.id else ""


def forget(work: Workspace) -> None:
    """For when the cases change."""
    _ASKED.clear(work)
    _SAID.clear(work)
    _MADE.clear(work)


def repair(result: Fit, fault: Fault, progress: Progress) -> Outcome:
    network = fault.repaired(result.network)
    return Outcome(network, fault_words.change(fault), fitting_words.repaired_one(result, fault))


def repair_the_other_way(result: Fit, fault: Fault, progress: Progress) -> Outcome:
    """Adds the opposite of the arc that `fault` asks for."""
    parent, child = arc = fault.site.variable, fault.test
    found = fit(result.network, result.cases, progress, arcs=[arc], indirect=False).faults
    own = [
        each for each in found if (each.test, each.site.variable) == arc and each.table is not None
    ]
    network, taken = together(result.network, own)
    said = f"Added the arc {parent} → {child}."
    if not taken:
        said = f"The cases ask for no split on {parent} in {child}. You can draw that arc in Edit."
    return Outcome(network, f"adding a split on {parent} to {child}", said)


def repair_everything(result: Fit, progress: Progress) -> Outcome:
    repaired = repair_all(result.network, result.cases, progress)
    said = fitting_words.repaired_all(repaired)
    return Outcome(repaired.network, "repairing every finding", said)


def fit_every_leaf(result: Fit, progress: Progress) -> Outcome:
    fitted = fitting.fit_leaves(result.network, result.cases, progress=progress)
    return Outcome(fitted.network, "fitting every leaf", fitting_words.fitted(result, fitted))


def grow_trees(result: Fit, progress: Progress) -> Outcome:
    grown = fitting.fit_leaves(result.network, result.cases, grow=True, progress=progress)
    return Outcome(grown.network, "growing the trees afresh", fitting_words.grown(result, grown))


def fit_one_leaf(result: Fit, tally: Tally, progress: Progress) -> Outcome:
    tree = TreeName(*tally.site)
    fitted = fitting.fit_leaf(result.network, result.cases, tree, tally.path, progress=progress)
    said = fitting_words.fitted_leaf(tally, fitted)
    return Outcome(fitted.network, f"fitting a leaf of {tree.variable}", said)


def make_network(survey: Survey, data: bytes, progress: Progress) -> Outcome:
    cases = survey.cases(data)
    result = network_from_cases(survey.network(), cases, progress=progress)
    said, made = fitting_words.after_making(result), fitting_words.made(result, cases)
    return Outcome(result.network, "making the network from cases", said, made)


def for_all(work: Workspace, result: Fit) -> None:
    """The buttons that change the whole network."""
    if result.faults:
        tip = "Makes every finding's repair, adding arcs too, and looks again until none is left."
        button(work, "Repair all", partial(repair_everything, result), tip)
    tip = (
        "Keeps the splits, and gives each leaf the shares of its cases. Every value starts with "
        "a count of 1, so no probability stays at 0. Missing cells are estimated."
    )
    button(work, "Fit every leaf", partial(fit_every_leaf, result), tip)
    tip = "Keeps the arcs, and lets the cases choose each tree's splits and its numbers."
    button(work, "Grow the trees afresh", partial(grow_trees, result), tip)
