"""`key.json`: all that marking needs. It is stored data, so a later release must read it too."""

import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, NamedTuple

from engine.errors import Problem, TsarError
from explorer.homework.answers import Answer, Question, Verdict

VERSION = 1  # of the key, and of a handed-in file
KEY_FILE = "key.json"
LARGEST_KEY = 32 * 2**20  # bytes


class KeyedSheet(NamedTuple):
    id: str  # a handed-in file repeats it, so that another week's file is noticed
    questions: tuple[Question, ...]


@dataclass(frozen=True)
class Key:
    title: str
    seed: int
    labels: Mapping[str, str]  # by question: its number and subject, such as "2b. A reversal"
    sheets: Mapping[str, KeyedSheet]  # by student

    def as_json(self) -> bytes:
        def details(question: Question) -> dict[str, Any]:
            return {k: v for k, v in asdict(question).items() if k not in ("id", "answer")}

        def rounded(answer: Answer) -> Answer:
            return round(answer, 10) if isinstance(answer, float) else answer

        stored = {
            "version": VERSION,
            "title": self.title,
            "seed": self.seed,
            "students": {
                name: {q.id: rounded(q.answer) for q in sheet.questions}
                for name, sheet in self.sheets.items()
            },
            "labels": self.labels,
            "sheets": {
                name: {"id": sheet.id, "questions": {q.id: details(q) for q in sheet.questions}}
                for name, sheet in self.sheets.items()
            },
        }
        return json.dumps(stored, ensure_ascii=False, indent=1).encode()


def read_key(data: bytes, file: str) -> Key:
    """Raises `TsarError` if it is no key, or is damaged."""
    remedy = f"Give the {KEY_FILE} that was made with the sheets."
    try:
        stored = json.loads(data)
        if stored["version"] > VERSION:
            cause = "This key was made by a later version."
            raise TsarError(Problem(cause, "Upgrade TSAR Explorer.", file=file))
        labels = {id: str(label) for id, label in stored["labels"].items()}
        sheets = {
            name: _sheet(stored["sheets"][name], {id: answers[id] for id in labels})
            for name, answers in stored["students"].items()
        }
        key = Key(str(stored["title"]), int(stored["seed"]), labels, sheets)
        if not (labels and sheets and key.as_json()):  # which fails on text that is not Unicode
            raise ValueError
        return key
    except TsarError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        cause = "This is not a homework's key, or it is damaged."
        raise TsarError(Problem(cause, remedy, file=file)) from None


def _sheet(stored: Mapping[str, Any], answers: Mapping[str, Any]) -> KeyedSheet:
    questions = []
    for id, answer in answers.items():
        asked = stored["questions"][id]
        prompt, why, names = (
            str(asked["prompt"]),
            str(asked["why"]),
            tuple(map(str, asked["names"])),
        )
        question = Question(
            id, prompt, asked["form"], answer, why, float(asked["tolerance"]), names
        )
        if question.judge(answer) != Verdict.RIGHT:
            raise ValueError(answer)
        questions.append(question)
    return KeyedSheet(str(stored["id"]), tuple(questions))
