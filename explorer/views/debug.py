"""Debug: edit a network, list findings, probe a tree, and compare two networks."""

from itertools import islice

import streamlit as st

import sample_networks
from engine.errors import Problem
from engine.formats import dump_network
from engine.inspection.comparison import MAX_DIFFERENCES_PER_TREE, compare
from engine.inspection.editing import blank
from engine.inspection.findings import findings
from engine.inspection.independences import independences
from engine.network import Network
from engine.trees import Split, path_for, subtree
from explorer import narration, session
from explorer.views import editor
from explorer.views.files import download_menu, download_network, top_row, undo_button
from explorer.views.widgets import (
    literal,
    row,
    say,
    setting,
    show_tree,
    subview,
    table,
    variable_picker,
)
from explorer.workspace import Workspace, read_source, sample_source

_LISTED = 200


def render(work: Workspace) -> None:
    def start_blank() -> None:
        work.open(read_source("untitled.yaml", dump_network(blank())[0].encode()))

    with top_row(work):
        st.button("Start from blank", on_click=start_blank)
        undo_button(work)
        st.button(
            "Redo",
            icon=":material/redo:",
            disabled=not work.can_redo,
            on_click=work.travel,
            args=(1,),
        )
        with (menu := download_menu("download-edited")):
            if menu.open:
                download_network(work, work.network)
        if work.version.change != "opening":
            say(f"Last change: {work.version.change}", "quiet")
    views = {
        "Edit the tree": editor.tree,
        "Edit the text": editor.text,
        "Findings": _findings,
        "Probe": _probe,
        "Diff": _diff,
    }
    with row():
        view = subview(work, list(views))
        at_start = False
        if view not in ("Findings", "Diff"):
            variable_picker(work)
            at_start = work.network.dynamic and setting(work, st.toggle, "Slice 0's tree", False)
    views[view](work, work.network.first_slice if at_start else work.network)


def _findings(work: Workspace, network: Network) -> None:
    with st.spinner("Checking…"):
        found = work.remember("findings", lambda: findings(work.version.reading))
    if work.draft:
        say(f"The text in the editor has errors:\n{work.draft[1]}", "error")
    if not found:
        say(
            "No findings: no repeated test, no test with equal branches, no parent without effect, "
            "and no leaf that is unreachable or was rescaled.",
            "good",
        )
        return
    left, right = st.columns(2)
    with left:
        index = setting(
            work,
            st.selectbox,
            narration.count(len(found), "finding"),
            0,
            key="finding",
            options=range(len(found)),
            format_func=lambda i: f"{i + 1}. {found[i].cause}",
        )
        chosen: Problem = found[index]
        say(str(chosen), "note")
        first = max(0, index - _LISTED // 2)
        rows = [
            [i + 1, f.kind, f.cause] for i, f in islice(enumerate(found), first, first + _LISTED)
        ]
        table(["", "kind", "finding"], rows, "calc(100vh - 320px)", lit=[index - first], prose=True)
    with right:
        if chosen.variable:
            part = network.first_slice if chosen.initial else network
            path = chosen.path or ()
            show_tree(work, part, chosen.variable, "finding-tree", lit=[path])


def _probe(work: Workspace, network: Network) -> None:
    name, tree = work.variable, network.cpts[work.variable]
    left, right = st.columns(2)
    with left:
        values: dict[str, int] = {}
        with row():
            for parent in network.parents(name):
                options = network.values(parent)
                value: str | None = setting(
                    work,
                    st.selectbox,
                    literal(parent),
                    None,
                    key=f"probe {parent}",
                    options=options,
                    index=None,
                    placeholder="any",
                    width=145,
                )
                if value is not None:
                    values[parent] = options.index(value)
        path = path_for(tree, values)
        if isinstance(end := subtree(tree, path), Split):
            say(f"The path stops at the test of {end.variable}. Give it a value.", "note")
        else:
            chances = ", ".join(
                f"{value} {p:.6g}" for value, p in zip(network.values(name), end, strict=True)
            )
            say(f"P({name}): {chances}", "good")
        stated = list(islice(independences(network, name), _LISTED))
        table(
            ["What this tree says" + f" (the first {_LISTED})" * (len(stated) == _LISTED)],
            [[each.in_words(network, name)] for each in stated]
            or [["No context-specific independence."]],
            "calc(100vh - 360px)",
            lit=[index for index, each in enumerate(stated) if path[: len(each.path)] == each.path],
            prose=True,
        )
    with right:
        show_tree(work, network, name, "probe-tree", lit=[path])


def _diff(work: Workspace, network: Network) -> None:
    others = {"Before the last change": work.previous.reading.network} if work.previous else {}
    others["The file as it was opened"] = work.version.source.opened.network
    others |= {f"File: {name}": source.opened.network for name, source in work.uploads.items()}
    others |= {
        f"Sample: {name}": sample_source(name).opened.network for name in sample_networks.NAMES
    }

    def upload() -> None:
        if file := st.session_state["diff-file"]:
            work.uploads[file.name] = read_source(file.name, file.getvalue(), None, False)
            work.choices["The first network"] = f"File: {file.name}"

    with row(vertical_alignment="bottom"):
        label = setting(
            work,
            st.selectbox,
            "The first network",
            next(iter(others)),
            options=list(others),
            width=300,
        )
        with st.popover("Another file"):
            st.file_uploader(
                "A network to compare with", key="diff-file", on_change=session.guarded(upload)
            )
        say("The second is the network as it stands.", "quiet")
    first = others[label]
    with st.spinner("Comparing…"):
        # Holding `first` keeps its id its own.
        _, result = work.remember(("diff", id(first)), lambda: (first, compare(first, network)))
    say(
        "\n".join([result.verdict, *result.mismatches[:20]]),
        "good" if result.same_joint else "note",
    )
    if result.differences:
        table(
            narration.DIFFERENCE_HEADINGS,
            narration.differences(first, result)[:1000],
            "calc(100vh - 310px)",
        )
    elif not result.mismatches:
        say("No CPT differs in any context.")
    if result.cut_short or len(result.differences) > 1000:
        say(
            f"At most {MAX_DIFFERENCES_PER_TREE} contexts per tree, and 1,000 in all, are listed.",
            "quiet",
        )
