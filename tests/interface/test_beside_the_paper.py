"""Every numbered part of the paper is listed, and both of its links work."""

from urllib.parse import urlencode

import pytest

from explorer.lessons.chapters import CHAPTERS, beside
from explorer.viewer.lesson import link_of
from tests.released.record_f933d56 import visit

SCREENS = {screen.id: screen for chapter in CHAPTERS for screen in chapter.screens}
CONTENT = beside.CHAPTER.screens[0].build()
ENTRIES = {entry.name: entry for section in CONTENT.exhibit.sections for entry in section}
# What the view that an entry opens must say.
SAYS = {
    **{f"Figure {n}": f"Figure {n}" for n in (2, 3, 7, 8, 9)},
    "Equation 1": "Equation 1",
    "Equation 2": "Equation 2",
    "Theorem 1": "Theorem 1",
    "Theorem 2": "Theorem 2",
    "Figure 4": "Graft A's tree",
    "Figure 5": "A's old tree",
    "Irrelevance": "by way of D",
}


def test_the_whole_paper_is_listed_with_our_errata():
    sections = [f"Section {n}" for n in ("1", "2", "3.1", "3.2", "4", "5")]
    numbered = {"Figure": 9, "Equation": 2, "Theorem": 2}
    names = [f"{kind} {n + 1}" for kind, count in numbered.items() for n in range(count)]
    assert {*sections, *names, "Experiment"} <= set(ENTRIES)
    assert "figures are rebuilt" in (text := " ".join(CONTENT.text)) and "Errata" in text


@pytest.mark.parametrize("name", ENTRIES)
def test_an_entry_opens_in_the_lesson_and_in_the_app(name):
    entry = ENTRIES[name]
    assert entry.screen in SCREENS
    if name in SAYS:
        [position] = entry.setting
        view = SCREENS[entry.screen].build().exhibit.views[position]
        assert SAYS[name] in " ".join([view.caption, *(each.name for each in view.below)])
    query = link_of("beside-the-paper", entry.link.label)
    address, errors = visit(urlencode(query))
    assert not errors and address.items() >= query.items()
