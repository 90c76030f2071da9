"""The syntax of SPUDD and Symbolic Perseus files, read into plain data."""

from collections.abc import Container
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.errors import Problem, TsarError
from engine.formats.scanner import Scanner, lexicon
from engine.formats.text import check_nesting
from engine.names import number

_LEXICON = lexicon(r"//[^\n]*+", r"(?:[^\s()\[\]/]++|/(?!/))++")
_SETTINGS = ("discount", "tolerance", "horizon")
# Add, multiply, subtract, divide, normalise over one variable, and normalise over the state.
_OPERATORS = ("+", "*", "-", "$", "#", "!")


class Expression(NamedTuple):
    """Numbers; the name of a `dd`; a test with labelled parts; or an operator and its operands."""

    line: int
    kind: str  # numbers, name, test or operation
    head: str = ""
    numbers: tuple[float, ...] = ()
    labels: tuple[str, ...] = ()
    parts: tuple["Expression", ...] = ()


class Definition(NamedTuple):
    line: int
    name: str
    body: Expression


class Declaration(NamedTuple):
    line: int
    name: str
    values: list[str]


@dataclass
class Action:
    line: int
    transitions: list[Definition] = field(default_factory=list)
    observations: list[Definition] = field(default_factory=list)
    costs: list[Expression] = field(default_factory=list)


@dataclass
class Model:
    variables: list[Declaration] = field(default_factory=list)
    observations: list[Declaration] = field(default_factory=list)
    diagrams: dict[str, Expression] = field(default_factory=dict)
    actions: dict[str, Action] = field(default_factory=dict)
    beliefs: list[Definition] = field(default_factory=list)
    start: Expression | None = None
    unnormalised: bool = False
    reward: Expression | None = None
    settings: dict[str, Expression] = field(default_factory=dict)  # such as the discount
    planning_parts: dict[str, None] = field(default_factory=dict)  # as met: costs, reward, …


def parse(text: str) -> Model:
    scanner, model = Scanner(text, _LEXICON, "()[]"), Model()
    while scanner.next:
        line, word = scanner.line, scanner.next.lower()
        if scanner.accept("("):
            _declarations(scanner, model)
        elif scanner.accept("dd"):
            name = _fresh_name(scanner, "dd", model.diagrams.keys())
            model.diagrams[name] = _expression(scanner)
            scanner.expect("enddd")
        elif scanner.accept("action"):
            name = _fresh_name(scanner, "action", model.actions.keys())
            model.actions[name] = _action(scanner, model, line)
        elif scanner.accept("belief"):
            model.beliefs = _definitions(scanner, "endbelief")
        elif scanner.accept("init"):
            model.start = _expression(scanner)
        elif scanner.accept("unnormalised") or scanner.accept("unnormalized"):
            model.unnormalised = True
        elif scanner.accept("reward"):
            model.reward = _expression(scanner)
            model.planning_parts[word] = None
        elif scanner.accept("adjunct"):  # a diagram for the solver's own reports
            scanner.name("the name of the adjunct")
            _expression(scanner)
        elif word in _SETTINGS:
            scanner.take()
            model.settings[word] = Expression(line, "numbers", numbers=tuple(scanner.numbers()))
            model.planning_parts[word] = None
        else:
            scanner.fail("a part that is supported: variables, dd, init, belief, action or reward")
    return model


def _fresh_name(scanner: Scanner, kind: str, taken: Container[str]) -> str:
    line, name = scanner.line, scanner.name(f"the name of the {kind}")
    if name in taken:
        raise TsarError(Problem(f"The {kind} {name} is defined twice.", "Rename one.", line=line))
    return name


def _declarations(scanner: Scanner, model: Model) -> None:
    section = model.observations
    if not scanner.accept("observations"):
        scanner.expect("variables")
        section = model.variables
    while scanner.accept("("):
        section.append(Declaration(scanner.line, scanner.name("a variable"), []))
        while not scanner.accept(")"):
            section[-1].values.append(scanner.name("a value or ')'"))
    scanner.expect(")")


def _action(scanner: Scanner, model: Model, line: int) -> Action:
    action = Action(line)
    if numbers := scanner.numbers():
        action.costs.append(Expression(line, "numbers", numbers=tuple(numbers)))
    while not scanner.accept("endaction"):
        if scanner.accept("observe"):
            action.observations += _definitions(scanner, "endobserve")
        elif scanner.next.lower() == "cost" and all(
            v.name != scanner.next for v in model.variables
        ):
            scanner.take()
            action.costs.append(_expression(scanner))
        else:
            action.transitions.append(_definition(scanner, "endaction"))
    if action.costs:
        model.planning_parts["costs"] = None
    return action


def _definition(scanner: Scanner, end: str) -> Definition:
    return Definition(scanner.line, scanner.name(f"a variable or '{end}'"), _expression(scanner))


def _definitions(scanner: Scanner, end: str) -> list[Definition]:
    definitions = []
    while not scanner.accept(end):
        definitions.append(_definition(scanner, end))
    return definitions


def _expression(scanner: Scanner, depth: int = 0) -> Expression:
    line = scanner.line
    check_nesting(depth, line)
    if scanner.accept("["):
        return _operation(scanner, line, depth)
    parts, labels = [], []
    scanner.expect("(")
    if number(scanner.next) is not None:
        found = Expression(line, "numbers", numbers=tuple(scanner.numbers()))
    elif scanner.next in ("(", "["):
        found = _expression(scanner, depth + 1)
    else:
        head = scanner.name("a variable, a dd or a number")
        while scanner.accept("("):
            labels.append(scanner.name("a value"))
            parts.append(_expression(scanner, depth + 2))
            scanner.expect(")")
        found = Expression(
            line, "test" if parts else "name", head, labels=tuple(labels), parts=tuple(parts)
        )
    scanner.expect(")")
    return found


def _operation(scanner: Scanner, line: int, depth: int) -> Expression:
    """The variable of `#` is kept as its one label. It may follow without a space."""
    if scanner.next not in _OPERATORS and not scanner.next.startswith("#"):
        scanner.fail(f"a supported operator, one of {' '.join(_OPERATORS)}")
    word = scanner.take()
    operator = word[0]
    labels = (word[1:] or scanner.name("a variable"),) if operator == "#" else ()
    parts = [_expression(scanner, depth + 2)]
    while operator not in "#!" and scanner.next != "]":
        parts.append(_expression(scanner, depth + 2))
    scanner.expect("]")
    return Expression(line, "operation", operator, labels=labels, parts=tuple(parts))
