"""Evidence set by clicking, and the answers that the pages then draw."""

from playwright.sync_api import expect

import engine
from tests.support.networks import awkward_network, observations_of
from tests.support.pages import says

WIRING = """
format: 1
variables: {Switch: [on, off], Lamp: [lit, dark], Fan: [turns, still], Rain: [yes, no]}
cpts:
  Switch: [0.3, 0.7]
  Lamp: {Switch: {on: [0.9, 0.1], off: [0, 1]}}
  Fan: {Switch: {on: [1, 0], off: [0.2, 0.8]}}
  Rain: [0.5, 0.5]
"""


def first_bar(tab, variable):
    return tab.part("Network", f"{variable}:").locator(".number").first


def observe(tab, event):
    tab.part("Network", f"Observe {event}").click()
    return tab.settle()


def with_wiring(tab, folder):
    (path := folder / "wiring.yaml").write_text(WIRING)
    return tab.visit("page=network").upload(path)


def test_clearing_an_observation_from_the_keyboard_keeps_the_focus_in_the_bar(tab, tmp_path):
    observe(observe(with_wiring(tab, tmp_path), "Fan = turns"), "Rain = yes")
    bar = tab.page.get_by_role("group", name="Evidence")
    bar.get_by_role("button", name="Clear Fan = turns").press("Enter")
    expect(bar.get_by_role("button", name="Clear Rain = yes")).to_be_focused()
    tab.settle().page.keyboard.press("Enter")
    expect(tab.page.get_by_role("button", name="Observations…")).to_be_focused()


def test_clicks_set_evidence_and_a_conflict_is_named_and_kept(tab, tmp_path):
    observe(with_wiring(tab, tmp_path), "Fan = turns")
    expect(first_bar(tab, "Switch")).to_have_text("0.682")  # 0.3 / 0.44
    says(tab, "P(evidence) = 0.44")
    for event in ("Rain = yes", "Lamp = lit", "Fan = still"):
        observe(tab, event)
    says(tab, "Fan = still is impossible, given Lamp = lit.")
    expect(tab.page.locator(".chip.conflicts")).to_have_text(["Lamp = lit", "Fan = still"])
    tab.page.get_by_label("Clear Lamp = lit").click()
    expect(first_bar(tab.settle(), "Switch")).to_have_text("0.000")
    expect(tab.page.locator(".chip")).to_have_text(["Fan = still", "Rain = yes"])


def test_the_timeline_filters_and_smooths(tab, paper):
    tab.visit("page=network&sample=paper").page.get_by_label("Slice", exact=True).fill("3")
    for label, smooth in (("Smoothed", True), ("Filtered", False)):
        truth = engine.exact(paper, observations_of("paper"), smooth=smooth).estimates
        tab.settle().click(label)
        expect(first_bar(tab, "A")).to_have_text(f"{truth['A', 'true'][3]:.3f}")
        other = engine.exact(paper, observations_of("paper"), smooth=not smooth).estimates
        line = tab.page.locator(".strip .other").get_attribute("d").split("M")[4]
        depth = float(line.split()[1].partition("h")[0])
        assert abs(1 - depth - other["A", "true"][3]) < 0.001


def test_soft_evidence_is_uploaded_and_edited(tab, tmp_path):
    page = with_wiring(tab, tmp_path).click("Observations…").page
    (path := tmp_path / "report.csv").write_text("Switch=on,Switch=off\n0.7,0.3\n")
    page.locator(".st-key-observation-file input[type=file]").set_input_files(path)
    likelihood = page.get_by_role("dialog").get_by_role("spinbutton", name="=").first
    expect(likelihood).to_have_value("0.7")
    likelihood.fill("2.1")
    likelihood.press("Enter")
    tab.settle().click("Clear").click("Put back the observations from before")
    page.get_by_role("dialog").get_by_label("Close", exact=True).click()
    expect(page.locator(".chip")).to_have_text(["Switch, soft 2.1 : 0.3"])
    expect(first_bar(tab.settle(), "Switch")).to_have_text("0.750")


def test_an_estimate_says_so(tab):
    tab.visit("page=network&sample=plant")
    expect(tab.stage("Network").locator(".badge")).to_contain_text("estimated from")
    says(tab.click("Smoothed"), "The bars are filtered")


def test_names_stay_text(tab, tmp_path):
    engine.save(awkward_network(), path := tmp_path / "awkward.yaml")
    observe(tab.visit("page=network").upload(path), "<b>x</b> = =1+1")
    expect(tab.page.locator(".chip")).to_have_text(["<b>x</b> = =1+1"])
    tab.click("Build and debug").click("Expectations").click("Sensitivity").choose(
        "Variable", 'a"b\\'
    )
    says(tab, 'The answer: a"b\\ =')
    expect(tab.page.locator(".ranking")).to_contain_text("| <b>x</b> = =1+1)")


def test_a_wrong_answer_is_mended_in_one_click_and_undone(tab, tmp_path):
    observe(with_wiring(tab, tmp_path), "Fan = turns").choose("Variable", "Switch")
    page = tab.click("Build and debug").click("Expectations").click("Sensitivity").page
    page.get_by_label("It should be").fill("0.75")
    page.keyboard.press("Enter")
    says(tab, "P(Fan = turns | Switch = off) from 0.2 to 0.1429 makes the answer 0.75.")
    says(tab, "P(Lamp = lit)")
    page.locator(".ranking button", has_text="P(Switch = on)").click()
    says(tab, "from 0.3 to 0.375")
    says(tab.settle().click("Apply"), "has probability 0.75.")
    says(tab.click("Undo"), "has probability 0.6818.")
    tab.settle().page.get_by_label("It should be").fill("0.8")  # with no Enter
    says(tab.click("Apply"), "has probability 0.8.")
