"""A question being solved, on the page: the moves, or one of its reversals in the stepper."""

import sys
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import streamlit as st

from engine.errors import TsarError
from engine.reversal.arcs import reverse
from engine.solving.move_preconditions import Kind
from engine.solving.moves import Move
from explorer.controls import session
from explorer.controls.widgets import row, say, show_error
from explorer.stepper.playhead import Playhead
from explorer.stepper.solving import START, Solving
from explorer.viewer.bridge import component
from explorer.viewer.solving import SOLVING, Frames, entries, outline_data
from explorer.viewer.stepper import show_stepper
from explorer.viewer.stepper_data import Film
from explorer.wording.options import for_app
from explorer.workspace import Workspace

_SECONDS_PER_REPLY = 0.25  # of making frames, so that the page stays quick to answer


@dataclass
class Visit:
    """Where a person is in one question. A new `id` makes the script adopt it afresh."""

    question: Hashable
    by_hand: bool = False
    own: str = START  # the name of the person's own line of moves
    index: int = 0  # in the line that is in view. One past its last move is the answer
    reversal: Playhead | None = None  # while the move in view is open in the stepper
    folds: dict[str, bool] = field(default_factory=dict)  # of the trees in view
    want: list[str] = field(default_factory=list)  # the frames that the script lacks
    id: str = field(default_factory=lambda: uuid4().hex)

    def hear(self, event: dict[str, Any]) -> None:
        match event:
            case {
                "id": self.id,
                "byHand": bool(by_hand),
                "own": str(own),
                "index": int(index),
                "folds": dict(folds),
                "want": list(want),
            }:
                self.by_hand, self.own, self.index = by_hand, own, index
                self.folds, self.want = folds, list(map(str, want))
                if event.get("reversal"):
                    self.reversal, self.want = Playhead(), []
                if isinstance(kept := event.get("resume"), str):  # by the browser's tab
                    self.own, self.want, self.id = kept, [], uuid4().hex
                    self.index = sys.maxsize if by_hand else index


@st.fragment
def show_solving(
    work: Workspace,
    solving: Solving,
    visit: Visit,
    on_shown: Callable[[], None] = lambda: None,
) -> None:
    """`on_shown` is called whenever `visit` may have changed, before the address is written."""
    try:
        own = solving.line(visit.own)
    except TsarError:  # a link may name more moves than there are
        own, visit.own = [], START
    visit.by_hand = visit.by_hand and bool(solving.automatic)
    line = own if visit.by_hand else list(solving.automatic)
    solved = bool(line) and line[-1].after.solved
    visit.index = max(0, min(visit.index, len(line) + solved))
    move = line[visit.index - 1] if 0 < visit.index <= len(line) else None
    if visit.reversal and move and move.kind == Kind.REVERSE:
        _reversal(work, visit, visit.reversal, move, solving.names_along(line)[visit.index])
    else:
        visit.reversal = None
        data = outline_data(solving) | _frames(solving, visit, line)
        data |= {"id": visit.id, "byHand": visit.by_hand, "index": visit.index}
        data |= {"own": entries(solving, own), "offline": None}
        # `reply` differs each time, so that the script hears even a reply that holds nothing new.
        component.mount(SOLVING, "solving", data | {"reply": uuid4().hex}, visit.hear)
    on_shown()
    session.update_address()


def _frames(solving: Solving, visit: Visit, line: list[Move]) -> dict[str, Any]:
    """The frame in view always goes, since a script that was just mounted has none."""
    maker, deadline = Frames(solving, component.own_layouts()), time.perf_counter()
    current = solving.names_along(line[: visit.index])[-1]
    frames, failures = {}, {}
    for count, name in enumerate(dict.fromkeys([current, *visit.want])):
        if count > 1 and time.perf_counter() > deadline + _SECONDS_PER_REPLY:
            break
        try:
            last = next(reversed(solving.line(name)), None)
        except TsarError as error:
            failures[name] = for_app(error)
        else:
            frames[name] = maker.of(name, last, visit.folds if name == current else {})
    return {"frames": frames, "failures": failures}


def _reversal(work: Workspace, visit: Visit, head: Playhead, move: Move, name: str) -> None:
    def film() -> Film:
        assert move.before.network
        return Film(reverse(move.before.network, *move.variables))

    with row():
        back = f"Back to move {visit.index}"
        st.button(
            back, icon=":material/arrow_back:", on_click=setattr, args=(visit, "reversal", None)
        )
        say(move.title, "heading")
    try:
        frames = work.remember(("film of a move", visit.question, name), film)
    except TsarError as error:
        show_error(error)
    else:
        show_stepper(frames, head, "solving-reversal")
