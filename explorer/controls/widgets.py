"""Building blocks for pages. Names reach the page as escaped HTML, never as Markdown."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from html import escape
from importlib.resources import files
from typing import Any, TypeVar

import streamlit as st

from engine import words
from engine.errors import TsarError
from engine.limits import MAX_FILE_BYTES
from engine.reversal.arcs import reversible_arcs
from engine.reversal.ordering import Arc
from explorer.controls import session
from explorer.viewer.bridge.serving import SCRIPTS
from explorer.wording.options import for_app
from explorer.workspace import Move, Workspace, building
from explorer.workspace.slots import Slot

_VIEW = Slot[str]()  # the tab that was last in view, for each page
T = TypeVar("T")
_STYLE = "".join(
    (files("explorer.controls") / name).read_text("utf-8")
    for name in ("page.css", "header.css", "frame.css")
)


def add_style() -> None:
    st.html(f"<style>{SCRIPTS.style('page', _STYLE)}</style>")


def row(**options: Any) -> Any:
    options.setdefault("vertical_alignment", "center")
    return st.container(horizontal=True, **options)


def say(text: str, kind: str = "") -> None:
    """`kind` is heading, quiet, note, good or error."""
    role = ' role="alert"' if kind == "error" else ""
    may_scroll = kind in ("note", "good", "error") and (len(text) > 400 or text.count("\n") > 4)
    focus = ' tabindex="0"' if may_scroll else ""  # so that the keyboard can scroll it
    st.html(f'<p class="said {kind}"{role}{focus}>{escape(text)}</p>')


def say_briefly(lines: Sequence[str]) -> None:
    """Notes that take one line until they are opened."""
    if len(lines) == 1:
        say(lines[0], "note")
    elif lines:
        first, rest = escape(lines[0]), escape("\n".join(lines[1:]))
        summary = f"<summary><b>{len(lines):,} notes.</b> {first}</summary>"
        st.html(f'<details class="said note">{summary}{rest}</details>')


def uploader(label: str, key: str, on_change: Callable[[], None]) -> None:
    """It states the readers' limit, and not the server's larger one for a file of cases."""
    st.file_uploader(label, key=key, on_change=on_change, max_upload_size=MAX_FILE_BYTES // 2**20)


def show_error(error: TsarError) -> None:
    say(for_app(error), "error")


def literal(text: str) -> str:
    """For a widget's label, which is always Markdown: a code span is taken as it stands."""
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {text} {fence}"


def table(
    headings: Sequence[str],
    rows: Iterable[Sequence[object]],
    height: str = "none",
    lit: Collection[int] = (),
    prose: bool = False,
) -> None:
    """`prose` lets the last column wrap."""
    listed = list(rows)
    numeric = [isinstance(value, int | float) for value in (listed[0] if listed else headings)]

    def line(tag: str, values: Sequence[object]) -> str:
        texts = (
            f"{v:,}"
            if isinstance(v, int)
            else words.figure(v, 4)
            if isinstance(v, float)
            else str(v)
            for v in values
        )
        kinds = (' class="number"' if right else "" for right in numeric)
        return "".join(f"<{tag}{k}>{escape(t)}</{tag}>" for t, k in zip(texts, kinds, strict=True))

    body = "".join(
        f'<tr class="{"lit" if index in lit else ""}">{line("td", values)}</tr>'
        for index, values in enumerate(listed)
    )
    look = "sheet prose" if prose else "sheet"
    st.html(
        f'<div class="{look}" style="max-height:{height}" tabindex="0"><table>'
        f"<thead><tr>{line('th', headings)}</tr></thead><tbody>{body}</tbody></table></div>"
    )


@dataclass
class _Shown:
    """What a bound widget was last drawn with."""

    value: Any
    edition: int = 0
    just_used: bool = False  # a new edition would take the focus away


