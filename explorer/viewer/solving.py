"""Solving as its script takes it. solving/types.js describes the same fields."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from engine import words
from engine.names import PRIME
from engine.reversal.equations import Term
from engine.solving import move_explanations
from engine.solving.diagram import Diagram
from engine.solving.leaf_derivations import arithmetic
from engine.solving.move_preconditions import Kind, refusal
from engine.solving.moves import Move
from engine.trees import Context, Leaf, Path, Split, Tree, narrow
from explorer.drawing.neighbourhoods import neighbourhood
from explorer.drawing.networks import network_picture
from explorer.drawing.picture import Picture
from explorer.drawing.solving import lone_tree, titled_tree
from explorer.drawing.tree_parts import path_key
from explorer.stepper import solving_words
from explorer.stepper.equation_data import equation_data
from explorer.stepper.solving import Solving
from explorer.stepper.walkthrough import Folds
from explorer.viewer.bridge.assets import Bundle
from explorer.viewer.picture_data import Layouts, scene

SOLVING = Bundle("solving/solving.js")
_MOST_LIT = 40  # old leaves, for one new leaf


def outline_data(solving: Solving) -> dict[str, Any]:
    """Returns what is the same for every line of moves."""
    solution = solving.solution
    about, rules = solving_words.guide(solution) if solving.automatic else ("", [])
    return {
        "height": "fill",
        "task": solving_words.task(solution),
        "headline": solving_words.headline(solution),
        "notes": solution.notes,
        "about": about,
        "rules": rules,
        "automatic": entries(solving, solving.automatic),
    }


def entries(solving: Solving, moves: Sequence[Move]) -> list[dict[str, Any]]:
    """Returns a line of moves as the list beside the picture has it, with the start first."""
    return list(map(_entry, solving.names_along(moves), [None, *moves]))


def _entry(name: str, move: Move | None) -> dict[str, Any]:
    return {
        "name": name,
        "title": move.title if move else "The start",
        "leaves": move.leaves if move else 0,
        "why": move.reason if move and move.kind == Kind.REVERSE else None,
    }


@dataclass(frozen=True)
class Frames:
    """Makes frames: a move, the diagram that it leaves, and what can be done next."""

    solving: Solving
    layouts: Layouts
    can_fold: bool = True  # which takes a server

    def of(self, name: str, move: Move | None, folds: Folds) -> dict[str, Any]:
        """`name` is that of the line that ends in `move`. `folds` apply to every tree."""
        frame = _entry(name, move) | self._trees(move, folds)
        if not self.solving.automatic:
            return frame | self._without_steps(folds)
        diagram, drawer = move.after if move else self.solving.start, self.solving.drawer
        picture = drawer.picture(diagram, move)
        choices = {} if diagram.solved else picture.targets
        refusals = {key: refusal(diagram, choice) for key, choice in choices.items()}
        key = self.solving.hinted(diagram)
        return frame | {
            "network": scene(picture, self.layouts) | {"clickable": list(choices)},
            "refusals": {key: why for key, why in refusals.items() if why},
            "next": {k: self.solving.name_after(name, k) for k in choices if not refusals[k]},
            "hint": key
            and {
                "key": key,
                "title": move_explanations.title(diagram, choices[key]),
                "reason": move_explanations.reason(diagram, choices[key]),
            },
            "answer": self._answer(diagram, folds) if diagram.solved else None,
        }

    def _trees(self, move: Move | None, folds: Folds) -> dict[str, Any]:
        if move is None:
            return {"reason": "", "cost": "", "before": [], "after": [], "cards": {}}
        source = move.before.source

        def drawn(trees: Mapping[str, Tree], when: str) -> dict[str, Picture]:
            pictures = {}
            for index, name in enumerate(trees):
                title = f"Policy of {name}" if name in move.before.knows else f"{name}, {when}"
                key = f"{when}{index}"
                pictures[name] = lone_tree(source, name, trees[name], title, key, folds)
            return pictures

        aligned = {name: move.new[name] for name in (*move.old, *move.new) if name in move.new}
        before, after = drawn(move.old, "before"), drawn(aligned, "after")
        if move.kind == Kind.REVERSE:  # as the terms of its equations are coloured
            looks = dict(zip(move.variables, ("parent", "child"), strict=True))
            for name, picture in (*before.items(), *after.items()):
                _colour_leaves(picture, looks[name] if picture is before.get(name) else "new")
        cards = {
            key: _card(move, name, spot.path, key)
            for name, picture in after.items()
            for key, spot in picture.targets.items()
            if spot.piece.test is None
        }
        return {
            "reason": solving_words.reason(move),
            "cost": solving_words.cost(move),
            "before": [self._tree(picture, {}) for picture in before.values()],
            "after": [self._tree(picture, cards) for picture in after.values()],
            "cards": cards,
        }

    def _tree(self, picture: Picture, cards: Mapping[str, object]) -> dict[str, Any]:
        clickable = [
            key
            for key, spot in picture.targets.items()
            if key in cards or (spot.piece.test and self.can_fold)
        ]
        return scene(picture, self.layouts) | {"clickable": clickable}

    def _answer(self, solved: Diagram | None, folds: Folds) -> dict[str, Any]:
        solution = self.solving.solution
        return {
            "text": solving_words.ending(solution, solved),
            "remarks": solving_words.alternatives(solution),
            "trees": [self._tree(each, {}) for each in answer_trees(self.solving, solved, folds)],
        }

    def _without_steps(self, folds: Folds) -> dict[str, Any]:
        solution = self.solving.solution
        network = solution.outlook.evidence.network
        asked = None if solution.posterior is None else str(solution.posterior.name)
        shown = neighbourhood(network, *([asked] if asked else network.decisions))
        picture = network_picture(network, shown, variable=asked)
        if picture.overview:
            picture.notes, picture.overview = ["Only the nearest nodes are drawn."], None
        return {
            "network": scene(picture, self.layouts) | {"clickable": []},
            "refusals": {},
            "next": {},
            "hint": None,
            "answer": self._answer(None, folds),
        }


def answer_trees(solving: Solving, solved: Diagram | None, folds: Folds) -> list[Picture]:
    """Returns the posterior, or each decision's policy: from `solved`, if moves have led to one."""
    solution = solving.solution
    network = solution.outlook.evidence.network
    if solution.posterior is not None:
        name = str(solution.posterior.name)
        leaf = solved.posterior if solved else Leaf(solution.posterior.tolist())
        return [lone_tree(network, name, leaf, f"Posterior of {name}", "answer")]
    pictures = []
    for index, name in enumerate(solving_words.open_decisions(solution)):
        title, key = f"Policy of {network.base(name)}", f"answer{index}"
        if not network.dynamic:
            tree = (solved or solution).policy[name]
            pictures.append(lone_tree(network, name, tree, title, key, folds))
        elif name.endswith(PRIME):
            first = solution.network.first_slice
            pictures.append(titled_tree(first, name[:-1], f"{title} in slice 0", key, folds))
        else:
            pictures.append(titled_tree(solution.network, name, title, key, folds))
    return pictures


