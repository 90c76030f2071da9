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
    "Reverse": ["One arc", "Integrate evidence", "Solve", "Practise"],
    "Sample graphs": ["Graphs", "Skipping"],
    "Simulate": ["Draws", "Methods", "One trial"],
    "Policies": ["Compare", "Edit"],
    "Build and debug": ["Edit", "Cases", "Expectations", "Diff"],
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
             ${"word ".repeat(400)} 5.55e-17</p>`)"""
    )
    faults = " ".join(frame_faults(tab))
    for kind in ("stage begins", "page scrolls", "clipped", "words outside", "machine's numbers"):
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


def test_the_front_door_plays_a_reversal_to_its_end(new_tab):
    tab = new_tab(reduced_motion="no-preference").visit("")
    says(tab, "so that split is cut off")  # by itself
    tab.page.get_by_label("Step", exact=True).press("End")
    says(tab, "the arc has turned round")
    assert tab.part("Network", "Alarm → Smoke").count() == 1
    assert tab.page.get_by_test_id("stMain").evaluate("(m) => m.scrollHeight <= m.clientHeight")


def test_full_screen_enlarges_the_tree_and_its_caption(tab):
    def sizes():
        tree = work.locator(".layer").evaluate("(layer) => layer.getScreenCTM().a")
        caption = work.locator(".caption").evaluate("(p) => getComputedStyle(p).fontSize")
        return tree, float(caption.removesuffix("px"))

    work = tab.page.locator(".work")
    tab.visit("page=reverse&sample=paper&parent=A&child=O&step=12").at_frame("steps:12")
    before = sizes()
    work.get_by_role("button", name="Full screen").click()
    tab.page.wait_for_function("document.fullscreenElement")
    tab.settle()
    assert all(now > 1.2 * then for now, then in zip(sizes(), before, strict=True))
