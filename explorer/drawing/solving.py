"""Pictures of a network that is being solved. Each node keeps its place from move to move."""

from collections.abc import Iterator, Mapping
from functools import cached_property

from engine.network import Network
from engine.policies import even
from engine.solving.diagram import Diagram
from engine.solving.move_preconditions import Choice, Kind, move_on
from engine.solving.moves import Move
from engine.trees import Leaf, Tree, tested
from engine.words import some
from explorer.drawing import layout
from explorer.drawing.node_labels import Face
from explorer.drawing.nodes import name_face
from explorer.drawing.picture import Picture
from explorer.drawing.reward_formatting import amount
from explorer.drawing.saved_positions import as_in_file
from explorer.drawing.short_names import Names
from explorer.drawing.text_fitting import NORMAL, text_width
from explorer.drawing.tree_layout import Point
from explorer.drawing.trees import tree_picture

_PANEL = 620, 420  # points
_MOST_STRETCH = 1.8  # of a crowded network's shorter side, to give its arcs the room that is left
_ROOMY_UP_TO, _CURVED_UP_TO = 10, 80  # nodes
_WHOLE_UP_TO = 32  # leaves
_FILE_STRETCH = 1.25  # leaves room for the arcs that reversals add
_LEGEND = {
    "node decision": "decision",
    "node reward": "reward",
    "edge information": "known when deciding",
    "edge picked": "just reversed",
    "edge gained": "new arc",
    "node struck": "just removed",
}


class DiagramDrawer:
    """Draws any diagram that moves can make of `start`."""

    def __init__(self, start: Diagram) -> None:
        self._start, self._names = start, Names(start.source)
        self._keys = {name: f"n{index}" for index, name in enumerate(start.variables)}
        self._keys |= {name: f"r{index}" for index, name in enumerate(start.rewards)}
        self._ranks = {key: rank for rank, key in enumerate(self._keys.values())}

    def key_of(self, choice: Choice) -> str:
        """Of the part that is clicked to make a move. An arc keeps its key when it is reversed."""
        keys = [self._keys[self._seat(name)] for name in choice.variables]
        return "a" * (len(keys) - 1) + "".join(sorted(keys, key=self._ranks.__getitem__))

    def choices(self, diagram: Diagram) -> dict[str, Choice]:
        """What a click on each node and arc would mean, allowed or not."""
        every = [move_on(diagram, name) for name in diagram.parents]
        every += [Choice(Kind.REVERSE, arc) for arc in _arcs(diagram)]
        return {self.key_of(choice): choice for choice in every}

    def picture(self, diagram: Diagram, move: Move | None = None) -> Picture:
        """`move` is the one that led to `diagram`."""
        routing = "true" if len(self._keys) <= _CURVED_UP_TO else "line"
        title = "Influence diagram" if self._start.query is None else "Network"
        picture = Picture(title, layout="nop2", splines=routing, esep="+5", notranslate="true")
        here = {self._seat(name): name for name in diagram.parents}
        for seat, key in self._keys.items():
            name, place = here.get(seat, seat), "{:.1f},{:.1f}".format(*self._places[key])
            picture.node(key, self._face(diagram, name), self._role(seat), pos=place)
            picture.tips[key] = self._tip(name) if seat in here else f"{seat} has been removed"
            picture.mark(key, *self._marks(diagram, move, name))
        for parent, child in _arcs(diagram):
            key = self.key_of(Choice(Kind.REVERSE, (parent, child)))
            look = "reversible" if child in diagram.cpts else ""
            look = "information" if child in diagram.knows else look
            picture.edge(key, self._keys[parent], self._keys[self._seat(child)], "", look)
            picture.tips[key] = f"{parent} → {child}"
            if move and move.variables == (child, parent):
                picture.mark(key, "picked")
            elif move and parent not in move.before.parents.get(child, [parent]):
                picture.mark(key, "gained")
        used = {look for marks in picture.marks.values() for look in marks}
        used |= {
            *map(self._role, self._keys),
            "information" if any(self._start.knows.values()) else "",
        }
        picture.legend = [item for item in _LEGEND.items() if item[0].split()[1] in used]
        picture.targets = dict(self.choices(diagram))
        return picture

    def _seat(self, name: str) -> str:
        """The node in whose place it stands. A sum of rewards takes that of its first part."""
        if name in self._keys:
            return name
        parts = [reward for reward in self._start.rewards if name.startswith(f"{reward} + ")]
        cut_short = (r for r in self._start.rewards if r.startswith(name.partition(" + ")[0]))
        return max(parts, key=len) if parts else next(cut_short)

    def _role(self, name: str) -> str:
        start = self._start
        if name in start.rewards:
            return "reward"
        if name in start.source.decisions and (name in start.knows or start.is_set(name)):
            return "decision"
        if name == start.query:
            return "interest"
        return "sensor" if name in start.evidence else ""

    def _marks(self, diagram: Diagram, move: Move | None, name: str) -> list[str]:
        if name not in diagram.parents:
            return ["struck", "changed"] if move and name in move.variables else ["gone"]
        # A large network opens on what has changed and, at the start, on what is asked.
        changed = name in (*move.new, *move.variables) if move else name == diagram.query
        return ["changed" if changed else "", "observed" if name in diagram.observed else ""]

    def _tip(self, name: str) -> str:
        values = self._start.source.variables.get(name)
        return f"{name}: {some(values, 11) if values else 'a reward'}"

    def _face(self, diagram: Diagram, name: str) -> Face:
        """Its size never changes."""
        start = self._start
        if name not in start.source.variables:
            return self._reward_face(diagram, name)
        remark = "asked about" if name == start.query else ""
        if name in start.evidence:
            how = "set" if start.is_set(name) else "seen"
            remark = f"{how}: {self._names.values(name)[start.evidence[name]]}"
        face = name_face(self._names, name, 0, max(44, text_width(remark) + 14))
        if remark:
            face.height -= 4
            face.add_line(remark)
            face.height += 4
        return face

    def _reward_face(self, diagram: Diagram, name: str) -> Face:
        """With room for a second line: what has been added to it or, at last, its amount."""
        seat, tree = self._seat(name), diagram.rewards.get(name)
        lines, added = self._names.lines(seat), name[len(seat) + 1 :]
        widest = max(56, *(text_width(line, NORMAL, True) for line in lines))
        remark = added if text_width(added) <= widest else "+ others"
        height = 15 * len(lines) + 14
        if isinstance(tree, Leaf):
            remark = f"= {amount(tree[0])}"
            if added:
                lines = ["Total" if len(diagram.rewards) == 1 else "Subtotal"]
        face = Face(1.5 * widest + 20, 0.4 * height + (0 if remark else 7))
        for line in lines:
            face.add_line(line, "title")
        face.add_line(remark)
        face.height = round(1.8 * height)
        return face

    @cached_property
    def _places(self) -> dict[str, Point]:
        """The file's own, or else Graphviz's, in whichever direction fits the panel better."""
        start, keys = self._start, self._keys
        faces = {name: self._face(start, name) for name in keys}
        if given := as_in_file(start.source.positions, faces):
            return {keys[n]: (_FILE_STRETCH * x, _FILE_STRETCH * y) for n, (x, y) in given.items()}
        gap = "0.5" if len(keys) <= _ROOMY_UP_TO else "0.25"
        plan = Picture("", nodesep=gap, ranksep=gap, splines="false", nslimit="5", mclimit="0.5")
        for name, face in faces.items():
            plan.node(keys[name], face)
        for parent, child in _arcs(start):
            plan.edge(keys[parent] + keys[child], keys[parent], keys[child], "")
        layouts = (_laid_out(plan.rearranged(rankdir=direction)) for direction in ("TB", "LR"))
        (wide, high), places = min(layouts, key=lambda each: max(each[0]))
        if len(keys) <= _ROOMY_UP_TO or max(wide, high) > _MOST_STRETCH:
            return places
        across, down = (min(_MOST_STRETCH, max(wide, high) / side) for side in (wide, high))
        return {key: (across * x, down * y) for key, (x, y) in places.items()}


