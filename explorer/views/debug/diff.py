"""Diff: what changed, in words, with the two trees side by side."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import accumulate
from typing import NamedTuple

import streamlit as st

import sample_networks
from engine import words
from engine.arguments import Progress, part_of
from engine.editing.network_edits import rename, rename_value
from engine.errors import TsarError
from engine.inspection.changes import Changes, changes
from engine.inspection.comparison import Comparison, compare
from engine.network import Network
from engine.words import capped
from explorer.controls import session
from explorer.controls.frame import Frame
from explorer.controls.graph import show_network
from explorer.controls.stopping import stoppable
from explorer.controls.trees import show_tree
from explorer.controls.widgets import say, setting, uploader
from explorer.wording import diff_words
from explorer.workspace import Source, Workspace, read_source, sample_source
from explorer.workspace.observation_updates import Rename
from explorer.workspace.slots import Slot

_FIRST = Slot[str]()  # the label of the network to compare with
_UPLOADED = Slot[dict[str, Source]]()  # by the file's name
_TREE = Slot[int]()  # which of those that changed
_SENTENCES = 40
_IN_SIGHT, _ROOM = 3, 300  # sentences, and their characters, beside the list of trees


class _Other(NamedTuple):
    """A network to compare with, and the renames that are known to lead from it to this one."""

    network: Callable[[], Network]
    renames: Sequence[Rename] = ()


def render(work: Workspace, frame: Frame) -> None:
    network, others = work.network, _others(work)
    with frame.controls:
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
    frame.explain("First", "The network that is chosen in the list.")
    frame.explain("Second", "The open network, as it stands.")
    frame.explain("Joint distribution", "The probability of every combination of values.")
    first, renames = others[label].network(), others[label].renames
    # Holding `first` keeps its id its own.
    job = partial(_compared, first, renames, network)
    compared = stoppable(work, ("diff", id(first), tuple(renames)), job, label="Compare")
    if compared is None:
        return
    _, changed, result = compared
    said = [*result.mismatches, *(each.text for each in diff_words.about_the_whole(changed))]
    if not said and not changed.trees:
        frame.answer(
            "Nothing differs: the variables, their values, the arcs, every leaf, and any decisions "
            "and rewards are the same. That says nothing of whether either network is right.",
            "good",
        )
        show_network(work, network, "diff-same")
        return
    if not changed.trees:
        frame.answer(f"No tree that both have differs. {result.verdict}")
        show_network(work, network, "diff-same")
        with frame.side():
            say("\n".join(_cut(said)))
        return
    trees = words.count(len(changed.trees), "tree differs", "trees differ")
    frame.answer(f"{trees}. {result.verdict}", "good" if result.same_joint else "")
    left, right = st.columns([1, 2])
    with left:
        index = setting(
            work,
            _TREE,
            st.selectbox,
            "Changed tree",
            0,
            label_visibility="collapsed",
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
    first: Network, renames: Sequence[Rename], second: Network, progress: Progress
) -> tuple[Network, Changes, Comparison]:
    changed = changes_after(first, renames, second, part_of(progress, 0, 2))
    return first, changed, compare(changed.first, second, part_of(progress, 1, 2))


def changes_after(
    first: Network, renames: Sequence[Rename], second: Network, progress: Progress
) -> Changes:
    """As `changes`, which can only guess at a rename, and not once the numbers differ too."""
    named = first
    for step in renames:
        for old, new in ((step.old, step.new), (step.new, step.old)):  # a rename is a swap
            with suppress(TsarError):  # the first network has no such name
                if step.owner is None:
                    named = rename(named, old, new)
                else:
                    named = rename_value(named, step.owner, old, new)
                break
    before, after = ([*each.variables, *each.rewards] for each in (first, named))
    values = zip(named.variables, first.variables.values(), named.variables.values(), strict=True)
    known = {name: moved for name, old, new in values if (moved := _moved(old, new))}
    found = changes(named, second, progress)
    return replace(
        found,
        renamed=_moved(before, after) | found.renamed,
        renamed_values=known | found.renamed_values,
    )


def _moved(before: Sequence[str], after: Sequence[str]) -> dict[str, str]:
    return {old: new for old, new in zip(before, after, strict=True) if old != new}


def _cut(sentences: list[str]) -> list[str]:
    return capped(sentences, _SENTENCES, "And {:,} more.")


def _others(work: Workspace) -> dict[str, _Other]:
    own = {"This network as it was opened": _Other(lambda: work.original, work.version.renames)}
    if previous := work.previous:
        renames = previous.renames_to(work.version)
        own["Before the last change"] = _Other(lambda: previous.reading.network, renames)
    others = {f"Document: {label}": get for label, get in work.other_networks().items()}
    others |= {
        f"File: {name}": partial(_opened, source)
        for name, source in _UPLOADED.get(work, {}).items()
    }
    others |= {f"Sample: {name}": partial(_sample, name) for name in sample_networks.NAMES}
    return own | {label: _Other(get) for label, get in others.items()}


def _opened(source: Source) -> Network:
    return source.opened.network


def _sample(name: str) -> Network:
    return sample_source(name).opened.network


def _file_box(work: Workspace) -> None:
    box = f"diff-file-{st.session_state.setdefault('diff files', 0)}"  # a new key empties it

    def upload() -> None:
        if file := st.session_state[box]:
            st.session_state["diff files"] += 1
            source = read_source(file.name, file.getvalue())
            _UPLOADED.set(work, {**_UPLOADED.get(work, {}), file.name: source})
            _FIRST.set(work, f"File: {file.name}")

    with st.popover("Another file"):
        uploader("A network to compare with", box, session.guarded(upload))
