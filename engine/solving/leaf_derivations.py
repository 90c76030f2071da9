"""Shows the arithmetic that gave a move's new leaf its numbers."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from math import isclose
from operator import mul
from typing import NamedTuple

from engine.errors import TsarError
from engine.reversal.equations import Equation, Operands, general
from engine.reversal.printed_numbers import as_text, printed, sum_of_products
from engine.solving.move_preconditions import Kind
from engine.solving.moves import Move
from engine.solving.policy_trees import TIE
from engine.trees import Context, Leaf, Path, Tree, context_at, paired, subtree
from engine.trees.algebra import restrict


class Arithmetic(NamedTuple):
    context: Context  # of the leaf
    case: Context  # a part of it that settles every operand; the leaf is the same in the rest
    formula: str
    lines: tuple[str, ...]  # with the numbers put in
    result: Leaf
    equations: tuple[Equation, ...] = ()  # of a reversal, one for each of `lines`


class _Working(NamedTuple):
    case: Context
    formula: str
    lines: list[str]
    fits: bool  # it gives the leaf, as it does unless the case cannot arise
    equations: Sequence[Equation] = ()


def arithmetic(move: Move, name: str, path: Path) -> Arithmetic:
    """For the leaf at `path` in `move.new[name]`."""
    leaf, context = subtree(move.new[name], path), context_at(move.new[name], path)
    if not isinstance(leaf, Leaf):
        raise TsarError(f"That part of the tree of {name} is a split, and not a leaf.")
    if move.kind == Kind.OBSERVE:
        line = f"It is the old leaf for {move.before.finding(move.variables[0])}."
        return Arithmetic(context, context, "Nothing is computed.", (line,), leaf)
    work = {Kind.REVERSE: _reversed, Kind.EXPECT: _expected, Kind.MAXIMISE: _maximised}[move.kind]
    for case, formula, lines, fits, equations in work(move, name, context, leaf):
        if fits:
            return Arithmetic(context, case, formula, tuple(lines), leaf, tuple(equations))
    line = "This case has probability 0, so any numbers would do."
    return Arithmetic(context, context, "Nothing is computed.", (line,), leaf)


def _reversed(move: Move, name: str, context: Context, leaf: Leaf) -> Iterator[_Working]:
    a, o = move.variables
    values = move.before.source.variables
    operands = [move.old[a], *_per_value(move, move.old[o], a)]
    seen = move.before.observed.get(o)
    outcomes = sorted(context.get(o, range(len(values[o])))) if seen is None else [seen]
    for case, (prior, *likelihoods) in _cases(operands, context):
        columns = list(zip(*likelihoods, strict=True))
        marginal = [sum(map(mul, column, prior)) for column in columns]
        trees = move.old[a], move.old[o]
        old = Operands.of(move.before.source, a, o, case, trees)
        if name == o:
            yield _with_equations(case, list(old.equation_1()), _same(marginal, leaf))
            continue
        for outcome in (outcome for outcome in outcomes if marginal[outcome]):
            total = marginal[outcome]
            posterior = [p * q / total for p, q in zip(columns[outcome], prior, strict=True)]
            equations = [next(islice(old.equation_1(), outcome, None)), *old.equation_2(outcome)]
            narrowed = {**case, o: frozenset({outcome})}
            yield _with_equations(narrowed, equations, _same(posterior, leaf))


def _with_equations(case: Context, equations: list[Equation], fits: bool) -> _Working:
    last = equations[-1]
    child, parent = (term.event.name for term in last.products[0])
    formula = general(last.number, parent, child).symbols
    return _Working(case, formula, [each.brief for each in equations], fits, equations)


def _expected(move: Move, name: str, context: Context, leaf: Leaf) -> Iterator[_Working]:
    [node] = move.variables
    operands = [move.old[node], *_per_value(move, move.old[name], node)]
    for case, (chances, *ends) in _cases(operands, context):
        amounts = [end[0] for end in ends]
        mean = sum(map(mul, chances, amounts))
        given = f" | {move.before.source.describe(case)}" if case else ""
        formula = f"E[{name}{given}] = Σ P({node}{given}) × {name}, over {node}"
        fits = abs(mean - leaf[0]) <= 1e-9 * max(map(abs, amounts))
        factors = [factor for pair in zip(chances, amounts, strict=True) for factor in pair]
        yield _Working(case, formula, [_worked(factors, sum_of_products, " × ")], fits)


def _maximised(move: Move, name: str, context: Context, leaf: Leaf) -> Iterator[_Working]:
    [decision] = move.variables
    actions = move.before.source.variables[decision]
    operands = [part for tree in move.old.values() for part in _per_value(move, tree, decision)]
    for case, ends in _cases(operands, context):
        terms = [[end[0] for end in ends[action :: len(actions)]] for action in range(len(actions))]
        totals = list(map(sum, terms))
        lines = [
            f"{decision} = {action}: "
            + (_worked(each, _total, " + ") if each[1:] else _shown(total))
            for action, each, total in zip(actions, terms, totals, strict=True)
        ]
        taken = leaf.index(1) if name == decision else totals.index(max(totals))
        lines.append(f"The most is {_shown(max(totals))}, with {decision} = {actions[taken]}.")
        amount = totals[taken] if name == decision else leaf[0]
        fits = abs(amount - max(totals)) <= 1000 * TIE * max(abs(end[0]) for end in ends)
        yield _Working(case, f"The most of {' + '.join(move.old)}, over {decision}", lines, fits)


def _per_value(move: Move, tree: Tree, name: str) -> list[Tree]:
    return [restrict(tree, {name: frozenset({v})}) for v in range(move.before.size(name))]


def _cases(trees: Sequence[Tree], context: Context) -> Iterator[tuple[Context, list[Leaf]]]:
    for below, leaves in paired(*(restrict(tree, context) for tree in trees)):
        case = {**context, **{name: v & context.get(name, v) for name, v in below.items()}}
        if all(case.values()):
            yield case, leaves


def _same(one: Sequence[float], other: Sequence[float]) -> bool:
    return all(map(isclose, one, other))


def _worked(
    operands: Sequence[float], work_out: Callable[[Sequence[Decimal]], Decimal], sign: str
) -> str:
    """`sign` joins the first two operands, the next two, and so on. The pairs are added."""
    shown = printed(operands, work_out)
    cancelled = shown.result and abs(shown.result) < 1e-10 * max(map(abs, operands))
    numbers = [_as_operand(x) for x in operands] if cancelled else [*map(as_text, shown.operands)]
    total = " + ".join(sign.join(numbers[at : at + 2]) for at in range(0, len(numbers), 2))
    if cancelled:  # all that is left is the computer's own rounding
        return f"{total} ≈ 0"
    return f"{total} {'≈' if shown.rounding.result else '='} {_bare(as_text(shown.result))}"


def _total(numbers: Sequence[Decimal]) -> Decimal:
    return sum(numbers, Decimal(0))


def _as_operand(number: float) -> str:
    return as_text(printed([number], _total).result)


def _shown(number: float) -> str:
    return _bare(_as_operand(number))


def _bare(operand: str) -> str:
    return operand.strip("()")
