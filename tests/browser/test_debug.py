"""Debugging in the app: cases, their repairs and fits, and Diff."""

import csv
from pathlib import Path

import numpy as np
from playwright.sync_api import expect

import engine
from engine.simulation.generate import generate_cases
from explorer.csv_export import to_csv
from tests.support.accessibility import serious_faults
from tests.support.networks import awkward_network, sample
from tests.support.pages import says

CASES = Path(__file__).parents[1] / "cases"


def load_cases(tab, path):
    tab.page.get_by_test_id("stMain").locator("input[type=file]").first.set_input_files(path)


def test_the_exercise(tab):
    tab.visit("page=debug&view=cases").click("Try a sample with planted bugs")
    says(tab, "4 findings (what looks wrong), worst first")
    expect(tab.stage("Tree of Heat").locator(".layer .node.lit")).to_have_count(4)
    expect(tab.stage("Tree of Heat")).to_contain_text("651 cases")
    tab.click("Missing split")
    says(tab, "the cases also depend on Heat")
    says(tab, "which adds the arc Heat → Plants")
    tab.click("Add the split").click("Swap them").click("Use the cases' numbers")
    says(tab, "1 finding (what looks wrong), worst first")
    says(tab, "It counts 12 more cases than before the last change")
    tab.click("Use the cases' numbers")
    says(tab, "25 of its 26 leaves could be checked in full")
    tab.click("Undo")
    says(tab, "1 finding (what looks wrong), worst first")
    tab.click("Diff")
    says(tab, "the branches for Heater = running and for Heater = idle are swapped")
    says(tab.click("The other changes"), "The arc Heat → Plants is gained.")
    for side in ("First", "Second"):
        expect(tab.stage(f"{side}: the tree of Heat").locator(".layer .node.lit")).to_have_count(4)


def test_without_data_checks_hint_at_mixed_signs_and_lead_to_expectations(tab):
    tab.visit("page=network&sample=bayes").upload(CASES / "heart.yaml")
    says(tab.click("Network"), "± both (f < m")
    checks = tab.click("Build and debug").click("Checks").page.get_by_role("group", name="Checks")
    for said in ("No findings", "A hint, and not a finding", "Sex → Pregnant", "Smoke → CHD"):
        expect(checks).to_contain_text(said)
    expect(checks).not_to_contain_text("CHD → ECG")
    checks.get_by_role("button", name="Say what you expect").click()
    tab.page.wait_for_url("**view=expectations*")


def test_a_series_is_counted_in_columns_slices_and_leaves(tab):
    load_cases(tab.visit(""), CASES / "tables" / "series.csv")
    says(tab, "Of its 2 columns, 1 becomes a variable, and t is the time.")
    says(
        tab.settle().click("Make the network"),
        "Made 1 variable, 1 arc and 2 leaves, with 1 more for slice 0, from 200 slices in "
        "1 sequence. 2 leaves rest on fewer than 100 slices, so their numbers are rough.",
    )


def test_checks_point_to_the_cases_under_the_released_address(tab):
    tab.visit("page=debug&sample=greenhouse").click("Checks")
    expect(tab.page.get_by_role("group", name="Checks")).to_contain_text("is listed under Cases")
    assert "view=findings" in tab.page.url and not tab.page.locator(".said.good").count()


def test_cases_outlast_a_reload_and_a_bad_file_and_names_stay_text(tab, tmp_path):
    network = awkward_network()
    engine.save(network, tmp_path / "odd.yaml")
    table = generate_cases(network, 50)[0].reset_index()
    table["<b>x</b>"] = table["<b>x</b>"].cat.categories[0]
    (tmp_path / "odd.csv").write_bytes(to_csv(table[["case", "<b>x</b>"]]))
    (tmp_path / "bad.csv").write_text("case,node\n1,nonsense\n")
    tab.visit("page=debug&view=cases").upload(tmp_path / "odd.yaml")
    load_cases(tab, tmp_path / "odd.csv")
    expect(tab.page.get_by_test_id("stRadio")).to_contain_text("Wrong numbers in <b>x</b>")
    tab.settle().click("Change the cases")
    tab.page.get_by_test_id("stPopoverBody").locator("[type=file]").set_input_files(
        tmp_path / "bad.csv"
    )
    says(tab, "bad.csv, line 2: In column 2: node has no value nonsense.")
    tab.settle().reload()
    says(tab, "odd.csv: 50 cases of 1,000 slices")


def test_cases_too_large_to_keep_say_so(tab, tmp_path):
    table = generate_cases(sample("diagnosis"), 500)[0]
    table["remark"] = [np.random.default_rng(row).bytes(1000).hex() for row in table.index]
    table.to_csv(tmp_path / "large.csv")
    load_cases(tab.visit("page=debug&view=cases&sample=diagnosis"), tmp_path / "large.csv")
    says(tab, "too large to keep in the browser")
    tab.settle().reload()
    says(tab, "large.csv was too large to keep in this browser. Load it again.")


def test_diff_follows_the_choice_of_the_other_network(tab):
    tab.visit("page=debug&view=cases&sample=paper").click("Draw cases from this network")
    says(tab, "The cases do not contradict the network.")
    says(tab, "The cases reach 40 leaves.")
    tab.settle().click("Diff")
    says(tab, "Nothing differs")
    tab.choose("Compare with", "Sample: turbine")
    says(tab, "The reward Power is only in the first network.")


