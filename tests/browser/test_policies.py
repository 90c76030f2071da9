import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

import engine
import sample_networks
from engine.formats.native.policy import parse_policy
from tests.formats.test_perseus import TEXT as SPUDD
from tests.support.building import calm, press
from tests.support.networks import sample
from tests.support.pages import says

CASES = Path(__file__).parents[1] / "cases"
TURBINE = "page=policies&sample=turbine"
NOT_IN_GALES = """cpts:
  Work:
    Turning:
      no: repair
      yes: {Alarm: {quiet: run, ringing: {Wind: {gale: run, else: service}}}}
"""


def rows(tab):
    lines = tab.page.locator(".sheet").first.locator("tbody tr").all()
    return {
        cells[0]: cells[1:] for line in lines for cells in [line.locator("td").all_inner_texts()]
    }


def values(tab):
    return {name: numbers(cells[0])[0] for name, cells in rows(tab).items()}


def numbers(text):
    return [float(word.replace(",", "")) for word in re.findall(r"-?[\d,.]+", text)]


def upload_policy(tab, path, text):
    path.write_text(text)
    tab.click("Upload a policy")
    tab.page.get_by_test_id("stPopoverBody").locator("input[type=file]").set_input_files(path)


def downloaded(tab, network):
    with tab.page.expect_download() as arriving:
        tab.page.get_by_text("Download the policy", exact=True).click()
    return parse_policy(network, arriving.value.path().read_bytes()).network


def test_the_best_policy_is_shown_downloaded_and_edited_as_a_copy(tab):
    tab.visit("page=policies&sample=paper").click("Open the orchard sample")
    expect(tab.page.locator(".said.good")).to_contain_text("“Test, then spray if positive”")
    assert next(iter(values(tab).items())) == ("Test, then spray if positive", 87.4)
    expect(tab.page.get_by_role("row", name="Blight 6.6 94")).to_be_visible()
    best = downloaded(tab, sample("orchard"))
    assert engine.evaluate(best, exact=True).value == pytest.approx(87.4)
    tab.click("Edit a copy").page.locator(".layer .node", has_text="no").last.click()
    press(calm(tab), "Always yes")
    expect(tab.page.get_by_text("9.4 less than the best value")).to_be_visible()
    assert values(tab.reload().click("Compare"))["my policy"] == 78
    assert "my policy" not in rows(press(tab, "Undo"))


def test_the_turbines_policies_are_measured_against_a_bound(tab):
    tab.visit(f"{TURBINE}&view=draws")
    expect(tab.page.locator(".said.note")).to_contain_text("1,032.65, an upper bound")
    says(tab, "No value of information is given, since that needs the best policy.")
    expect(tab.page.locator(".said.good, .said.error")).to_have_count(0)
    found, seen = rows(tab), sample_networks.observations_path("turbine")
    bound = engine.solve(sample("turbine"), seen).bound
    for name, path in sample_networks.policy_paths("turbine").items():
        right = engine.evaluate(sample("turbine"), seen, policy=path, exact=True).value
        value, below, power, crew, draws = numbers(" ".join(found[name]))
        assert [value, below, power + crew] == pytest.approx(
            [right, bound - right, right], abs=0.01
        )
        assert 0 < draws < 100
    assert numbers(found["when-broken"][-1]) < numbers(found["on-alarm"][-1])
    chart = tab.page.locator(".js-plotly-plot").bounding_box()
    assert chart["y"] + chart["height"] <= 768


def test_uploading_downloading_and_what_a_decision_does_not_know(tab, tmp_path):
    tab.visit(f"{TURBINE}&view=edit-a-policy")
    upload_policy(tab, tmp_path / "<b>calm.yaml", NOT_IN_GALES)
    expect(tab.page.get_by_text("more than by-calendar")).to_be_visible()
    tab.settle().page.keyboard.press("Escape")
    turbine = sample("turbine")
    assert downloaded(tab, turbine) == parse_policy(turbine, NOT_IN_GALES).network
    upload_policy(tab, tmp_path / "bad.yaml", NOT_IN_GALES.replace("service", "servce"))
    expect(tab.page.get_by_role("alert")).to_contain_text("bad.yaml, line 5: Work has no value")
    tab.settle().page.keyboard.press("Escape")
    peek = "cpts: {Work: {Bearing: {worn: service, broken: repair, good: run}}}"
    upload_policy(tab, tmp_path / "peek.yaml", peek)
    expect(tab.page.get_by_text("tests Bearing, which is not known")).to_be_visible()
    tab.settle().page.keyboard.press("Escape")
    found = values(tab.click("Compare"))
    assert list(found)[::4] == ["<b>calm", "peek (tests Bearing: hidden)"]
    assert max(found, key=found.get).startswith("peek")
    expect(tab.page.locator(".said.note")).to_contain_text("follow “<b>calm”: it leads")


def test_criteria_stand_apart_until_they_have_rates(tab):
    tab.visit("page=policies").upload(CASES / "openmarkov_cost_no_scales.pgmx")
    assert rows(tab)["always dear"] == ["9,000", "7"]
    expect(tab.page.locator(".said.good")).to_have_count(0)
    for box, rate in zip(tab.page.get_by_role("spinbutton").all(), ("-1", "100"), strict=True):
        box.fill(rate)
    assert max(values(tab.click("Use these rates")).values()) == 700


def test_a_spudd_file_opens_with_all_its_actions(tab, tmp_path):
    (tmp_path / "two.spudd").write_text(SPUDD)
    tab.visit("page=policies").upload(tmp_path / "two.spudd")
    assert set(rows(tab)) >= {"random", "always wait", "always fix"}
    assert not rows(tab.choose("Action", "Action: fix"))
    assert "always fix" in rows(tab.click("Open it with all its actions"))
