"""Opening people's own files."""

import itertools
import sys

import pytest
from playwright.sync_api import expect

import engine
from benchmarks.oversized import OVERSIZED
from engine.formats import parse_network, write_network
from scripts.driving import running_app
from tests.support.building import download, enter
from tests.support.networks import AWKWARD_NAMES, awkward_network, random_network
from tests.support.pages import says
from tests.support.spudd import TWO_ACTIONS


def test_two_slices_are_offered(tab, tmp_path, paper):
    write_network(paper, path := tmp_path / "flat.net")
    expect(tab.visit().upload(path).stage("Network")).to_contain_text("At")
    expect(tab.click("Open it as dynamic").stage("Network")).to_contain_text("previous slice")


def test_variables_are_paired_by_hand(tab, tmp_path):
    text = "variables: {Then: [a, b], Now: [a, b]}\ncpts:\n  Then: [0.2, 0.8]\n"
    text += "  Now: {Then: {a: [0.9, 0.1], b: [0.3, 0.7]}}\n"
    (path := tmp_path / "odd.yaml").write_text(f"format: 1\n{text}")
    tab.visit().upload(path).file_menu().click("Pair variables as slices…")
    tab.choose("In the earlier slice", "Then").choose("One slice later", "Now")
    tab.click("Open it as dynamic").reload()
    [(name, tree)] = parse_network(download(tab)[1]).network.cpts.items()
    assert (tree.variable, tree.branches) == (f"{name}'", ((0.9, 0.1), (0.3, 0.7)))


def test_the_front_door_is_for_a_first_visit_with_no_file(new_tab, tmp_path):
    says(tab := new_tab().visit(""), "Bring your own network")
    enter(tab.click("New network"), "New variable", "Mine")
    expect(tab.visit("").stage("Network")).to_contain_text("Mine")
    (path := tmp_path / "two.spudd").write_text(TWO_ACTIONS)
    command = [sys.executable, "-m", "explorer", "explore", str(path), "--policy", "flip"]
    with running_app(command) as address:
        network = parse_network(download(started := new_tab(address).visit(""))[1]).network
        started.part("Network", "Observe x = false").click()
        started.page.wait_for_url("**document=*")
        says(started.settle().visit("").click("Open my copy"), "x = false")
        started.page.close()
    assert network.cpts[network.decisions[0]] == (0, 1)


def test_a_spudd_file_its_actions_and_a_refused_integration(tab, corpus):
    tab.visit().upload(corpus / "game_of_life_inst_pomdp__1.sperseus")
    says(tab.notes(), "Left out")
    tab.page.keyboard.press("Escape")
    tab.choose("Action", "Action: set__x1_y1").click("Reverse").click("Integrate evidence")
    expect(tab.page.get_by_role("alert")).to_contain_text("passes the limit")
    tab.page.get_by_role("button", name="Use a budget").click()
    says(tab, "The budget or a decision leaves")
    says(tab.settle().notes(), "Each would pass the leaf budget")


def test_the_app_lives_on_after_a_refused_file(tab, tmp_path):
    (path := tmp_path / "bomb.yaml").write_text(OVERSIZED["YAML aliases"]())
    expect(tab.visit().upload(path).page.get_by_role("alert")).to_contain_text("bomb.yaml, line")
    says(tab.click("Reverse").click("Integrate evidence"), "233 leaves")


def test_a_thousand_variables_open_on_a_searched_neighbourhood(tab, tmp_path):
    engine.save(random_network(0, 1000, depth=2), path := tmp_path / "large.yaml")
    says(tab.visit().upload(path).choose("Variable", "V777"), "of 1,000 nodes")
    expect(tab.stage("Network").locator(".layer .node.picked .title")).to_have_text("V777")


VIEWS = {
    "Reverse": ["One arc", "Integrate evidence"],
    "Sample graphs": ["Graphs", "Skipping"],
    "Simulate": ["Draws", "One trial"],
    "Build and debug": ["Edit the text"],
}


@pytest.fixture
def awkward(tab, tmp_path):
    engine.save(awkward_network(), path := tmp_path / "awkward.yaml")
    return tab.visit().upload(path)


def shown_text(tab):
    """Text that is drawn: on the page, in graphs and in charts, but not in tooltips."""
    parts = tab.page.locator(".said, .about, .sheet, svg text, .caption, .algorithm, .card, label")
    return "\n".join([*parts.all_text_contents(), *tab.page.locator(".viewer").all_inner_texts()])


def test_awkward_names_appear_as_typed_on_every_page(awkward):
    assert "**not bold** <u>u</u> :smile:" in shown_text(awkward)
    for page, views in VIEWS.items():
        awkward.click(page)
        for view in views or [None]:
            text = shown_text(awkward.click(view) if view else awkward)
            assert [name for name in AWKWARD_NAMES if name not in text] == [], (page, view)
    awkward.click("Probe")
    for parent, child in itertools.pairwise(AWKWARD_NAMES):
        probe = awkward.choose("Variable", child).page.get_by_role("group", name="Probe")
        expect(probe).to_contain_text(parent)


def test_awkward_names_appear_as_typed_in_the_stepper(awkward):
    awkward.click("Reverse")
    for parent, child in list(itertools.pairwise(AWKWARD_NAMES))[::2]:
        awkward.choose("Arc", f"{parent} → {child}").at_frame("steps:0")
        awkward.page.get_by_label("Last step").click()
        awkward.at_frame("steps:12").page.locator(".work .layer .node:not(.test)").first.click()
        expect(awkward.page.locator(".card .formula").first).to_contain_text(f"P({parent} = ")
        expect(awkward.page.locator("[data-line] .formula").last).to_contain_text(
            f"({parent} | {child}, x, y, z)"
        )
        expect(awkward.page.locator(".caption")).to_contain_text(f"P({parent}, {child} | parents)")
        assert f"★ {child}" in awkward.page.locator(".work .layer .test text").all_text_contents()
