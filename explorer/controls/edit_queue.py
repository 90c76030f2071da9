"""The server's half of viewer/editing/commands.js: each edit is made once, in order, and confirmed.

A command names all that it applies to, so it means the same whenever it arrives.
"""

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import streamlit as st

from engine.errors import TsarError
from explorer.workspace import Workspace

_PROBLEMS_SHOWN = 3
_REMEMBERED = 2000  # commands, so that one that is sent twice is made once


@dataclass
class _Heard:
    made: deque[str] = field(default_factory=lambda: deque(maxlen=_REMEMBERED))
    refusal: str | None = None  # of the last of them
    held: frozenset[str] = frozenset()


class Commands:
    def __init__(
        self,
        work: Workspace,
        key: str,
        known: Mapping[str, Callable[..., None]],
        after: Callable[[], None] = lambda: None,
        any_version: bool = False,
    ) -> None:
        """`after` is called once for each batch of commands.

        With `any_version`, `known` acts on the network as it stands, and not as it was drawn.
        """
        self.work, self.key, self.known, self.after = work, key, known, after
        self.drawn, self.any_version = work.version.id, any_version
        self._heard: _Heard = st.session_state.setdefault(f"{key}-commands", _Heard())

    @property
    def held(self) -> frozenset[str]:
        """The ids of the pictures that the browser has said it holds."""
        return self._heard.held

    def data(self) -> dict[str, Any]:
        document, heard = self.work.document, self._heard
        return {
            "channel": self.key,
            "document": document.id,
            "version": self.drawn,
            "untouched": None if document.is_work else document.name,
            "reply": uuid4().hex,  # so that an edit that went astray is always sent again
            "done": heard.made[-1] if heard.made else None,
            "refusal": heard.refusal,
        }

    def hear(self, event: Mapping[str, Any], _targets: object = None) -> None:
        """A refusal ends the batch, since what follows may rest on what was refused."""
        commands, work, heard = event.get("commands"), self.work, self._heard
        if not commands or event["document"] != work.document.id:
            return
        if work.version.id != self.drawn and not self.any_version:
            return  # `known` was made for another network, and the next page will be asked again
        if heard.refusal and any(command["id"] == heard.made[-1] for command in commands):
            return  # the browser has not heard of the refusal yet
        heard.held = frozenset(event["held"])
        for command in commands:
            if command["id"] not in heard.made:
                heard.made.append(command["id"])
                heard.refusal = _refusal_of(self.known[command["name"]], command["given"])
                if heard.refusal:
                    break
        heard.refusal = _refusal_of(self.after, {}) or heard.refusal


def _refusal_of(action: Callable[..., None], given: Mapping[str, Any]) -> str | None:
    try:
        action(**given)
    except TsarError as error:
        return str(TsarError(*error.problems[:_PROBLEMS_SHOWN]))
    return None
