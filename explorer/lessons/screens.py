"""What the lesson is made of. A screen has one idea, one live picture and one thing to do."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from explorer.lessons.exhibits import Explorable
from explorer.lessons.particles import Swarm
from explorer.lessons.trial import Trial


@dataclass(frozen=True)
class Answer:
    text: str
    why: str
    right: bool = False


@dataclass(frozen=True)
class Link:
    """A way into the app, which the offline page leaves out."""

    label: str
    query: Mapping[str, str]


@dataclass(frozen=True)
class Entry:
    """A part of the paper, and where it can be seen live."""

    name: str
    about: str
    screen: str  # of the lesson
    link: Link
    setting: Sequence[int] = ()  # of that screen's dials, if not as they start


@dataclass(frozen=True)
class Contents:
    """An exhibit that lists the paper. Each section's first entry is the section itself."""

    sections: Sequence[Sequence[Entry]]


@dataclass(frozen=True)
class Content:
    text: Sequence[str]  # paragraphs. A term is put between ** where it is explained
    exhibit: Explorable | Trial | Swarm | Contents
    task: str = ""
    answers: Sequence[Answer] = ()
    links: Sequence[Link] = ()


Builder: TypeAlias = Callable[[], Content]


class Screen(NamedTuple):
    id: str  # links and kept progress name it, so it must never change
    title: str
    asks: bool
    build: Builder


@dataclass(frozen=True)
class Chapter:
    """A few screens, which are listed at once, and built only when someone comes to read them."""

    screens: list[Screen] = field(default_factory=list)

    def screen(self, name: str, title: str, asks: bool = False) -> Callable[[Builder], Builder]:
        def add(build: Builder) -> Builder:
            self.screens.append(Screen(name, title, asks, build))
            return build

        return add


class Part(NamedTuple):
    """What can be read at one sitting. Its last screen is an ending."""

    title: str
    minutes: int  # 0 for a part that is looked up, and so has no ending
    chapters: Sequence[Chapter]

    @property
    def screens(self) -> list[Screen]:
        return [screen for chapter in self.chapters for screen in chapter.screens]
