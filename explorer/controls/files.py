"""Which network is open, the menu that opens or starts another, and what there is to say of it."""

from contextlib import suppress

import streamlit as st

import sample_networks
from engine.errors import LimitError, TsarError
from engine.formats.catalogue import READABLE
from engine.formats.text import decode
from explorer.controls import open_options, session
from explorer.controls.document_menu import MENU, close_menu, document_menu, unopened_document
from explorer.controls.widgets import bound, row, say, show_error
from explorer.workspace import Workspace, case_file, links, read_source, sample_source
from explorer.workspace.document_switching import Refused
from explorer.workspace.stored_documents import draft_of

MAX_EDITED_CHARACTERS = 400_000
TEXT_VIEW = "edit-the-text"
_START = "start"
_HEADINGS = {"own": "— Your networks —", "samples": "— Samples —"}  # rows of the list


def network_menu(work: Workspace) -> None:
    """For the header: the list of networks, and beside it all that can be done with files."""
    with suppress(TsarError):  # the page says why the file cannot be read
        open_options.action_picker(work)
    with row(key="network-menu", wrap=False, gap=None):
        _picker(work)
        # With a state of its own, it can be closed from here, and outlasts a redrawn page.
        menu = st.popover("File", key=MENU, on_change="rerun")
    another, this = menu.container(width=670).columns(2, gap="medium")
    with another:
        _open_another(work)
        if menu.open:  # or every click would send them all
            _samples(work)
    with this:
        document_menu(work, bool(menu.open))


def messages(work: Workspace) -> None:
    """Refusals, notices and offers, which stand under the header."""
    with st.container(key="messages"):  # so that what follows keeps its place
        _messages(work)
        _copy_offer(work)
        open_options.slices_offer(work)


def uploader(work: Workspace, key: str) -> None:
    """For a page without the header. The file opens on the Network page."""
    _file_box(work, key, stay=False)
    _messages(work)


def new_button(work: Workspace) -> None:
    def start() -> None:
        close_menu()
        work.open_blank()
        work.turn_to(links.BUILD, "edit-the-tree")

    st.button("New network", key="new-network", icon=":material/add:", on_click=start)


def blank_page(work: Workspace) -> None:
    messages(work)
    if work.draft:
        say(f"The text of {work.name} has errors, so there is nothing to show here yet.", "note")
        st.button(
            "Mend the text", type="primary", on_click=work.turn_to, args=(links.BUILD, TEXT_VIEW)
        )
    else:
        say("This network has no variables yet, so there is nothing to show here.", "note")
        st.button(
            "Add a variable",
            type="primary",
            on_click=work.turn_to,
            args=(links.BUILD, "edit-the-tree"),
        )


def _open_another(work: Workspace) -> None:
    with row(horizontal_alignment="distribute"):
        say("Open", "heading")
        new_button(work)
    _file_box(work, "upload", stay=True)


def _samples(work: Workspace) -> None:
    def open_sample(name: str) -> None:
        close_menu()
        work.open(sample_source(name))

    say("Or a sample", "quiet")
    # Buttons, since a choice left in a closed menu would be sent again with every action.
    with row(gap="xsmall", key="samples"):
        for name in sample_networks.NAMES:
            title = sample_source(name).title
            st.button(title, key=f"open-{name}", on_click=open_sample, args=(name,))


def _picker(work: Workspace) -> None:
    """A sample that has been changed stands in the list as that copy, so picking it finds it."""
    entries, start = work.library.listing(), work.start.source
    titles = {name: sample_source(name).title for name in sample_networks.NAMES}
    labels = {}
    for id, label, sample in entries:
        keeps_title = sample in titles and label.startswith(titles[sample])
        labels[id] = f"My copy: {_findable(label, sample)}" if sample and keeps_title else label
    current = work.document.id
    if current not in labels:
        current = f"sample {work.sample}" if work.sample else _START
    if not start.sample and (current == _START or start.name not in labels.values()):
        labels[_START] = f"File: {start.name}"
    if labels:
        labels = {"own": _HEADINGS["own"]} | labels
    labels["samples"] = _HEADINGS["samples"]
    copied = {entry.sample for entry in entries}
    for name, title in titles.items():
        if name not in copied or current == f"sample {name}":
            labels[f"sample {name}"] = _findable(title, name)

    def choose(choice: str) -> None:
        if choice == _START:
            work.open_untouched(work.start)
        elif choice.startswith("sample "):
            work.open(sample_source(choice.removeprefix("sample ")))
        elif choice not in _HEADINGS:
            work.switch_to(choice)

    bound(
        st.selectbox,
        "Network",
        current,
        choose,
        options=list(labels),
        format_func=labels.__getitem__,
        label_visibility="collapsed",
    )


def _findable(title: str, sample: str) -> str:
    """Links, commands and the docs know a sample by its short name."""
    return title if sample in title.casefold() else f"{title} ({sample})"


def _file_box(work: Workspace, name: str, stay: bool) -> None:
    # A new key empties the box, so that the same file can be opened again once it is mended.
    key = f"{name}-{st.session_state.setdefault('uploads', 0)}"

    def upload() -> None:
        if (file := st.session_state[key]) is None:
            return
        st.session_state["uploads"] += 1
        close_menu()
        if case_file.is_table(file.name):
            case_file.start_network(work, file.name, file.getvalue())
            return
        _open(work, file.name, file.getvalue())
        if not stay:
            work.turn_to("network")

    formats = f"{READABLE}; gzipped or not"
    label = "A network's file, or a CSV of cases to make one from"
    st.file_uploader(label, key=key, help=formats, on_change=session.guarded(upload))


def _open(work: Workspace, name: str, data: bytes) -> None:
    work.refused = None
    try:
        work.open(read_source(name, data))
    except LimitError:
        raise
    except TsarError:
        with suppress(TsarError):  # if it is text at all, it can be mended here
            text, _ = decode(data)
            if text.strip() and len(text) <= MAX_EDITED_CHARACTERS:
                work.refused = Refused(name, draft_of(text, name))
        raise


def _copy_offer(work: Workspace) -> None:
    """An app that is started on a file opens it as it is on disk, which must not look like loss."""
    if work.sample or work.document.is_work:
        return
    for entry in work.library.listing():
        if entry.label == work.name:
            with row():
                say(
                    f"This is {work.name} as it is on disk. This browser also has your copy.",
                    "note",
                )
                st.button(
                    "Open my copy", on_click=session.guarded(work.switch_to), args=(entry.id,)
                )


def _messages(work: Workspace) -> None:
    def mend(refused: Refused) -> None:
        work.open_to_mend(refused)
        work.turn_to(links.BUILD, TEXT_VIEW)

    if error := work.error or work.link_error:
        work.error = None
        show_error(error)
        unopened_document(work, error)
    if work.refused:
        with row():
            st.button("Mend it in the text editor", on_click=mend, args=(work.refused,))
            say(f"{work.refused.name} then opens as a network of its own.", "quiet")
    if work.notice:
        with row(wrap=False):
            say(work.notice, "note")
            st.button("OK", on_click=setattr, args=(work, "notice", None))
