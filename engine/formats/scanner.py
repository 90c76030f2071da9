"""The tokenizer under the readers of every format but YAML and XML."""

import re
from typing import NoReturn

from engine import limits
from engine.errors import Problem, TsarError
from engine.formats.draft import Draft
from engine.formats.text import check_items
from engine.names import number

END = ""
C_COMMENTS = r"//[^\n]*+|/\*(?s:.*?)(?:\*/|\Z)"
STRING = r'"(?:[^"\\\n]|\\.)*+"'


def lexicon(comments: str, tokens: str) -> re.Pattern[str]:
    """Any other character is a token of its own, which the grammar will then refuse."""
    return re.compile(rf"(?:\s++|{comments})*+({tokens}|\S|\Z)")


def unquote(token: str) -> str:
    if len(token) > 1 and token[0] == token[-1] == '"':
        return re.sub(r'\\(["\\])', r"\1", token[1:-1])
    return token


def quote(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


class Scanner:
    """Reads one token ahead, in `next`."""

    def __init__(self, text: str, pattern: re.Pattern[str], punctuation: str) -> None:
        self._text, self._match = text, pattern.match
        self._punctuation = {*punctuation, END}
        self._start = self._end = self._count = self._counted_to = 0
        self._line = 1
        self.next = END
        self.take()

    @property
    def line(self) -> int:
        """The line of `next`."""
        self._line += self._text.count("\n", self._counted_to, self._start)
        self._counted_to = self._start
        return self._line

    def take(self) -> str:
        taken = self.next
        found = self._match(self._text, self._end)
        assert found
        self.next = found[1]
        self._start, self._end = found.span(1)
        self._count += 1
        if self._count > limits.MAX_FILE_ITEMS:
            check_items(self._count, self.line)
        return taken

    def accept(self, word: str) -> bool:
        """Takes the next token if it is `word`, in any letter case."""
        if self.next.lower() != word:
            return False
        self.take()
        return True

    def expect(self, word: str) -> None:
        if not self.accept(word):
            self.fail(f"'{word}'")

    def at_name(self) -> bool:
        return self.next not in self._punctuation

    def name(self, what: str = "a name") -> str:
        if not self.at_name():
            self.fail(what)
        return unquote(self.take())

    def numbers(self) -> list[float]:
        """A run of numbers, with or without commas."""
        found = []
        while (value := number(self.next)) is not None:
            found.append(value)
            self.take()
            if self.next == ",":
                self.take()
        return found

    def take_raw(self, pattern: re.Pattern[str]) -> str:
        """Passes over `next`, and takes the free text after it, where there are no tokens."""
        found = pattern.match(self._text, self._end)
        self._end = found.end() if found else self._end
        self.take()
        return found[0] if found else ""

    def fail(self, expected: str) -> NoReturn:
        found = f"'{self.next[:40]}'" if self.next else "the end of the file"
        cause = f"Expected {expected}, but found {found}."
        raise TsarError(Problem(cause, "Check the syntax here and just before.", line=self.line))


def read_comments(draft: Draft, text: str, comment: str, string: str = "(?!)") -> None:
    """Those at the head of the file describe the network. The patterns are the format's own."""
    end, heading = 0, []
    for found in re.finditer(rf"{string}|({comment})", text):
        if found[1] is None:
            continue
        if text[end : found.start()].strip():
            draft.pass_over("comments below the head of the file")
            break
        heading.append(found[1].strip("#/* \t"))
        end = found.end()
    draft.comment(None, "\n".join(heading))
