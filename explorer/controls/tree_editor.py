"""A tree that is edited where it is drawn: a variable's, a policy's or a reward's."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from engine.editing import tree_edits
from engine.editing.tree_edits import Place
from engine.errors import Problem, TsarError
from engine.names import PRIME
from engine.network import Network
from engine.policies import is_hidden, known_at
from engine.trees import Tree
from explorer.controls.edit_queue import Commands
from explorer.controls.tree_editor_data import drawn_tree, editor_picture, kind_of, part_for
from explorer.drawing.picture import Picture
from explorer.viewer.bridge import component
from explorer.viewer.bridge.assets import TREE_EDITOR
from explorer.workspace import Workspace
from explorer.workspace.slots import Slot

_COPIED = Slot[tuple[int, Tree]]()  # the form of its leaves, and the subtree
_FOLDS = Slot[dict[str, bool]]()  # for each tree of each editor, by the node's key
_EDITS: dict[str, tuple[str, Callable[[Network, Place, Any], Network]]] = {
    "set_leaf": ("changing a leaf of", tree_edits.set_leaf),
    "split": ("adding a split to the tree of", tree_edits.split_leaf),
    "join": ("joining two branches of", tree_edits.join_branches),
    "prune": ("pruning the tree of", lambda network, place, _: tree_edits.prune(network, place)),
    "separate": (
        "parting a branch of",
        lambda net, place, _: tree_edits.separate_values(net, place),
    ),
    "paste": ("pasting into the tree of", tree_edits.paste),
}


@dataclass
class Trees:
    """The trees of one editor, with the commands that its browser may send about them."""

    work: Workspace
    key: str
    focused: Slot[Place | None]
    network: Callable[[], Network]  # as it stands
    on_change: Callable[[Network, str], None]

    def commands(self) -> dict[str, Callable[..., None]]:
        edits = {name: partial(self._carry_out, name) for name in (*_EDITS, "copy", "look")}
        return {**edits, "fold": self._fold}

    def folds(self, name: str, initial: bool) -> dict[str, bool]:
        return _FOLDS.of(self.key, name, initial).get(self.work, {})

    def picture(self, name: str, initial: bool) -> Picture:
        focus = self.focused.get(self.work)
        return editor_picture(self.network(), name, initial, focus, self.folds(name, initial))

    @property
    def copied(self) -> int | None:
        """How many probabilities each leaf of the copied subtree holds. A reward's holds none."""
        return _COPIED.get(self.work, (None, None))[0]

    def _fold(self, name: str, initial: bool, key: str, folded: bool) -> None:
        _FOLDS.of(self.key, name, initial).set(self.work, self.folds(name, initial) | {key: folded})

    def _carry_out(
        self,
        command: str,
        name: str,
        initial: bool,
        path: Sequence[int],
        argument: Any,
        focus: Sequence[int],
    ) -> None:
        network, place = self.network(), Place(name, tuple(path), initial)
        form = len(network.variables.get(name, ()))
        self.focused.set(self.work, Place(name, tuple(focus), initial))
        if command == "copy":
            _COPIED.set(self.work, (form, tree_edits.at(network, place)))
        if command == "paste":
            copied_form, argument = _COPIED.get(self.work, (None, None))
            if copied_form != form:
                cause = f"Nothing has been copied whose leaves would fit the tree of {name}."
                raise TsarError(Problem(cause, "Copy from a tree with as many values."))
        if command in _EDITS:
            words, edit = _EDITS[command]
            self.on_change(edit(network, place, argument), f"{words} {name}")


def edit_tree(
    work: Workspace,
    network: Network,
    name: str,
    key: str,
    focused: Slot[Place | None],
    on_change: Callable[[Network, str], None],
    *,
    initial: bool = False,
    title: str | None = None,
    height: int | str = "fill",
) -> None:
    """`on_change` is given the new network, and the change in words. `focused` keeps the place.

    With `initial`, the tree is slice 0's. Edits that arrive together are one change.
    """
    made: list[tuple[Network, str]] = []

    def hand_over() -> None:
        if made:
            (edited, change), count = made[-1], len(made)
            made.clear()
            on_change(edited, change if count == 1 else f"making {count} changes to {name}")

    trees = Trees(
        work, key, focused, lambda: made[-1][0] if made else network, lambda *new: made.append(new)
    )
    commands = Commands(work, key, trees.commands(), after=hand_over)
    picture = trees.picture(name, initial)
    picture.name = title or picture.name
    part = part_for(network, name, initial)
    subject = {
        "name": name,
        "initial": initial,
        "kind": kind_of(network, name),
        "values": network.variables.get(name),
        "testable": testable(part, name),
        "known": known_by(part, name),
        "tree": drawn_tree(network, name, initial, picture),
    }
    data = commands.data() | {"subject": subject, "copied": trees.copied, "height": height}
    component.mount(TREE_EDITOR, key, data, commands.hear, lambda _: picture)


def testable(network: Network, name: str) -> list[str]:
    """What the tree could split on without making a cycle. Its parents come first."""
    barred = set() if name in network.rewards else network.descendants([name])
    earlier = [other + PRIME for other in network.variables] if network.dynamic else []
    own_past = [name + PRIME] if name + PRIME in earlier else []
    every = [*network.declared_parents(name), *own_past, *network.variables, *earlier]
    return [other for other in dict.fromkeys(every) if other not in barred]


def known_by(network: Network, name: str) -> list[str] | None:
    """What a decision's policy may fairly split on, with the arcs into it first. Else None."""
    if name not in network.decisions:
        return None
    fair = [other for other in testable(network, name) if not is_hidden(network, other, name)]
    return list(dict.fromkeys([*known_at(network, name), *fair]))
