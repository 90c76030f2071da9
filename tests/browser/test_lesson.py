import re

import pytest
from playwright.sync_api import expect

from explorer.lessons.chapters import CHAPTERS
from explorer.viewer.lesson import CHAPTER_OF, chapter_data
from tests.support.accessibility import serious_faults
from tests.support.pages import says

BESIDE = "beside-the-paper"
# Through every position of every dial and stepper. Returns how many different sights there were.
TRY_EVERYTHING = """(picture) => {
  const sights = new Set();
  const note = () => sights.add(picture.textContent);
  for (const slider of picture.querySelectorAll("input[type=range]")) {
    for (let at = 0; at <= slider.max; at++) {
      slider.value = at;
      slider.dispatchEvent(new Event("input"));
      note();
    }
  }
  for (const button of picture.querySelectorAll(".dial button, .cases button")) {
    button.click();
    note();
  }
  return sights.size;
}"""
CUT_OFF = """(picture) => [...picture.querySelectorAll(".layer .node")].filter((node) => {
  const [box, room] = [node, node.closest(".area")].map((each) => each.getBoundingClientRect());
  return box.width && (box.left < room.left - 1 || box.right > room.right + 1
    || box.top < room.top - 1 || box.bottom > room.bottom + 1);
}).map((node) => node.textContent)"""


def at_screen(tab, name):
    expect(tab.page.locator(".lesson")).to_have_attribute("data-screen", name)


def walk_the_lesson(tab):
    page = tab.page
    screens = [s for number in range(len(CHAPTERS)) for s in chapter_data(number)["screens"]]
    for screen in screens:
        at_screen(tab, screen["id"])
        assert page.locator(".words").evaluate("(e) => e.scrollHeight <= e.clientHeight + 1")
        if screen["answers"]:
            for right, reply in ((False, "Not quite."), (True, "Right.")):
                index = [answer["right"] for answer in screen["answers"]].index(right)
                page.locator(".answers button").nth(index).click()
                expect(page.locator(".reply")).to_contain_text(reply)
        elif screen["task"]:
            assert page.locator(".showing").evaluate(TRY_EVERYTHING) > 1
        if not page.url.startswith("file:"):
            tab.settle()  # Streamlit fades the page while it runs, which lowers the contrast
        assert serious_faults(tab) == [], screen["id"]
        assert page.locator(".showing").evaluate(CUT_OFF) == [], screen["id"]
        if screen is not screens[-1]:
            page.locator(".turns .next").click()
    expect(page.locator("nav .done")).to_have_count(len(screens))


def test_from_the_front_door_through_the_lesson_and_out(tab):
    tab.visit("").click("Start the lesson")
    assert not tab.page.get_by_text("Build and debug").count()
    walk_the_lesson(tab)
    tab.page.get_by_label("That is the whole paper").click()
    tab.settle().click("Explore the paper's example →")
    expect(tab.page).to_have_url(re.compile("page=network&sample=paper"))


def test_beside_the_paper_leads_to_the_lesson_and_to_the_app(tab):
    tab.visit("").click("Beside the paper")
    [contents] = [
        s["exhibit"] for s in chapter_data(CHAPTER_OF[BESIDE])["screens"] if s["id"] == BESIDE
    ]
    for entry in (entry for section in contents["sections"] for entry in section):
        at_screen(tab, BESIDE)
        tab.page.locator(".contents").get_by_role("button", name=entry["name"], exact=True).click()
        at_screen(tab, entry["screen"])
        if entry["screen"] == "paper":
            expect(tab.page.locator(".says")).to_contain_text(entry["name"])
        if entry["name"] == "Figure 5":
            expect(tab.page.locator(".says")).to_contain_text("A's old tree")
        tab.page.locator("nav > div > button").last.click()
    tab.settle().page.get_by_label("Experiment in the app").click()
    says(tab, "F is drawn 35.")
    expect(tab.page.locator(".js-plotly-plot")).to_have_count(2)
    tab.set("Seed", 1)
    says(tab, "Seed 1")
    tab.click("Beside the paper").page.get_by_label("Figure 4 in the app").click()
    tab.settle().at_frame("steps:2")


def test_the_downloaded_lesson_works_offline_and_keeps_its_place(tab, new_tab, tmp_path):
    tab.visit("page=tour")
    with tab.page.expect_download() as download:
        tab.page.get_by_label("Download the lesson as one page").click()
    download.value.save_as(file := tmp_path / "lesson.html")
    offline = new_tab(file.as_uri(), color_scheme="dark")
    offline.page.goto(file.as_uri())
    walk_the_lesson(offline)
    offline.page.reload()
    at_screen(offline, CHAPTERS[-1].screens[-1].id)
    expect(offline.page.locator("nav .done")).to_have_count(len(CHAPTER_OF))


def test_progress_outlasts_the_tab_and_links_name_a_screen(tab):
    tab.visit("page=tour&view=bayes-question").click("67%")
    tab.click("Next")
    expect(tab.page).to_have_url(re.compile("view=tree-or-table"))
    tab.page.go_back()
    at_screen(tab, "bayes-question")
    tab.click("Next").visit("page=home")
    tab.click("Continue the lesson")
    at_screen(tab, "tree-or-table")
    expect(tab.page.locator("nav .asks.done")).to_have_count(1)


def test_an_answer_is_at_most_ten_tabs_away(tab):
    tab.visit("page=tour&view=bayes-question")
    for _ in range(10):
        tab.page.keyboard.press("Tab")
        if tab.page.locator(".answers button:focus").count():
            break
    expect(tab.page.locator(".answers button").first).to_be_focused()
    tab.click("Back").click("Next").page.keyboard.press("Tab")
    expect(tab.page.locator(".answers button").first).to_be_focused()


def test_a_clicker_steps_the_picture_and_then_turns_the_screen(tab):
    tab.visit("page=tour&view=new-child")
    for _ in range(4):
        tab.page.keyboard.press("PageDown")
    says(tab, "Equation 1 finishes each marked leaf")
    tab.page.keyboard.press("PageUp")
    tab.page.evaluate(  # in one go, so that no slow moment counts as a pause
        """() => [1, 2, 3].forEach(() =>
          document.dispatchEvent(new KeyboardEvent("keydown", { key: "PageDown" })))"""
    )
    at_screen(tab, "new-child")
    tab.page.wait_for_timeout(600)
    tab.page.keyboard.press("PageDown")
    at_screen(tab, "merging")


def test_pointing_at_a_term_lights_its_leaf(tab):
    tab.visit("page=tour&view=new-parent").page.locator(".showing input[type=range]").fill("5")
    for term, tree in (("parent", "Old tree of Smoke"), ("child", "Old tree of Alarm")):
        tab.page.locator(f".below .term.{term}").first.hover()
        expect(tab.page.locator(".showing .node.lit")).to_have_count(1)
        expect(tab.page.get_by_label(tree).locator(".node.lit")).to_have_count(1)


@pytest.mark.parametrize("way", ["paper", "file"])
def test_the_other_ways_in(tab, cases, way):
    tab.visit("")
    if way == "paper":
        tab.click("Open the paper's example").at_frame("steps:0")
    else:
        tab.page.locator("input[type=file]").set_input_files(cases / "pump.yaml")
        expect(tab.page).to_have_url(re.compile("page=network&document="))
