"""CPT trees, upright as in the paper or sideways, and folded where they are too large to read."""

import heapq
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from engine import words
from engine.network import Network
from engine.trees import Context, Path, Unreachable, narrow
from explorer.drawing.leaves import Annotation as Annotation
from explorer.drawing.leaves import LeafPainter
from explorer.drawing.node_labels import likeliest
from explorer.drawing.picture import Picture
from explorer.drawing.short_names import Names
from explorer.drawing.text_fitting import NORMAL, decimals_for, text_width, wrap
from explorer.drawing.tree_layout import Row, SidewaysLayout, TreeLayout, UprightLayout
from explorer.drawing.tree_parts import Piece, path_key, pieces_of
from explorer.wording import narration

WHOLE_UP_TO = 48  # leaves
_UPRIGHT_UP_TO, _NAMED_UP_TO = 16, 8  # leaves
_BRANCH_WIDTH, _SIDE_PANEL, _MAIN_PANEL = 130, 510, 900  # points
_VALUES_IN_TIP = 20


def tests_above(paths: Iterable[Path]) -> set[Path]:
    return {path[:length] for path in paths for length in range(len(path))}


def open_tests(
    root: Piece,
    focus: Sequence[Path],
    folds: Mapping[str, bool],
    budget: int,
    small: int,
    shares: Mapping[Path, float] | None = None,
) -> set[Path]:
    """Those on the way to the focus and to a leaf, then the likeliest, up to `budget` ends.

    `shares` gives the probability of passing each node. Without it, the shallowest come first.
    A subtree beside that way is open too if it has at most `small` leaves.
    `folds` holds what was folded or unfolded by hand, by key.
    """
    shares = shares or {}
    goal = _to_a_leaf(root, focus[0] if focus else (), shares)
    ways = tests_above([goal])
    inside = set(focus)
    leading = tests_above(focus)
    opened: set[Path] = set()
    shown = 1
    queue: list[tuple[int, float, Path, Piece]] = [(0, 0, (), root)]
    while queue:
        rank, _, path, piece = heapq.heappop(queue)
        depth = len(path)
        if piece.test is None or folds.get(piece.key):
            continue
        by_hand = piece.key in folds
        if by_hand:  # one click always brings some numbers into view
            end = _to_a_leaf(root, path, shares)
            ways |= {end[:length] for length in range(len(end))}
        cheap = goal[: depth - 1] == path[:-1] and piece.leaves <= small
        if path in ways or cheap or shown + len(piece.branches) - 1 <= budget:
            opened.add(path)
            # What a person unfolds must not fold something else.
            shown += 0 if by_hand or (rank and path in ways) else len(piece.branches) - 1
            for index, branch in enumerate(piece.branches):
                below = (*path, index)
                near = rank == 1 or path in inside or below in inside or below in leading
                order = 0 if goal[: depth + 1] == below else 1 if near else 2
                turn = -shares[below] if shares.get(below) else depth + 1
                heapq.heappush(queue, (order, turn, below, branch))
    return opened


def _to_a_leaf(root: Piece, start: Path, shares: Mapping[Path, float]) -> Path:
    """`start`, and on to the likeliest leaf below it or, with no shares to go by, a near one."""
    below = {path: p for path, p in shares.items() if p and path[: len(start)] == start}
    leaves = (path for path in below if (*path, 0) not in shares)
    start = max(leaves, key=below.__getitem__, default=start)
    piece = root
    path: list[int] = []
    while piece.test is not None:
        if len(path) < len(start) and start[len(path)] < len(piece.branches):
            index = start[len(path)]
        else:
            tests = [branch.test for branch in piece.branches]
            index = tests.index(None) if None in tests else 0
        path.append(index)
        piece = piece.branches[index]
    return tuple(path)


class Spot(NamedTuple):
    """What a click on a tree's node means."""

    path: Path
    piece: Piece
    context: Context
    folded: bool


def blank_picture(name: str) -> Picture:
    picture = Picture(name, layout="nop2")
    picture.graph.node_attr.update(margin="0")
    picture.graph.edge_attr.update(arrowhead="none")
    return picture


