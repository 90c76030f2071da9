"""Equations 1 and 2 as values: in general, and for one leaf with its conditioning and its numbers.

Whatever shows an equation of a reversal takes it from here.

>>> import engine, sample_networks
>>> paper = engine.load(sample_networks.path("paper"))
>>> general(1, "A", "O").symbols
'P(O | x, y, z) = Σ_a P(O | a, y, z) × P(a | x, y)'
>>> true, false = frozenset({0}), frozenset({1})
>>> leaf = {"D": false, "B": false, "A'": true, "C": true}
>>> first, _ = Operands.of(paper, "A", "O", leaf).equation_1()
>>> first.brief
"P(O = true | D = false, B = false, A' = true, C = true) = 0.97 × 0.85 + 0.1 × 0.15 = 0.8395"
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal, NamedTuple, Self

from engine.errors import TsarError
from engine.network import Network
from engine.reversal.printed_numbers import (
    EXACT,
    Rounding,
    as_latex,
    as_text,
    printed,
    sum_of_products,
)
from engine.trees import Context, Leaf, Path, Tree, context_at, paths_within, subtree

Source = Literal["old parent", "old child", "new child", "new parent"]  # the tree that holds a term
_LATEX_ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "{}$&#_%"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "\n": " "}
)


class Event(NamedTuple):
    """A variable with the values that it may have. With none, the name stands alone."""

    name: str
    values: tuple[str, ...] = ()

    def __str__(self) -> str:
        if len(self.values) > 1:
            return f"{self.name} ∈ {{{', '.join(self.values)}}}"
        return " = ".join([self.name, *self.values])

    @property
    def latex(self) -> str:
        name, values = _latex_name(self.name), [_latex_text(value) for value in self.values]
        if len(values) > 1:
            return rf"{name} \in \{{{', '.join(values)}\}}"
        return " = ".join([name, *values])


class Term(NamedTuple):
    """One conditional probability, which is one number of one leaf."""

    event: Event
    given: tuple[Event, ...]
    source: Source
    number: Decimal | None = None  # as it is printed. None in a general equation, and for 0/0
    path: Path | None = None  # to the leaf, if it is in an old tree

    def __str__(self) -> str:
        given = f" | {', '.join(map(str, self.given))}" if self.given else ""
        return f"P({self.event}{given})"

    @property
    def latex(self) -> str:
        given = rf" \mid {', '.join(event.latex for event in self.given)}" if self.given else ""
        return f"P({self.event.latex}{given})"


class Token(NamedTuple):
    """A piece of an equation as it is written: a sign, or else a term or its number."""

    text: str
    term: Term | None = None


@dataclass(frozen=True)
class Equation:
    """`left` is the sum of the `products`, divided by `over` if there is one."""

    number: Literal[1, 2]
    left: Term
    products: tuple[tuple[Term, Term], ...]  # P(O | a, …) and P(a | …)
    over: Term | None = None
    summed: str = ""  # in a general equation, the letter that Σ runs over
    rounding: Rounding = EXACT

    def symbol_tokens(self) -> list[Token]:
        """From the left side to the last term on the right."""
        total = [Token(f"Σ_{self.summed}")] if self.summed else []
        return [Token(str(self.left), self.left), Token("="), *total, *self._right(str)]

    def number_tokens(self) -> list[Token]:
        """What follows the symbols, or the left side alone. Empty for a general equation."""
        if self.products[0][0].number is None:
            return []
        numbers = self._right(lambda term: as_text(term.number or Decimal(0)))
        opening = Token("≈" if self.rounding.operands else "=")
        if self.left.number is None:
            return [opening, *numbers, Token("(undefined)")]
        result = Token(as_text(self.left.number), self.left)
        return [opening, *numbers, Token("≈" if self.rounding.result else "="), result]

    def with_context_as(self, letter: str) -> "Equation":
        """With one letter for all that the left side is conditioned on."""
        given = (Event(letter),) if self.left.given else ()
        return replace(self, left=self.left._replace(given=given))

    @property
    def symbols(self) -> str:
        return _joined(self.symbol_tokens())

    @property
    def brief(self) -> str:
        """The left side, and then straight to the numbers."""
        return _joined([Token(str(self.left)), *self.number_tokens()])

    def __str__(self) -> str:
        return _joined([*self.symbol_tokens(), *self.number_tokens()])

    @property
    def latex(self) -> str:
        """For math mode, with amsmath's `\\text`."""

        def right(written: Callable[[Term], str], times: str) -> str:
            total = " + ".join(times.join(map(written, pair)) for pair in self.products)
            return rf"\frac{{{total}}}{{{written(self.over)}}}" if self.over else total

        total = rf"\sum_{{{self.summed}}} " if self.summed else ""
        latex = f"{self.left.latex} = {total}" + right(lambda term: term.latex, r"\,")
        if self.number_tokens():
            latex += r" \approx " if self.rounding.operands else " = "
            latex += right(lambda term: as_latex(term.number or Decimal(0)), r" \times ")
        if self.left.number is not None:
            latex += (r" \approx " if self.rounding.result else " = ") + as_latex(self.left.number)
        return latex

    def _right(self, written: Callable[[Term], str]) -> list[Token]:
        tokens = []
        for one, other in self.products:
            tokens += [Token("+"), Token(written(one), one), Token("×")]
            tokens.append(Token(written(other), other))
        over = [Token("/"), Token(written(self.over), self.over)] if self.over else []
        return [*tokens[1:], *over]


