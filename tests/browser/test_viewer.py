"""What all views share: the player, the check of their data, and their footing on Streamlit."""

import pytest
from playwright.sync_api import expect

from explorer.drawing.networks import network_picture
from explorer.drawing.trees import tree_picture
from explorer.stepper.walkthrough import Grain, ListedLine, Outline, Slide
from explorer.viewer.offline import offline_page
from explorer.viewer.stepper_data import STEPPER, whole_data
from tests.support.building import box


class Tour:
    """No reversal: one grain, no sections, and other small trees on each slide."""

    def __init__(self, network):
        self.network = network
        self.trees = {"start": ([], []), "one": (["A"], []), "four": (["A", "B"], ["C", "D"])}

    def outline(self, folds):
        lines = [ListedLine(name, str(n), f"Show {name}") for n, name in enumerate(self.trees)]
        return Outline(lines, {"steps": Grain("Moves", list(self.trees))})

    def slide(self, grain, index, folds):
        line, sides = list(self.trees.items())[index]
        before, after = ([tree_picture(self.network, name) for name in side] for side in sides)
        picture = network_picture(self.network)
        return Slide(picture, line, f"At {line}", [(index, "moves")], before=before, after=after)


@pytest.fixture
def open_tour(new_tab, tmp_path, paper):
    def open_page(change=lambda text: text):
        file = tmp_path / "tour.html"
        file.write_text(change(offline_page(STEPPER, whole_data(Tour(paper)), "A tour")), "utf-8")
        tab = new_tab(file.as_uri())
        tab.page.goto(file.as_uri())
        return tab.at_frame("steps:0")

    return open_page


def test_the_stepper_plays_an_algorithm_that_is_no_reversal(open_tour):
    tab = open_tour()
    shown = tab.page.locator(".sources .stage:visible .name")
    expect(shown).to_have_count(0)
    tab.page.keyboard.press("ArrowRight")
    expect(shown).to_have_text(["Tree of A"])
    tab.page.get_by_text("Show four").click()
    expect(shown).to_have_text(["Tree of A", "Tree of B"])
    tab.page.get_by_role("button", name="Tree of D").click()
    expect(shown).to_have_text(["Tree of A", "Tree of D"])
    expect(tab.page.locator(".counters")).to_have_text("2 moves")
    tab.page.get_by_label("Speed").select_option("4")
    tab.page.get_by_label("Play").click()
    expect(tab.page.get_by_label("Play")).to_be_visible()
    expect(tab.at_frame("steps:2").page.locator(".caption")).to_have_text("At four")


@pytest.mark.parametrize(
    ("field", "renamed", "reader"),
    [
        ("caption", "title", "stepper/stepper.js"),  # to a word that the script has too
        ("sideways", "lying", "stepper/stepper.js"),  # destructured
        ("height", "tallness", "shared/main.js"),  # one that may be left out
    ],
)
def test_a_field_that_python_renames_is_a_complaint(open_tour, field, renamed, reader):
    tab = open_tour(lambda text: text.replace(f'"{field}":', f'"{renamed}":'))
    assert any(each.startswith(f"{reader} reads `{field}`") for each in tab.complaints)
    tab.page.close()
    tab.complaints.clear()


def test_work_is_kept_where_streamlit_does_not_tell_its_connection_state(tab):
    def without_attribute(route):
        reply = route.fetch()
        route.fulfill(response=reply, body=reply.body().replace(b"test-connection-state", b"gone"))

    tab.page.route("**/static/js/index.*.js", without_attribute)
    box(tab.visit("page=debug&sample=bayes"), "New variable").press_sequentially("Age\n")
    expect(tab.page.locator("[data-gone]")).to_have_count(1)
    expect(tab.stage("Network")).to_contain_text("Age")
    expect(tab.settle().reload().stage("Network")).to_contain_text("Age")
