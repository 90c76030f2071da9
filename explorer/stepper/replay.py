"""Plays recorded steps onto a working tree, keeping each state. Nothing is computed again."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from engine.reversal.arcs import Reversal
from engine.reversal.steps import Line, Operation, Step
from engine.trees import Context, Leaf, Split, split
from explorer.drawing.tree_parts import Piece, pieces_of


class CutOff(NamedTuple):
    piece: Piece  # the split on the parent, with its subtrees
    context: Context
    merged: frozenset[int] = frozenset()  # the branches that have gone into the merged tree


class State(NamedTuple):
    tree: Piece
    cuts: Mapping[int, CutOff]  # by site
    merged: Mapping[int, Piece]  # the merged trees, by site
    computed: int
    reused: int


def replay(reversal: Reversal) -> list[State]:
    """The state after each of the reversal's steps."""
    state = State(Piece(""), {}, {}, 0, 0)
    new_child = state.tree
    states = []
    for number, step in enumerate(reversal.steps):
        if step.line == Line.COPY_PARENT and step.operation == Operation.COPY:
            new_child = state.tree
        site = step.site or 0
        tree = state.merged.get(site, Piece("")) if step.line == Line.MERGE else state.tree
        whole = step.operation in (Operation.COPY, Operation.SIMPLIFY)
        graft = state.merged[site] if step.line == Line.GRAFT_MERGED else new_child
        old, key = Piece("") if whole else tree.at(step.path), f"g{number}"
        if step.operation == Operation.CUT:
            state = state._replace(cuts={**state.cuts, site: CutOff(old, step.context)})
        elif step.operation == Operation.MERGE:
            state, key = _taken(state, step, key)
        piece = _changed(reversal, step, key, old, graft)
        tree = tree.with_piece(step.path, piece)
        if step.line == Line.MERGE:
            state = state._replace(merged={**state.merged, site: tree})
        else:
            state = state._replace(tree=tree)
        states.append(state := _counted(state, step))
    # The leaves that step 1 keeps are only known once all its cuts are made.
    last_cut = sum(step.line == Line.CUT for step in reversal.steps) - 1
    kept = sum(piece.role == "kept" for _, piece, _ in states[last_cut].tree.walk())
    return states[:last_cut] + [s._replace(reused=s.reused + kept) for s in states[last_cut:]]


def _taken(state: State, step: Step, key: str) -> tuple[State, str]:
    """A subtree's first copy in the merged tree keeps its key, so that it is seen to move there."""
    site = step.site or 0
    cut = state.cuts[site]
    assert cut.piece.test
    branch = cut.piece.test.route[step.value or 0]
    if branch in cut.merged:
        return state, key
    cuts = {**state.cuts, site: cut._replace(merged=cut.merged | {branch})}
    return state._replace(cuts=cuts), cut.piece.branches[branch].key


def _counted(state: State, step: Step) -> State:
    return state._replace(
        computed=state.computed + (step.operation == Operation.EVALUATE),
        reused=state.reused + (step.operation == Operation.LABEL),
    )


def _changed(reversal: Reversal, step: Step, key: str, old: Piece, graft: Piece) -> Piece:
    """What stands at the step's place afterwards. `graft` is the merged or the new child's tree."""
    a, o, cpts = reversal.parent, reversal.child, reversal.before.cpts
    leaf = step.tree if isinstance(step.tree, Leaf) else None
    match step.operation:
        case Operation.COPY if step.line == Line.CUT:
            return pieces_of(cpts[o], key, "child", "kept", o)
        case Operation.COPY:
            return pieces_of(cpts[a], key, "parent", "prior", a)
        case Operation.CUT:
            return Piece(old.key, "child", role="cut", owner=a)
        case Operation.GRAFT if step.line == Line.GRAFT_PARENT:
            return pieces_of(cpts[a], key, "parent", "prior", a)
        case Operation.GRAFT if step.line == Line.GRAFT_MERGED:
            joined = graft.copy(
                key, lambda end: replace(end, role="operands", owner=a, numbers=leaf)
            )
            return replace(joined, marked=old.marked)
        case Operation.GRAFT:
            return graft.copy(key, lambda end: end)
        case Operation.REDUCE:
            kept = [old.branches[branch] for branch in step.kept]
            if len(kept) == 1:
                return replace(kept[0], marked=kept[0].marked or old.marked)
            return replace(old, test=Split(step.variable or "", (), step.route)).with_branches(kept)
        case Operation.MARK:
            return replace(old, marked=True)
        case Operation.MERGE:
            assert step.tree is not None
            return pieces_of(step.tree, "", "merge", "merged", o).copy(
                key,
                lambda end: replace(
                    end,
                    numbers=None,
                    arc=(a, o),
                    likelihoods=(*old.likelihoods, end.numbers or Leaf()),
                ),
            )
        case Operation.EVALUATE:
            role, owner = ("marginal", o) if step.line == Line.EQUATION_1 else ("posterior", a)
            done = Piece(old.key, "new", role=role, owner=owner, numbers=leaf, marked=old.marked)
            return replace(done, evaluation=step.evaluation)
        case Operation.COLLAPSE:
            return Piece(old.key, role="blank", owner=a)
        case Operation.LABEL:
            return Piece(old.key, "parent", role="reused", owner=a, numbers=leaf)
        case Operation.ADD:
            values = range(len(reversal.before.values(o)))
            test = Piece(old.key, "new", split(o, (Leaf() for _ in values)), marked=old.marked)
            return test.with_branches(
                [Piece(f"{key}_{v}", "new", role="blank", owner=a) for v in values]
            )
        case Operation.SIMPLIFY:
            assert step.tree is not None
            return pieces_of(step.tree, key, "new", "simplified", step.variable or "")
