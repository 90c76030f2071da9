"""Every view gives its picture the stage, at a projector's size."""

import pytest
from playwright.sync_api import expect

import sample_networks
from tests.support.accessibility import serious_faults
from tests.support.frame import frame_faults
from tests.support.pages import says

# By page, its tabs. A tab that a network does not offer is passed over.
FRAMED = {
    "Network": [],
}


def faults_of_every_view(tab):
    """From one page load, by clicks, since a load costs as much as several of those."""
    found = {}
    for page, views in FRAMED.items():
        tab.page.get_by_role("radiogroup", name="Page").get_by_text(page, exact=True).click()
        tabs = tab.settle().page.get_by_role("radiogroup", name="View", exact=True)
        offered = [view for view in views if tabs.get_by_text(view, exact=True).count()]
        for view in offered or [""]:
            if view and not (radio := tabs.get_by_role("radio", name=view)).is_checked():
                radio.click()
                tab.settle()
            found[page, view] = frame_faults(tab)
    return {view: faults for view, faults in found.items() if faults}


@pytest.mark.parametrize("sample", sample_networks.NAMES)
def test_every_view_of_a_sample_fits_the_window(tab, sample):
    assert faults_of_every_view(tab.visit(f"page=network&sample={sample}")) == {}


@pytest.mark.parametrize(("folder", "file"), [("corpus", "alarm.bif"), ("wild", "two_ships.xdsl")])
def test_every_view_of_a_real_network_fits_the_window(request, tab, folder, file):
    path = request.getfixturevalue(folder) / file
    assert faults_of_every_view(tab.visit("page=network&sample=bayes").upload(path)) == {}


def test_the_measure_finds_each_kind_of_fault(tab):
    tab.visit("page=network&sample=bayes").page.locator(".st-key-top-row").evaluate(
        """(row) => row.insertAdjacentHTML("afterend",
          `<p style="flex: none; height: 900px; overflow: hidden; white-space: pre">
             ${"word ".repeat(400)}</p>`)"""
    )
    faults = " ".join(frame_faults(tab))
    for kind in ("stage begins", "page scrolls", "clipped", "words outside"):
        assert kind in faults


def test_settings_say_what_is_not_the_default_and_terms_are_behind_a_button(tab):
    button = tab.visit("page=network&sample=paper").page.locator(".st-key-settings button")
    expect(button).not_to_contain_text(":")
    says(tab.set("Bars", False), "Settings: Bars off")
    tab.set("Bars", True)
    expect(button).not_to_contain_text(":")
    says(tab.explanations(), "One step of time")
    assert serious_faults(tab) == []


def test_the_keyboard_does_not_shift_the_page(tab):
    page = tab.visit("page=simulate&sample=bayes").page
    brand = page.locator(".st-key-brand")
    before = brand.bounding_box()
    for _ in range(3):
        page.keyboard.press("Tab")
        expect(page.locator(":focus")).to_be_in_viewport()
        assert brand.bounding_box() == before
