"""The face of a network's node: its name and, where beliefs are shown, a bar for each value."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from math import isclose
from typing import NamedTuple

from engine import words
from engine.words import count
from explorer.drawing import node_labels
from explorer.drawing.node_labels import LINE, Button, Entry, Face
from explorer.drawing.reward_formatting import amount
from explorer.drawing.short_names import Names
from explorer.drawing.text_fitting import NORMAL, text_width

_DECIMALS = 3
_PAD = 5
_BARS, _BARS_WHEN_CUT = 6, 4
_NARROWEST, _NARROWEST_WITH_BARS = 36, 92
_REWARD_COLUMN = 72  # points
_LONGEST_REWARD = 8  # characters


class Value(NamedTuple):
    """What a click on a bar means. With no `name`, it asks for more bars or for fewer."""

    variable: str
    name: str | None


class Stakes(NamedTuple):
    """A decision's expected rewards: by action, and for the best policy, where that is known."""

    values: Mapping[str, float]
    best: float | None

    @property
    def best_actions(self) -> list[str]:
        """Empty if the best policy needs several actions, chosen by what it knows."""
        best = self.best
        if best is None:
            return []
        return [a for a, v in self.values.items() if isclose(v, best, rel_tol=1e-9, abs_tol=1e-12)]


@dataclass(frozen=True)
class Beliefs:
    chances: Mapping[str, Sequence[float]]  # a variable that is left out has empty bars
    observed: Mapping[str, str | None] = field(default_factory=dict)  # None for soft evidence
    unfolded: Collection[str] = ()  # variables that show all of their many values
    stakes: Mapping[str, Stakes] = field(default_factory=dict)  # these get a column of rewards


def name_face(names: Names, name: str, hidden: int, width: float = _NARROWEST) -> Face:
    """`hidden` counts its arcs to nodes that are not drawn."""
    title = names.lines(name)
    remarks = [*names.label_lines(name), *([f"+{count(hidden, 'arc')}"] if hidden else [])]
    widths = [*(text_width(line, NORMAL, True) for line in title), *map(text_width, remarks)]
    face = Face(max(width, max(widths) + 2 * _PAD + 4), 4)
    for line in title:
        face.add_line(line, "title")
    for line in remarks:
        face.add_line(line)
    face.height += 4
    return face


def reward_face(names: Names, name: str) -> Face:
    """With room for the corners of a diamond."""
    inner = name_face(names, name, 0)
    face = Face(1.5 * inner.width + 8, 0.5 * inner.height + 4)
    for line in inner.words:
        face.add_line(line.text, line.look)
    face.height = 2 * inner.height
    return face


def belief_face(
    names: Names, variable: str, hidden: int, beliefs: Beliefs, key: str
) -> tuple[Face, dict[str, Value]]:
    """The face, whose size does not depend on the numbers, and what its buttons stand for."""
    values, short = names.network.values(variable), names.values(variable)
    stakes = beliefs.stakes.get(variable)
    column = 0 if stakes is None else _REWARD_COLUMN
    widest = max(node_labels.entry_width(Entry(name, None), _DECIMALS) for name in short)
    width = max(_NARROWEST_WITH_BARS, widest + 2 * _PAD + 3) + column
    face = name_face(names, variable, hidden, width)
    face.height -= 3
    if stakes is not None:
        face.write(face.width - _PAD - column - 2, face.height, "chance", "end", "quiet")
        _add_reward(face, "reward", "quiet")
        face.height += LINE
    chances, seen = beliefs.chances.get(variable), beliefs.observed.get(variable)
    best = stakes.best_actions if stakes else []
    listed = list(range(len(values)))
    if len(values) > _BARS and variable not in beliefs.unfolded:
        weights = [0.0] * len(values) if chances is None else chances
        firsts = [2 * (value == seen) + (value in best) for value in values]
        weights = [2 * first + weight for first, weight in zip(firsts, weights, strict=True)]
        listed = node_labels.likeliest(weights, _BARS_WHEN_CUT)
    targets, underlined = {}, node_labels.have_digits(short)
    for index in listed:
        value, p = values[index], None if chances is None else float(chances[index])
        verb = "Set" if variable in names.network.decisions else "Observe"
        tip = f"{'Clear' if value == seen else verb} {variable} = {value}"
        if stakes and value in stakes.values:
            tip += f"\nThe expected reward with this action is {amount(stakes.values[value])}"
            tip += ", which is the best" if value in best else ""
            _add_amount(face, stakes.values[value], value in best)
        targets[f"{key}v{index}"] = Value(variable, value)
        face.buttons.append(Button(face.height, f"{key}v{index}", tip))
        entry = Entry(short[index], p, observed=value == seen)
        face.add_entry(entry, _DECIMALS, _PAD, underlined, column)
    if len(values) > _BARS:
        rest = len(values) - len(listed)
        tip = f"Show {'all' if rest else 'only the likeliest'} values of {variable}"
        targets[f"{key}more"] = Value(variable, None)
        face.buttons.append(Button(face.height, f"{key}more", tip))
        face.add_line(f"+{rest:,} less likely" if rest else "show fewer")
    if stakes is not None:
        _add_last_line(face, stakes)
    face.height += _PAD + 1
    return face, targets


def _add_last_line(face: Face, stakes: Stakes) -> None:
    """Its room is always kept, so that new evidence moves no node."""
    if stakes.best is not None and not stakes.best_actions:
        face.write(_PAD + 2, face.height, "it depends", "start", "value")
        _add_amount(face, stakes.best, True)
    elif stakes.best_actions:
        _add_reward(face, "★ equally good" if stakes.best_actions[1:] else "★ best", "quiet")
    face.height += LINE


def _add_amount(face: Face, reward: float, is_best: bool) -> None:
    ways = amount(reward), words.figure(reward), words.scientific(reward, 2).replace(" ", "")
    text = next((each for each in ways if len(each) <= _LONGEST_REWARD), ways[-1])
    _add_reward(face, f"★ {text}" if is_best else text, "amount best" if is_best else "amount")


def _add_reward(face: Face, text: str, look: str) -> None:
    face.write(face.width - _PAD - 2, face.height, text, "end", look)
