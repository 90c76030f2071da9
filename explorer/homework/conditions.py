"""A condition that a student types, such as "B = yes and (C = no or not D)", as a truth table.

>>> truth_table("not (B or C)", ["B", "C"]) == truth_table("b = no and c = no", ["B", "C"])
True
"""

import re
from collections.abc import Iterable, Sequence
from itertools import combinations, count, product

from engine.relevance.skip_conditions import holds
from engine.trees import Context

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


def cases_of(condition: Iterable[Context], names: Sequence[str]) -> frozenset[int]:
    """The truth table of one of the engine's conditions, in which value 0 is yes."""
    terms = list(condition)
    return frozenset(
        case
        for case in range(2 ** len(names))
        if any(holds(term, {n: 1 - (case >> i & 1) for i, n in enumerate(names)}) for term in terms)
    )


def shortest_terms(cases: frozenset[int], names: Sequence[str]) -> list[list[str]]:
    """Few and short lists of tests, such that all of some list hold in just these cases."""
    choices = product(*(("", f"{name} = yes", f"{name} = no") for name in names))
    terms = sorted(([test for test in choice if test] for choice in choices), key=len)
    tables = [(term, truth_table(" and ".join(term) or "always", names)) for term in terms]
    fitting = [(term, table) for term, table in tables if table <= cases]
    covers = (chosen for size in count() for chosen in combinations(fitting, size))
    best = next(c for c in covers if frozenset().union(*(table for _, table in c)) == cases)
    return [term for term, _ in best]


def written(cases: frozenset[int], names: Sequence[str]) -> str:
    """The reverse of `truth_table`.

    >>> written(truth_table("B or (not B and C and not D)", "BCD"), "BCD")
    'B = yes or (C = yes and D = no)'
    """
    terms = shortest_terms(cases, names)
    if len(terms) < 2:
        return (" and ".join(terms[0]) or "always") if terms else "never"
    return " or ".join(f"({' and '.join(t)})" if len(t) > 1 else t[0] for t in terms)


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
