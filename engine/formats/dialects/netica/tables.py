"""A Netica node's table. The first parent is slowest, and the node's own value fastest."""

import re
from bisect import bisect_right
from collections.abc import Callable
from itertools import pairwise
from math import fsum, isfinite, prod

from engine.formats.dialects.netica.syntax import Block
from engine.formats.table_draft import Head, TableDraft
from engine.names import Matcher, number
from engine.policies import certain

UNDEFINED = {"@undef", "@imposs", "*"}
_POSITION = re.compile(r"#[0-9]{1,9}")


def is_continuous(node: Block) -> bool:
    return node.word("discrete").lower() == "false"


def read_probabilities(draft: TableDraft, node: Block, head: Head) -> None:
    name, count = head[0], prod(draft.shape(*head)[:-1])
    amounts = _amounts(draft, node, name) if name in draft.rewards else []
    size = len(amounts) or len(draft.variables.get(name, ()))
    rows = [[word for word in row if word] for row in node.groups["probs"]]
    words = [word for row in rows for word in row]
    by_position = any(word.startswith("#") for word in set(words))
    for width in () if by_position else (size, size - 1):
        if width > 0 and len(words) == count * width:
            rows = [words[start : start + width] for start in range(0, len(words), width)]
    if len(rows) != count:  # the usual message then says how many numbers it needs
        rows, size = [words], len(words)
    numbers = []
    for row in rows:
        if (leaf := _row(draft, node, name, row, size)) is None:
            return
        numbers += [fsum(map(prod, zip(leaf, amounts, strict=False)))] if amounts else leaf
    if (table := draft.shaped(node.line, head, numbers)) is not None:
        draft.table(node.line, *head, draft.evened(node.line, name, table))


def _row(
    draft: TableDraft, node: Block, name: str, row: list[str], size: int
) -> list[float] | None:
    """A row may leave out its last probability, or give the position of a value that is certain."""
    if len(row) == 1 and _POSITION.fullmatch(row[0]) and int(row[0][1:]) < size:
        return list(certain(int(row[0][1:]), size))
    if row and UNDEFINED.issuperset(row):
        return [0.0] * size
    numbers = _numbers(draft, node, name, row, number)
    if numbers is not None and len(numbers) == size - 1:
        numbers.append(round(1 - sum(numbers), 12))
    return numbers if numbers and draft.fits(node.line, name, len(numbers), size) else None


def _numbers(
    draft: TableDraft, node: Block, name: str, words: list[str], read: Callable[[str], float | None]
) -> list[float] | None:
    numbers = []
    for word in words:
        if (value := 0.0 if word in UNDEFINED else read(word)) is None:
            cause = f"The table of {name} holds '{word[:40]}', which is not a number."
            levels = "Give the node a level for each state, which is its utility."
            by_state = name in draft.rewards and (word[0] == "#" or word in node.field("states"))
            draft.error(node.line, cause, levels if by_state else "Correct it.")
            return None
        numbers.append(value)
    return numbers


def read_utilities(draft: TableDraft, node: Block, head: Head) -> None:
    """An entry is a number, or a state whose level is the utility."""
    words = list(filter(None, node.field("functable")))
    by_state = any(number(word) is None for word in set(words) - UNDEFINED)
    amounts = _amounts(draft, node, head[0]) if by_state else []
    named = dict(zip(node.field("states"), amounts, strict=False))
    named |= {f"#{position}": amount for position, amount in enumerate(amounts)}
    numbers = _numbers(draft, node, head[0], words, lambda word: named.get(word, number(word)))
    if numbers is not None and (table := draft.shaped(node.line, head, numbers)) is not None:
        draft.table(node.line, *head, table)


def note_undefined(draft: TableDraft, node: Block, name: str) -> None:
    """An entry that is marked impossible is never earned, but an undefined one may be."""
    words = node.field("functable") or node.field("probs")
    if UNDEFINED.difference({"@imposs"}).intersection(words):
        cause = f"The utility {name} has undefined entries, which are taken as 0. "
        cause += "A best decision may rest on them."
        draft.note(node.line, cause, "In Netica, fill in its table.")


def _amounts(draft: TableDraft, node: Block, name: str) -> list[float]:
    """What each state of a utility is worth."""
    levels = levels_of(node)
    if not all(map(isfinite, levels)):
        return []
    if levels and is_continuous(node):
        draft.note(node.line, f"The utility {name} is given in intervals, taken at their middles.")
        return [(low + high) / 2 for low, high in pairwise(levels)]
    return levels


def read_function(draft: TableDraft, node: Block, head: Head) -> None:
    name, words = head[0], list(filter(None, node.field("functable")))
    position_of = value_finder(draft, node, name)

    def value(word: str) -> int:
        if word in UNDEFINED:
            return -1
        found = position_of(word)
        return draft.value(node.line, name, word, "in its table") or 0 if found is None else found

    value_of = {word: value(word) for word in dict.fromkeys(words)}
    draft.outcomes(node.line, head, [value_of[word] for word in words])


def value_finder(draft: TableDraft, node: Block, name: str) -> Callable[[str], int | None]:
    """A value is given by its name, by #position, or by a number among the levels."""
    levels, values = levels_of(node), Matcher(draft.variables[name])
    size, has_intervals = len(values.names), is_continuous(node)
    position = {level: index for index, level in enumerate(levels)}
    rising = sorted(levels)
    points = {low: index for index, (low, high) in enumerate(pairwise(levels)) if low == high}

    def find(word: str) -> int | None:
        found, index = number(word), size
        if _POSITION.fullmatch(word):
            index = int(word[1:])
        elif found is not None and not has_intervals:
            index = position.get(found, size)
        elif found is not None and found in points:  # two equal levels make a state of one number
            index = points[found]
        elif found is not None and len(levels) > 1 and rising[0] <= found <= rising[-1]:
            # An interval holds its lower bound. The highest holds both, and levels may fall.
            rank = min(bisect_right(rising, found), len(levels) - 1) - 1
            index = rank if levels[0] <= levels[-1] else len(levels) - 2 - rank
        return index if index < size else values.find(word)

    return find


def levels_of(node: Block) -> list[float]:
    words = node.field("levels")
    found = (number(word.upper().replace("INFINITY", "1e999")) for word in words)
    levels = [level for level in found if level is not None]
    return levels if len(levels) == len(words) else []
