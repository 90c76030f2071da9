"""Diff: what changed, in words, with the two trees side by side."""

from collections.abc import Callable
from functools import partial
from itertools import accumulate

import streamlit as st

import sample_networks
from engine import words
from engine.arguments import Progress, part_of
from engine.inspection.changes import Changes, changes
from engine.inspection.comparison import Comparison, compare
from engine.network import Network
from engine.words import capped
from explorer.controls import session
from explorer.controls.stopping import stoppable
from explorer.controls.trees import show_tree
from explorer.controls.widgets import row, say, setting, uploader
from explorer.wording import diff_words
from explorer.workspace import Source, Workspace, read_source, sample_source
from explorer.workspace.slots import Slot

_FIRST = Slot[str]()  # the label of the network to compare with
_UPLOADED = Slot[dict[str, Source]]()  # by the file's name
_TREE = Slot[int]()  # which of those that changed
_SENTENCES = 40
_IN_SIGHT, _ROOM = 3, 300  # sentences, and their characters, beside the list of trees


def render(work: Workspace, network: Network) -> None:
    others = _others(work)
    with row():
        label = setting(
            work,
            _FIRST,
            st.selectbox,
            "Compare with",
            next(iter(others)),
            options=list(others),
            width=300,
            label_visibility="collapsed",
        )
        _file_box(work)
        say(
            "The first network is the one chosen here. The second is this one, as it stands.",
            "quiet",
        )
    first = others[label]()
    # Holding `first` keeps its id its own.
    job = partial(_compared, first, network)
    if (compared := stoppable(work, ("diff", id(first)), job, label="Compare")) is None:
        return
    _, changed, result = compared
    said = [*result.mismatches, *(each.text for each in diff_words.about_the_whole(changed))]
    if not said and not changed.trees:
        say(
            "Nothing differs: the variables, their values, the arcs, every leaf, and any decisions "
            "and rewards are the same. That says nothing of whether either network is right.",
            "good",
        )
        return
    if not changed.trees:
        say("\n".join([*_cut(said), "No tree that both have differs.", result.verdict]), "note")
        return
    left, right = st.columns([1, 2])
    with left:
        index = setting(
            work,
            _TREE,
            st.selectbox,
            f"{words.count(len(changed.trees), 'tree')} changed",
            0,
            key="changed tree",
            options=range(len(changed.trees)),
            format_func=lambda i: f"The {diff_words.title(changed, changed.trees[i])}",
        )
        change = changed.trees[index]
        own = [each.text for each in diff_words.about_tree(changed, change)]
        rest = [
            each.text
            for other in changed.trees[:_SENTENCES]
            if other is not change
            for each in diff_words.about_tree(changed, other)
        ]
    with right:
        _sentences(own, _cut([*said, *rest]))
    with left:
        say(result.verdict, "good" if result.same_joint else "")
    sides = zip(
        st.columns(2), ("First", "Second"), (changed.first, network), change.lit, strict=True
    )
    for column, side, shown, lit in sides:
        with column:
            show_tree(
                work,
                shown.first_slice if change.initial else shown,
                change.name,
                f"diff-{side}",
                title=f"{side}: the {diff_words.title(changed, change)}",
                lit=lit,
            )


def _sentences(own: list[str], others: list[str]) -> None:
    """As many whole ones as leave the trees their room. The rest are a click away."""
    lengths = accumulate(map(len, own[:_IN_SIGHT]))
    shown = max(1, sum(length <= _ROOM for length in lengths))
    say("\n".join(own[:shown]), "note")
    if more := [*own[shown:], *others]:
        with st.popover("The other changes", type="tertiary"):
            say("\n".join(more))


def _compared(
    first: Network, second: Network, progress: Progress
) -> tuple[Network, Changes, Comparison]:
    changed = changes(first, second, part_of(progress, 0, 2))
    return first, changed, compare(changed.first, second, part_of(progress, 1, 2))


def _cut(sentences: list[str]) -> list[str]:
    return capped(sentences, _SENTENCES, "And {:,} more.")


def _others(work: Workspace) -> dict[str, Callable[[], Network]]:
    others: dict[str, Callable[[], Network]] = {
        "This network as it was opened": lambda: work.original
    }
    if previous := work.previous:
        others["Before the last change"] = lambda: previous.reading.network
    others |= {f"Document: {label}": get for label, get in work.other_networks().items()}
    others |= {
        f"File: {name}": partial(_opened, source)
        for name, source in _UPLOADED.get(work, {}).items()
    }
    return others | {f"Sample: {name}": partial(_sample, name) for name in sample_networks.NAMES}


def _opened(source: Source) -> Network:
    return source.opened.network


def _sample(name: str) -> Network:
    return sample_source(name).opened.network


def _file_box(work: Workspace) -> None:
    def upload() -> None:
        if file := st.session_state["diff-file"]:
            source = read_source(file.name, file.getvalue())
            _UPLOADED.set(work, {**_UPLOADED.get(work, {}), file.name: source})
            _FIRST.set(work, f"File: {file.name}")

    with st.popover("Another file"):
        uploader("A network to compare with", "diff-file", session.guarded(upload))
