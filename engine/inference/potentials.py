"""Tables of logarithms over named variables: their summed product, and its derivatives.

The derivative of the total by a table's cell is the weight of everything else, given that cell.
So one pass forwards and one backwards give every posterior, as the two passes of a junction tree
do (Darwiche, 2003). Logarithms keep a hypothesis alive however long the evidence is against it.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from math import inf, prod
from typing import NamedTuple

import numpy as np

from engine.inference.contraction_plans import MAX_CELLS, Operand, Plan, plan_for
from engine.inference.elimination_order import Shapes, sizes_in, too_large
from engine.tables import Table

_FEW_PRODUCTS = 400  # up to this many, adding in logarithms is quicker than leaving them
_PRODUCTS_AT_ONCE = 2**20
_SAFE_RANGE = 700  # the exponential of anything below minus this may underflow


class Potential(NamedTuple):
    names: tuple[str, ...]
    logs: Table
    head: str | None = None  # the variable that it is a distribution of, if it is one


class Message(NamedTuple):
    """A product of potentials, times a number that was taken out of them."""

    potentials: tuple[Potential, ...] = ()
    log_scale: float = 0.0


def logarithm(table: Table | Sequence[float]) -> Table:
    with np.errstate(divide="ignore"):
        return np.asarray(np.log(table))


def bearing_on(potentials: Sequence[Potential], names: Iterable[str]) -> list[Potential]:
    """Without the distributions that nothing reads, which would only sum to 1."""
    by_head = defaultdict(list)
    for potential in potentials:
        by_head[potential.head].append(potential)
    read = {*names, *(name for potential in by_head[None] for name in potential.names)}
    pending = list(read)
    while pending:
        fresh = {name for potential in by_head[pending.pop()] for name in potential.names} - read
        read |= fresh
        pending += fresh
    return [p for p in potentials if p.head is None or p.head in read]


def rehearse(
    potentials: Sequence[Potential], keep: Collection[str], max_work: float
) -> tuple[Message, int]:
    """Blank tables shaped like those of `eliminate`, and its work. It refuses what that would."""
    potentials = bearing_on(potentials, keep)
    plan, sizes = _plan(potentials, keep), sizes_in(_shapes(potentials))
    plan.check(max_work)
    left = (names for _, names in plan.results if names)
    blanks = (Potential(own, np.broadcast_to(0.0, [sizes[n] for n in own])) for own in left)
    return Message(tuple(blanks)), plan.work


def eliminate(potentials: Sequence[Potential], keep: Collection[str], max_work: float) -> Message:
    """The product, with all but `keep` summed out."""
    potentials = bearing_on(potentials, keep)
    plan = _plan(potentials, keep)
    plan.check(max_work)
    tables = _inputs(plan, potentials)
    for number, step in enumerate(plan.steps, len(tables)):
        left, right = _stacked(tables, step.left), _stacked(tables, step.right)
        tables[number] = _matrix_product(left, right).reshape(step.shape)
    kept, log_scale = [], 0.0
    for number, names in plan.results:
        top = float(tables[number].max())
        log_scale += top
        if names:
            kept.append(Potential(names, tables[number] - (top if top > -inf else 0)))
    return Message(tuple(kept), log_scale)


def joint(potentials: Sequence[Potential], names: Sequence[str], max_work: float) -> Table:
    """The logarithms of the product as one table over `names`, with the rest summed out."""
    message = eliminate(potentials, names, max_work)
    sizes = sizes_in(_shapes(message.potentials))
    if prod(sizes.values()) > MAX_CELLS // 4:
        raise too_large()
    logs = np.full([sizes[name] for name in names], message.log_scale)
    for potential in message.potentials:
        axes = np.argsort([names.index(name) for name in potential.names])
        shape = [sizes[name] if name in potential.names else 1 for name in names]
        logs += potential.logs.transpose(axes).reshape(shape)
    return logs


def derivatives(
    by: Sequence[Potential], others: Sequence[Potential], max_work: float
) -> tuple[list[Table], float]:
    """In logarithms: the derivative of the total by each cell of `by`, and the total itself."""
    potentials = [*by, *others, Potential((), np.zeros(()))]
    plan = _plan(potentials, ())
    plan.check(max_work, backwards=True)
    tables = _inputs(plan, potentials)
    wanted, tape = set(range(len(by))), []
    for number, step in enumerate(plan.steps, len(tables)):
        left, right = _stacked(tables, step.left), _stacked(tables, step.right)
        tables[number] = _matrix_product(left, right).reshape(step.shape)
        if step.left.table in wanted or step.right.table in wanted:
            wanted.add(number)
            tape.append((number, step, left, right))
    [(last, total)] = tables.items()
    slopes = {last: np.zeros(())}
    while tape:
        number, step, left, right = tape.pop()
        slope = slopes.pop(number).reshape(*left.shape[:2], -1)
        if step.left.table in wanted:
            by_left = _matrix_product(slope, right.mT)
            slopes[step.left.table] = _unstacked(by_left, step.left)
        if step.right.table in wanted:
            by_right = _matrix_product(left.mT, slope)
            slopes[step.right.table] = _unstacked(by_right, step.right)
    return [slopes[number] for number in range(len(by))], float(total)


def _plan(potentials: Sequence[Potential], keep: Collection[str]) -> Plan:
    return plan_for(_shapes(potentials), frozenset(keep))


def _shapes(potentials: Sequence[Potential]) -> Shapes:
    return tuple((potential.names, potential.logs.shape) for potential in potentials)


def _inputs(plan: Plan, potentials: Sequence[Potential]) -> dict[int, Table]:
    return dict(enumerate([*(p.logs for p in potentials), *map(np.zeros, plan.ones)]))


def _stacked(tables: dict[int, Table], operand: Operand) -> Table:
    """Each table is used once, so it is let go."""
    return tables.pop(operand.table).transpose(operand.axes).reshape(operand.stack)


def _unstacked(stack: Table, operand: Operand) -> Table:
    back = sorted(range(len(operand.axes)), key=operand.axes.__getitem__)
    return stack.reshape(operand.shape).transpose(back)


def _matrix_product(left: Table, right: Table) -> Table:
    """Of two stacks of matrices, all three in logarithms."""
    if left.shape[2] == 1:
        return left + right
    if left.size * right.shape[2] <= _FEW_PRODUCTS:
        return _in_logarithms(left, right)
    (left_top, left_range), (right_top, right_range) = _extent(left), _extent(right)
    if left_range + right_range > _SAFE_RANGE:
        return _piecewise(left, right)
    product = logarithm(_exponential(left, left_top) @ _exponential(right, right_top))
    product += left_top + right_top
    return product


def _in_logarithms(left: Table, right: Table) -> Table:
    return np.asarray(np.logaddexp.reduce(left[..., None] + right[:, None], axis=2))


def _piecewise(left: Table, right: Table) -> Table:
    total = np.full((*left.shape[:2], right.shape[2]), -inf)
    stride = max(1, _PRODUCTS_AT_ONCE // total.size)
    for start in range(0, left.shape[2], stride):
        part = slice(start, start + stride)
        np.logaddexp(total, _in_logarithms(left[..., part], right[:, part]), out=total)
    return total


def _extent(logs: Table) -> tuple[float, float]:
    """The largest entry, and how far below it the smallest lies that is not a probability of 0."""
    top, bottom = float(logs.max()), float(logs.min())
    if top == -inf:
        return 0.0, 0.0
    if bottom == -inf:
        bottom = float(np.where(logs == -inf, top, logs).min())
    return top, top - bottom


def _exponential(logs: Table, top: float) -> Table:
    shifted = logs - top
    return np.exp(shifted, out=shifted)
