"""An `Equation` as plain data for viewer/equation/equation.js, or as HTML for a page to print."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

from engine.reversal.arcs import Reversal
from engine.reversal.equations import Equation, Term, Token, general
from engine.reversal.inherited_arcs import parent_classes
from engine.reversal.steps import Line
from explorer.wording import reason_words

_LETTERS_OF_BOTH_NAMES = 32  # longer ones give way to the paper's A and O
_LOOKS = {"old parent": "parent", "old child": "child", "new parent": "new", "new child": "new"}
_PRINTED_TINTS = {"parent": "#D6E8F3", "child": "#FBEFD6", "new": "#F7E9F1"}  # as in a picture
LINES = {1: Line.EQUATION_1, 2: Line.EQUATION_2}


def equation_data(
    equation: Equation, key_of: Callable[[Term], str | None] = lambda _: None, brief: bool = False
) -> dict[str, Any]:
    """`key_of` names the drawn leaf that holds a term. `brief` leaves out the right side's symbols.

    A token is a sign, or else a term's text, the look of its leaf and that leaf's key.
    """
    tokens = [
        [text, _LOOKS[term.source], key_of(term)] if term else text
        for text, term in _tokens(equation, brief)
    ]
    return {"tokens": tokens, "latex": None if brief else equation.latex}


def equation_html(equation: Equation, brief: bool = False) -> str:
    """A paragraph that needs no script and no style sheet."""

    def written(token: Token) -> str:
        if not token.term:
            sign, _, below = escape(token.text).partition("_")
            return f"{sign}<sub>{below}</sub>" if below else sign
        tint = _PRINTED_TINTS[_LOOKS[token.term.source]]
        style = f"background: {tint}; padding: 0 2px; print-color-adjust: exact"
        return f'<span style="{style}">{escape(token.text)}</span>'

    tokens = " ".join(map(written, _tokens(equation, brief)))
    return f'<p class="equation"><b>Equation {equation.number}.</b> {tokens}</p>'


def general_equations(reversal: Reversal) -> tuple[list[Equation], str]:
    """Both equations for this arc, and a sentence that says what their letters stand for."""
    a, o, named = reversal.parent, reversal.child, ""
    sorted_parents = parent_classes(reversal.before, a, o)
    if len(a) + len(o) > _LETTERS_OF_BOTH_NAMES:
        a, o, named = "A", "O", f"A is {a}, and O is {o}; "
    return [general(1, a, o), general(2, a, o)], named + reason_words.classes(sorted_parents, a, o)


def general_data(reversal: Reversal) -> dict[str, Any]:
    """For `bothEquations` in equation.js. Each is tagged with the numbered step that uses it."""
    equations, letters = general_equations(reversal)
    return {
        "both": [
            equation_data(each) | {"number": each.number, "line": LINES[each.number]}
            for each in equations
        ],
        "letters": letters,
    }


def _tokens(equation: Equation, brief: bool) -> Sequence[Token]:
    symbols = [Token(str(equation.left), equation.left)] if brief else equation.symbol_tokens()
    return [*symbols, *equation.number_tokens()]
