"""The stepper as a Streamlit component."""

import time
from collections.abc import Callable
from typing import Any
from uuid import uuid4

from explorer.drawing.picture import Picture
from explorer.stepper.playhead import Playhead
from explorer.viewer.bridge import component
from explorer.viewer.stepper_data import FrameCache

_SECONDS_PER_REPLY = 0.2  # of laying out frames, so that the page stays quick to answer


def show_stepper(
    cache: FrameCache,
    head: Playhead,
    key: str,
    on_event: Callable[[dict[str, Any]], None] = lambda event: None,
) -> None:
    """Shows the frames from `head` on, and moves `head` as the person steps.

    `on_event` then hears each event, with any keys that an extending script gave to `tell`.
    """
    outline = cache.outline(head.folds)
    coarsest = next(iter(outline["grains"]))

    def handle(event: dict[str, Any]) -> None:
        if event.get("id") == head.id and event.get("grain") in outline["grains"]:
            for name in ("grain", "index", "quiz", "speed", "folds", "edition", "want"):
                setattr(head, name, event[name])
            head.tables = bool(event.get("tables"))
            on_event(event)

    def picture_of(source: int | None) -> Picture:
        slide = cache.walkthrough.slide(head.grain, head.index, head.folds)
        shown = slide.picture if source is None else [*slide.before, *slide.after][source]
        if isinstance(shown, str):
            return cache.walkthrough.outline(head.folds).pictures[shown]
        return shown

    if head.grain not in outline["grains"]:
        head.grain = coarsest
    count = sum(frames for _, frames in outline["grains"][head.grain]["runs"])
    head.index = max(0, min(head.index, count - 1))
    frames, deadline = {}, time.perf_counter() + _SECONDS_PER_REPLY
    # The current frame always goes, since a script that was just mounted has none.
    wanted = head.want
    if wanted is None:
        wanted = [] if head.folds else cache.ready(coarsest)
    for name in dict.fromkeys([f"{head.grain}:{head.index}", *wanted]):
        frames[name] = cache.frame(name, head.folds)
        if time.perf_counter() > deadline:
            break
    # `reply` differs each time, so that the script hears even a reply that holds nothing new.
    data = outline | vars(head) | {"height": "fill", "frames": frames, "reply": uuid4().hex}
    component.mount(cache.view, key, data, handle, picture_of)
