"""How likely each value of some variables is, and each leaf of some trees, in every slice."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from math import inf, log
from typing import TypeAlias

import numpy as np

from engine.arguments import Progress
from engine.errors import LimitError
from engine.evidence import Evidence
from engine.inference.conflicts import impossible
from engine.inference.forward_backward import MAX_DETOUR, in_turn_or_at_once, pasts, surroundings
from engine.inference.potentials import Message, Potential, bearing_on, derivatives, joint, rehearse
from engine.inference.slice_potentials import Model, Question, Slice, unrolled
from engine.names import PRIME
from engine.tables import Table
from engine.trees import Tree

CELLS_PER_TREE = 5000  # what each tree of each slice costs, however small, in cells handled
_Answers: TypeAlias = tuple[list[Table], float]  # to each question, and the log-likelihood


@dataclass(frozen=True, eq=False)
class Posteriors:
    """Each table has a row per slice."""

    values: dict[str, Table]
    reach: list[Table]  # for each tree, a column per leaf, as `walk` meets them
    log_likelihood: float


class ZeroProbabilityError(Exception):
    """The evidence has probability 0."""


def posteriors(
    evidence: Evidence,
    variables: Sequence[str] = (),
    trees: Sequence[Tree] = (),
    *,
    smooth: bool = False,
    max_work: float = inf,
    progress: Progress | None = None,
) -> Posteriors:
    """Given the evidence up to each slice or, with `smooth`, all of it.

    A tree that tests the previous slice reaches no leaf in slice 0. `max_work` bounds each pass
    over the slices, in cells handled, of which there are some 100 million to a second.
    """
    slices = Model(evidence, variables, trees).slices()
    report = progress or (lambda share: None)
    try:
        if smooth:
            found = in_turn_or_at_once(slices, max_work, partial(_smoothed, report))
        else:
            found = in_turn_or_at_once(
                slices, max_work, partial(_filtered, report), partial(_filtered_unrolled, report)
            )
    except ZeroProbabilityError:
        raise impossible(evidence, max_work) from None
    answers, log_likelihood = found
    asked = len(variables) + len(trees)
    tables = [np.array(answers[question::asked]) for question in range(asked)]
    return Posteriors(
        dict(zip(variables, tables, strict=False)),
        tables[len(variables) :],
        log_likelihood if evidence.observations() else 0.0,  # and not its rounding error
    )


def _smoothed(report: Progress, slices: Sequence[Slice], max_work: float) -> _Answers:
    answers: list[Table] = []
    for t, (part, rest) in enumerate(surroundings(slices, max_work)):
        found, log_total = _ask([*rest.potentials, *part.potentials], part.questions, max_work)
        answers += found
        report((t + 1) / len(slices))
    return answers, rest.log_scale + log_total


def filtered_answers(past: Message, part: Slice, present: Message, max_work: float) -> _Answers:
    """For one slice, between the message that it receives and the one that it hands on.

    The log-likelihood is that of the evidence so far, provided that the slice has a question.
    """
    if present.log_scale == -inf:
        raise ZeroProbabilityError
    # What is carried on has been worked out already, so it is cheaper to ask there.
    is_carried = [part.carries.issuperset(question.names) for question in part.questions]
    carried = [_primed(q) for q, yes in zip(part.questions, is_carried, strict=True) if yes]
    local = [q for q, yes in zip(part.questions, is_carried, strict=True) if not yes]
    found, log_likelihood = {}, present.log_scale
    if carried:
        answers, log_total = _ask(present.potentials, carried, max_work)
        found[True], log_likelihood = iter(answers), present.log_scale + log_total
    if local:
        answers, log_total = _ask([*past.potentials, *part.potentials], local, max_work)
        found[False], log_likelihood = iter(answers), past.log_scale + log_total
    return [next(found[yes]) for yes in is_carried], log_likelihood


def _filtered(report: Progress, slices: Sequence[Slice], max_work: float) -> _Answers:
    answers: list[Table] = []
    messages = pasts(slices, max_work)
    past = next(messages)
    for t, (part, present) in enumerate(zip(slices, messages, strict=False)):
        answers += filtered_answers(past, part, present, max_work)[0]
        past = present
        report((t + 1) / len(slices))
    last = slices[-1]
    found, log_total = _ask([*past.potentials, *last.potentials], last.questions, max_work)
    report(1)
    return answers + found, past.log_scale + log_total


def _filtered_unrolled(report: Progress, slices: Sequence[Slice], max_work: float) -> _Answers:
    """The last slice first, since it is the likeliest not to fit, and is most of the work."""
    rows: list[_Answers] = []
    for end in range(len(slices), 0, -1):
        whole = unrolled(slices[:end])
        questions = whole.questions[len(whole.questions) - len(slices[0].questions) :]
        rows.append(_ask(whole.potentials, questions, max_work / 2))
        report(len(rows) / len(slices))
    return [answer for answers, _ in reversed(rows) for answer in answers], rows[0][1]


def _primed(question: Question) -> Question:
    return question._replace(names=tuple(name + PRIME for name in question.names))


def _ask(
    potentials: Sequence[Potential], questions: Sequence[Question], max_work: float
) -> _Answers:
    shapes = {question.names: question.outcomes.shape for question in questions if question.names}
    probes = [Potential(names, np.zeros(shape)) for names, shape in shapes.items()]
    logs = _joints(potentials, probes or [Potential((), np.zeros(()))], max_work)
    joints: dict[tuple[str, ...], Table] = {(): np.ones(())}
    for names, table in logs.items():
        top = float(table.max())
        if top == -inf:
            raise ZeroProbabilityError
        weights = np.exp(table - top)
        joints[names] = weights / (total := weights.sum())
    return [question.answer(joints[question.names]) for question in questions], top + log(total)


def _joints(
    potentials: Sequence[Potential], probes: Sequence[Potential], max_work: float
) -> dict[tuple[str, ...], Table]:
    """A probe is a table of ones, so the derivative by it is the joint of its names."""
    if len(probes) == 1:
        return {probes[0].names: joint(potentials, probes[0].names, max_work)}
    potentials = bearing_on(potentials, (name for probe in probes for name in probe.names))
    try:
        tables, _ = derivatives(probes, potentials, max_work)
    except LimitError:
        # Fewer questions have fewer ancestors between them, and so may fit.
        half, share = len(probes) // 2, min(max_work, MAX_DETOUR) / 2
        rehearse(potentials, probes[-1].names, share)  # or else no split will help
        later = _joints(potentials, probes[half:], share)
        return _joints(potentials, probes[:half], share) | later
    return {probe.names: table for probe, table in zip(probes, tables, strict=True)}