def bound(
    widget: Callable[..., Any],
    label: str,
    value: Any,
    on_change: Callable[[Any], None],
    /,
    **options: Any,
) -> None:
    """A widget that shows a value kept elsewhere, so that leaving the page loses nothing.

    The browser sends every widget's value with each action, so one that it has not yet updated
    would pass for a choice. A value that changes elsewhere therefore gets a new edition of it.
    """
    name = options.pop("key", label)
    shown: _Shown = st.session_state.setdefault("bound", {}).setdefault(name, _Shown(value))
    if value != shown.value and not shown.just_used:
        shown.edition += 1
    shown.value, shown.just_used = value, False
    edition = shown.edition
    key = f"{name}-{edition}"
    st.session_state[key] = value

    def changed() -> None:
        if key not in st.session_state:  # the widget has left the page since
            return
        chosen = st.session_state[key]
        if edition == shown.edition or chosen != value:
            shown.just_used = True
            on_change(chosen)

    chosen_so_far()[label] = _in_words(value, options.get("format_func", str))
    widget(label, key=key, on_change=session.guarded(changed), **options)


def chosen_so_far(afresh: bool = False) -> dict[str, str]:
    """By label, what the page's bound widgets hold. Together they say which run it shows."""
    if afresh or "chosen" not in st.session_state:
        st.session_state["chosen"] = {}
    chosen: dict[str, str] = st.session_state["chosen"]
    return chosen


def _in_words(value: Any, name_of: Callable[[Any], str]) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, list):
        return ", ".join(map(str, value))
    with suppress(LookupError):  # a value that is no longer among the options
        return "" if value is None else str(name_of(value))
    return ""


def setting(
    work: Workspace,
    slot: Slot[T],
    widget: Callable[..., Any],
    label: str,
    default: T,
    **options: Any,
) -> T:
    """A widget on a slot. A choice that an edit has made impossible falls back."""
    value: Any = slot.get(work, default)
    if "options" in options and isinstance(value, list):
        value = [item for item in value if item in options["options"]]
    elif "options" in options and value not in options["options"]:
        value = default
    bound(widget, label, value, partial(slot.set, work), **options)
    return value  # type: ignore[no-any-return]


def subview(
    work: Workspace, names: Sequence[str], linked: Mapping[str, str] | None = None, within: str = ""
) -> str:
    """A page's tabs. Only the one in view is computed, and a link can name it.

    `linked` has what links call a tab, where that is not its name. `within` is the tab that holds
    `work.view`, where that is a part of one. The view is then never set to the tab, even for a
    moment, since the next action may cut this run short.
    """
    slugs = {(linked or {}).get(name) or _slug(name): name for name in names}
    if (asked := within or work.view) in slugs:
        _VIEW.of(work.page).set(work, asked)
    tab = _VIEW.of(work.page).get(work, next(iter(slugs)))
    if not within:
        work.view = tab
    bound(
        st.segmented_control,
        "View",
        tab,
        lambda slug: setattr(work, "view", slug),
        key=f"view-{work.page}",
        options=list(slugs),
        format_func=slugs.__getitem__,
        required=True,
        label_visibility="collapsed",
    )
    return slugs[tab]


def _slug(name: str) -> str:
    return re.sub(r"[^a-z]+", "-", name.lower().replace("'", "")).strip("-")


def variable_picker(work: Workspace, rewards: bool = False) -> None:
    """`rewards` is for a page on which a reward can be picked too."""
    bound(
        st.selectbox,
        "Variable",
        building.picked(work) if rewards else work.variable,
        lambda name: building.pick(work, name),
        options=[*work.network.variables, *(work.network.rewards if rewards else ())],
        label_visibility="collapsed",
        icon=":material/search:",
        width=210,
    )


def arc_picker(work: Workspace, detour: tuple[Move, ...]) -> None:
    """Lists the arcs of the network as it is after `detour`."""
    network = work.network_after(detour)

    def list_arcs() -> dict[Arc, str]:
        free = set(reversible_arcs(network))
        within = (arc for arc in network.arcs() if not network.is_previous(arc[0]))
        return {arc: f"{arc[0]} → {arc[1]}{'' if arc in free else ' (blocked)'}" for arc in within}

    labels = work.remember(("arcs", detour), list_arcs)
    bound(
        st.selectbox,
        "Arc",
        work.arc if work.arc in labels and work.detour == detour else None,
        lambda arc: work.pick_arc(arc, detour),
        options=list(labels),
        index=None,
        format_func=labels.__getitem__,
        placeholder="Pick an arc",
        label_visibility="collapsed",
        width=240,
    )
