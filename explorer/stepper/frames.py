"""The frames of a reversal at two grains: the paper's numbered steps, or each single operation."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from engine import words
from engine.errors import LimitError, Problem
from engine.inspection.comparison import largest_change
from engine.network import Network
from engine.reversal.arcs import Reversal, reverse
from engine.reversal.equations import Equation, leaf_equations
from engine.reversal.steps import Line, Operation, Step
from engine.trees import Path, Unreachable
from explorer.drawing.picture import Picture
from explorer.drawing.short_names import Names
from explorer.drawing.tree_parts import Piece
from explorer.drawing.trees import WHOLE_UP_TO, add_tree, blank_picture
from explorer.stepper import cut_subtrees, leaf_cards
from explorer.stepper.playhead import GRAINS
from explorer.stepper.replay import State, replay
from explorer.wording import narration

CHECK = "check"
MAX_STEPPED_LEAVES = 20_000
_MAX_LEAF_PAIRS = 2_000_000
_SUBTREES_SHOWN = 4  # unless the first cut alone has more
_WHILE_CUT_OFF = (Line.CUT, Line.GRAFT_PARENT, Line.MERGE)


class Frame(NamedTuple):
    line: str  # a `Line`, or CHECK
    steps: range  # the operations that it shows
    state: int  # it is drawn as things stood after this operation
    whole: bool  # it stands for a whole numbered step

    @property
    def striking(self) -> bool:
        """A redundant split is shown struck out for one frame before it goes."""
        return self.state < self.steps.start < self.steps.stop


@dataclass(frozen=True, eq=False)
class Storyboard:
    reversal: Reversal  # with its steps

    @staticmethod
    def of(reversal: Reversal) -> "Storyboard":
        """Records the reversal if it has no steps yet."""
        before, arc = reversal.before, (reversal.parent, reversal.child)
        size = max(reversal.total.leaves, reversal.total.computed)
        pairs = before.leaves([reversal.parent]) * before.leaves([reversal.child])
        if size > MAX_STEPPED_LEAVES or pairs > _MAX_LEAF_PAIRS:
            cause = f"This reversal builds {words.leaves(size)}, which is too large to step "
            cause += f"through (the limit is {MAX_STEPPED_LEAVES:,})."
            raise LimitError(Problem(cause, "It can still be applied."))
        if not reversal.steps:
            reversal = reverse(before, *arc, simplify=reversal.simplified, record=True)
        return Storyboard(reversal)

    @cached_property
    def states(self) -> list[State]:
        return replay(self.reversal)

    @cached_property
    def frames(self) -> dict[str, list[Frame]]:
        steps = self.reversal.steps
        start = Frame(Line.CUT, range(1), 0, False)
        coarse, fine, first = [start], [start], 1
        for line in Line:
            own = range(first, first + sum(step.line == line for step in steps[1:]))
            first = own.stop
            singles = [Frame(line, range(number, number + 1), number, False) for number in own]
            whole = Frame(line, own, own.stop - 1, True)
            coarse += singles if line == Line.SIMPLIFY else [whole]
            fine += [] if singles or line == Line.SIMPLIFY else [whole]
            for single in singles:
                if steps[single.state].operation == Operation.REDUCE:
                    fine.append(single._replace(state=single.state - 1))
                fine.append(single)
        end = Frame(CHECK, range(0), len(steps) - 1, True)
        return dict(zip(GRAINS, ([*coarse, end], [*fine, end]), strict=True))

    @cached_property
    def new_child(self) -> Piece:
        """The child's finished tree."""
        last = next(frame for frame in self.frames["steps"] if frame.line == Line.EQUATION_1)
        return self.states[last.state].tree

    def steps_of(self, frame: Frame) -> tuple[Step, ...]:
        return self.reversal.steps[frame.steps.start : frame.steps.stop]

    def counts(self, frame: Frame) -> list[tuple[int, str]]:
        """Of the one tree that the frame shows: its leaves, and how they got their numbers."""
        state = self.states[frame.state]
        size = state.tree.leaves, "leaf" if state.tree.leaves == 1 else "leaves"
        if frame.line == Line.SIMPLIFY or (frame.line == CHECK and self.reversal.simplified):
            return [size]
        computed, reused = state.computed, state.reused
        if self.owner(frame) == self.reversal.parent:
            computed -= self.reversal.child_cpt.computed
            reused -= self.new_child.leaves - self.reversal.child_cpt.computed
        return [size, (computed, "computed"), (reused, "reused")]

    def worked_example(self, frame: Frame) -> Equation | None:
        """For a frame that computes: the equation of its first leaf that can be reached."""
        done = (step for step in self.steps_of(frame) if step.operation == Operation.EVALUATE)
        step = next((step for step in done if not isinstance(step.tree, Unreachable)), None)
        network, a, o = self.reversal.before, self.reversal.parent, self.reversal.child
        return next(leaf_equations(network, a, o, step.context)) if step else None

    def owner(self, frame: Frame) -> str:
        """The variable whose new tree the frame shows."""
        if frame.line == Line.SIMPLIFY:
            return self.reversal.steps[frame.state].variable or ""
        return self.reversal.child if frame.line.startswith("child") else self.reversal.parent

    def caption(self, frame: Frame) -> str:
        reversal, steps = self.reversal, self.steps_of(frame)
        if frame.line == CHECK:
            return self._check
        if not frame.steps.start:
            return narration.opening(reversal)
        if frame.whole:
            return narration.whole_step(reversal, Line(frame.line), steps)
        if steps[0].operation == Operation.REDUCE and not frame.striking:
            return narration.after_reduction(steps[0])
        told = narration.operation(reversal, steps[0])
        if narration.gives_numbers(steps[0]):
            told += f" {leaf_cards.in_order(reversal.before.values(self.owner(frame)))}"
        return told

    def picture(
        self, frame: Frame, folds: Mapping[str, bool] | None = None, whole_up_to: int = WHOLE_UP_TO
    ) -> Picture:
        """The tree that is being built, beside what was cut off for as long as that is in use."""
        network, owner = self.reversal.before, self.owner(frame)
        picture = blank_picture(f"New tree of {owner}")
        sites, left_out = self._sites_in_view(frame)
        groups = (group for site in sites for group in self._boxes(frame, site, whole_up_to))
        cut_subtrees.add_boxes(picture, network, groups, folds or {})
        if left_out:
            picture.notes.append(f"Not drawn: {words.count(left_out, 'more cut-off subtree')}.")
        look, focus = _changes(frame, () if frame.line == Line.MERGE else self.steps_of(frame))
        tree = self.headed(self.states[frame.state].tree, owner)
        add_tree(picture, network, tree, look, focus, folds or {}, whole_up_to)
        return picture

    def _sites_in_view(self, frame: Frame) -> tuple[list[int], int]:
        """The cuts that the frame works on, as many as fit, and the subtrees that do not."""
        one_graft = frame.line == Line.GRAFT_MERGED and not frame.whole
        if frame.line not in _WHILE_CUT_OFF and not one_graft:
            return [], 0
        cuts = self.states[frame.state].cuts
        sites = sorted(cuts.keys() & {step.site for step in self.steps_of(frame)})
        sizes = [len(cuts[site].piece.branches) for site in sites]
        fitting = max(1, sum(total <= _SUBTREES_SHOWN for total in accumulate(sizes)))
        drawn = min(sum(sizes[:fitting]), cut_subtrees.MOST_SUBTREES)
        return sites[:fitting], 0 if one_graft else sum(sizes) - drawn

    def _boxes(self, frame: Frame, site: int, whole_up_to: int) -> Iterator[list[cut_subtrees.Box]]:
        """A cut's subtrees, and then their merged tree."""
        state = self.states[frame.state]
        suffix = f" (cut {site + 1})" if len(self.states[-1].cuts) > 1 else ""
        if frame.line in _WHILE_CUT_OFF:
            look = _changed({()} if frame.line == Line.CUT else set())
            subtrees = cut_subtrees.subtrees(self.reversal.before, state, site, suffix)
            yield [box._replace(look=look) for box in subtrees]
        if site in state.merged:
            own = [s for s in self.steps_of(frame) if s.line == Line.MERGE and s.site == site]
            tree = self.headed(state.merged[site], self.reversal.child)
            title, context = f"merged tree{suffix}", state.cuts[site].context
            yield [cut_subtrees.Box(title, tree, context, *_changes(frame, own), whole_up_to)]

    def headed(self, tree: Piece, owner: str) -> Piece:
        """In the tree of `owner`, each leaf that holds another distribution says which."""
        names = Names(self.reversal.before)
        a, o = names.short(self.reversal.parent), names.short(self.reversal.child)
        by_role = {"merged": f"P({o} | {a})", "operands": f"P({a}) × P({o} | {a})"}

        def with_heading(leaf: Piece) -> Piece:
            visiting = leaf.numbers and leaf.owner != owner
            heading = f"P({names.short(leaf.owner)})" if visiting else ""
            return replace(leaf, heading=by_role.get(leaf.role, heading))

        return tree.copy("", with_heading)

    @cached_property
    def _check(self) -> str:
        reversal = self.reversal
        change, _ = largest_change(
            reversal.before, reversal.network, reversal.parent, reversal.child
        )
        same = change < words.ROUNDING
        verdict = "is unchanged" if same else "HAS CHANGED"
        moved = "is the same as before" if same else f"moves by up to {words.figure(change, 2)}"
        return (
            f"Check: the joint distribution {verdict}. In every context, "
            f"P({reversal.parent}, {reversal.child} | parents) {moved}. "
            f"The trees have {words.leaves(reversal.total.leaves)}, where tables "
            f"would have {words.count(reversal.total.rows, 'row')}."
        )