def tree_picture(
    network: Network,
    variable: str,
    *,
    key: str = "t",
    origin: str = "",
    lit: Collection[Path] = (),
    picked: Path | None = None,
    folds: Mapping[str, bool] | None = None,
    whole_up_to: int = WHOLE_UP_TO,
    annotations: Mapping[Path, Annotation] | None = None,
    reach: Mapping[Path, float] | None = None,
) -> Picture:
    """The tree of a variable or a reward, with the whole way to each `lit` path drawn out.

    `reach` gives the probability that each leaf is the one that applies.
    """
    tree = network.rewards[variable] if variable in network.rewards else network.cpts[variable]
    root = pieces_of(tree, key, origin)
    kind = "Policy" if variable in network.decisions else "Tree"
    ways = {path[:length] for path in lit for length in range(len(path) + 1)}
    focus = [*lit, *([] if picked is None else [picked])]
    shares = shares_of(reach or {})
    notes = {path: Annotation(percent(share)) for path, share in shares.items()}
    notes |= annotations or {}

    def classes(path: Path) -> list[str]:
        return ["lit" if path in ways else "", "picked" if path == picked else ""]

    def drawn(sideways: bool) -> Picture:
        picture = blank_picture(f"{kind} of {variable}")
        add_tree(
            picture,
            network,
            root,
            classes,
            focus=focus,
            folds=folds or {},
            whole_up_to=whole_up_to,
            variable=variable,
            sideways=sideways,
            named=not origin,
            annotations=notes,
            shares=shares,
        )
        for spot in picture.targets.values() if shares else ():
            if spot.path:
                picture.amounts[f"e{path_key(key, spot.path)}"] = shares.get(spot.path, 0)
        return picture

    small = root.leaves <= _UPRIGHT_UP_TO and not origin
    picture = drawn(sideways=suits_sideways(network) and not small and root.leaves > 1)
    if root.test and not origin and (small or not suits_sideways(network)):
        picture.only_whole, picture.others = True, [drawn(sideways=True)]
    if reach and root.leaves > whole_up_to:  # the viewer opens on it
        likeliest = path_key(key, max(reach, key=reach.__getitem__))
        picture.mark(likeliest, "likeliest" if likeliest in picture.targets else "")
    if shares:
        picture.legend = [("edge flow", "% says how likely each leaf is to be reached")]
    if folded := sum(spot.folded for spot in picture.targets.values()):
        picture.notes.append(
            f"{root.leaves:,} leaves in all; {words.count(folded, 'subtree')} folded."
        )
    return picture


