"""The half of the File menu that renames, downloads, shares or deletes the open network."""

from collections.abc import Callable
from html import escape
from typing import Any

import streamlit as st

from engine import limits
from engine.errors import Problem, TsarError
from engine.formats.catalogue import format_by_extension
from explorer.controls import open_options, session
from explorer.controls.downloads import download_network
from explorer.controls.widgets import bound, row, say, show_error
from explorer.viewer.bridge.component import file_name
from explorer.workspace import Workspace, share_links
from explorer.workspace.downloads import as_opened, stem
from explorer.workspace.slots import Slot

_DELETING = Slot[bool]()  # the menu is asking whether to delete
_SHARING = Slot[bool]()  # the menu is showing the link
_NOTES_SHOWN = 200
_LONG_LINK = 2000  # characters
MENU = "file-menu"


def close_menu() -> None:
    st.session_state[MENU] = False


def document_menu(work: Workspace, is_open: bool) -> None:
    """It is drawn only while the menu is open, since the file to download is written at once."""
    if not is_open:
        _DELETING.clear(work)
        _SHARING.clear(work)
        return
    try:
        (_link if _SHARING.get(work) else _contents)(work)
    except TsarError as error:
        show_error(error)


def _contents(work: Workspace) -> None:
    say("This network", "heading")
    bound(
        st.text_input,
        "The network's name",
        work.name,
        lambda name: _rename(work, name),
        key="document-name",
    )
    say(_where_kept(work), "quiet")
    if not work.blank:
        download_network(work, work.network, "document-format")
    if draft := work.document.draft:
        extension = work.name.rpartition(".")[2] if format_by_extension(work.name) else "yaml"
        name = file_name(f"{stem(work)}-draft", extension)
        st.download_button("Download the draft text", draft.text, name, on_click="ignore")
    with row():
        _actions(work)
    if not work.blank:
        _notes_of_reading(work)


def unopened_document(work: Workspace, error: TsarError) -> None:
    """If the error is that a stored document does not open, what can still be done with it."""
    for id, stored in work.library.stored.items():
        if stored.fault is error:
            with row():
                name = file_name(stored.name, "json")
                st.download_button(
                    "Download what is stored", stored.as_json(), name, on_click="ignore"
                )
                with st.popover("Delete it"):
                    st.button("Delete for good", key="unopened", on_click=work.delete, args=(id,))


def _link(work: Workspace) -> None:
    link = share_links.link_to(work, st.context.url or "")
    say("Copy this link", "heading")
    with st.container(key="carrying-link"):
        st.code(link, language=None)
    say(
        "It carries this network, your observations and policies, and this view. Whoever follows "
        "it gets a copy of their own, provided that they can reach the app at this address."
    )
    if left_out := share_links.left_out(work):
        say("What this link leaves out", "quiet")
        say("\n".join(f"• {each}" for each in left_out), "note")
    used = len(link.partition("#")[2])
    say(f"It takes {used:,} of at most {share_links.MAX_CHARACTERS:,} characters.", "quiet")
    if len(link) > _LONG_LINK:
        say("Mail or chat may break a link this long. If so, send the downloaded file.", "note")


def _notes_of_reading(work: Workspace) -> None:
    """They are the file's, so they stay here however the network is edited."""
    notes = [note.cause for note in as_opened(work).notes if note.kind != "two-slice"]
    if notes:
        summary = f"<summary>Notes from reading the file ({len(notes):,})</summary>"
        listed = escape("\n".join(f"• {note}" for note in notes[:_NOTES_SHOWN]))
        st.html(f'<details class="said note">{summary}{listed}</details>')


def _where_kept(work: Workspace) -> str:
    if work.library.failure:
        return "This browser is not storing it. Download it to keep it."
    if work.document.is_work:
        return "It is kept in this browser, with its history and observations."
    return "Once you change it, your copy is kept in this browser."


def _actions(work: Workspace) -> None:
    def button(label: str, action: Callable[[], None], **options: Any) -> None:
        def act() -> None:
            close_menu()
            action()

        st.button(label, on_click=session.guarded(act), **options)

    document = work.document
    if _DELETING.get(work):
        say(f"{work.name} and its history will be gone. This cannot be undone.", "error")
        button("Delete for good", lambda: work.delete(document.id), type="primary")
        st.button("Keep it", on_click=_DELETING.clear, args=(work,))
        return
    if not work.blank:
        st.button("Share as a link…", on_click=_SHARING.set, args=(work, True))
    if not work.blank and not work.network.dynamic:
        button("Pair variables as slices…", lambda: open_options.start_pairing(work))
    if {"dynamic", "pairs"} & {*work.version.source.options}:
        button("Read the file as static", work.read_as)
    source = document.history[0].source
    if document.is_work and source.data and (source.sample or len(document.history) > 1):
        button("Open the original too", lambda: work.open(source))
    if document.is_work:
        st.button("Delete…", on_click=_DELETING.set, args=(work, True))


def _rename(work: Workspace, name: str) -> None:
    if not 0 < len(name := " ".join(name.split())) <= limits.MAX_NAME_LENGTH:
        cause = f"A network's name needs 1 to {limits.MAX_NAME_LENGTH} characters."
        raise TsarError(Problem(cause, "It keeps the one that it had."))
    work.document.name = name
