from playwright.sync_api import expect

from tests.support.accessibility import serious_faults
from tests.support.frame import frame_faults
from tests.support.pages import says


def test_what_if(tab):
    tab.visit("page=sample-graphs&view=what-if&variable=F")
    row = tab.page.locator(".sheet tr", has=tab.page.get_by_role("cell", name="F", exact=True))
    expect(row).to_contain_text("reads it when E = true")
    tab.page.locator('[class*="st-key-if-E-"]').get_by_role("combobox").click()
    tab.page.get_by_role("option", name="false").click()
    expect(row).to_contain_text("not needed")
    assert tab.settle().page.locator(".layer .edge.bypass").count()


def test_conditions_shows_every_reader_and_a_case_lights_them(tab):
    tab.visit("page=sample-graphs&sample=paper").click("Skipping")
    says(tab, "Skip F when")
    expect(tab.page.locator(".sheet tr.lit")).to_contain_text("skipped when (E = false")
    expect(tab.page.locator(".graph-panel")).to_have_count(4)
    says(tab, "drops the primes")
    tab.click("E = false and D = false and C = true")
    expect(tab.page.locator(".graph-panel:has(.node.need)")).to_contain_text("next slice's E")
    tab.click("E = false and D = true")
    expect(tab.page.locator(".node.need")).to_have_count(0)
    assert serious_faults(tab.settle()) == []  # the chosen row's words stand on a tint


def test_a_trial_opens_on_a_skip(tab):
    tab.visit("page=simulate&sample=paper&view=one-trial")
    expect(tab.page.locator(".ledger tbody tr", has_text="skip when")).to_contain_text("F")
    expect(tab.page.locator(".cell.current")).to_have_attribute("data-name", "F")
    says(tab, "Skip F: since E = false")
    expect(tab.page.locator(".reasons .graph-panel").first).to_contain_text("next slice's")


def test_the_plants_pictures_agree_with_their_words(tab):
    tab.visit("page=sample-graphs&sample=plant")
    says(tab, "Arcs did lead from Pressure to a sensor")
    tab.click("Relevant variables")
    expect(tab.page.locator(".layer .node.dim")).to_contain_text(["Pressure"])
    says(tab, "Quality is read by")
    says(tab.notes(), "differ from the Network page's")
    tab.page.keyboard.press("Escape")
    tab.click("Skipping").click("Power = grid")
    says(tab, "FuelFilter is skipped itself")
    expect(tab.page.locator(".layer .need")).to_have_count(0)


def test_what_is_observed_is_relevant(tab):
    tab.visit("page=network&sample=diagnosis")
    tab.page.get_by_role("button", name="Observe Starter = silent").click()
    tab.settle().click("Sample graphs")
    says(tab.explanations(), "observed (Starter")


def test_all_the_graphs_together_keep_their_address_and_a_click_opens_one(tab):
    tab.visit("page=sample-graphs&sample=paper").click("All graphs").reload()
    together = tab.stage("All the sample graphs")
    expect(together.locator(".layer .node.leaf")).to_have_count(7)
    assert frame_faults(tab) == []
    together.locator(".layer .node.leaf", has_text="draw E").click()
    expect(tab.stage("Sample graph of E")).to_be_visible()
    says(tab, "To draw E we always need E', but D', C' and F' only on some paths.")
