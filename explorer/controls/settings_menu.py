"""The Settings menu: what is rarely changed, behind a button that says what is not the default."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from explorer.controls.widgets import literal, setting
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

T = TypeVar("T")


class SettingsMenu:
    """Each method returns a setting's value at once. `options` go to Streamlit's widget."""

    def __init__(self, work: Workspace) -> None:
        self._work = work
        self._widgets: list[Callable[[], object]] = []
        self._changed: list[str] = []

    def number(
        self, slot: Slot[int], label: str, default: int, least: int, most: int, **options: Any
    ) -> int:
        options |= {"min_value": least, "max_value": most}
        self._add(slot, st.number_input, label, default, options)
        value = slot.get(self._work, default)
        if value != default:
            self._changed.append(f"{label} {value:,}")
        return value

    def switch(self, slot: Slot[bool], label: str, default: bool, **options: Any) -> bool:
        self._add(slot, st.toggle, label, default, options)
        value = slot.get(self._work, default)
        if value != default:
            self._changed.append(f"{label} {'on' if value else 'off'}")
        return value

    def choice(
        self, slot: Slot[T], label: str, default: T, names: Mapping[T, str], **options: Any
    ) -> T:
        """`names` has the words for each value that may be chosen."""
        options |= {"options": list(names), "format_func": names.__getitem__}
        self._add(slot, st.selectbox, label, default, options)
        value = slot.get(self._work, default)
        if value not in names or value == default:
            return default
        self._changed.append(f"{label} {literal(names[value])}")
        return value

    def other(self, draw: Callable[[], object], changed: str = "") -> None:
        """Any other widget. `changed` is what the button says of it, in Markdown."""
        self._widgets.append(draw)
        if changed:
            self._changed.append(changed)

    def draw(self) -> None:
        if not self._widgets:
            return
        label = f"Settings: {', '.join(self._changed)}" if self._changed else "Settings"
        with st.popover(label, icon=":material/tune:", key="settings"), st.container(width=260):
            for widget in self._widgets:
                widget()

    def _add(
        self, slot: Slot[T], widget: Any, label: str, default: T, options: dict[str, Any]
    ) -> None:
        self._widgets.append(partial(setting, self._work, slot, widget, label, default, **options))
