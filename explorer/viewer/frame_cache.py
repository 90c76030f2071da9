"""A walkthrough's frames as the script takes them, each made once.

A bundled sample's frames are the same for every visitor, so one copy serves a whole class.
"""

import json
from functools import cached_property
from threading import Lock
from typing import Any

from engine.reversal.arcs import Reversal
from explorer.stepper.frames import Storyboard
from explorer.stepper.reversal import ReversalWalkthrough
from explorer.stepper.walkthrough import Folds, Walkthrough
from explorer.viewer import stepper_data
from explorer.viewer.bridge.assets import Bundle

_KEPT_BYTES = 2_000_000  # of frames, in one cache
_BYTES_PER_STEP = 3000  # of the replayed trees, roughly


class FrameCache:
    """Only unfolded frames are kept: a fold is someone's own. `view` is what plays them."""

    def __init__(self, walkthrough: Walkthrough, view: Bundle = stepper_data.STEPPER) -> None:
        self.walkthrough, self.view = walkthrough, view
        self._frames: dict[str, dict[str, Any]] = {}
        self._bytes = 0
        self._making = Lock()  # so that thirty visitors at once wait for one frame

    def __sizeof__(self) -> int:
        """What it may grow to, so that whoever keeps it can bound its memory."""
        return _KEPT_BYTES

    def outline(self, folds: Folds) -> dict[str, Any]:
        return (
            stepper_data.outline_data(self.walkthrough.outline(folds)) if folds else self._outline
        )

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
        return stepper_data.frame_data(self.walkthrough.slide(grain, int(index), folds))

    @cached_property
    def _outline(self) -> dict[str, Any]:
        return stepper_data.outline_data(self.walkthrough.outline({}))


class Film(FrameCache):
    """The frames of one reversal."""

    def __init__(self, reversal: Reversal) -> None:
        self.board = Storyboard.of(reversal)
        super().__init__(ReversalWalkthrough(self.board), stepper_data.REVERSAL_STEPPER)

    def __sizeof__(self) -> int:
        return super().__sizeof__() + _BYTES_PER_STEP * len(self.board.reversal.steps)
