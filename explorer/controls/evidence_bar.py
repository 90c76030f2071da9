"""One row above a picture: the evidence, its probability and, if time passes, a timeline."""

from math import floor, log
from typing import Any

import streamlit as st

from engine import words
from engine.errors import TsarError
from engine.evidence import Evidence, Observation
from engine.inference.conflicts import ImpossibleEvidenceError
from engine.inspection.beliefs import Estimates
from engine.network import Network
from explorer.controls import observations, session, storage
from explorer.controls.evidence import evidence_of, observe
from explorer.controls.posteriors import Answers
from explorer.controls.widgets import show_error
from explorer.viewer.bridge import component
from explorer.viewer.bridge.assets import EVIDENCE_BAR
from explorer.workspace import Workspace, shared

_STATIC_HINT = "Click a value on a node to observe it, or an arc to see what it does."
_EDITOR_VIEW = "observations"  # what a link calls the editor
_COLUMNS = 400  # of the timeline. Past these, one column stands for several slices


def observations_button(work: Workspace, linked_view: str) -> None:
    """For the frame. A link whose view is "observations" opens the editor."""

    def open_editor() -> None:
        work.editing_observations = True

    if linked_view == _EDITOR_VIEW:
        open_editor()
    evidence = evidence_of(work)
    count = len(evidence.observations())
    label = f"Observations ({count:,})…" if count else "Observations…"
    st.button(label, key="observations", on_click=open_editor)
    if work.editing_observations:
        _editor(work, evidence.slices)


def evidence_strip(
    work: Workspace,
    variable: str | None = None,
    hint: str = "",
    under: Network | None = None,
    smoothing: bool = True,
) -> Answers:
    """The page shows `notes_on` the answers, and any refusal, itself.

    The timeline follows `variable`, or else the picked one. `under` is the work's network under
    another policy, for the answers to follow.
    """
    answers = Answers(work, under, smoothing)
    _mount(work, answers.evidence, answers.t, _shown(work, answers, variable, hint))
    return answers


def _shown(work: Workspace, answers: Answers, variable: str | None, hint: str) -> dict[str, Any]:
    network = work.network
    return {
        "chips": _chips(answers.evidence, answers.t, answers.refusal),
        "hint": hint or ("Click a value to observe it." if network.dynamic else _STATIC_HINT),
        "likelihood": _likelihood(answers),
        "timeline": _timeline(answers, variable or work.variable) if network.dynamic else None,
    }


def _mount(work: Workspace, evidence: Evidence, picked_slice: int, shown: dict[str, Any]) -> None:
    network = work.network

    def handle(event: dict[str, Any]) -> None:
        match event:
            case {"slice": int(t)} if 0 <= t < evidence.slices:
                shared.SLICE.set(work, t)
            case {"smooth": bool(smooth)}:
                shared.SMOOTH.set(work, smooth)
            case {"clear": [int(t), str(name)]} if t >= 0 and name in network.variables:
                observe(work, t, name, None)
                if network.dynamic:
                    shared.SLICE.set(work, picked_slice)

    data = {"height": "auto"} | shown
    component.mount(EVIDENCE_BAR, "evidence-bar", data, session.guarded(handle))


def _editor(work: Workspace, slices: int) -> None:
    def close() -> None:
        work.editing_observations = False

    @st.dialog("Observations", width="large", on_dismiss=close)
    def dialog() -> None:
        with st.container():  # so that what follows keeps its place, and an upload goes on
            if error := work.error:
                work.error = None
                show_error(error)
        observations.render(work, slices)
        storage.after_page(work, "observations")

    dialog()


def _chips(evidence: Evidence, t: int, refusal: TsarError | None) -> list[dict[str, Any]]:
    """What the picked slice says, after any observations that conflict, wherever they are."""
    conflict = refusal.conflict if isinstance(refusal, ImpossibleEvidenceError) else ()
    seen = evidence.at(t)
    here = [Observation(t, name) for name in (*seen.decided, *seen.hard, *seen.soft)]
    return [
        {
            "clear": each,
            "text": _chip_text(evidence, each) + (f" at {each.t}" if each.t != t else ""),
            "conflicts": each in conflict,
        }
        for each in dict.fromkeys([*conflict, *here])
    ]


def _chip_text(evidence: Evidence, observation: Observation) -> str:
    t, name = observation
    seen, values = evidence.at(t), evidence.network.variables[name]
    if name in seen.hard:
        return f"{name} = {values[seen.hard[name]]}"
    if name in seen.decided:
        return f"{name} set to {values[seen.decided[name]]}"
    likelihoods = seen.soft[name]
    odds = " " + " : ".join(words.figure(p) for p in likelihoods) if len(likelihoods) <= 4 else ""
    return f"{name}, soft{odds}"


def _likelihood(answers: Answers) -> dict[str, str] | None:
    evidence = answers.evidence
    if not evidence.observations():
        return None
    name = "P(all evidence)" if evidence.network.dynamic else "P(evidence)"
    tip = "How likely the network made these observations, before they were seen."
    if evidence.softly_observed:
        tip += " Soft evidence counts with the likelihoods that it gives."
    if isinstance(answers.refusal, ImpossibleEvidenceError):
        return {"text": f"{name} = 0", "tip": tip}
    if not answers.found:
        return None
    sign = "≈" if answers.estimated else "="
    return {"text": f"{name} {sign} {from_logarithm(answers.found.log_likelihood)}", "tip": tip}


def from_logarithm(logarithm: float) -> str:
    """A long run's probability is too small for a float."""
    decimal = logarithm / log(10)
    if -4 < decimal < 4:
        return words.figure(10**decimal, 4)
    digits, shift = f"{10 ** (decimal % 1):.1e}".split("e")
    return f"{digits} × {words.power_of_ten(floor(decimal) + int(shift))}"


def _timeline(answers: Answers, variable: str) -> dict[str, Any]:
    """Follows the value whose probability varies most."""
    evidence = answers.evidence
    stride = -(-evidence.slices // _COLUMNS)
    heights, value = [], 0
    if answers.found:
        table = answers.found.values[variable]
        value = 0 if table.shape[1] <= 2 else int(table.std(axis=0).round(6).argmax())
        heights = table[::stride, value].round(3).tolist()
    other = answers.other_way(variable)
    return {
        "t": answers.t,
        "slices": evidence.slices,
        "stride": stride,
        "heights": heights,
        "others": [] if other is None else other[::stride, value].round(3).tolist(),
        "observed": sorted({t // stride for t in evidence.by_slice}),
        "follows": f"P({variable} = {evidence.network.variables[variable][value]})",
        "smooth": answers.wants_smoothing if answers.may_smooth else None,
    }


def notes_on(answers: Answers) -> list[str]:
    notes = list(answers.evidence.notes)
    if answers.wants_smoothing and answers.found and not answers.smoothed:
        notes.append(
            "Smoothing needs exact inference, which is too large here. "
            "The bars are filtered: they use the observations up to the picked slice."
        )
    if isinstance(answers.found, Estimates):
        notes += answers.found.doubts
    return notes
