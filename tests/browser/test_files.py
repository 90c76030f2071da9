"""Opening people's own files, and editing them."""

import itertools

import pytest
from playwright.sync_api import expect

import engine
from benchmarks.oversized import OVERSIZED
from engine.formats import write_network
from tests.browser.test_pages import says
from tests.mathematics.test_inspection import FAULTY
from tests.support.networks import AWKWARD_NAMES, awkward_network, random_network


def type_text(tab, text):
    tab.page.locator("textarea").fill(text)
    tab.page.locator("textarea").press("Control+Enter")
    return tab.settle()


def test_building_a_network_from_blank_with_undo_and_redo(tab):
    page = tab.visit("page=debug").click("Start from blank").page
    page.get_by_label("New variable").fill("Y")
    tab.click("Add").click("Split the leaf")
    tab.part("Tree of X", "P(X) where Y = false").click()
    for numbers in ("0.9, 0.3", "0.9, 0.1"):
        tab.settle().page.get_by_label("Probabilities of").fill(numbers)
        tab.click("Change the leaf")
        assert page.get_by_role("alert").count() == (numbers == "0.9, 0.3")
    says(tab.click("Diff"), "The joint distribution differs")
    expect(page.locator(".sheet tbody")).to_have_text("XY = false[0.5, 0.5][0.9, 0.1]")
    expect(tab.click("Network").page.locator(".sheet")).to_contain_text("false0.90.1")
    says(tab.click("Debug").click("Undo").click("Findings"), "the parent Y has no effect")
    says(tab.click("Redo"), "No findings")
    tab.click("Edit the tree").part("Tree of X", "The test of Y").click()
    tab.settle().click("Prune this subtree to the mean of its leaves")
    expect(tab.stage("Tree of X").locator(".layer text")).to_have_text(["0.7", "0.3"])
    expect(tab.click("Remove the variable").stage("Tree of Y")).to_be_visible()


def test_a_bad_edit_keeps_both_the_text_and_the_last_good_network(tab):
    type_text(tab.visit("page=debug&view=edit-the-text"), FAULTY)
    bad = FAULTY.replace("[1, 0]", "[1, 1]").replace("Y: {Never", "Y: {Nevr")
    alert = type_text(tab, bad).page.get_by_role("alert")
    expect(alert).to_contain_text("line 6: In the tree of Never")
    expect(alert).to_contain_text("line 8: Unknown variable Nevr")
    expect(tab.click("Network").stage("Network")).to_contain_text("Never")
    expect(tab.click("Debug").page.locator("textarea")).to_have_value(bad)
    says(tab.click("Findings"), "6 findings")
    expect(tab.stage("Tree of A").locator(".layer .lit")).to_have_count(1)


def test_the_probe_lights_the_path_taken(tab):
    tab.visit("page=debug&view=probe").choose("A'", "false").choose("B'", "true")
    says(tab, "P(A): true 0.1, false 0.9")
    expect(tab.page.locator(".layer .node.lit")).to_have_count(3)


def test_two_slices_are_offered(tab, tmp_path, paper):
    write_network(paper, path := tmp_path / "flat.net")
    expect(tab.visit().upload(path).stage("Network")).to_contain_text("At")
    expect(tab.click("Open it as dynamic").stage("Network")).to_contain_text("previous slice")


def test_a_spudd_file_its_actions_and_a_refused_integration(tab, corpus):
    says(tab.visit().upload(corpus / "game_of_life_inst_pomdp__1.sperseus"), "Left out")
    tab.choose("Action", "Action: set__x1_y1").click("Integrate evidence")
    expect(tab.page.get_by_role("alert")).to_contain_text("passes the limit")
    tab.page.get_by_role("button", name="Use a budget").click()
    says(tab, "did not fit the budget")


def test_the_app_lives_on_after_a_refused_file(tab, tmp_path):
    (path := tmp_path / "bomb.yaml").write_text(OVERSIZED["YAML aliases"]())
    expect(tab.visit().upload(path).page.get_by_role("alert")).to_contain_text("bomb.yaml, line")
    says(tab.click("Integrate evidence"), "233 leaves")


def test_a_thousand_variables_open_on_a_searched_neighbourhood(tab, tmp_path):
    engine.save(random_network(0, 1000, depth=2), path := tmp_path / "large.yaml")
    says(tab.visit().upload(path).choose("Variable", "V777"), "of 1,000 nodes")
    expect(tab.stage("Network").locator(".layer .node.picked text")).to_have_text("V777")


VIEWS = {
    "Reverse an arc": [],
    "Integrate evidence": [],
    "Sample graphs": ["1 Relevant variables", "4 Schedule", "What if?"],
    "Simulate": ["Draws", "One trial"],
    "Debug": ["Edit the text"],
}


@pytest.fixture
def awkward(tab, tmp_path):
    engine.save(awkward_network(), path := tmp_path / "awkward.yaml")
    return tab.visit().upload(path)


def shown_text(tab):
    """Text that is drawn: on the page, in graphs and in charts, but not in tooltips."""
    parts = tab.page.locator(".said, .sheet, svg text, .caption, .algorithm, .card, label")
    return "\n".join(parts.all_text_contents())


def test_awkward_names_appear_as_typed_on_every_page(awkward):
    assert "**not bold** <u>u</u> :smile:" in shown_text(awkward)
    for page, views in VIEWS.items():
        awkward.click(page)
        for view in views or [None]:
            text = shown_text(awkward.click(view) if view else awkward)
            assert [name for name in AWKWARD_NAMES if name not in text] == [], (page, view)
    for parent, child in itertools.pairwise(AWKWARD_NAMES):
        awkward.click("Probe").choose("Variable", child)
        assert parent in awkward.page.get_by_test_id("stWidgetLabel").all_text_contents()


def test_awkward_names_appear_as_typed_in_the_stepper(awkward):
    awkward.click("Reverse an arc")
    for parent, child in list(itertools.pairwise(AWKWARD_NAMES))[::2]:
        awkward.choose("Arc", f"{parent} → {child}").at_frame("steps:0")
        awkward.page.get_by_label("Last step").click()
        awkward.at_frame("steps:12").page.locator(".work .layer .node:not(.test)").first.click()
        expect(awkward.page.locator(".card math").first).to_contain_text(f"({parent} | {child})")
        expect(awkward.page.locator(".caption")).to_contain_text(f"P({parent}, {child} | parents)")
        assert f"★ {child}" in awkward.page.locator(".work .layer .test text").all_text_contents()