def add_tree(
    picture: Picture,
    network: Network,
    root: Piece,
    classes: Callable[[Path], list[str]],
    focus: Sequence[Path],
    folds: Mapping[str, bool],
    whole_up_to: int = WHOLE_UP_TO,
    variable: str = "",
    into: Any = None,
    *,
    sideways: bool | None = None,
    named: bool | None = None,
    annotations: Mapping[Path, Annotation] | None = None,
    shares: Mapping[Path, float] | None = None,
) -> None:
    """Trees that share a picture must all be upright, or all `sideways`.

    Unless `named`, the leaves of an upright tree give their numbers alone, which keeps it narrow.
    """
    sideways = suits_sideways(network) if sideways is None else sideways
    named = sideways or (root.leaves <= _NAMED_UP_TO if named is None else named)
    budget = root.leaves if root.leaves <= whole_up_to else max(whole_up_to // 2, 4)
    small = 4 if suits_sideways(network) else 0
    spots = list(_spots(root, open_tests(root, focus, folds, budget, small, shares)))
    names = Names(network)
    numbers = (p for spot in spots for p in spot.piece.numbers or ())
    decimals = decimals_for(numbers, (2, 3, 4), 3) if named else 2
    painter = LeafPainter(names, variable, decimals, sideways, named, alone=root.test is None)
    rows = list(_rows(spots, painter, annotations or {}))
    places = _place(picture, rows, into, sideways, _SIDE_PANEL if variable else _MAIN_PANEL)
    hidden_changes = tests_above(focus)
    marked = {spot.path for spot in spots if spot.piece.marked}
    keys = {spot.path: spot.piece.key for spot in spots}

    for spot, row in zip(spots, rows, strict=True):
        path, piece = spot.path, spot.piece
        own = [*_looks(spot), *classes(path)]
        if any(path[:length] in marked for length in range(len(path) + 1)):
            own.append("marked")
        if spot.folded and path in hidden_changes:
            own.append("lit" if variable else "changed")
        picture.node(piece.key, row.content, *own, into=into, **places.node(path))
        picture.targets[piece.key] = spot
        picture.tips[piece.key] = tip(network, piece, spot.context, piece.owner or variable)
        if path:
            look = [name for name in classes(path) if name not in ("struck", "picked")]
            curve = places.branch(path)
            picture.edge(f"e{piece.key}", keys[path[:-1]], piece.key, row.branch, *look, **curve)
            picture.parents[piece.key] = keys[path[:-1]]


def suits_sideways(network: Network) -> bool:
    """Only a small network with short names keeps its trees narrow, whatever is reversed."""
    return len(network.variables) > 8 or any(
        len(name) > 12 or len(values) > 3 or max(map(len, values)) > 10
        for name, values in network.variables.items()
    )


def values_label(network: Network, name: str, values: Sequence[int]) -> str:
    return Names(network).branch(name, values)


def _spots(
    piece: Piece, opened: Collection[Path], path: Path = (), context: Context | None = None
) -> Iterator[Spot]:
    folded = piece.test is not None and path not in opened
    yield Spot(path, piece, context or {}, folded)
    if piece.test and not folded:
        for index, branch in enumerate(piece.branches):
            below = narrow(context or {}, piece.test, index)
            yield from _spots(branch, opened, (*path, index), below)


def _rows(
    spots: Sequence[Spot], painter: LeafPainter, annotations: Mapping[Path, Annotation]
) -> Iterator[Row]:
    names, tests = painter.names, {spot.path: spot.piece.test for spot in spots}
    for before, (path, piece, context, folded) in zip([None, *spots], spots, strict=False):
        branch, note = "", annotations.get(path, Annotation())
        if path and (test := tests[path[:-1]]):
            values = sorted(context[test.variable]) or test.values_of(path[-1])
            branch = "\n".join(wrap(names.branch(test.variable, values), _BRANCH_WIDTH))
        if piece.test is None:
            beside_it = before and before.path[:-1] == path[:-1] and not before.piece.test
            content = painter.face(piece, note, before.piece if before and beside_it else None)
        else:
            name = piece.test.variable
            content = names.short(name) if painter.sideways else "\n".join(names.lines(name))
            content = f"★ {content}" if piece.marked else content
            if folded:
                parts = [content, f"+{words.leaves(piece.leaves)}", note.line]
                content = (" · " if painter.sideways else "\n").join(filter(None, parts))
        yield Row(path, content, branch, bold=bool(piece.test) and not folded)


def _place(
    picture: Picture, rows: Sequence[Row], into: Any, sideways: bool, room: float
) -> TreeLayout:
    """After the trees that the picture has, and in a box with a title if `into` is a cluster."""
    boxed = into is not None and into.name is not None
    left, top = picture.free_corner
    corner = (left + 8, top - 26) if boxed else (left, top)
    places = SidewaysLayout(rows, *corner, room) if sideways else UprightLayout(rows, *corner)
    title = text_width(into.graph_attr.get("label", ""), NORMAL) if boxed else 0
    right, bottom = max(places.right + 8, left + title + 16), places.bottom - 8
    if boxed:
        corners = ",".join(f"{side:.1f}" for side in (left, bottom, right, top))
        into.attr(bb=corners, lp=f"{(left + right) / 2:.1f},{top - 13:.1f}")
    picture.free_corner = (left, bottom - 12) if sideways else (right + 16, top)
    return places


def _looks(spot: Spot) -> list[str]:
    piece = spot.piece
    applies = {
        "test": piece.test is not None,
        "folded": spot.folded,
        "leaf": piece.test is None and not piece.origin,
        "numbers": bool(piece.numbers),
        "unreachable": isinstance(piece.numbers, Unreachable),
        "blank": piece.role in ("cut", "blank"),
    }
    return [piece.origin, *(look for look, holds in applies.items() if holds)]


def shares_of(reach: Mapping[Path, float]) -> dict[Path, float]:
    """The probability of passing through each node."""
    shares: dict[Path, float] = {}
    for path, p in reach.items():
        for length in range(len(path) + 1):
            shares[path[:length]] = shares.get(path[:length], 0) + p
    return shares if len(shares) > 1 else {}


def percent(share: float) -> str:
    return "<1%" if 0 < share < 0.005 else ">99%" if 0.995 < share < 1 - 1e-9 else f"{share:.0%}"


def tip(network: Network, piece: Piece, context: Context, owner: str) -> str:
    place = narration.where(network, {name: v for name, v in context.items() if v})
    if piece.test:
        return f"The split on {piece.test.variable}, {place}"
    if not piece.numbers or not owner:
        return f"The leaf {place}"
    if owner in network.rewards:
        return f"The reward {owner} {place}: {words.figure(piece.numbers[0], 6)}"
    listed = likeliest(piece.numbers, _VALUES_IN_TIP)
    chances = [f"{network.values(owner)[v]} {words.figure(piece.numbers[v], 6)}" for v in listed]
    if len(listed) < len(piece.numbers):
        chances.append(f"and {len(piece.numbers) - len(listed):,} less likely values")
    state = "Unreachable. " if isinstance(piece.numbers, Unreachable) else ""
    return f"{state}P({owner}) {place}: {', '.join(chances)}"
