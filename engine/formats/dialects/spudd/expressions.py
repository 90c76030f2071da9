"""Evaluates SPUDD expressions as trees, in the file's own names and keeping its tests.

While an expression is evaluated, a leaf holds one number, and a list of probabilities is a test
of the variable being defined. `distribution` turns those tests into leaves at the end.
"""

import operator
from functools import cached_property, partial, reduce
from math import inf, prod
from typing import NoReturn

from engine import limits
from engine.errors import LimitError, Problem, TsarError, suggestion
from engine.formats.dialects.spudd.syntax import Expression, Model
from engine.formats.draft import Draft
from engine.formats.text import check_nesting
from engine.names import PRIME
from engine.trees import Leaf, Split, Tree, extent, split, walk
from engine.trees.algebra import Operator, combine, gather
from engine.trees.grafting import relabel
from engine.validation import too_deep

_WORK_PER_LEAF = 3  # a leaf is counted as it is made, and again as its tree is measured
ZERO = Leaf((0.0,))


def _divide(top: float, bottom: float) -> float:
    """Nothing out of nothing stays 0. Infinity is refused later, where it has a place."""
    if top == 0:
        return 0.0
    return top / bottom if bottom else inf


_OPERATORS = {"+": operator.add, "*": operator.mul, "-": operator.sub, "$": _divide}


