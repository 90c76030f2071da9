"""A walkthrough as data for the stepper's script (see stepper/types.js), or as an offline page.

Each frame is made once. A bundled sample's are the same for everyone, so one copy serves a class.
"""

import json
from collections.abc import Callable, Collection, Mapping
from functools import cached_property
from itertools import groupby
from threading import Lock
from typing import Any

from engine import words
from engine.reversal.arcs import Reversal
from engine.reversal.integration import Integration
from explorer.drawing.picture import Picture
from explorer.drawing.reversal_family import Inherited
from explorer.stepper.frames import Storyboard
from explorer.stepper.integration import IntegrationWalkthrough
from explorer.stepper.playhead import Playhead
from explorer.stepper.reversal import ReversalWalkthrough
from explorer.stepper.walkthrough import Folds, Outline, Shown, Slide, Walkthrough
from explorer.viewer.bridge.assets import Bundle
from explorer.viewer.offline import offline_page
from explorer.viewer.picture_data import scene

STEPPER = Bundle("stepper/stepper.js")
REVERSAL_STEPPER = Bundle("reversal/reversal.js")
INTEGRATION_PLAYER = Bundle("integration/integration.js")
MAX_EXPORTED_FRAMES = 600  # about 15 MB. Past this, only the numbered steps are exported
_KEPT_BYTES = 2_000_000  # of frames, in one cache
_BYTES_PER_STEP = 3000  # of the replayed trees, roughly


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
    """Returns the scene of a picture without the clicks that need a server."""
    arcs = [key for key, target in picture.targets.items() if isinstance(target, Inherited)]
    return scene(picture) | {"clickable": arcs}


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


def integration_page(result: Integration) -> str:
    data = whole_data(IntegrationWalkthrough(result))
    title = f"Integrating the evidence of {words.some(result.sensors, 3)}"
    return offline_page(INTEGRATION_PLAYER, data, title, result.network.name)


class FrameCache:
    """Only unfolded frames are kept: a fold is someone's own. `view` is what plays them."""

    def __init__(self, walkthrough: Walkthrough, view: Bundle = STEPPER) -> None:
        self.walkthrough, self.view = walkthrough, view
        self._frames: dict[str, dict[str, Any]] = {}
        self._bytes = 0
        self._making = Lock()  # so that thirty visitors at once wait for one frame

    def __sizeof__(self) -> int:
        """What it may grow to, so that whoever keeps it can bound its memory."""
        return _KEPT_BYTES

    def outline(self, folds: Folds) -> dict[str, Any]:
        return outline_data(self.walkthrough.outline(folds)) if folds else self._outline

    def frame(self, name: str, folds: Folds) -> dict[str, Any]:
        """`name` is the grain and the index: "steps:3"."""
        if folds:
            return self._make(name, folds)
        with self._making:
            if name in self._frames:
                return self._frames[name]
            data = self._make(name, {})
            if self._bytes < _KEPT_BYTES:
                self._bytes += len(json.dumps(data))
                self._frames[name] = data
            return data

    def ready(self, grain: str) -> list[str]:
        """The frames of one grain that cost nothing to send."""
        return [name for name in list(self._frames) if name.startswith(grain)]

    def _make(self, name: str, folds: Folds) -> dict[str, Any]:
        grain, _, index = name.partition(":")
        return frame_data(self.walkthrough.slide(grain, int(index), folds))

    @cached_property
    def _outline(self) -> dict[str, Any]:
        return outline_data(self.walkthrough.outline({}))


class Film(FrameCache):
    """The frames of one reversal."""

    def __init__(self, reversal: Reversal) -> None:
        self.board = Storyboard.of(reversal)
        super().__init__(ReversalWalkthrough(self.board), REVERSAL_STEPPER)

    def __sizeof__(self) -> int:
        return super().__sizeof__() + _BYTES_PER_STEP * len(self.board.reversal.steps)
