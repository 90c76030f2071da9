import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from playwright.sync_api import expect

import engine
import explorer
import sample_networks
from tests.support.accessibility import serious_faults
from tests.support.frame import frame_faults
from tests.support.pages import says


def upload_observations(tab, path):
    tab.page.get_by_role("button", name="Observations").click()
    box = tab.page.locator(".st-key-observation-file")
    box.locator("input[type=file]").set_input_files(path)
    expect(box).to_contain_text(path.suffix)
    tab.settle().page.get_by_role("dialog").get_by_role("button", name="Close").click()
    return tab.settle()


def set_method(tab, method):
    with tab.settings() as menu:
        menu.get_by_role("combobox", name="Method").click()
        tab.page.get_by_role("option", name=method, exact=True).click()
    return tab


def choose_interest(tab, name):
    if (chosen := tab.page.locator(".st-key-top-row").get_by_label("Clear all")).count():
        chosen.click()
    tab.settle().choose("Of interest", f"Of interest: {name}").page.keyboard.press("Escape")
    return tab.settle()


def bar(tab, name):
    return tab.page.locator(".draws .rows > button").filter(
        has=tab.page.get_by_text(name, exact=True)
    )


def answer(tab):
    return tab.page.locator(".said.answer")


def test_draws_opens_on_what_is_skipped_and_leads_to_the_tree_that_keeps_a_variable(tab):
    says(tab.visit("page=simulate&view=savings"), "Auto chose evidence integration with resampling")
    expect(bar(tab, "F")).to_have_attribute("aria-pressed", "true")
    says(tab, "Draws of F, across trials")
    says(tab, "F is skipped when (E = false and D = true)")
    with tab.page.expect_download() as download:
        tab.click("CSV")
    f = pd.read_csv(download.value.path(), index_col=0).loc["F"]
    assert f["made"] + f["skipped by context"] == pytest.approx(100) and 30 < f["made"] < 40
    tab.click("Ways to skip")
    says(tab, "The estimates are the same")
    expect(tab.page.locator("tr", has_text="Lazy sampling")).to_contain_text("% fewer")
    tab.page.keyboard.press("Escape")
    bar(tab.settle(), "A").focus()
    tab.page.keyboard.press("ArrowDown")
    tab.page.keyboard.press("Enter")
    says(tab, "B cannot be skipped: F always reads it")
    tab.settle().page.get_by_role("button", name="See the tree of").click()
    expect(tab.stage("Sample graph of F")).to_contain_text("B'")


def test_one_trial_at_a_glance_and_the_weights(tab):
    tab.visit("page=simulate&view=one-trial").click("At a glance")
    tab.page.locator(".barlayer .trace").first.locator(".point").nth(3).hover(force=True)
    expect(tab.page.locator(".hoverlayer")).to_contain_text("Nothing reads it when E = false")
    assert frame_faults(tab) == []
    says(
        tab.visit("page=simulate&view=weights"), "The weights collapsed under likelihood weighting"
    )
    expect(tab.page.locator(".js-plotly-plot")).to_have_count(2)
    assert frame_faults(tab) == [] and serious_faults(tab) == []


def test_the_schedule_gets_no_credit_for_the_irrelevant(tab, corpus):
    tab.visit("page=simulate").upload(corpus / "navigation_inst_pomdp__1.sperseus")
    choose_interest(tab, "robot_at__x21_y20")
    says(
        tab, "1,900 draws in a trial, 1,300 are irrelevant, the schedule skips 6, and 594 are made"
    )
    expect(bar(tab, "13 variables")).to_contain_text("irrelevant")
    tab.page.get_by_role("button", name="Ask about").click()
    expect(answer(tab)).not_to_contain_text("skips 6,")


def test_a_hundred_long_names_can_all_be_read(tab, tmp_path):
    names = [f"pressure_in_the_left_hand_feed_line_{number}" for number in range(100)]
    trees = dict.fromkeys(names, engine.Leaf((0.5, 0.5)))
    network = engine.Network(dict.fromkeys(names, ("y", "n")), trees)
    engine.save(network, path := tmp_path / "long.yaml")
    bar(tab.visit("page=simulate").upload(path), names[-1]).click()
    says(tab, f"Every trial draws {names[-1]}")
    expect(bar(tab.settle(), names[-1])).to_be_in_viewport(ratio=0.9)
    assert frame_faults(tab) == []


def test_a_sceptic_learns_in_three_actions_which_idea_helps_on_sysadmin(tab, corpus):
    tab.visit().upload(corpus / "sysadmin_inst_pomdp__1.sperseus").click("Simulate")
    says(tab.click("Methods"), "Evidence integration helps here")
    sooner = re.search(r"([\d,]+) times sooner", answer(tab).inner_text())[1]
    assert int(sooner.replace(",", "")) >= 10
    says(tab, "It skips none of the relevant draws")
    says(tab, "drawn from the network")
    expect(tab.page.locator("table.methods .best")).to_contain_text("repaid")


def test_a_network_with_no_sensors_is_asked_what_is_seen(tab, corpus):
    tab.visit("page=simulate&view=weights").upload(corpus / "asia.bif")
    says(tab, "Which variables are seen?")
    says(tab.click("Use the 2 variables with no children"), "the values of xray and dysp")
    expect(tab.page.locator(".swarm")).to_have_count(2)


