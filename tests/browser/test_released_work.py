"""What the releases kept in a browser, and the links of f4c9d04's tabs and lesson screens."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from explorer.lessons.chapters import NEAREST as NEAREST_SCREEN
from tests.support.pages import says

FOLDER = Path(__file__).parents[1] / "released" / "f4c9d04"
LINKS = json.loads((FOLDER / "links.json").read_text("utf-8"))
# Words that show that a link has led to its view, or to the nearest one.
NEAREST = {
    ("network", ""): "Tree of",
    ("reverse", ""): "Click a solid arc",
    ("reverse", "practice"): "Hint",
    ("reverse", "practice-7"): "Reverse Fault → Alarm",
    ("integrate", ""): "leaves in all",
    ("sample-graphs", "relevant-variables"): "relevant",
    ("sample-graphs", "sample-graphs"): "sample graph",
    ("sample-graphs", "conditions"): "The order of drawing",
    ("sample-graphs", "schedule"): "The order of drawing",
    ("sample-graphs", "what-if"): "Suppose",
    ("simulate", "draws"): "draws",
    ("simulate", "savings"): "the schedule skips",
    ("simulate", "one-trial"): "Trial",
    ("simulate", "many-trials"): "trials",
    ("simulate", "on-track"): "ffective",
    ("simulate", "observations"): "Observed variables",
    ("simulate", "the-papers-experiment"): "F is drawn 35.",
    ("policies", "compare"): "by-calendar",
    ("policies", "draws"): "draws",
    ("policies", "edit-a-policy"): "Upload a policy",
    ("policies", "rewards"): "Crew",
    ("policies", "observations"): "Observed variables",
    ("debug", "edit-the-tree"): "Tree of",
    ("debug", "edit-the-text"): "Edit the text",
    ("debug", "findings"): "indings",
    ("debug", "cases"): "cases",
    ("debug", "sensitivity"): "leaves",
    ("debug", "probe"): "independent of",
    ("debug", "diff"): "Nothing differs",
}
_FILL_STORES = """({ documents, visitor }) => new Promise((done) => {
  const names = ["documents", "parts", "visitor"];
  const request = indexedDB.open("tsar-explorer");
  request.onupgradeneeded = () => names.forEach((name) => request.result.createObjectStore(name));
  request.onsuccess = () => {
    const transaction = request.result.transaction(names, "readwrite");
    const put = (store, value, key) => transaction.objectStore(store).put(value, key);
    for (const [id, { record, parts }] of Object.entries(documents)) {
      put("documents", record, id);
      for (const [key, text] of Object.entries(parts)) put("parts", text, [id, key]);
    }
    for (const [key, text] of Object.entries(visitor)) put("visitor", text, key);
    document.cookie = "tsar-work=1; path=/";
    transaction.oncomplete = () => done(request.result.close());
  };
})"""


def follow(tab, query):
    """As Back and Forward do, which is far quicker than loading the app again."""
    go = "(to) => { history.pushState({}, '', to); dispatchEvent(new PopStateEvent('popstate')); }"
    tab.page.evaluate(go, f"?{query}")
    return tab


@pytest.mark.parametrize("page", [page for page in LINKS if page != "tour"])
def test_the_link_of_every_tab_opens_its_view(tab, page):
    sample = "turbine" if page == "policies" else "paper"
    tab.visit("page=home")
    for view in LINKS[page]:
        follow(tab, f"page={page}&sample={sample}&view={view}").settle()
        expect(tab.page.get_by_text(NEAREST[page, view]).filter(visible=True).first).to_be_visible()
        assert not tab.page.get_by_role("alert").count(), view


def test_the_link_of_every_lesson_screen_opens_it(tab):
    tab.visit("page=tour")
    for screen in LINKS["tour"]:
        lesson = follow(tab, f"page=tour&view={screen}").page.locator(".lesson")
        expect(lesson).to_have_attribute("data-screen", NEAREST_SCREEN.get(screen, screen))


@pytest.mark.parametrize("release", ["f4c9d04", "f933d56"])
def test_documents_and_progress_in_the_lesson_come_back(tab, release):
    stored = json.loads((FOLDER.with_name(release) / "stored.json").read_text("utf-8"))
    tab.page.goto(f"{tab.address}_stcore/health")
    tab.page.evaluate(_FILL_STORES, stored)
    progress = json.loads(stored["visitor"]["lesson"])["value"]
    tab.visit("page=tour")
    expect(tab.page.locator(".lesson")).to_have_attribute("data-screen", progress["at"])
    still_there = set(progress["seen"]) - set(NEAREST_SCREEN)
    expect(tab.page.locator("nav .done")).to_have_count(len(still_there))
    for id, held in stored["held"].items():
        follow(tab, f"page=network&document={id}").settle()
        for name, *_ in held["history"][held["cursor"]][1]["variables"]:
            says(tab, name)
        assert not tab.page.get_by_role("alert").count(), held["name"]
