"""A walkthrough as data for the stepper's script (see stepper/types.js), or as an offline page."""

from collections.abc import Callable, Collection, Mapping
from itertools import groupby
from typing import Any

from engine.reversal.arcs import Reversal
from explorer.drawing.picture import Picture
from explorer.stepper.frames import Storyboard
from explorer.stepper.playhead import Playhead
from explorer.stepper.reversal import ReversalWalkthrough
from explorer.stepper.walkthrough import Outline, Shown, Slide, Walkthrough
from explorer.viewer.bridge.assets import Bundle
from explorer.viewer.offline import offline_page
from explorer.viewer.picture_data import scene

STEPPER = Bundle("stepper/stepper.js")
REVERSAL_STEPPER = Bundle("reversal/reversal.js")
MAX_EXPORTED_FRAMES = 600  # about 15 MB. Past this, only the numbered steps are exported


def outline_data(outline: Outline, drawn: Callable[[Picture], Any] = scene) -> dict[str, Any]:
    """Returns the outline as plain data. `drawn` makes the scene of each picture."""
    return vars(outline) | {
        "lines": [line._asdict() for line in outline.lines],
        "grains": {
            name: {"label": label, "runs": [[line, len(list(run))] for line, run in groupby(lines)]}
            for name, (label, lines) in outline.grains.items()
        },
        "pictures": {name: drawn(picture) for name, picture in outline.pictures.items()},
    }


def frame_data(slide: Slide, drawn: Callable[[Picture], Any] = scene) -> dict[str, Any]:
    """Returns the slide as plain data. `drawn` makes the scene of each small picture."""

    def small(shown: Shown | None) -> Any:
        return drawn(shown) if isinstance(shown, Picture) else shown

    return {name: value for name, value in vars(slide).items() if name != "picture"} | {
        "scene": scene(slide.picture),
        "inset": small(slide.inset),
        "before": [small(shown) for shown in slide.before],
        "after": [small(shown) for shown in slide.after],
    }


def whole_data(walkthrough: Walkthrough, without: Collection[str] = ()) -> dict[str, Any]:
    """Returns all that the script needs to step with no server, but for the grains in `without`.

    Nothing can be folded, since that needs a new layout.
    """
    outline = walkthrough.outline({})
    data = outline_data(outline, still)
    grains = {name: grain for name, grain in data["grains"].items() if name not in without}
    frames = {
        f"{grain}:{index}": _offline(frame_data(walkthrough.slide(grain, index, {}), still))
        for grain in grains
        for index in range(len(outline.grains[grain].lines))
    }
    head = Playhead(next(iter(grains)), id="export")
    return data | vars(head) | {"grains": grains, "frames": frames, "height": "fill"}


def still(picture: Picture) -> dict[str, Any]:
    """Returns the scene of a picture in which nothing can be clicked."""
    return scene(picture) | {"clickable": []}


def _offline(frame: Mapping[str, Any]) -> dict[str, Any]:
    return {**frame, "scene": frame["scene"] | {"clickable": list(frame["cards"])}}


def standalone_page(reversal: Reversal) -> str:
    board = Storyboard.of(reversal)
    remark, without = reversal.before.name, []
    if len(board.frames["operations"]) > MAX_EXPORTED_FRAMES:
        without.append("operations")
        remark += " (numbered steps only: there are too many single operations for one file)"
    data = whole_data(ReversalWalkthrough(board), without)
    title = f"Reversing {reversal.parent} → {reversal.child}"
    return offline_page(REVERSAL_STEPPER, data, title, remark)
