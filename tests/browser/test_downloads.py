"""What leaves the app: files, charts, and links that carry a network."""

from xml.etree import ElementTree

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.support.accessibility import serious_faults
from tests.support.building import calm, download, keys
from tests.support.pages import says
from tests.support.round_trips import changes


@pytest.mark.parametrize(
    ("folder", "file", "name"),
    [
        ("cases", "skeleton.xdsl", "Soil"),
        ("wild", "bunce_farm.xdsl", "Drought_2"),
        ("wild", "two_ships.xdsl", "passed_ship0"),
    ],
)
def test_one_changed_number_is_all_that_changes(request, tab, folder, file, name):
    path = request.getfixturevalue(folder) / file
    tab.visit("page=debug&sample=bayes").upload(path).choose("Variable", name)
    tab.stage(f"Tree of {name}").locator(".layer .node:not(.test)").first.click()
    calm(keys(tab, "0.25")).page.keyboard.press("Escape")
    saved_as, text = download(calm(tab).reload())
    gone, new = changes(path.read_bytes(), text.encode())
    assert saved_as == file and {each[:2] for each in gone} == {each[:2] for each in new}
    assert len({place for place, *_ in new}) == 1 and f"[{name}]" in next(iter(new))[0]
    assert sorted(float(word) for *_, word in new) == [0.25, 0.75]
    says(tab.file_menu().click("YAML"), "Save as .xdsl to keep them")


def test_a_link_made_in_one_browser_opens_in_a_fresh_one(new_tab, cases):
    sender, reader, asked = new_tab().visit().upload(cases / "netica_finding.dne"), new_tab(), []
    expect(sender.stage("Network")).to_contain_text("0.794")
    says(sender.choose("Variable", "Frost").file_menu(), "Notes from reading the file")
    link = sender.click("Share as a link…").page.locator(".st-key-carrying-link code").inner_text()
    reader.page.on("request", lambda request: asked.append(request.url + str(request.headers)))
    for _ in range(2):
        reader.page.goto(link)
        says(reader, "your own copy")
        reader.page.wait_for_url("**document=*")
    expect(reader.settle().reload().stage("Network")).to_contain_text("0.794")
    expect(reader.stage("Tree of Frost")).to_be_visible()
    reader.page.get_by_role("combobox", name="Network").click()
    expect(reader.page.get_by_role("option", name="netica_finding")).to_have_count(1)
    assert not any(link[-30:] in request for request in asked)
    reader.page.goto(link[:-9])
    expect(reader.page.get_by_role("alert")).to_contain_text("This link is damaged")


def test_a_chart_downloads_as_svg_and_its_toolbar_covers_nothing(new_tab):
    tab = new_tab(viewport={"width": 390, "height": 800}, has_touch=True)
    chart = tab.visit("page=simulate&sample=paper").page.get_by_test_id("stPlotlyChart").first
    toolbar = chart.get_by_role("toolbar").bounding_box()
    assert toolbar["y"] + toolbar["height"] <= chart.bounding_box()["y"] + 1
    assert tab.page.locator(".st-key-header").bounding_box()["height"] < 125  # with the network
    with tab.page.expect_download() as arriving:
        chart.get_by_role("button", name="Download plot").tap()
    assert arriving.value.suggested_filename.endswith(".svg")
    slide = ElementTree.parse(arriving.value.path()).getroot()
    title = tab.page.locator('[class*="st-key-chart-title"] .heading').first.inner_text()
    assert slide.tag.endswith("svg") and title in "".join(slide.itertext())
    assert float(slide.get("width")) / float(slide.get("height")) == pytest.approx(16 / 9)
    with tab.page.expect_download() as arriving:
        tab.page.get_by_role("button", name="CSV").first.tap()
    [run] = set(pd.read_csv(arriving.value.path())["run"])
    assert all(part in run for part in ("Network: Cheuk", "Trials: 1000", "Seed: 0"))


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_front_door_and_the_menus_are_accessible(new_tab, scheme):
    tab = new_tab(color_scheme=scheme).visit("")
    faults = serious_faults(tab)
    says(tab.click("Find the best decision"), "The best expected reward")
    faults += serious_faults(tab.click("Network"))
    faults += serious_faults(tab.file_menu())
    assert faults + serious_faults(tab.click("Share as a link…")) == []
