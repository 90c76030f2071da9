"""The frame of a page: under the header a row of controls, the answer, and then the stage.

    with framed(work) as frame:
        view = frame.tabs(["Draws", "Methods"])
        with frame.controls:
            variable_picker(work)
        frame.observations()
        with frame.settings() as settings:
            trials = settings.number(_TRIALS, "Trials", 1000, least=1, most=MOST_TRIALS)
        frame.answer("The schedule skips 6 of 600 draws.")
        frame.explain("Draw", "One sampled value of one variable.")
        show_network(work, work.network, "graph")
        with frame.side():
            show_charts([histogram], "fill")

Whatever is drawn inside `framed` goes on the stage, which reaches the bottom of the window. Views
and charts whose height is "fill" share the room that the rest of their panel leaves. Each part has
its own place, so the calls may come in any order.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from html import escape

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from engine import words
from engine.errors import TsarError
from explorer.controls import evidence_bar, files
from explorer.controls.settings_menu import SettingsMenu
from explorer.controls.widgets import row, say, show_error, subview
from explorer.workspace import Workspace


class Frame:
    controls: DeltaGenerator  # the tabs, and at most three controls that the view is about
    answer_row: DeltaGenerator  # for a button or a view that belongs with the answer
    stage: DeltaGenerator

    def __init__(self, work: Workspace) -> None:
        self._work, self._linked_view = work, work.view
        files.messages(work)
        with row(key="top-row"):
            self.controls = row(key="frame-controls")
            with row(key="frame-menus", width="content"):
                self._observations = st.container(width="content")
                self._settings = st.container(width="content")
        with row(key="frame-answer", wrap=False):
            self._sentence = st.empty()
            self.answer_row = row(key="frame-answer-row")
            self._notes_place = st.container(width="content")
            self._help_place = st.container(width="content")
        self._panels = st.container(key="stage", horizontal=True)
        self.stage = self._panels.container(key="stage-main")
        self._notes: dict[str, None] = {}
        self._terms: list[str] = []
        self.has_observations = False

    def tabs(self, names: Sequence[str], within: str = "") -> str:
        """Returns the tab in view. Call it before any other control. See `subview`."""
        with self.controls:
            return subview(self._work, names, within=within)

    def observations(self) -> None:
        """The button that counts the observations, and opens their editor."""
        self.has_observations = True
        with self._observations:
            evidence_bar.observations_button(self._work, self._linked_view)

    @contextmanager
    def settings(self) -> Iterator[SettingsMenu]:
        """The menu is drawn at the end of the block, once it knows what is not the default."""
        menu = SettingsMenu(self._work)
        yield menu
        with self._settings:
            menu.draw()

    def answer(self, text: str, kind: str = "") -> None:
        """One or two lines, with any caveat that changes them. `kind` is note, good or error."""
        role = ' role="alert"' if kind == "error" else ""
        self._sentence.html(f'<p class="said answer {kind}" tabindex="0"{role}>{escape(text)}</p>')

    def explain(self, term: str, meaning: str) -> None:
        """Adds a definition, or a word on how to read the picture, to what (?) shows."""
        self._terms.append(f'<p class="said"><b>{escape(term)}.</b> {escape(meaning)}</p>')

    def notes(self, lines: Sequence[str]) -> None:
        """Adds what was assumed or left out. A button beside the answer counts them."""
        if not set(lines) - set(self._notes):
            return
        self._notes |= dict.fromkeys(lines)
        label = words.count(len(self._notes), "note")
        with self._notes_button.popover(label, icon=":material/info:", type="tertiary"):
            say("\n".join(f"• {line}" for line in self._notes), "note")

    def side(self, width: int = 440) -> DeltaGenerator:
        """A panel to the right of the stage. It scrolls if it must. Ask for it once."""
        return self._panels.container(key="stage-side", width=width)

    def draw_help(self) -> None:
        if self._terms:
            menu = self._help_place.popover(
                "What this means", icon=":material/help:", type="tertiary", key="frame-help"
            )
            menu.html(f'<div class="terms">{"".join(self._terms)}</div>', width=520)

    @cached_property
    def _notes_button(self) -> DeltaGenerator:
        return self._notes_place.empty()


@contextmanager
def framed(work: Workspace) -> Iterator[Frame]:
    """A refusal is shown on the stage, under the controls that can mend it."""
    frame = Frame(work)
    with frame.stage:
        try:
            yield frame
        except TsarError as error:
            show_error(error)
    frame.draw_help()
    if not frame.has_observations:  # or a dialog asked for on the way here would open much later
        work.editing_observations = False
