"""Finds where each statement and attribute of a Hugin file lies, and edits only those spans."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.formats.dialects.hugin.syntax import LEXICON


class Token(NamedTuple):
    word: str
    start: int
    end: int


@dataclass
class Block:
    head: list[Token]  # all before the opening brace
    opening: Token
    closing: Token
    attributes: dict[str, list[Token]] = field(default_factory=dict)  # from the name to the `;`


class Outline:
    """For text that has been read once, and so is known to be sound."""

    def __init__(self, text: str) -> None:
        self._text, self._changes = text, list[tuple[int, int, str]]()
        found = LEXICON.finditer(text)
        self._tokens = [Token(each[1], *each.span(1)) for each in found if each[1]][::-1]
        self.own: Block | None = None  # the net's or the class's
        self.nodes: list[Block] = []
        self.potentials: list[Block] = []
        self.end = len(text)  # of the statements
        self.is_class = self._tokens[-1].word.lower() == "class"
        if self.is_class:
            *head, opening = self._until("{")
            self.own = Block(head, opening, self._tokens[0])
        while self._tokens:
            self._statement()

    def _until(self, word: str) -> list[Token]:
        taken = [self._tokens.pop()]
        while taken[-1].word != word:
            taken.append(self._tokens.pop())
        return taken

    def _statement(self) -> None:
        if self._tokens[-1].word == "}":
            self.end = self._tokens.pop().start
            return
        if self.own and self._tokens[-2].word == "=":
            self._attribute(self.own)
            return
        *head, opening = self._until("{")
        block = Block(head, opening, opening)
        while self._tokens[-1].word != "}":
            self._attribute(block)
        block.closing = self._tokens.pop()
        if head[0].word.lower() == "net":
            self.own = block
        else:
            (self.potentials if head[0].word.lower() == "potential" else self.nodes).append(block)

    def _attribute(self, block: Block) -> None:
        tokens = self._until(";")
        block.attributes[tokens[0].word.lower()] = tokens

    def change(self, first: Token, last: Token, text: str) -> None:
        self._changes.append((first.start, last.end, text))

    def insert(self, at: int, text: str) -> None:
        self._changes.append((at, at, text))

    def cut(self, first: Token, last: Token) -> None:
        """With the blank that stood before it."""
        start = first.start
        while start and self._text[start - 1] in " \t":
            start -= 1
        is_line = self._text[start - 1 : start] == "\n" == self._text[last.end : last.end + 1]
        self._changes.append((start, last.end + is_line, ""))

    def set(self, block: Block, key: str, text: str | None) -> None:
        """With None, the block has no such attribute."""
        tokens = block.attributes.pop(key.lower(), None)
        if tokens and text is None:
            self.cut(tokens[0], tokens[-1])
        elif tokens:
            self.change(tokens[2], tokens[-1], f"{text};")
        elif text is not None and block is self.own and self.is_class:
            ends = (each[-1].end for each in block.attributes.values())
            self.insert(max(ends, default=block.opening.end), f"\n    {key} = {text};")
        elif text is not None:
            self.insert(block.closing.start, f"    {key} = {text};\n")

    def between(self, first: Token, last: Token) -> str:
        return self._text[first.start : last.end]

    def text(self) -> str:
        parts, done = [], 0
        for start, end, text in sorted(self._changes, key=lambda change: change[:2]):
            parts += [self._text[done:start], text]
            done = max(done, end)
        return "".join([*parts, self._text[done:]])


def has_remarks(text: str) -> bool:
    """Whether it has comments, other than those with which Hugin marks rows and a class's end."""
    found = re.finditer(r'"(?:[^"\\]|\\(?s:.))*+"|%([^\n]*+)', text)
    return any(each[1] and not re.match(r"\s*+(\w++=|class\b|\Z)", each[1]) for each in found)