def test_the_front_doors_race_starts_by_itself_and_any_pair_keeps_its_address(tab):
    says(tab.visit("").click("Race two simulations"), "One race is partly luck")
    lanes = tab.page.locator(".lane")
    expect(lanes).to_contain_text(["resampling and the schedule", "Plain particle filter"])
    assert "view=race" in tab.settle().page.url and frame_faults(tab) == []
    tab.visit("page=simulate&sample=diagnosis&view=race-integration-weighting")
    says(tab.choose("One method", "likelihood weighting"), "One race is partly luck")
    expect(lanes).to_contain_text(["Likelihood weighting", "Evidence integration"])
    assert "view=race-weighting-integration" in tab.page.url and serious_faults(tab) == []


def test_simulate_and_sample_graphs_follow_one_schedule(tab):
    choose_interest(tab.visit("page=simulate&sample=turbine"), "Bearing")
    says(tab.choose("Variable", "Price"), "No trial draws Price")
    tab.click("Sample graphs").click("Skipping")
    price = tab.page.locator(
        ".sheet tr", has=tab.page.get_by_role("cell", name="Price", exact=True)
    )
    expect(price).to_contain_text("never drawn")
    tab.set("Rewards count", True)
    expect(price).to_contain_text("never skipped")


def test_past_the_bound_the_command_makes_the_same_run(tab, tmp_path, monkeypatch):
    tab.visit("page=simulate").set("Trials", 500_001)
    says(tab, "you can have 500,000 trials")
    for name in ("network.yaml", "observations.csv"):
        with tab.page.expect_download() as download:
            tab.page.get_by_role("button", name=name).click()
        download.value.save_as(tmp_path / name)
    command = tab.page.get_by_test_id("stCode").inner_text().replace("500001", "1000")
    words = [sys.executable, "-m", "explorer", *shlex.split(command)[1:], "--json"]
    monkeypatch.setenv("PYTHONPATH", str(Path(explorer.__file__).parents[1]))
    ess = json.loads(subprocess.check_output(words, cwd=tmp_path))["ess"]
    tab.set("Trials", 1000)
    says(tab, f"sample size is at least {min(ess):.0f} of 1,000")


def test_the_plant_names_every_bar_and_its_collapse_without_resampling(tab):
    page = tab.visit("page=simulate&sample=plant").page
    says(tab, "No exact answer is shown")
    expect(page.locator(".said.good, .said.note:has-text('No exact answer')")).to_have_count(0)
    expect(page.locator(".draws .variable")).to_have_count(44)
    expect(bar(tab, "Pressure")).to_be_in_viewport(ratio=0.9)  # the last
    says(tab, "across trials")
    set_method(tab, "evidence integration")
    expect(page.get_by_role("alert")).to_contain_text(re.compile("weights collapsed.*resampling"))
    assert frame_faults(tab) == []
    expect(page.locator(".said.good")).to_have_count(0)


@pytest.mark.parametrize("name", [name for name in sample_networks.NAMES if name != "plant"])
def test_each_sample_opens_on_a_sound_answer(tab, name):
    page = tab.visit(f"page=simulate&sample={name}").page
    expect(page.locator(".said.good")).to_contain_text("of the exact answer")


def test_a_static_network_shows_a_missed_value_beside_the_exact_one(tab, cases):
    tab.visit("page=simulate").upload(cases / "two_signs.yaml")
    upload_observations(tab, cases / "two_signs.csv").set("Trials", 1000)
    set_method(tab, "likelihood weighting")
    expect(tab.page.get_by_role("alert")).to_contain_text("No trial has Fault = y")
    expect(tab.page.locator(".annotation").first).to_contain_text("0 to 0.982; exact 0.590")
    expect(tab.page.locator(".g-xtitle", has_text="slice")).to_have_count(0)


def test_every_uploaded_observation_is_used(tab, tmp_path):
    (path := tmp_path / "days.csv").write_text("Umbrella\n" + "yes\n" * 150)
    upload_observations(tab.visit("page=simulate&sample=umbrella"), path)
    says(tab, "Of 150 draws in a trial")  # Rain in each slice, and Umbrella in none


def test_where_nothing_is_skipped_the_page_says_why(tab):
    says(tab.visit("page=simulate&sample=umbrella"), "Nothing is skipped here")
    says(tab, "a variable that only some branches read")
    expect(tab.page.locator(".js-plotly-plot").last).to_be_in_viewport(ratio=1)


def test_a_static_network_has_nothing_to_step_through_or_resample(tab):
    page = tab.visit("page=simulate&sample=diagnosis&view=many-trials").page
    expect(page.locator(".swarm")).to_have_count(2)
    expect(page.get_by_role("slider")).to_have_count(0)
    with tab.settings() as menu:
        expect(menu).to_contain_text("Trials")
        expect(menu).not_to_contain_text("Slices")


def test_a_long_run_shows_progress_and_stops(tab):
    tab.visit("page=simulate").set("Trials", 500_000)
    tab.page.get_by_role("button", name="Run", exact=True).click()
    expect(tab.page.get_by_role("progressbar")).to_be_visible()
    tab.page.get_by_role("button", name="Stop", exact=True).last.click()
    says(tab, "Stopped.")


def test_a_reload_returns_to_the_settings_and_to_the_place_in_the_integration(tab):
    page = tab.visit("page=simulate&sample=paper").page
    tab.set("Slices", 30)
    expect(page).to_have_url(re.compile("slices=30"))
    page.reload()
    says(tab, "Slices 30")
    tab.visit("page=reverse&view=integrate-evidence&sample=paper").at_frame("reversals:0")
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile("turned=1"))
    page.reload()
    tab.at_frame("reversals:1").settle()
    page.get_by_role("button", name="Step through").nth(1).click()
    tab.settle().click("Back to the integration").at_frame("reversals:1")
    assert "document" not in page.url
