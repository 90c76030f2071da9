"""One policy as a tree: change it, upload or download it, and see at once what it is worth."""

from pathlib import PurePath

import streamlit as st

from engine import words
from engine.editing.tree_edits import Place
from engine.errors import TsarError
from engine.formats.native.policy import parse_policy
from engine.network import Network
from engine.policies import policy_of
from engine.rewards import lacks_rates
from explorer.controls import session
from explorer.controls.frame import Frame
from explorer.controls.tree_editor import edit_tree
from explorer.controls.widgets import bound, say, setting, uploader
from explorer.views.policies import verdict
from explorer.views.policies.evaluation import for_each, worths
from explorer.views.policies.policy_list import BEST, Shelf
from explorer.views.policies.policy_trees import download_button
from explorer.views.policies.policy_values import Question, worth_by_criterion
from explorer.wording.options import for_app
from explorer.workspace import Workspace
from explorer.workspace.shared import show_policy
from explorer.workspace.slots import Slot

_DECISION, _AT_START, _FOCUS = Slot[str](), Slot[bool](), Slot[Place | None]()
_EXAMPLE = "A YAML file whose `cpts` holds each decision's tree. Download one to see the form."
_PANEL = 210  # pixels


def render(work: Workspace, frame: Frame, shelf: Shelf, question: Question) -> None:
    name = shelf.edited
    try:
        network, fault = shelf.network(name), None
    except TsarError as error:
        network, fault = None, error
    with frame.controls:
        decision, at_start = _pickers(work, shelf, network)
    with frame.side(_PANEL):
        _upload(work, shelf)
        if network:
            _uses(work, shelf, name, network)
        if shelf.is_mine(name):
            _housekeeping(shelf, name)
        elif network:
            say("A change makes a copy of your own.", "quiet")
    if network is None:
        frame.answer(f"This policy no longer fits the network. {fault}", "error")
        return
    show_policy(work, shelf.title(name), policy_of(network))

    def changed(new: Network, change: str) -> None:
        shelf.change(name, policy_of(new), change)

    with st.container(key="policy-worth"):  # so that the editor keeps its place
        (_criteria if lacks_rates(network) else _worth)(work, frame, shelf, name, question)
    edit_tree(work, network, decision, "policy-tree", _FOCUS, changed, initial=at_start)


def _pickers(work: Workspace, shelf: Shelf, network: Network | None) -> tuple[str, bool]:
    """Returns the decision, and whether its tree is slice 0's."""
    decisions, narrow = work.network.decisions, {"label_visibility": "collapsed", "width": 210}
    found = "the best policy" if shelf.best.is_reached else "the solver's policy"
    bound(
        st.selectbox,
        "Policy",
        shelf.edited,
        shelf.edit,
        options=shelf.with_best(list(shelf.policies)),
        format_func=lambda name: found if name == BEST else name,
        **narrow,
    )
    decision = decisions[-1]  # the last knows most, so it has the most to edit
    if len(decisions) > 1:
        decision = setting(
            work, _DECISION, st.selectbox, "Decision", decision, options=decisions, **narrow
        )
    if decision in work.network.once:
        return decision, True
    if network and decision in (network.initial or {}):
        return decision, setting(work, _AT_START, st.toggle, "Slice 0", False, key="policy at 0")
    return decision, False


def _worth(work: Workspace, frame: Frame, shelf: Shelf, name: str, question: Question) -> None:
    rivals = shelf.compared if shelf.best.policy is None else []
    found = worths(work, shelf, list(dict.fromkeys([name, *rivals])), question)
    if name in found:
        frame.answer(*verdict.standing(name, found, shelf.best, question))
        frame.notes(verdict.notes({name: found[name]}, shelf.best._replace(solution=None)))


def _criteria(work: Workspace, frame: Frame, shelf: Shelf, name: str, question: Question) -> None:
    if parts := for_each(work, shelf, [name], question, worth_by_criterion).get(name):
        each = words.listing(f"{criterion} {part.text}" for criterion, part in parts.items())
        frame.answer(f"This policy can expect {each}{question.period}.")


def _upload(work: Workspace, shelf: Shelf) -> None:
    # A new key empties the box, so that the same file can be opened again once it is mended.
    key = f"policy-upload-{st.session_state.setdefault('policy uploads', 0)}"

    def upload() -> None:
        if (file := st.session_state[key]) is None:
            return
        st.session_state["policy uploads"] += 1
        reading = parse_policy(work.network, file.getvalue(), file.name)
        name = PurePath(file.name).stem.strip() or "my policy"
        shelf.add(name, policy_of(reading.network), f"uploading the policy {name}")
        work.notice = "\n".join(map(for_app, reading.notes[:5])) or None

    with st.popover("Upload a policy", icon=":material/upload:"):
        uploader(_EXAMPLE, key, session.guarded(upload))


def _uses(work: Workspace, shelf: Shelf, name: str, network: Network) -> None:
    title = shelf.title(name)
    download_button(network, title)
    st.button(
        "Copy",
        icon=":material/content_copy:",
        on_click=shelf.add,
        args=(f"copy of {title}", policy_of(network), f"copying the policy {title}"),
    )
    st.button(
        "Use on every page",
        help="Makes it the network's own policy, which the other pages show and sample.",
        disabled=policy_of(network) == policy_of(work.network),
        on_click=shelf.adopt,
        args=(name,),
    )


def _housekeeping(shelf: Shelf, name: str) -> None:
    with st.popover("Rename", icon=":material/edit:"):
        bound(st.text_input, "Name of the policy", name, lambda text: shelf.rename(name, text))
    st.button("Delete", icon=":material/delete:", on_click=shelf.remove, args=(name,))
