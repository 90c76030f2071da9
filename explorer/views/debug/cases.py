"""Cases: does the network fit the data, and what can be done about it?"""

from dataclasses import replace
from math import log1p

import streamlit as st

from engine import words
from engine.arguments import Progress
from engine.errors import TsarError
from engine.inspection.fit import Fault, Fit, fit
from explorer.controls.frame import Frame
from explorer.controls.graph import show_network
from explorer.controls.stopping import stoppable
from explorer.controls.widgets import bound, literal, row, say, show_error
from explorer.views.debug import case_actions, case_tree, case_upload, from_cases
from explorer.wording import coverage_words, fault_words, fitting_words
from explorer.wording.options import for_app
from explorer.workspace import Workspace, case_file
from explorer.workspace.case_file import CaseFile
from explorer.workspace.slots import Slot

_LISTED = 50
_FAINTEST = 0.3  # shade, of a variable with any finding
_SHOWN = Slot[tuple[str, CaseFile]]()  # the version and the file that were last checked
_LOOKS = {"passed": "good", "inconclusive": "note", "contradicted": "error"}
_LOG_LIKELIHOOD = (
    "The logarithm of the probability that the network gives these cases. "
    "The higher it is, the better the fit. Findings are ranked by what their repair adds to it."
)


def render(work: Workspace, frame: Frame) -> None:
    """The network may be blank, and can then be made from the cases."""
    file = case_file.current(work)
    if file is None or file.data is None:
        frame.answer(
            "No cases are loaded. A case is one row of a table: what was seen on one occasion."
        )
        case_upload.invitation(work, file)
    elif work.blank:
        from_cases.render(work, file)
    elif result := _checked(work, frame, file):
        if _SHOWN.get(work) != (work.version.id, file):
            _SHOWN.set(work, (work.version.id, file))
            case_tree.pick(work, next(iter(result.faults), None))
        left, right = st.columns([5, 7])
        with left:
            _what_was_done(work, file, result)
            _findings(work, result)
            _network(work, result)
        with right:
            case_tree.render(work, result)


def _checked(work: Workspace, frame: Frame, file: CaseFile) -> Fit | None:
    """Fills the rows above the stage."""

    def check(progress: Progress) -> Fit:
        result = fit(work.network, file.cases(work), progress)
        _ = result.coverage  # so that it is worked out while the bar shows
        return result

    with frame.controls:
        case_upload.menu(work, file)
    with st.container(key="case-progress"):
        try:
            result = stoppable(work, ("fit", file), check, label="Check the cases")
        except TsarError as error:
            frame.answer(f"{file.name} does not fit the variables as they are now.", "note")
            show_error(error)
            return None
    if result is None:
        return None
    if made := case_actions.just_made(work):
        look = "note" if result.verdict == "contradicted" else ""
        frame.answer(f"{made} {fitting_words.caveat_on_made(result)}", look)
    else:
        frame.answer(coverage_words.headline(result), _LOOKS[result.verdict])
    frame.notes([*map(for_app, result.cases.notes)])
    unchecked = coverage_words.unchecked(work.network, result)
    frame.explain("What was checked", " ".join([coverage_words.checked(result), *unchecked]))
    frame.explain("Log-likelihood", _LOG_LIKELIHOOD)
    return result


def _what_was_done(work: Workspace, file: CaseFile, result: Fit) -> None:
    """The buttons that change the whole network, and what the file and the last of them came to."""
    with row():
        case_actions.for_all(work, result)
    with st.container(key="case-notes"):
        case_actions.carry_out(work)
        say(f"{file.name}: {_summary(work, file, result)}", "quiet")
        if result.verdict == "passed":
            say(coverage_words.checked(result))
        if result.unexplained:
            say(fault_words.unexplained(work.network, result), "error")
        if not file.stored:
            say("This file is too large to keep in the browser: after a reload, load it again.")


def _summary(work: Workspace, file: CaseFile, result: Fit) -> str:
    counts = file.impossible
    counts[work.version.id] = result.impossible
    before = counts.get(work.previous.id, 0) if work.previous else 0
    summary = fault_words.summary(work.network, result)
    if before > result.impossible and result.log_likelihood is not None:
        return f"{summary} {fault_words.now_counted(work.network, before - result.impossible)}"
    return summary


def _findings(work: Workspace, result: Fit) -> None:
    every = [fault for fault in result.faults if not fault.is_alternative]
    faults = every[:_LISTED]
    with st.container(key="case-findings"):
        if not faults:
            return
        listed = f" (the first {_LISTED})" if len(every) > _LISTED else ""
        found = words.count(len(every), "finding")
        say(f"{found} (what looks wrong), worst first{listed}", "heading")
        picked = case_tree.picked(work, result)
        first = picked and case_tree.explanations(result, picked)[0]
        with st.container(height=150 if len(faults) > 5 else "content", border=False):
            bound(
                st.radio,
                "Findings",
                faults.index(first) if first in faults else None,
                lambda index: case_tree.pick(work, faults[index]),
                key="faults",
                options=range(len(faults)),
                index=None,
                format_func=lambda index: _label(result, faults[index]),
                label_visibility="collapsed",
            )


def _label(result: Fit, fault: Fault) -> str:
    where = literal(coverage_words.tree_name(*fault.site))
    if fault.rivals:
        where += f" or in {words.count(len(fault.rivals), 'other leaf', 'other leaves')}"
    if fault.indirect:
        where += ", seen through other variables"
    if fault.either_way:
        where += ", with an arc that fits either way"
    gain = fault_words.gain(result.network, fault)
    return f"**{fault_words.TITLES[fault.kind]}** in {where} ({gain})"


def _network(work: Workspace, result: Fit) -> None:
    # The tints of sensors and variables of interest would pass for shades.
    plain = work.remember("without roles", lambda: replace(work.network, sensors=(), interest=()))
    worst = max((fault.harm for fault in result.faults), default=1)
    shades = dict.fromkeys(result.never_shown, (0.0, "The cases never show it."))
    for fault in sorted(result.faults, key=lambda fault: fault.harm):
        shade = max(_FAINTEST, log1p(max(0, fault.harm)) / log1p(max(1, worst)))
        shades[fault.site.variable] = shade, f"{fault_words.TITLES[fault.kind]}."
    legend = [("node shade", "looks wrong: a stronger colour is worse")] if result.faults else []
    show_network(work, plain, "cases-network", shades=shades, legend=legend)
