"""Shachter's moves as steps of a picture: the network as it shrinks, and the tree that changed."""

from collections.abc import Sequence

from engine.solving.diagram import Diagram
from engine.solving.move_preconditions import Kind
from engine.solving.moves import Move
from explorer.drawing.solving import DiagramDrawer, lone_tree
from explorer.lessons.exhibits import Explorable, Graph, View, steps
from explorer.stepper.solving_words import reason


def diagram_panel(start: Diagram, after: Move | None = None) -> Graph:
    return _panel(DiagramDrawer(start), start, after)


def _panel(drawer: DiagramDrawer, start: Diagram, after: Move | None) -> Graph:
    return Graph(drawer.picture(after.after if after else start, after))


def solved_in_steps(moves: Sequence[Move], watched: str, opening: str, answer: str) -> Explorable:
    """Beside the network stand the policies after a decision, or else the tree of `watched`."""
    start = moves[0].before
    drawer = DiagramDrawer(start)

    def tree_panels(diagram: Diagram, move: Move | None) -> list[Graph]:
        decides = move and move.kind == Kind.MAXIMISE
        trees = diagram.policy if decides else {watched: diagram.trees[watched]}
        kind, share = "Policy" if decides else "Tree", 1 if len(trees) == 1 else 0.75
        return [
            Graph(lone_tree(start.source, name, tree, f"{kind} of {name}", "t"), share=share)
            for name, tree in reversed(list(trees.items()))
        ]

    views = [View(opening, [_panel(drawer, start, None), *tree_panels(start, None)])]
    for move in moves:
        ending = f" {answer}" if move is moves[-1] else ""
        panels = [_panel(drawer, start, move), *tree_panels(move.after, move)]
        views.append(View(f"{move.title}. {reason(move)}{ending}", panels))
    return steps(views)