def _arcs(diagram: Diagram) -> Iterator[tuple[str, str]]:
    return ((parent, child) for child, parents in diagram.parents.items() for parent in parents)


def _laid_out(plan: Picture) -> tuple[list[float], dict[str, Point]]:
    """How many panels wide and high it is, and the centre of each node."""
    head, *lines = map(str.split, layout.render(plan.graph.source, "plain").decode().splitlines())
    size = [72 * float(side) / room for side, room in zip(head[2:], _PANEL, strict=True)]
    nodes = (line[1:4] for line in lines if line[0] == "node")
    return size, {key: (72 * float(x), 72 * float(y)) for key, x, y in nodes}


def lone_tree(
    source: Network,
    name: str,
    tree: Tree,
    title: str,
    key: str,
    folds: Mapping[str, bool] | None = None,
) -> Picture:
    """Any tree over the variables of `source`. A name that is none of them is a reward's."""
    is_reward = name not in source.variables
    names = [*tested(tree), *([] if is_reward else [name])] or list(source.variables)[:1]
    cpts = {each: even(len(source.variables[each])) for each in names}
    family = Network(
        {each: source.variables[each] for each in names},
        cpts if is_reward else cpts | {name: tree},
        decisions=(name,) if name in source.decisions else (),
        rewards={name: tree} if is_reward else {},
    )
    return titled_tree(family, name, title, key, folds)


def titled_tree(
    network: Network, name: str, title: str, key: str, folds: Mapping[str, bool] | None = None
) -> Picture:
    """The tree of a variable or a reward, upright or sideways as suits its panel."""
    picture = tree_picture(network, name, key=key, folds=folds, whole_up_to=_WHOLE_UP_TO)
    picture.name, picture.only_whole = title, False
    return picture
