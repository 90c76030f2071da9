"""The lesson as the viewer's script takes it. It is the same for everyone, so it is made once."""

from functools import cache
from threading import Lock
from typing import Any

from explorer.lessons.chapters import CHAPTERS, NEAREST, PARTS
from explorer.viewer.bridge.assets import Bundle
from explorer.viewer.offline import offline_page
from explorer.viewer.picture_data import SHARED, packed

LESSON = Bundle("lesson/lesson.js")
CHAPTER_OF = {screen.id: n for n, chapter in enumerate(CHAPTERS) for screen in chapter.screens}
OUTLINE = [
    {
        "title": part.title,
        "minutes": part.minutes,
        "screens": [
            {"id": s.id, "title": s.title, "asks": s.asks, "chapter": CHAPTER_OF[s.id]}
            for s in part.screens
        ],
    }
    for part in PARTS
]
_BUILDING = [Lock() for _ in CHAPTERS]  # a class arrives together, and should build it only once


def chapter_data(number: int) -> dict[str, Any]:
    with _BUILDING[number]:
        return _built(number)


def link_of(screen: str, label: object) -> dict[str, str] | None:
    """Where the screen's link with this label leads, if it has one."""
    own = next(each for each in chapter_data(CHAPTER_OF[screen])["screens"] if each["id"] == screen)
    entries = [entry for section in own["exhibit"].get("sections", ()) for entry in section]
    links = [*own["links"], *(entry["link"] for entry in entries)]
    return next((link["query"] for link in links if link["label"] == label), None)


@cache
def lesson_page() -> str:
    """The whole lesson, as one HTML file that needs no server."""
    chapters = {number: chapter_data(number) for number in range(len(CHAPTERS))}
    data = {"outline": OUTLINE, "chapters": chapters, "progress": None, "nearest": NEAREST}
    return offline_page(LESSON, data, "TSAR Explorer", "a lesson on arc reversal and sampling")


@cache
def _built(number: int) -> dict[str, Any]:
    screens = [{"id": s.id, "title": s.title} | vars(s.build()) for s in CHAPTERS[number].screens]
    return packed("screens", screens, SHARED)
