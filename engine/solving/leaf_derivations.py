"""Shows the arithmetic that gave a move's new leaf its numbers."""

from collections.abc import Iterator, Sequence
from math import isclose
from operator import mul
from typing import NamedTuple

from engine.errors import TsarError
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


class _Working(NamedTuple):
    case: Context
    formula: str
    lines: list[str]
    fits: bool  # it gives the leaf, as it does unless the case cannot arise


def arithmetic(move: Move, name: str, path: Path) -> Arithmetic:
    """For the leaf at `path` in `move.new[name]`."""
    leaf, context = subtree(move.new[name], path), context_at(move.new[name], path)
    if not isinstance(leaf, Leaf):
        raise TsarError(f"That part of the tree of {name} is a split, and not a leaf.")
    if move.kind == Kind.OBSERVE:
        line = f"It is the old leaf for {move.before.finding(move.variables[0])}."
        return Arithmetic(context, context, "Nothing is computed.", (line,), leaf)
    work = {Kind.REVERSE: _reversed, Kind.EXPECT: _expected, Kind.MAXIMISE: _maximised}[move.kind]
    for case, formula, lines, fits in work(move, name, context, leaf):
        if fits:
            return Arithmetic(context, case, formula, tuple(lines), leaf)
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
        sums = [
            f"P({o} = {value}) = {_products(column, prior)} = {_shown(total)}"
            for value, column, total in zip(values[o], columns, marginal, strict=True)
        ]
        if name == o:
            formula = f"P({o}) = Σ P({o} | {a}) × P({a}), over {a}"
            yield _Working(case, formula, sums, _same(marginal, leaf))
            continue
        for outcome in (outcome for outcome in outcomes if marginal[outcome]):
            total, given = marginal[outcome], f"{o} = {values[o][outcome]}"
            posterior = [p * q / total for p, q in zip(columns[outcome], prior, strict=True)]
            lines = [
                f"P({a} = {value} | {given}) = "
                f"{_products([p], [q])} / {_shown(total)} = {_shown(r)}"
                for value, p, q, r in zip(
                    values[a], columns[outcome], prior, posterior, strict=True
                )
            ]
            formula = f"P({a} | {o}) = P({o} | {a}) × P({a}) / P({o})"
            narrowed = {**case, o: frozenset({outcome})}
            yield _Working(narrowed, formula, [sums[outcome], *lines], _same(posterior, leaf))


def _expected(move: Move, name: str, context: Context, leaf: Leaf) -> Iterator[_Working]:
    [node] = move.variables
    operands = [move.old[node], *_per_value(move, move.old[name], node)]
    for case, (chances, *ends) in _cases(operands, context):
        amounts = [end[0] for end in ends]
        mean = sum(map(mul, chances, amounts))
        formula = f"Expected {name} = Σ P({node}) × {name}, over {node}"
        fits = abs(mean - leaf[0]) <= 1e-9 * max(map(abs, amounts))
        yield _Working(case, formula, [f"{_products(chances, amounts)} = {_shown(mean)}"], fits)


def _maximised(move: Move, name: str, context: Context, leaf: Leaf) -> Iterator[_Working]:
    [decision] = move.variables
    actions = move.before.source.variables[decision]
    operands = [part for tree in move.old.values() for part in _per_value(move, tree, decision)]
    for case, ends in _cases(operands, context):
        terms = [[end[0] for end in ends[action :: len(actions)]] for action in range(len(actions))]
        totals = list(map(sum, terms))
        lines = [
            f"{decision} = {action}: "
            + (f"{' + '.join(map(_operand, each))} = " if each[1:] else "")
            + _shown(total)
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


def _products(left: Sequence[float], right: Sequence[float]) -> str:
    return " + ".join(f"{_operand(x)} × {_operand(y)}" for x, y in zip(left, right, strict=True))


def _operand(number: float) -> str:
    return f"({_shown(number)})" if number < 0 else _shown(number)


def _shown(number: float) -> str:
    return f"{number:z,.0f}" if 1e4 <= abs(number) < 1e15 else f"{number:z.4g}"
