"""A condition that a student types, such as "B = yes and (C = no or not D)", as a truth table.

>>> truth_table("not (B or C)", ["B", "C"]) == truth_table("b = no and c = no", ["B", "C"])
True
"""

import re
from collections.abc import Sequence

_MOST_DEPTH = 30
_OR, _AND, _NOT = ("or", "||", "|", "∨"), ("and", "&&", "&", "∧", ","), ("not", "!", "~", "¬")
_IS, _IS_NOT = ("==", "=", "is"), ("!=", "≠")
_YES, _NO = ("yes", "true", "y", "t", "1"), ("no", "false", "n", "f", "0")
_ALWAYS, _NEVER = ("always", "true"), ("never", "false")
_OPENING = ("when", "if")
_PRIMES = "'’′"  # a condition is about one slice, so B' can only mean B
_TOKEN = re.compile(r"\w+|[=!]=|&&|\|\||\S")


def truth_table(text: str, names: Sequence[str]) -> frozenset[int]:
    """Returns the cases in which it holds. In case c, name i is yes if bit i of c is set.

    Raises `ValueError` if the text is not a condition on these yes-or-no variables.
    """
    plain = re.sub(f"[{_PRIMES}]", "", text.casefold()).strip().removesuffix(".")
    parser = _Parser(_TOKEN.findall(plain), [name.casefold() for name in names])
    parser.take(_OPENING)
    cases = parser.either(0)
    if parser.tokens:
        raise ValueError(text)
    return cases


def pattern(names: Sequence[str]) -> str:
    """What `truth_table` reads, brackets aside, as a regular expression for a sheet's script."""

    def any_of(*tokens: str) -> str:
        forms = (rf"\b{t}\b" if t.isalnum() else re.sub(r"\|", r"\\|", t) for t in tokens)
        return f"(?:{'|'.join(forms)})"

    value = rf"\s*{any_of(*_IS, *_IS_NOT)}\s*{any_of(*_YES, *_NO)}"
    test = rf"(?:{any_of(*names)}[{_PRIMES}]?(?:{value})?|{any_of(*_ALWAYS, *_NEVER)})"
    term = rf"(?:[\s(]|{any_of(*_NOT)})*{test}[\s)]*"
    return rf"{any_of(*_OPENING)}?{term}(?:{any_of(*_OR, *_AND)}{term})*\.?"


class _Parser:
    """`not` binds the most tightly, then `and`, and then `or`."""

    def __init__(self, tokens: list[str], names: list[str]) -> None:
        self.tokens, self._names = tokens, names
        self._all = frozenset(range(2 ** len(names)))

    def take(self, wanted: Sequence[str]) -> str:
        return self.tokens.pop(0) if self.tokens and self.tokens[0] in wanted else ""

    def either(self, depth: int) -> frozenset[int]:
        cases = self._both(depth)
        while self.take(_OR):
            cases |= self._both(depth)
        return cases

    def _both(self, depth: int) -> frozenset[int]:
        cases = self._term(depth)
        while self.take(_AND):
            cases &= self._term(depth)
        return cases

    def _term(self, depth: int) -> frozenset[int]:
        if depth > _MOST_DEPTH:
            raise ValueError("too deeply nested")
        if self.take(_NOT):
            return self._all - self._term(depth + 1)
        if self.take(["("]):
            cases = self.either(depth + 1)
            if not self.take([")"]):
                raise ValueError("a bracket is not closed")
            return cases
        if word := self.take((*_ALWAYS, *_NEVER)):
            return self._all if word in _ALWAYS else frozenset()
        return self._test()

    def _test(self) -> frozenset[int]:
        bit = self._names.index(self.take(self._names))
        wanted = True
        if sign := self.take((*_IS, *_IS_NOT)):
            if not (value := self.take((*_YES, *_NO))):
                raise ValueError("a value is missing")
            wanted = (value in _YES) == (sign in _IS)
        return frozenset(case for case in self._all if bool(case >> bit & 1) == wanted)