def _colour_leaves(picture: Picture, look: str) -> None:
    for key, spot in picture.targets.items():
        if spot.piece.test is None:
            picture.mark(key, look)


def _card(move: Move, name: str, path: Path, key: str) -> dict[str, Any]:
    source, worked = move.before.source, arithmetic(move, name, path)
    case = dict(worked.case)
    if move.kind == Kind.OBSERVE:
        case[move.variables[0]] = frozenset({move.before.pending[move.variables[0]]})
    read = [name] if move.kind == Kind.OBSERVE else move.old
    if move.kind == Kind.EXPECT:
        read = [*move.variables, name]
    lit = [
        path_key(f"before{index}", old)
        for index, (owner, tree) in enumerate(move.old.items())
        if owner in read
        for old in _leaves_within(tree, case, ())[:_MOST_LIT]
    ]
    where = f" where {source.describe(worked.context)}" if worked.context else ""
    alike = f"Worked out for {source.describe(worked.case)}. Its other cases give the same."
    remarks = [alike] if source.describe(worked.case) != source.describe(worked.context) else []
    if worked.equations and move.before.observed:
        observed = move.before.observed.items()
        known = words.some((f"{own} = {source.values(own)[v]}" for own, v in observed), 3)
        remarks.append(f"P is of the network as it now stands, whose trees have {known} put in.")

    def key_of(term: Term) -> str | None:
        if term.path is not None:
            return path_key(f"before{list(move.old).index(term.event.name)}", term.path)
        return key if term.event.name == name else None

    # In full for the first value of each equation. The others differ only in their numbers.
    numbers = [each.number for each in worked.equations]
    return {
        "title": f"The new leaf of {name}{where}",
        "formula": "" if worked.equations else worked.formula,
        "lines": () if worked.equations else worked.lines,
        "equations": [
            equation_data(each, key_of, brief=each.number in numbers[:index])
            for index, each in enumerate(worked.equations)
        ],
        "remark": " ".join(remarks),
        "lit": lit,
    }


def _leaves_within(tree: Tree, case: Context, path: Path) -> list[Path]:
    if not isinstance(tree, Split):
        return [path]
    return [
        leaf
        for index, branch in enumerate(tree.branches)
        if narrow(case, tree, index)[tree.variable]
        for leaf in _leaves_within(branch, case, (*path, index))
    ]
