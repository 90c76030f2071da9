"""One policy as its trees, with what can be done with it."""

import streamlit as st

from engine.formats.native.writer import write_policy
from engine.network import Network
from engine.policies import policy_of
from engine.trees import leaf_count
from explorer.controls.trees import show_tree
from explorer.controls.widgets import row, say, setting
from explorer.viewer.bridge.component import file_name
from explorer.views.policies.best import open_decisions
from explorer.views.policies.policy_list import BEST, Shelf
from explorer.views.policies.policy_values import Question
from explorer.workspace import Workspace
from explorer.workspace.shared import show_policy
from explorer.workspace.slots import Slot

EDIT_VIEW = "edit"
_SHOWN, _REWARD = Slot[str](), Slot[str]()
_SIDE_BY_SIDE, _SMALL = 3, 12  # trees, and their leaves in all


def showcase(work: Workspace, shelf: Shelf, name: str, question: Question) -> None:
    network, title = shelf.network(name), shelf.title(name)
    show_policy(work, title, policy_of(network))

    def edit() -> None:
        shelf.edit(name)
        work.view = EDIT_VIEW

    say(title, "heading")
    with row():
        label = "Edit it" if shelf.is_mine(name) else "Edit a copy"
        st.button(label, icon=":material/edit:", on_click=edit)
        download_button(network, title)
        if name == BEST and not network.dynamic:
            st.button("See how it is found", on_click=work.turn_to, args=("reverse", "solve-best"))
    idle = shelf.best.idle if name == BEST else ()
    decisions = open_decisions(question.outlook)
    trees = _trees(network, [d for d in decisions if d not in idle] or decisions, question)
    leaves = [leaf_count(part.cpts[decision]) for part, decision in trees.values()]
    if len(trees) > 1 and (len(trees) > _SIDE_BY_SIDE or sum(leaves) > _SMALL):
        label = setting(work, _SHOWN, st.selectbox, "Tree", next(iter(trees)), options=list(trees))
        trees, leaves = {label: trees[label]}, [leaves[list(trees).index(label)]]
    if not trees:
        say("The observations have set every decision.", "note")
        return
    columns = st.columns([2 + (count > 1) for count in leaves])
    for index, (label, (part, decision)) in enumerate(trees.items()):
        with columns[index]:
            show_tree(work, part, decision, f"shown-policy-{index}", title=label)


def show_rewards(work: Workspace) -> None:
    """For a network with no decision."""
    names = list(work.network.rewards)
    name = names[0]
    if len(names) > 1:
        name = setting(work, _REWARD, st.selectbox, "Reward", name, options=names)
    show_tree(work, work.network, name, "shown-reward")


def download_button(network: Network, title: str) -> None:
    st.download_button(
        "Download the policy",
        lambda: write_policy(network, title),
        file_name(title, "yaml"),
        "text/yaml",
        on_click="ignore",
        icon=":material/download:",
    )


def _trees(
    network: Network, decisions: list[str], question: Question
) -> dict[str, tuple[Network, str]]:
    """Each tree that is followed in the slices that count, by its title."""
    trees, counted = {}, question.outlook.counted
    for name in decisions:
        first = network.first_slice
        if name in network.once:
            trees[f"{name}, chosen once"] = first, name
            continue
        differs = 0 in counted and first.cpts[name] != network.cpts[name]
        if not differs or len(counted) > 1:
            trees[name + " after slice 0" * differs] = network, name
        if differs:
            trees[f"{name} in slice 0"] = first, name
    return trees
