"""A student's attempts at a practice problem: the response to each answer, and the slips."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from engine import words
from explorer.homework.answers import Question, Verdict, in_words
from explorer.homework.exercise import Exercise


class Attempt(NamedTuple):
    answers: Mapping[str, object]
    gives_up: bool = False  # "Show me"


class Response(NamedTuple):
    text: str = ""
    look: str = ""  # right, wrong or neither


class Standing(NamedTuple):
    responses: dict[str, Response]  # by question
    slips: int  # wrong answers; the same one counts once
    shown: int
    finished: bool

    @property
    def summary(self) -> str:
        slips = words.count(self.slips, "slip") if self.slips else "no slips"
        if self.shown:
            besides = f", after {slips}" if self.slips else ""
            return f"You were shown {words.count(self.shown, 'answer')}{besides}."
        return f"Solved, with {slips}."


def standing(exercise: Exercise, attempts: Iterable[Attempt]) -> Standing:
    responses = {question.id: Response() for question in exercise.questions}
    still_open, slips, shown = list(exercise.questions), set(), 0
    for answers, gives_up in attempts:
        for question in list(still_open):
            given = answers.get(question.id)
            verdict = question.judge(given)
            if verdict == Verdict.WRONG:
                slips.add((question.id, in_words(given)))
            responses[question.id] = _response(question, verdict, gives_up)
            if verdict == Verdict.RIGHT or gives_up:
                still_open.remove(question)
                shown += verdict != Verdict.RIGHT
    return Standing(responses, len(slips), shown, not still_open)


def _response(question: Question, verdict: Verdict, gives_up: bool) -> Response:
    if verdict == Verdict.RIGHT:
        return Response(f"Right. {question.why}", "right")
    if gives_up:
        return Response(f"The answer is {in_words(question.answer)}. {question.why}")
    if verdict == Verdict.UNREADABLE:
        number = question.form == "number"
        remedy = "Write one number, such as 0.25." if number else "Check its names and brackets."
        return Response(f"This cannot be read. {remedy}")
    return Response("Not quite. Try again.", "wrong") if verdict == Verdict.WRONG else Response()
