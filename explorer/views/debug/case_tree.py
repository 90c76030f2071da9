"""One tree beside its cases, with what can be done about the picked finding or leaf."""

from functools import partial

import streamlit as st

from engine.inspection.fit import ENOUGH, Fault, Fit, Site, Tally
from engine.network import Network
from engine.trees import Path
from explorer.controls.trees import show_tree
from explorer.controls.widgets import bound, literal, row, say, variable_picker
from explorer.drawing.leaves import Annotation
from explorer.views.debug import case_actions
from explorer.wording import coverage_words, fault_words
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

_FAULT, _AT_START = Slot[Fault | None](), Slot[bool]()
_LEAF = Slot[tuple[Site, Path] | None]()


def pick(work: Workspace, fault: Fault | None) -> None:
    _FAULT.set(work, fault)
    _LEAF.clear(work)
    if fault:
        work.variable = fault.site.variable
        _AT_START.set(work, fault.site.initial)


def picked(work: Workspace, result: Fit) -> Fault | None:
    """The one picked from the list, or else the worst in the tree that is shown."""
    own = [fault for fault in result.faults if fault.site == _site(work)]
    fault = _FAULT.get(work)
    return fault if fault in own else next(iter(own), None)


def explanations(result: Fit, fault: Fault) -> list[Fault]:
    """The findings that explain the same cases as this one does, the best first."""

    def first(own: Fault) -> Tally:
        return ((own.indirect and own.indirect.instead_of) or own).tally

    if not fault.indirect:
        return [fault]
    return [own for own in result.faults if own.indirect and first(own) is first(fault)]


def render(work: Workspace, result: Fit) -> None:
    network, site = result.network, _site(work)
    tallies = {tally.path: tally for tally in result.tallies.get(site, ())}
    leaf = next((own for own in tallies.values() if (site, own.path) == _LEAF.get(work)), None)
    fault = picked(work, result)
    if leaf and fault and fault.explains(leaf) and fault.kind in ("misfit", "impossible-case"):
        leaf = None  # the finding's own repair fits this leaf
    with row():
        variable_picker(work)
        if site.variable in (network.initial or ()):
            on = partial(_AT_START.set, work)
            bound(st.toggle, "Slice 0's tree", site.initial, on, key="cases at slice 0")
        if leaf:
            action = partial(case_actions.fit_one_leaf, result, leaf)
            case_actions.button(work, "Fit this leaf", action, main=True)
        elif fault:
            _repairs(work, result, fault)
    with st.container(key="case-words"):
        if leaf:
            say(fault_words.about_leaf(network, leaf), "note")
        elif fault:
            _choice(work, result, fault)
            say(
                f"{fault_words.cause(network, fault)}\n{fault_words.remedy(network, fault)}",
                "note",
            )
        else:
            say(coverage_words.about_tree(result, site), "quiet")
    annotations = {path: _beside(network, tally) for path, tally in tallies.items()}
    if fault and fault.indirect:
        line = f"about {fault_words.rows(network, fault.cases)}"
        annotations[fault.tally.path] = Annotation(line, fault.observed)

    def pick_leaf(path: Path) -> None:
        _LEAF.set(work, None if (site, path) == _LEAF.get(work) else (site, path))

    fitting = "Click a leaf to fit it. A fit is smoothed, so it differs a little from the share."
    legend = [("node beside", "the share of the leaf's cases"), ("", fitting)]
    show_tree(
        work,
        site.part(network),
        site.variable,
        f"cases-tree-{site.initial}",
        lit=fault.paths if fault else (),
        picked=leaf.path if leaf else None,
        on_pick=(lambda spot: pick_leaf(spot.path)) if tallies else None,
        annotations=annotations,
        legend=legend if tallies else (),
    )


def _site(work: Workspace) -> Site:
    has_own = work.variable in (work.network.initial or ())
    return Site(work.variable, has_own and _AT_START.get(work, False))


def _repairs(work: Workspace, result: Fit, fault: Fault) -> None:
    action = partial(case_actions.repair, result, fault)
    case_actions.button(work, fault_words.repair_name(fault), action, main=True)
    if fault.either_way:
        action = partial(case_actions.repair_the_other_way, result, fault)
        case_actions.button(work, "Add the opposite arc", action)


def _choice(work: Workspace, result: Fit, fault: Fault) -> None:
    if len(group := explanations(result, fault)) > 1:
        bound(
            st.radio,
            "These explain the cases about equally well. Repair only one.",
            group.index(fault),
            lambda index: pick(work, group[index]),
            key="explanations",
            options=range(len(group)),
            format_func=lambda at: literal(fault_words.leaf_name(result.network, group[at].tally)),
            horizontal=True,
        )


def _beside(network: Network, tally: Tally) -> Annotation:
    line = fault_words.rows(network, tally.cases)
    if not tally.cases:
        return Annotation(line)
    return Annotation(line if tally.cases >= ENOUGH else f"only {line}", tally.observed)