def general(number: Literal[1, 2], parent: str, child: str) -> Equation:
    """With x for the parents of `parent` alone, y for those of both, and z for those of `child`."""
    a, o, (x, y, z) = Event(parent), Event(child), map(Event, "xyz")
    marginal = Term(o, (x, y, z), "new child")
    if number == 1:
        value = Event("a")
        pair = Term(o, (value, y, z), "old child"), Term(value, (x, y), "old parent")
        return Equation(1, marginal, (pair,), summed=value.name)
    pair = Term(o, (a, y, z), "old child"), Term(a, (x, y), "old parent")
    return Equation(2, Term(a, (o, x, y, z), "new parent"), (pair,), marginal)


class _OldLeaf(NamedTuple):
    path: Path
    given: tuple[Event, ...]  # its own context
    numbers: Leaf


@dataclass(frozen=True)
class Operands:
    """The old leaves that both equations read in one context.

    Each term is conditioned on the context of its own leaf, which shows what it can depend on.
    """

    network: Network  # for the names of the values
    parent: str
    child: str
    context: Context  # of the parents
    prior: _OldLeaf
    likelihoods: tuple[_OldLeaf, ...]  # for each value of the parent

    @classmethod
    def of(
        cls,
        network: Network,
        parent: str,
        child: str,
        context: Context,
        trees: tuple[Tree, Tree] | None = None,
    ) -> Self:
        """`network` is the one before the reversal, unless `trees` has the two old trees.

        Raises `TsarError` unless `context` settles every operand, as that of a marked leaf does.
        """
        of_parent, of_child = trees or (network.cpts[parent], network.cpts[child])
        context = {name: own for name, own in context.items() if name not in (parent, child)}

        def leaf(tree: Tree, value: int | None = None) -> _OldLeaf:
            fixed = {} if value is None else {parent: frozenset({value})}
            paths = paths_within(tree, {**context, **fixed})
            path = next(paths)
            if next(paths, None) is not None:
                raise TsarError("That context leaves more than one old leaf open.")
            numbers = subtree(tree, path)
            assert isinstance(numbers, Leaf)
            return _OldLeaf(
                path, events(network, fixed | dict(context_at(tree, path)) | fixed), numbers
            )

        values = range(len(network.values(parent)))
        likelihoods = tuple(leaf(of_child, value) for value in values)
        return cls(network, parent, child, context, leaf(of_parent), likelihoods)

    def equation_1(self) -> Iterator[Equation]:
        """One for each value of the child."""
        for seen in range(len(self.network.values(self.child))):
            pairs = [self._pair(value, seen) for value in range(len(self.likelihoods))]
            shown = printed([p for pair in pairs for p in pair], sum_of_products)
            products = tuple(
                self._terms(value, seen, shown.operands[2 * value : 2 * value + 2])
                for value in range(len(pairs))
            )
            yield Equation(1, self._marginal(seen, shown.result), products, rounding=shown.rounding)

    def equation_2(self, seen: int) -> Iterator[Equation]:
        """One for each value of the parent, where the child has the value `seen`."""
        pairs = [self._pair(value, seen) for value in range(len(self.likelihoods))]
        total = sum(p * q for p, q in pairs)
        given = self._event(self.child, seen), *events(self.network, self.context)
        for value, pair in enumerate(pairs):
            shown = printed([*pair, total], lambda n: n[0] * n[1] / n[2] if n[2] else Decimal(0))
            left = Term(
                self._event(self.parent, value),
                given,
                "new parent",
                shown.result if total else None,
            )
            product = self._terms(value, seen, shown.operands[:2])
            over = self._marginal(seen, shown.operands[2])
            yield Equation(2, left, (product,), over, rounding=shown.rounding)

    def _pair(self, value: int, seen: int) -> tuple[float, float]:
        return self.likelihoods[value].numbers[seen], self.prior.numbers[value]

    def _terms(self, value: int, seen: int, numbers: Sequence[Decimal]) -> tuple[Term, Term]:
        old, prior = self.likelihoods[value], self.prior
        return (
            Term(self._event(self.child, seen), old.given, "old child", numbers[0], old.path),
            Term(
                self._event(self.parent, value), prior.given, "old parent", numbers[1], prior.path
            ),
        )

    def _marginal(self, seen: int, number: Decimal) -> Term:
        given = events(self.network, self.context)
        return Term(self._event(self.child, seen), given, "new child", number)

    def _event(self, name: str, value: int) -> Event:
        return Event(name, (self.network.values(name)[value],))


def leaf_equations(
    network: Network, parent: str, child: str, context: Context
) -> Iterator[Equation]:
    """Those that give a marked leaf its numbers, one for each. `network` is the one before.

    They are Equation 2 if `context` has the child, as in the parent's new tree, and otherwise 1.
    """
    operands = Operands.of(network, parent, child, context)
    return operands.equation_2(min(context[child])) if child in context else operands.equation_1()


def events(network: Network, context: Context) -> tuple[Event, ...]:
    return tuple(
        Event(name, tuple(network.values(name)[value] for value in sorted(values)))
        for name, values in context.items()
    )


def _joined(tokens: Sequence[Token]) -> str:
    return " ".join(token.text for token in tokens)


def _latex_name(name: str) -> str:
    base = name.rstrip("'")
    letter = len(base) == 1 and base.isascii() and base.isalpha()
    return (base if letter else _latex_text(base)) + name[len(base) :]


def _latex_text(text: str) -> str:
    return rf"\text{{{text.translate(_LATEX_ESCAPES)}}}"
