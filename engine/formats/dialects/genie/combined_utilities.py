"""GeNIe's utility nodes that combine others: by weights (`mau`), or by expressions (`maux`).

One may have chance or decision parents too. It then has one set of weights or one expression for
each of their rows, or a single expression that names them.
"""

from collections.abc import Mapping, Sequence
from math import prod

import numpy as np

from engine.errors import LimitError, Problem, TsarError
from engine.formats.dialects.genie import expressions
from engine.formats.dialects.genie.expressions import ExpressionError, Step
from engine.formats.dialects.utility_nodes import Combination
from engine.formats.table_draft import TableDraft
from engine.formats.xml_tree import Element
from engine.tables import Table

COMBINING = ("mau", "maux")
_ADVICE = "In GeNIe, write it with arithmetic, Min, Max and If, or make it a table."


def combination(draft: TableDraft, node: Element, names: Mapping[str, str]) -> Combination:
    """`names` leads from the file's ids to the nodes of the slice in which this one lies."""
    name, line, parents = node.get("id"), node.line, node.text_of("parents").split()
    parts = [parent for parent in parents if parent in draft.rewards]
    given = [parent for parent in parents if parent not in parts]
    if any(parent not in draft.variables for parent in given):
        draft.parents(line, name, [parent for parent in given if parent not in draft.variables])
        return Combination(line, {})
    sizes = [len(draft.variables[parent]) for parent in given]
    try:
        formulas = _formulas(node, parts, parents, prod(sizes))
    except ExpressionError as error:
        raise _refusal(node, error) from None
    if not given and (weights := expressions.weights_of(formulas[0])) is not None:
        return Combination(line, {names.get(part, part): weights.get(part, 0) for part in parts})

    def formula(tables: Mapping[str, Table]) -> Table:
        own = {parent: tables[names.get(parent, parent)] for parent in parents}
        cells = prod(np.broadcast_shapes(*(table.shape for table in own.values())))
        if cells * sum(map(len, formulas)) > expressions.MAX_WORK:
            cause = f"The expression of {name} passes the limit of "
            cause += f"{expressions.MAX_WORK:,} steps, over all the cells of its table."
            raise LimitError(Problem(cause, "Give it fewer parents.", line=line))
        values = {parent: draft.variables[parent] for parent in given}
        row: Table = np.zeros(())
        for parent, size in zip(given, sizes, strict=True):
            row = row * size + own[parent]
        try:
            table = expressions.evaluate(formulas[0], own, values)
            for index, steps in enumerate(formulas[1:], 1):
                table = np.where(row == index, expressions.evaluate(steps, own, values), table)
        except ExpressionError as error:
            raise _refusal(node, error) from None
        return table

    weights = {names.get(part, part): 1.0 for part in parts}
    return Combination(line, weights, formula=formula, given=tuple(names.get(p, p) for p in given))


def _formulas(
    node: Element, parts: Sequence[str], parents: Sequence[str], rows: int
) -> list[list[Step]]:
    name = node.get("id")
    if texts := [each.text for each in node.all("expression")]:
        if len(texts) not in (1, rows):
            raise ExpressionError(f"is given {len(texts)} times, for {rows:,} rows")
        formulas = [expressions.parse(_without_own_name(text, name)) for text in texts]
        for step in (step for steps in formulas for step in steps if step.kind == "name"):
            if step.word not in parents:
                raise ExpressionError(f"names {step.word[:40]}, which is not among its parents")
        return formulas
    weights, count = node.numbers_of("weights"), len(parts)
    if not count and not weights:
        return [[Step("number", "0")]]  # a sum whose parts are yet to be drawn
    if not count or len(weights) not in (count, count * rows):
        cause = f"{name} has {len(weights)} weights for {count} utility parents, and no expression."
        raise TsarError(Problem(cause, "In GeNIe, give it one weight for each.", line=node.line))
    return [_weighted(parts, weights[at : at + count]) for at in range(0, len(weights), count)]


def _weighted(parts: Sequence[str], weights: Sequence[float]) -> list[Step]:
    steps = []
    for part, weight in zip(parts, weights, strict=True):
        steps += [Step("number", repr(weight)), Step("name", part), Step("call", "*", 2)]
    return [*steps, Step("call", "sum", len(parts))]


def _without_own_name(text: str, name: str) -> str:
    head, sign, rest = text.partition("=")
    return rest if sign and head.strip() == name else text


def _refusal(node: Element, error: ExpressionError) -> TsarError:
    return TsarError(
        Problem(f"The expression of {node.get('id')} {error}.", _ADVICE, line=node.line)
    )
