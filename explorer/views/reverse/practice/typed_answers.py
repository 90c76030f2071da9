"""A numbered problem whose answers are typed or ticked, and are judged as homework would be."""

from collections.abc import Callable
from functools import partial
from typing import Any

from explorer.cache import SHARED
from explorer.controls.frame import Frame
from explorer.homework.attempts import Attempt, standing
from explorer.homework.kinds import KINDS
from explorer.viewer.bridge import component
from explorer.viewer.problem_html import PROBLEM, READING_TREES, problem_data
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

_ATTEMPTS = Slot[list[Attempt]]()  # for each problem; the browser's tab keeps them over a reload


def render(
    work: Workspace, frame: Frame, kind: str, seed: int, on_next: Callable[[], None]
) -> None:
    id = f"{kind} {seed}"
    exercise = SHARED.get(("typed problem", id), partial(KINDS[kind].numbered, seed))
    kept = _ATTEMPTS.of(id)

    def hear(event: dict[str, Any]) -> None:
        if event.get("id") != id:
            return
        if event.get("next"):
            kept.clear(work)
            on_next()
        else:
            tried = event.get("attempts", ())
            kept.set(work, [Attempt(each["answers"], each["action"] == "show") for each in tried])

    frame.explain("Tree", READING_TREES)
    attempts = kept.get(work, [])
    now = standing(exercise, attempts)
    if now.finished:
        frame.answer(now.summary, "note" if now.shown else "good")
    else:
        frame.answer(f"Problem {seed}. {exercise.title}.")
    component.mount(PROBLEM, "problem", problem_data(id, exercise, now, bool(attempts)), hear)