def piece_picture(
    network: Network,
    tree: Piece,
    name: str,
    folds: Mapping[str, bool] | None = None,
    whole_up_to: int = WHOLE_UP_TO,
    named: bool | None = None,
    focus: Sequence[Path] = (),
) -> Picture:
    """A tree as it stands at some point of a reversal, in the colours of its parts' origins."""
    picture = blank_picture(name)
    add_tree(picture, network, tree, lambda _: [], focus, folds or {}, whole_up_to, named=named)
    return picture


def _changes(frame: Frame, steps: Sequence[Step]) -> tuple[Callable[[Path], list[str]], list[Path]]:
    """The looks of a tree in which the frame makes these steps, and the places to keep unfolded."""
    focus = list(dict.fromkeys(step.path for step in steps if frame.steps.start))
    return _striking(steps[0]) if steps and frame.striking else _changed(set(focus)), focus


def _changed(roots: set[Path]) -> Callable[[Path], list[str]]:
    def look(path: Path) -> list[str]:
        return ["changed"] if any(path[:n] in roots for n in range(len(path) + 1)) else []

    return look


def _striking(step: Step) -> Callable[[Path], list[str]]:
    def look(path: Path) -> list[str]:
        if path == step.path:
            return ["changed", "struck"]
        below = path[: len(step.path)] == step.path
        return ["dim"] if below and path[len(step.path)] not in step.kept else []

    return look