class Algebra:
    def __init__(self, model: Model, draft: Draft, max_leaves: int) -> None:
        self.draft = draft
        self.used_primes = False  # in the expression last evaluated
        self._model, self._max_leaves = model, max_leaves
        self._target = ""
        self._line = self._work = 0
        self._named: dict[str, Tree] = {}

    def distribution(self, expression: Expression, variable: str) -> Tree:
        self._begin(expression, variable + PRIME)
        return self.gather(self._bounded(self._evaluate(expression, 0)), self._target)

    def factors(self, expression: Expression) -> list[Tree]:
        """The operands of a product, kept apart since their product may be vast."""
        self._begin(expression, "")
        factors, pending = [], [(expression, 0)]
        while pending:
            part, depth = pending.pop()
            check_nesting(depth, part.line)
            self.spend(1)
            if part.kind == "name" and part.head in self._model.diagrams:
                pending.append((self._model.diagrams[part.head], depth + 1))
            elif part.head in ("*", "!") and part.kind == "operation":  # it is normalised anyway
                pending += [(operand, depth + 1) for operand in part.parts]
            else:
                factors.append(self._bounded(self._evaluate(part, depth)))
        return factors

    def terms(self, expression: Expression) -> list[Tree]:
        """The operands of a sum, kept apart since one tree for them all may be vast."""
        self._begin(expression, "")
        return self._terms(expression, 0)

    def _terms(self, part: Expression, depth: int) -> list[Tree]:
        check_nesting(depth, part.line)
        self.spend(1)
        if part.kind == "name" and part.head in self._model.diagrams:
            return self._terms(self._model.diagrams[part.head], depth + 2)
        if part.kind != "operation" or part.head not in "+-*":
            return [self._bounded(self._evaluate(part, depth))]
        first, *others = (self._terms(operand, depth + 2) for operand in part.parts)
        if part.head == "*":
            # The longest sum stays a sum: each of its terms is multiplied by the other operands.
            *rest, longest = sorted([first, *others], key=len)
            factors = [self.combine("+", terms) for terms in rest]
            return [self.combine("*", [*factors, term]) for term in longest]
        rest_terms = [term for terms in others for term in terms]
        return first + (rest_terms if part.head == "+" else list(map(negated, rest_terms)))

    def combine(self, symbol: str, trees: list[Tree]) -> Tree:
        apply = _OPERATORS[symbol]
        return reduce(partial(self.pair, apply=lambda x, y: Leaf(map(apply, x, y))), trees)

    def checked(self, tree: Tree) -> Tree:
        """The tree with its leaves scaled as the file asks, or as the tolerance allows."""
        if isinstance(tree, Split):
            return tree._replace(branches=tuple(map(self.checked, tree.branches)))
        scale = sum(tree) if self._model.unnormalised and sum(tree) > 0 else 1
        return self.draft.leaf(self._line, [p / scale for p in tree])

    def _begin(self, expression: Expression, target: str) -> None:
        self._target, self._line, self._named, self.used_primes = target, expression.line, {}, False

    def spend(self, leaves: int) -> None:
        self._work += leaves
        if self._work > _WORK_PER_LEAF * self._max_leaves:
            cause = f"Evaluating this expression passes the limit of {self._max_leaves:,} leaves."
            raise LimitError(Problem(cause, "Use fewer parents.", line=self._line))

    def _bounded(self, tree: Tree) -> Tree:
        leaves, depth = extent(tree)
        self.spend(leaves)
        if depth > limits.MAX_TREE_DEPTH:
            raise too_deep(self._target.removesuffix(PRIME) or "init")
        return tree

    def _size(self, name: str) -> int:
        return len(self.draft.variables[name.removesuffix(PRIME)])

    def _evaluate(self, expression: Expression, depth: int) -> Tree:
        check_nesting(depth, expression.line)
        if expression.kind == "numbers":
            return self._numbers(expression)
        if expression.kind == "name":
            if expression.head not in self._named:
                self._named[expression.head] = self._bounded(self._diagram(expression, depth))
            return self._named[expression.head]
        parts = [self._evaluate(part, depth + 2) for part in expression.parts]
        if expression.kind == "test":
            return self._test(expression, parts)
        if expression.head == "#":
            name = self._tested_name(expression, expression.labels[0])
            totals = relabel(self.gather(parts[0], name), lambda leaf: Leaf((sum(leaf),)))
            return self.combine("$", [parts[0], totals])
        if expression.head == "!":
            return self.combine("$", [parts[0], Leaf((self._mass(parts[0]),))])
        return self.combine(expression.head, parts)

    def _mass(self, tree: Tree) -> float:
        """The sum of the tree over every state."""
        sizes = {name: len(values) for _, name, values in self._model.variables}
        return sum(
            node[0] * prod(float(len(context[v]) if v in context else n) for v, n in sizes.items())
            for _, node, context in walk(self._bounded(tree))
            if isinstance(node, Leaf)
        )

    def _numbers(self, expression: Expression) -> Tree:
        numbers = expression.numbers
        if len(numbers) == 1:
            return Leaf(numbers)
        if not self._target or len(numbers) != self._size(self._target):
            wanted = f"one per value of {self._target[:-1]}" if self._target else "one"
            _fail(expression, f"This leaf has {len(numbers)} numbers.", f"Give {wanted}.")
        return split(self._target, (Leaf((p,)) for p in numbers))

    def _diagram(self, expression: Expression, depth: int) -> Tree:
        name = expression.head
        if name in self._model.diagrams:
            return self._evaluate(self._model.diagrams[name], depth + 2)
        self.used_primes = True  # as every built-in diagram does
        variable = name.removeprefix("SAME")
        if variable != name and variable in self.draft.variables:
            return split(
                variable, (self._next_is(variable, v) for v in range(self._size(variable)))
            )
        if name not in self._value_diagrams:
            _fail(expression, f"Unknown dd {name}.", suggestion(name, self._model.diagrams))
        return self._next_is(*self._value_diagrams[name])

    def _next_is(self, variable: str, chosen: int) -> Tree:
        values = range(self._size(variable))
        self.spend(len(values))
        return split(variable + PRIME, (Leaf((float(value == chosen),)) for value in values))

    @cached_property
    def _value_diagrams(self) -> dict[str, tuple[str, int]]:
        """Perseus defines `hucno` as 1 where the next `huc` is `no`, and so for every value."""
        return {
            variable + value: (variable, index)
            for variable, values in self.draft.variables.items()
            for index, value in enumerate(values)
        }

    def _tested_name(self, expression: Expression, written: str) -> str:
        text = written.removesuffix(PRIME)
        variable = self.draft.lookup(text)
        if variable is None:
            _fail(expression, f"Unknown variable {text}.", suggestion(text, self.draft.variables))
        return variable if text == written else variable + PRIME

    def _test(self, expression: Expression, parts: list[Tree]) -> Tree:
        """A branch that is left out is 0."""
        line, name = expression.line, self._tested_name(expression, expression.head)
        variable = name.removesuffix(PRIME)
        self.used_primes |= name != variable
        chosen = {}
        for label, part in zip(expression.labels, parts, strict=True):
            value = self.draft.value(line, variable, label, f"at the split on {expression.head}")
            if value in chosen:
                _fail(expression, f"The branch {label} of {variable} stands twice.", "Keep one.")
            if value is not None:
                chosen[value] = part
        self.spend(self._size(name) - len(chosen))
        return split(name, (chosen.get(value, ZERO) for value in range(self._size(name))))

    def pair(self, one: Tree, other: Tree, apply: Operator) -> Tree:
        """`combine`, within the file's limits."""

        def counted(first: Leaf, second: Leaf) -> Leaf:
            self.spend(1)
            return apply(first, second)

        return self._bounded(combine(one, other, counted))

    def gather(self, tree: Tree, name: str) -> Tree:
        return gather(tree, name, self._size(name), self.pair)


def negated(tree: Tree) -> Tree:
    negative: Tree = relabel(tree, lambda leaf: Leaf((0.0 - leaf[0],)))  # so that 0 is never -0
    return negative


def _fail(expression: Expression, cause: str, remedy: str) -> NoReturn:
    raise TsarError(Problem(cause, remedy, line=expression.line))