def test_from_a_table_to_a_posterior_in_at_most_ten_actions(tab):
    def observe(event):
        return lambda: tab.part("Network", f"Observe {event}").click()

    def scrap():
        return float(tab.part("Network", "Scrap:").locator(".number").nth(1).text_content())

    def share(shift, low, high):
        with (CASES / "parts.csv").open() as file:
            rows = [row for row in csv.DictReader(file) if row["Shift"] == shift]
        hours = [(float(row["Hours run"]), row) for row in rows if row["Hours run"][:1].isdigit()]
        return np.mean([row["Scrap"] == "yes" for run, row in hours if low <= run < high])

    actions = []

    def act(action):
        actions.append(action())
        tab.settle()

    tab.visit("")
    act(lambda: load_cases(tab, CASES / "parts.csv"))
    says(tab, "Of its 5 columns, 3 become variables.")
    says(tab, "Left out, since it is an identifier.")
    says(tab, "Left out, since it is free text.")
    act(lambda: tab.settle().click("Make the network"))
    says(tab, "Made 3 variables, 2 arcs")
    act(lambda: tab.click("Network"))
    act(observe("Shift = night"))
    act(observe("Hours run = 160 or more"))
    long_night = scrap()
    assert len(actions) <= 10
    assert abs(long_night - share("night", 110, np.inf)) < 0.03
    act(observe("Shift = day"))
    long_day = scrap()
    act(observe("Hours run = below 70"))
    assert scrap() == long_day and abs(long_day - share("day", 0, np.inf)) < 0.02
    act(observe("Shift = night"))
    assert abs(scrap() - share("night", 0, 110)) < 0.04 and long_night > 3 * scrap()


def test_columns_and_ranges_are_chosen_and_undo_returns_to_them(tab):
    def cut(text):
        box = tab.page.get_by_role("textbox", name="Hours run")
        box.fill(text)
        box.press("Enter")
        return tab.settle()

    load_cases(tab.visit().new_network().click("New network from cases"), CASES / "parts.csv")
    says(cut("ten"), "The ranges of Hours run cannot be cut at 'ten'.")
    says(tab.click("Make the network"), "The ranges of Hours run cannot be cut at 'ten'.")
    says(cut("110"), "Ranges: below 110 (177 rows) and 110 or more (184 rows).")
    assert serious_faults(tab) == []
    says(tab.click("Shift"), "Left out, since it was not chosen.")
    says(tab.click("Make the network"), "Made 2 variables, 1 arc")
    says(tab, "the other way round")
    says(tab.click("Undo"), "Of its 5 columns, 2 become variables.")
    says(tab.reload().click("Redo"), "parts.csv: 400 cases")


def test_a_cut_counts_without_enter(tab):
    load_cases(tab.visit(""), CASES / "parts.csv")
    tab.page.get_by_role("textbox", name="Hours run").fill("111")
    says(tab.click("Make the network"), "Made 3 variables")
    expect(tab.click("Network").part("Network", "Observe Hours run = below 111")).to_be_visible()


def test_how_a_table_is_read_can_be_chosen_and_outlasts_a_reload(tab):
    load_cases(tab.visit(""), CASES / "tables" / "counts.csv")
    says(tab, "Each row counts as one case, whatever count says.")
    tab.click("Change the cases").choose("Column of counts (weights)", "count")
    says(tab.reload(), "With count as the weight")
    says(tab.click("Make the network"), "from 100 cases")


def test_each_way_of_fitting_is_one_step_and_says_what_it_did(tab):
    tab.visit("page=debug&view=cases&sample=greenhouse")
    tab.stage("Tree of Heat").locator(".layer .node", has_text="273 cases").click()
    says(tab.settle().click("Fit this leaf"), "Fitted the leaf of Heat for Season = summer")
    assert serious_faults(tab) == []
    for label, said in [
        ("Fit every leaf", "Fitted 24 leaves to 2,000 cases."),
        ("Grow the trees afresh", "Grew the trees afresh, from 24 to"),
        ("Repair all", "which added the arc Heat → Plants"),
    ]:
        says(tab.click("Undo"), "4 findings (what looks wrong), worst first")
        expect(tab.page.get_by_text("Last change:")).to_have_count(0)
        says(tab.click(label), said)
    says(tab, "The cases do not contradict the network, but")
    expect(tab.page.locator(".said.good")).to_have_count(0)


def test_equal_explanations_are_one_finding(tab, tmp_path):
    (drips := tmp_path / "drips.csv").write_text("Drip\n" + "yes\n" * 114 + "no\n" * 886)
    load_cases(tab.visit("page=debug&view=cases").upload(CASES / "hidden.yaml"), drips)
    says(tab, "1 finding (what looks wrong), worst first")
    says(tab, "seen through other variables")
    choice = tab.settle().page.get_by_role("radiogroup", name="Repair only one")
    choice.get_by_text("the leaf of Drip for Leak = no").click()
    says(tab.settle().click("Use the cases' numbers"), "do not rule out the other explanations")
    says(tab, "Last change: fitting a leaf of Drip")
    says(tab, "The cases do not contradict the network, but")


def test_the_slider_prunes_the_tree_and_applying_is_one_step(tab):
    tab.visit("page=debug&sample=paper").click("Prune…").page.mouse.move(0, 0)
    says(tab, "The network goes from 34 to 32 leaves, which is a small saving.")
    says(tab, "Under the current evidence, P(")
    expect(tab.stage("Tree of E, from 5 to 4 leaves")).to_be_visible()
    assert serious_faults(tab) == []
    slider = tab.page.get_by_role("slider", name="How far to prune")
    slider.press("End")
    expect(tab.stage("Tree of E, from 5 to 1 leaf").locator(".layer .node")).to_have_count(1)
    slider.press("Home")
    says(tab, "The network keeps all its 34 leaves.")
    tab.settle().click("This tree only")
    slider.press("End")
    says(tab, "The tree of E goes from 5 to 1 leaf.")
    says(tab.settle().click("Apply the pruning"), "took the network from 34 to 30 leaves")
    expect(tab.click("Undo").page.get_by_text("Last change:")).to_have_count(0)
